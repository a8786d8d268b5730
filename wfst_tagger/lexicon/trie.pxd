cimport cython

from wfst_tagger.automata.arrays cimport Ints


cdef enum:
    DEEPEST = 12


@cython.final
cdef class ContextTrie:
    cdef object arrays
    cdef Ints children, symbols, firsts, labels
    cdef const float* counts
    cdef const float* totals

    cdef int child(self, int node, int symbol) noexcept nogil
    cdef void fetch(self, int node) noexcept nogil
    cdef void fetch_labels(self, int node) noexcept nogil
    cdef float count(self, int node, int label) noexcept nogil
    cdef float backoff(self, int node, float strength) noexcept nogil
