cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.string_view cimport string_view

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.keys cimport prefetch


@cython.final
cdef class Symbols:
    cdef readonly object arrays
    cdef int size
    cdef const char* text
    cdef Ints starts, slots

    cdef int find(self, const string& symbol) noexcept nogil
    cdef int find_bytes(self, const char* symbol, size_t size) noexcept nogil
    cdef int find_hashed(self, uint64_t key, const char* symbol, size_t size) noexcept nogil
    cdef int place(self, const string& symbol) noexcept nogil
    cdef string at(self, int index) noexcept nogil

    cdef inline string_view view(self, int index) noexcept nogil:
        cdef int start = self.starts.at[index]
        return string_view(self.text + start, self.starts.at[index + 1] - start)

    cdef inline void fetch(self, uint64_t key) noexcept nogil:
        """Ask for the slot of a symbol with this hash, ahead of `find_hashed`."""
        prefetch(self.slots.at + (key & (self.slots.size - 1)))
