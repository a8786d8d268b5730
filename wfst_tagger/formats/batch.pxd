cimport cython
from libc.string cimport memchr
from libcpp.string cimport string
from libcpp.vector cimport vector


cdef struct Token:
    int start, end  # of its form in the text
    int lemma_end  # in `Batch.lemmas`
    int tag  # in the tagger's list of names
    int first_choice, end_choice
    int chosen  # among its choices, or -1

# The text of a reading that came with a token. Its lemma is empty if it is not plain to see.
cdef struct Choice:
    int start, end, lemma_start, lemma_end


@cython.final
cdef class Batch:
    cdef bytes text
    cdef const char* start
    cdef object parse  # from a choice's text to its reading; None if the format has no choices
    cdef bint has_choices, has_escapes
    cdef readonly int size  # of the text that it covers
    cdef vector[Token] tokens
    cdef vector[Choice] choices
    cdef vector[int] sentence_ends  # in `tokens`
    cdef string lemmas

    cdef string form(self, const Token& token) noexcept nogil


cdef inline int find(const char* text, int start, int end, char wanted) noexcept nogil:
    cdef const char* found = <const char*>memchr(text + start, wanted, end - start)
    return found - text if found != NULL else end


cdef inline int words_so_far(Batch batch) noexcept nogil:
    return batch.tokens.size() - (batch.sentence_ends.back() if batch.sentence_ends.size() else 0)
