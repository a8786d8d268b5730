cimport cython
from libc.stdint cimport uint64_t
from libcpp.deque cimport deque
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.lattice cimport Lattice
from wfst_tagger.automata.machine cimport Machine, State
from wfst_tagger.dictionaries.morphology cimport Description, Morphology
from wfst_tagger.formats.streams.fields cimport Choice, StreamBatch, Token
from wfst_tagger.lemmas.lemmatiser cimport LemmaSource
from wfst_tagger.lexicon.cohort cimport Analysis, Cohort, Reading
from wfst_tagger.lexicon.lexicon cimport Guesser, Lexicon
from wfst_tagger.lexicon.listing cimport Listing
from wfst_tagger.scoring.learned cimport ArcScorer

ctypedef unordered_map[int, vector[int]] Letters  # each with those that it may stand for

cdef struct CacheSlot:
    uint64_t hash
    Cohort* word

cdef struct Load:
    size_t words, bytes


@cython.final
cdef class Tags:
    cdef object tagset
    cdef list written
    cdef list given  # the readings that came with the input, without their lemmas
    cdef dict numbers, given_numbers, fields
    cdef Ints common_of, pos_of  # each of the model's
    cdef vector[vector[int]] parts_of  # each written one

    cdef int number(self, object tag) except -1
    cdef int given_number(self, object reading) except -1
    cdef tuple fields_of(self, int number)


@cython.final
cdef class CohortCache:
    cdef vector[CacheSlot] slots
    cdef deque[Cohort] cohorts
    cdef vector[Cohort*] unused  # those among them that hold no word
    cdef size_t mask, fetches
    cdef size_t fetched[4]  # the latest slots
    cdef Load load, most

    cdef Cohort* find(self, const char* key, size_t size) noexcept nogil
    cdef void fetch(self, const char* key, size_t size) noexcept nogil
    cdef void count(self, const Cohort& word) noexcept nogil
    cdef bint make_room(self) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef void _enter(self, Cohort* word, uint64_t hash) noexcept nogil


@cython.final
cdef class Analyses:
    cdef object sources
    cdef Lexicon lexicon
    cdef Tags tags
    cdef Listing listing
    cdef Morphology dictionary
    cdef bint has_transducers, plain_typography
    cdef bint puts_lexicons_first  # no weights favour an obeyed entry, so it ousts the dictionary
    cdef dict input_numbers  # both ways
    cdef vector[Description] descriptions  # of the word in hand
    cdef unordered_map[uint64_t, vector[Analysis]] described  # by a hash of the dictionary's tag
    cdef unordered_map[string, vector[Analysis]] parsed  # readings in a stream, but for lemmas
    cdef string key

    cdef int number_of(self, object stated) except -1
    cdef bint is_annotated(self, int given) except -1 with gil
    cdef bint has_extra_tags(self, int given, vector[int]& extra_tags) except -1 with gil
    cdef int fill(self, Cohort& word, int given) except -1 nogil
    cdef int take_choices(self, Cohort& word, StreamBatch batch, Token token) except -1 nogil
    cdef void describe(self, Cohort& word) noexcept nogil
    cdef bint _may_be_listed(self, const Cohort& word) noexcept nogil
    cdef int _map_description(self, const string& tag, uint64_t key) except -1 with gil
    cdef int _take_analyses(self, Cohort& word, int given) except -1 with gil
    cdef int _parse(
        self, StreamBatch batch, const Choice& choice, bint keeps_lemma
    ) except -1 with gil
    cdef int _convert(self, analyses, stated, vector[Analysis]& converted) except -1


@cython.final
cdef class Accents:
    cdef Analyses analyses
    cdef Lexicon lexicon
    cdef Letters of_capital, of_small
    cdef unordered_map[string, string] usual_signs  # for each that the corpus lacks
    cdef vector[string] variants  # of the word in hand
    cdef size_t singles  # the first so many of those have one change
    cdef vector[int] letters
    cdef string small
    cdef vector[Description] descriptions
    cdef vector[uint64_t] clues

    cdef bint restore(self, Cohort& word) noexcept nogil
    cdef int _add_signs(self, list family) except -1
    cdef int _pos(self, str sign) except -1
    cdef bint _take_usual_sign(self, Cohort& word) noexcept nogil
    cdef void _add_ligatures(self, const string& form) noexcept nogil
    cdef void _add_accents(self, const Cohort& word) noexcept nogil
    cdef void _accent_one(self, size_t end, Letters& accents) noexcept nogil
    cdef bint _is_spelt_small(self, const Cohort& word) noexcept nogil
    cdef void _add_other_accents(self, const Cohort& word) noexcept nogil
    cdef void _lower(self, const string& form) noexcept nogil
    cdef float _count(self, const string& form) noexcept nogil
    cdef bint _is_known(self, const string& form) noexcept nogil


@cython.final
cdef class Lemmas:
    cdef LemmaSource lemmatiser
    cdef Lexicon lexicon
    cdef Ints pos_of
    cdef vector[char] is_abbreviated, is_misspelt  # each tag
    cdef object labels  # of each tag
    cdef bint has_lemmas
    cdef bint reviews_lemmas  # a form's other tags lend theirs, and a lone letter keeps its own
    cdef bint borrows_listed  # and so do a lexicon's

    cdef const string* of(self, Cohort& word, Reading& reading) except NULL nogil
    cdef int prefer_likeliest(self, Cohort& word) except -1 nogil
    cdef int _own_lemma(
        self, const Cohort& word, const Reading& reading, string& lemma
    ) except -1 nogil
    cdef void _spell_as_corpus(self, string& lemma) noexcept nogil
    cdef int _shared(self, int tag, int other) except -1 with gil
    cdef int _entry_of_pos(self, int form, int tag) except -2 nogil
    cdef bint _is_symbol(self, const Cohort& word, int tag) noexcept nogil


