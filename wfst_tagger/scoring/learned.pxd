cimport cython
from libc.stdint cimport int16_t, int32_t, uint16_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints
from wfst_tagger.automata.keys cimport KeyIndex
from wfst_tagger.automata.lattice cimport Arc, Lattice
from wfst_tagger.lexicon.cohort cimport TRAITS, Cohort, Reading
from wfst_tagger.lexicon.lexicon cimport Lexicon

cdef enum:
    LONGEST_SUFFIX = 8
    LONGEST_PREFIX = 5

cdef enum Template:
    BIAS, FORM, SHAPE, TRIGRAM, ANALYSED_TAG, ANALYSED_LEMMA, SHAPED_ENDING, EARLIER_WORD
    EARLIER_TAG, LATER_TAG, LAST_WORD, CAPITALS_AROUND, EARLIER_LEMMA
    SUFFIX
    PREFIX = SUFFIX + LONGEST_SUFFIX
    OWN_TRAIT = PREFIX + LONGEST_PREFIX
    NEARBY = OWN_TRAIT + <int>TRAITS
    HINT = 255


ctypedef vector[uint64_t] Keys

cdef enum:
    EVIDENCE_PER_READING = 5
    EVIDENCE_KINDS = 2048
    TEMPLATE_SHIFT = 56  # a feature's top byte is its template, so that `explain` can name it

cdef void find_traits(Cohort& word, vector[int]& letters, const int* pos_of) noexcept nogil
cdef void own_features(
    const Cohort& word, vector[int]& letters, const int* pos_of, Lexicon lexicon, Keys& keys
) noexcept nogil
cdef void near_features(const vector[Cohort*]& words, int at, Keys& keys) noexcept nogil
cdef void far_features(const vector[Cohort*]& words, int at, Keys& keys) noexcept nogil
cdef void context_features(const vector[Cohort*]& words, int at, Keys& keys) noexcept nogil
cdef uint64_t hint_key(const string& hint) noexcept nogil
cdef void evidence(const Cohort& word, size_t rank, int* kinds) noexcept nogil
cdef float head_start(const Cohort& word, const Reading& reading) noexcept nogil


cdef enum:
    UNITS_PER_NAT = 1024

# A weight in a sparse row: a signed number of steps, with its part in the low bits.
ctypedef fused Entry:
    int16_t
    int32_t


@cython.final
cdef class FeatureRows:
    cdef object arrays
    cdef KeyIndex index
    cdef int dense_count, width
    cdef const int16_t* dense  # steps: `width` for each of the first rows
    cdef Ints firsts  # of the other rows, among the entries
    cdef const char* entries
    cdef size_t entry_count, entry_bytes
    cdef int part_bits, step  # a step is so many units


@cython.final
cdef class RowSums:
    cdef FeatureRows rows
    cdef vector[int] of  # each part's sum, in steps
    cdef vector[int] numbers  # the row of each key that was last looked up; -1 if it has none
    cdef vector[const int16_t*] dense_rows
    cdef vector[int] sparse_rows
    cdef vector[char] joined  # the entries of the sparse rows, end to end

    cdef void look_up(self, const vector[uint64_t]& keys) noexcept nogil
    cdef void sum(self, int first, int end, vector[uint16_t]* parts) noexcept nogil
    cdef size_t _join(self, int count) noexcept nogil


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
