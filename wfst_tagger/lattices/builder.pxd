cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from wfst_tagger.automata.lattice cimport Lattice
from wfst_tagger.lattices.cohorts cimport Cohorts
from wfst_tagger.lexicon.cohort cimport Cohort, Reading


@cython.final
cdef class LatticeBuilder(Cohorts):
    cdef readonly Lattice lattice
    cdef vector[Cohort*] words
    cdef list views
    cdef vector[void*] view_pointers  # the same, for use without the lock
    cdef public object hinter  # from a sentence's forms to more features for each word, or None
    cdef vector[vector[uint64_t]] hints

    cdef void begin(self) noexcept nogil
    cdef void add(self, Cohort* word) noexcept nogil
    cdef int take_hints(self, object forms) except -1
    cdef bint is_guessed(self, size_t slot) noexcept nogil
    cdef int finish(self) except -1 nogil
    cdef void add_arcs(self, const Cohort& word, float cost) noexcept nogil
    cdef Reading* reading(self, int slot, int arc) noexcept nogil
    cdef double word_cost(self, size_t slot) noexcept nogil
    cdef int _add_views(self) except -1 nogil
    cdef int _forget_case(self) except -1 nogil
