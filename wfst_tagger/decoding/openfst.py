"""The engine that defines the right answer: pynini's composition and shortest paths."""

from collections.abc import Callable, Iterator, Sequence

from wfst_tagger.automata.bridge import Fst, expanded, lattice_fst, load_pynini
from wfst_tagger.automata.lattice import Lattice
from wfst_tagger.automata.machine import BREACH, Machine
from wfst_tagger.automata.path import Path


def shortest_paths(
    lattice: Lattice, machines: Sequence[Machine], constraints: Sequence[Machine], n: int
) -> list[Path]:
    """The n best paths, by breaches of `constraints` and then by cost.

    Weights are 32-bit floats, in which a breach would swamp a cost. So the two are composed
    apart, and the paths with no breach are searched first, then those with one, and so on.
    """
    pynini = load_pynini()
    sentence = lattice_fst(lattice)
    costs = _composed(sentence, lattice, [*machines, *constraints], lambda w: w * (w < BREACH))
    if not constraints:
        return _shortest(costs, n)
    unweighted = pynini.arcmap(sentence, map_type="rmweight")
    breaches = _composed(unweighted, lattice, constraints, lambda weight: float(weight >= BREACH))
    found: list[Path] = []
    for count, paths in _by_total_weight(breaches):
        best = _shortest(pynini.compose(costs, paths), n - len(found))
        found += [Path(cost + count * BREACH, arcs) for cost, arcs in best]
        if len(found) == n:
            break
    return found


def _composed(
    fst: Fst, lattice: Lattice, machines: Sequence[Machine], weigh: Callable[[float], float]
) -> Fst:
    for machine in machines:
        for start in machine.starts:
            fst = load_pynini().compose(fst, expanded(machine, start, lattice, weigh))
    return fst


def _by_total_weight(fst: Fst) -> Iterator[tuple[int, Fst]]:
    """For each whole-number weight that paths have, in order, the acceptor of those paths."""
    pynini = load_pynini()
    unfolded, pending, ends = pynini.Fst(), [(fst.start(), 0)], dict[int, list[int]]()
    numbers = {pending[0]: unfolded.add_state()}
    unfolded.set_start(0)
    while pending:
        state, total = source = pending.pop()
        if (final := float(fst.final(state))) != float("inf"):
            ends.setdefault(total + round(final), []).append(numbers[source])
        for arc in fst.arcs(state):
            target = (arc.nextstate, total + round(float(arc.weight)))
            if target not in numbers:
                numbers[target] = unfolded.add_state()
                pending.append(target)
            unweighted = pynini.Arc(arc.ilabel, arc.ilabel, 0, numbers[target])
            unfolded.add_arc(numbers[source], unweighted)
    for total, states in sorted(ends.items()):
        paths = unfolded.copy()
        for state in states:
            paths.set_final(state)
        yield total, paths.arcsort()


def _shortest(fst: Fst, n: int) -> list[Path]:
    paths, found = load_pynini().shortestpath(fst, nshortest=n, delta=0).paths(), []
    while not paths.done():
        arcs = [label - 1 for label in paths.ilabels() if label]
        found.append(Path(float(paths.weight()), arcs))
        paths.next()
    return sorted(found)
