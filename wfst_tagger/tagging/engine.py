"""The engine: a model, the sources and rules that go with it, and a worker for each thread."""

from __future__ import annotations

import threading
from collections.abc import Collection, Mapping, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Literal, TypeAlias

from wfst_tagger import arguments, limits
from wfst_tagger.arguments import checked_sentence, checked_text
from wfst_tagger.decoding.decoder import Decoder, OpenFstDecoder, Wanted
from wfst_tagger.errors import TaggerError
from wfst_tagger.formats import text as raw
from wfst_tagger.formats.batch import Batch
from wfst_tagger.lexicon.sources import FixedTag, WordInput
from wfst_tagger.model import Model, Weights
from wfst_tagger.model.additions import Additions
from wfst_tagger.records import Record, lazy
from wfst_tagger.rules.ruleset import MODES, Mode, RuleSet
from wfst_tagger.scoring.hints import Hinter, stacked_hints
from wfst_tagger.scoring.scorers import Scorer
from wfst_tagger.sentence import Reading, Sentence, Tagging, Word
from wfst_tagger.tagging.worker import Worker

if TYPE_CHECKING:
    from wfst_tagger.scoring.encoder.scorer import EncoderScorer
    from wfst_tagger.tagging.hard_rules import Narrowed
    from wfst_tagger.word_models.table import NgramTable

Beam: TypeAlias = float | Literal["default"] | None
SentenceInput: TypeAlias = Sequence[Sequence[Reading] | FixedTag | None] | None

