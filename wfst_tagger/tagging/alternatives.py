"""Tokens that may be several words enter the lattice every way, and the HMM decides."""

from wfst_tagger.decoding.kernel import Kernel, Paths
from wfst_tagger.lattices.arcs import WordSlot
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.model import Model
from wfst_tagger.tokenising.multiwords import Words

BEAM, CONTEXT_PRUNING = 15.0, 5.0


class Alternatives:
    """One thread's working space."""

    def __init__(self, model: Model, sources: Sources):
        self._builder, self._kernel = model.hmm.builder(sources), Kernel()
        self._machines = [*model.hmm.fused_machines, model.machine("word bigram")]

    def choose(self, options: list[list[Words]]) -> list[Words]:
        slots, lasts, reached = list[WordSlot](), list[range](), 0
        for ways in options:
            start, sources = reached, []
            for words in ways:
                source = start
                for form in words[:-1]:
                    reached += 1
                    slots.append(WordSlot(source, reached, form, source == 0, 0, False))
                    source = reached
                sources.append(source)
            reached += 1
            lasts.append(range(len(slots), len(slots) + len(ways)))
            for source, words in zip(sources, ways, strict=True):
                slots.append(WordSlot(source, reached, words[-1], source == 0, 0, len(ways) == 1))
        lattice = self._builder.build_slots(slots, CONTEXT_PRUNING)
        costs = enumerate(self._builder.word_costs())
        lattice.add_weights([cost for slot, cost in costs for _ in lattice.arcs_of(slot)])
        self._kernel.run(lattice, self._machines, BEAM)
        path = set(Paths(self._kernel, lattice.arcs_of(len(slots) - 1).stop).shortest(1)[0].arcs)

        def taken(slots: range) -> int:
            arcs = enumerate(map(lattice.arcs_of, slots))
            return next(at for at, ways in arcs if len(slots) == 1 or not path.isdisjoint(ways))

        return [ways[taken(last)] for ways, last in zip(options, lasts, strict=True)]
