cimport cython
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.formats.batch cimport Batch, Span


cdef enum FieldKind:
    FORM
    SURFACE_TAIL  # in Apertium's, what follows the form's tags: `+it<prn>` or `# out`
    READING  # a lemma that starts a reading
    SUB_READING  # a lemma that starts a sub-reading, or the next part of `can<v>+not<adv>`
    LEMMA_TAIL  # more of the lemma, after some tags
    TAG
    TEXT  # from here on, what stands between cohorts
    BLANK  # from here on, it ends a sentence
    COMMAND
    FLUSH
    EXIT


# A stretch of the text, without its quotation marks or brackets.
cdef struct Field:
    int start, end
    FieldKind kind
    bint is_plain  # it has no escape or odd white space, so its text is its value


# A cohort that has a form. Its places are in the text.
cdef struct Token:
    int start, end  # of the form
    int choices_start, first_choice, end_choice
    long line


# A reading, with its sub-readings.
cdef struct Choice:
    int start, end  # in the text
    int first_field, end_field


@cython.final
cdef class StreamBatch(Batch):
    cdef vector[Field] fields
    cdef vector[Choice] choices
    cdef vector[Token] tokens
    cdef vector[int] sentence_ends, sentence_stops  # in `tokens`, and in the text
    cdef bint is_cg
    cdef public bint is_pause  # the input has fallen silent here, and may be awaiting an answer
    cdef readonly object syntax

    cdef string value(self, const Field& field) noexcept nogil
    cdef Span form(self, const Token& token) except *
    cdef const Field* plain_lemma(self, const Choice& choice) noexcept nogil
    cdef object reading(self, const Choice& choice)
    cdef int opening(self, int token) noexcept


cdef inline int words_so_far(StreamBatch batch) noexcept nogil:
    return batch.tokens.size() - (batch.sentence_ends.back() if batch.sentence_ends.size() else 0)


cdef inline int space_at(const char* text, int at, int end) noexcept nogil:
    """How many bytes of white space start here: a space, a tab or a no-break space."""
    if text[at] == b" " or text[at] == b"\t":
        return 1
    return 2 if text[at] == <char>0xC2 and at + 1 < end and text[at + 1] == <char>0xA0 else 0
