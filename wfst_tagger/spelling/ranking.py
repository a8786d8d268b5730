"""Scores candidates by the best tagged sentence through each, all in one search."""

from collections.abc import Callable, Sequence
from math import inf

from wfst_tagger.automata.machine import BREACH, Machine
from wfst_tagger.decoding.decoder import Decoder
from wfst_tagger.decoding.kernel import Kernel, Paths
from wfst_tagger.lattices.arcs import WordSlot
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.spelling.candidate import Candidate
from wfst_tagger.spelling.words import WordCosts
from wfst_tagger.tagging.engine import Engine

BREACH_COST = 10.0  # what the breach of a hard rule adds to a candidate
PRUNING = 4.0  # of the readings of the words around
RESCORED = 5  # candidates that a grammar gets to see
BIGRAM_POWER = 0.7


class Context:
    """The sentence's say in ranking: the HMM, a word bigram and any grammar. For one thread."""

    def __init__(self, engine: Engine, words: WordCosts):
        model, self._words = engine.model, words
        self.machines = [
            *model.hmm.fused_machines,
            model.machine("word bigram").raised(BIGRAM_POWER),
        ]
        builder = model.hmm.builder(engine.sources)
        self._sentences = SentenceScorer(builder, self.machines, words.cost)
        has_rules = engine.additions.rules or engine.additions.acceptors
        self._rules = RuleScorer(engine) if has_rules else None

    def costs(
        self, words: Sequence[str], index: int, candidates: Sequence[Candidate], window: int | None
    ) -> list[float]:
        parts = self._words.parts
        expanded = [
            candidate
            if candidate.words[0].isalpha()
            else candidate._replace(words=sum(map(parts, candidate.words), ()))
            for candidate in candidates
        ]
        costs = self._sentences.costs(words, index, expanded, window, PRUNING if window else inf)
        if not self._rules:
            return costs
        penalties = {}  # the best few pay what the grammar adds to their sentence's cost
        for at in sorted(range(len(costs)), key=costs.__getitem__)[:RESCORED]:
            forms, _, (start, stop) = expanded[at]
            penalties[at] = self._rules.penalty([*words[:start], *forms, *words[stop:]])
        return [cost + penalties.get(at, max(penalties.values())) for at, cost in enumerate(costs)]


class SentenceScorer:
    """One thread's working space."""

    def __init__(
        self,
        builder: LatticeBuilder,
        machines: Sequence[Machine],
        word_cost: Callable[[str], float],
    ):
        self._builder, self._machines, self._word_cost = builder, machines, word_cost
        self._kernel = Kernel()

    def costs(
        self,
        words: Sequence[str],
        index: int,
        candidates: Sequence[Candidate],
        window: int | None = None,
        pruning: float = inf,
    ) -> list[float]:
        """Each candidate's error cost plus the cost of its sentence, from one forward and one
        backward pass. Each span holds `index`. A `window` keeps so many words on either side.
        """
        if all(stop > index + 1 for _, _, (_, stop) in candidates):  # a position would have no arc
            filler = Candidate((words[index],), 0, (index, index + 1))
            return self.costs(words, index, [*candidates, filler], window, pruning)[:-1]
        window = len(words) if window is None else window
        first, end = max(0, index - window), min(len(words), index + 1 + window)
        wordlike = (at for at, word in enumerate(words) if any(map(str.isalnum, word)))
        opening = next(wordlike, len(words))
        # A candidate of several words has positions of its own, between `index` and the next word.
        inner, spare = index - first, sum(len(candidate.words) - 1 for candidate in candidates)

        def context(at: int) -> WordSlot:
            source = at - first + spare * (at > index)
            cost = self._word_cost(words[at])
            return WordSlot(source, source + 1, words[at], at <= opening, cost, True)

        slots = [context(at) for at in range(first, end) if at != index]
        last_slots = []
        for forms, error, (start, stop) in candidates:
            source, initial = start - first, start <= opening
            for form in forms[:-1]:
                inner += 1
                slots.append(WordSlot(source, inner, form, initial, self._word_cost(form), False))
                source, initial = inner, False
            last_slots.append(len(slots))
            cost = error + self._word_cost(forms[-1])
            slots.append(WordSlot(source, stop - first + spare, forms[-1], initial, cost, False))

        order = sorted(range(len(slots)), key=lambda slot: slots[slot].target)
        lattice = self._builder.build_slots([slots[slot] for slot in order], pruning)
        self._kernel.run(lattice, self._machines)
        through = Paths(self._kernel, lattice.arcs_of(len(slots) - 1).stop).costs_through()
        arcs = {slot: lattice.arcs_of(at) for at, slot in enumerate(order)}
        return [min(through[arcs[slot].start : arcs[slot].stop]) for slot in last_slots]


class RuleScorer:
    """What a grammar adds to the cost of a sentence under the HMM. One serves one thread."""

    def __init__(self, engine: Engine):
        hmm, additions = engine.model.hmm, engine.additions
        builder, beam = hmm.builder(engine.sources, additions.views), engine.width(hmm)
        checker = additions.checker(engine.model, builder)
        self._free = Decoder(builder, hmm.fused_machines, beam)
        self._ruled = Decoder(builder, hmm.fused_machines, beam, checker, additions.acceptors)
        rules = additions.rules.program.rules
        self._weights = [BREACH_COST if rule.weight is None else rule.weight for rule in rules]

    def penalty(self, words: Sequence[str]) -> float:
        """In tagging, REMOVE spares a word whose readings are all wrong. Here it objects to it."""
        self._free.load(words)
        cost = self._free.best().cost
        self._ruled.load(words)
        ruled = self._ruled.best()
        penalty = ruled.cost - cost + self._ruled.breaches(ruled) * (BREACH_COST - BREACH)
        if self._ruled.checker:
            spared = self._ruled.checker.spared(ruled.arcs)
            penalty += sum(self._weights[rule] for _, rule in spared)
        return max(penalty, 0)
