cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.dictionaries.morphology cimport Morphology

cdef enum:
    POS_BITS = 30  # of a set of parts of speech; further ones share them


@cython.final
cdef class KnownWords:
    cdef object sources
    cdef Morphology dictionary
    cdef Symbols raw
    cdef Ints raw_counts
    cdef vector[void*] listed  # the forms of each lexicon

    cdef int raw_band(self, const string& word) noexcept nogil
    cdef void classes(
        self, const string& word, bint has_capitals, vector[uint64_t]& found
    ) noexcept nogil
    cdef int listed_bits(self, const string& word, const int* pos_of) except -1 nogil
    cdef int _ask_lexicons(self, const string& word, const int* pos_of) except -1 with gil
