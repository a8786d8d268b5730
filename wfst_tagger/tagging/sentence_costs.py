"""The one cost of a sentence, by which `score`, lattices, the speller and the tokeniser choose.

    cost(path) = its own weight + words and tags under the HMM + the word model + rules

The kernel composes all that is a machine. CG rules have no meaning until the words are fixed, so
they charge one row of words at a time.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from math import ceil, inf, log2
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from wfst_tagger.automata.machine import BREACH, Machine
from wfst_tagger.decoding.decoder import Decoder
from wfst_tagger.decoding.kernel import Kernel, Paths
from wfst_tagger.lattices.arcs import WordArc
from wfst_tagger.lattices.builder import Estimate, Expansion, Voucher
from wfst_tagger.model import Model, Weights
from wfst_tagger.records import lazy
from wfst_tagger.tagging import token_words
from wfst_tagger.tagging.rule_charges import Cost, RuleCharges
from wfst_tagger.tagging.searched import Searched

if TYPE_CHECKING:
    from wfst_tagger.tagging.engine import Engine

Words: TypeAlias = tuple[str, ...]

# Of the beam. One that finds most of the right tags may still miss the best cost by far.
WIDENING = 10.0


class Knowledge(NamedTuple):
    """What has a say in the cost."""

    weights: Weights
    estimate: Estimate
    pair_power: float  # of the corpus's word bigram
    has_rules: bool = True  # if the tagger has any
    has_settings: bool = True  # the tagger's word model, beam and search

    @classmethod
    def of(cls, model: Model) -> Knowledge:
        return cls(model.generative, Estimate(model.header.word_estimate), model.header.pair_power)


class SentenceCosts:
    """One thread's working space."""

    def __init__(self, engine: Engine, knowledge: Knowledge):
        model, additions, weights = engine.model, engine.additions, knowledge.weights
        self.words_of: Callable[[str], Words] = lambda token: (token,)
        if knowledge.estimate == Estimate.LEMMAS:
            self.words_of = lru_cache(1 << 16)(partial(token_words.words_of, engine))
        self.beam = engine.width(weights) if knowledge.has_settings else weights.beam
        decoder_class = engine.decoder_class if knowledge.has_settings else Decoder
        self._builder = weights.builder(engine.sources, additions.views * knowledge.has_rules)
        self._builder.weigh_words_by(knowledge.estimate, model.word_bigram, knowledge.pair_power)
        self._machines, unfused, self._word_model = weights.fused_machines, weights.machines, None
        if knowledge.has_settings and engine.word_model:
            from wfst_tagger.tagging.word_model import WordModel

            power = self._builder.power = engine.tagger_weight
            self._word_model = WordModel(engine.word_model, power)
            self._machines = [machine.raised(power) for machine in self._machines]
            if decoder_class is not Decoder:
                unfused = [machine.raised(power) for machine in unfused]
        self.acceptors = additions.acceptors if knowledge.has_rules else []
        beam = self.beam and self.beam + WIDENING * (knowledge.estimate == Estimate.LEMMAS)
        self._row = decoder_class(
            self._builder, unfused, beam, None, self.acceptors, fused=self._machines
        )
        self.rules: RuleCharges | None = None
        if knowledge.has_rules and (checker := additions.checker(model, self._builder)):
            free = Decoder(self._builder, self._machines, self.beam, None, self.acceptors)
            ruled = Decoder(self._builder, self._machines, self.beam, checker, self.acceptors)
            self.rules = RuleCharges(free, ruled, additions.rules.program)

    def read(
        self, tokens: Iterable[str], words_of: Callable[[str], Words] | None = None
    ) -> tuple[Words, Words]:
        """The tagger's words for these tokens, and what the word model reads in their places."""
        words, for_model, model = list[str](), list[str](), self._word_model
        for token in tokens:
            words += (own := (words_of or self.words_of)(token))
            for_model += model.tokens_for(token, own) if model else ()
        return tuple(words), tuple(for_model)

    def of_word(self, word: str, voucher: Voucher) -> float:
        """-log p(word), out of context."""
        self._builder.build_word(word, False)
        return self._builder.cost_alone(0, voucher)

    def of_tags(self, words: Sequence[str]) -> Cost:
        """What the best tags of a row add to the cost of its words."""
        self._row.load(words)
        return Cost.of(self._row, self._row.best())

    def of_row(self, tokens: Sequence[str]) -> Cost:
        """Of a lattice with one path."""
        words, for_model = self.read(tokens)
        breaches, cost = self.of_tags(words)
        cost += self._builder.power * sum(self._builder.word_costs())
        if self._word_model:
            alone = map(self._builder.cost_alone, range(len(words)))
            cost += self._word_model.along(for_model, alone)
        return Cost(breaches, cost).plus(self.charge(words))

    def charge(self, words: Sequence[str]) -> Cost:
        """What CG rules add to a row's cost. It is never below 0."""
        return self.rules.of(words) if self.rules else Cost(0, 0)

    def search(
        self,
        arcs: list[WordArc],
        beam: float | None,
        keep_edges: bool = True,
        pruning: float = inf,
        opens: bool = True,
    ) -> Searched:
        """Under all but CG rules. The result holds until this object is next used.

        `pruning` and `opens` are as for `Expansion.expand`.
        """
        if self._word_model:
            self._word_model.expect({token for arc in arcs for token in arc.tokens})
        lattice = self._expansion.expand(arcs, self._word_model, beam or inf, pruning, opens)
        breach, acceptors = self._heavier_than(arcs)
        self._kernel.run(lattice, [*self._machines, *acceptors], beam, keep_edges)
        paths = Paths(self._kernel, lattice.arcs_of(len(lattice) - 1).stop)
        return Searched(arcs, paths, self._expansion.origins_of_arcs(), breach, beam)

    def _heavier_than(self, arcs: list[WordArc]) -> tuple[float, list[Machine]]:
        """A weight for a breach that no path's own weight comes near, and acceptors with it."""
        span = 8 * sum(abs(arc.weight) for arc in arcs) if self.acceptors else 0
        if span <= BREACH:
            return BREACH if self.acceptors else inf, self.acceptors
        breach, heavier = 2.0 ** ceil(log2(span)), []
        for machine in self.acceptors:
            finals = (breach if w >= BREACH else w for w in machine.arrays["final_weights"])
            arrays = {**machine.arrays, "final_weights": array("f", finals)}
            heavier.append(Machine(machine.name, arrays))
        return breach, heavier

    @lazy
    def _expansion(self) -> Expansion:
        return Expansion(self._builder)

    @lazy
    def _kernel(self) -> Kernel:
        return Kernel()
