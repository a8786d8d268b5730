"""Numbers for 64-bit hashes, in a table of one word a slot.

Linear probing, at most two thirds full: O(1) expected to add or find a key.
"""

from wfst_tagger.automata.arrays cimport items, packed


cdef class KeyIndex:
    """Numbers keys from 0 as they are added. A stored table can only be searched."""

    def __init__(self, object stored=None, Py_ssize_t size=0):
        cdef size_t at, free = 0
        cdef uint64_t largest = 0
        self.stored = stored
        if stored is None:
            self.own_slots.assign(16, 0)
            self.slots, self.mask = self.own_slots.data(), 15
            return
        self.slots = <const uint64_t*>items({"slots": stored}, "slots", "Q", -1)
        self.mask = len(stored) - 1
        for at in range(<size_t>len(stored)):
            free += self.slots[at] == 0
            largest = max(largest, self.slots[at] & ((1 << INDEX_BITS) - 1))
        if not free or self.mask & (self.mask + 1) or largest > <uint64_t>size:
            raise ValueError("a table of keys is unsound")

    cdef int add(self, uint64_t key) noexcept nogil:
        cdef int index = find_key(self.slots, self.mask, key)
        cdef size_t at, first = self.keys.size()
        if index >= 0:
            return index
        self.keys.push_back(key)
        if self.keys.size() * 3 > self.mask * 2:
            self.own_slots.assign(self.own_slots.size() * 2, 0)
            self.slots, self.mask, first = self.own_slots.data(), self.own_slots.size() - 1, 0
        for index in range(<int>first, <int>self.keys.size()):
            at = self.keys[index] & self.mask
            while self.slots[at]:
                at = (at + 1) & self.mask
            self.own_slots[at] = self.keys[index] >> INDEX_BITS << INDEX_BITS | (index + 1)
        return self.keys.size() - 1

    def array(self):
        return packed("Q", self.slots, self.mask + 1)
