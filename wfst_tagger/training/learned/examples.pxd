cimport cython
from libcpp.vector cimport vector

from wfst_tagger.automata.keys cimport KeyIndex
from wfst_tagger.scoring.features cimport EVIDENCE_PER_READING


cdef enum:
    MOST_POS = 64  # rarer parts of speech share their trigram weights

cdef struct Choice:
    int parts  # in `Examples.parts_of`
    int common, pos
    float head_start
    bint allowed  # by the corpus
    int evidence[<int>EVIDENCE_PER_READING]

cdef struct Token:
    int first_feature, end_feature, first_choice, end_choice
    int gold  # among its choices: the right one, or else the one most like it
    bint is_open  # several are allowed, and `gold` is the best of them so far

cdef struct Span:
    int first, end


@cython.final
cdef class Examples:
    cdef KeyIndex features
    cdef vector[int] feature_numbers
    cdef vector[Choice] choices
    cdef vector[Token] tokens
    cdef vector[Span] sentences
    cdef vector[vector[int]] parts_of
    cdef dict part_lists

    cdef int _allow(self, const Token& token, list tags, tuple allowed) except -1
