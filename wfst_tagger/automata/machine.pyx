"""The machine: a deterministic weighted acceptor with failure arcs, in flat arrays.

A step is O(1): an index, a hash table or a search among four arcs. Loading is linear in the arcs.
"""

from array import array
from itertools import accumulate

from libc.string cimport memcmp

from wfst_tagger.automata.arrays cimport Ints, floats, ints, offsets, packed

from wfst_tagger.automata.tables import copied

BREACH = float(BREACH_WEIGHT)
MOST_VIEWS = 256
cdef enum:
    MOST_ARCS_TO_SEARCH = 4


cdef void hash_arcs(State* state, vector[HashedArc]& table) noexcept:
    """Linear probing, at most half full. The table grows past its end and closes on a free slot."""
    cdef HashedArc free = HashedArc(-1, Step(0, 0))
    cdef size_t slot
    cdef int arc, bits = 1
    while 1 << bits < 2 * state.degree:
        bits += 1
    table.assign((1 << bits) + 1, free)
    for arc in range(state.degree):
        slot = home(state.labels[arc], 32 - bits)
        while table[slot].label >= 0:
            slot += 1
        table[slot] = HashedArc(state.labels[arc], Step(state.targets[arc], state.weights[arc]))
        if slot + 1 == table.size():
            table.push_back(free)
    state.table, state.table_shift = table.data(), 32 - bits


cdef bint have_same_targets(const State* one, const State* other) noexcept:
    cdef size_t size = one.degree * sizeof(int)
    return one.degree == other.degree and not memcmp(one.targets, other.targets, size)


cdef object scaled(arrays, str name, double factor):
    cdef const float* old = floats(arrays, name, -1, -1e30)
    cdef vector[float] values = vector[float](len(arrays[name]))
    cdef size_t at
    for at in range(values.size()):
        values[at] = old[at] * factor
    return packed("f", values.data(), values.size())


cdef class Machine:
    """A family of machines that share their states and differ in where they start.

    Each state reads one view of a lattice arc. Its failure arc takes, and consumes, every label
    for which it has no arc of its own. So a machine accepts every path, and only weighs it.
    """

    def __init__(self, str name, object arrays):
        self.name, self.arrays = name, arrays
        cdef Ints views = ints(arrays, "views", -1, 0, MOST_VIEWS)
        cdef Py_ssize_t size = views.size
        cdef Ints labels = ints(arrays, "labels", -1, 0, 2**31 - 1)
        cdef Ints targets = ints(arrays, "targets", labels.size, 0, size)
        cdef Ints firsts = offsets(arrays, "firsts", size, labels.size)
        cdef Ints failures = ints(arrays, "failures", size, 0, size)
        cdef Ints starts = ints(arrays, "starts", -1, 0, size)
        cdef const float* weights = floats(arrays, "weights", labels.size, -1e30)
        cdef const float* failure_weights = floats(arrays, "failure_weights", size, -1e30)
        cdef const float* final_weights = floats(arrays, "final_weights", size, -1e30)
        cdef State* state
        cdef int index, first, degree
        self.start_states.assign(starts.at, starts.at + starts.size)
        self.states.resize(size)
        for index in range(size):
            state, first = &self.states[index], firsts.at[index]
            degree = firsts.at[index + 1] - first
            attach_arcs(state, labels.at + first, targets.at + first, weights + first, degree)
            if index and have_same_targets(state, state - 1):
                state.targets = state[-1].targets  # which then stay in the processor's cache
            state.view, state.failure = views.at[index], failures.at[index]
            self.view_count = max(self.view_count, state.view + 1)
            state.failure_weight, state.final_weight = failure_weights[index], final_weights[index]
            if degree > MOST_ARCS_TO_SEARCH and state.table_shift != COMPLETE:
                self.tables.resize(self.tables.size() + 1)
                hash_arcs(state, self.tables.back())

    @staticmethod
    def of(str name, list states, object starts=(0,)):
        """From a list of (view, {label: (target, weight)}, (target, weight), final weight)."""
        arcs = [arc for state in states for arc in sorted(state[1].items())]
        return Machine(name, {
            "views": array("i", [state[0] for state in states]),
            "firsts": array("i", accumulate([len(state[1]) for state in states], initial=0)),
            "labels": array("i", [arc[0] for arc in arcs]),
            "targets": array("i", [arc[1][0] for arc in arcs]),
            "weights": array("f", [arc[1][1] for arc in arcs]),
            "failures": array("i", [state[2][0] for state in states]),
            "failure_weights": array("f", [state[2][1] for state in states]),
            "final_weights": array("f", [state[3] for state in states]),
            "starts": array("i", starts),
        })

    def __reduce__(self):
        return Machine, (self.name, copied(self.arrays))

    def raised(self, double power):
        """The machine whose probabilities are this one's to a power."""
        names = ("weights", "failure_weights", "final_weights")
        changed = {name: scaled(self.arrays, name, power) for name in names}
        return Machine(self.name, {**self.arrays, **changed})

    cdef void add_phases(self, vector[Phase]& phases) noexcept nogil:
        cdef int start
        for start in self.start_states:
            phases.push_back(Phase(self.states.data(), start))

    @property
    def starts(self):
        return list(self.start_states)

    def __len__(self):
        return self.states.size()

    def view(self, size_t state):
        return self.states.at(state).view

    def arcs(self, size_t state):
        """(label, target, weight) for each arc but the failure arc."""
        cdef State* at = &self.states.at(state)
        return [(at.labels[arc], at.targets[arc], at.weights[arc]) for arc in range(at.degree)]

    def failure(self, size_t state):
        return self.states.at(state).failure, self.states.at(state).failure_weight

    def final_weight(self, size_t state):
        return self.states.at(state).final_weight

    def weights_along(self, size_t state, object path):
        """The weight of each step on a path of arcs' labels, and last the final weight."""
        weights = []
        for labels in path:
            state, weight = self.follow(state, labels)
            weights.append(weight)
        return [*weights, self.final_weight(state)]

    def follow(self, size_t state, object labels):
        """(target, weight) on reading a lattice arc with these labels."""
        cdef Step taken = step(&self.states.at(state), labels[self.states.at(state).view])
        return taken.target, taken.weight
