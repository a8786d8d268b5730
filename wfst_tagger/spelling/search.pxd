from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

cdef enum:
    END = -1  # the key after a word's last letter
    NO_WORD = 500_000_000  # a final weight from here up is none

cdef struct Arc:
    int key, letter, target
    float weight
    uint32_t onward  # has the `bit` of each key that can come next, so dead ends need no visit
    uint32_t second  # likewise, of those that can come after that

cdef struct State:
    int first, end  # of its arcs; -1 until they are needed
    uint32_t onward
    float final
    bint joins  # another part of a compound may follow


cdef inline uint32_t bit(int key) noexcept:
    return 1U << (31 if key == END else <unsigned>key % 31)


cdef class Automaton:
    cdef readonly object arrays
    cdef vector[State] states
    cdef vector[Arc] arcs
    cdef int after_joint  # the state where a later part of a compound starts

    cdef void begin(self) noexcept
    cdef void expand(self, int state) noexcept


cdef inline int first_arc(Automaton words, int state, int key) noexcept:
    """The first arc whose key is not below `key`."""
    cdef int arc = words.states[state].first, end = words.states[state].end, size = end - arc, half
    cdef bint below
    while size > 4:
        half = size >> 1
        below = words.arcs[arc + half].key < key
        arc, size = (arc + half, size - half) if below else (arc, half)
    while arc < end and words.arcs[arc].key < key:
        arc += 1
    return arc
