"""What the tokeniser doubts is tagged every way, and the cost of the sentence decides."""

from __future__ import annotations

from itertools import accumulate
from typing import TYPE_CHECKING

from wfst_tagger.lattices.arcs import WordArc
from wfst_tagger.lattices.builder import Estimate
from wfst_tagger.records import lazy
from wfst_tagger.tokenising.multiwords import Words

if TYPE_CHECKING:
    from wfst_tagger.tagging.engine import Engine
    from wfst_tagger.tagging.sentence_costs import SentenceCosts

BEAM, CONTEXT_PRUNING = 15.0, 5.0


class Alternatives:
    """One thread's. Only the corpus has a say, so that the cuts are those that were trained."""

    def __init__(self, engine: Engine):
        self._engine = engine

    @lazy
    def _costs(self) -> SentenceCosts:
        from wfst_tagger.tagging.sentence_costs import Knowledge, SentenceCosts

        hmm = self._engine.model.hmm
        corpus = Knowledge(hmm, Estimate.COUNTS, pair_power=1, has_rules=False, has_settings=False)
        return SentenceCosts(self._engine, corpus)

    def odds_of_end(self, before: Words, after: Words) -> float:
        joined, *apart = map(self._costs.of_tags, ([*before, *after], before, after))
        return joined.weight - sum(cost.weight for cost in apart)

    def choose(self, options: list[list[Words]]) -> list[Words]:
        arcs = [
            WordArc(at, at + 1, tuple(words), is_context=len(ways) == 1)
            for at, ways in enumerate(options)
            for words in ways
        ]
        path = self._costs.search(arcs, BEAM, False, CONTEXT_PRUNING).best().arcs
        firsts = accumulate(map(len, options[:-1]), initial=0)
        return [ways[arc - first] for ways, arc, first in zip(options, path, firsts, strict=True)]
