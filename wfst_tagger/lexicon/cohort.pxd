"""A cohort: one word form and its readings, whatever its neighbours. Lattice builders cache these.

An analysis comes from outside the corpus, in its source's tags. A reading is in the model's.
"""

from libc.stdint cimport uint64_t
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

# What features of its neighbours can see of a word.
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
    HEAD_TAG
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
    int given_tag  # if it came with the input: its place in the builder's `given_tags`
    float share  # p(tag | source's tag)
    float weight
    bint hard
    bint is_unknown  # it has no tags
    bint has_new_tag  # no trained analysis before it has its source's tag
    bint trained  # from a source that the model was trained with

cdef struct Reading:
    int written_tag  # among `written_tags`, which go on with those that the corpus never had
    int tag  # the tag that machines read: the same, or the nearest that the corpus had
    int entry  # in the lexicon, or -1
    int analysis  # its best analysis, or -1
    int lemma  # in `Cohort.lemmas`; -1 until it is asked for
    int class_id  # its class under the grammar; -1 until it is asked for
    float count, guess, probability  # in the corpus; by the guesser; all things considered
    float weight

cdef struct Cohort:
    string key  # the form as it came, and whatever else it was looked up with
    int uses  # cache hits; they are halved each time that the cache is pruned
    vector[Reading] readings
    vector[string] lemmas
    string form, lower
    string written  # the form as it came, where typography or case set that apart; else empty
    bint initial  # no word with a letter or a digit comes before it
    bint given  # its readings came with the input, and each is a reading of its own
    bint has_input  # the input gave it readings, or annotation to keep
    bint wordlike
    Shape shape
    int index, lower_index  # in the lexicon, or -1
    int variant  # likewise, its lower case; or, if it has no capitals, itself capitalised
    float count
    vector[Analysis] analyses
    vector[uint64_t] clues  # what the dictionary says of it, label by label
    uint64_t traits[<int>TRAITS]
    vector[int] parts  # the distinct parts of its contenders' tags; none if it has only one
    int favourite  # the written tag of the reading that is best out of context
    vector[int] rules  # those that could choose among its readings
