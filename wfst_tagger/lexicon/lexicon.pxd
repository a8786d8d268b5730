cimport cython
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.lexicon.trie cimport ContextTrie
from wfst_tagger.lexicon.cohort cimport Shape, Cohort


@cython.final
cdef class Lexicon:
    cdef readonly object arrays
    cdef readonly Symbols forms, lemmas
    cdef readonly int tag_count
    cdef Ints firsts, tags, entry_lemmas
    cdef const float* counts
    cdef ContextTrie suffixes, spellings
    cdef readonly double words, unseen_share

    cdef void look_up(self, Cohort& word, vector[int]& letters) noexcept nogil
    cdef float frequency(self, int form) noexcept nogil
    cdef int entry(self, int form, int tag) noexcept nogil
    cdef int likeliest_tag(self, int form) noexcept nogil
    cdef double spelling_cost(self, vector[int]& letters) noexcept nogil
    cdef double word_cost(self, const Cohort& word, vector[int]& letters) noexcept nogil
