"""Cohorts in, windows out: where windows end, and when each can be run.

A window is run as soon as it is closed, unless the grammar looks into other windows; then two are
held to either side. So they are if it links or moves cohorts, as its numbers for them then depend
on how far the input has been read. Memory is constant: the vocabulary starts afresh when it has
grown large.
"""

cdef enum:
    SOFT_LIMIT = 300  # cohorts, past which a soft delimiter ends a window
    HARD_LIMIT = 500
    SPAN = 2  # windows

VOCABULARY_BYTES = 96 << 20


cdef class Driver:
    """A subclass brings cohorts, and takes each window that has been run.

    The rules in `idle` are not run.
    """

    cdef Tables tables
    cdef Vocabulary words
    cdef Binder binder
    cdef Editor editor
    cdef Runner runner
    cdef Window* oldest  # the windows in hand are a chain, from here to `newest`
    cdef Window* waiting  # the first that has not been run
    cdef Window* newest
    cdef bint is_open  # more cohorts may join the newest
    cdef Cohort* last  # the latest cohort, until it is written
    cdef bint has_looked_back
    cdef bint uses_variables  # the grammar or the input has some
    cdef int soft_limit, hard_limit, span  # in cohorts, cohorts and windows
    cdef size_t most_bytes
    cdef long windows_done
    cdef long tree_gap, latest_in_tree  # where dependencies delimit windows

    def __init__(self, Tables tables not None, object idle=()):
        self.tables, self.words = tables, Vocabulary(tables)
        self.binder = Binder(self.words)
        self.runner = Runner(self.binder, idle)
        self.editor = self.runner.applier.editor
        self.soft_limit = int(tables.flags.get("soft-limit", SOFT_LIMIT))
        self.hard_limit = int(tables.flags.get("hard-limit", HARD_LIMIT))
        self.tree_gap = int(tables.flags.get("dep-delimit", 0))
        if tables.spans_windows or tables.has_links:
            self.span = int(tables.flags.get("num-windows", SPAN))
        self.uses_variables, self.most_bytes = tables.has_variables, VOCABULARY_BYTES

    def __dealloc__(self):
        cdef Window* window
        while self.oldest != NULL:
            window, self.oldest = self.oldest, self.oldest.next
            free_window(window)

    @property
    def size(self):
        """Roughly, the bytes that it keeps from one window to the next."""
        return self.words.size + self.words.matcher.size + self.editor.written.size() * sizeof(int)

    cdef Cohort* start_cohort(self, const string& form) except NULL:
        """Add a cohort to the open window. The one before it has been ended."""
        if self.words.size + self.words.matcher.size > self.most_bytes:
            self._renew()
        if not self.is_open:
            self.newest = self.editor.open_window(self.newest)
            self.newest.number += self.windows_done if self.oldest == NULL else 0
            if self.uses_variables:
                self.binder.variables.open(self.newest.cohorts[0].id)
            self.oldest = self.oldest if self.oldest != NULL else self.newest
            self.waiting = self.waiting if self.waiting != NULL else self.newest
            self.is_open, self.has_looked_back = True, False
            self.run_ready(flushing=False)
        elif self.tree_gap:
            self.run_ready(flushing=False)
        self.last = self.binder.graph.new_cohort(self.words.tag(form), self.newest)
        self.last.position = self.newest.cohorts.size()
        self.newest.cohorts.push_back(self.last)
        return self.last

    cdef int add_reading(self, vector[int]& tags, Reading* above) except -1:
        """Add a reading to the latest cohort, or a sub-reading below `above`.

        Its mapping tags come last, and several make as many readings.
        """
        cdef vector[int] mappings
        cdef size_t kept = 0
        cdef int tag
        for tag in tags:
            if self.words.tags[tag].is_mapping:
                mappings.push_back(tag)
            else:
                tags[kept] = tag
                kept += 1
        tags.resize(kept)
        cdef Reading* reading = new_reading(self.words.analysis(tags, -1), next_rank(self.last))
        if above != NULL:
            above.below = reading
            mappings.resize(min(mappings.size(), <size_t>1))
            return self.editor.add_mappings(self.last, reading, mappings, True)
        reading.source = self.last.readings.size()
        reading.trace.swap(mappings)  # until its sub-readings have come
        self.last.readings.push_back(reading)
        return 0

    cdef int map_readings(self) except -1:
        cdef Readings readings = self.last.readings
        cdef vector[int] mappings
        cdef Reading* reading
        cdef int at, atom
        for reading in readings:
            mappings.clear()
            mappings.swap(reading.trace)
            self.editor.add_mappings(self.last, reading, mappings, True)
        if self.last.readings.size() > readings.size():
            put_in_order(self.last.readings)
        for at in range(self.tables.reopened.size):
            for reading in self.last.readings:
                if reading.analysis.mapping >= 0:
                    for atom in self.words.tags[reading.analysis.mapping].atoms:
                        reading.mapped &= atom != self.tables.reopened.at[at]
        if self.tables.has_links:
            self.binder.graph.read_tags(self.last, self.words)
        if self.tree_gap and self.last.readings.size():
            self._part_trees()
        return self.editor.fill(self.last)

    cdef int _part_trees(self) except -1:
        """A word starts a window if its number in the tree falls back, or leaps."""
        cdef long number = self.last.links.stated_self, step = number - self.latest_in_tree
        if self.latest_in_tree and self.last.position > 1 and not 0 < step <= self.tree_gap:
            self.editor.split(self.newest.cohorts[self.last.position - 1])
            self.newest, self.latest_in_tree = self.newest.next, 0
        self.latest_in_tree = number or self.latest_in_tree

    cdef int end_cohort(self, bint counted) except -1:
        """Close the window if the latest cohort ends it.

        vislcg3 leaves that cohort out of the window's size, where cg-proc has it `counted`.
        vislcg3 also looks back for a soft delimiter.
        """
        cdef int soft = self.tables.soft_delimiters, hard = self.tables.delimiters, at
        cdef Cohort* cohort = self.last
        self.binder.capturing = False
        self.binder.begin(NULL, NULL)
        cdef bint may_look_back = not (counted or self.has_looked_back)
        if soft >= 0 and cohort.position >= self.soft_limit and may_look_back:
            self.has_looked_back = True
            for at in range(cohort.position - 1, 0, -1):
                if self.runner.applier.contexts.cohort_has(soft, self.newest.cohorts[at]):
                    self.editor.split(self.newest.cohorts[at])
                    self.newest, self.has_looked_back = self.newest.next, False
                    break
        if cohort.position + counted >= self.hard_limit:
            notify(f"a window was cut at {self.hard_limit} words, since no DELIMITERS came")
            return self.close_window()
        if soft >= 0 and cohort.position + counted >= self.soft_limit:
            if self.runner.applier.contexts.cohort_has(soft, cohort):
                return self.close_window()
        if (
            hard >= 0 and not self.tree_gap
            and self.runner.applier.contexts.cohort_has(hard, cohort)
        ):
            return self.close_window()
        return 0

    cdef int close_window(self) except -1:
        if self.is_open:
            self.is_open = False
            self.editor.close(self.newest.cohorts.back())

    cdef int run_ready(self, bint flushing) except -1:
        """Run and write the windows that need no more input; if `flushing`, all of them."""
        cdef int span = 0 if flushing else self.span
        cdef Window* window
        while self.waiting != NULL:
            if self.newest.number - self.waiting.number < span + self.is_open:
                break
            window = self.waiting
            self._run(window)
            self.waiting = window.next
            while self.oldest != self.waiting and window.number - self.oldest.number >= self.span:
                self._release_oldest()
        while flushing and self.oldest != self.waiting:
            self._release_oldest()

    cdef int _run(self, Window* window) except -1:
        if self.tables.has_links:
            self.binder.graph.resolve(self.oldest, self.newest if self.is_open else NULL)
        if self.uses_variables:
            self.binder.variables.begin(window.cohorts[0].id)
        self.runner.run(window)
        if self.uses_variables:
            self.binder.variables.end(window.cohorts[0].id)
        while self.newest.next != NULL:  # DELIMIT has cut the newest in two
            self.newest = self.newest.next

    cdef int _release_oldest(self) except -1:
        """Write a window that no rule can reach any longer."""
        cdef Window* window = self.oldest
        cdef Cohort* cohort
        self.write_window(window)
        self.oldest, self.windows_done = window.next, window.number
        if self.oldest == NULL:
            self.newest = NULL
            self.last = NULL
        if self.uses_variables:
            self.binder.variables.forget(window.cohorts[0].id)
        if self.tables.has_links:
            for cohort in window.cohorts:
                self.binder.graph.forget(cohort)
        free_window(window)

    cdef int write_window(self, Window* window) except -1:
        raise NotImplementedError

    cdef int _renew(self) except -1:
        cdef Vocabulary old = self.words
        cdef Window* window = self.oldest
        cdef Cohort* cohort
        self.words = self.binder.words = Vocabulary(self.tables)
        self.words.matcher.tests = old.matcher.tests
        while window != NULL:
            for cohort in window.cohorts:
                self._carry_over(cohort, old)
            window = window.next

    cdef int _carry_over(self, Cohort* cohort, Vocabulary old) except -1:
        cdef Readings readings = Readings(1, cohort.shared)
        cdef vector[int] tags
        cdef Reading* reading
        cdef Cohort* inner
        cdef int status, tag
        cohort.form = self.words.tag(old.tags[cohort.form].text)
        for status in range(<int>STATUSES):
            for reading in readings_of(cohort, status)[0]:
                readings.push_back(reading)
        for reading in readings:
            while reading != NULL:
                tags.clear()
                for tag in reading.analysis.tags:
                    tags.push_back(self.words.tag(old.tags[tag].text))
                tag = reading.analysis.lemma
                tag = self.words.tag(old.tags[tag].text) if tag >= 0 else tag
                reading.analysis = self.words.analysis(tags, tag)
                reading = reading.below
        for inner in cohort.enclosed:
            self._carry_over(inner, old)
        for inner in cohort.departed:
            self._carry_over(inner, old)
