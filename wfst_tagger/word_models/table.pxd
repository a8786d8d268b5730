cimport cython

from wfst_tagger.automata.machine cimport Step
from wfst_tagger.automata.symbols cimport Symbols

cdef enum:
    EMPTY_HISTORY = 0  # a state
    NO_WORD = -1


@cython.final
cdef class NgramTable:
    cdef readonly object arrays
    cdef readonly Symbols words
    cdef readonly int order, start, end_word, unknown_word
    cdef readonly double rarest_cost
    cdef int state_count
    cdef const int* firsts  # for each state
    cdef const int* backoffs
    cdef const float* backoff_costs
    cdef const int* labels  # for each arc
    cdef const int* targets
    cdef const float* costs

    cdef Step follow(self, int state, int word) noexcept nogil
    cdef double _rarest_cost(self) except? -1
