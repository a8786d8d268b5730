"""The engine: a model, the sources and rules that go with it, and a decoder for each thread."""

from __future__ import annotations

import os
import threading
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeAlias

from wfst_tagger import limits
from wfst_tagger.automata.machine import BREACH
from wfst_tagger.automata.path import Path
from wfst_tagger.decoding.decoder import Decoder, OpenFstDecoder
from wfst_tagger.errors import TaggerError
from wfst_tagger.lexicon.sources import ExtraTags, FixedTag, WordInput
from wfst_tagger.model import Model, Weights
from wfst_tagger.model.additions import Additions
from wfst_tagger.records import Record
from wfst_tagger.rules.ruleset import MODES, Mode, RuleSet
from wfst_tagger.scoring.hints import Hinter, Hints, stacked_hints, with_templates
from wfst_tagger.scoring.scorers import Scorer
from wfst_tagger.sentence import Reading, Sentence, Tagging, Word, check_size
from wfst_tagger.tokenising.multiwords import Words

if TYPE_CHECKING:
    from wfst_tagger.scoring.encoder.scorer import EncoderScorer
    from wfst_tagger.tagging.hard_rules import Narrowed
    from wfst_tagger.tokenising.tokeniser import Tokeniser

Beam: TypeAlias = float | Literal["default"] | None
SentenceInput: TypeAlias = Sequence[Sequence[Reading] | FixedTag | None] | None

DECODERS = {"kernel": Decoder, "openfst": OpenFstDecoder}


