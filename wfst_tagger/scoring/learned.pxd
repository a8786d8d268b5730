from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.lattice cimport Lattice
from wfst_tagger.lexicon.cohort cimport Cohort, Reading
from wfst_tagger.lexicon.lexicon cimport Lexicon

ctypedef vector[uint64_t] Keys

cdef enum:
    UNITS_PER_NAT = 1024
    EVIDENCE_PER_READING = 5
    EVIDENCE_KINDS = 2048
    TEMPLATE_SHIFT = 56  # a feature's top byte is its template, so that `explain` can name it

cdef void find_traits(Cohort& word, vector[int]& letters, const int* pos_of) noexcept nogil
cdef void own_features(
    const Cohort& word, vector[int]& letters, const int* pos_of, Lexicon lexicon, Keys& keys
) noexcept nogil
cdef void context_features(const vector[Cohort*]& words, int at, Keys& keys) noexcept nogil
cdef uint64_t hint_key(const string& hint) noexcept nogil
cdef void evidence(const Cohort& word, size_t rank, int* kinds) noexcept nogil
cdef float head_start(const Cohort& word, const Reading& reading) noexcept nogil


cdef class ArcScorer:
    cdef bint is_learned
    cdef vector[vector[int]]* parts_of
    cdef const int* pos_of

    cdef void weigh_alone(self, Cohort& word, vector[int]& letters) noexcept nogil
    cdef void weigh_in_context(
        self, const vector[Cohort*]& words, const vector[Keys]& hints, Lattice lattice
    ) noexcept nogil
    cdef list shares(self, const vector[Cohort*]& words, int at, size_t rank, vector[Keys]& hints)
