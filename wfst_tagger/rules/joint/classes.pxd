cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.automata.interning cimport Interner
from wfst_tagger.lattices.builder cimport LatticeBuilder
from wfst_tagger.lexicon.cohort cimport Cohort
from wfst_tagger.rules.sets.matcher cimport NO, Matcher, ReadingClass, Set, verdict_on


cdef enum:
    WINDOW_START = 0  # the class of the `>>>` that stands before the first word


# A set that is asked of a sub-reading.
cdef struct Query:
    int set, level


# Readings that no rule can tell apart, sub-readings and all.
cdef struct Stack:
    ReadingClass* top
    vector[ReadingClass*] below
    vector[int] rules  # whose targets may hold it
    bint has_rules
    int at_end  # the same with `<<<`, or 0


@cython.final
cdef class ReadingClasses:
    cdef Matcher matcher
    cdef const Set* sets
    cdef const int* pool
    cdef int set_count
    cdef vector[Query] queries  # their numbers follow those of the sets
    cdef vector[char] unifies  # for each set and query
    cdef vector[int] binding_of  # a variable's "is bound", followed by a condition for each value
    cdef int bindings
    cdef vector[Stack] classes
    cdef LatticeBuilder builder
    cdef object label_map
    cdef bint reads_lemmas, left_to_right
    cdef Interner spellings  # the sets of atoms that a form and its lemma have
    cdef dict atoms_of_tags
    cdef unordered_map[uint64_t, int] numbers  # the class of each spelling and tag

    cdef int query(self, int number, int level) except -1
    cdef int classify(self, Cohort& word) except -1 with gil
    cdef list _atoms_by_level(self, int tag, bint is_given)
    cdef int _add(self, vector[vector[int]]& levels) noexcept nogil
    cdef int last(self, int class_id) noexcept nogil
    cdef bint holds_below(self, int number, int class_id) noexcept nogil


cdef inline bint holds(ReadingClasses classes, int number, int class_id) noexcept nogil:
    """Whether a set or a query holds a class of reading; if it unifies, whether it might."""
    if number >= classes.set_count:
        return classes.holds_below(number, class_id)
    return verdict_on(classes.matcher, number, classes.classes[class_id].top) != NO
