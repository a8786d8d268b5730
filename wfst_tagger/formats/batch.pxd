cimport cython
from libcpp.string cimport string
from libcpp.vector cimport vector


cdef struct Token:
    int start, end  # of its form in the text
    int lemma_end  # in `Batch.lemmas`
    int tag  # in the tagger's list of names


@cython.final
cdef class Batch:
    cdef bytes text
    cdef vector[Token] tokens
    cdef vector[int] sentence_ends  # in `tokens`
    cdef string lemmas
