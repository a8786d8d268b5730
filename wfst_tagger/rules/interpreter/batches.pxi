"""A grammar on a stream's batches, in one pass over their fields."""


cdef string word_bound_blank(vector[Passage]& text) noexcept:
    """Take off the `[[…]]` that ends a text, and belongs to the next word."""
    cdef string blank
    if text.empty():
        return blank
    cdef string* last = &text[text.size() - 1].text
    cdef size_t start = last.rfind(b"[[")
    if start < last.size() and last.back() == b"]" and last.compare(start, 5, b"[[/]]"):
        blank = last.substr(start)
        last.resize(start)
    return blank


cdef class BatchDriver(Driver):
    """Windows go to the stream `output` as they are run."""

    cdef Output output
    cdef StreamBatch batch
    cdef const Field* field  # the next to read
    cdef const Field* end
    cdef bint is_unfinished  # the latest cohort may yet get text that ends its window
    cdef bint has_exited, was_cut  # by a pause, where rules could have seen further
    cdef vector[vector[int]] levels
    cdef string blank  # Apertium's text since the latest cohort, if it may hold commands

    def __init__(self, Tables tables, object idle, Stream output, bint traces, bint surface_case):
        super().__init__(tables, idle)
        self.output = Output(self.binder, output, traces, surface_case)

    def feed(self, StreamBatch batch not None):
        cdef size_t token = 0
        self.batch, self.field = batch, batch.fields.data()
        self.end = self.field + batch.fields.size()
        if self.was_cut and batch.tokens.size():
            notify(f"{batch.file}: it fell silent at a blank line, and no rule sees across that")
        while self.field < self.end and not self.has_exited:
            if self.field.kind != f.FORM:
                self._take_text()
                continue
            while token + 1 < batch.tokens.size() and batch.tokens[token].start < self.field.start:
                token += 1
            self._take_cohort(batch.tokens[token].line if batch.tokens.size() else 0)
        if batch.is_pause:
            self._finish_cohort()
            self.was_cut |= self.is_open or self.span and self.oldest != NULL
            self._flush()
        elif not (self.tables.reads_text or self.tables.has_links):
            self._finish_cohort()
            self.run_ready(flushing=False)

    def finish(self):
        self._flush()
        if self.uses_variables:
            self.output.write_commands(None)
            self.binder.variables.values.clear()

    cdef int _flush(self) except -1:
        """End the open window, and run and write all that are in hand."""
        self.is_unfinished = False
        self.close_window()
        return self.run_ready(flushing=True)

    cdef int _finish_cohort(self) except -1:
        if self.is_unfinished:
            self.is_unfinished = False
            self.end_cohort(counted=not self.batch.is_cg)

    cdef inline bint _sees(self, f.FieldKind kind) noexcept:
        return self.field < self.end and self.field.kind == kind

    cdef string _take(self) noexcept:
        self.field += 1
        return self.batch.value(self.field[-1])

    cdef int _take_cohort(self, long line) except -1:
        cdef vector[int] tags
        cdef string lead
        self._finish_cohort()
        if self.blank.size() > len(b"[<STREAMCMD:"):
            self.binder.variables.read(self.blank.decode("utf-8", "replace"))
        self.blank.clear()
        if self.tables.reshapes and not self.batch.is_cg and self.last != NULL:
            lead = word_bound_blank(self.last.text)
        self.start_cohort(b'"<' + self._take() + b'>"')
        self.last.lead.swap(lead)
        self.last.line, self.is_unfinished = line, True
        if self._sees(f.TAG):
            tags.assign(<size_t>self.batch.is_cg, self.last.form)
            while self._sees(f.TAG):
                tags.push_back(self.words.tag(self._take()))
            self.last.shared = new_reading(self.words.analysis(tags, -1), 0)
        if self._sees(f.SURFACE_TAIL):
            self.last.tail = self._take()
        while self._sees(f.SUB_READING) or self._sees(f.LEMMA_TAIL) or self._sees(f.TAG):
            self.field += 1  # the tail's own
        while self._sees(f.READING):
            self._take_reading()
        return self.map_readings()

    cdef int _take_reading(self) except -1:
        cdef Reading* above = NULL
        cdef size_t at, depth = 0
        while not depth or self._sees(f.SUB_READING):
            self.levels.resize(max(self.levels.size(), depth + 1))
            self._take_level(self.levels[depth])
            depth += 1
        if not self.batch.is_cg and not self.tables.left_to_right:
            reverse(self.levels.begin(), self.levels.begin() + depth)
        for at in range(depth):
            self.add_reading(self.levels[at], above)
            above = above.below if above != NULL else self.last.readings.back()

    cdef int _take_level(self, vector[int]& tags) except -1:
        """The form, the lemma and the tags. Apertium's tags from before the lemma come last."""
        cdef bint is_lone_quote = self.field.end < self.field.start
        cdef string lemma = self._take()
        cdef vector[int] prefixes
        cdef bint has_lemma
        tags.assign(2, self.last.form)
        while self._sees(f.TAG) or self._sees(f.LEMMA_TAIL):
            has_lemma = lemma.size() or self.batch.is_cg
            if self._sees(f.LEMMA_TAIL):
                lemma.append(self._take())
            else:
                (&tags if has_lemma else &prefixes).push_back(self.words.tag(self._take()))
        tags[1] = self.words.tag(<string>b'"' if is_lone_quote else b'"' + lemma + b'"')
        tags.insert(tags.end(), prefixes.begin(), prefixes.end())

    cdef int _take_text(self) except -1:
        """Text goes with the latest cohort, or straight out if that has been written."""
        cdef Passage passage
        passage.kind = self.field.kind
        passage.text = self._take()
        if passage.kind == f.BLANK and self.output.parts_windows:
            return 0
        if passage.kind == f.COMMAND and self.binder.variables.read(passage.text.decode()):
            self.uses_variables = True
            return 0
        if self.uses_variables and not self.batch.is_cg:
            self.blank.append(passage.text)
        if passage.kind >= f.FLUSH:
            self.blank.clear()
            self.finish()
            self.has_exited = passage.kind == f.EXIT
        if self.is_unfinished and passage.kind != f.BLANK and self._ends_window(passage.text):
            self.is_unfinished = False
            self.close_window()
            self.newest.closing.push_back(passage)
        elif self.last != NULL:
            self.last.text.push_back(passage)
        else:
            self.output.stream.write_text(passage.kind, passage.text.data(), passage.text.size())

    cdef bint _ends_window(self, const string& text) except -1:
        cdef vector[int] atoms
        if self.tables.text_delimiters < 0 or not self.batch.is_cg:
            return False
        self.binder.tags_in(self.tables.text_delimiters, atoms, False)
        line = [text.decode("utf-8", "replace")]
        return any([matching.match(self.tables.atoms[atom], line) is not None for atom in atoms])

    cdef int write_window(self, Window* window) except -1:
        if self.uses_variables:
            self.output.write_commands(window.cohorts[0].id)
        return self.output.write(window)
