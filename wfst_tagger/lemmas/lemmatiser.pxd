from libcpp.string cimport string

from wfst_tagger.lexicon.cohort cimport Cohort


cdef class LemmaSource:
    cdef int add_lemma(self, const Cohort& word, int tag, string& lemma) except -1 nogil
    cdef int learn(self, const Cohort& word, int tag, const string& lemma) except -1 nogil
