"""What the tokeniser doubts is tagged every way, and the HMM decides."""

from wfst_tagger.automata.machine import Machine
from wfst_tagger.decoding.kernel import Kernel, Paths
from wfst_tagger.lattices.arcs import WordSlot
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.model import Model
from wfst_tagger.records import lazy
from wfst_tagger.tokenising.multiwords import Words

BEAM, CONTEXT_PRUNING = 15.0, 5.0


class Alternatives:
    """One thread's working space. It makes each part when that is first needed."""

    def __init__(self, model: Model, sources: Sources):
        self._model, self._sources, self._kernel = model, sources, Kernel()

    @lazy
    def _builder(self) -> LatticeBuilder:
        return self._model.hmm.builder(self._sources)

    @lazy
    def _machines(self) -> list[Machine]:
        return [*self._model.hmm.fused_machines, self._model.machine("word bigram")]

    def odds_of_end(self, before: Words, after: Words) -> float:
        return self._cost([*before, *after]) - self._cost(before) - self._cost(after)

    def _cost(self, words: Words) -> float:
        """Of their best tagging as a sentence, less what the words cost whatever their tags."""
        hmm = self._model.hmm
        return self._kernel.run(self._builder.build(words), hmm.fused_machines, hmm.beam)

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
