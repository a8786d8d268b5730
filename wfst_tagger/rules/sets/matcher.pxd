cimport cython
from libc.stdint cimport uint64_t
from libcpp.deque cimport deque
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.interning cimport Interner
from wfst_tagger.automata.symbols cimport Symbols


cdef enum:
    START_ATOM, END_ATOM  # >>> and <<<


cdef enum Verdict:
    UNKNOWN, NO, YES
    MAYBE  # it depends on where the reading stands, or on what the rule has bound


cdef struct Run:  # of `CompiledSets.pool`
    int first, end

cdef struct Set:
    int kind, traits
    Run parts  # a list's members, each a run of atoms; or the operands
    Run keys  # a list's index; or the operator after each operand

# A pattern, and what a tag must have for it to be worth trying.
cdef struct Filter:
    int atom
    string start, middle
    uint64_t letters


# The readings that no set can tell apart.
cdef struct ReadingClass:
    vector[int] atoms  # sorted
    vector[unsigned char] verdicts  # two bits for each set
    vector[int] rules  # those whose targets may hold it, in order
    bint has_rules


cdef class CompiledSets:
    cdef object arrays
    cdef Symbols atoms
    cdef const Set* sets
    cdef const int* pool
    cdef int set_count, any_lemma
    cdef vector[char] kinds
    cdef vector[Filter] filters
    cdef vector[int] any_secondary, extremes, lines  # the atoms of these kinds

    cdef Ints numbers(self, str name) except *


@cython.final
cdef class Matcher:
    cdef CompiledSets compiled
    cdef list tests  # for each filter, once it is needed
    cdef deque[ReadingClass] classes
    cdef Interner class_numbers
    cdef size_t size  # roughly, in bytes

    cdef int find_atoms(self, const string& tag, vector[int]& atoms) except -1
    cdef ReadingClass* class_of(self, vector[int]& atoms) noexcept nogil
    cdef int find_out(self, int number, ReadingClass* readings) noexcept nogil
    cdef int atom_verdict(self, int atom, ReadingClass* readings) noexcept nogil
    cdef int _list_verdict(self, int number, ReadingClass* readings) noexcept nogil
    cdef int _member_verdict(self, int member, ReadingClass* readings) noexcept nogil
    cdef int _expression_verdict(self, int number, ReadingClass* readings) noexcept nogil
    cdef int _variable_verdict(self, int number, ReadingClass* readings) noexcept nogil


cdef void sort_distinct(vector[int]& numbers) noexcept nogil


cdef inline int verdict_on(Matcher matcher, int number, ReadingClass* readings) noexcept nogil:
    """Whether a set holds the readings of a class."""
    cdef int known = readings.verdicts[number >> 2] >> 2 * (number & 3) & 3
    return known if known else matcher.find_out(number, readings)


cdef inline bint is_form(const string& tag) noexcept nogil:
    return tag.size() > 4 and is_quoted(tag) and tag[1] == b"<" and tag[tag.size() - 2] == b">"


cdef inline bint is_quoted(const string& tag) noexcept nogil:
    return tag.size() and tag[0] == b'"' and tag[tag.size() - 1] == b'"'


cdef inline bint is_secondary(const string& tag) noexcept nogil:
    return tag.size() > 1 and tag[0] == b"<" and tag[tag.size() - 1] == b">"
