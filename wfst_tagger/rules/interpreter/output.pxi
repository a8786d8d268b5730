"""Windows into a stream: which readings vislcg3 and cg-proc write, and with which tags.

It is linear in the readings, but for a sort of each cohort's.
"""

# Readings that differ only in their mapping tags are written as one.
cdef struct Merged:
    Reading* reading
    vector[int] mappings


@cython.final
cdef class Output:
    """With `traces`, removed readings and rules' names are written. With `surface_case`, a lemma
    takes the capitals of its word, as under `cg-proc -w`.
    """

    cdef Binder binder
    cdef Stream stream
    cdef bint is_cg, traces, surface_case
    cdef bint parts_windows  # by a blank line, in place of the input's own
    cdef bint traces_removed, shows_end, shows_ids, keeps_stated, splits_mappings, is_unique
    cdef bint writes_first_only, writes_tags, is_absolute, cases_as_before
    cdef string arrow
    cdef int digits  # of a word's number, where windows are numbered too

    def __init__(self, Binder binder, Stream stream, bint traces, bint surface_case):
        self.binder, self.stream, self.is_cg = binder, stream, stream.batch.is_cg
        flags = binder.tables.flags
        self.traces = traces or any([name.startswith("trace") for name in flags])
        self.traces = self.traces and not stream.for_tagging
        self.traces_removed = self.traces and "trace-no-removed" not in flags
        self.surface_case = surface_case and not self.is_cg
        self.cases_as_before = "older-casing" in flags
        self.parts_windows = self.is_cg and not stream.for_tagging and "no-break" not in flags
        self.shows_end, self.shows_ids = "show-end-tags" in flags, "print-ids" in flags
        self.splits_mappings, self.is_unique = "split-mappings" in flags, "unique-tags" in flags
        self.keeps_stated, self.is_absolute = "dep-original" in flags, "dep-absolute" in flags
        self.writes_first_only = "first" in flags and not self.is_cg
        self.writes_tags = self.traces or "generation" not in flags or self.is_cg
        stream.has_forms, stream.has_units = "no-word-forms" not in flags, "generation" not in flags
        self.arrow = ("→" if "unicode-tags" in flags or not self.is_cg else "->").encode()
        self.digits = len(flags.get("hard-limit", "500"))

    cdef int write_commands(self, object window) except -1:
        """Those that set a window's variables. In Apertium's stream they pass as text."""
        for line in self.binder.variables.commands(window):
            if self.is_cg:
                text = line.encode()
                self.stream.write_text(f.COMMAND, text, len(text))

    cdef int write(self, Window* window) except -1:
        cdef Cohort* cohort
        cdef Cohort* departed
        for cohort in window.cohorts:
            if not is_window_start(cohort):
                self._write_cohort(cohort)
            for departed in cohort.departed:
                if self.traces_removed and self.is_cg:
                    self.stream.write_text(f.TEXT, b"; ", 2)
                    self._write_cohort(departed)
                else:
                    self._write_text(departed.text)
        self._write_text(window.closing)
        if self.parts_windows:
            self.stream.write_text(f.BLANK, b"\n", 1)

    cdef int _write_cohort(self, Cohort* cohort) except -1:
        cdef string* form = &self.binder.words.tags[cohort.form].text
        cdef Readings live = cohort.readings
        cdef int tag
        self.stream.line = cohort.line
        if cohort.lead.size():
            self.stream.write_text(f.TEXT, cohort.lead.data(), cohort.lead.size())
        self.stream.write_form(form.substr(2, form.size() - 4))
        if cohort.shared != NULL and self.stream.has_forms:
            for tag in cohort.shared.analysis.tags:
                if tag != cohort.form:
                    self.stream.write_tag(self.binder.words.tags[tag].text)
        self.stream.end_form(cohort.tail)
        live.insert(live.end(), cohort.ignored.begin(), cohort.ignored.end())
        if self.writes_first_only:
            put_in_order(live)
            live.resize(1)
        self._write_readings(cohort, live, removed=cohort.status == REMOVED)
        if self.traces_removed:
            self._write_readings(cohort, cohort.delayed, removed=True)
            self._write_readings(cohort, cohort.removed, removed=True)
        self.stream.end_cohort()
        self._write_text(cohort.text)

    cdef void _write_text(self, const vector[Passage]& passages) noexcept:
        cdef const Passage* passage
        cdef size_t at
        for at in range(passages.size()):
            passage = &passages[at]
            self.stream.write_text(passage.kind, passage.text.data(), passage.text.size())

    cdef int _write_readings(self, Cohort* cohort, Readings readings, bint removed) except -1:
        cdef vector[int] no_mappings
        if readings.size() == 1:
            return self._write_reading(cohort, readings[0], no_mappings, removed)
        if self.is_cg and not self.splits_mappings:
            return self._write_merged(cohort, readings, removed)
        return self._write_distinct(cohort, readings, removed)

    cdef int _write_distinct(self, Cohort* cohort, Readings& readings, bint removed) except -1:
        """Readings with the same tags are written once."""
        cdef unordered_set[string] written
        cdef vector[int] no_mappings
        cdef Reading* reading
        cdef Reading* level
        cdef string key
        put_in_order(readings)
        for reading in readings:
            key, level = self._key(reading, self.traces), reading
            while level != NULL:
                key.append(<const char*>&level.analysis.mapping, sizeof(int))
                level = level.below
            if written.insert(key).second or self.splits_mappings:
                self._write_reading(cohort, reading, no_mappings, removed)

    cdef int _write_merged(self, Cohort* cohort, Readings& readings, bint removed) except -1:
        """A reading with no mapping gives way to its like that has one."""
        cdef vector[Merged] merged
        cdef unordered_map[string, size_t] groups
        cdef unordered_map[string, bint] has_mapping
        cdef Readings firsts
        cdef Reading* reading
        cdef Merged* group
        cdef string key
        cdef vector[int] none
        for reading in readings:
            has_mapping[self._key(reading, False)] |= mappings_in(reading) > 0
            key = self._key(reading, self.traces)
            key.push_back(<char>mappings_in(reading))
            if not groups.count(key):
                groups[key] = merged.size()
                merged.push_back(Merged(reading, none))
                firsts.push_back(reading)
            group = &merged[groups[key]]
            if reading.analysis.mapping >= 0 and not has(group.mappings, reading.analysis.mapping):
                group.mappings.push_back(reading.analysis.mapping)
        cdef Readings ordered = firsts
        put_in_order(ordered)
        for reading in ordered:
            group = &merged[find(firsts.begin(), firsts.end(), reading) - firsts.begin()]
            self._write_reading(
                cohort,
                reading,
                group.mappings if merged.size() < readings.size() else none,
                removed or not mappings_in(reading) and has_mapping[self._key(reading, False)],
            )

    cdef string _key(self, Reading* reading, bint with_trace):
        cdef string key
        cdef int plain
        while reading != NULL:
            if self.binder.tables.ordered:
                key.append(<const char*>&reading.analysis, sizeof(Analysis*))
            else:
                plain = self.binder.words.plain(reading.analysis)
                key.append(<const char*>&plain, sizeof(int))
            if with_trace:
                key.append(<const char*>reading.trace.data(), reading.trace.size() * sizeof(int))
            reading = reading.below
        return key

    cdef int _write_reading(
        self, Cohort* cohort, Reading* reading, vector[int]& mappings, bint removed
    ) except -1:
        cdef Readings levels
        cdef size_t depth
        if reading.hidden and cohort.status != REMOVED or removed and not self.traces:
            return 0
        if reading.below == NULL:
            return self._write_level(cohort, reading, 0, mappings, removed)
        while reading != NULL:
            levels.push_back(reading)
            reading = reading.below
        if not self.is_cg and not self.binder.tables.left_to_right:
            reverse(levels.begin(), levels.end())
        for depth in range(levels.size()):
            self._write_level(cohort, levels[depth], depth, mappings, removed)
        return 0

    cdef int _write_level(
        self, Cohort* cohort, Reading* level, int depth, vector[int]& mappings, bint removed
    ) except -1:
        """`mappings`, if there are any, stand last on top, in place of the reading's own."""
        cdef Analysis* analysis = level.analysis
        cdef bint is_merged = depth == 0 and mappings.size()
        cdef bint hides_parents = self.binder.graph.shows_parents and not self.keeps_stated
        cdef string lemma
        cdef Tag* tag
        cdef int number
        cdef size_t at
        if analysis.lemma >= 0:
            lemma = self.binder.words.tags[analysis.lemma].text
            tag = &self.binder.words.tags[cohort.form]
            if self.surface_case and has_capitals(tag.text):
                lemma = cased(tag.text, lemma, depth == 0, self.cases_as_before)
        self.stream.write_lemma(lemma, depth, removed)
        if not self.writes_tags:
            self.stream.end_level()
            return 0
        for at in range(analysis.tags.size()):
            number = analysis.tags[at]
            tag = &self.binder.words.tags[number]
            if number <= self.binder.words.end_tag and not (self.shows_end and self.is_cg):
                continue
            if number == analysis.lemma or number == cohort.form:
                continue
            if self.is_unique and count(analysis.tags.begin(), analysis.tags.begin() + at, number):
                continue
            if tag.is_dependency and hides_parents:
                continue
            if self.is_cg and tag.is_relation and self.binder.graph.shows_relations:
                continue
            if self.is_cg and tag.is_mapping:  # it comes last
                continue
            if self.is_cg or not (tag.is_form or tag.is_lemma):
                self.stream.write_tag(tag.text)
        if is_merged:
            for number in mappings:
                self.stream.write_tag(self.binder.words.tags[number].text)
        elif self.is_cg and analysis.mapping >= 0:
            self.stream.write_tag(self.binder.words.tags[analysis.mapping].text)
        if self.is_cg or level.below == NULL:
            self._write_links(cohort)
        if self.traces:
            for number in level.trace:
                if number < 0:
                    self.stream.write_tag(b"ENCL:" + to_string(-number))
                else:
                    self.stream.write_tag(self.binder.tables.traces.at(number))
        self.stream.end_level()

    cdef int _write_links(self, Cohort* cohort) except -1:
        """A cohort with no parent is written as its own."""
        cdef Cohort* parent
        cdef Relation relation
        if self.binder.graph.shows_parents and cohort.status != REMOVED:
            parent = self.binder.graph.parent(cohort)
            parent = parent if parent != NULL else cohort
            self.stream.write_tag(b"#" + self._number(cohort) + self.arrow + self._number(parent))
        if not self.is_cg or not (self.shows_ids or cohort.links and cohort.links.is_related):
            return 0
        self.stream.write_tag(b"ID:" + to_string(cohort.id))
        if cohort.links != NULL:
            relations = []
            for relation in cohort.links.relations:
                name = relation.name.decode()
                relations.append((precedence(name), relation.target, name))
            for _, target, name in sorted(relations):
                self.stream.write_tag(f"R:{name}:{target}".encode())

    cdef string _number(self, Cohort* cohort) except *:
        if self.is_absolute:
            return to_string(cohort.id)
        if self.binder.graph.has_spanned and self.is_cg:
            return f"{cohort.window.number}{cohort.position:0{self.digits}}".encode()
        return to_string(cohort.position)


