"""One rule at one cohort: which readings it matches, and what it then does to them.

Contexts are run once for the cohort, unless each reading may bind or capture something else.
"""

cdef size_t MOST_READINGS = 5 * limits.READINGS_PER_WORD
cdef int MOST_PASSES = limits.GRAMMAR_PASSES


cdef inline bint may_take_last(const Rule* rule) noexcept:
    return rule.flags & n.UNSAFE


cdef inline void trace(Reading* head, int level, int number) noexcept:
    cdef Reading* reading = level_of(head, level) if level != n.ANY_LEVEL else head
    (reading if reading != NULL else head).trace.push_back(number)


@cython.final
cdef class Applier:
    cdef Tables tables
    cdef Binder binder
    cdef Contexts contexts
    cdef Editor editor
    cdef Linker linker
    cdef Reshaper reshaper
    cdef vector[char] idle  # for each rule, whether it is left to the joint search
    cdef list states  # for each reading, what it bound and captured; or None
    cdef vector[Cohort*] reached  # by each context of the rule in hand
    cdef vector[Cohort*] edited  # the cohorts that have new tags
    cdef long clock  # counts the changes that rules have made
    cdef bint had_target  # the last cohort had a reading in the rule's target, or was not tried
    cdef bint delimited, in_final_pass
    cdef bint reshaped, moved  # the window has other cohorts now, or another order
    cdef int resume  # once it is reshaped: the position from which the rule goes on
    cdef int jump  # the rule to go on with, or -1

    def __init__(self, Binder binder not None, object idle):
        self.binder, self.tables = binder, binder.tables
        self.contexts, self.editor, self.states = Contexts(binder), Editor(binder), []
        self.linker = Linker(self.contexts, self.editor)
        self.reshaper = Reshaper(self.contexts, self.editor)
        self.idle.resize(self.tables.rule_count)
        for number in idle:
            if 0 <= number < self.tables.rule_count:
                self.idle[number] = True

    cdef bint apply(self, int number, Cohort* cohort) except -1:
        """Returns whether the cohort's readings have changed."""
        cdef const Rule* rule = self.tables.rules + number
        self.had_target = True
        if not self._is_eligible(rule, cohort):
            return False
        self.binder.capturing = rule.traits & n.HAS_VARIABLE_STRINGS
        self.binder.attached, self.contexts.keeps_bindings = cohort, rule.flags & n.CAPTURE_UNIF
        cdef int passing = self._mark(rule, cohort), operation = rule.operation
        if passing < 0 or passing == 0 and operation != n.IFF:
            return False
        if operation == n.IFF:
            operation = n.SELECT if passing else n.REMOVE
        if passing == <int>cohort.readings.size():
            if operation == n.SELECT or operation == n.REMOVE and not may_take_last(rule):
                return False
        if operation <= n.REMOVE:
            return self._choose(number, self.binder.attached, operation, not passing)
        if operation > n.WITH:
            return self._act_on_cohort(number, cohort)
        return self._act(number, self.binder.attached)

    cdef bint _is_eligible(self, const Rule* rule, Cohort* cohort) noexcept:
        cdef Cohort* left = self.binder.left
        if cohort.readings.size() > 1:
            if rule.operation == n.UNMAP and rule.flags & n.SAFE:
                return False
        elif rule.operation <= n.IFF:
            if rule.operation == n.SELECT or cohort.readings[0].hidden or not may_take_last(rule):
                return False
        if rule.form != n.NOTHING and self.tables.kinds[rule.form] != n.ANY_FORM:
            if not has(self.binder.words.tags[cohort.form].atoms, rule.form):
                return False
        if cohort.links != NULL:
            if cohort.status != LIVE:
                return False
            if self.binder.graph.parent(cohort) == NULL:
                if rule.operation == n.REMPARENT or rule.operation == n.SWITCHPARENT:
                    return False
            elif rule.flags & n.NOPARENT or rule.operation == n.SETPARENT and rule.flags & n.SAFE:
                return False
        if rule.operation == n.DELIMIT and cohort == cohort.window.cohorts.back():
            return False
        if rule.flags & (n.ENCL_INNER | n.ENCL_OUTER):
            return (rule.flags & n.ENCL_INNER != 0) == (
                left != NULL and left.position <= cohort.position <= self.binder.right.position
            )
        return True

    cdef int _mark(self, const Rule* rule, Cohort* cohort) except -2:
        """Set each reading's `in_target` and `passes`. Returns how many pass; -1 if none is in
        the target.
        """
        cdef Binder binder = self.binder
        cdef bint remembers = rule.operation > n.IFF and (
            rule.traits & (n.UNIFIES | n.HAS_VARIABLE_STRINGS)
        )
        cdef bint skips_mapped = n.MAP <= rule.operation <= n.REPLACE or rule.flags & n.NOMAPPED
        cdef bint each_alone = self.tables.sets[rule.target].traits & n.SPECIAL
        cdef bint tested = False, hold = False, any_target = False
        cdef int at, passing = 0, protected = 0
        cdef Reading* head
        cdef Reading* reading
        cdef Analysis* analysis
        if remembers:
            self.states = [None] * cohort.readings.size()
        for at in range(<int>cohort.readings.size()):
            head = cohort.readings[at]
            head.in_target = head.passes = False
            analysis, reading = head.analysis, head
            if rule.level:
                analysis = binder.at_level(head, rule.level)
                reading = head if rule.level == n.ANY_LEVEL else level_of(head, rule.level)
            if analysis == NULL or reading.mapped and skips_mapped:
                continue
            if reading.is_protected and rule.operation != n.UNPROTECT:
                protected += 1
                continue
            binder.begin(cohort, analysis)
            head.active = True
            if holds(binder, rule.target, analysis, cohort):
                any_target, binder.target = True, cohort
                if not tested:
                    hold = self._contexts_hold(rule, cohort)
                    tested = not each_alone and binder.bindings.empty()
                    state = (binder.bindings, binder.captures) if remembers else None
                head.in_target, head.passes = True, hold
                passing += hold
                if remembers:
                    self.states[at] = state
            head.active = False
            if passing and rule.operation == n.WITH:
                break
        self.had_target = any_target or protected
        if protected and (rule.operation == n.SELECT or rule.operation == n.IFF and passing):
            for head in cohort.readings:
                reading = head if rule.level == n.ANY_LEVEL else level_of(head, rule.level)
                head.passes |= reading != NULL and reading.is_protected
        if protected and rule.operation == n.IFF and not passing:
            return 0
        return passing + protected if self.had_target else -1

    cdef bint _contexts_hold(self, const Rule* rule, Cohort* cohort) except -1:
        cdef Contexts contexts = self.contexts
        cdef int at
        self.reached.clear()
        for at in range(rule.tests.first, rule.tests.end):
            if not rule.flags & n.REMEMBERX and self.binder.frames.empty():
                self.binder.mark = cohort
            if not contexts.passes(self.tables.pool[at], cohort):
                return False
            if rule.operation == n.WITH:
                self.reached.push_back(contexts.chosen if contexts.chosen else contexts.reached)
        return True

    cdef bint _choose(self, int number, Cohort* cohort, int operation, bint failed) except -1:
        """SELECT or REMOVE. If the contexts of an IFF have `failed`, its whole target goes."""
        cdef const Rule* rule = self.tables.rules + number
        cdef Readings kept, doomed
        cdef Reading* reading
        cdef bint changed = False
        cdef size_t size = cohort.readings.size()
        for reading in cohort.readings:
            if operation == n.SELECT:
                trace(reading, rule.level, number)
                (&kept if reading.passes else &doomed).push_back(reading)
            elif reading.passes or failed and reading.in_target:
                if rule.flags & n.UNMAPLAST and doomed.size() + 1 == size:
                    changed = self.editor.unmap(number, reading)
                    self.edited.push_back(cohort)
                else:
                    trace(reading, rule.level, number)
                    doomed.push_back(reading)
        self.clock += changed or doomed.size() > 0
        if doomed.empty() or doomed.size() == size and not may_take_last(rule):
            return changed
        cdef int status = status_after(rule.flags)
        for reading in doomed:
            reading.removed_by = number
            readings_of(cohort, status).push_back(reading)
        if operation == n.SELECT:
            cohort.readings.swap(kept)
        while operation == n.REMOVE and doomed.size():  # the last takes its place, as in vislcg3
            size = find(cohort.readings.begin(), cohort.readings.end(), doomed.back()) - (
                cohort.readings.begin()
            )
            cohort.readings[size] = cohort.readings.back()
            cohort.readings.pop_back()
            doomed.pop_back()
        self.editor.fill(cohort)
        cohort.was_settled |= cohort.readings.size() == 1
        return True

    cdef bint _act(self, int number, Cohort* cohort) except -1:
        cdef const Rule* rule = self.tables.rules + number
        cdef int operation = rule.operation
        cdef Readings readings = cohort.readings
        cdef Reading* head
        cdef Reading* reading
        cdef bint changed = False
        cdef size_t at
        for at in range(readings.size()):
            head = readings[at]
            reading = head if rule.level == n.ANY_LEVEL else level_of(head, rule.level)
            if not head.passes or reading == NULL:
                continue
            self._recall(rule, at)
            if operation == n.PROTECT or operation == n.UNPROTECT:
                reading.is_protected = operation == n.PROTECT
                reading.trace.push_back(number)
                continue
            if operation == n.JUMP or operation == n.WITH:
                reading.trace.push_back(number)
                return self._run_block(number, cohort)
            if operation == n.DELIMIT:
                self.editor.split(cohort)
                self.delimited = True
                return True
            self.edited.push_back(cohort)
            if operation == n.RESTORE:
                if not self.editor.restore(number, cohort):
                    return False
                reading.trace.push_back(number)
                return True
            self.clock += 1
            if operation == n.APPEND:
                self.editor.append(number, cohort)
                changed = True
                break
            if operation == n.UNMAP:
                changed |= self.editor.unmap(number, reading)
            else:
                changed |= self.editor.edit(number, cohort, head, reading)
        if cohort.readings.size() > MOST_READINGS:
            raise TaggerError(f"a word has got over {MOST_READINGS:,} readings; does it loop?")
        return changed or cohort.readings.size() != readings.size()

    cdef int _recall(self, const Rule* rule, size_t reading) except -1:
        """Bring back what a reading bound and captured."""
        if rule.traits & (n.UNIFIES | n.HAS_VARIABLE_STRINGS):
            state = self.states[reading] if reading < <size_t>len(self.states) else None
            self.binder.bindings, captures = state or ([], [])
            self.binder.captures = list(captures)

    cdef bint _act_on_cohort(self, int number, Cohort* target) except -1:
        """The rules that act once, for the first reading that passes."""
        cdef const Rule* rule = self.tables.rules + number
        cdef Cohort* cohort = self.binder.attached
        cdef size_t at = 0
        while at + 1 < target.readings.size() and not target.readings[at].passes:
            at += 1
        cdef Reading* reading = target.readings[at]
        self._recall(rule, at)
        if rule.operation >= n.SETPARENT:
            self.edited.push_back(target)
            if not self.linker.link(number, target):
                return False
            reading.hidden, cohort = False, target
        elif rule.operation == n.SWITCHPARENT:
            self.linker.switch_parent(number, cohort)
        elif rule.operation == n.REMPARENT:
            self.binder.graph.detach(cohort)
        elif rule.operation <= n.REMVARIABLE:
            self._assign(rule)
        elif not self._reshape(number, target, cohort):
            return False
        self.clock += 1
        if rule.operation <= n.ADDCOHORT or rule.operation >= n.REMPARENT:
            for reading in cohort.readings:
                if reading.passes:
                    trace(reading, rule.level, number)
                    if rule.operation > n.REMVARIABLE:
                        break
        return n.ADDCOHORT <= rule.operation <= n.SWITCH or rule.operation >= n.SETPARENT

    cdef bint _reshape(self, int number, Cohort* target, Cohort* cohort) except -1:
        """`cohort` is the target, or the one that a context has marked with A."""
        cdef const Rule* rule = self.tables.rules + number
        cdef Partner partner
        if cohort.status != LIVE or is_window_start(cohort) and rule.operation != n.ADDCOHORT:
            return False
        if rule.operation == n.ADDCOHORT:
            self.reshaper.add(number, cohort)
        elif rule.operation == n.REMCOHORT:
            self.reshaper.remove(number, cohort)
        elif rule.operation == n.SPLITCOHORT:
            cohort = self.reshaper.split(number, cohort)
        elif rule.operation == n.MERGECOHORTS:
            cohort = self.reshaper.merge(number, target, cohort)
            if cohort == NULL:
                return False
        else:
            finder = self.tables.tests + self.tables.pool[rule.partners.first]
            partner, cohort = self.linker.partner(rule, finder, target), target
            if not partner.passes or partner.cohort == target:
                return False
            if rule.operation == n.COPYCOHORT:
                self.reshaper.copy(number, target, partner.cohort)
            elif partner.cohort.window != target.window:
                return False
            else:
                is_moved = self.reshaper.move(number, target, partner.cohort)
                self.moved |= is_moved
                return is_moved
        if rule.operation not in (n.MERGECOHORTS, n.SPLITCOHORT) or cohort.window != target.window:
            cohort = target
        self.reshaped, self.resume = True, cohort.position + (cohort.status == LIVE)
        return True

    cdef int _assign(self, const Rule* rule) except -1:
        cdef vector[int] names, values
        cdef int atom
        variables, is_written = self.binder.variables, rule.flags & n.OUTPUT != 0
        self.binder.tags_in(rule.writes, names, False)
        if rule.operation == n.REMVARIABLE:
            for atom in names:
                if name := variables.named(self.binder.expanded(atom), self.binder.matches):
                    variables.assign(name, None, is_written)
            return 0
        self.binder.tags_in(rule.takes, values, False)
        if names.size() and values.size():
            name = text_of(self.binder.expanded(names[0]))
            variables.assign(name, text_of(self.binder.expanded(values[0])), is_written)

    cdef bint _run_block(self, int number, Cohort* cohort) except -1:
        """Set where a JUMP goes; or run a WITH's rules on its cohort, and on those they name."""
        cdef const Rule* rule = self.tables.rules + number
        cdef vector[Cohort*] cohorts
        cdef Cohort* other
        cdef bint changed = False, again
        cdef int at, inner
        if rule.operation == n.JUMP:
            self.jump = self.editor.anchor(number)
            return False
        self.binder.frames.push_back(Frame(cohort, self.binder.mark, self.reached))
        for at in range(rule.inner.first, rule.inner.end):
            inner = self.tables.pool[at]
            if self.idle[inner]:
                continue
            cohorts = self._targets_in_block(self.tables.rules[inner].target, cohort)
            for _ in range(MOST_PASSES):
                again = False
                for other in cohorts:
                    again |= not self.delimited and self.apply(inner, other)
                changed |= again
                if not again or not self.tables.rules[inner].flags & n.REPEAT:
                    break
            else:
                notify(f"the rule {self.tables.traces[inner]} was stopped: it never ends")
        self.binder.frames.pop_back()
        self.resume = cohort.position + (cohort.status == LIVE)
        self.had_target = True
        return changed

    cdef vector[Cohort*] _targets_in_block(self, int number, Cohort* cohort) noexcept:
        """The WITH's own cohort, and those that a set names as `_C1_` or its like."""
        cdef const Set* target = self.tables.sets + number
        cdef vector[Cohort*] cohorts = Cohorts(1, cohort)
        cdef Cohort* other
        cdef int member, atom
        if target.kind != n.LIST:
            return cohorts
        for member in range(target.parts.first, target.parts.end, 2):
            for atom in range(self.tables.pool[member], self.tables.pool[member + 1]):
                other = self.binder.context_named(self.tables.pool[atom])
                if other != NULL and other.position and other.window == cohort.window:
                    if not is_among(other, cohorts):
                        cohorts.push_back(other)
        return cohorts