class Engine(Record):
    """Safe to share between threads. `replace` gives one with other settings."""

    model: Model
    additions: Additions
    search: str = "kernel"
    beam: Beam = "default"
    scorers: Sequence[Scorer] = ()
    rules: Mode = "joint"
    uses_encoder: bool = True
    hinter: Hinter | None = None  # in training, in place of the model's first passes

    def __post_init__(self) -> None:
        if self.search not in DECODERS:
            names = " and ".join(DECODERS)
            raise TaggerError(f"there is no engine {self.search!r}; the engines are {names}")
        beam = self.beam
        if beam not in (None, "default") and not (isinstance(beam, int | float) and beam > 0):
            raise TaggerError(f"the beam is a cost above 0, or none; not {beam}")
        for scorer in self.scorers:
            if not callable(scorer):
                raise TaggerError(f"a scorer is a function, not {type(scorer).__name__}")
        if self.rules not in MODES:
            raise TaggerError(f"rules run {' or '.join(MODES)}, not {self.rules!r}")
        if self.rules == "first" and self.additions.rules and not self.additions.rules.grammars:
            cause = "it has its grammar only as machines; to run that first, give it with --grammar"
            raise TaggerError(f"{self.model.name}: {cause}")
        self._runs_first = self.rules == "first" and bool(self.additions.rules)
        self.sources = self.additions.sources(self.model)
        self._local = threading.local()

    @classmethod
    def of(cls, model: Model) -> Engine:
        """The model as it was trained."""
        return cls(model, Additions.of(model))

    def __reduce__(self) -> tuple[object, ...]:
        return Engine, (
            self.model,
            self.additions,
            self.search,
            self.beam,
            self.scorers,
            self.rules,
            self.uses_encoder,
        )

    @property
    def encoder(self) -> EncoderScorer | None:
        """It is loaded when it is first needed, and once for all the engines of a model."""
        info = self.model.header.encoder
        if not (info and self.uses_encoder and (info.trust_seen or info.trust_unseen)):
            return None
        from wfst_tagger.tagging.encoders import encoder_of

        return encoder_of(self.model, info)

    @property
    def temperature(self) -> float:
        return self.encoder.info.temperature if self.encoder else self.model.temperature

    @property
    def is_plain(self) -> bool:
        """Whether the kernel can tag a whole batch by itself."""
        has_hints = self.model.header.passes or self.model.header.templates
        asks_python = self.scorers or has_hints or self.model.tagging.is_guided
        return self.search == "kernel" and not (asks_python or self._runs_first or self.encoder)

    def prepare(self, sentences: Iterable[Sequence[str]]) -> None:
        """Say which sentences this thread will tag next. An encoder takes them all at once."""
        if self.encoder:
            listed = list(map(_listed, sentences))
            for words in listed:
                _checked(words, None)
            self.encoder.prepare(listed)

    def exact(self) -> Engine:
        """The same knowledge, searched by the kernel with no beam."""
        return self.replace(search="kernel", beam=None)

    def after_hard_rules(self) -> Engine:
        """The engine for readings that the hard rules have already been run on."""
        soft = RuleSet(program=self.additions.rules.soft)
        return self.replace(additions=self.additions.replace(rules=soft), rules="joint")

    def narrow(self, words: Sequence[str], given: SentenceInput = None) -> list[Narrowed]:
        """What the hard rules, run first, leave of each word's readings."""
        from wfst_tagger.tagging.hard_rules import HardRules

        if not hasattr(self._local, "hard_rules"):
            builder = self.decoder().builder
            self._local.hard_rules = HardRules(
                self.additions.rules, self.additions.label_map, builder
            )
        rules: HardRules = self._local.hard_rules
        try:
            return rules.narrow(words, _checked(words, given) or [None] * len(words))
        except UnicodeEncodeError:
            raise _not_text() from None

    def tag(
        self, words: Sequence[str], confidence: bool = False, given: SentenceInput = None
    ) -> list[Word]:
        if self._runs_first:
            return self.nbest(words, 1, confidence, given)[0].words
        decoder = self.load(words := _listed(words), given)
        arcs = decoder.best().arcs
        shares = self._confidences(decoder, given) if confidence else None
        return decoder.builder.words_of(words, arcs, shares)

    def nbest(
        self, words: Sequence[str], n: int, confidence: bool = False, given: SentenceInput = None
    ) -> list[Tagging]:
        check_count(n)
        words = _listed(words)
        decoder, narrowed = self.load_narrowed(words, given)
        given = [word.readings for word in narrowed] or given
        if n == 1:
            paths = [decoder.best()]
        else:
            paths = _distinct(decoder, n) if given else decoder.shortest(n)
        shares = self._confidences(decoder, given) if confidence else None
        taggings, spelling = list[Tagging](), sum(decoder.builder.word_costs())
        for path in paths:
            if taggings and not decoder.removed.isdisjoint(path.arcs):
                continue
            breaches = decoder.breaches(path)
            tagged = decoder.builder.words_of(words, path.arcs, shares)
            for at, word in enumerate(narrowed):
                if word.sources and (choice := tagged[at].choice) is not None:
                    tagged[at] = tagged[at]._replace(choice=word.sources[choice])
            taggings.append(Tagging(tagged, path.cost - breaches * BREACH + spelling, breaches))
        return taggings

    def load_narrowed(
        self, words: Sequence[str], given: SentenceInput = None
    ) -> tuple[Decoder, list[Narrowed]]:
        """As `load`, after any hard rules that run first; and what those left of each word."""
        narrowed = self.narrow(words := _listed(words), given) if self._runs_first else []
        removed = [() if word.sources else word.removed for word in narrowed]
        given = [word.readings for word in narrowed] or given
        return self.load(words, given, removed=removed), narrowed

    def score(self, words: Sequence[str]) -> float:
        decoder = self.load(_listed(words), weights=self.model.hmm)
        return decoder.best().cost + sum(decoder.builder.word_costs())

    def lemmatise(self, form: str, tag: str) -> str:
        _checked([form], None)
        targets = self.sources.mapping.targets(tag, True) if tag else []
        if not targets:
            raise TaggerError(f"the model has no tag like {tag!r}; `info` lists its tags")
        builder = self.decoder().builder
        try:
            builder.build([form])
        except UnicodeEncodeError:
            raise _not_text() from None
        return builder.lemma_under(0, [target.number for target in targets])

    def split(
        self, paragraph: str, offset: int = 0, is_sentence: bool = False
    ) -> Iterator[Sentence]:
        """The sentences of a paragraph of raw text, which starts at `offset` in its text."""
        return self._tokeniser.split(paragraph, offset, self._choose, is_sentence)

    def width(self, weights: Weights) -> float | None:
        """The beam under these weights."""
        if self.search == "openfst":
            return None
        return weights.beam if self.beam == "default" else self.beam

    def decoder(self, weights: Weights | None = None) -> Decoder:
        """This thread's decoder. Rules and scorers join the weights for tagging, and no others."""
        weights = weights or self.model.tagging
        name = f"{id(weights)} {os.getpid()}"
        decoder: Decoder | None = getattr(self._local, name, None)
        if decoder is None:
            builder = weights.builder(self.sources, self.additions.views)
            kind, fused = DECODERS[self.search], weights.fused_machines
            search = builder, weights.machines, self.width(weights)
            if weights is self.model.tagging:
                checker = self.additions.checker(self.model, builder, self.rules)
                scorers: list[Scorer] = [self.encoder] if self.encoder else []
                scorers += self.scorers
                acceptors = self.additions.acceptors
                decoder = kind(*search, checker, acceptors, scorers, weights.is_guided, fused)
                hinter = self.hinter or (self._hints if self._passes else None)
                builder.hinter = with_templates(hinter, self.model.header.templates)
            else:
                decoder = kind(*search, fused=fused)
            setattr(self._local, name, decoder)
        return decoder

    def load(
        self,
        words: Sequence[str],
        given: SentenceInput = None,
        weights: Weights | None = None,
        removed: Sequence[Collection[int]] = (),
    ) -> Decoder:
        """This thread's decoder, with the sentence in hand."""
        inputs, decoder = _checked(words, given), self.decoder(weights)
        try:
            decoder.load(
                words, inputs if weights else self._with_extra_tags(words, inputs), removed
            )
        except UnicodeEncodeError:
            raise _not_text() from None
        return decoder

    def _with_extra_tags(
        self, words: Sequence[str], inputs: Sequence[WordInput] | None
    ) -> Sequence[WordInput | ExtraTags] | None:
        """Hard rules that run first have to see every reading, so nothing is added under them."""
        if not words or self._runs_first or not (encoder := self.encoder):
            return inputs
        pairs = zip(inputs or [None] * len(words), encoder.proposals(words), strict=True)
        return [stated or extra_tags for stated, extra_tags in pairs]

    @cached_property
    def _passes(self) -> list[Engine]:
        sources = self.additions.replace(rules=RuleSet(), acceptors=[], views=[])
        return [Engine(model, sources) for model in self.model.passes()]

    def _hints(self, words: Sequence[str]) -> Hints:
        return stacked_hints([engine.tag(words) for engine in self._passes])

    @cached_property
    def _tokeniser(self) -> Tokeniser:
        return self.model.tokeniser(self.sources)

    def _choose(self, options: list[list[Words]]) -> list[Words]:
        from wfst_tagger.tagging.alternatives import Alternatives

        if not hasattr(self._local, "alternatives"):
            self._local.alternatives = Alternatives(self.model, self.sources)
        alternatives: Alternatives = self._local.alternatives
        return alternatives.choose(options)

    def _confidences(self, decoder: Decoder, given: SentenceInput) -> list[float]:
        with_readings = [word for word, readings in enumerate(given or ()) if readings]
        return decoder.confidences(self.temperature, with_readings)


