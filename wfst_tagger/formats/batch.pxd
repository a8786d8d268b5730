from libc.string cimport memchr
from libcpp.string cimport string
from libcpp.vector cimport vector


cdef struct Token:
    int start, end  # of its form in the text
    int lemma_end  # in `Batch.lemmas`
    int tag  # among the builder's `written_tags`
    # The rest is for the streams, whose words come with readings to choose among.
    int first_choice, end_choice
    int chosen  # among its choices, or -1
    int choices_start  # in the text
    long line


cdef class Batch:
    cdef bytes text
    cdef const char* start
    cdef bint has_choices
    cdef vector[Token] tokens
    cdef vector[int] sentence_ends  # in `tokens`
    cdef string lemmas
    # These are filled only if they are asked for.
    cdef vector[double] confidences  # of each token
    cdef vector[double] costs  # of each sentence
    cdef vector[int] breaches


cdef inline int find(const char* text, int start, int end, char wanted) noexcept nogil:
    cdef const char* found = <const char*>memchr(text + start, wanted, end - start)
    return found - text if found != NULL else end


cdef inline int words_so_far(Batch batch) noexcept nogil:
    return batch.tokens.size() - (batch.sentence_ends.back() if batch.sentence_ends.size() else 0)
