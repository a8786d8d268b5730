from libcpp.vector cimport vector

from wfst_tagger.lexicon.cohort cimport Cohort
from wfst_tagger.lexicon.lexicon cimport Lexicon


cdef bint is_caseless(const vector[Cohort*]& words, Lexicon lexicon) noexcept nogil
cdef void recase(Cohort& word, Lexicon lexicon, vector[int]& letters) noexcept nogil
