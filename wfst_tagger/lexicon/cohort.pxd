"""A cohort: one word form and its readings, whatever its neighbours. Lattice builders cache these.

An analysis comes from outside the corpus, in its source's tags. A reading is in the model's.
"""

from libc.stdint cimport uint16_t, uint64_t
from libcpp cimport bool
from libcpp.string cimport string
from libcpp.vector cimport vector


cdef enum Shape:
    LOWER_CASE
    CAPITALISED
    SENTENCE_INITIAL  # and capitalised
    ALL_CAPITALS
    NUMBER
    WITH_DIGITS
    SYMBOL
    SHAPES

# What features see of a word. Those of its neighbours see only the first `OUTWARD_TRAITS`.
cdef enum Trait:
    TEXT
    ENDING
    LONG_ENDING
    PATTERN
    LIKELIEST_TAG
    LIKELIEST_POS
    AMBIGUITY_CLASS
    VARIANT
    ANALYSED_TAGS  # from here on a word may lack them; they are then 0, and make no feature
    ANALYSED_POS
    LIKELIEST_LEMMA
    OUTWARD_TRAITS
    HEAD_TAG = OUTWARD_TRAITS
    STEM_TAG
    STEM_AND_ENDING
    RELATIVE_TAG
    RELATIVE_POS
    RELATIVE_AND_SUFFIX
    RELATIVE_AND_ENDING
    TWO_ENDINGS
    TRAITS

# A reading from a lexicon, an analyser or the input, under one of the tags that it maps to.
cdef struct Analysis:
    string lemma
    uint64_t source_tag  # a hash of the tag as its source spells it
    int index  # among the readings that came for the word
    int written_tag, tag  # as in `Reading`
    int given_tag  # if it came with the input: its place in `Tags.given`
    float share  # p(tag | source's tag)
    float weight
    float cost  # of its tag, unless the corpus has the word with that
    bool hard
    bool is_unknown  # it has no tags
    bool has_new_tag  # no trained analysis before it has its source's tag
    bool trained  # from a source that the model was trained with

cdef struct Reading:
    int written_tag  # in `Tags.written`, which go on with those that the corpus never had
    int tag  # the tag that machines read: the same, or the nearest that the corpus had
    int entry  # in the lexicon, or -1
    int analysis  # its best analysis, or -1
    int lemma  # in `Cohort.lemmas`; -1 until it is asked for
    int class_id  # its class under the grammar; -1 until it is asked for
    float count, guess, probability  # in the corpus; by the guesser; all things considered
    float weight

# What each use of a word reads comes first.
cdef struct Cohort:
    string key  # the form as it came, and whatever else it was looked up with
    vector[Reading] readings
    int uses  # cache hits; they are halved each time that the cache is pruned
    Shape shape
    int index, lower_index  # in the lexicon, or -1
    float count
    int favourite  # the rank of the reading that is best out of context
    vector[string] lemmas
    vector[uint16_t] parts  # the distinct parts of its contenders' tags; none if it has only one
    bool initial  # no word with a letter or a digit comes before it
    bool given  # its readings came with the input, and each is a reading of its own
    bool has_input  # the input gave it readings, or annotation to keep
    bool wordlike
    bool is_respelt  # `form` is the known word that it seems to stand for
    int variant  # in the lexicon, its lower case; or, if it has no capitals, itself capitalised
    uint64_t traits[<int>OUTWARD_TRAITS]
    string form, lower
    string written  # the form as it came, where typography or case set that apart; else empty
    vector[int] rules  # those that could choose among its readings
    vector[Analysis] analyses
    vector[uint64_t] clues  # what the dictionary says of it, label by label
    double costs[3]  # -log p(word), by who vouches for it; NaN until they are asked for


cdef inline void add_analysed_weights(Cohort& word) noexcept nogil:
    """Add to each reading what its source charges for it."""
    cdef size_t rank
    cdef Reading* reading
    if word.analyses.empty():
        return
    for rank in range(word.readings.size()):
        reading = &word.readings[rank]
        if reading.analysis >= 0:
            reading.weight += analysed_weight(word.analyses[reading.analysis], reading[0])


cdef inline float analysed_weight(const Analysis& analysis, const Reading& reading) noexcept nogil:
    return analysis.weight if reading.count else analysis.weight + analysis.cost
