cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint64_t
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.keys cimport KeyIndex

cdef enum:
    UNITS_PER_NAT = 1024

# A weight in a sparse row: a signed number of steps, with its part in the low bits.
ctypedef fused Entry:
    int16_t
    int32_t


@cython.final
cdef class FeatureRows:
    cdef object arrays
    cdef KeyIndex index
    cdef int dense_count, width
    cdef const int16_t* dense  # steps: `width` for each of the first rows
    cdef Ints firsts  # of the other rows, among the entries
    cdef const char* entries
    cdef size_t entry_count, entry_bytes
    cdef int part_bits, step  # a step is so many units


@cython.final
cdef class RowSums:
    cdef FeatureRows rows
    cdef vector[int] of  # each part's sum, in steps
    cdef vector[int] numbers  # the row of each key that was last looked up; -1 if it has none
    cdef vector[const int16_t*] dense_rows
    cdef vector[int] sparse_rows
    cdef vector[char] joined  # the entries of the sparse rows, end to end

    cdef void look_up(self, const vector[uint64_t]& keys) noexcept nogil
    cdef void sum(self, int first, int end, vector[uint16_t]* parts) noexcept nogil
    cdef size_t _join(self, int count) noexcept nogil
