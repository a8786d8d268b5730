"""Lattices and machines as `pynini.Fst`s, built from labels and never from strings."""

import sys
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from types import ModuleType
from typing import Any, TypeAlias

from wfst_tagger.automata.lattice import Lattice
from wfst_tagger.automata.machine import Machine
from wfst_tagger.errors import TaggerError

Fst: TypeAlias = Any  # pynini has no types


def load_pynini() -> ModuleType:
    """pynini, imported only when it is needed: it is slow to load, and not on every platform."""
    try:
        return import_module("pynini")
    except ImportError:
        raise TaggerError("this needs pynini; try `conda install -c conda-forge pynini`") from None


def is_fst(value: object) -> bool:
    """This does not import pynini, nor wait for another thread that is doing so."""
    return isinstance(value, getattr(sys.modules.get("pynini"), "Fst", ()))


def lattice_fst(
    lattice: Lattice,
    labels: Sequence[int] | None = None,
    inputs: Sequence[int] | None = None,
    word_costs: Sequence[float] | None = None,
) -> Fst:
    """A plain sentence's acceptor or, with an input label for each word, its transducer.

    An arc's label is its own number from 1, unless `labels` has another; 0 leaves it out.
    """
    pynini = load_pynini()
    fst = pynini.Fst()
    fst.add_states(len(lattice) + 1)
    fst.set_start(0)
    fst.set_final(len(lattice))
    for word in range(len(lattice)):
        for arc in lattice.arcs_of(word):
            weight = lattice.weight(arc) + (word_costs[word] if word_costs else 0)
            if label := labels[arc] if labels else arc + 1:
                read = inputs[word] if inputs else label
                fst.add_arc(word, pynini.Arc(read, label, weight, word + 1))
    return fst


def symbol_table(symbols: Iterable[str]) -> Fst:
    """Distinct symbols, numbered from 1. Epsilon gets a name that is none of theirs."""
    table, listed, epsilon = load_pynini().SymbolTable(), list(symbols), "<eps>"
    while epsilon in listed:
        epsilon = f"<{epsilon}>"
    for symbol in [epsilon, *listed]:
        table.add_symbol(symbol)
    return table


def expanded(
    machine: Machine,
    start: int,
    lattice: Lattice,
    weigh: Callable[[float], float] = float,
    labels: Sequence[int] | None = None,
) -> Fst:
    """One phase of a machine, with its failure arcs spelt out over the lattice's own labels.

    pynini has no failure arcs. Epsilon arcs would let a path take the cheaper of an arc and its
    back-off, and spelling out every tag would need millions of arcs.
    """
    pynini = load_pynini()
    fst = pynini.Fst()
    reached = {start: fst.add_state()}
    fst.set_start(0)
    for word in range(len(lattice)):
        named = ((labels[arc] if labels else arc + 1, arc) for arc in lattice.arcs_of(word))
        arcs = [(label, lattice.labels(arc)) for label, arc in named if label]
        following: dict[int, int] = {}
        for state, source in reached.items():
            for label, views in arcs:
                target, weight = machine.follow(state, views)
                if target not in following:
                    following[target] = fst.add_state()
                fst.add_arc(source, pynini.Arc(label, label, weigh(weight), following[target]))
        reached = following
    for state, source in reached.items():
        fst.set_final(source, weigh(machine.final_weight(state)))
    return fst


def machine_fst(
    machine: Machine, start: int, relabel: Callable[[int, int], int], failure: int
) -> Fst:
    """One phase of a whole machine, starting at state 0. `relabel(view, label)` gives its labels,
    and its failure arcs have the label `failure`.
    """
    pynini = load_pynini()
    fst, swapped = pynini.Fst(), {start: 0, 0: start}
    fst.add_states(len(machine))
    fst.set_start(0)
    for state in range(len(machine)):
        view, source = machine.view(state), swapped.get(state, state)
        arcs = [(relabel(view, label), to, weight) for label, to, weight in machine.arcs(state)]
        for label, target, weight in [*arcs, (failure, *machine.failure(state))]:
            fst.add_arc(source, pynini.Arc(label, label, weight, swapped.get(target, target)))
        fst.set_final(source, machine.final_weight(state))
    return fst
