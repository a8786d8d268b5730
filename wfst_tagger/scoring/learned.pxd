cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from wfst_tagger.automata.lattice cimport Arc, Lattice
from wfst_tagger.lexicon.cohort cimport Cohort
from wfst_tagger.lexicon.lexicon cimport Lexicon
from wfst_tagger.scoring.rows cimport FeatureRows, RowSums


# A word whose context is being weighed.
cdef struct Doubt:
    int word
    int end_key  # its features end here, and start where the last one's end


@cython.final
cdef class FeatureWeights:
    cdef object arrays
    cdef FeatureRows rows
    cdef const float* evidence
    cdef int part_count
    cdef float novelty_power
    cdef float decisive  # with such a lead from the nearest features, the others are not looked up
    cdef float contending  # a reading that is further behind gets nothing from its context


@cython.final
cdef class FeatureScorer:
    cdef FeatureWeights weights
    cdef RowSums sums
    cdef Lexicon lexicon
    cdef vector[vector[int]]* parts_of
    cdef const int* pos_of
    cdef vector[uint64_t] keys
    cdef vector[int] marks, ranks
    cdef int mark  # of the parts that the word in hand has
    cdef vector[Doubt] doubts
    cdef vector[int] units  # that its context gives each arc

    cdef void weigh_alone(self, Cohort& word, vector[int]& letters) noexcept nogil
    cdef void weigh_in_context(
        self, const vector[Cohort*]& words, const vector[vector[uint64_t]]& hints, Lattice lattice
    ) noexcept nogil
    cdef list shares(
        self, const vector[Cohort*]& words, int at, size_t rank, vector[vector[uint64_t]]& hints
    )
    cdef void _gather_parts(self, Cohort& word) noexcept nogil
    cdef void _settle_doubts(
        self, const vector[Cohort*]& words, Lattice lattice, float decisive
    ) noexcept nogil
    cdef float _lead(self, const Cohort& word, int* units) noexcept nogil
    cdef void _weigh_arcs(self, const Cohort& word, const int* units, Arc* arcs) noexcept nogil
    cdef inline int _units(self, int written_tag) noexcept nogil
