"""All that changes while one thread tags, and the stages that it runs over a batch."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

from wfst_tagger.decoding.decoder import Decoder, Wanted
from wfst_tagger.formats.batch import Batch
from wfst_tagger.lexicon.sources import ExtraTags, FixedTag, WordInput
from wfst_tagger.records import lazy
from wfst_tagger.scoring.hints import with_templates
from wfst_tagger.scoring.scorers import Scorer
from wfst_tagger.sentence import Tag, Word

if TYPE_CHECKING:
    from wfst_tagger.tagging.alternatives import Alternatives
    from wfst_tagger.tagging.engine import Engine
    from wfst_tagger.tagging.hard_rules import HardRules, Narrowed
    from wfst_tagger.tagging.sentence_costs import SentenceCosts
    from wfst_tagger.tokenising.tokeniser import Tokeniser

T = TypeVar("T")


class Worker:
    """It owns the caches and the scratch space, and makes each part when that is first needed."""

    def __init__(self, engine: Engine):
        self._engine: Engine = weakref.proxy(engine)  # which holds its workers

    def run(self, batch: Batch, wanted: Wanted) -> None:
        """Cut, hard rules, readings, scorers, search and lemmas; each only if it is needed."""
        self.cut(batch)
        given, narrowed = _given(batch, wanted), list[list["Narrowed"]]()
        if self._engine.runs_rules_first:
            narrowed = [self.hard_rules.narrow(*sentence) for sentence in _paired(batch, given)]
            given = [[word.readings for word in words] for words in narrowed]
        if given and wanted.nbest > 1:
            wanted = wanted._replace(merges_given=True)
        inputs: Sequence[Sequence[object]] = given
        if encoder := self._engine.encoder:
            if len(batch) > 1:  # one alone may have been prepared with those round it
                encoder.prepare([forms for forms, _ in _paired(batch, given) if forms])
            inputs = [self.with_extra_tags(*sentence) for sentence in _paired(batch, given)]
        removed = [[word.shut for word in words] for words in narrowed]
        self.decoder.stages.run(batch, self.decoder, wanted, inputs, removed)
        for sentence, words in enumerate(narrowed):
            if any(word.sources for word in words):
                _revise(batch, sentence, _with_given_choice, words)
        for sentence in range(len(batch)) if wanted.keeps_annotation else ():
            _revise(batch, sentence, _with_own_lemma, batch.annotation[batch.words_of(sentence)])

    def cut(self, batch: Batch) -> None:
        if batch.has_raw_text:
            self._tokeniser.cut(batch, self._alternatives)

    def with_extra_tags(
        self, forms: Sequence[str], given: Sequence[WordInput]
    ) -> Sequence[WordInput | ExtraTags]:
        """Hard rules that run first have to see every reading, so nothing is added under them."""
        encoder = self._engine.encoder
        if not forms or self._engine.runs_rules_first or not encoder:
            return given
        pairs = zip(given or [None] * len(forms), encoder.proposals(forms), strict=True)
        return [stated or extra_tags for stated, extra_tags in pairs]

    @lazy
    def decoder(self) -> Decoder:
        """Rules and scorers join the weights for tagging, and no others."""
        engine = self._engine
        model, additions, weights = engine.model, engine.additions, engine.model.tagging
        builder = weights.builder(engine.sources, additions.views)
        builder.hinter = with_templates(engine.hinter_in_use, model.header.templates)
        scorers: list[Scorer] = [engine.encoder] if engine.encoder else []
        return engine.decoder_class(
            builder, weights.machines, engine.width(weights),
            additions.checker(model, builder, engine.rules), additions.acceptors,
            [*scorers, *engine.scorers], weights.is_guided, weights.fused_machines,
        )  # fmt: skip

    @lazy
    def costs(self) -> SentenceCosts:
        """Of sentences, with no rules."""
        return self._sentence_costs(has_rules=False)

    @lazy
    def ruled_costs(self) -> SentenceCosts:
        return self._sentence_costs(True) if self._engine.additions.has_rules else self.costs

    def _sentence_costs(self, has_rules: bool) -> SentenceCosts:
        from wfst_tagger.tagging.sentence_costs import Knowledge, SentenceCosts

        knowledge = Knowledge.of(self._engine.model)._replace(has_rules=has_rules)
        return SentenceCosts(self._engine, knowledge)

    @lazy
    def hard_rules(self) -> HardRules:
        from wfst_tagger.tagging.hard_rules import HardRules

        additions = self._engine.additions
        return HardRules(additions.rules, additions.label_map, self.decoder.builder)

    @lazy
    def _tokeniser(self) -> Tokeniser:
        return self._engine.model.tokeniser(self._engine.sources)

    @lazy
    def _alternatives(self) -> Alternatives:
        from wfst_tagger.tagging.alternatives import Alternatives

        return Alternatives(self._engine)


def _given(batch: Batch, wanted: Wanted) -> list[Sequence[WordInput]]:
    """What the input says of each sentence's words. A stream's readings stay in its text."""
    if wanted.keeps_annotation:
        kept = (batch.annotation[batch.words_of(n)] for n in range(len(batch)))
        return [[FixedTag(tag) if any(tag) else None for _, tag in words] for words in kept]
    return list(map(batch.given, range(len(batch)))) if batch.readings else []


def _paired(
    batch: Batch, given: Sequence[Sequence[WordInput]]
) -> Iterator[tuple[list[str], Sequence[WordInput]]]:
    return ((batch.forms(n), given[n] if given else ()) for n in range(len(batch)))


def _revise(batch: Batch, sentence: int, revise: Callable[[Word, T], Word], by: list[T]) -> None:
    taggings = batch.taggings_of(sentence)
    batch.set_taggings(sentence, [t._replace(words=[*map(revise, t.words, by)]) for t in taggings])


def _with_given_choice(word: Word, narrowed: Narrowed) -> Word:
    """The model chose among the readings that the rules left."""
    if not narrowed.sources or word.choice is None:
        return word
    return word._replace(choice=narrowed.sources[word.choice])


def _with_own_lemma(word: Word, annotation: tuple[str, Tag]) -> Word:
    return word._replace(lemma=annotation[0]) if annotation[0] else word
