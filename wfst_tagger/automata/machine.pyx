"""The machine: a deterministic weighted acceptor with failure arcs, in flat arrays.

A step is O(1): an index, or a look into a hash table. Loading is linear in the arcs.
"""

from libcpp.unordered_map cimport unordered_map

from wfst_tagger.automata.arrays cimport Ints, as_floats, as_ints, floats, ints, offsets

from array import array
from itertools import accumulate

from wfst_tagger.automata.tables import copied

BREACH = float(BREACH_WEIGHT)
MOST_VIEWS = 256
cdef enum:
    CACHE_LINE = 64  # bytes
    NO_LABEL = -2  # a lattice has -1 for a label that the corpus lacks
cdef float ARCS_TO_A_BUCKET = 2.5  # on the mean


cdef int bucket_count(const State& state) noexcept:
    if state.first_label >= 0:
        return 0
    return 1 if state.degree <= BUCKET_ARCS else 1 + <int>(state.degree / ARCS_TO_A_BUCKET)


cdef size_t buckets_filled(const State& state, vector[int]& loads) noexcept:
    """Its own, and those past them that the last ones overflow into."""
    cdef int arc, load, left_over = 0
    loads.assign(state.bucket_count, 0)
    for arc in range(state.degree):
        loads[home(state.labels[arc], state.bucket_count)] += 1
    for load in loads:
        left_over = max(left_over + load - BUCKET_ARCS, 0)
    return state.bucket_count + (left_over + BUCKET_ARCS - 1) // BUCKET_ARCS


cdef void fill(ArcBucket* buckets, size_t count, const State& state) noexcept:
    cdef ArcBucket* bucket
    cdef int arc, place
    cdef size_t at
    for at in range(count):
        buckets[at].steps[0] = state.failure
        for place in range(BUCKET_ARCS):
            buckets[at].labels[place] = NO_LABEL
    for arc in range(state.degree):
        bucket = buckets + home(state.labels[arc], state.bucket_count)
        while bucket.size == BUCKET_ARCS:
            bucket.overflows = True
            bucket += 1
        bucket.labels[bucket.size] = state.labels[arc]
        bucket.size += 1
        bucket.steps[bucket.size] = Step(state.targets[arc], state.weights[arc])


cdef bint is_rising(const int* labels, int size) noexcept:
    cdef bint falls = False
    cdef int at
    for at in range(1, size):
        falls |= labels[at] <= labels[at - 1]
    return not falls


cdef object scaled(arrays, str name, double factor):
    cdef const float* old = floats(arrays, name, -1, -1e30)
    cdef vector[float] values = vector[float](len(arrays[name]))
    cdef size_t at
    for at in range(values.size()):
        values[at] = old[at] * factor
    return as_floats(values)


cdef class Machine:
    """A family of machines that share their states and differ in where they start.

    Each state reads one view of a lattice arc. Its failure arc takes, and consumes, every label
    for which it has no arc of its own, as OpenFst's rho does. So a machine accepts every path.

    `firsts` says where each state's arcs start. States may share their labels and targets, and
    `rows` then says where those start.
    """

    def __init__(self, str name, object arrays):
        self.name, self.arrays = name, arrays
        cdef Ints views = ints(arrays, "views", -1, 0, MOST_VIEWS)
        cdef Py_ssize_t size = views.size
        cdef Ints labels = ints(arrays, "labels", -1, 0, 2**31 - 1)
        cdef Ints targets = ints(arrays, "targets", labels.size, 0, size)
        cdef Py_ssize_t arc_count = len(arrays["weights"])
        cdef Ints firsts = offsets(arrays, "firsts", size, arc_count)
        cdef Ints rows = ints(arrays, "rows", size, 0, 2**31) if "rows" in arrays else firsts
        cdef Ints failures = ints(arrays, "failures", size, 0, size)
        cdef Ints starts = ints(arrays, "starts", -1, 0, size)
        cdef const float* weights = floats(arrays, "weights", arc_count, -1e30)
        cdef const float* failure_weights = floats(arrays, "failure_weights", size, -1e30)
        cdef const float* final_weights = floats(arrays, "final_weights", size, -1e30)
        cdef State* state
        cdef int index, first, row, degree
        self.start_states.assign(starts.at, starts.at + starts.size)
        self.states.resize(size)
        for index in range(size):
            state, first, row = &self.states[index], firsts.at[index], rows.at[index]
            degree = firsts.at[index + 1] - first
            if row > labels.size - degree:
                raise ValueError("a state has more arcs than labels")
            attach_arcs(state, labels.at + row, targets.at + row, weights + first, degree)
            if state.first_label < 0 and not is_rising(state.labels, degree):
                raise ValueError("a state's labels are out of order")
            state.view, state.final_weight = views.at[index], final_weights[index]
            state.failure = Step(failures.at[index], failure_weights[index])
            self.view_count = max(self.view_count, state.view + 1)
        self.is_cyclic = self._is_cyclic()

    cdef bint _is_cyclic(self) noexcept:
        """Each state must belong to one place of the window, and only the first start to the first.
        """
        cdef int order = self.start_states.size(), place, number, arc, target
        cdef vector[int] places = vector[int](self.states.size(), -1), waiting = self.start_states
        cdef const State* state
        cdef size_t at = 0
        for place in range(order):
            if places[self.start_states[place]] >= 0:
                return False
            places[self.start_states[place]] = place
        while at < waiting.size():
            number, at = waiting[at], at + 1
            state, place = &self.states[number], (places[number] + 1) % order
            for arc in range(-1, state.degree):
                target = state.failure.target if arc < 0 else state.targets[arc]
                if places[target] < 0 and place:
                    places[target] = place
                    waiting.push_back(target)
                if places[target] != place:
                    return False
        return True

    cdef int _hash_arcs(self) except -1:
        cdef vector[size_t] firsts = [0]
        cdef vector[int] loads
        cdef size_t index, filled
        cdef State* state
        for index in range(self.states.size()):
            state = &self.states[index]
            state.bucket_count = bucket_count(state[0])
            filled = buckets_filled(state[0], loads) if state.bucket_count else 0
            firsts.push_back(firsts.back() + filled)
        self.bucket_memory.resize(firsts.back() * sizeof(ArcBucket) + CACHE_LINE)
        cdef char* memory = self.bucket_memory.data()
        cdef ArcBucket* buckets = <ArcBucket*>(memory + -<size_t>memory % CACHE_LINE)
        for index in range(self.states.size()):
            state = &self.states[index]
            if state.bucket_count:
                state.buckets = buckets + firsts[index]
                fill(buckets + firsts[index], firsts[index + 1] - firsts[index], state[0])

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

    cdef int add_phases(self, vector[Phase]& phases) except -1:
        cdef int place, successor, order = self.start_states.size()
        if self.bucket_memory.empty():
            self._hash_arcs()
        for place in range(order):
            successor = (place + 1) % order - place
            start, is_constant = self.start_states[place], self.is_cyclic and place == 0
            phases.push_back(Phase(self.states.data(), start, successor, is_constant))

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
        cdef Step taken = self.states.at(state).failure
        return taken.target, taken.weight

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

include "fusion.pxi"
