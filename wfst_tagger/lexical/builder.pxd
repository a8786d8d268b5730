cimport cython
from libc.stdint cimport uint64_t
from libcpp.deque cimport deque
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.lattice cimport Lattice
from wfst_tagger.lexical.guesser cimport Guesser
from wfst_tagger.lexical.lemmatiser cimport Lemmatiser
from wfst_tagger.lexical.lexicon cimport Lexicon
from wfst_tagger.lexical.scorer cimport Scorer
from wfst_tagger.lexical.word cimport Candidate, Word


cdef struct CacheSlot:
    uint64_t hash
    Word* word


@cython.final
cdef class LatticeBuilder:
    cdef readonly Lattice lattice
    cdef readonly list names
    cdef readonly Lemmatiser lemmatiser
    cdef vector[Word*] words
    cdef Lexicon lexicon
    cdef Guesser guesser
    cdef Scorer scorer
    cdef object tagset, offers
    cdef list columns  # of each name: as one string, then its three columns
    cdef dict name_numbers, given_numbers
    cdef bint has_sources, has_lemmas, has_features, started, weighs_words
    cdef Ints common_of, pos_of
    cdef vector[vector[int]] parts_of
    cdef vector[int] letters
    cdef vector[CacheSlot] slots
    cdef deque[Word] cache
    cdef size_t cached_size
    cdef string key

    cdef void begin(self) noexcept nogil
    cdef int add(self, const char* form, size_t size) except -1 nogil
    cdef void finish(self) noexcept nogil
    cdef Word* word(self, const char* form, size_t size, bint initial, int given) except NULL nogil
    cdef void add_arcs(self, const Word& word, float cost, bint in_context) noexcept nogil
    cdef Candidate* candidate(self, int slot, int arc) noexcept nogil
    cdef const string* lemma(self, Word& word, Candidate& candidate) noexcept nogil
    cdef int _analyse(self, Word& word, int given) except -1 nogil
    cdef int _compose(self, Word& word) except -1 with gil
    cdef int _take_offers(self, Word& word, int given) except -1 with gil
    cdef void _prefer_lemmas(self, Word& word) noexcept nogil
    cdef string _own_lemma(self, const Word& word, const Candidate& candidate) noexcept nogil
    cdef int _name(self, tag) except -1