TAGGER_WEIGHT = 0.5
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
        if beam not in (None, "default") and not (isinstance(beam, Real) and float(beam) > 0):
            raise TaggerError(f"the beam is a cost above 0, or none; not {beam}")
        for scorer in self.scorers:
            if not callable(scorer):
                raise TaggerError(f"a scorer is a function, not {type(scorer).__name__}")
        if self.rules not in MODES:
            raise TaggerError(f"rules run {' or '.join(MODES)}, not {self.rules!r}")
        if self.rules == "first" and self.additions.rules and not self.additions.rules.grammars:
            cause = "it has its grammar only as machines; to run that first, give it with --grammar"
            raise TaggerError(f"{self.model.name}: {cause}")
        self.runs_rules_first = self.rules == "first" and bool(self.additions.rules)
        self.sources = self.additions.sources(self.model)
        self.decoder_class, self._local = DECODERS[self.search], threading.local()

    @classmethod
    def of(cls, model: Model) -> Engine:
        """The model as it was trained."""
        return cls(model, Additions.of(model))

    def __reduce__(self) -> tuple[object, ...]:
        return Engine, tuple(self.fields().values())

    @lazy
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
    def word_model(self) -> NgramTable | None:
        given = self.additions.word_model
        return self.model.word_model if given is None else given or None

    @property
    def tagger_weight(self) -> float:
        """Beside the word model. One that was fitted holds only for the model's own."""
        fitted = self.model.header.tagger_weight if self.additions.word_model is None else None
        return next(
            w for w in (self.additions.tagger_weight, fitted, TAGGER_WEIGHT) if w is not None
        )

    @lazy
    def hinter_in_use(self) -> Hinter | None:
        if self.hinter or not self.model.header.passes:
            return self.hinter
        sources = self.additions.replace(rules=RuleSet(), acceptors=[], views=[])
        passes = [Engine(model, sources) for model in self.model.passes()]
        return lambda words: stacked_hints([engine.tag(words) for engine in passes])

    @property
    def worker(self) -> Worker:
        """This thread's."""
        worker: Worker | None = getattr(self._local, "worker", None)
        if worker is None:
            worker = self._local.worker = Worker(self)
        return worker

    def run(self, batch: Batch, wanted: Wanted) -> None:
        """Tag a batch. The worker is away meanwhile, in case a scorer calls the tagger; and it
        does not come back if it has failed half way, or if the input has made it grow too large.
        """
        worker, self._local.worker = self.worker, None
        worker.run(batch, wanted)
        self._local.worker = None if worker.decoder.builder.tags.are_overgrown() else worker

    def cut(self, batch: Batch) -> None:
        worker, self._local.worker = self.worker, None
        worker.cut(batch)
        self._local.worker = worker

    def wanted(self, confidence: bool, n: int = 1, costs: bool = False) -> Wanted:
        return Wanted(n, self.temperature if confidence else 0, costs)

    def exact(self) -> Engine:
        """The same knowledge, searched by the kernel with no beam."""
        return self.replace(search="kernel", beam=None)

    def after_hard_rules(self) -> Engine:
        """The engine for readings that the hard rules have already been run on."""
        soft = RuleSet(program=self.additions.rules.soft)
        return self.replace(additions=self.additions.replace(rules=soft), rules="joint")

    def narrow(self, words: Sequence[str], given: SentenceInput = None) -> list[Narrowed]:
        """What the hard rules, run first, leave of each word's readings."""
        words = checked_sentence(words)
        return self.worker.hard_rules.narrow(words, _inputs(words, given))

    def tag(
        self, words: Sequence[str], confidence: bool = False, given: SentenceInput = None
    ) -> list[Word]:
        return self._taggings(words, given, self.wanted(confidence))[0].words

    def nbest(
        self, words: Sequence[str], n: int, confidence: bool = False, given: SentenceInput = None
    ) -> list[Tagging]:
        n = arguments.checked_count(n, "n-best", most=limits.NBEST)
        return self._taggings(words, given, self.wanted(confidence, n, costs=True))

    def _taggings(
        self, words: Sequence[str], given: SentenceInput, wanted: Wanted
    ) -> list[Tagging]:
        (batch := Batch()).add_sentence(words := arguments.checked_words(words))
        if given is not None:
            batch.readings.extend(_inputs(words, given))  # type: ignore[arg-type]
        self.run(batch, wanted)
        return batch.taggings_of(0, words)

    def score(self, words: Sequence[str], rules: bool = False) -> float:
        costs = self.worker.ruled_costs if rules else self.worker.costs
        return costs.of_row(checked_sentence(words)).as_number()

    def score_as_written(self, sentence: Sentence) -> float:
        """With rules. A word model gets the text's own `du`, and the tagger its two words."""
        tokens, words_of = list(sentence.forms), self.worker.ruled_costs.words_of
        for first, (last, token) in sorted(sentence.multiwords.items(), reverse=True):
            if self.word_model and words_of(token) == tuple(tokens[first : last + 1]):
                tokens[first : last + 1] = [token]
        return self.score(tokens, rules=True)

    def lemmatise(self, form: str, tag: str) -> str:
        forms, tag = checked_sentence([form]), checked_text(tag, "a tag")
        targets = self.sources.mapping.targets(tag, True) if tag else []
        if not targets:
            raise TaggerError(f"the model has no tag like {tag!r}; `info` lists its tags")
        builder = self.decoder().builder
        builder.build(forms)
        return builder.lemma_under(0, [target.number for target in targets])

    def split(self, text: str) -> list[Sentence]:
        """The sentences of a raw text, untagged."""
        sentences = []
        for batch in raw.batches_of(checked_text(text, "the text"), self.cut):
            self.cut(batch)
            sentences += batch.to_sentences()
        return sentences

    def width(self, weights: Weights) -> float | None:
        """The beam under these weights."""
        if self.search == "openfst" or self.beam is None:
            return None
        return weights.beam if self.beam == "default" else float(self.beam)

    def decoder(self) -> Decoder:
        """This thread's, for tagging."""
        return self.worker.decoder

    def load(
        self,
        words: Sequence[str],
        given: SentenceInput = None,
        removed: Sequence[Collection[int]] = (),
    ) -> Decoder:
        """This thread's decoder, with the sentence in hand."""
        inputs = _inputs(words := checked_sentence(words), given)
        self.worker.decoder.load(words, self.worker.with_extra_tags(words, inputs), removed)
        return self.worker.decoder


def _inputs(words: Sequence[str], given: SentenceInput) -> list[WordInput]:
    if given is None or not len(given):
        return []
    if isinstance(given, Mapping):
        raise TaggerError("readings come as a list with an item for each word, not a mapping")
    if len(given) != len(words):
        raise TaggerError(f"there are {len(words)} words, but readings for {len(given)}")
    pairs = zip(given, words, strict=True)
    return [r if isinstance(r, FixedTag) else arguments.checked_readings(r, w) for r, w in pairs]
