cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from wfst_tagger.lexicon.lexicon cimport Lexicon
from wfst_tagger.lexicon.cohort cimport Reading, Cohort


cdef struct Settings:
    float suffix_strength, guess_strength, variant_share, lower_suffix_share, analysis_share
    float analysis_sharpness, least_guess, guess_mass
    int unseen_guesses, rare_guesses, common_guesses, analysed_guesses, rare, common

# A distribution over tags that knows which of them it has touched.
cdef struct Shares:
    vector[float] of
    vector[int] tags  # the first `count` of these
    int count


@cython.final
cdef class Guesser:
    cdef Lexicon lexicon
    cdef Settings settings
    cdef Shares guess, other_case
    cdef vector[uint64_t] spare
    cdef vector[int] taken

    cdef void propose(self, Cohort& word, vector[int]& letters, vector[int]& more) noexcept nogil
    cdef void _guess(self, const Cohort& word, vector[int]& letters) noexcept nogil
    cdef void _by_suffix(
        self, Shares& shares, int shape, vector[int]& letters, float mass
    ) noexcept nogil
    cdef float _spread(self, Shares& shares, int node, float mass) noexcept nogil
    cdef void _recase(self, int shape, int tag, float mass) noexcept nogil
    cdef void _add_analyses(self, Cohort& word) noexcept nogil
    cdef void _add_guesses(self, Cohort& word) noexcept nogil
    cdef Reading _reading(
        self, const Cohort& word, int written_tag, int tag, int analysis
    ) noexcept nogil
    cdef void _rank_spare(self, const Cohort& word, size_t most) noexcept nogil
    cdef inline float _probability(
        self, const Cohort& word, float count, float guess
    ) noexcept nogil
