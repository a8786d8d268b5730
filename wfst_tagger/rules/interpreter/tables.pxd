cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.symbols cimport Symbols


# These mirror tags.py, script.py and compiler.py.
cdef enum Kind:
    PLAIN, CASELESS, PATTERN, NUMERIC, ANY, ANY_LEMMA, ANY_FORM, ANY_SECONDARY, LINE
    EXTREME = 11
    META
    VARIABLE_STRING = 14
    SET, LEFT, RIGHT, ENCLOSING, TARGET, MARK, ATTACHED, SAME_BASIC, CONTEXT

cdef enum SetKind:
    LIST, EXPRESSION, SAME_MEMBER, SAME_SUBSET

cdef enum Trait:
    SPECIAL = 1
    UNIFIES = 2
    CAPTURES = 4
    HAS_VARIABLE_STRINGS = 8
    HOLDS_ALL = 16

cdef enum Look:
    NOT = 1
    NEGATE = 2
    CAREFUL = 4
    SCAN = 8
    SCAN_ALL = 16
    ABSOLUTE = 32
    KEEPS_ORIGIN = 64
    PASSES_ORIGIN = 128
    PLACES_TEMPLATE = 1 << 8
    SPANS_LEFT = 1 << 9
    SPANS_RIGHT = 1 << 10
    SPANS_BOTH = 1 << 11
    SELF = 1 << 12
    NO_BARRIER = 1 << 13
    LEFT_PARENTHESIS = 1 << 14
    RIGHT_PARENTHESIS = 1 << 15
    MARKS = 1 << 16
    ATTACHES = 1 << 17
    SEES_REMOVED = 1 << 18
    SEES_DELAYED = 1 << 19
    SEES_IGNORED = 1 << 20
    ACTIVE = 1 << 21
    INACTIVE = 1 << 22
    BAG = 1 << 23
    IS_WITH = 1 << 24
    ALL = 1 << 25
    NONE = 1 << 26

cdef enum Jump:
    TO_MARK = -1
    TO_ATTACHED = -2
    TO_TARGET = -3

cdef enum Operation:
    SELECT, REMOVE, IFF, MAP, ADD, REPLACE, SUBSTITUTE, APPEND, COPY, UNMAP, PROTECT, UNPROTECT
    RESTORE, DELIMIT, JUMP, WITH

cdef enum RuleFlag:
    UNSAFE = 1
    SAFE = 2
    NOITERATE = 4
    REPEAT = 8
    DELAYED = 16
    IGNORED = 32
    REMEMBERX = 64
    UNMAPLAST = 128
    NOMAPPED = 256
    CAPTURE_UNIF = 512
    AFTER = 1 << 10
    ENCL_INNER = 1 << 11
    ENCL_OUTER = 1 << 12
    ENCL_FINAL = 1 << 13

cdef enum:
    NOTHING = -1
    START_ATOM = 0
    END_ATOM = 1
    ANY_LEVEL = 32767
    AFTER_SECTIONS = 1 << 20

cdef struct Run:  # of `Tables.pool`
    int first, end

cdef struct Set:
    int kind, traits
    Run parts  # a list's members, each a run of atoms; or the operands
    Run keys  # a list's index; or the operator after each operand

cdef struct Test:
    int flags, offset, level, target, barrier, careful_barrier, link, jump
    Run alternatives

cdef struct Rule:
    int operation, target, flags, level, form, writes, takes, beside, section
    int traits  # of all its sets
    Run tests, inner

# A pattern, and what a tag must have for it to be worth trying.
cdef struct Filter:
    int atom
    string start, middle
    uint64_t letters


@cython.final
cdef class Tables:
    cdef object compiled
    cdef dict names, anchors
    cdef Symbols atoms, traces
    cdef const Set* sets
    cdef const Test* tests
    cdef const Rule* rules
    cdef const int* pool
    cdef int set_count, rule_count, delimiters, soft_delimiters, text_delimiters
    cdef Ints rule_starts, rules_by_atom, unindexed, parentheses, reopened
    cdef vector[Filter] filters
    cdef vector[char] kinds
    cdef string mapping_prefix
    cdef bint left_to_right, ordered, spans_windows, reads_text


cdef inline uint64_t letters_in(const string& text) noexcept:
    cdef uint64_t letters = 0
    cdef size_t at
    for at in range(text.size()):
        letters |= 1ULL << (text[at] & 63)
    return letters
