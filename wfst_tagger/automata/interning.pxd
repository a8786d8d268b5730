"""Numbers for byte strings, in a hash table with linear probing. `Symbols` is its stored form.

A free slot holds -1. Any other has a string's number, and some of its hash in the bits that are
left, so a miss reads no text.
"""

from libc.stdint cimport INT32_MAX, uint64_t
from libcpp.string cimport string
from libcpp.string_view cimport string_view
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport hash_bytes

cdef extern from *:
    void run_out_of_memory "throw std::bad_alloc"() noexcept nogil

cdef struct Interner:
    vector[int] slots
    vector[int] ends  # of each string in `text`
    string text


cdef inline int find_string(
    const int* slots, size_t slot_count, const int* ends, const char* strings,
    uint64_t key, const char* text, size_t size,
) noexcept nogil:
    """The number of the text, whose hash is `key`; or -1."""
    cdef size_t mask = slot_count - 1, at = key & mask
    cdef int number, start
    while slots[at] >= 0:
        if (slots[at] ^ key >> 33) & ~mask == 0:
            number = slots[at] & mask
            start = ends[number - 1] if number else 0
            if string_view(strings + start, ends[number] - start) == string_view(text, size):
                return number
        at = (at + 1) & mask
    return -1


cdef inline void enter_string(vector[int]& slots, uint64_t key, size_t number) noexcept nogil:
    cdef size_t mask = slots.size() - 1, at = key & mask
    while slots[at] >= 0:
        at = (at + 1) & mask
    slots[at] = key >> 33 & ~mask | number


cdef inline int interned(Interner& table, const char* text, size_t size) noexcept nogil:
    """The string's number. One that is new gets the count of those before it."""
    cdef const char* strings = table.text.data()
    cdef const int* ends = table.ends.data()
    cdef uint64_t key = hash_bytes(text, size)
    cdef int number, start = 0, count = table.ends.size()
    if 2 * table.ends.size() >= table.slots.size():
        table.slots.assign(max(4 * table.slots.size(), <size_t>1024), -1)
        for number in range(count):
            enter_string(table.slots, hash_bytes(strings + start, ends[number] - start), number)
            start = ends[number]
    number = find_string(table.slots.data(), table.slots.size(), ends, strings, key, text, size)
    if number >= 0:
        return number
    if table.text.size() + size > INT32_MAX:
        run_out_of_memory()
    table.ends.push_back(table.text.append(text, size).size())
    enter_string(table.slots, key, count)
    return count
