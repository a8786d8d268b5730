"""Apertium's stream, read and written as cg-proc does it, in one pass over the bytes."""

from libcpp.algorithm cimport reverse
from libcpp.string cimport string
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from wfst_tagger.rules.interpreter.driver cimport Driver
from wfst_tagger.rules.interpreter.vocabulary cimport Tag
from wfst_tagger.rules.interpreter.window cimport Cohort, Reading, Readings, Window, new_reading

from wfst_tagger import limits
from wfst_tagger.errors import error_at

cdef string REMOVED = "/¬".encode()
cdef size_t LONGEST_UNIT = limits.LINE_BYTES


cdef class ApertiumStream(Driver):
    """With `surface_case`, a lemma takes the capitals of its word, as under `cg-proc -w`."""

    cdef readonly str name
    cdef bint surface_case, in_unit, escaped, is_unfinished
    cdef int brackets  # how many are open in a superblank
    cdef long number, opened  # the line in hand, and where the open unit or superblank starts
    cdef string unit, piece

    def __init__(self, tables, idle, traces, str name, bint surface_case=False):
        super().__init__(tables, idle, traces)
        self.name, self.surface_case, self.number = name, surface_case, 1

    def feed(self, bytes chunk not None):
        """Take any piece of the stream, and return the output that is ready."""
        cdef const char* text = chunk
        cdef char letter
        cdef size_t at
        for at in range(<size_t>len(chunk)):
            letter = text[at]
            self.number += letter == b"\n"
            if self.escaped or letter == b"\\":
                self.escaped = not self.escaped
            elif letter == 0:
                self._flush()
            elif self.in_unit:
                if letter == b"^" or self.unit.size() > LONGEST_UNIT:
                    self._flush()
                if letter == b"$":
                    self._take_unit()
                    continue
            elif letter == b"^" and not self.brackets:
                self.in_unit, self.opened = True, self.number
                continue
            elif letter == b"[":
                self.opened = self.opened if self.brackets else self.number
                self.brackets = min(self.brackets + 1, 2)
            elif letter == b"]" and self.brackets:
                self.brackets -= 1
            if self.in_unit:
                self.unit.push_back(letter)
            else:
                self.add_text(text + at, 1)
        return self.taken()

    def finish(self):
        self._flush()
        return self.taken()

    cdef int _flush(self) except -1:
        if self.in_unit or self.brackets:
            cause = "a unit has no closing $" if self.in_unit else "a superblank has no closing ]"
            raise error_at(self.name, self.opened, cause)
        self.is_unfinished = False
        self.close_window()
        return self.run_ready(True)

    cdef int _take_unit(self) except -1:
        """A window is closed at once, unless the grammar reads the blank after its last word."""
        cdef vector[int] tags
        if self.is_unfinished:
            self.end_cohort(1)
        self.piece = b'"<'
        cdef size_t at = self._read_until(0, b"/<")
        cdef Cohort* cohort = self.start_cohort(self.piece + b'>"')
        while at < self.unit.size() and self.unit[at] == b"<":
            at = self._read_tag(at, tags)
        if tags.size():
            cohort.shared = new_reading(self.words.analysis(tags, -1), 0)
        at = self._read_until(at, b"/")
        while at < self.unit.size():
            at = self._read_analysis(at + 1)
        self.map_readings()
        self.unit.clear()
        self.in_unit, self.is_unfinished = False, self.tables.reads_text
        if not self.is_unfinished:
            self.end_cohort(1)
            self.run_ready(False)
        return 0

    cdef size_t _read_until(self, size_t at, const char* stops) noexcept:
        """Add text to `piece`, without its escapes, up to one of these signs."""
        cdef const char* stop
        while at < self.unit.size():
            stop = stops
            while stop[0]:
                if self.unit[at] == stop[0]:
                    return at
                stop += 1
            at += self.unit[at] == b"\\" and at + 1 < self.unit.size()
            self.piece.push_back(self.unit[at])
            at += 1
        return at

    cdef size_t _read_tag(self, size_t at, vector[int]& tags) except 0:
        self.piece.clear()
        at = self._read_until(at + 1, b">")
        if self.piece.size():
            tags.push_back(self.words.tag(self.piece))
        return at + 1

    cdef size_t _read_analysis(self, size_t at) except 0:
        """Parts joined by `+` are a reading and its sub-readings. A `#` queue joins its lemma."""
        cdef vector[vector[int]] parts
        cdef vector[int] tags, prefixes
        cdef string lemma
        cdef Reading* above = NULL
        while True:
            self.piece.clear()
            at = self._read_until(min(at, self.unit.size()), b"/<+")
            lemma.append(self.piece)
            if at < self.unit.size() and self.unit[at] == b"<":
                at = self._read_tag(at, tags) if lemma.size() else self._read_tag(at, prefixes)
                continue
            parts.push_back([self.last.form, self.words.tag(b'"' + lemma + b'"')])
            parts.back().insert(parts.back().end(), tags.begin(), tags.end())
            parts.back().insert(parts.back().end(), prefixes.begin(), prefixes.end())
            if at == self.unit.size() or self.unit[at] == b"/":
                break
            lemma.clear()
            tags.clear()
            prefixes.clear()
            at += 1
        if not self.tables.left_to_right:
            reverse(parts.begin(), parts.end())
        for tags in parts:
            self.add_reading(tags, above)
            above = above.below if above != NULL else self.last.readings.back()
        return at

    cdef int write_window(self, Window* window) except -1:
        cdef Cohort* cohort
        cdef Readings live
        cdef int tag
        for cohort in window.cohorts:
            if not cohort.position:
                continue
            self.out.push_back(b"^")
            self._write_escaped(self.words.tags[cohort.form].text, 2, cohort)
            if cohort.shared != NULL:
                for tag in cohort.shared.analysis.tags:
                    self._write_tag(self.words.tags[tag].text)
            live = cohort.readings
            live.insert(live.end(), cohort.ignored.begin(), cohort.ignored.end())
            self._write_readings(cohort, live, b"/")
            if self.traces:
                self._write_readings(cohort, cohort.delayed, REMOVED)
                self._write_readings(cohort, cohort.removed, REMOVED)
            self.out.push_back(b"$")
            self.out.append(cohort.text)
        return 0

    cdef int _write_readings(self, Cohort* cohort, Readings readings, string mark) except -1:
        """Readings that come out alike are written once."""
        cdef unordered_set[string] written
        cdef Readings parts
        cdef Reading* reading
        cdef size_t start, at
        self.in_order(readings)
        for reading in readings:
            if reading.hidden:
                continue
            parts.clear()
            while reading != NULL:
                parts.push_back(reading)
                reading = reading.below
            if not self.tables.left_to_right:
                reverse(parts.begin(), parts.end())
            start = self.out.size()
            self.out.append(mark)
            for at in range(parts.size()):
                self.out.append(<size_t>(at > 0), <char>b"+")
                self._write_part(cohort, parts[at], at == 0)
            if readings.size() > 1 and not written.insert(self.out.substr(start)).second:
                self.out.resize(start)
        return 0

    cdef int _write_part(self, Cohort* cohort, Reading* part, bint is_first) except -1:
        cdef string lemma
        cdef Tag* tag
        cdef int number
        if part.analysis.lemma >= 0:
            lemma = self.words.tags[part.analysis.lemma].text
            if self.surface_case and has_capitals(self.words.tags[cohort.form].text):
                lemma = cased(self.words.tags[cohort.form].text, lemma, is_first)
            self._write_escaped(lemma, 1, cohort)
        for number in part.analysis.tags:
            tag = &self.words.tags[number]
            if number > self.words.end_tag and not tag.is_form and not tag.is_lemma:
                self._write_tag(tag.text)
        for number in part.trace:
            if self.traces:
                self._write_tag(self.tables.traces.at(number))
        return 0

    cdef void _write_tag(self, const string& text) noexcept:
        if text[0] == b"+":
            self.out.append(text)
        else:
            self.out.push_back(b"<")
            self.out.append(text.substr(min(text.size(), <size_t>2)) if text[0] == b"&" else text)
            self.out.push_back(b">")

    cdef void _write_escaped(self, const string& text, size_t margin, Cohort* cohort) noexcept:
        """A form or a lemma, without the `margin` of quotation marks and brackets."""
        cdef bint escapes_at = self.words.tags[cohort.form].text[2] == b"@"
        cdef size_t at
        for at in range(margin, text.size() - margin):
            if text[at] in b"^\\/$[]{}<>" or escapes_at and text[at] == b"@":
                self.out.push_back(b"\\")
            self.out.push_back(text[at])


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
