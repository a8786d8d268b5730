cimport cython
from libc.stdint cimport int16_t, uint16_t, uint64_t
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.keys cimport KeyIndex
from wfst_tagger.lexicon.cohort cimport Reading, Cohort


cdef enum:
    UNITS_PER_NAT = 1024

cdef struct PartWeight:
    uint16_t part
    int16_t units


@cython.final
cdef class FeatureWeights:
    cdef object arrays
    cdef KeyIndex index
    cdef Ints firsts
    cdef const PartWeight* weights
    cdef const float* evidence
    cdef int part_count
    cdef float novelty_power
    cdef float decisive  # with such a lead from the nearest features, the others are not looked up
    cdef float contending  # a reading that is further behind gets nothing from its context


@cython.final
cdef class FeatureScorer:
    cdef FeatureWeights weights
    cdef vector[vector[int]]* parts_of
    cdef vector[uint64_t] keys
    cdef vector[int] rows, sums, marks, all_parts
    cdef vector[const PartWeight*] full_rows
    cdef int mark  # of the parts that the word in hand has
    cdef float favourite_cost
    cdef bint looked_far

    cdef void weigh_alone(self, Cohort& word, vector[int]& letters) noexcept nogil
    cdef void look_around(
        self, const vector[Cohort*]& words, int at, const vector[vector[uint64_t]]& hints
    ) noexcept nogil
    cdef float cost(self, int written_tag) noexcept nogil
    cdef float context_cost(self, const Reading& reading) noexcept nogil
    cdef void _gather_parts(self, const Cohort& word, vector[int]& parts) noexcept nogil
    cdef bint _is_decided(self, const Cohort& word) noexcept nogil
    cdef void _sum(self, vector[int]& parts, bint goes_on=*) noexcept nogil
    cdef list shares(
        self, const vector[Cohort*]& words, int at, size_t rank, vector[vector[uint64_t]]& hints
    )