@cython.final
cdef class Cohorts:
    cdef CohortCache cache
    cdef Lexicon lexicon
    cdef Guesser guesser
    cdef Analyses analyses
    cdef Accents accents  # or None
    cdef Lemmas lemmas
    cdef ArcScorer scorer
    cdef object is_broken
    cdef bint has_features, has_clitics, describes_given
    cdef vector[int] letters
    cdef string key

    cdef void make_room(self) noexcept nogil
    cdef int forget_inputs(self) except -1
    cdef Cohort* cohort(
        self, const char* form, size_t size, bint initial, int given
    ) except NULL nogil
    cdef Cohort* analysed(self, StreamBatch batch, int number, bint initial) except NULL nogil
    cdef Cohort* _cached(self, const char* text, size_t size, int marker) noexcept nogil
    cdef int _analyse(self, Cohort& word, int given) except -1 nogil
    cdef int _respell(self, Cohort& word) except -1 with gil
    cdef int _propose_agreeing(self, Cohort& word, int given) except -1 nogil
    cdef void _unhook(self, Cohort& word) noexcept nogil


# What p(word) is made of. Each has the one before it. Stored models depend on these numbers.
cpdef enum Estimate:
    COUNTS = 0  # the corpus's, or else the word's letters
    DICTIONARY = 1
    LEMMAS = 2  # and the word's other cases, lexicons and analysers

# Who says that a word is one, beside the tagger's own sources.
cpdef enum Voucher:
    NOBODY = 0
    WORD_LIST = 1
    CALLER = 2  # who has picked it; or a lexicon or an analyser

cdef struct LemmaCounts:
    float uses
    int forms


@cython.final
cdef class WordWeights:
    cdef Cohorts cohorts
    cdef Lexicon lexicon
    cdef Estimate estimate
    cdef const int* pos_of
    cdef bint is_prepared
    cdef object load_pairs
    cdef Machine pairs
    cdef const State* pair_states
    cdef int no_pair, opening  # its states: before a pair, and after a sentence's start
    cdef double pair_power
    cdef vector[float] tag_uses, pos_uses
    cdef unordered_map[uint64_t, LemmaCounts] lemma_counts  # by a lemma and a part of speech
    cdef unordered_set[uint64_t] attested  # each lemma with each of its tags
    cdef vector[int] letters

    cdef int prepare(self) except -1 nogil
    cdef int _prepare(self) except -1
    cdef void _count_lemmas(self) noexcept
    cdef double after(self, int* history, const Cohort& word) noexcept nogil
    cdef double at_end(self, int history) noexcept nogil
    cdef double alone(self, Cohort& word, Voucher voucher) except? -1 nogil
    cdef double _counted(self, const Cohort& word) noexcept nogil
    cdef bint _is_unlisted(self, const Cohort& word) noexcept nogil
    cdef double _backed_off(self, Cohort& word, Voucher voucher) except? -1 nogil
    cdef double _uses(self, const Cohort& word) noexcept nogil
    cdef double _count(self, const string& form) noexcept nogil
    cdef bint _is_analysed(self, const Cohort& word) except -1 nogil
    cdef double _as_vouched(self, double by_letters, Voucher voucher) noexcept nogil
    cdef double _as_derived(self, const Cohort& word) noexcept nogil
    cdef double _with_lemmas(self, Cohort& word, double own, double trust) except? -1 nogil


@cython.final
cdef class LatticeBuilder:
    cdef readonly Lattice lattice
    cdef readonly Tags tags
    cdef readonly Cohorts cohorts
    cdef Lemmas lemmas
    cdef Lexicon lexicon
    cdef ArcScorer scorer
    cdef bint restores_case
    cdef vector[Cohort*] words  # of each slot; NULL for an empty one
    cdef WordWeights word_weights
    cdef public double power  # to which the probabilities of readings are raised
    cdef list views
    cdef vector[void*] view_pointers  # the same, for use without the lock
    cdef public object hinter  # from a sentence's forms to more features for each word, or None
    cdef vector[vector[uint64_t]] hints

    cdef void begin(self) noexcept nogil
    cdef void add(self, Cohort* word) noexcept nogil
    cdef int take_hints(self, object forms) except -1
    cdef bint is_guessed(self, size_t slot) noexcept nogil
    cdef int finish(self) except -1 nogil
    cdef int complete(self) except -1 nogil
    cdef void add_arcs(self, const Cohort& word, size_t count) noexcept nogil
    cdef void add_slot(
        self, int source, int target, Cohort* word, double weight, float behind, float pruning
    ) noexcept nogil
    cdef Reading* reading(self, int slot, int arc) noexcept nogil
    cdef int weigh_words(self, vector[double]& costs) except -1 nogil
    cdef int _add_views(self) except -1 nogil
    cdef bint shows_case(self, const Cohort& word) noexcept nogil
    cdef bint _is_caseless(self) noexcept nogil
    cdef Cohort* recased(self, Cohort* word) except NULL nogil
