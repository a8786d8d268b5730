cimport cython
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.ranker cimport Ranker
from wfst_tagger.automata.symbols cimport Symbols


@cython.final
cdef class Pieces:
    cdef object arrays
    cdef Symbols texts
    cdef Ints as_first, as_later, part_firsts, parts
    cdef string mark

    cdef void cut(
        self, const string& plain, const string& answer, vector[string]& found
    ) noexcept nogil
    cdef string recased(self, const string& marked, const string& cased) noexcept nogil
    cdef void describe(
        self, const string& marked, int tag, const string& answer, Ranker ranker
    ) noexcept nogil
    cdef int _uses(
        self, const char* piece, size_t size, bint is_first, const string& answer
    ) noexcept nogil
