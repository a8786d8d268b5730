cimport cython
from libc.stdint cimport uint64_t
from libcpp.deque cimport deque
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.lattice cimport Lattice
from wfst_tagger.lexicon.guesser cimport Guesser
from wfst_tagger.lemmas.lemmatiser cimport Lemmatiser
from wfst_tagger.lexicon.lexicon cimport Lexicon
from wfst_tagger.scoring.learned cimport FeatureScorer
from wfst_tagger.lexicon.cohort cimport Reading, Cohort


cdef struct CacheSlot:
    uint64_t hash
    Cohort* word


@cython.final
cdef class LatticeBuilder:
    cdef readonly Lattice lattice
    cdef readonly list names
    cdef readonly Lemmatiser lemmatiser
    cdef vector[Cohort*] words
    cdef Lexicon lexicon
    cdef Guesser guesser
    cdef FeatureScorer scorer
    cdef object tagset, sources
    cdef list columns  # of each name: as one string, then its three columns
    cdef dict name_numbers, given_numbers
    cdef bint has_sources, has_lemmas, has_features, started, weighs_words
    cdef Ints common_of, pos_of
    cdef vector[vector[int]] parts_of
    cdef vector[int] letters
    cdef vector[CacheSlot] slots
    cdef deque[Cohort] cache
    cdef size_t cached_size
    cdef string key

    cdef void begin(self) noexcept nogil
    cdef int add(self, const char* form, size_t size) except -1 nogil
    cdef void finish(self) noexcept nogil
    cdef Cohort* cohort(
        self, const char* form, size_t size, bint initial, int given
    ) except NULL nogil
    cdef void add_arcs(self, const Cohort& word, float cost, bint in_context) noexcept nogil
    cdef Reading* reading(self, int slot, int arc) noexcept nogil
    cdef const string* lemma(self, Cohort& word, Reading& reading) noexcept nogil
    cdef int _analyse(self, Cohort& word, int given) except -1 nogil
    cdef int _compose(self, Cohort& word) except -1 with gil
    cdef int _take_analyses(self, Cohort& word, int given) except -1 with gil
    cdef void _prefer_lemmas(self, Cohort& word) noexcept nogil
    cdef string _own_lemma(self, const Cohort& word, const Reading& reading) noexcept nogil
    cdef int _name(self, tag) except -1
