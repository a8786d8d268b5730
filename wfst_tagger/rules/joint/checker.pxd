cimport cython
from libcpp.deque cimport deque
from libcpp.vector cimport vector

from wfst_tagger.automata.machine cimport Phase
from wfst_tagger.lattices.builder cimport LatticeBuilder
from wfst_tagger.rules.joint.diagrams cimport Diagrams
from wfst_tagger.rules.joint.evaluator cimport Choices, Evaluator
from wfst_tagger.rules.joint.classes cimport ReadingClasses
from wfst_tagger.rules.joint.penalties cimport Penalty


cdef enum Operation:
    SELECT, REMOVE, IFF

cdef struct Rule:
    Operation operation
    int target, section
    vector[int] tests
    vector[int] needed, barred  # sets that its word must have, or lack, whatever its links say
    bint hard, unifies, idle
    float weight

cdef struct Breach:
    int word, rule

cdef struct Charge:
    double total, heaviest  # for a path's breaches: over all words, and at one


@cython.final
cdef class Checker:
    cdef LatticeBuilder builder
    cdef ReadingClasses classes
    cdef Evaluator evaluator
    cdef Diagrams diagrams
    cdef list labels
    cdef vector[Rule] rules
    cdef vector[int] tally, last_rules, checked, passing, in_target
    cdef vector[Breach] breaches
    cdef deque[Penalty] penalties
    cdef float heaviest  # the most that the soft rules with machines charge at one word
    cdef bint has_hard_machine
    cdef int reach  # a machine takes words that are further from its own as the path has them

    cdef int begin(self) except -1 nogil
    cdef int check(self, vector[int]& path) except -1 nogil
    cdef Charge charge(self) noexcept nogil
    cdef int tighten(self, vector[int]& path, vector[Phase]& phases) except -1 nogil
    cdef int tighten_all(self, vector[Phase]& phases) except -1 nogil
    cdef int _require(self, int word, int breached, vector[Phase]& phases) except -1 nogil
    cdef vector[int]* _rules_at(self, int word) noexcept nogil
    cdef void _find_rules(self, int word, vector[int]& found) noexcept nogil
    cdef bint _may_apply(self, Rule* rule, Choices cohort) noexcept nogil
    cdef void _focus(self, int word) noexcept nogil
    cdef bint _may_fire(self, Rule* rule) noexcept nogil
    cdef bint _threatens(self, int rule, int class_id) noexcept nogil
    cdef int _apply(self, int number) except -1 nogil
    cdef int _contexts_hold(self, Rule* rule, int guard) noexcept nogil
    cdef int _run_hard(self, vector[int]& rules, int watched) except -2 nogil
    cdef int _breaching_paths(self, int word, int rule) except -1 nogil
    cdef int _add_penalty(self, int word, int rule) except -1 nogil
    cdef int _explode(self, int rule) except -1 with gil
