from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport find_sorted

# The weight of one breach of a hard constraint. Costs are summed in doubles, where this is
# exact and far above any difference that a model can make.
cdef enum:
    BREACH_WEIGHT = 1 << 24

cdef enum:
    BUCKET_ARCS = 4

cdef struct Step:
    int target
    float weight

# Some of a state's arcs, in one line of the processor's cache.
cdef struct ArcBucket:
    int labels[BUCKET_ARCS]
    Step steps[BUCKET_ARCS + 1]  # the failure arc's, and then one for each label
    int size
    bint overflows  # into the next bucket

cdef struct State:
    const ArcBucket* buckets  # its arcs again, hashed; NULL if they are not
    const int* labels  # of its arcs, sorted
    const int* targets
    const float* weights
    int bucket_count, degree, view
    int first_label  # if its labels have no gaps; else -1
    Step failure
    float final_weight

# A machine and the state that it starts in. The phases of a family share their states, so they
# may change places: each hands its target to the next, and a place always reads the same word of
# the window. The place of the first word is then in one state for ever.
cdef struct Phase:
    const State* states
    int start
    int successor  # how many places further on is the phase that takes its target
    bint is_constant


cdef inline Step step(const State* state, int label) noexcept nogil:
    """Follow the arc for `label`, or the failure arc if there is none."""
    cdef int arc = label - state.first_label
    if state.buckets != NULL:
        return step_in(state.buckets + home(label, state.bucket_count), label)
    if state.first_label < 0:
        arc = find_sorted(state.labels, state.degree, label)
    if <unsigned>arc < <unsigned>state.degree:
        return Step(state.targets[arc], state.weights[arc])
    return state.failure


cdef inline Step step_in(const ArcBucket* bucket, int label) noexcept nogil:
    """Whether a state has a label is a toss-up, so it is found by arithmetic and not by a branch,
    which the processor would mispredict.
    """
    cdef int place, found
    while True:
        found = 0
        for place in range(BUCKET_ARCS):
            found |= (place + 1) & -(bucket.labels[place] == label)
        if not (bucket.overflows & (found == 0)):
            return bucket.steps[found]
        bucket += 1


cdef inline size_t home(int label, int bucket_count) noexcept nogil:
    return <uint64_t>(<uint32_t>label * <uint32_t>0x9E3779B1U) * <uint32_t>bucket_count >> 32


cdef inline void attach_arcs(
    State* state, const int* labels, const int* targets, const float* weights, int degree
) noexcept nogil:
    state.labels, state.targets, state.weights, state.degree = labels, targets, weights, degree
    state.first_label = labels[0] if degree else 0
    if degree and labels[degree - 1] - labels[0] != degree - 1:
        state.first_label = -1
    state.buckets = NULL


cdef class Machine:
    cdef readonly object arrays
    cdef readonly str name
    cdef readonly int view_count  # one more than the last view that it reads
    cdef vector[State] states
    cdef vector[int] start_states
    cdef bint is_cyclic  # every path is at the first start after each window
    cdef vector[char] bucket_memory  # filled when the machine first joins a search

    cdef int add_phases(self, vector[Phase]& phases) except -1
    cdef bint _is_cyclic(self) noexcept
    cdef int _hash_arcs(self) except -1
