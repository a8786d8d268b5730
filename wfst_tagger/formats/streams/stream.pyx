"""A stream as it grows, by reading or by a grammar's writing, until it is taken in batches.

Adding is linear in the bytes, and taking is linear in what stays behind.
"""

from wfst_tagger.formats.streams.fields cimport BLANK, Choice, Field, words_so_far


cdef class Stream:
    """A subclass has a format's syntax. A batch holds whole cohorts or, `for_tagging`, whole
    sentences. A cohort with an empty form is no word to a model, and passes through.
    """

    def __init__(self, object syntax, str name, long first_line, bint for_tagging):
        self.batch = StreamBatch(syntax, name)
        self.name, self.line, self.for_tagging = name, first_line, for_tagging
        self.has_forms = self.has_units = True

    def read(self, bytes data, /):
        raise NotImplementedError

    def pause(self):
        """Close what a silent writer may await an answer to. Returns whether there is such."""
        return False

    def finish(self):
        self.end_sentence(self.extent())

    def take(self):
        """All that is ready."""
        cdef StreamBatch whole = self.batch, rest = StreamBatch(self.batch.syntax, self.name)
        cdef Extent cut = self.ready
        cdef size_t at
        cdef Token* token
        rest.text = whole.text.substr(cut.text)
        rest.fields.assign(whole.fields.begin() + cut.fields, whole.fields.end())
        rest.choices.assign(whole.choices.begin() + cut.choices, whole.choices.end())
        rest.tokens.assign(whole.tokens.begin() + cut.tokens, whole.tokens.end())
        for at in range(rest.fields.size()):
            rest.fields[at].start -= cut.text
            rest.fields[at].end -= cut.text
        for at in range(rest.choices.size()):
            rest.choices[at].start -= cut.text
            rest.choices[at].end -= cut.text
            rest.choices[at].first_field -= cut.fields
            rest.choices[at].end_field -= cut.fields
        for at in range(rest.tokens.size()):
            token = &rest.tokens[at]
            token.start, token.end = token.start - cut.text, token.end - cut.text
            token.choices_start -= cut.text
            token.first_choice -= cut.choices
            token.end_choice -= cut.choices
        whole.text.resize(cut.text)
        whole.fields.resize(cut.fields)
        whole.tokens.resize(cut.tokens)
        self.batch, self.ready = rest, Extent(0, 0, 0, 0)
        self.opened = Extent(
            self.opened.text - cut.text, self.opened.fields - cut.fields,
            self.opened.choices - cut.choices, self.opened.tokens - cut.tokens,
        )
        return whole

    cdef Extent extent(self) noexcept nogil:
        return Extent(
            self.batch.text.size(), self.batch.fields.size(), self.batch.choices.size(),
            self.batch.tokens.size(),
        )

    cdef Token* token(self) noexcept nogil:
        """That of the latest cohort, or NULL if it is no word."""
        if <int>self.batch.tokens.size() == self.opened.tokens:
            return NULL
        return &self.batch.tokens.back()

    cdef void add_field(self, FieldKind kind, int start, int end, bint is_plain) noexcept nogil:
        self.batch.fields.push_back(Field(start, end, kind, is_plain))

    cdef void add_token(self, int start, int end, int choices_start) noexcept nogil:
        cdef int first = self.batch.choices.size()
        if start < end:
            self.batch.tokens.push_back(Token(start, end, choices_start, first, first, self.line))

    cdef void add_choice(self, int start, int first_field) noexcept nogil:
        self.batch.choices.push_back(Choice(start, start, first_field, first_field))
        if self.token() != NULL:
            self.token().end_choice += 1

    cdef void extend_choice(self) noexcept nogil:
        """Let the latest choice hold all that has been added since it began."""
        self.batch.choices.back().end = self.batch.text.size()
        self.batch.choices.back().end_field = self.batch.fields.size()

    cdef void end_sentence(self, Extent end) noexcept nogil:
        cdef int first = self.batch.tokens.size() - words_so_far(self.batch)
        if end.tokens > first:
            self.batch.sentence_ends.push_back(end.tokens)
            self.batch.sentence_stops.push_back(end.text)
        self.ready = end

    cdef void settle(self) noexcept nogil:
        """Say that no cohort is open."""
        if not self.for_tagging or not words_so_far(self.batch):
            self.ready = self.extent()

    cdef void write_text(self, FieldKind kind, const char* text, size_t size) noexcept nogil:
        cdef int start = self.batch.text.size()
        if size:
            self.batch.text.append(text, size)
            self.add_field(kind, start, start + size, True)
        if kind >= BLANK:
            self.end_sentence(self.extent())
        self.settle()

    cdef int write_form(self, const string& form) except -1:
        pass

    cdef void write_tag(self, const string& tag) noexcept:
        pass

    cdef void end_form(self, const string& tail) noexcept:
        pass

    cdef void write_lemma(self, const string& lemma, int depth, bint removed) noexcept:
        pass

    cdef void end_level(self) noexcept:
        pass

    cdef void end_cohort(self) noexcept nogil:
        pass
