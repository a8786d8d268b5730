"""A symbol table in flat arrays: strings to numbers and back, with nothing to build on loading.

Finding a string is O(its length); finding its place in a sorted table is O(log size) comparisons.
"""

from array import array
from itertools import accumulate

cimport cython
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport as_ints, hash_bytes, ints, items, offsets
from wfst_tagger.automata.interning cimport enter_string, find_string


@cython.final
cdef class Symbols:
    """Distinct strings, numbered from 0, in the hash table of `interning.pxd`."""

    def __init__(self, object arrays):
        self.arrays = arrays
        self.text = <const char*>items(arrays, "text", "B", -1)
        self.starts = offsets(arrays, "starts", -1, len(arrays["text"]))
        self.size = self.starts.size - 1
        self.slots = ints(arrays, "slots", -1, -1, 2**31)
        cdef Py_ssize_t at, free = 0
        cdef int largest = -1, mask = self.slots.size - 1
        for at in range(self.slots.size):
            free += self.slots.at[at] < 0
            largest = max(largest, self.slots.at[at] & mask if self.slots.at[at] >= 0 else -1)
        if self.slots.size & mask or not free or largest >= self.size:
            raise ValueError("a symbol table is unsound")

    @staticmethod
    def of(object strings):
        encoded = [text.encode() for text in strings]
        cdef vector[int] slots = vector[int](1 << (len(encoded) * 3 // 2 + 1).bit_length(), -1)
        for index, symbol in enumerate(encoded):
            enter_string(slots, hash_bytes(symbol, len(symbol)), index)
        return Symbols({
            "text": b"".join(encoded),
            "starts": array("i", accumulate(map(len, encoded), initial=0)),
            "slots": as_ints(slots),
        })

    cdef int find(self, const string& symbol) noexcept nogil:
        return self.find_bytes(symbol.data(), symbol.size())

    cdef int find_bytes(self, const char* symbol, size_t size) noexcept nogil:
        return self.find_hashed(hash_bytes(symbol, size), symbol, size)

    cdef int find_hashed(self, uint64_t key, const char* symbol, size_t size) noexcept nogil:
        cdef const int* ends = self.starts.at + 1
        return find_string(self.slots.at, self.slots.size, ends, self.text, key, symbol, size)

    cdef int place(self, const string& symbol) noexcept nogil:
        """How many symbols come before this one, if the table is sorted."""
        cdef int low = 0, high = self.size, middle, start, size
        while low < high:
            middle = (low + high) // 2
            start = self.starts.at[middle]
            size = self.starts.at[middle + 1] - start
            if symbol.compare(0, symbol.size(), self.text + start, size) > 0:
                low = middle + 1
            else:
                high = middle
        return low

    cdef string at(self, int index) noexcept nogil:
        cdef int start = self.starts.at[index]
        return string(self.text + start, <size_t>(self.starts.at[index + 1] - start))

    def index(self, str symbol):
        """The number of `symbol`, or -1."""
        return self.find(symbol.encode())

    def __getitem__(self, int index):
        if not 0 <= index < self.size:
            raise IndexError(index)
        return self.at(index).decode("utf-8", "replace")

    def __iter__(self):
        return (self[index] for index in range(self.size))

    def __len__(self):
        return self.size
