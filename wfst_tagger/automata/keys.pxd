from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

# Asks for a line of memory ahead of its use. GCC drops a function that does nothing else, unless
# it holds an `asm`.
cdef extern from *:
    """
    #define prefetch(address) do { __builtin_prefetch(address); __asm__ volatile(""); } while (0)
    """
    void prefetch(const void* address) noexcept nogil

cdef enum:
    INDEX_BITS = 28


cdef class KeyIndex:
    cdef vector[uint64_t] keys  # by index; only while the table is being filled
    cdef vector[uint64_t] own_slots
    cdef const uint64_t* slots  # the key's high bits, then 1 + its index; 0 where free
    cdef size_t mask
    cdef object stored

    cdef int add(self, uint64_t key) noexcept nogil


cdef inline int find_key(const uint64_t* slots, size_t mask, uint64_t key) noexcept nogil:
    cdef size_t at = key & mask
    while slots[at]:
        if (slots[at] ^ key) >> INDEX_BITS == 0:
            return <int>(slots[at] & ((1 << INDEX_BITS) - 1)) - 1
        at = (at + 1) & mask
    return -1
