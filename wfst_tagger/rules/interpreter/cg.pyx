"""The CG-3 stream, read and written as vislcg3 does it, in one pass over the bytes."""

from libc.string cimport memchr
from libcpp.algorithm cimport find
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.driver cimport Driver
from wfst_tagger.rules.interpreter.vocabulary cimport Analysis
from wfst_tagger.rules.interpreter.window cimport Cohort, Reading, Readings, Window, new_reading

from wfst_tagger.errors import excerpt, notify
from wfst_tagger.rules.interpreter import matching

cdef string FLUSH = b"<STREAMCMD:FLUSH>", EXIT = b"<STREAMCMD:EXIT>"
cdef string IGNORE = b"<STREAMCMD:IGNORE>", RESUME = b"<STREAMCMD:RESUME>"

cdef struct Level:
    size_t indent
    Reading* reading

# Readings that differ only in their mapping tags are written as one.
cdef struct Merged:
    Reading* reading
    vector[int] mappings


cdef inline size_t space_at(const char* text, size_t at, size_t end) noexcept:
    """How many bytes of white space start here."""
    if text[at] == b" " or text[at] == b"\t":
        return 1
    return 2 if text[at] == <char>0xC2 and at + 1 < end and text[at + 1] == <char>0xA0 else 0


cdef inline size_t skip_to(const string& line, size_t at, char wanted) noexcept:
    """The next such character that has no backslash before it, or the end."""
    while at < line.size() and line[at] != wanted:
        at += 2 if line[at] == b"\\" else 1
    return min(at, line.size())


