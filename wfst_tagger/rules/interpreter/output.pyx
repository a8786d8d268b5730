"""Windows into a stream: which readings vislcg3 and cg-proc write, and with which tags.

It is linear in the readings, but for a sort of each cohort's.
"""

cimport cython
from libcpp.algorithm cimport find, reverse
from libcpp.unordered_map cimport unordered_map
from libcpp.unordered_set cimport unordered_set

from wfst_tagger.formats.streams.fields cimport BLANK
from wfst_tagger.rules.interpreter.vocabulary cimport Analysis, Tag
from wfst_tagger.rules.interpreter.window cimport is_window_start, put_in_order


# Readings that differ only in their mapping tags are written as one.
cdef struct Merged:
    Reading* reading
    vector[int] mappings


@cython.final
cdef class Output:
    """With `traces`, removed readings and rules' names are written. With `surface_case`, a lemma
    takes the capitals of its word, as under `cg-proc -w`.
    """

    def __init__(self, Binder binder, Stream stream, bint traces, bint surface_case):
        self.binder, self.stream, self.is_cg = binder, stream, stream.batch.is_cg
        self.traces, self.surface_case = traces, surface_case and not self.is_cg
        self.parts_windows = self.is_cg and not stream.for_tagging

    cdef int write(self, Window* window) except -1:
        cdef Cohort* cohort
        cdef Readings live
        cdef string* form
        cdef int tag
        for cohort in window.cohorts:
            if is_window_start(cohort):
                continue
            form, self.stream.line = &self.binder.words.tags[cohort.form].text, cohort.line
            self.stream.write_form(form.substr(2, form.size() - 4))
            if cohort.shared != NULL:
                for tag in cohort.shared.analysis.tags:
                    if tag != cohort.form:
                        self.stream.write_tag(self.binder.words.tags[tag].text)
            self.stream.end_form(cohort.tail)
            live = cohort.readings
            live.insert(live.end(), cohort.ignored.begin(), cohort.ignored.end())
            self._write_readings(cohort, live, removed=False)
            if self.traces:
                self._write_readings(cohort, cohort.delayed, removed=True)
                self._write_readings(cohort, cohort.removed, removed=True)
            self.stream.end_cohort()
            self._write_text(cohort.text)
        self._write_text(window.closing)
        if self.parts_windows:
            self.stream.write_text(BLANK, b"\n", 1)
        return 0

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
        if self.is_cg:
            return self._write_merged(cohort, readings, removed)
        return self._write_distinct(cohort, readings, removed)

    cdef int _write_distinct(self, Cohort* cohort, Readings& readings, bint removed) except -1:
        """Readings that come out alike are written once."""
        cdef unordered_set[string] written
        cdef vector[int] no_mappings
        cdef string* text = &self.stream.batch.buffer
        cdef Reading* reading
        cdef size_t start
        put_in_order(readings)
        for reading in readings:
            start = text.size()
            self._write_reading(cohort, reading, no_mappings, removed)
            if start < text.size() and not written.insert(text.substr(start)).second:
                self.stream.drop_choice()
        return 0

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
            if reading.analysis.mapping >= 0 and group.mappings.end() == find(
                group.mappings.begin(), group.mappings.end(), reading.analysis.mapping
            ):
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
        return 0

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
        if reading.hidden or removed and not self.traces:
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
        cdef string lemma
        cdef Tag* tag
        cdef int number
        if analysis.lemma >= 0:
            lemma = self.binder.words.tags[analysis.lemma].text
            tag = &self.binder.words.tags[cohort.form]
            if self.surface_case and has_capitals(tag.text):
                lemma = cased(tag.text, lemma, is_first=depth == 0)
        self.stream.write_lemma(lemma, depth, removed)
        for number in analysis.tags:
            tag = &self.binder.words.tags[number]
            if number <= self.binder.words.end_tag or number in (analysis.lemma, cohort.form):
                continue
            if not self.is_cg and (tag.is_form or tag.is_lemma):
                continue
            if not (is_merged and number == analysis.mapping):
                self.stream.write_tag(tag.text)
        if is_merged:
            for number in mappings:
                self.stream.write_tag(self.binder.words.tags[number].text)
        if self.traces:
            for number in level.trace:
                self.stream.write_tag(self.binder.tables.traces.at(number))
        self.stream.end_level()
        return 0


cdef inline int mappings_in(Reading* reading) noexcept:
    return 0 if reading == NULL else (reading.analysis.mapping >= 0) + mappings_in(reading.below)


cdef inline bint has_capitals(const string& text) noexcept:
    """False only if there are surely none."""
    cdef size_t at
    for at in range(text.size()):
        if b"A" <= text[at] <= b"Z" or <unsigned char>text[at] > 127:
            return True
    return False


cdef string cased(const string& quoted_form, const string& quoted_lemma, bint is_first):
    form, lemma = quoted_form.decode()[2:-2], quoted_lemma.decode()[1:-1]
    letters = [letter for letter in form if letter.isalpha()]
    first = min([at for at, letter in enumerate(lemma) if letter.islower()], default=len(lemma))
    if len(letters) > 1 and all([letter.isupper() for letter in letters]):
        lemma = lemma.upper()
    elif is_first and first < len(lemma) and form[first:first + 1].isupper():
        lemma = lemma[:first] + lemma[first].upper()[0] + lemma[first + 1:]
    return f'"{lemma}"'.encode()