def check_count(n: int) -> None:
    if not 1 <= n <= limits.NBEST:
        raise TaggerError(f"n-best goes from 1 to the limit of {limits.NBEST:,}, not {n:,}")


def _checked(words: Sequence[str], given: SentenceInput) -> list[WordInput] | None:
    longest = max(map(len, words), default=0)
    if not all(words) or longest > limits.WORD_LETTERS or len(words) > limits.SENTENCE_WORDS:
        for word in words:
            check_size(word, len(words))
    if given and len(given) != len(words):
        raise TaggerError(f"there are {len(words)} words, but readings for {len(given)}")
    return [r if isinstance(r, FixedTag) else tuple(r or ()) for r in given] if given else None


def _not_text() -> TaggerError:
    return TaggerError("a word holds a lone surrogate, which is not text")


def _listed(words: Sequence[str]) -> list[str]:
    if isinstance(words, str):
        raise TypeError("a sentence is a list of words; `tag_text` takes a string")
    return list(words)


def _distinct(decoder: Decoder, n: int) -> list[Path]:
    """The n best paths that differ in a reading. One that was given may be several arcs."""
    asked = n
    while True:
        paths, distinct = decoder.shortest(asked), dict[tuple[object, ...], Path]()
        for path in paths:
            readings = decoder.builder.readings_on(path.arcs)
            distinct.setdefault(
                tuple(r.tag if r.choice is None else r.choice for r in readings), path
            )
        if len(distinct) >= n or len(paths) < asked or asked >= limits.NBEST:
            return list(distinct.values())[:n]
        asked *= 4
