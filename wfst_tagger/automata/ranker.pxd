cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector


cdef struct Option:
    int first  # its features run from here to the next option's
    float score

cdef struct Question:
    int first, end, answer


@cython.final
cdef class Ranker:
    cdef object stored
    cdef const float* weights
    cdef uint32_t mask
    cdef vector[uint32_t] features
    cdef vector[Option] options
    cdef vector[Question] questions
    cdef int asked

    cdef void option(self, float prior) noexcept nogil
    cdef void feature(self, uint64_t key) noexcept nogil
    cdef int best(self) noexcept nogil
    cdef void teach(self, int answer) noexcept nogil
    cdef float _score(self, int option) noexcept nogil
