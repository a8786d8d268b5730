cimport cython
from libcpp.vector cimport vector

from wfst_tagger.lexical.lexicon cimport Lexicon
from wfst_tagger.lexical.word cimport Candidate, Word


cdef struct Settings:
    float suffix_strength, guess_strength, variant_share, lower_suffix_share, offer_share
    float offer_sharpness, least_guess, guess_mass
    int unseen_guesses, rare_guesses, common_guesses, offered_guesses, rare, common

# A distribution over tags that knows which of them it has touched.
cdef struct Shares:
    vector[float] of
    vector[int] tags


@cython.final
cdef class Guesser:
    cdef Lexicon lexicon
    cdef Settings settings
    cdef Shares guess, other_case
    cdef vector[Candidate] spare
    cdef vector[int] taken

    cdef void propose(self, Word& word, vector[int]& letters) noexcept nogil
    cdef void _guess(self, const Word& word, vector[int]& letters) noexcept nogil
    cdef void _by_suffix(
        self, Shares& shares, int shape, vector[int]& letters, float mass
    ) noexcept nogil
    cdef float _spread(self, Shares& shares, int node, float mass) noexcept nogil
    cdef void _recase(self, int shape, int tag, float mass) noexcept nogil
    cdef void _add_offers(self, Word& word) noexcept nogil
    cdef void _add_guesses(self, Word& word) noexcept nogil
    cdef Candidate _candidate(self, const Word& word, int name, int tag, int offer) noexcept nogil
