cimport cython
from libc.stdint cimport uint64_t
from libcpp cimport bool
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.symbols cimport Symbols


cdef struct Rule:  # as `tables.py` lays it out
    int flag, crosses, is_continuation, strip, then, condition, labels

cdef struct Found:
    int stem, entry
    const Rule* prefix
    const Rule* suffix
    const Rule* outer
    int prefix_text, suffix_text, outer_text


@cython.final
cdef class Side:
    cdef Symbols texts
    cdef Ints firsts
    cdef const Rule* rules
    cdef int rule_count
    cdef vector[bool] outer_parts  # by a hash of each text's outer bytes, however many

    cdef inline bint goes_on(self, uint64_t* key, unsigned char byte) noexcept nogil


@cython.final
cdef class Stripper:
    cdef object arrays
    cdef Side prefixes, suffixes
    cdef Symbols stem_texts, strips, field_texts
    cdef Ints entry_firsts, entries, flag_firsts, flags, conditions, place_firsts, places
    cdef int least_kept
    cdef dict flag_sets

    cdef void strip(self, const string& word, vector[Found]& found) noexcept nogil
    cdef bint has_flag(self, int flags, int flag) noexcept nogil
    cdef int _check(self, Side side) except -1
    cdef object _flags(self, int number)
    cdef object _affix(self, Side side, const Rule* rule, int text)
    cdef bint _meets(self, const string& word, const Rule* rule, bint at_end) noexcept nogil
    cdef int _stem_reach(self, const string& word) noexcept nogil
    cdef void _strip_prefix(self, const string& word, vector[Found]& found) noexcept nogil
    cdef bint _takes_prefix(self, const Found& one, const Rule* prefix) noexcept nogil
    cdef void _strip_suffix(
        self, const string& word, int reach, const Rule* prefix, bint twice, vector[Found]& found
    ) noexcept nogil
