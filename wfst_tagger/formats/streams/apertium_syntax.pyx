"""Apertium's stream, read and written as cg-proc does it, in one pass over the bytes."""

from libc.string cimport memcmp
from libcpp.string cimport string

from wfst_tagger.formats.streams cimport fields as f
from wfst_tagger.formats.streams.fields cimport Field, FieldKind, words_so_far
from wfst_tagger.formats.streams.stream cimport Stream

from wfst_tagger import limits
from wfst_tagger.errors import error_at

cdef int MOST_WORDS = limits.RAW_SENTENCE_WORDS
cdef size_t LONGEST_UNIT = limits.LINE_BYTES
cdef string KEPT = b"/", REMOVED = "/¬".encode(), JOINED = b"+"


cdef class ApertiumStream(Stream):
    cdef string unit  # from its `^`, while it is open
    cdef bint escaped, on_blank_line, escapes_at_signs
    cdef int brackets  # how many are open: one in a superblank, two in a wordbound blank
    cdef long breaks  # the line ends since `line`, where the open unit or superblank starts

    def read(self, bytes piece not None):
        cdef const char* text = piece
        cdef int at = 0, size = len(piece)
        with nogil:
            while at < size:
                if self.unit.size():
                    at = self._read_unit(text, at, size)
                else:
                    at = self._read_text(text, at, size)

    def finish(self):
        self._check_closed()
        Stream.finish(self)

    cdef int _check_closed(self) except -1 with gil:
        if self.unit.size():
            raise error_at(self.name, self.line, "a unit has no closing $")
        if self.brackets:
            raise error_at(self.name, self.line, "a superblank has no closing ]")

    cdef int _read_text(self, const char* text, int start, int size) except -1 nogil:
        """Read up to a unit, or through the end of a sentence. Returns where to go on."""
        cdef int at
        cdef char letter
        cdef bint was_escaped, was_on_blank_line
        for at in range(start, size):
            letter, was_escaped, was_on_blank_line = text[at], self.escaped, self.on_blank_line
            self.escaped = letter == b"\\" and not was_escaped
            self.on_blank_line = not self.brackets and not was_escaped and (
                letter == b"\n" or was_on_blank_line and letter in b" \t"
            )
            if not self.brackets:
                self.line, self.breaks = self.line + self.breaks, 0
            self.breaks += letter == b"\n"
            if letter == 0:
                self._check_closed()
                self.write_text(f.FLUSH, text + start, at + 1 - start)
                return at + 1
            if was_escaped:
                continue
            if letter == b"\n" and was_on_blank_line:
                self.write_text(f.BLANK, text + start, at + 1 - start)
                return at + 1
            if letter == b"^" and not self.brackets:
                self.write_text(f.TEXT, text + start, at - start)
                self.unit.push_back(letter)
                return at + 1
            if letter == b"[":
                self.brackets = min(self.brackets + 1, 2)
            elif letter == b"]" and self.brackets:
                self.brackets -= 1
        self.write_text(f.TEXT, text + start, size - start)
        return size

    cdef int _read_unit(self, const char* text, int start, int size) except -1 nogil:
        cdef int at = start
        cdef bint escaped = self.escaped
        while at < size and text[at] and (escaped or text[at] not in b"^$"):
            escaped = text[at] == b"\\" and not escaped
            self.breaks += text[at] == b"\n"
            at += 1
        self.escaped = escaped
        self.unit.append(text + start, at - start)
        if at < size and text[at] != b"$" or self.unit.size() > LONGEST_UNIT:
            self._check_closed()
        if at < size:
            self._add_unit()
            self.unit.clear()
        return at + 1

    cdef void _add_unit(self) noexcept nogil:
        self.opened = self.extent()
        self.batch.text.append(self.unit)
        cdef int end = self.batch.text.size(), start = self.opened.text + 1, first_field
        cdef int at = self._add_surface(start, end)
        self.add_token(start, at, at)
        while at < end:
            start, first_field = at, self.batch.fields.size()
            self.add_choice(start, first_field)
            at = self._add_parts(self._add_until(f.READING, at + 1, end, b"+"), end)
            self.extend_choice()
            self.batch.choices.back().end = at
        self.end_cohort()

    cdef int _add_surface(self, int start, int end) noexcept nogil:
        cdef int tail, field, at = self._add_until(f.FORM, start, end, b"/")
        while at < end and self.batch.text[at] == b"<":
            tail = self._add_tag(at, end)
            if self.batch.fields.back().kind == f.LEMMA_TAIL:
                self.batch.fields.pop_back()
                break
            at = tail
        if at < end and self.batch.text[at] != b"/":
            tail, field = at, self.batch.fields.size()
            self.add_field(f.SURFACE_TAIL, tail, tail, True)
            at = self._add_parts(at, end)
            self.batch.fields[field].end = at
        return at

    cdef int _add_parts(self, int at, int end) noexcept nogil:
        """All of an analysis after its first lemma: tags, `# queues` and parts joined by `+`."""
        cdef const char* text = self.batch.text.data()
        while at < end and text[at] != b"/":
            if text[at] == b"<":
                at = self._add_tag(at, end)
            elif text[at] == b"+":
                at = self._add_until(f.SUB_READING, at + 1, end, b"+")
            else:
                at = self._add_until(f.LEMMA_TAIL, at, end, b"+")
        return at

    cdef int _add_until(self, FieldKind kind, int start, int end, char stop) noexcept nogil:
        """A field that goes on to a tag, a slash or the sign `stop`."""
        cdef const char* text = self.batch.text.data()
        cdef int at = start
        cdef bint is_plain = True
        while at < end and text[at] != stop and text[at] not in b"/<":
            is_plain &= text[at] != b"\\"
            at = min(at + 1 + (text[at] == b"\\"), end)
        self.add_field(kind, start, at, is_plain)
        return at

    cdef int _add_tag(self, int start, int end) noexcept nogil:
        """A `<` that is not closed within its analysis is a sign like any other."""
        cdef const char* text = self.batch.text.data()
        cdef int at = start + 1
        cdef bint is_plain = True
        while at < end and text[at] not in b"<>":
            is_plain &= text[at] != b"\\"
            at = min(at + 1 + (text[at] == b"\\"), end)
        if at == end or text[at] == b"<":
            self.add_field(f.LEMMA_TAIL, start, start + 1, True)
            return start + 1
        if at > start + 1:
            self.add_field(f.TAG, start + 1, at, is_plain)
        return at + 1

    cdef void _write_escaped(self, FieldKind kind, const string& text) noexcept:
        cdef int start = self.batch.text.size()
        cdef size_t at
        for at in range(text.size()):
            if text[at] in b"^\\/$[]{}<>" or self.escapes_at_signs and text[at] == b"@":
                self.batch.text.push_back(b"\\")
            self.batch.text.push_back(text[at])
        cdef int end = self.batch.text.size()
        self.add_field(kind, start, end, end - start == <int>text.size())

    cdef int write_form(self, const string& form) except -1:
        self.opened, self.escapes_at_signs = self.extent(), form[0] == b"@"
        if self.has_units:
            self.batch.text.push_back(b"^")
        if self.has_forms:
            self._write_escaped(f.FORM, form)

    cdef void write_tag(self, const string& tag) noexcept:
        """As cg-proc has it, `+tag` stands bare, and `&xtag` loses two letters."""
        cdef bint is_bare = tag[0] == b"+"
        cdef int start = self.batch.text.append(<size_t>(not is_bare), <char>b"<").size()
        self.batch.text.append(tag.substr(min(tag.size(), <size_t>2)) if tag[0] == b"&" else tag)
        self.add_field(f.TAG, start, self.batch.text.size(), True)
        self.batch.text.append(<size_t>(not is_bare), <char>b">")

    cdef void end_form(self, const string& tail) noexcept:
        cdef int start = self.batch.text.size(), end = start + tail.size() * self.has_forms
        self.batch.text.append(tail, 0, end - start)
        if start < end:
            self.add_field(f.SURFACE_TAIL, start, end, True)
        self.add_token(self.opened.text + 1, end, end)

    cdef void write_lemma(self, const string& lemma, int depth, bint removed) noexcept:
        """`lemma` has its quotation marks, or is empty if rules have taken it away."""
        cdef bint is_first = <int>self.batch.choices.size() == self.opened.choices
        cdef string text = lemma.substr(1, lemma.size() - 2) if lemma.size() else lemma
        if not depth:
            self.add_choice(self.batch.text.size(), self.batch.fields.size())
        if self.has_forms or not is_first:
            self.batch.text.append(JOINED if depth else REMOVED if removed else KEPT)
        if not self.has_units and text.c_str()[0] == b"@" and not self.escapes_at_signs:
            text[0] = b"#"
        self._write_escaped(f.SUB_READING if depth else f.READING, text)

    cdef void end_level(self) noexcept:
        self.extend_choice()

    cdef void end_cohort(self) noexcept nogil:
        """A unit with no analysis is its own. A sentence ends after a `<sent>`."""
        cdef bint ends = words_so_far(self.batch) >= MOST_WORDS
        cdef const Field* field
        cdef size_t at
        if <int>self.batch.choices.size() == self.opened.choices:
            self.add_choice(self.opened.text + 1, self.opened.fields)
            self.extend_choice()
            if self.token() != NULL:
                self.token().choices_start = self.opened.text + 1
        for at in range(<size_t>self.opened.fields, self.batch.fields.size()):
            field = &self.batch.fields[at]
            if field.kind == f.TAG and field.end - field.start == 4:
                ends |= memcmp(self.batch.text.data() + field.start, b"sent", 4) == 0
        if self.has_units:
            self.batch.text.push_back(b"$")
        if ends:
            self.end_sentence(self.extent())
        self.settle()
