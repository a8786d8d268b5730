cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.dictionaries.hunspell.stripping cimport Found, Stripper


cdef struct Description:
    string lemma  # empty if the dictionary does not say
    string tag


@cython.final
cdef class Conversion:
    cdef Symbols sources, targets
    cdef int longest
    cdef bint starts[256]

    cdef string applied(self, const string& text) noexcept nogil


@cython.final
cdef class Morphology:
    cdef readonly object arrays
    cdef Stripper stripper
    cdef Conversion inward, outward
    cdef Ints labels, lemmas
    cdef int needy, forbidden, bound
    cdef bint is_reversed, has_compounds
    cdef bint has_labels  # its entries say what they are, so its stems are a linguist's

    cdef void describe(
        self, const string& form, const string& lower, bint initial, vector[Description]& found,
        vector[uint64_t]& clues,
    ) noexcept nogil
    cdef void lemma_classes(self, const string& lemma, vector[uint64_t]& classes) noexcept nogil
    cdef string _as_stored(self, const string& text) noexcept nogil
    cdef void _add(
        self, const string& head, const string& word, const char* label,
        vector[Description]& found, vector[uint64_t]& clues,
    ) noexcept nogil
    cdef void _add_compound(
        self, const string& word, vector[Description]& found, vector[uint64_t]& clues
    ) noexcept nogil
    cdef bint _holds(self, const Found& parse, bint is_part) noexcept nogil
    cdef string _tag(self, const Found& parse) noexcept nogil
    cdef string _lemma(self, const Found& parse) noexcept nogil


cdef bint is_whole(const vector[uint64_t]& clues) noexcept nogil
cdef string capitalised(const string& text) noexcept nogil
