"""The rules that write tags: MAP, ADD, REPLACE, SUBSTITUTE, APPEND, COPY and UNMAP.

Each is linear in the reading's tags. A reading has at most one mapping tag, so one that is given
several becomes as many readings.
"""


cdef inline bint has(vector[int]& tags, int tag) noexcept:
    return find(tags.begin(), tags.end(), tag) != tags.end()


@cython.final
cdef class Editor:
    cdef Tables tables
    cdef Binder binder
    cdef vector[int] written  # the tags that rules have added since this was last cleared

    def __init__(self, Binder binder not None):
        self.binder, self.tables = binder, binder.tables

    cdef int fill(self, Cohort* cohort) except -1:
        """Give a cohort that has no readings a hidden one, whose lemma is its form."""
        cdef string form
        cdef int lemma
        if cohort.readings.empty():
            form = self.binder.words.tags[cohort.form].text
            lemma = self.binder.words.tag(b'"' + form.substr(2, form.size() - 4) + b'"')
            analysis = self.binder.words.analysis(vector[int](1, cohort.form), lemma)
            cohort.readings.push_back(new_reading(analysis, RANK_STEP))
            cohort.readings[0].hidden = True

    cdef int close(self, Cohort* cohort) except -1:
        """Mark a cohort as its window's last."""
        return self.add_tag(cohort, self.binder.words.end_tag)

    cdef int add_tag(self, Cohort* cohort, int tag) except -1:
        """To each of its readings."""
        cdef Reading* reading
        cdef vector[int] tags
        for reading in cohort.readings:
            tags = reading.analysis.tags
            tags.push_back(tag)
            reading.analysis = self.binder.words.analysis(tags, reading.analysis.lemma)

    cdef Window* open_window(self, Window* previous) except NULL:
        cdef Window* window = new Window()
        cdef Cohort* start = self.binder.graph.new_cohort(self.binder.words.start_tag, window)
        window.number = 1
        window.cohorts.push_back(start)
        analysis = self.binder.words.analysis(vector[int](1, start.form), start.form)
        start.readings.push_back(new_reading(analysis, RANK_STEP))
        if previous != NULL:
            window.previous, window.next, previous.next = previous, previous.next, window
            if window.next != NULL:
                window.next.previous = window
        while previous != NULL and previous.next != NULL:
            previous.next.number, previous = previous.number + 1, previous.next
        return window

    cdef int split(self, Cohort* cohort) except -1:
        """End a window after this cohort. The rest is the next window."""
        cdef Window* window = cohort.window
        cdef Window* rest = self.open_window(window)
        rest.cohorts.insert(
            rest.cohorts.end(), window.cohorts.begin() + cohort.position + 1, window.cohorts.end()
        )
        window.cohorts.resize(cohort.position + 1)
        rest.closing.swap(window.closing)
        rest.has_enclosures = window.has_enclosures
        renumber(rest)
        return self.close(cohort)

    cdef int retag(self, Reading* reading, vector[int]& tags) except -1:
        """A reading keeps its lemma unless that is taken away."""
        cdef int lemma = reading.analysis.lemma
        if has(reading.analysis.tags, lemma) and not has(tags, lemma):
            lemma = -1
        reading.analysis = self.binder.words.analysis(tags, lemma)

    cdef int drop(self, Reading* reading, int tag) except -1:
        cdef vector[int] tags = reading.analysis.tags
        tags.erase(remove(tags.begin(), tags.end(), tag), tags.end())
        return self.retag(reading, tags)

    cdef int add_mappings(
        self, Cohort* cohort, Reading* reading, vector[int] mappings, bint mapped
    ) except -1:
        """The reading takes the last mapping, and a copy of it each of the others."""
        cdef vector[int] tags
        cdef Reading* other
        cdef int at, plain, count
        if mappings.empty():
            return 0
        if reading.analysis.mapping >= 0:
            mappings.push_back(reading.analysis.mapping)
            self.drop(reading, reading.analysis.mapping)
        count, plain = mappings.size() - 1, self.binder.words.plain(reading.analysis)
        cdef int ahead = count
        for at in range(count + 1):
            for other in cohort.readings:
                if at < count and other.analysis.mapping == mappings[at]:
                    if self.binder.words.plain(other.analysis) == plain:
                        break
            else:
                other = copied(reading) if at < count else reading
                tags = other.analysis.tags
                tags.push_back(mappings[at])
                other.mapped = mapped
                self.retag(other, tags)
                if at < count:
                    other.rank, ahead = reading.rank - ahead, ahead - 1
                    cohort.readings.push_back(other)

    cdef bint unmap(self, int number, Reading* reading) except -1:
        if reading.analysis.mapping < 0 and not reading.mapped:
            return False
        if reading.analysis.mapping >= 0:
            reading.hidden = False
            self.drop(reading, reading.analysis.mapping)
        reading.mapped = False
        reading.trace.push_back(number)
        return True

    cdef bint edit(self, int number, Cohort* cohort, Reading* head, Reading* reading) except -1:
        """Run a rule on one level of a reading. Returns whether its set of tags has changed."""
        cdef const Rule* rule = self.tables.rules + number
        cdef Analysis* before = reading.analysis
        cdef vector[int] tags, spared
        cdef int tag
        if rule.operation == n.COPY:
            reading = copied(head)
            cohort.readings.push_back(reading)
            head = reading if rule.takes != n.NOTHING else NULL
            while head != NULL:
                tags = self.matching_tags(rule.takes, cohort, head)
                for tag in tags:
                    self.drop(head, tag)
                head = head.below
        elif rule.operation == n.REPLACE:
            if rule.takes != n.NOTHING:
                spared = self.matching_tags(rule.takes, cohort, reading)
            tags = [cohort.form, before.lemma] if before.lemma >= 0 else [cohort.form]
            for tag in self.tags_to_write(rule.writes):
                tags.resize(1 if self.binder.words.tags[tag].is_lemma else tags.size())
            self.retag(reading, tags)
        reading.trace.push_back(number)
        if rule.operation != n.SUBSTITUTE:
            self._write(rule, cohort, reading)
        elif not self._substitute(rule, cohort, reading):
            reading.trace.pop_back()
            return False
        if spared.size():
            tags = reading.analysis.tags
            tags.insert(tags.end(), spared.begin(), spared.end())
            self.retag(reading, tags)
        reading.hidden = False
        reading.mapped |= rule.operation == n.MAP
        return rule.operation == n.COPY or before.mapping != reading.analysis.mapping or (
            self.binder.words.plain(before) != self.binder.words.plain(reading.analysis)
        )

    cdef vector[int] tags_to_write(self, int number):
        """The tags to write for a set, up to any `*`."""
        cdef vector[int] atoms, tags
        cdef int atom
        self.binder.tags_in(number, atoms, False)
        for atom in atoms:
            if self.tables.kinds[atom] == n.ANY:
                break
            tags.push_back(self.binder.tag_to_write(atom))
            self.written.push_back(tags.back())
        return tags

    cdef vector[int] matching_tags(self, int number, Cohort* cohort, Reading* reading):
        """All the tags of a reading that some tag of a set matches."""
        cdef vector[int] atoms, tags = self._own_tags(number, cohort, reading)
        cdef int atom, tag
        self.binder.tags_in(number, atoms, False)
        for tag in reading.analysis.tags:
            for atom in self.binder.words.tags[tag].atoms:
                if has(atoms, atom) and not has(tags, tag):
                    tags.push_back(tag)
        return tags

    cdef vector[int] _own_tags(self, int number, Cohort* cohort, Reading* reading):
        """Those of a set's tags that the reading has; for a pattern, the tag that it matches."""
        cdef vector[int] atoms, tags
        cdef int atom, tag
        self.binder.tags_in(number, atoms, False)
        for atom in atoms:
            tag = self.binder.tag_matching(atom, reading.analysis, cohort)
            if tag >= 0:
                tags.push_back(tag)
        return tags

    cdef int _write(self, const Rule* rule, Cohort* cohort, Reading* reading) except -1:
        cdef vector[int] tags = reading.analysis.tags, mappings, neighbours
        cdef size_t at = tags.size()
        if rule.beside != n.NOTHING:
            neighbours = self._own_tags(rule.beside, cohort, reading)
            found = search(tags.begin(), tags.end(), neighbours.begin(), neighbours.end())
            at = found - tags.begin()
            if at < tags.size() and rule.flags & n.AFTER:
                at += neighbours.size()
        neighbours = self.tags_to_write(rule.writes)
        self._insert(tags, at, neighbours, mappings)
        self.retag(reading, tags)
        return self.add_mappings(cohort, reading, mappings, rule.operation != n.ADD)

    cdef size_t _insert(
        self, vector[int]& tags, size_t at, vector[int]& new_tags, vector[int]& mappings
    ) noexcept:
        """Insert tags, but set mapping tags aside. Returns where they end."""
        cdef int tag
        for tag in new_tags:
            if self.binder.words.tags[tag].is_mapping:
                mappings.push_back(tag)
            else:
                tags.insert(tags.begin() + at, tag)
                at += 1
        return at

    cdef bint _substitute(self, const Rule* rule, Cohort* cohort, Reading* reading) except -1:
        """One tag is replaced wherever it stands. Several are replaced at their last, and `*`
        at the end.
        """
        cdef vector[int] taken = self._own_tags(rule.takes, cohort, reading), tags, mappings
        cdef vector[int]* old = &reading.analysis.tags
        cdef int at, tag, status, last = -1, form = cohort.form
        cdef Reading* other
        for at in range(<int>old.size()):
            last = at if has(taken, old[0][at]) else last
        cdef bint appends = self.tables.sets[rule.takes].traits & n.HOLDS_ALL
        if last < 0 and not appends:
            return False
        cdef vector[int] new_tags = self.tags_to_write(rule.writes)
        for at in range(<int>old.size()):
            if not has(taken, old[0][at]):
                tags.push_back(old[0][at])
            elif at == last or taken.size() == 1:
                self._insert(tags, tags.size(), new_tags, mappings)
        if appends:
            self._insert(tags, tags.size(), new_tags, mappings)
        self.retag(reading, tags)
        self.add_mappings(cohort, reading, mappings, True)
        for tag in new_tags:
            form = tag if self.binder.words.tags[tag].is_form else form
        if form == cohort.form:
            return True
        for status in range(<int>STATUSES):
            for other in readings_of(cohort, status)[0]:
                self.drop(other, cohort.form)
                tags = other.analysis.tags
                tags.push_back(form)
                self.retag(other, tags)
        cohort.form = form
        return True

    cdef Reading* add_reading(self, int number, Cohort* cohort, vector[int]& listed) except NULL:
        """One that a rule spells out, with its form."""
        cdef vector[int] tags, mappings
        self._insert(tags, 0, listed, mappings)
        cdef Reading* reading = new_reading(self.binder.words.analysis(tags, -1), next_rank(cohort))
        reading.trace.push_back(number)
        self.add_mappings(cohort, reading, mappings, False)
        cohort.readings.push_back(reading)
        return reading

    cdef int append(self, int number, Cohort* cohort) except -1:
        """Each lemma among the rule's tags starts a reading."""
        cdef vector[int] listed = self.tags_to_write(self.tables.rules[number].writes)
        cdef vector[int] tags = vector[int](1, cohort.form)
        cdef size_t at
        if listed.empty() or not self.binder.words.tags[listed[0]].is_lemma:
            raise TaggerError("APPEND needs a lemma before any other tag")
        for at in range(listed.size()):
            tags.push_back(listed[at])
            if at + 1 == listed.size() or self.binder.words.tags[listed[at + 1]].is_lemma:
                self.add_reading(number, cohort, tags)
                tags.resize(1)
        if cohort.readings[0].hidden:
            free_reading(cohort.readings[0])
            cohort.readings.erase(cohort.readings.begin())

    cdef bint restore(self, int number, Cohort* cohort) except -1:
        cdef const Rule* rule = self.tables.rules + number
        cdef int status = status_after(rule.flags)
        cdef Readings* removed = readings_of(cohort, status)
        cdef Readings left
        cdef Reading* reading
        for reading in removed[0]:
            if holds(self.binder, rule.writes, reading.analysis, cohort):
                reading.removed_by = NO_RULE
                reading.trace.push_back(number)
                cohort.readings.push_back(reading)
            else:
                left.push_back(reading)
        removed.swap(left)
        return removed.size() < left.size()

    cdef int anchor(self, int number) except -2:
        """The rule that a JUMP goes to, or -1."""
        names = self.binder.words.texts(self.tags_to_write(self.tables.rules[number].writes))
        if not names or names[0] not in self.tables.anchors:
            notify(f"the rule {self.tables.traces[number]} jumps to an anchor that is not there")
            return -1
        return self.tables.anchors[names[0]]
