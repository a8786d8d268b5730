"""Numbers for byte strings, from 0 as they come. Linear probing, at most half full."""

from libc.stdint cimport uint32_t
from libc.string cimport memcmp
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport hash_bytes


cdef struct Interned:
    uint32_t hash, number  # 1 + its number; 0 where the slot is free

cdef struct Interner:
    vector[Interned] slots
    vector[size_t] ends  # of each string in `text`
    string text


cdef inline int interned(Interner& table, const char* text, size_t size) noexcept nogil:
    """The string's number. One that is new gets the count of those before it."""
    cdef uint32_t hash = hash_bytes(text, size) >> 32
    cdef vector[Interned] old
    cdef Interned slot
    cdef size_t at, start
    if 2 * table.ends.size() >= table.slots.size():
        old.swap(table.slots)
        table.slots.resize(max(4 * old.size(), <size_t>1024))
        for slot in old:
            at = slot.hash
            while slot.number and table.slots[at & table.slots.size() - 1].number:
                at += 1
            if slot.number:
                table.slots[at & table.slots.size() - 1] = slot
    at = hash & table.slots.size() - 1
    while table.slots[at].number:
        slot = table.slots[at]
        if slot.hash == hash:
            start = table.ends[slot.number - 2] if slot.number > 1 else 0
            if table.ends[slot.number - 1] - start == size:
                if not memcmp(table.text.data() + start, text, size):
                    return slot.number - 1
        at = at + 1 & table.slots.size() - 1
    table.ends.push_back(table.text.append(text, size).size())
    table.slots[at] = Interned(hash, table.ends.size())
    return table.ends.size() - 1
