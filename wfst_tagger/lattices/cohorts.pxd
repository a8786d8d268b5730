from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.dictionaries.morphology cimport Description, Morphology
from wfst_tagger.formats.streams.fields cimport Choice, StreamBatch
from wfst_tagger.lattices.cache cimport CohortCache
from wfst_tagger.lemmas.lemmatiser cimport Lemmatiser
from wfst_tagger.lexicon.cohort cimport Analysis, Cohort, Reading
from wfst_tagger.lexicon.guesser cimport Guesser
from wfst_tagger.lexicon.lexicon cimport Lexicon
from wfst_tagger.lexicon.listing cimport Listing
from wfst_tagger.scoring.learned cimport FeatureScorer


# In place of the number of what the input says of a word.
cdef enum:
    CASELESS = -1  # nothing, and its capitals are no evidence
    IN_BATCH = -2  # its readings are in a batch's text


cdef class Cohorts:
    cdef readonly list written_tags
    cdef dict tag_fields
    cdef Listing listing
    cdef list given_tags  # the readings that came with the input, without their lemmas
    cdef readonly Lemmatiser lemmatiser
    cdef Lexicon lexicon
    cdef Guesser guesser
    cdef FeatureScorer scorer
    cdef Morphology dictionary
    cdef vector[Description] descriptions  # of the word in hand
    cdef unordered_map[uint64_t, vector[Analysis]] described  # by a hash of the dictionary's tag
    cdef vector[char] is_abbreviated, is_misspelt  # each tag
    cdef object tagset, sources
    cdef dict written_tag_numbers, given_tag_numbers, input_numbers
    cdef bint has_transducers, has_lemmas, has_features, weighs_words
    cdef bint reviews_lemmas  # a form's other tags lend theirs, and a lone letter keeps its own
    cdef bint plain_typography, restores_case, has_clitics
    cdef Ints common_of, pos_of
    cdef vector[vector[int]] parts_of
    cdef vector[int] letters
    cdef CohortCache cache
    cdef unordered_map[string, vector[Analysis]] parsed  # readings in a stream, but for lemmas
    cdef string key

    cdef void make_room(self) noexcept nogil
    cdef Cohort* cohort(
        self, const char* form, size_t size, bint initial, int given
    ) except NULL nogil
    cdef Cohort* analysed(self, StreamBatch batch, int number, bint initial) except NULL nogil
    cdef int forget_inputs(self) except -1
    cdef int number_of(self, object stated) except -1
    cdef tuple fields_of(self, int written_tag)
    cdef const string* lemma(self, Cohort& word, Reading& reading) except NULL nogil
    cdef Cohort* _cached(self, const char* text, size_t size, int marker) noexcept nogil
    cdef int _analyse(self, Cohort& word, int given) except -1 nogil
    cdef bint _has_extra_tags(self, int given, vector[int]& extra_tags) except -1 with gil
    cdef int _respell(self, Cohort& word) except -1 with gil
    cdef void _unhook(self, Cohort& word) noexcept nogil
    cdef int _ask_sources(self, Cohort& word, int given) except -1 nogil
    cdef bint _may_be_listed(self, const Cohort& word) noexcept nogil
    cdef int _map_description(self, const string& tag, uint64_t key) except -1 with gil
    cdef int _kindred_entry(self, int form, int tag) noexcept nogil
    cdef bint _is_symbol(self, const Cohort& word, int tag) noexcept nogil
    cdef int _take_analyses(self, Cohort& word, int given) except -1 with gil
    cdef int _parse(
        self, StreamBatch batch, const Choice& choice, bint keeps_lemma
    ) except -1 with gil
    cdef int _convert(self, analyses, stated, vector[Analysis]& converted) except -1
    cdef int _prefer_lemmas(self, Cohort& word) except -1 nogil
    cdef int _own_lemma(
        self, const Cohort& word, const Reading& reading, string& lemma
    ) except -1 nogil
    cdef int _written_tag(self, tag) except -1
