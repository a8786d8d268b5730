cimport cython
from libc.stdint cimport uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.automata.lattice cimport Lattice
from wfst_tagger.rules.joint.diagrams cimport Diagrams
from wfst_tagger.rules.joint.classes cimport ReadingClasses


# These mirror program.py.
cdef enum:
    NOT = 1
    NEGATE = 2
    CAREFUL = 4
    SCAN = 8
    SCAN_ALL = 16
    ABSOLUTE = 32
    KEEPS_ORIGIN = 64
    PASSES_ORIGIN = 128
    OWN_LINK = 256

cdef struct Test:
    int flags, offset, target, barrier, careful_barrier, link, stop
    vector[int] alternatives
    bint unifies  # it or a test after it does
    bint one_way  # a look or a scan to one side, for what a word has
    bint simple  # and with no variable, careful barrier or `**`

cdef struct Choices:
    int first, size  # its readings' classes in `Evaluator.readings`
    int chosen  # the path's reading, or -1 to leave the path open

# What one test finds at one word, as conditions.
cdef struct Outcome:
    int passes, stops, matched


@cython.final
cdef class Evaluator:
    cdef ReadingClasses classes
    cdef Diagrams diagrams
    cdef vector[Test] tests
    cdef vector[Choices] choices  # `>>>`, then the words
    cdef vector[int] readings
    cdef int focus  # the cohort that has all its readings
    cdef vector[int] alive  # for each of those, the condition that no rule has removed it
    cdef vector[int] bindings
    cdef unordered_map[uint64_t, int] remembered
    cdef int work

    cdef void fix_path(self, Lattice lattice, vector[int]& path, int word, int reach) noexcept nogil
    cdef void open_path(self, Lattice lattice, int word, int reach) noexcept nogil
    cdef int passes(self, int number, int position, int origin, int guard) noexcept nogil
    cdef bint may_pass(self, int number, int position) noexcept nogil
    cdef int matches(self, int number, int class_id, int guard) noexcept nogil
    cdef int _matches_expression(self, int number, int class_id, int guard) noexcept nogil
    cdef int _on_fixed_path(self, Test* test, int at) noexcept nogil
    cdef int _scan(self, Test* test, int position, int start, int origin, int guard) noexcept nogil
    cdef int _scan_both_ways(self, Test* test, int start, int origin, int guard) noexcept nogil
    cdef Outcome _visit(self, Test* test, int position, int origin, int guard) noexcept nogil
    cdef int _linked(self, Test* test, int position, int origin, int guard) noexcept nogil
    cdef int _bars(self, Test* test, int position, int guard) noexcept nogil
    cdef int _has(self, int number, int position, int quantifier, int guard) noexcept nogil
    cdef int _binding_each(self, Test* test, int origin, int guard, int* matched) noexcept nogil
    cdef void _keep_bindings(self, int condition, vector[int]& before) noexcept nogil
