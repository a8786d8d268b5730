"""What CG-3 contexts mean, as vislcg3 runs them, over one path or over all paths at once.

Each function returns a condition. Where the path is fixed that is a constant, and this is a plain
interpreter. Where it is open that is a decision diagram, which becomes the rule's machine.
A `guard` is the condition under which vislcg3 gets to the call: variables are bound only there.
A test costs one step for each word that it visits, and that step's diagram operations.
"""

cdef int OWN_LINK = programs.OWN_LINK

cdef enum:
    SOME, EVERY, FIRST  # which of a word's readings must be in a set

cdef enum:
    SCANS = SCAN | SCAN_ALL
    MOST_VISITS = 1 << 24  # words visited for one rule at one word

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

    def __init__(self, object program, ReadingClasses classes not None):
        cdef Test test
        self.classes, self.diagrams = classes, Diagrams()
        for written in program.tests:
            test.flags, test.offset, test.stop = written.flags, written.offset, written.stop
            test.target, test.link = written.target, written.link
            test.barrier, test.careful_barrier = written.barrier, written.careful_barrier
            test.alternatives = written.alternatives
            sets = [n for n in (test.target, test.barrier, test.careful_barrier) if n != -1]
            later = [n for n in (written.link, *written.alternatives) if n != -1]
            if (
                -1 in written.alternatives
                or abs(written.offset) > 1 << 20
                or (test.target < 0 and test.alternatives.empty())
                or not all([0 <= number < classes.set_count for number in sets])
                or not all([0 <= number < self.tests.size() for number in later])
            ):
                raise ValueError("a grammar has a context that is out of range")
            test.unifies = any([classes.unifies[<int>number] for number in sets])
            test.unifies |= any([self.tests[<int>number].unifies for number in later])
            if test.target >= 0:
                test.target = classes.query(test.target, written.level)
            test.one_way = test.offset != 0 and not test.flags & (NOT | ABSOLUTE) and not test.stop
            test.simple = test.one_way and not test.unifies and not test.flags & SCAN_ALL
            test.simple &= test.careful_barrier < 0
            self.tests.push_back(test)

    cdef void fix_path(
        self, Lattice lattice, vector[int]& path, int word, int reach
    ) noexcept nogil:
        """Give the words within `reach` of a word the path's readings."""
        cdef int at
        for at in range(max(word - reach, 0), min(word + reach + 1, <int>path.size())):
            self.choices[at + 1].chosen = path[at] - lattice.slots[at].first

    cdef void open_path(self, Lattice lattice, int word, int reach) noexcept nogil:
        """Leave their readings open, but where the lattice has shut all arcs but one."""
        cdef int at, reading, count
        for at in range(max(word - reach, 0), min(word + reach + 1, <int>lattice.slots.size())):
            count = 0
            for reading in range(self.choices[at + 1].size):
                if lattice.shut.empty() or not lattice.shut[lattice.slots[at].first + reading]:
                    count += 1
                    self.choices[at + 1].chosen = reading if count == 1 else -1

    cdef int passes(self, int number, int position, int origin, int guard) noexcept nogil:
        """Whether a test and its links hold, from `position`. A scan may not get to `origin`."""
        cdef Test* test = &self.tests[number]
        cdef int option, settled, untried, found = NEVER
        cdef int size = self.choices.size(), start = position + test.offset
        if test.flags & ABSOLUTE:
            start = test.offset if test.offset >= 0 else size + test.offset
        if test.flags & PASSES_ORIGIN:
            origin = 0
        if test.alternatives.size():
            for option in test.alternatives:
                if (untried := unless(self.diagrams, guard, found)) != NEVER:
                    option = self.passes(option, position, origin, untried)
                    found = either(self.diagrams, found, option)
            found = either(self.diagrams, found, on_no_word(test))
        elif not 0 <= start < size:
            found = on_no_word(test)
        elif test.simple and not origin and (settled := self._on_fixed_path(test, start)) >= 0:
            found = settled
        elif not test.flags & SCANS:
            found = self._visit(test, start, origin, guard).passes
        elif test.offset:
            found = self._scan(test, position, start, origin, guard)
        else:
            found = self._scan_both_ways(test, start, origin, guard)
        return unless(self.diagrams, ALWAYS, found) if test.flags & NEGATE else found

    cdef bint may_pass(self, int number, int position) noexcept nogil:
        """False only if a test fails, whatever its variables and the word in focus hold."""
        cdef Test* test = &self.tests[number]
        cdef int class_id, at = position + test.offset
        if not test.one_way or test.flags & (NEGATE | SCAN_ALL) or test.alternatives.size():
            return True
        while 0 <= at < <int>self.choices.size():
            if at == self.focus or self.choices[at].chosen < 0:
                return True
            class_id = self.readings[self.choices[at].first + self.choices[at].chosen]
            if holds(self.classes, test.target, class_id):
                if test.link < 0 or self.classes.unifies[test.target]:
                    return True
                return self.may_pass(test.link, at)
            if not test.flags & SCAN:
                break
            if test.barrier >= 0 and holds(self.classes, test.barrier, class_id):
                return self.classes.unifies[test.barrier]
            at += 1 if test.offset > 0 else -1
        return False

    cdef int _on_fixed_path(self, Test* test, int at) noexcept nogil:
        """A short cut for the commonest tests, where they meet only fixed words; else -1."""
        cdef int class_id
        while 0 <= at < <int>self.choices.size():
            if at == self.focus or self.choices[at].chosen < 0:
                return -1
            class_id = self.readings[self.choices[at].first + self.choices[at].chosen]
            if holds(self.classes, test.target, class_id):
                return self._linked(test, at, 0, ALWAYS)
            if not test.flags & SCAN:
                break
            if test.barrier >= 0 and holds(self.classes, test.barrier, class_id):
                break
            at += 1 if test.offset > 0 else -1
        return NEVER

    cdef int _scan(self, Test* test, int position, int start, int origin, int guard) noexcept nogil:
        """The result is that of the last word visited.

        A template at a fixed position should match at its `stop`. vislcg3 also takes a match
        further out, if the template's first test has matched nowhere before it.
        """
        cdef int found = NEVER, tried = NEVER, first_match, at = start
        cdef Outcome outcome
        while guard != NEVER and 0 <= at < <int>self.choices.size() and not self.diagrams.exploded:
            outcome = self._visit(test, at, origin, guard)
            if not test.stop or at - position == test.stop:
                found = choose(self.diagrams, guard, outcome.passes, found)
            elif (at - position > test.stop) == (test.offset > 0):
                first_match = unless(self.diagrams, outcome.passes, tried)
                found = choose(self.diagrams, guard, first_match, found)
            if test.stop:
                tried = either(self.diagrams, tried, outcome.matched)
            guard = unless(self.diagrams, guard, outcome.stops)
            at += 1 if test.offset > 0 else -1
        return found

    cdef int _scan_both_ways(self, Test* test, int start, int origin, int guard) noexcept nogil:
        """`0*`: left and right in turn, outwards. Under NOT, a stop on one side ends both."""
        cdef int found = NEVER, distance = 0, side, at, ends, size = self.choices.size()
        cdef int going[2]
        cdef Outcome outcome
        going[0] = going[1] = guard
        while (going[0] != NEVER or going[1] != NEVER) and not self.diagrams.exploded:
            distance += 1
            for side in range(2):
                at = start + (distance if side else -distance)
                if going[side] == NEVER:
                    continue
                if 0 <= at < size:
                    outcome = self._visit(test, at, origin, going[side])
                else:
                    outcome = Outcome(on_no_word(test), ALWAYS, NEVER)
                found = choose(self.diagrams, going[side], outcome.passes, found)
                ends = both(self.diagrams, going[side], outcome.stops)
                if not test.flags & NOT:
                    ends = both(self.diagrams, ends, outcome.passes)
                going[1 - side] = unless(self.diagrams, going[1 - side], ends)
                going[side] = unless(self.diagrams, going[side], outcome.stops)
                if at == (size - 1 if side else 0):
                    going[side] = NEVER
        return found

    cdef Outcome _visit(self, Test* test, int position, int origin, int guard) noexcept nogil:
        cdef int matched, found, stops, quantifier, linked
        cdef bint binds = self.classes.unifies[test.target]
        cdef vector[int] before
        self.work += 1
        self.diagrams.exploded |= self.work > MOST_VISITS
        if origin and position == origin and (test.offset or test.flags & SCANS):
            return Outcome(on_no_word(test), ALWAYS, NEVER)
        if binds and position == self.focus and not test.flags & NOT:
            found = self._binding_each(test, origin, guard, &matched)
        else:
            if binds:
                before = self.bindings
            # vislcg3 ends a careful test under NOT at the first reading.
            quantifier = SOME if not test.flags & CAREFUL else FIRST if test.flags & NOT else EVERY
            found = matched = self._has(test.target, position, quantifier, guard)
            if test.flags & CAREFUL and test.flags & SCAN and position == self.focus:
                matched = self._has(test.target, position, SOME, guard)
            if test.flags & NOT:
                found = unless(self.diagrams, ALWAYS, found)
                if binds:
                    self.bindings = before
            if test.link >= 0:
                linked = self._linked(test, position, origin, both(self.diagrams, guard, found))
                found = both(self.diagrams, found, linked)
            if binds and not test.flags & NOT:
                self._keep_bindings(found, before)
        if not test.flags & SCANS:
            return Outcome(found, ALWAYS, matched)
        stops = matched if test.flags & SCAN else both(self.diagrams, matched, found)
        if stops != ALWAYS and (test.barrier >= 0 or test.careful_barrier >= 0):
            stops = either(self.diagrams, stops, self._bars(test, position, guard))
        return Outcome(found, stops, matched)

    cdef int _linked(self, Test* test, int position, int origin, int guard) noexcept nogil:
        """Scans that bind nothing are remembered, so a chain of `**` takes polynomial time."""
        if test.link < 0 or guard == NEVER:
            return guard if guard == NEVER else ALWAYS
        cdef Test* link = &self.tests[test.link]
        if link.flags & KEEPS_ORIGIN:
            origin = position
        if link.unifies or not test.flags & SCAN_ALL or not link.flags & SCANS:
            return self.passes(test.link, position, origin, guard)
        cdef uint64_t key = (<uint64_t>test.link << 20 | position) << 20 | origin
        cdef int found
        if not self.remembered.count(key):
            found = self.passes(test.link, position, origin, ALWAYS)
            self.remembered[key] = found
        return self.remembered[key]

    cdef int _bars(self, Test* test, int position, int guard) noexcept nogil:
        """Whether a barrier stands here. NOT turns barriers round too."""
        cdef int found = NEVER, careful, barrier, number, linked
        cdef vector[int] before
        if test.unifies:
            before = self.bindings
        for careful in range(2):
            number = test.careful_barrier if careful else test.barrier
            if number < 0:
                continue
            if test.flags & NOT:
                barrier = self._has(number, position, FIRST if careful else SOME, guard)
                barrier = unless(self.diagrams, ALWAYS, barrier)
                if not test.flags & OWN_LINK:
                    linked = self._linked(test, position, 0, both(self.diagrams, guard, barrier))
                    barrier = both(self.diagrams, barrier, linked)
                if test.unifies:
                    self.bindings = before
            else:
                barrier = self._has(number, position, EVERY if careful else SOME, guard)
            found = either(self.diagrams, found, barrier)
        return found

    cdef int _has(self, int number, int position, int quantifier, int guard) noexcept nogil:
        """Whether the word at `position` has its reading, or so many of its readings, in a set."""
        cdef Choices cohort = self.choices[position]
        cdef const int* classes = self.readings.data() + cohort.first
        cdef int reading, other, taken, met = NEVER
        cdef int found = ALWAYS if quantifier == EVERY else NEVER
        if position == self.focus and quantifier == SOME and not self.classes.unifies[number]:
            for reading in range(cohort.size):
                if found != ALWAYS and holds(self.classes, number, classes[reading]):
                    found = either(self.diagrams, found, self.alive[reading])
            return found
        if position == self.focus:
            for reading in range(cohort.size):
                taken = unless(self.diagrams, self.alive[reading], met)
                other = self.matches(number, classes[reading], both(self.diagrams, guard, taken))
                if quantifier == EVERY:
                    found = choose(self.diagrams, taken, both(self.diagrams, found, other), found)
                else:
                    found = either(self.diagrams, found, both(self.diagrams, taken, other))
                if quantifier != EVERY:
                    met = either(self.diagrams, met, taken) if quantifier == FIRST else found
            return found
        if cohort.chosen >= 0:
            found = holds(self.classes, number, classes[cohort.chosen])
            if found and self.classes.unifies[number]:
                found = self.matches(number, classes[cohort.chosen], guard)
            return found
        if not self.classes.unifies[number]:
            for reading in range(cohort.size):
                self.diagrams.stack.push_back(holds(self.classes, number, classes[reading]))
            return self.diagrams.decide(position, cohort.size)
        found = NEVER
        for reading in range(cohort.size):
            if holds(self.classes, number, classes[reading]):
                taken = self.diagrams.has_reading(position, cohort.size, reading)
                other = self.matches(number, classes[reading], both(self.diagrams, guard, taken))
                found = choose(self.diagrams, taken, other, found)
        return found

    cdef int _binding_each(self, Test* test, int origin, int guard, int* matched) noexcept nogil:
        """At the word with all its readings, each binds in turn, and unbinds if the link fails."""
        cdef Choices cohort = self.choices[self.focus]
        cdef bint careful = test.flags & CAREFUL
        cdef int reading, taken, going_on, passed, found = ALWAYS if careful else NEVER
        cdef vector[int] before
        matched[0] = NEVER
        for reading in range(cohort.size):
            taken = both(self.diagrams, guard, self.alive[reading])
            going_on = found if careful else unless(self.diagrams, ALWAYS, found)
            taken = both(self.diagrams, taken, going_on)
            before = self.bindings
            passed = self.matches(test.target, self.readings[cohort.first + reading], taken)
            passed = both(self.diagrams, taken, passed)
            matched[0] = either(self.diagrams, matched[0], passed)
            passed = both(self.diagrams, passed, self._linked(test, self.focus, origin, passed))
            self._keep_bindings(passed, before)
            found = choose(self.diagrams, taken, passed, found)
        if careful and test.flags & SCAN:
            taken = unless(self.diagrams, guard, matched[0])
            passed = self._has(test.target, self.focus, SOME, taken)
            matched[0] = either(self.diagrams, matched[0], passed)
        return found

    cdef void _keep_bindings(self, int condition, vector[int]& before) noexcept nogil:
        cdef size_t at
        for at in range(before.size()):
            self.bindings[at] = choose(self.diagrams, condition, self.bindings[at], before[at])

    cdef int matches(self, int number, int class_id, int guard) noexcept nogil:
        """Whether a set holds a class of reading. A free variable is bound by its first match."""
        if not self.classes.unifies[number]:
            return holds(self.classes, number, class_id)
        if self.classes.sets[number].kind == EXPRESSION:
            return self._matches_expression(number, class_id, guard)
        cdef const Set* asked = self.classes.sets + number
        cdef const Set* values = self.classes.sets + self.classes.pool[asked.parts.first]
        if values.kind == LIST:
            return NEVER
        cdef int at, found = NEVER
        cdef int* bound = self.bindings.data() + self.classes.binding_of[number]
        cdef int free = unless(self.diagrams, ALWAYS, bound[0])
        cdef int binding = both(self.diagrams, guard, free)
        for at in range(values.parts.end - values.parts.first):
            if holds(self.classes, self.classes.pool[values.parts.first + at], class_id):
                found = either(self.diagrams, found, either(self.diagrams, free, bound[1 + at]))
                bound[0] = either(self.diagrams, bound[0], binding)
                bound[1 + at] = either(self.diagrams, bound[1 + at], binding)
                if asked.kind == SAME_MEMBER:
                    binding = NEVER
        return found

    cdef int _matches_expression(self, int number, int class_id, int guard) noexcept nogil:
        """Terms are tried in order, until one matches or a `^` fails the whole set."""
        cdef const Set* asked = self.classes.sets + number
        cdef const int* operands = self.classes.pool + asked.parts.first
        cdef const int* operators = self.classes.pool + asked.keys.first
        cdef int at, tried, operand, before = b"|", term = NEVER, found = NEVER, undecided = ALWAYS
        for at in range(asked.parts.end - asked.parts.first):
            tried = both(self.diagrams, guard, undecided)
            if before == b"+" or before == b"-":
                tried = both(self.diagrams, tried, term)
            operand = self.matches(operands[at], class_id, tried)
            if before == b"|":
                term = operand
            elif before == b"^":
                undecided = unless(self.diagrams, undecided, operand)
            elif before == b"+":
                term = both(self.diagrams, term, operand)
            else:
                term = unless(self.diagrams, term, operand)
            before = operators[at]
            if before == b"|":
                found = either(self.diagrams, found, both(self.diagrams, term, undecided))
                undecided = unless(self.diagrams, undecided, term)
        return found


cdef inline int on_no_word(const Test* test) noexcept nogil:
    """A test that finds no word to look at holds only as a NOT with no link."""
    return ALWAYS if test.flags & NOT and not test.flags & OWN_LINK else NEVER
