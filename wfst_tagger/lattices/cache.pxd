cimport cython
from libc.stdint cimport uint64_t
from libcpp.deque cimport deque
from libcpp.vector cimport vector

from wfst_tagger.lexicon.cohort cimport Cohort

cdef enum:
    CACHED_WORDS = 30_000

cdef struct Slot:
    uint64_t hash
    Cohort* word

cdef struct Load:
    size_t words, bytes


@cython.final
cdef class CohortCache:
    cdef vector[Slot] slots
    cdef deque[Cohort] cohorts
    cdef vector[Cohort*] unused  # those among them that hold no word
    cdef size_t mask
    cdef Load load, most

    cdef Cohort* find(self, const char* key, size_t size) noexcept nogil
    cdef void fetch(self, const char* key, size_t size) noexcept nogil
    cdef void count(self, const Cohort& word) noexcept nogil
    cdef bint make_room(self) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef void _enter(self, Cohort* word, uint64_t hash) noexcept nogil
