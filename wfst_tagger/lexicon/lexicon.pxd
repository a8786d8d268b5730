cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.lexicon.cohort cimport Cohort, Reading, Shape

cdef enum:
    DEEPEST = 12


@cython.final
cdef class ContextTrie:
    cdef object arrays
    cdef Ints children, symbols, firsts, labels
    cdef const float* counts
    cdef const float* totals

    cdef int child(self, int node, int symbol) noexcept nogil
    cdef void fetch(self, int node) noexcept nogil
    cdef void fetch_labels(self, int node) noexcept nogil
    cdef float count(self, int node, int label) noexcept nogil
    cdef float backoff(self, int node, float strength) noexcept nogil


cdef struct Front:  # the start of an inflected word, and that of its lemma
    string old, new
    int group  # of those that stand for the same sub-label
    float share  # how often a word that it turns into a known one is a form of that


@cython.final
cdef class Lexicon:
    cdef readonly object arrays
    cdef readonly Symbols forms, lemmas
    cdef readonly int tag_count
    cdef Ints firsts, tags, entry_lemmas
    cdef const float* counts
    cdef ContextTrie suffixes, spellings
    cdef vector[Front] fronts
    cdef ContextTrie fronted  # a front's group and a known word's tag, to the changed word's tags
    cdef vector[int] lemma_tags  # if there are fronts: a tag that each lemma has, or 0
    cdef readonly double words, unseen_share

    cdef int _read_fronts(self, object arrays) except -1
    cdef int tag_of_kin(self, const Cohort& word, const Front& front, string& kin) noexcept nogil
    cdef int _tag_as_word_or_lemma(self, const string& text) noexcept nogil
    cdef void look_up(self, Cohort& word, vector[int]& letters) noexcept nogil
    cdef float frequency(self, int form) noexcept nogil
    cdef int entry(self, int form, int tag) noexcept nogil
    cdef int likeliest_tag(self, int form) noexcept nogil
    cdef double spelling_cost(self, vector[int]& letters, int start=*) noexcept nogil
    cdef double word_cost(self, const Cohort& word, vector[int]& letters) noexcept nogil


# What a sentence's words so far say of its capitals.
cdef struct Capitals:
    int is_running_text  # it has a word that Title Case would not leave in lower case
    int has_small, capitalised, capitals  # words of each shape
    int needless  # capitals on words that the corpus has without, less the words in lower case


cdef inline Capitals no_capitals() noexcept nogil:
    return Capitals(False, False, 0, 0, 0)


cdef void count_capitals(Capitals& seen, const Cohort& word, Lexicon lexicon) noexcept nogil
cdef bint are_needless(const Capitals& seen) noexcept nogil
cdef void recase(Cohort& word, Lexicon lexicon, vector[int]& letters) noexcept nogil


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
    cdef void _by_front(self, const Cohort& word) noexcept nogil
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
