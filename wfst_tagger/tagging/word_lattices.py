"""A lattice of word forms as input: words and tags are chosen together."""

import math
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.arguments import checked_count
from wfst_tagger.automata.bridge import Fst, load_pynini
from wfst_tagger.automata.graph import Graph, read_att
from wfst_tagger.automata.importing import OPENFST_MAGIC, fst_of, graph_of, read_openfst
from wfst_tagger.decoding.decoder import Wanted
from wfst_tagger.decoding.kernel import Kernel, Paths
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats.batch import Batch
from wfst_tagger.lattices.arcs import WordSlot
from wfst_tagger.lexicon.lexicon import SHAPE_NAMES, shape_of
from wfst_tagger.sentence import Tagging, check_size
from wfst_tagger.tagging.engine import Engine

SPARE_PATHS = 20  # of the HMM's, from which rules or another method may prefer other words
BEAM_WIDENING = 10.0  # paths that have other words differ by more than those that have other tags


class Wording(NamedTuple):
    forms: tuple[str, ...]
    weight: float  # of its path in the input


def words_in(fst: Fst, name: str) -> Graph:
    if isinstance(fst, load_pynini().Fst) and fst.input_symbols() is None:
        raise TaggerError(f"{name}: it needs an input symbol table, whose symbols are words")
    return graph_of(fst, name)


class LatticeBatch(Batch):
    """One sentence, whose words are yet to be chosen."""

    def __init__(self, file: str, graph: Graph, number: int):
        super().__init__(file)
        self._graph, self._name = graph, f"{file}: lattice {number}"
        self.add_sentence([])

    def choose(self, engine: Engine, wanted: Wanted) -> None:
        found = best_taggings(engine, self._graph, wanted.nbest, wanted.temperature > 0, self._name)
        wordings = ([word.form for word in t.words] for t in found if wanted.guessed)
        guessed = [engine.load(forms).builder.guessed_words() for forms in wordings]
        self.set_taggings(0, found, guessed or None)


def read_lattices(source: Source) -> Iterator[LatticeBatch]:
    """An OpenFst file has one. In AT&T text, a blank line or `--` stands between two."""
    if (data := source.binary(OPENFST_MAGIC)) is not None:
        graphs = iter([words_in(read_openfst(data, source.name), source.name)])
    else:
        graphs = read_att(source.lines(), source.name, blank_parts=True)
    return (LatticeBatch(source.name, graph, number) for number, graph in enumerate(graphs, 1))


def best_taggings(
    engine: Engine, graph: Graph, n: int, confidence: bool, name: str
) -> list[Tagging]:
    """A tagging costs its path's weight, and -log p(words, tags) under the model's HMM.

    Only the HMM can compare different words. Under another method, the words cost their `score`,
    and a tagging adds how far it is behind the best one of the same words.
    """
    n = checked_count(n, "n-best", most=limits.NBEST)
    model, found = engine.model, list[Tagging]()
    is_hmm = model.header.tagging == model.header.hmm and not model.is_learned
    for forms, weight in _wordings(engine, _slots(graph, name), n + SPARE_PATHS):
        taggings = engine.nbest(forms, n, confidence)
        offset = weight if is_hmm else weight + engine.score(forms) - taggings[0].cost
        found += (tagging._replace(cost=tagging.cost + offset) for tagging in taggings)
    return sorted(found, key=lambda tagging: (tagging.breaches, tagging.cost))[:n]


def _wordings(engine: Engine, slots: list[WordSlot], paths: int) -> list[Wording]:
    """The distinct words on the HMM's best paths."""
    if not slots:
        return [Wording((), 0)]
    hmm, kernel = engine.decoder(engine.model.hmm), Kernel()
    lattice = hmm.builder.build_slots(slots)
    slot_of = [at for at in range(len(slots)) for _ in lattice.arcs_of(at)]
    costs = hmm.builder.word_costs()
    lattice.add_weights([costs[slot] for slot in slot_of])
    beam = engine.width(engine.model.hmm)
    kernel.run(lattice, engine.model.hmm.fused_machines, beam and beam + BEAM_WIDENING)
    weights: dict[tuple[str, ...], float] = {}
    for path in Paths(kernel, len(slot_of)).shortest(paths):
        taken = [slots[slot_of[arc]] for arc in path.arcs]
        forms, weight = tuple(slot.form for slot in taken), sum(slot.cost for slot in taken)
        weights[forms] = min(weight, weights.get(forms, math.inf))
    return list(map(Wording, weights, weights.values()))


def _slots(graph: Graph, name: str) -> list[WordSlot]:
    """A slot for each arc, up to one last position. A state is two positions if some paths reach
    it before the sentence's first word with a letter, and others after.
    """
    fst, forms = _tidied(graph, name)
    symbol = SHAPE_NAMES.index("symbol")
    reached, arcs = {(0, True)}, []
    end = (fst.num_states(), False)
    for source in chain.from_iterable(((state, True), (state, False)) for state in fst.states()):
        if source not in reached:
            continue
        for arc in fst.arcs(source[0]):
            form, weight = forms[arc.ilabel - 1], float(arc.weight)
            target = (arc.nextstate, source[1] and shape_of(form, False) == symbol)
            if fst.num_arcs(arc.nextstate):
                reached.add(target)
                arcs.append((source, target, form, weight))
            if (final := float(fst.final(arc.nextstate))) != math.inf:
                arcs.append((source, end, form, weight + final))
    positions = {state: position for position, state in enumerate(sorted({*reached, end}))}
    slots = [
        WordSlot(positions[a], positions[b], form, a[1], cost, False) for a, b, form, cost in arcs
    ]
    return sorted(slots, key=lambda slot: slot.target)


def _tidied(graph: Graph, name: str) -> tuple[Fst, list[str]]:
    """With no epsilons or dead ends, and its states in order; and the form of each label."""
    too_large = TaggerError(f"{name}: it is past the limit of {limits.LATTICE_ARCS:,} arcs")
    if len(graph.arcs) > limits.LATTICE_ARCS:
        raise too_large
    if not graph.is_acceptor():
        raise TaggerError(f"{name}: it is a transducer; project it onto the side with the words")
    if not all(abs(w) < 1e30 for w in [*(a.weight for a in graph.arcs), *graph.finals.values()]):
        raise TaggerError(f"{name}: it has a weight that is not a finite number")
    forms = list(dict.fromkeys(arc.input for arc in graph.arcs if arc.input))
    for form in forms:
        check_size(form, 1, f"{name}: ")
    pynini = load_pynini()
    fst = fst_of(graph, {form: [label] for label, form in enumerate(forms, 1)}).connect()
    if not fst.num_states():
        raise TaggerError(f"{name}: no path leads from its start to a final state")
    if fst.properties(pynini.CYCLIC, True):
        raise TaggerError(f"{name}: it has a cycle, so its sentences have no end; cut that first")
    fst.rmepsilon().topsort()
    if sum(map(fst.num_arcs, fst.states())) > limits.LATTICE_ARCS:
        raise too_large
    return fst, forms
