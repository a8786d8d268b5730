from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport find_sorted


# The weight of one breach of a hard constraint. Costs are summed in doubles, where this is
# exact and far above any difference that a model can make.
cdef enum:
    BREACH_WEIGHT = 1 << 24

cdef struct State:
    const int* labels  # of its arcs, sorted
    const int* targets
    const float* weights
    uint64_t filter  # bit `label % 64` is set for each label: most misses need no search
    int degree, view, failure
    float failure_weight, final_weight

# A machine and the state that it starts in.
cdef struct Phase:
    const State* states
    int start

cdef struct Step:
    int target
    float weight


cdef inline Step step(const State* state, int label) noexcept nogil:
    """Follow the arc for `label`, or the failure arc if there is none."""
    cdef int arc = -1
    if <unsigned>label < <unsigned>state.degree and state.labels[label] == label:
        arc = label  # labels are numbered by frequency, so busy states have all the low ones
    elif state.filter >> (label & 63) & 1:
        arc = find_sorted(state.labels, state.degree, label)
    if arc < 0:
        return Step(state.failure, state.failure_weight)
    return Step(state.targets[arc], state.weights[arc])


cdef inline void attach_arcs(
    State* state, const int* labels, const int* targets, const float* weights, int degree
) noexcept nogil:
    cdef int arc
    state.labels, state.targets, state.weights, state.degree = labels, targets, weights, degree
    state.filter = 0
    for arc in range(degree):
        state.filter |= 1ULL << (labels[arc] & 63)


cdef class Machine:
    cdef readonly object arrays
    cdef readonly str name
    cdef vector[State] states
    cdef vector[int] start_states

    cdef void add_phases(self, vector[Phase]& phases) noexcept nogil
