"""Machines with no failure arcs, which plain composition can use.

An epsilon arc in place of a failure arc gives wrong costs, and spelling one out takes an arc for
each state and symbol. So the symbols that a state does not list are covered with ranges, by halving
the alphabet. Each range is one shared state, and is reached by an epsilon arc of the failure's
weight. A state with k arcs needs O(k log alphabet) of those.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby

from wfst_tagger.automata.bridge import Fst, load_pynini
from wfst_tagger.automata.machine import Machine

MOST_RANGES = 64  # from one state, where a single range would also give the right shortest paths


class PlainPhases:
    """`labels` has each symbol's label in every view. The symbols are numbered on from `first`.

    Machines that `have_windows` are back at their start after a few words, which saves arcs.
    """

    def __init__(self, labels: Sequence[Sequence[int]], first: int, have_windows: bool = True):
        self._have_windows = have_windows
        self._labels, self._first, self._size = labels, first, len(labels)
        self._symbols_by_label = cache(self._find_symbols)

    def phase(self, machine: Machine, start: int) -> Fst:
        pynini = load_pynini()
        fst, swapped = pynini.Fst(), {start: 0, 0: start}
        fst.add_states(len(machine))
        fst.set_start(0)

        def add_arcs(source: int, symbols: range, weight: float, target: int) -> None:
            for label in range(self._first + symbols.start, self._first + symbols.stop):
                fst.add_arc(source, pynini.Arc(label, label, weight, swapped.get(target, target)))

        @cache
        def shared_state(symbols: range, target: int) -> int:
            add_arcs(state := int(fst.add_state()), symbols, 0, target)
            return state

        for state in range(len(machine)):
            source = swapped.get(state, state)
            fst.set_final(source, machine.final_weight(state))
            for symbols, target, weight in self._steps(machine, state):
                if len(symbols) == 1:
                    add_arcs(source, symbols, weight, target)
                else:
                    fst.add_arc(source, pynini.Arc(0, 0, weight, shared_state(symbols, target)))
        return fst.connect()

    def _steps(self, machine: Machine, state: int) -> Iterator[tuple[range, int, float]]:
        """Ranges of symbols that together cover the alphabet, with their targets and weights."""
        symbols_of, listed = self._symbols_by_label(machine.view(state)), list[range]()
        for label, target, weight in machine.arcs(state):
            listed += symbols_of.get(label, ())
            yield from ((symbols, target, weight) for symbols in symbols_of.get(label, ()))
        listed.sort(key=lambda symbols: symbols.start)
        starts = [0, *(symbols.stop for symbols in listed)]
        stops = [*(symbols.start for symbols in listed), self._size]
        cover = [part for gap in zip(starts, stops, strict=True) for part in _halves(*gap)]
        if self._have_windows and len(cover) > MOST_RANGES and _failure_never_gains(machine, state):
            cover = [range(self._size)]
        yield from ((symbols, *machine.failure(state)) for symbols in cover)

    def _find_symbols(self, view: int) -> dict[int, list[range]]:
        """The runs of symbols that have each label in a view."""
        runs, start = defaultdict[int, list[range]](list), 0
        for label, run in groupby(labels[view] for labels in self._labels):
            runs[label].append(range(start, start := start + len(list(run))))
        return runs


def _halves(start: int, stop: int) -> Iterator[range]:
    """The fewest ranges that cover these symbols, each a power of two long and aligned to that."""
    while start < stop:
        size = 1 << (stop - start).bit_length() - 1
        size = min(size, start & -start or size)
        yield range(start, start := start + size)


def _failure_never_gains(machine: Machine, state: int) -> bool:
    """Whether each arc, up to its window's end, costs no more than the failure arc would."""

    def costs_from(reached: int) -> Iterator[float]:
        if reached == 0:
            yield 0
            return
        yield machine.final_weight(reached)
        for target, weight in [machine.failure(reached), *(a[1:] for a in machine.arcs(reached))]:
            yield from (weight + rest for rest in costs_from(target))

    failure, failure_weight = machine.failure(state)
    least = failure_weight + min(costs_from(failure))
    return all(
        weight + max(costs_from(target)) <= least for _, target, weight in machine.arcs(state)
    )
