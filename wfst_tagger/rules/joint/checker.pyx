# distutils: extra_compile_args = -O2
"""Finds where a path breaches a grammar, and builds the machines that charge for it.

A grammar checks a path one word at a time. That word has all its readings; every other word has
only the path's. Hard rules run together, in order; each soft rule runs alone.
Checking a path costs, at each ambiguous word, the contexts of the rules whose targets part it.

The included parts share this module's names and imports.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport sort
from libcpp.deque cimport deque
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map

from wfst_tagger.automata.arrays cimport mix
from wfst_tagger.automata.interning cimport Interner, interned
from wfst_tagger.automata.lattice cimport Lattice, View
from wfst_tagger.automata.machine cimport BREACH_WEIGHT, State, Step, attach_arcs
from wfst_tagger.lattices.builder cimport LatticeBuilder
from wfst_tagger.lexicon.cohort cimport Cohort, Reading
from wfst_tagger.rules.sets.matcher cimport (
    END_ATOM, NO, START_ATOM, CompiledSets, Matcher, ReadingClass, Set, verdict_on,
)
from wfst_tagger.rules.syntax.numbers cimport (
    AFTER_SECTIONS, ANY_LEVEL, EXPRESSION, IFF, LIST, REMOVE, SAME_MEMBER, UNIFIES,
)
from wfst_tagger.rules.syntax.positions cimport (
    ABSOLUTE, CAREFUL, KEEPS_ORIGIN, NEGATE, NOT, PASSES_ORIGIN, SCAN, SCAN_ALL,
)

from wfst_tagger.automata.machine import Machine
from wfst_tagger.errors import TaggerError
from wfst_tagger.rules.joint import program as programs
from wfst_tagger.rules.readings import labels_for_rules, levels_of
from wfst_tagger.sentence import Parts, Tag

include "diagrams.pxi"
include "classes.pxi"
include "evaluator.pxi"
include "penalties.pxi"

cdef enum:
    WHOLE_SENTENCE = 300  # words; in a longer sentence, machines have a `LONG_REACH`
    LONG_REACH = 40
    HARD = -1
    END_OF_RULES = -1  # closes a word's list, so that an empty list means "not yet found"

cdef struct Rule:
    int operation, target, section
    vector[int] tests
    vector[int] needed, barred  # sets that its word must have, or lack, whatever its links say
    bint hard, unifies, idle
    float weight


cdef class Constraints:
    """All that a search asks of a grammar. These are the constraints of an empty one."""

    cdef int begin(self) except -1 nogil:
        return 0

    cdef int charge(self, vector[int]& path, Charge& found) except -1 nogil:
        return 0

    cdef int tighten(self, vector[int]& path, vector[Phase]& phases) except -1 nogil:
        return 0

    cdef int tighten_all(self, vector[Phase]& phases) except -1 nogil:
        return 0


@cython.final
cdef class Checker(Constraints):
    """Checks paths through the lattice that `builder` holds. One checker serves one thread."""

    cdef LatticeBuilder builder
    cdef ReadingClasses classes
    cdef Evaluator evaluator
    cdef Diagrams diagrams
    cdef list labels
    cdef vector[Rule] rules
    cdef vector[int] tally, last_rules, checked, passing, in_target
    cdef deque[Penalty] penalties
    cdef int reach  # a machine takes words that are further from its own as the path has them

    def __init__(self, object program, object label_map, LatticeBuilder builder not None):
        cdef Rule rule
        self.builder, self.classes = builder, ReadingClasses(program, label_map, builder)
        self.evaluator = Evaluator(program, self.classes)
        self.diagrams = self.evaluator.diagrams
        self.labels = [written.label for written in program.rules]
        for written in program.rules:
            rule.operation, rule.section = written.operation, written.section
            rule.target = self.classes.query(written.target, written.level)
            rule.tests = written.tests
            rule.hard = written.weight is None
            rule.weight = BREACH_WEIGHT if rule.hard else written.weight
            if not 0 <= (written.weight or 0) < 1e6:
                raise ValueError("a grammar has a rule that is out of range")
            rule.unifies = self.classes.unifies[rule.target]
            rule.idle = written.weight == 0 and written.learns  # it has been learned to do nothing
            rule.needed.clear()
            rule.barred.clear()
            for test in written.tests:
                rule.unifies |= self.evaluator.tests.at(test).unifies
                flags, offset = program.tests[test].flags, program.tests[test].offset
                target = self.evaluator.tests[test].target
                is_own = offset == 0 and target >= 0 and not self.classes.unifies[target]
                if is_own and rule.operation != IFF:
                    if flags & ~(CAREFUL | OWN_LINK) == 0:
                        rule.needed.push_back(target)
                    elif flags & ~OWN_LINK == NOT:
                        rule.barred.push_back(target)
            self.rules.push_back(rule)
        self.tally.resize(self.rules.size())

    cdef int begin(self) except -1 nogil:
        """Take up the builder's sentence, with no machines."""
        cdef size_t at, rank, size = self.builder.words.size()
        cdef Cohort* word
        cdef Choices cohort
        cdef int class_id
        self.evaluator.choices.assign(1, Choices(0, 1, 0))
        self.evaluator.readings.assign(1, WINDOW_START)
        for at in range(size):
            word = self.builder.words[at]
            if word.readings[0].class_id < 0:
                self.classes.classify(word[0])
            cohort = Choices(self.evaluator.readings.size(), word.readings.size(), 0)
            self.evaluator.choices.push_back(cohort)
            for rank in range(word.readings.size()):
                class_id = word.readings[rank].class_id
                if at + 1 == size:
                    class_id = self.classes.last(class_id)
                self.evaluator.readings.push_back(class_id)
        self.last_rules.clear()
        self.checked.clear()
        self.breaches.clear()
        self.penalties.clear()
        self.diagrams.clear()
        self.heaviest, self.has_machines, self.has_hard_machine = 0, False, False
        self.reach = WHOLE_SENTENCE if size <= WHOLE_SENTENCE else LONG_REACH

    cdef vector[int]* _rules_at(self, int word) noexcept nogil:
        """The rules whose targets part the word's readings. They are cached with the word."""
        cdef bint is_last = word + 1 == <int>self.builder.words.size()
        cdef vector[int]* rules = &self.last_rules if is_last else &self.builder.words[word].rules
        if rules.empty():
            self._find_rules(word, rules[0])
        return rules

    cdef void _find_rules(self, int word, vector[int]& found) noexcept nogil:
        cdef Choices cohort = self.evaluator.choices[word + 1]
        cdef int reading, class_id, rule, target
        cdef vector[int] touched
        for reading in range(cohort.size):
            class_id = self.evaluator.readings[cohort.first + reading]
            if not self.classes.classes[class_id].has_rules:
                self.classes.classes[class_id].has_rules = True
                for rule in range(<int>self.rules.size()):
                    target = self.rules[rule].target
                    if not self.rules[rule].idle and holds(self.classes, target, class_id):
                        self.classes.classes[class_id].rules.push_back(rule)
            for rule in self.classes.classes[class_id].rules:
                if not self.tally[rule]:
                    touched.push_back(rule)
                self.tally[rule] += 1
        sort(touched.begin(), touched.end())
        for rule in touched:
            if self.tally[rule] < cohort.size or self.classes.unifies[self.rules[rule].target]:
                if self._may_apply(&self.rules[rule], cohort):
                    found.push_back(rule)
            self.tally[rule] = 0
        found.push_back(END_OF_RULES)

    cdef bint _may_apply(self, Rule* rule, Choices cohort) noexcept nogil:
        cdef const int* classes = self.evaluator.readings.data() + cohort.first
        cdef int number, reading
        for number in rule.needed:
            for reading in range(cohort.size):
                if holds(self.classes, number, classes[reading]):
                    break
            else:
                return False
        for number in rule.barred:
            for reading in range(cohort.size):
                if not holds(self.classes, number, classes[reading]):
                    break
            else:
                return False
        return True

    cdef void _focus(self, int word) noexcept nogil:
        self.evaluator.focus = word + 1
        self.evaluator.alive.assign(self.evaluator.choices[word + 1].size, ALWAYS)

    cdef bint _threatens(self, int rule, int class_id) noexcept nogil:
        """Whether the rule could remove a reading of this class."""
        cdef Rule* asked = &self.rules[rule]
        if asked.operation == IFF or self.classes.unifies[asked.target]:
            return asked.operation != REMOVE or holds(self.classes, asked.target, class_id)
        return holds(self.classes, asked.target, class_id) == (asked.operation == REMOVE)

    cdef int check(self, vector[int]& path) except -1 nogil:
        """List the path's `breaches`."""
        cdef int word, rule, chosen, class_id
        cdef vector[int]* rules
        cdef bint threatened
        if path == self.checked:
            return 0
        self.checked.clear()
        self.breaches.clear()
        self.evaluator.fix_path(self.builder.lattice, path, 0, path.size())
        for word in range(<int>path.size()):
            if self.evaluator.choices[word + 1].size == 1:
                continue
            rules, threatened, self.evaluator.focus = self._rules_at(word), False, word + 1
            chosen = self.evaluator.choices[word + 1].chosen
            class_id = self.evaluator.readings[self.evaluator.choices[word + 1].first + chosen]
            for rule in rules[0]:
                if rule == END_OF_RULES or not self._threatens(rule, class_id):
                    continue
                if self.rules[rule].hard:
                    threatened = threatened or self._may_fire(&self.rules[rule])
                elif self._may_fire(&self.rules[rule]):
                    self._focus(word)
                    if self._apply(rule) and self.evaluator.alive[chosen] == NEVER:
                        self.breaches.push_back(Breach(word, rule))
            if threatened:
                self._focus(word)
                rule = self._run_hard(rules[0], chosen)
                if rule >= 0:
                    self.breaches.push_back(Breach(word, rule))
        self.checked = path

    cdef int charge(self, vector[int]& path, Charge& found) except -1 nogil:
        """Add the path's breaches to `found`."""
        self.check(path)
        cdef Breach breach
        cdef double here = 0, weight
        cdef int word = -1
        for breach in self.breaches:
            weight = self.rules[breach.rule].weight
            here, word = weight + (here if breach.word == word else 0), breach.word
            found.total, found.heaviest = found.total + weight, max(found.heaviest, here)

    cdef bint _may_fire(self, Rule* rule) noexcept nogil:
        """A quick look at the contexts of the word in focus, which rules out most rules."""
        cdef int test
        for test in rule.tests:
            if not self.evaluator.may_pass(test, self.evaluator.focus):
                return rule.operation == IFF
        return True

    cdef int _contexts_hold(self, Rule* rule, int guard) noexcept nogil:
        cdef int test, origin, focus = self.evaluator.focus
        for test in rule.tests:
            if guard == NEVER:
                break
            origin = focus if self.evaluator.tests[test].flags & KEEPS_ORIGIN else 0
            guard = both(self.diagrams, guard, self.evaluator.passes(test, focus, origin, guard))
        return guard

    cdef int _apply(self, int number) except -1 nogil:
        """Run one rule on the word in focus. Returns whether it may have removed a reading."""
        cdef Rule* rule = &self.rules[number]
        cdef Choices cohort = self.evaluator.choices[self.evaluator.focus]
        cdef int* alive = self.evaluator.alive.data()
        cdef bint each_alone = self.classes.unifies[rule.target], changed = False
        cdef int reading, class_id, doomed, passing, failing
        cdef int shared = ALWAYS, some = NEVER, spared = NEVER, outside = NEVER
        self.evaluator.work = 0
        if self.evaluator.remembered.size():
            self.evaluator.remembered.clear()
        if not each_alone:
            if rule.unifies:
                self.evaluator.bindings.assign(self.classes.bindings, NEVER)
            shared = self._contexts_hold(rule, ALWAYS)
            if shared == NEVER and rule.operation != IFF and not self.diagrams.exploded:
                return False
        self.passing.resize(cohort.size)
        self.in_target.resize(cohort.size)
        for reading in range(cohort.size):
            class_id = self.evaluator.readings[cohort.first + reading]
            doomed = holds(self.classes, rule.target, class_id)
            if doomed and each_alone:
                self.evaluator.bindings.assign(self.classes.bindings, NEVER)
                doomed = self.evaluator.matches(rule.target, class_id, ALWAYS)
            self.in_target[reading] = doomed = both(self.diagrams, alive[reading], doomed)
            if each_alone:
                passing = self._contexts_hold(rule, doomed)
            else:
                passing = both(self.diagrams, doomed, shared)
            self.passing[reading], some = passing, either(self.diagrams, some, passing)
            spared = either(self.diagrams, spared, unless(self.diagrams, alive[reading], passing))
            outside = either(self.diagrams, outside, unless(self.diagrams, alive[reading], doomed))
        for reading in range(cohort.size):  # no rule removes a word's last reading
            if rule.operation == REMOVE:
                doomed = both(self.diagrams, self.passing[reading], spared)
            else:
                doomed = unless(self.diagrams, some, self.passing[reading])
            if rule.operation == IFF:
                failing = both(self.diagrams, self.in_target[reading], outside)
                doomed = choose(self.diagrams, some, doomed, failing)
            doomed = unless(self.diagrams, alive[reading], doomed)
            changed |= doomed != alive[reading]
            alive[reading] = doomed
        if self.diagrams.exploded and self.checked.empty():  # even on a fixed path
            self._explode(number)
        return changed and not self.diagrams.exploded

    cdef int _run_hard(self, vector[int]& rules, int watched) except -2 nogil:
        """Run the hard rules as vislcg3 does: each section with those before it, until no change.

        Returns the rule that removes the reading `watched`, as soon as one does; else -1.
        """
        cdef int rule, low = 0, high = 0, following
        cdef bint changed
        while True:
            changed, following = False, AFTER_SECTIONS + 1
            for rule in rules:
                if rule == END_OF_RULES or not self.rules[rule].hard:
                    continue
                if self.rules[rule].section > high:
                    following = min(following, self.rules[rule].section)
                elif self.rules[rule].section < low or not self._may_fire(&self.rules[rule]):
                    continue
                elif self._apply(rule):
                    changed = True
                    if watched >= 0 and self.evaluator.alive[watched] == NEVER:
                        return rule
            if not changed or high == 0 or high == AFTER_SECTIONS:
                if following > AFTER_SECTIONS:
                    return -1
                low, high = following if following == AFTER_SECTIONS else 1, following

    cdef int tighten(self, vector[int]& path, vector[Phase]& phases) except -1 nogil:
        """Add to `phases` a machine for each breach that has none yet. Returns how many."""
        cdef Breach breach
        cdef size_t before = self.penalties.size()
        self.check(path)
        for breach in self.breaches:
            self._require(breach.word, breach.rule, phases)
        return self.penalties.size() - before

    cdef int tighten_all(self, vector[Phase]& phases) except -1 nogil:
        """Add a machine for each rule that could choose at a word. A path has been checked."""
        cdef int word, rule
        for word in range(<int>self.builder.words.size()):
            for rule in self._rules_at(word)[0]:
                if rule != END_OF_RULES:
                    self._require(word, rule, phases)

    cdef int _require(self, int word, int breached, vector[Phase]& phases) except -1 nogil:
        """Add the machine for one rule at one word, unless it is there. Hard rules share one."""
        cdef int rule = HARD if self.rules[breached].hard else breached
        cdef float weight = 0 if rule == HARD else self.rules[rule].weight
        cdef size_t at
        if rule != HARD and weight == 0:
            return 0
        for at in range(self.penalties.size()):
            if self.penalties[at].word == word:
                if self.penalties[at].rule == rule:
                    return 0
                if self.penalties[at].rule != HARD:
                    weight += self.rules[self.penalties[at].rule].weight
        self._add_penalty(word, rule)
        phases.push_back(Phase(self.penalties.back().states.data(), START, 0, False))
        self.heaviest = max(self.heaviest, weight)
        self.has_hard_machine |= rule == HARD

    cdef int _add_penalty(self, int word, int rule) except -1 nogil:
        """A machine that would explode is built again, with a shorter reach."""
        cdef float weight = BREACH_WEIGHT if rule == HARD else self.rules[rule].weight
        cdef int root
        while True:
            self.diagrams.clear()
            self.evaluator.open_path(self.builder.lattice, word, self.reach)
            root = self._breaching_paths(word, rule)
            self.evaluator.fix_path(self.builder.lattice, self.checked, word, self.reach)
            if not self.diagrams.exploded:
                break
            if self.reach == 1:
                self._explode(rule if rule != HARD else self._rules_at(word)[0][0])
            self.reach = max(self.reach // 8, 1)
        self.penalties.resize(self.penalties.size() + 1)
        self.has_machines = True
        cdef Penalty* penalty = &self.penalties.back()
        penalty.word, penalty.rule = word, rule
        build_penalty(penalty, self.diagrams, root, self.builder.lattice, weight)

    cdef int _breaching_paths(self, int word, int rule) except -1 nogil:
        """The condition that the rule removes a path's own reading of the word."""
        cdef int size = self.evaluator.choices[word + 1].size, reading, removed, root = NEVER
        self._focus(word)
        if rule == HARD:
            self._run_hard(self._rules_at(word)[0], -1)
        else:
            self._apply(rule)
        for reading in range(size):
            if self.evaluator.alive[reading] != ALWAYS:
                removed = self.diagrams.has_reading(word + 1, size, reading)
                removed = unless(self.diagrams, removed, self.evaluator.alive[reading])
                root = either(self.diagrams, root, removed)
        return root

    cdef int _explode(self, int rule) except -1 with gil:
        raise TaggerError(
            f"the machine of the rule {self.labels[rule]} would explode on a sentence of "
            f"{self.builder.words.size()} words; give its scans barriers, or shorten its links"
        )

    def breaches_of(self, vector[int] path):
        """Each breach by a path, which has an arc for each word."""
        cdef size_t word
        cdef bint fits = path.size() == self.builder.words.size()
        fits &= path.size() + 1 == self.evaluator.choices.size()
        if fits:
            for word in range(path.size()):
                slot = self.builder.lattice.slots[word]
                fits &= slot.first <= path[word] < slot.end
        if not fits:
            raise ValueError("the path is not one of the sentence in hand")
        self.check(path)
        return [programs.Breach(breach.word, breach.rule) for breach in self.breaches]

    def spared(self, list path):
        """Each REMOVE that would take all a word's readings, and so takes none."""
        cdef Choices cohort
        cdef Rule* rule
        cdef int word, number, reading
        self.breaches_of(path)
        found = []
        for word in range(len(path)):
            cohort = self.evaluator.choices[word + 1]
            self._focus(word)
            for number in range(<int>self.rules.size()):
                rule = &self.rules[number]
                if rule.operation != REMOVE:
                    continue
                for reading in range(cohort.size):
                    self.evaluator.bindings.assign(self.classes.bindings, NEVER)
                    self.evaluator.remembered.clear()
                    self.evaluator.work = 0
                    class_id = self.evaluator.readings[cohort.first + reading]
                    in_target = self.evaluator.matches(rule.target, class_id, ALWAYS)
                    if not self._contexts_hold(rule, in_target):
                        break
                    if reading + 1 == cohort.size:
                        found.append(programs.Breach(word, number))
        return found

    def machines(self):
        """The machines added so far, each named by its rule and word."""
        cdef Penalty* penalty
        cdef size_t at
        found = []
        for at in range(self.penalties.size()):
            penalty = &self.penalties[at]
            if penalty.labels.empty():  # no path breaches it
                continue
            name = "hard rules" if penalty.rule == HARD else self.labels[penalty.rule]
            found.append(as_machine(penalty, f"{name} at word {penalty.word + 1}"))
        return found
