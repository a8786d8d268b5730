"""A whole grammar on one window: its sections, each with those before it, until nothing changes.

Rules are found from the readings that their targets hold, so a pass costs nothing for the others.
A rule is not run again until some rule has acted.
"""

# What a rule has to do in the window in hand.
cdef struct Agenda:
    vector[Cohort*] cohorts  # in order
    long tried  # `Applier.clock` when it was last run

cdef extern from *:
    int __builtin_ctzll(uint64_t bits) noexcept


@cython.final
cdef class Runner:
    cdef Tables tables
    cdef Applier applier
    cdef vector[Agenda] agendas
    cdef vector[uint64_t] listed  # a bit for each rule that has had a cohort
    cdef vector[int] sections  # those that have rules, in order
    cdef unordered_map[uint64_t, bint] mentions
    cdef int section, furthest  # how far the run has got: a section, and a rule of it
    cdef int most_runs  # of a section; 0 for as many as it takes
    cdef bint has_final_rules, traces_passes

    def __init__(self, Binder binder not None, object idle):
        self.tables, self.applier = binder.tables, Applier(binder, idle)
        self.agendas.resize(self.tables.rule_count)
        self.listed.resize(self.tables.rule_count // 64 + 1)
        flags = self.tables.flags
        self.most_runs = int(flags.get("max-runs", "single-run" in flags))
        self.traces_passes = "trace-encl" in flags
        sections = set()
        for number in range(self.tables.rule_count):
            sections.add(self.tables.rules[number].section)
            self.has_final_rules |= self.tables.rules[number].flags & n.ENCL_FINAL != 0
        self.sections = sorted([section for section in sections if section >= 0])

    cdef int run(self, Window* window) except -1:
        """Parentheses are taken out, and put back one at a time, with a run after each."""
        cdef Binder binder = self.applier.binder
        cdef int number
        self._enclose(window)
        binder.left = binder.right = NULL
        binder.frames.clear()
        self.applier.editor.written.clear()  # a JUMP or a COPYCOHORT may have left some
        self.applier.in_final_pass = False
        for number in range(MOST_PASSES):
            if self.traces_passes:
                for cohort in window.cohorts:
                    trace_all(cohort, -1 - number)  # in a trace, passes count down from -1
            self._run_sections(window)
            if self.applier.delimited:
                if binder.right != NULL and binder.right.window != window:
                    binder.left = binder.right = NULL
            elif not self._open_enclosure(window):
                if self.applier.in_final_pass or not window.has_enclosures:
                    break
                binder.left = binder.right = NULL
                self.applier.in_final_pass = True
        while self._open_enclosure(window):
            pass
        if self.tables.reshapes:
            self.applier.reshaper.restore_ignored(window)

    cdef int _run_sections(self, Window* window) except -1:
        cdef int section, runs
        cdef bint runs_once
        self.applier.delimited = False
        if self.applier.in_final_pass and not self.has_final_rules:
            return 0
        self._index(window)
        for section in self.sections:
            self.section, self.furthest = section, 0
            runs_once = section == 0 or section == n.AFTER_SECTIONS
            for runs in range(1, MOST_PASSES + 2):
                if not self._run_rules(window, section if runs_once else 1, section) or runs_once:
                    break
                if self.applier.delimited or runs == self.most_runs:
                    break
            else:
                notify(f"the grammar goes on changing a window after {MOST_PASSES:,} passes")
                section = n.AFTER_SECTIONS
                self._run_rules(window, section, section)
                return 0
            if self.applier.delimited:
                break

    cdef bint _run_rules(self, Window* window, int low, int high) except -1:
        """The rules of these sections, in order. Returns whether another pass is called for."""
        cdef const Rule* rule
        cdef bint again = False, changed
        cdef int repeats = 0, number = self._next_listed(0)
        PyErr_CheckSignals()
        while number >= 0 and not self.applier.delimited:
            rule, changed, self.applier.jump = self.tables.rules + number, False, -1
            self.furthest = max(self.furthest, number) if rule.section == high else self.furthest
            if low <= rule.section <= high and self.agendas[number].tried != self.applier.clock:
                if not window.has_enclosures or (
                    (rule.flags & n.ENCL_FINAL != 0) == self.applier.in_final_pass
                ):
                    changed = self._run_rule(number, window)
            again |= changed and not rule.flags & n.NOITERATE
            if self.applier.jump >= 0 or changed and rule.flags & n.REPEAT:
                repeats += 1
                if repeats <= MOST_PASSES * <int>window.cohorts.size():
                    self.applier.clock += self.applier.jump < 0
                    number = number if self.applier.jump < 0 else self.applier.jump
                    number = self._next_listed(number)
                    continue
                notify(f"the rule {self.tables.traces[number]} was stopped: it never ends")
            number = self._next_listed(number + 1)
        self.furthest = self.tables.rule_count
        return again

    cdef bint _run_rule(self, int number, Window* window) except -1:
        """A cohort that has no reading in the target comes off the rule's agenda."""
        cdef vector[Cohort*]* cohorts = &self.agendas[number].cohorts
        cdef Cohort* cohort
        cdef Cohort* edited
        cdef bint changed = False
        cdef size_t at = 0
        self.agendas[number].tried = self.applier.clock
        while at < cohorts.size() and not self.applier.delimited and self.applier.jump < 0:
            cohort = cohorts[0][at]
            try:
                changed |= self.applier.apply(number, cohort)
            except TaggerError as fault:
                raise TaggerError(f"at the rule {self.tables.traces[number]}: {fault}") from None
            if self.applier.reshaped:
                self._index(window)
                at = 0
                while at < cohorts.size() and cohorts[0][at].position < self.applier.resume:
                    at += 1
                continue
            if self.applier.edited.size():
                for edited in self.applier.edited:
                    if edited.window == cohort.window and edited.position:
                        self._index_again(edited)
                self.applier.edited.clear()
                self.applier.editor.written.clear()
                at = find(cohorts.begin(), cohorts.end(), cohort) - cohorts.begin()
            if self.applier.had_target:
                at += 1
            else:
                cohorts.erase(cohorts.begin() + at)
        if self.applier.moved:
            self._index(window)
        return changed

    cdef int _next_listed(self, int number) noexcept:
        cdef size_t at = number >> 6
        cdef uint64_t bits = self.listed[at] >> (number & 63) << (number & 63)
        while not bits:
            at += 1
            if at == self.listed.size():
                return -1
            bits = self.listed[at]
        return at << 6 | __builtin_ctzll(bits)

    cdef int _index(self, Window* window) except -1:
        cdef const Rule* rules = self.tables.rules
        cdef vector[Cohort*]* cohorts
        cdef Cohort* cohort
        cdef Reading* reading
        cdef int number = self._next_listed(0)
        while number >= 0:
            self.agendas[number].cohorts.clear()
            number = self._next_listed(number + 1)
        self.listed.assign(self.listed.size(), 0)
        self.applier.clock += 1
        self.applier.reshaped = self.applier.moved = False
        self.applier.edited.clear()
        for cohort in window.cohorts:
            cohort.was_settled = cohort.readings.size() == 1
            for reading in cohort.readings:
                while reading != NULL and cohort.position:
                    for number in self.applier.binder.words.rules_for(reading.analysis)[0]:
                        if cohort.was_settled and rules[number].operation <= n.IFF:
                            if not rules[number].flags & n.UNSAFE:
                                continue
                        cohorts = &self.agendas[number].cohorts
                        if cohorts.empty() or cohorts.back() != cohort:
                            if not self.applier.idle[number]:
                                cohorts.push_back(cohort)
                                self.listed[number >> 6] |= 1ULL << (number & 63)
                    reading = reading.below

    cdef int _index_again(self, Cohort* cohort) except -1:
        """After an edit. As in vislcg3, a rule that has passed a cohort over comes back to it only
        for a new tag that its target names plainly.
        """
        cdef vector[Cohort*]* cohorts
        cdef Reading* reading
        cdef int number, tag, atom
        cdef size_t at
        cdef const Rule* rule
        cdef bint wanted
        for reading in cohort.readings:
            while reading != NULL:
                for number in self.applier.binder.words.rules_for(reading.analysis)[0]:
                    cohorts, at = &self.agendas[number].cohorts, 0
                    while at < cohorts.size() and cohorts[0][at].position < cohort.position:
                        at += 1
                    if at < cohorts.size() and cohorts[0][at] == cohort:
                        continue
                    rule = self.tables.rules + number
                    wanted = not self._has_passed(number, cohort)
                    for tag in self.applier.editor.written:
                        for atom in self.applier.binder.words.tags[tag].atoms:
                            wanted = wanted or atom == rule.form
                            wanted = wanted or self._mentions(rule.target, atom)
                    if wanted and not self.applier.idle[number]:
                        cohorts.insert(cohorts.begin() + at, cohort)
                        self.listed[number >> 6] |= 1ULL << (number & 63)
                reading = reading.below

    cdef bint _has_passed(self, int number, Cohort* cohort) noexcept:
        """Whether a rule has had its turn at a cohort. One that chooses among readings has none
        at a cohort with a single reading.
        """
        cdef const Rule* rule = self.tables.rules + number
        if rule.operation <= n.IFF and cohort.was_settled:
            return False
        if rule.section != self.section:
            return rule.section < self.section
        return number < self.furthest

    cdef bint _mentions(self, int number, int atom) except -1:
        cdef const Set* asked = self.tables.sets + number
        cdef const int* pool = self.tables.pool
        cdef uint64_t key = <uint64_t>number << 32 | atom
        cdef bint found = False
        cdef int at, place
        if asked.traits & n.SPECIAL:
            return False
        if not self.mentions.count(key):
            if asked.kind == n.LIST:
                for at in range(asked.parts.first, asked.parts.end, 2):
                    for place in range(pool[at], pool[at + 1]):
                        found |= pool[place] == atom
            else:
                for at in range(asked.parts.first, asked.parts.end):
                    found = found or self._mentions(pool[at], atom)
            self.mentions[key] = found
        return self.mentions[key]

    cdef bint _has_atom(self, Cohort* cohort, int atom) noexcept:
        cdef Reading* reading
        cdef vector[int]* atoms
        for reading in cohort.readings:
            atoms = &reading.analysis.reading_class.atoms
            if binary_search(atoms.begin(), atoms.end(), atom):
                return True
        return False

    cdef int _enclose(self, Window* window) except -1:
        """From the right, move each parenthesis into the cohort before it."""
        cdef const int* pairs = self.tables.parentheses.at
        cdef vector[Cohort*]* cohorts = &window.cohorts
        cdef vector[Cohort*]* enclosed
        cdef int left, right, pair
        if not self.tables.parentheses.size:
            return 0
        for left in range(<int>cohorts.size() - 1, 0, -1):
            for pair in range(0, self.tables.parentheses.size, 2):
                right = left if self._has_atom(cohorts[0][left], pairs[pair]) else cohorts.size()
                while right < <int>cohorts.size():
                    if self._has_atom(cohorts[0][right], pairs[pair + 1]):
                        break
                    right += 1
                if right < <int>cohorts.size():
                    enclosed = &cohorts[0][left - 1].enclosed
                    enclosed.insert(
                        enclosed.begin(), cohorts.begin() + left, cohorts.begin() + right + 1
                    )
                    cohorts.erase(cohorts.begin() + left, cohorts.begin() + right + 1)
                    window.has_enclosures = True
                    break
        renumber(window)

    cdef bint _open_enclosure(self, Window* window) noexcept:
        cdef vector[Cohort*] enclosed
        cdef size_t at
        if not window.has_enclosures:
            return False
        for at in range(window.cohorts.size()):
            if window.cohorts[at].enclosed.size():
                enclosed.swap(window.cohorts[at].enclosed)
                window.cohorts.insert(
                    window.cohorts.begin() + at + 1, enclosed.begin(), enclosed.end()
                )
                renumber(window)
                self.applier.binder.left, self.applier.binder.right = enclosed[0], enclosed.back()
                return True
        return False
