from libc.stdint cimport uint64_t
from libcpp.vector cimport vector


cdef struct Ints:
    const int* at
    Py_ssize_t size

cdef const void* items(arrays, str name, str code, Py_ssize_t size) except NULL
cdef Ints ints(arrays, str name, Py_ssize_t size, Py_ssize_t low, Py_ssize_t end) except *
cdef Ints offsets(arrays, str name, Py_ssize_t rows, Py_ssize_t total) except *
cdef const float* floats(arrays, str name, Py_ssize_t size, float low) except NULL
cdef object packed(str code, const void* start, Py_ssize_t size)
cdef object as_ints(const vector[int]& values)
cdef object as_floats(const vector[float]& values)


cdef inline int find_sorted(const int* values, int size, int value) noexcept nogil:
    """The index of `value` in a sorted run, or -1. O(log size), with no branch to mispredict."""
    cdef int first = 0, half
    while size > 1:
        half = size >> 1
        first += half if values[first + half] <= value else 0
        size -= half
    return first if size == 1 and values[first] == value else -1


cdef inline uint64_t mix(uint64_t key, uint64_t value) noexcept nogil:
    """A hash of `key` followed by `value`. Stored models depend on it."""
    key = (key * 0x2545F4914F6CDD1DULL + value + 1) * 0x9E3779B97F4A7C15ULL
    return key ^ (key >> 29)


cdef inline uint64_t hash_bytes(const char* text, Py_ssize_t size) noexcept nogil:
    """FNV-1a, stirred. Stored models depend on it."""
    return end_hash(go_on_hashing(start_hash(), text, size))


# The same in steps, for texts that start alike.
cdef inline uint64_t start_hash() noexcept nogil:
    return 0xCBF29CE484222325ULL


cdef inline uint64_t go_on_hashing(uint64_t key, const char* text, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t at
    for at in range(size):
        key = (key ^ <unsigned char>text[at]) * 0x100000001B3ULL
    return key


cdef inline uint64_t end_hash(uint64_t key) noexcept nogil:
    return mix(key, 0)
