cimport cython
from libc.stdint cimport uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

# A condition is the number of a diagram's node, or one of these.
cdef enum:
    NEVER = 0
    ALWAYS = 1

cdef struct Decision:
    int position, first, width  # it has a child for each reading of the word at `position`


@cython.final
cdef class Diagrams:
    cdef vector[Decision] nodes
    cdef vector[int] children, stack
    cdef unordered_map[uint64_t, int] unique, computed
    cdef bint exploded

    cdef void clear(self) noexcept nogil
    cdef int decide(self, int position, size_t width) noexcept nogil
    cdef int has_reading(self, int position, int width, int reading) noexcept nogil
    cdef int combine(self, int condition, int then, int otherwise) noexcept nogil


cdef inline int choose(Diagrams diagrams, int condition, int then, int otherwise) noexcept nogil:
    if condition <= ALWAYS or then == otherwise:
        return then if condition else otherwise
    return diagrams.combine(condition, then, otherwise)


cdef inline int both(Diagrams diagrams, int one, int other) noexcept nogil:
    return choose(diagrams, one, other, NEVER)


cdef inline int either(Diagrams diagrams, int one, int other) noexcept nogil:
    return choose(diagrams, one, ALWAYS, other)


cdef inline int unless(Diagrams diagrams, int one, int other) noexcept nogil:
    return choose(diagrams, other, NEVER, one)
