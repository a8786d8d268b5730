from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport find_sorted


# The weight of one breach of a hard constraint. Costs are summed in doubles, where this is
# exact and far above any difference that a model can make.
cdef enum:
    BREACH_WEIGHT = 1 << 24

cdef enum:
    COMPLETE = -1  # the `table_shift` of a state whose labels are 0, 1, 2 and so on

cdef struct Step:
    int target
    float weight

cdef struct HashedArc:
    int label  # -1 where the slot is free
    Step step

cdef struct State:
    const int* labels  # of its arcs, sorted
    const int* targets
    const float* weights
    uint64_t filter  # bit `label % 64` is set for each label: most misses need no search
    const HashedArc* table  # the same arcs, if they are many and their labels have gaps
    int table_shift, degree, view, failure
    float failure_weight, final_weight

# A machine and the state that it starts in.
cdef struct Phase:
    const State* states
    int start


cdef inline Step step(const State* state, int label) noexcept nogil:
    """Follow the arc for `label`, or the failure arc if there is none."""
    cdef const HashedArc* slot
    cdef int arc
    if state.table_shift == COMPLETE:
        if <unsigned>label < <unsigned>state.degree:
            return Step(state.targets[label], state.weights[label])
    elif state.filter >> (label & 63) & 1:
        if state.table != NULL:
            slot = state.table + home(label, state.table_shift)
            while slot.label >= 0:
                if slot.label == label:
                    return slot.step
                slot += 1
        else:
            arc = find_sorted(state.labels, state.degree, label)
            if arc >= 0:
                return Step(state.targets[arc], state.weights[arc])
    return Step(state.failure, state.failure_weight)


cdef inline unsigned home(int label, int shift) noexcept nogil:
    return <unsigned>label * <unsigned>0x9E3779B1U >> shift


cdef inline void attach_arcs(
    State* state, const int* labels, const int* targets, const float* weights, int degree
) noexcept nogil:
    cdef int arc
    state.labels, state.targets, state.weights, state.degree = labels, targets, weights, degree
    state.filter, state.table_shift = 0, 0
    state.table = NULL
    if degree == 0 or labels[degree - 1] == degree - 1:
        state.table_shift = COMPLETE
        return
    for arc in range(degree):
        state.filter |= 1ULL << (labels[arc] & 63)


cdef class Machine:
    cdef readonly object arrays
    cdef readonly str name
    cdef readonly int view_count  # one more than the last view that it reads
    cdef vector[State] states
    cdef vector[int] start_states
    cdef vector[vector[HashedArc]] tables

    cdef void add_phases(self, vector[Phase]& phases) noexcept nogil
