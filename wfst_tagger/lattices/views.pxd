cimport cython
from libcpp.string cimport string

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.symbols cimport Symbols


@cython.final
cdef class LabelView:
    cdef readonly object arrays
    cdef Ints tag_classes, form_classes, lemma_classes
    cdef Symbols forms, lemmas, keys
    cdef readonly bint reads_words
    cdef bint keeps_case

    cdef int label(self, int tag, const string& form, const string& lemma) noexcept nogil
