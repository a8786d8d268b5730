cimport cython
from libc.stdint cimport uint64_t
from libcpp.deque cimport deque
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.automata.interning cimport Interner
from wfst_tagger.automata.lattice cimport Lattice
from wfst_tagger.automata.machine cimport Phase, State
from wfst_tagger.lattices.builder cimport LatticeBuilder
from wfst_tagger.lexicon.cohort cimport Cohort
from wfst_tagger.rules.sets.matcher cimport Matcher, ReadingClass, Set


# For diagrams.pxi. A condition is the number of a diagram's node, or one of these.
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


# For classes.pxi.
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


# For evaluator.pxi.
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


# For penalties.pxi.
cdef enum:
    START = 1  # state 0 is done with the word

cdef struct Penalty:
    int word, rule  # the rule is -1 for the hard ones
    vector[State] states
    vector[int] labels, targets
    vector[float] weights


# For checker.pyx itself.
cdef struct Rule:
    int operation, target, section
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
