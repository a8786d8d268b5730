from libcpp.string cimport string

from wfst_tagger.formats.streams.fields cimport FieldKind, StreamBatch, Token


# Text that stands between cohorts.
cdef struct Passage:
    FieldKind kind
    string text


# How much a batch holds.
cdef struct Extent:
    int text, fields, choices, tokens


cdef class Stream:
    cdef StreamBatch batch
    cdef str name
    cdef long line  # of the cohort in hand, in its file
    cdef bint for_tagging
    cdef bint has_forms, has_units  # as it is written; only Apertium's can do without
    cdef Extent ready  # what `take` may give out
    cdef Extent opened  # where the latest cohort starts

    cdef Extent extent(self) noexcept nogil
    cdef Token* token(self) noexcept nogil
    cdef void add_field(self, FieldKind kind, int start, int end, bint is_plain) noexcept nogil
    cdef void add_token(self, int start, int end, int choices_start) noexcept nogil
    cdef void add_choice(self, int start, int first_field) noexcept nogil
    cdef void extend_choice(self) noexcept nogil
    cdef void end_sentence(self, Extent end) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef void write_text(self, FieldKind kind, const char* text, size_t size) noexcept nogil

    # Each format writes a cohort through these, in this order.
    cdef int write_form(self, const string& form) except -1
    cdef void write_tag(self, const string& tag) noexcept
    cdef void end_form(self, const string& tail) noexcept
    cdef void write_lemma(self, const string& lemma, int depth, bint removed) noexcept
    cdef void end_level(self) noexcept
    cdef void end_cohort(self) noexcept nogil
