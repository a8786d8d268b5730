"""The CG-3 stream, read and written as vislcg3 does it, in one pass over the bytes."""

from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.formats.batch cimport find
from wfst_tagger.formats.streams cimport fields as f
from wfst_tagger.formats.streams.fields cimport FieldKind, Token, space_at, words_so_far
from wfst_tagger.formats.streams.stream cimport Passage, Stream

from wfst_tagger import limits
from wfst_tagger.errors import excerpt, notify
from wfst_tagger.typography import STOPS, is_stop

cdef int MOST_WORDS = limits.RAW_SENTENCE_WORDS
cdef string STOP_BYTES = STOPS.encode()
cdef string COMMAND = b"<STREAMCMD:", FLUSH = b"<STREAMCMD:FLUSH>", EXIT = b"<STREAMCMD:EXIT>"
cdef string IGNORE = b"<STREAMCMD:IGNORE>", RESUME = b"<STREAMCMD:RESUME>"


cdef inline int next_quote(const char* text, int at, int end) noexcept nogil:
    """The next quotation mark that has no backslash before it, or the end."""
    while at < end and text[at] != b'"':
        at += 2 if text[at] == b"\\" else 1
    return min(at, end)


cdef inline int next_space(const char* text, int at, int end) noexcept nogil:
    while at < end and not space_at(text, at, end):
        at += 1
    return at


cdef inline int trimmed(const char* text, int end) noexcept nogil:
    """Where a line ends, without the white space there."""
    while end and space_at(text, end - 1, end) or end > 1 and space_at(text, end - 2, end) == 2:
        end -= 1 if space_at(text, end - 1, end) else 2
    return end


cdef inline bint is_plain(const char* text, int start, int end) noexcept nogil:
    return next_space(text, start, end) == end


