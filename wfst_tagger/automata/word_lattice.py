"""A user's lattice of words: checked, and with its states in order. It takes linear time."""

from collections import defaultdict
from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.arguments import checked_weight
from wfst_tagger.automata.bridge import Fst, load_pynini
from wfst_tagger.automata.graph import EPSILON, Arc, Graph
from wfst_tagger.automata.importing import graph_of
from wfst_tagger.errors import TaggerError
from wfst_tagger.sentence import check_size

# What recognisers write for a sentence's edges, for silence, and for nothing.
NO_WORDS = {"<s>", "</s>", "<sil>", "!SENT_START", "!SENT_END", "!SIL", "!NULL", "*DELETE*", "#0"}
HEAVIEST = 1e30


class WordStep(NamedTuple):
    source: int
    target: int
    text: str  # empty for an epsilon
    weight: float


class WordLattice(NamedTuple):
    """Its steps are in order of their targets. All are on paths from state 0 to the last state."""

    name: str
    steps: list[WordStep]

    def path_count(self, most: int) -> int:
        counts = [1] + [0] * self.steps[-1].target
        for source, target, _, _ in self.steps:
            counts[target] = min(counts[target] + counts[source], most)
        return counts[-1]

    def places(self) -> list[tuple[int, int]]:
        """For each step, the most words that a path has before it, and after it."""
        before, after = ([0] * (self.steps[-1].target + 1) for _ in range(2))
        for source, target, text, _ in self.steps:
            before[target] = max(before[target], before[source] + bool(text))
        for source, target, text, _ in reversed(self.steps):
            after[source] = max(after[source], after[target] + bool(text))
        return [(before[step.source], after[step.target]) for step in self.steps]


def lattice_of(fst: Fst, name: str, scale: float) -> WordLattice:
    """Of its output side."""
    pynini = load_pynini()
    is_acceptor = fst.properties(pynini.ACCEPTOR, True)
    if (table := fst.output_symbols() or (fst.input_symbols() if is_acceptor else None)) is None:
        advice = "as fstcompile --keep_osymbols attaches"
        raise TaggerError(f"{name}: it needs an output symbol table of words, {advice}")
    words = pynini.project(fst, "output").set_input_symbols(table).set_output_symbols(table)
    return ordered(graph_of(words, name), name, scale)


def ordered(graph: Graph, name: str, scale: float) -> WordLattice:
    if not 0 <= (scale := checked_weight(scale, "a lattice's scale")) < HEAVIEST:
        raise TaggerError(f"a lattice's scale is a number from 0 up, not {scale}")
    if len(graph.arcs) > limits.LATTICE_ARCS:
        raise TaggerError(f"{name}: it is past the limit of {limits.LATTICE_ARCS:,} arcs")
    end = -1
    arcs = [*graph.arcs, *(Arc(at, end, EPSILON, EPSILON, w) for at, w in graph.finals.items())]
    arcs = [arc for arc in arcs if arc.weight != float("inf")]
    if not all(abs(arc.weight * scale) < HEAVIEST for arc in arcs):
        raise TaggerError(f"{name}: it has a weight that is not a finite number")
    texts = {arc.output: "" if arc.output in NO_WORDS else arc.output.strip() for arc in arcs}
    for text in filter(None, texts.values()):
        check_size(text, 1, f"{name}: ")
    states = _in_order(arcs, graph.start, end, name)
    numbers = {state: number for number, state in enumerate(states)}
    steps = [
        WordStep(numbers[arc.source], numbers[arc.target], texts[arc.output], arc.weight * scale)
        for arc in arcs
        if arc.source in numbers and arc.target in numbers
    ]
    return WordLattice(name, sorted(steps, key=lambda step: step.target))


def _in_order(arcs: list[Arc], start: int, end: int, name: str) -> list[int]:
    """The states that are on a path from start to end, each after all that lead to it."""
    targets, sources = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list)
    for arc in arcs:
        targets[arc.source].append(arc.target)
        sources[arc.target].append(arc.source)
    if not (useful := _reached(start, targets) & _reached(end, sources)):
        raise TaggerError(f"{name}: no path leads from its start to a final state")
    waiting = {state: sum(source in useful for source in sources[state]) for state in useful}
    states = [] if waiting[start] else [start]
    for state in states:
        for target in filter(useful.__contains__, targets[state]):
            waiting[target] -= 1
            if not waiting[target]:
                states.append(target)
    if len(states) < len(useful):
        raise TaggerError(f"{name}: it has a cycle, so its sentences have no end; cut that first")
    return states


def _reached(first: int, neighbours: defaultdict[int, list[int]]) -> set[int]:
    reached, waiting = {first}, [first]
    while waiting:
        for state in neighbours[waiting.pop()]:
            if state not in reached:
                reached.add(state)
                waiting.append(state)
    return reached
