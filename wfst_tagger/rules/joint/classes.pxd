cimport cython
from libc.stdint cimport uint64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.lattices.builder cimport LatticeBuilder
from wfst_tagger.lexicon.cohort cimport Cohort


# These mirror program.py.
cdef enum SetKind:
    LIST, UNION, INTERSECTION, DIFFERENCE, SAME_MEMBER, SAME_SUBSET

cdef enum:
    WINDOW_START = 0  # the class of the `>>>` that stands before the first word

cdef struct Set:
    SetKind kind
    vector[int] operands
    bint unifies
    int binding  # of a unified set: where its "is bound" and its members' conditions start

# Readings that no rule can tell apart.
cdef struct ReadingClass:
    vector[int] atoms
    vector[char] verdicts  # for each set: 0 if not yet known, else 1 + whether it holds this class
    vector[int] rules  # whose targets may hold it
    bint has_rules
    int at_end  # the same with `<<<`, or 0


@cython.final
cdef class ReadingClasses:
    cdef vector[Set] sets
    cdef vector[ReadingClass] classes
    cdef int bindings
    cdef LatticeBuilder builder
    cdef object matcher
    cdef dict spellings  # a number for each set of atoms that a form and its lemma have
    cdef dict of_tags  # the atoms of each name of a tag
    cdef unordered_map[uint64_t, int] numbers  # the class of each spelling and name

    cdef int classify(self, Cohort& word) except -1 with gil
    cdef void _add(self, vector[int] atoms) noexcept nogil
    cdef int last(self, int class_id) noexcept nogil
    cdef bint find_out(self, int number, int class_id) noexcept nogil


cdef inline bint holds(ReadingClasses classes, int number, int class_id) noexcept nogil:
    """Whether a set holds a class of reading; if it unifies, whether it might."""
    cdef char verdict = classes.classes[class_id].verdicts[number]
    return verdict - 1 if verdict else classes.find_out(number, class_id)