cdef inline int mappings_in(Reading* reading) noexcept:
    return 0 if reading == NULL else (reading.analysis.mapping >= 0) + mappings_in(reading.below)


cdef inline bint has_capitals(const string& text) noexcept:
    """False only if there are surely none."""
    cdef size_t at
    for at in range(text.size()):
        if b"A" <= text[at] <= b"Z" or <unsigned char>text[at] > 127:
            return True
    return False


cdef string cased(
    const string& quoted_form, const string& quoted_lemma, bint is_first, bint as_before
):
    """Older releases of cg-proc raise the lemma's first small letter, if the form has a capital
    in that place.
    """
    form, lemma = quoted_form.decode()[2:-2], quoted_lemma.decode()[1:-1]
    letters = [letter for letter in form if letter.isalpha()]
    capitals = sum([letter.isupper() for letter in letters])
    if capitals == len(letters) > 1:
        lemma = lemma.upper()
    elif as_before:
        at = min([at for at, letter in enumerate(lemma) if letter.islower()], default=len(lemma))
        if is_first and form[at:at + 1].isupper():
            lemma = lemma[:at] + lemma[at:at + 1].upper()[:1] + lemma[at + 1:]
    elif is_first and capitals == 1 and form[0].isupper():
        lemma = lemma[:1].upper()[:1] + lemma[1:]
    return f'"{lemma}"'.encode()
