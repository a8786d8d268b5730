cimport cython
from libcpp.string cimport string

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.rules.sets.matcher cimport CompiledSets, Run


# These mirror script.py and layout.py.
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

cdef enum Link:
    TO_PARENT = 1
    TO_CHILD = 2
    TO_SIBLING = 4
    LINEAGE = 8
    DEEP = 16
    RELATION = 32
    LEFT = 64
    RIGHT = 128
    LEFTMOST = 256
    RIGHTMOST = 512

cdef enum Jump:
    TO_MARK = -1
    TO_ATTACHED = -2
    TO_TARGET = -3

cdef enum Operation:
    SELECT, REMOVE, IFF, MAP, ADD, REPLACE, SUBSTITUTE, APPEND, COPY, UNMAP, PROTECT, UNPROTECT
    RESTORE, DELIMIT, JUMP, WITH, SETVARIABLE, REMVARIABLE
    ADDCOHORT, REMCOHORT, SPLITCOHORT, MERGECOHORTS, COPYCOHORT, MOVE, SWITCH
    REMPARENT, SWITCHPARENT, SETPARENT, SETCHILD
    ADDRELATION, SETRELATION, REMRELATION, ADDRELATIONS, SETRELATIONS, REMRELATIONS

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
    NOPARENT = 1 << 14
    BEFORE = 1 << 15
    NEAREST = 1 << 16
    ALLOWLOOP = 1 << 17
    ALLOWCROSS = 1 << 18
    REVERSE = 1 << 19
    OUTPUT = 1 << 20
    DETACH = 1 << 21

cdef enum:
    NOTHING = -1
    ANY_LEVEL = 32767
    AFTER_SECTIONS = 1 << 20

cdef struct Test:
    int flags, offset, level, target, barrier, careful_barrier, link, jump, follows, relation
    Run alternatives

cdef struct Rule:
    int operation, target, flags, level, form, writes, takes, beside, partner_children, section
    int traits  # of all its sets
    Run tests, inner, partners


@cython.final
cdef class Tables(CompiledSets):
    cdef dict names, anchors, flags
    cdef Symbols traces
    cdef const Test* tests
    cdef const Rule* rules
    cdef int rule_count, delimiters, soft_delimiters, text_delimiters
    cdef Ints rule_starts, rules_by_atom, unindexed, parentheses, reopened
    cdef string mapping_prefix
    cdef bint left_to_right, ordered, spans_windows, reads_text, attaches_added
    cdef bint has_dependencies, has_relations, has_variables, reshapes
    cdef bint has_links  # cohorts are found by their numbers, and are written late
