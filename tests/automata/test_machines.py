import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wfst_tagger.automata.lattice import Lattice, View
from wfst_tagger.automata.machine import Machine, fused
from wfst_tagger.automata.phases import phase_machine
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.decoding.kernel import Kernel, Paths
from wfst_tagger.decoding.openfst import shortest_paths

weights = st.integers(-40, 40).map(lambda n: n / 8)


@st.composite
def gram_weights(draw):
    order = draw(st.integers(1, 3))
    grams = st.tuples(*[st.integers(0, 3)] * order)
    return order, draw(st.dictionaries(grams, weights, min_size=1, max_size=20)), draw(weights)


def machine_of(order, table, default):
    grams = sorted(table)
    return phase_machine(
        "test",
        [View.TAG] * order,
        np.array(grams),
        np.array([table[g] for g in grams]),
        default=default,
    )


@given(gram_weights(), st.lists(st.integers(1, 4), max_size=8))
def test_the_phases_together_weigh_every_window_once(model, tags):
    order, table, default = model
    machine, padded = machine_of(*model), [0] * (order - 1) + tags + [0]
    expected = sum(
        table.get(tuple(padded[at : at + order]), default) for at in range(len(tags) + 1)
    )
    assert len(machine.starts) == order
    assert (
        sum(sum(machine.weights_along(s, [[t] for t in tags])) for s in machine.starts) == expected
    )


@given(
    st.lists(gram_weights(), max_size=3),
    st.lists(
        st.lists(st.tuples(weights, st.tuples(st.integers(1, 4))), min_size=1, max_size=3),
        max_size=5,
    ),
)
def test_both_engines_find_what_brute_force_does(models, words):
    machines, lattice, kernel = [machine_of(*model) for model in models], Lattice(words), Kernel()
    costs = {
        path: sum(map(lattice.weight, path))
        + sum(
            sum(m.weights_along(s, map(lattice.labels, path))) for m in machines for s in m.starts
        )
        for path in itertools.product(*map(lattice.arcs_of, range(len(words))))
    }
    kernel.run(lattice, machines)
    graph = Paths(kernel, sum(map(len, words)))
    for found in (graph.shortest(6), shortest_paths(lattice, machines, [], 6)):
        assert [cost for cost, _ in found] == sorted(costs.values())[:6]
        assert all(costs[tuple(arcs)] == cost for cost, arcs in found)
        assert len({tuple(arcs) for _, arcs in found}) == len(found)
    total = sum(np.exp(-cost / 2) for cost in costs.values())
    for arc, (through, share) in enumerate(
        zip(graph.costs_through(), graph.posteriors(2), strict=True)
    ):
        having = [cost for path, cost in costs.items() if arc in path]
        assert through == min(having) == costs[tuple(graph.path_through(arc))]
        assert share == pytest.approx(sum(np.exp(-cost / 2) for cost in having) / total, abs=1e-9)


@given(
    st.dictionaries(st.integers(0, 5000), weights, max_size=200), st.lists(st.integers(-1, 5000))
)
def test_a_state_finds_its_arcs_however_many_it_has(arcs, others):
    machine = Machine.of(
        "one state", [(View.TAG, {k: (0, w) for k, w in arcs.items()}, (0, 99), 0)]
    )
    for label in [*arcs, *others]:
        assert machine.follow(0, [label]) == (0, arcs.get(label, 99))
        assert Kernel().run(Lattice([[(0, [label])]]), [machine]) == arcs.get(label, 99)


def weight_of(machines, tags):
    path = [[tag, tag + 1] for tag in tags]
    return sum(sum(m.weights_along(start, path)) for m in machines for start in m.starts)


@given(st.lists(gram_weights(), min_size=1, max_size=4), st.lists(st.integers(1, 4), max_size=8))
def test_machines_over_one_view_fuse_into_one_that_weighs_the_same(models, tags):
    machines = [machine_of(*model) for model in models]
    assert len(fused(machines)) == 1
    assert weight_of(fused(machines), tags) == weight_of(machines, tags)


def test_machines_that_read_other_views_stay_apart():
    grams, one = np.array([[1, 2]]), np.array([1.0])
    machines = [phase_machine("", [View.TAG, v], grams, one) for v in (View.TAG, View.ENTRY)]
    assert fused(machines) == machines


def test_phases_that_never_return_to_their_start_are_searched_rightly():
    """The first start is left for good, so no phase is constant."""
    states = [(View.TAG, {1: (1, 1)}, (2, 0), 0), (View.TAG, {2: (2, 10)}, (1, 0), 100)]
    machine = Machine.of("", [*states, (View.TAG, {}, (2, 0.5), 0)], [0, 1])
    for tags in itertools.product((1, 2), repeat=3):
        lattice = Lattice([[(0, [tag])] for tag in tags])
        assert Kernel().run(lattice, fused([machine])) == weight_of([machine], tags)


def test_the_states_of_a_dense_machine_share_one_row():
    grams = np.indices((9, 9)).reshape(2, -1).T
    machine = phase_machine("", [View.TAG] * 2, grams, np.arange(81.0))
    assert len(machine.arrays["labels"]) == 2 * 9
    assert weight_of([machine], [3, 5]) == 3 + (3 * 9 + 5) + 5 * 9


@given(st.sets(st.text(st.characters(codec="utf-8"))), st.text())
def test_symbols_number_their_strings(strings, other):
    strings = list(strings)
    symbols = Symbols.of(strings)
    assert list(symbols) == strings
    assert [symbols.index(s) for s in strings] == list(range(len(strings)))
    assert (symbols.index(other) >= 0) == (other in strings)
