"""Several families of phases as one, so that a search takes fewer steps for the same weights.

Where an inner window starts at the same word as an outer one, is no longer, and reads the same
views, the product of their phases has hardly more states than the outer one's. Fusing is linear in
the arcs.
"""

cdef enum:
    CLOSED = -1  # in place of the inner window's state, once it has been read
    NO_MORE = 0x7FFFFFFF  # in place of a label

# A state of the product, and which word of the window it reads.
cdef struct Pair:
    int outer, inner, place


def fused(object machines):
    """Machines that give every path the weight that these do."""
    cdef Machine machine
    cdef list kept = []
    for machine in sorted(machines, key=lambda machine: len(machine.starts)):
        for inner in [inner for inner in kept if fits(inner, machine)]:
            if (product := Product(machine, inner).machine()) is not None:
                kept.remove(inner)
                machine = product
        kept.append(machine)
    return kept


cdef bint fits(Machine inner, Machine outer):
    cdef size_t place, order = inner.start_states.size()
    if not (inner.is_cyclic and outer.is_cyclic and 0 < order <= outer.start_states.size()):
        return False
    for place in range(order):
        if inner.view(inner.start_states[place]) != outer.view(outer.start_states[place]):
            return False
    return True


cdef class Product:
    """The pairs of states that can be reached, numbered as they are found."""

    cdef Machine outer, inner
    cdef vector[Pair] pairs
    cdef unordered_map[uint64_t, int] numbers
    cdef vector[int] views, firsts, labels, targets, failures
    cdef vector[float] weights, failure_weights, final_weights

    def __init__(self, Machine outer, Machine inner):
        self.outer, self.inner = outer, inner

    def machine(self):
        """None if two states that would be joined read different views."""
        cdef int place, order = self.inner.start_states.size()
        cdef size_t at = 0
        cdef vector[int] starts
        cdef State closed = State(NULL, NULL, NULL, NULL, 0, 0, 0, 0, Step(CLOSED, 0), 0)
        cdef Pair pair
        for place in range(<int>self.outer.start_states.size()):
            pair.inner = self.inner.start_states[place] if place < order else CLOSED
            starts.push_back(self._number(self.outer.start_states[place], pair.inner, place))
        self.firsts.push_back(0)
        while at < self.pairs.size():
            pair, at = self.pairs[at], at + 1
            if pair.inner == CLOSED:
                self._add_state(self.outer.states[pair.outer], closed, pair.place)
            elif self.outer.states[pair.outer].view == self.inner.states[pair.inner].view:
                self._add_state(
                    self.outer.states[pair.outer], self.inner.states[pair.inner], pair.place
                )
            else:
                return None
        return Machine(f"{self.inner.name} and {self.outer.name}", {
            "views": as_ints(self.views),
            "firsts": as_ints(self.firsts),
            "labels": as_ints(self.labels),
            "targets": as_ints(self.targets),
            "weights": as_floats(self.weights),
            "failures": as_ints(self.failures),
            "failure_weights": as_floats(self.failure_weights),
            "final_weights": as_floats(self.final_weights),
            "starts": as_ints(starts),
        })

    cdef int _number(self, int outer, int inner, int place) except -1:
        """That of the state which reads the word at `place`."""
        if place == <int>self.outer.start_states.size():
            return 0
        if place >= <int>self.inner.start_states.size():
            inner = CLOSED
        cdef int* number = &self.numbers[<uint64_t>outer << 32 | <uint64_t>(inner + 1)]
        if not number[0]:
            self.pairs.push_back(Pair(outer, inner, place))
            number[0] = self.pairs.size()
        return number[0] - 1

    cdef int _add_state(self, const State& outer, const State& inner, int place) except -1:
        cdef int outer_arc = 0, inner_arc = 0, label
        cdef Step one, other
        while outer_arc < outer.degree or inner_arc < inner.degree:
            label = min(label_of(outer, outer_arc), label_of(inner, inner_arc))
            one, other = outer.failure, inner.failure
            if label_of(outer, outer_arc) == label:
                one = Step(outer.targets[outer_arc], outer.weights[outer_arc])
                outer_arc += 1
            if label_of(inner, inner_arc) == label:
                other = Step(inner.targets[inner_arc], inner.weights[inner_arc])
                inner_arc += 1
            self.labels.push_back(label)
            self.targets.push_back(self._number(one.target, other.target, place + 1))
            self.weights.push_back(one.weight + other.weight)
        self.views.push_back(outer.view)
        self.firsts.push_back(self.labels.size())
        self.failures.push_back(self._number(outer.failure.target, inner.failure.target, place + 1))
        self.failure_weights.push_back(outer.failure.weight + inner.failure.weight)
        self.final_weights.push_back(outer.final_weight + inner.final_weight)


cdef inline int label_of(const State& state, int arc) noexcept:
    return state.labels[arc] if arc < state.degree else NO_MORE
