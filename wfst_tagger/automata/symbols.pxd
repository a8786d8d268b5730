from libcpp.string cimport string

from wfst_tagger.automata.arrays cimport Ints


cdef class Symbols:
    cdef readonly object arrays
    cdef int size
    cdef const char* text
    cdef Ints starts, slots

    cdef int find(self, const string& symbol) noexcept nogil
    cdef int find_bytes(self, const char* symbol, size_t size) noexcept nogil
    cdef int place(self, const string& symbol) noexcept nogil
    cdef string at(self, int index) noexcept nogil