cdef class CgStream(Driver):
    """If `verbatim`, the input's blank lines stay, and none is added after a window."""

    cdef readonly str name
    cdef bint verbatim, ignoring, has_exited, is_unfinished, has_warned
    cdef long number  # of the line in hand
    cdef string line, token  # the line has one space for each run of white space
    cdef vector[Level] levels
    cdef vector[int] tags

    def __init__(self, tables, idle, traces, str name, bint verbatim=False):
        super().__init__(tables, idle, traces)
        self.name, self.verbatim = name, verbatim

    def feed(self, bytes block not None):
        """Take whole lines, and return the output that is ready."""
        cdef const char* text = block
        cdef const char* found
        cdef size_t start = 0, end, size = len(block)
        while start < size and not self.has_exited:
            found = <const char*>memchr(text + start, b"\n", size - start)
            end = found - text if found != NULL else size
            self._take_line(text + start, end - start)
            start = end + 1
        return self.taken()

    def finish(self):
        self._flush()
        return self.taken()

    cdef int _flush(self) except -1:
        if self.is_unfinished:
            self.map_readings()
        self.is_unfinished = False
        self.close_window()
        return self.run_ready(True)

    cdef int _finish_cohort(self) except -1:
        if self.is_unfinished:
            self.is_unfinished = False
            self.map_readings()
            self.end_cohort(0)
        return 0

    cdef int _take_line(self, const char* text, size_t size) except -1:
        cdef size_t at = 0, step, indent = 0
        self.number += 1
        self.line.clear()
        while at < size:
            step = space_at(text, at, size)
            if not step:
                self.line.push_back(text[at])
            elif self.line.empty() or self.line.back() != b" ":
                self.line.push_back(b" ")
            indent += step > 0 and self.line.size() == 1
            at += max(step, <size_t>1)
        if self.line.size() and self.line.back() == b" ":
            self.line.pop_back()
        if not self.ignoring and self.line.size() > 1:
            if self.line[0] == b'"' and self.line[1] == b"<" and self._take_cohort():
                return 0
            if self.line[0] == b" " and self.line[1] == b'"' and self.is_unfinished:
                if self._take_reading(indent):
                    return 0
        return self._take_text(text, size)

    cdef bint _take_cohort(self) except -1:
        cdef size_t end = skip_to(self.line, 1, b'"')
        while end < self.line.size() and self.line[end - 1] != b">":
            end = skip_to(self.line, end + 1, b'"')
        end = skip_to(self.line, end, b" ")
        if end < 4 or self.line[end - 1] != b'"' or self.line[end - 2] != b">":
            return self._warn("a word form")
        self._finish_cohort()
        cdef Cohort* cohort = self.start_cohort(self.line.substr(0, end))
        self.is_unfinished = True
        self.levels.clear()
        if end < self.line.size():
            self._read_tags(end + 1)
            cohort.shared = new_reading(self.words.analysis(self.tags, -1), 0)
        return True

    cdef bint _take_reading(self, size_t indent) except -1:
        cdef size_t end = skip_to(self.line, skip_to(self.line, 2, b'"'), b" ")
        if self.line[end - 1] != b'"':
            return self._warn("a reading")
        while self.levels.size() and indent <= self.levels.back().indent:
            self.levels.pop_back()
        cdef Reading* above = self.levels.back().reading if self.levels.size() else NULL
        if above != NULL and above.below != NULL:
            notify(f"{self.name}:{self.number}: a reading can have only one sub-reading")
            return True
        self._read_tags(1)
        self.add_reading(self.tags, above)
        above = above.below if above != NULL else self.last.readings.back()
        self.levels.push_back(Level(indent, above))
        return True

    cdef int _read_tags(self, size_t at) except -1:
        """The word form, and then the line's tags. One in quotation marks may hold spaces."""
        cdef size_t end
        self.tags.assign(1, self.last.form)
        while at < self.line.size():
            end = skip_to(self.line, at + 1, b'"') if self.line[at] == b'"' else at
            end = min(self.line.find(<char>b" ", end), self.line.size())
            self.token.assign(self.line, at, end - at)
            self.tags.push_back(self.words.tag(self.token))
            at = end + 1
        return 0

    cdef bint _warn(self, str what) except -1:
        if not self.has_warned:
            line = excerpt(self.line.decode("utf-8", "replace").strip())
            cause = f"{line} looks like {what}, but its quotation marks do not pair"
            notify(f"{self.name}:{self.number}: {cause}; as in vislcg3, such lines are text")
        self.has_warned = True
        return False

    cdef int _take_text(self, const char* text, size_t size) except -1:
        if self.line.empty():
            return self._take_blank_line() if self.verbatim else 0
        if self.line == FLUSH or self.line == EXIT:
            self._flush()
            self.has_exited = self.line == EXIT
        self.ignoring = self.line != RESUME if self.ignoring else self.line == IGNORE
        if self.is_unfinished and self._ends_window(text, size):
            self.is_unfinished = False
            self.map_readings()
            self.close_window()
            self.newest.closing.assign(text, size).push_back(b"\n")
            return 0
        self.add_text(text, size)
        return self.add_text(b"\n", 1)

    cdef int _take_blank_line(self) except -1:
        """A program that sends a sentence and a blank line gets its answer at once."""
        self.add_text(b"\n", 1)
        if self.is_unfinished and not self.tables.reads_text:
            self._finish_cohort()
            self.run_ready(False)
        return 0

    cdef bint _ends_window(self, const char* text, size_t size) except -1:
        cdef vector[int] atoms
        if self.tables.text_delimiters < 0:
            return False
        self.binder.tags_in(self.tables.text_delimiters, atoms, False)
        line = [text[:size].decode("utf-8", "replace") + "\n"]
        return any([matching.match(self.tables.atoms[atom], line) is not None for atom in atoms])

    cdef int write_window(self, Window* window) except -1:
        cdef Cohort* cohort
        cdef Readings live
        cdef int tag
        for cohort in window.cohorts:
            if not cohort.position:
                continue
            self.out.append(self.words.tags[cohort.form].text)
            if cohort.shared != NULL:
                for tag in cohort.shared.analysis.tags:
                    if tag != cohort.form:
                        self._write_tag(tag)
            self.out.push_back(b"\n")
            live = cohort.readings
            live.insert(live.end(), cohort.ignored.begin(), cohort.ignored.end())
            self._write_readings(cohort, live, False)
            if self.traces:
                self._write_readings(cohort, cohort.delayed, True)
                self._write_readings(cohort, cohort.removed, True)
            self.out.append(cohort.text)
        self.out.append(window.closing)
        if not self.verbatim:
            self.out.push_back(b"\n")
        return 0

    cdef int _write_readings(self, Cohort* cohort, Readings& readings, bint removed) except -1:
        """A reading with no mapping gives way to its like that has one."""
        cdef vector[Merged] merged
        cdef unordered_map[string, size_t] groups
        cdef unordered_map[string, bint] has_mapping
        cdef Readings firsts
        cdef Reading* reading
        cdef Merged* group
        cdef string key
        cdef vector[int] none
        if readings.size() == 1:
            return self._write_reading(cohort, readings[0], none, removed)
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
        self.in_order(ordered)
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
            if self.tables.ordered:
                key.append(<const char*>&reading.analysis, sizeof(Analysis*))
            else:
                plain = self.words.plain(reading.analysis)
                key.append(<const char*>&plain, sizeof(int))
            if with_trace:
                key.append(<const char*>reading.trace.data(), reading.trace.size() * sizeof(int))
            reading = reading.below
        return key

    cdef int _write_reading(
        self, Cohort* cohort, Reading* reading, vector[int]& mappings, bint removed
    ) except -1:
        """`mappings`, if there are any, stand last in place of the reading's own."""
        cdef size_t depth = 1
        cdef Analysis* own
        cdef int tag
        while reading != NULL and not reading.hidden and (self.traces or not removed):
            own = reading.analysis
            self.out.append(<size_t>removed, <char>b";").append(depth, <char>b"\t")
            if own.lemma >= 0:
                self.out.append(self.words.tags[own.lemma].text)
            for tag in own.tags:
                if tag > self.words.end_tag and tag != own.lemma and tag != cohort.form:
                    if tag != own.mapping or depth > 1 or mappings.empty():
                        self._write_tag(tag)
            for tag in mappings:
                if depth == 1:
                    self._write_tag(tag)
            for tag in reading.trace:
                if self.traces:
                    self.out.append(1, <char>b" ").append(self.tables.traces.at(tag))
            self.out.push_back(b"\n")
            reading, depth = reading.below, depth + 1
        return 0

    cdef inline void _write_tag(self, int tag) noexcept:
        self.out.push_back(b" ")
        self.out.append(self.words.tags[tag].text)


cdef inline int mappings_in(Reading* reading) noexcept:
    return 0 if reading == NULL else (reading.analysis.mapping >= 0) + mappings_in(reading.below)