cdef class CgStream(Stream):
    """Text among a cohort's readings moves to after them."""

    cdef bint in_cohort, ignoring, was_cut_short, has_warned
    cdef vector[int] indents  # of the latest reading, and of its sub-readings
    cdef int depth  # of that reading, before any level was left
    cdef vector[Passage] held  # the text of the open cohort

    def read(self, bytes lines not None):
        cdef const char* text = lines
        cdef int start = 0, end, size = len(lines)
        with nogil:
            while start < size:
                end = find(text, start, size, b"\n")
                self._read_line(text + start, end - start)
                start, self.line = end + 1, self.line + 1

    def pause(self):
        """A program that has sent a blank line gets its answer. Returns whether one has."""
        if self.held.size() and self.held.back().kind >= f.BLANK:
            self.end_cohort()
            self.was_cut_short = True
        return self.was_cut_short

    def finish(self):
        self.end_cohort()
        Stream.finish(self)

    cdef int _read_line(self, const char* text, int size) except -1 nogil:
        cdef int at = 0, indent = 0, end = trimmed(text, size)
        while at < end and space_at(text, at, end):
            at, indent = at + space_at(text, at, end), indent + 1
        # cg-conv leaves lone quotation marks between words. vislcg3 takes one for a reading, which
        # a model would then drop.
        cdef int shortest = 2 if self.for_tagging or not indent else 1
        if not self.ignoring and end - at >= shortest and text[at] == b'"':
            if not indent and text[1] == b"<":
                if self._read_cohort(text, end, size):
                    return 0
                self._warn(text, end, "looks like a word form, but its quotation marks do not pair")
            elif indent and self.in_cohort:
                if self._read_reading(text, at, end, size, indent):
                    return 0
                self._warn(text, end, "looks like a reading, but its quotation marks do not pair")
            elif indent and self.was_cut_short:
                self._warn(text, end, "came after a blank line, when its word had been tagged")
        self._read_text(text, end, size)

    cdef int _warn(self, const char* text, int end, const char* cause) except -1 with gil:
        if not self.has_warned:
            line = excerpt(text[:end].decode().strip())
            notify(f"{self.name}:{self.line}: {line} {cause.decode()}; such lines are text")
        self.has_warned = True

    cdef bint _read_cohort(self, const char* text, int end, int size) except -1 nogil:
        cdef int close = next_quote(text, 1, end)
        while close < end and text[close - 1] != b">":
            close = next_quote(text, close + 1, end)
        close = next_space(text, close, end)
        if close < 4 or text[close - 1] != b'"' or text[close - 2] != b">":
            return False
        self.end_cohort()
        self.opened = self.extent()
        self.batch.text.append(text, size).push_back(b"\n")
        self._add_form(self.opened.text + close - 2)
        self._add_tags(text, close, end, self.opened.text)
        self.in_cohort, self.was_cut_short = True, False
        self.indents.clear()
        return True

    cdef int _add_form(self, int end) except -1 nogil:
        """A sentence ends between a stop and a capital."""
        cdef int start = self.opened.text + 2, words = words_so_far(self.batch)
        self.add_field(f.FORM, start, end, is_plain(self.batch.text.data(), start, end))
        self.add_token(start, end, self.batch.text.size())
        if self.for_tagging and words and start < end:
            if words >= MOST_WORDS or self._follows_stop(self.token()):
                self.end_sentence(self.opened)

    cdef bint _follows_stop(self, const Token* token) except -1 nogil:
        cdef const char* text = self.batch.text.data()
        if STOP_BYTES.find(text[token[-1].start]) >= STOP_BYTES.size():
            return False
        with gil:
            first = text[token.start:token.end].decode()[0]
            is_capital = first.isalpha() and first.lower() != first
            return is_capital and is_stop(text[token[-1].start:token[-1].end].decode())

    cdef bint _read_reading(
        self, const char* text, int at, int end, int size, int indent
    ) except -1 nogil:
        cdef int start = self.batch.text.size()
        cdef int close = next_space(text, next_quote(text, at + 1, end), end)
        if text[close - 1] != b'"':  # the lemma may end in a backslash
            close = next_space(text, find(text, at + 1, end, b'"'), end)
        if text[close - 1] != b'"':
            return False
        while self.indents.size() and indent <= self.indents.back():
            self.indents.pop_back()
        self.batch.text.append(text, size).push_back(b"\n")
        if self.indents.empty():
            self.add_choice(start, self.batch.fields.size())
            self.depth = 0
        if <int>self.indents.size() < self.depth:
            with gil:
                cause = "a reading can have only one sub-reading; a grammar loses the others"
                notify(f"{self.name}:{self.line}: {cause}")
        else:
            self.add_field(
                f.SUB_READING if self.depth else f.READING, start + at + 1, start + close - 1,
                is_plain(text, at, close),
            )
            self._add_tags(text, close, end, start)
            self.indents.push_back(indent)
            self.depth += 1
        self.extend_choice()
        return True

    cdef void _add_tags(self, const char* text, int at, int end, int offset) noexcept nogil:
        """Those of a line that stands at `offset`. One in quotation marks may hold spaces."""
        cdef int close
        cdef bint is_quoted
        while at < end:
            close = at + space_at(text, at, end)
            if close == at:
                is_quoted = text[at] == b'"'
                close = next_space(text, next_quote(text, at + 1, end) if is_quoted else at, end)
                self.add_field(f.TAG, offset + at, offset + close, not is_quoted)
            at = close

    cdef void _read_text(self, const char* text, int end, int size) noexcept nogil:
        cdef string line = string(text, <size_t>end)
        cdef FieldKind kind = f.TEXT if end else f.BLANK
        if line.compare(0, COMMAND.size(), COMMAND) == 0:
            kind = f.FLUSH if line == FLUSH else f.EXIT if line == EXIT else f.COMMAND
            self.ignoring = line != RESUME if self.ignoring else line == IGNORE
        line.assign(text, size).push_back(b"\n")
        if kind >= f.FLUSH:
            self.end_cohort()
            self.was_cut_short = False
        if self.in_cohort:
            self.held.push_back(Passage(kind, line))
        else:
            self.write_text(kind, line.data(), line.size())

    cdef int write_form(self, const string& form) except -1:
        self.opened = self.extent()
        self.batch.text.append(b'"<').append(form).append(b'>"')
        self._add_form(self.batch.text.size() - 2)

    cdef void write_tag(self, const string& tag) noexcept:
        cdef int start = self.batch.text.size() + 1
        self.batch.text.append(b" ").append(tag)
        self.add_field(f.TAG, start, start + tag.size(), True)

    cdef void end_form(self, const string& tail) noexcept:
        self.batch.text.push_back(b"\n")
        if self.token() != NULL:
            self.token().choices_start = self.batch.text.size()

    cdef void write_lemma(self, const string& lemma, int depth, bint removed) noexcept:
        """`lemma` has its quotation marks, or is empty if rules have taken it away."""
        if not depth:
            self.add_choice(self.batch.text.size(), self.batch.fields.size())
        self.batch.text.append(<size_t>removed, <char>b";").append(<size_t>depth + 1, <char>b"\t")
        cdef int start = self.batch.text.size() + 1
        self.batch.text.append(lemma)
        self.add_field(
            f.SUB_READING if depth else f.READING, start,
            max(start, <int>self.batch.text.size() - 1), True,
        )

    cdef void end_level(self) noexcept:
        self.batch.text.push_back(b"\n")
        self.extend_choice()

    cdef void end_cohort(self) noexcept nogil:
        cdef Passage passage
        self.in_cohort = False
        self.settle()
        for passage in self.held:
            self.write_text(passage.kind, passage.text.data(), passage.text.size())
        self.held.clear()
