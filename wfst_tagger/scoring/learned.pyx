"""Learned feature weights, summed into the weights of a lattice's arcs.

A word costs a hash look-up and a row of additions for each feature.
"""

cimport cython
from libc.math cimport INFINITY, log, log1p, log2
from libc.stdint cimport int16_t, int32_t, uint16_t
from libc.stdlib cimport labs
from libc.string cimport memcpy, memset
from libcpp.string_view cimport string_view
from libcpp.unordered_set cimport unordered_set

from wfst_tagger.automata.arrays cimport (
    Ints, as_ints, floats, hash_bytes, ints, items, mix, offsets, packed,
)
from wfst_tagger.automata.keys cimport INDEX_BITS, KeyIndex, find_key, prefetch
from wfst_tagger.automata.lattice cimport Arc
from wfst_tagger.automata.letters cimport category, decode, lower
from wfst_tagger.lexicon.cohort cimport (
    AMBIGUITY_CLASS, ANALYSED_POS, ANALYSED_TAGS, ENDING, HEAD_TAG, LIKELIEST_LEMMA, LIKELIEST_POS,
    LIKELIEST_TAG, LONG_ENDING, OUTWARD_TRAITS, PATTERN, RELATIVE_AND_ENDING, RELATIVE_AND_SUFFIX,
    RELATIVE_POS, RELATIVE_TAG, STEM_AND_ENDING, STEM_TAG, TEXT, TRAITS, TWO_ENDINGS, VARIANT,
    Analysis, add_analysed_weights,
)
from wfst_tagger.lexicon.lexicon cimport Front

include "templates.pxi"
include "features.pxi"
include "relatives.pxi"
include "rows.pxi"
include "row_layout.pxi"

cdef float AGAINST_LIST = 5  # the cost of a guess for an unseen word that a user has listed
cdef float NOVELTY_COUNT = 40  # occurrences
cdef enum:
    WORDS_AT_ONCE = 32  # so many fetch their rows together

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

    def __init__(self, object arrays, int part_count):
        self.arrays, self.part_count = arrays, part_count
        self.rows = FeatureRows(arrays, part_count)
        self.evidence = floats(arrays, "evidence", EVIDENCE_KINDS, -1e30)
        self.contending = floats(arrays, "contending", 1, 1)[0]
        self.novelty_power = floats(arrays, "novelty_power", 1, 0)[0]
        self.decisive = floats(arrays, "decisive", 1, 0)[0]


cdef class ArcScorer:
    """With no learned weights, an arc weighs -log p(tag | word), whatever its context.

    Its builder sets `parts_of` and `pos_of`, for each tag.
    """

    cdef void weigh_alone(self, Cohort& word, vector[int]& letters) noexcept nogil:
        cdef size_t at
        cdef bint is_listed = False
        for at in range(0 if word.count else word.analyses.size()):
            is_listed |= not word.analyses[at].trained
        for at in range(word.readings.size()):
            word.readings[at].weight = -log(word.readings[at].probability)
            if is_listed and word.readings[at].analysis < 0:
                word.readings[at].weight += AGAINST_LIST
        add_analysed_weights(word)

    cdef void weigh_in_context(
        self, const vector[Cohort*]& words, const vector[Keys]& hints, Lattice lattice
    ) noexcept nogil:
        pass

    cdef list shares(self, const vector[Cohort*]& words, int at, size_t rank, vector[Keys]& hints):
        return []


@cython.final
cdef class FeatureScorer(ArcScorer):
    """One thread's working space."""

    cdef FeatureWeights weights
    cdef RowSums sums
    cdef Lexicon lexicon
    cdef vector[uint64_t] keys
    cdef vector[int] marks, ranks
    cdef int mark  # of the parts that the word in hand has
    cdef vector[Doubt] doubts
    cdef vector[int] units  # that its context gives each arc

    def __init__(self, FeatureWeights weights not None, Lexicon lexicon not None):
        self.weights, self.lexicon, self.is_learned = weights, lexicon, True
        self.sums = RowSums(weights.rows, weights.part_count)

    cdef void weigh_alone(self, Cohort& word, vector[int]& letters) noexcept nogil:
        """Set the readings' weights from all that does not depend on the sentence."""
        cdef int kinds[EVIDENCE_PER_READING]
        cdef int kind, contenders = 0
        cdef size_t rank
        cdef Reading* reading
        cdef float weight, least = INFINITY
        if word.readings.size() == 1:
            add_analysed_weights(word)
            return
        self.keys.clear()
        own_features(word, letters, self.pos_of, self.lexicon, self.keys)
        self.sums.look_up(self.keys)
        self.sums.sum(0, self.keys.size(), NULL)
        for rank in range(word.readings.size()):
            reading = &word.readings[rank]
            weight = as_cost(self._units(reading.written_tag)) - head_start(word, reading[0])
            weight += novelty(word, reading[0], self.weights)
            evidence(word, rank, kinds)
            for kind in range(EVIDENCE_PER_READING):
                weight -= self.weights.evidence[kinds[kind]]
            reading.weight = weight
            if weight < least:
                least, word.favourite = weight, rank
        for rank in range(word.readings.size()):
            word.readings[rank].weight -= least
            contenders += word.readings[rank].weight < self.weights.contending
        add_analysed_weights(word)
        word.parts.clear()
        if contenders > 1:
            self._gather_parts(word)

    cdef void _gather_parts(self, Cohort& word) noexcept nogil:
        """Put in `word.parts` those of the contenders' parts that any feature weighs."""
        cdef int part, count = 0
        cdef size_t rank
        self.mark = self.mark + 1 if self.mark < 1 << 30 else 1
        if self.mark == 1:
            self.marks.assign(self.sums.of.size(), 0)
        cdef int* marks = self.marks.data()
        cdef int mark = self.mark, width = self.weights.rows.width
        self.ranks.resize(max(self.ranks.size(), self.sums.of.size() + 1))
        cdef int* found = self.ranks.data()
        for rank in range(word.readings.size()):
            if word.readings[rank].weight < self.weights.contending or rank == word.favourite:
                for part in self.parts_of[0][word.readings[rank].written_tag]:
                    found[count] = part
                    count += (marks[part] != mark) & (part < width)
                    marks[part] = mark
        word.parts.assign(found, found + count)

    cdef void weigh_in_context(
        self, const vector[Cohort*]& words, const vector[Keys]& hints, Lattice lattice
    ) noexcept nogil:
        """Add their context's features to a sentence's arcs, in a cascade (Strubell and others
        2015): the further ones count only where the nearest leave a doubt.
        """
        cdef int first = 0, at, end
        cdef size_t number
        self.units.assign(lattice.arcs.size(), 0)
        while first < <int>words.size():
            end = min(first + WORDS_AT_ONCE, <int>words.size())
            self.doubts.clear()
            self.keys.clear()
            for at in range(first, end):
                if words[at].parts.size():
                    if hints.size():
                        self.keys.insert(self.keys.end(), hints[at].begin(), hints[at].end())
                    near_features(words, at, self.keys)
                    self.doubts.push_back(Doubt(at, self.keys.size()))
            self._settle_doubts(words, lattice, self.weights.decisive)
            self.keys.clear()
            for number in range(self.doubts.size()):
                far_features(words, self.doubts[number].word, self.keys)
                self.doubts[number].end_key = self.keys.size()
            self._settle_doubts(words, lattice, -INFINITY)
            first = end

    cdef void _settle_doubts(
        self, const vector[Cohort*]& words, Lattice lattice, float decisive
    ) noexcept nogil:
        """Add `keys` to the words in doubt. Those that then have such a lead get their weights."""
        cdef Doubt doubt
        cdef int first_key = 0, first_arc, left = 0
        self.sums.look_up(self.keys)
        for doubt in self.doubts:
            self.sums.sum(first_key, doubt.end_key, &words[doubt.word].parts)
            first_key, first_arc = doubt.end_key, lattice.slots[doubt.word].first
            if self._lead(words[doubt.word][0], &self.units[first_arc]) > decisive:
                self._weigh_arcs(
                    words[doubt.word][0], &self.units[first_arc], &lattice.arcs[first_arc]
                )
            else:
                self.doubts[left] = doubt
                left += 1
        self.doubts.resize(left)

    cdef float _lead(self, const Cohort& word, int* units) noexcept nogil:
        """Add the last sums to the contenders' `units`. Returns by how much the best one leads."""
        cdef const Reading* readings = word.readings.data()
        cdef float best = INFINITY, second = INFINITY, weight
        cdef int rank, at, count = 0
        if self.ranks.size() < word.readings.size():
            self.ranks.resize(word.readings.size())
        cdef int* contenders = self.ranks.data()
        for rank in range(<int>word.readings.size()):
            contenders[count] = rank
            count += (readings[rank].weight < self.weights.contending) | (rank == word.favourite)
        for at in range(count):
            rank = contenders[at]
            units[rank] += self._units(readings[rank].written_tag)
            weight = readings[rank].weight + as_cost(units[rank])
            best, second = min(best, weight), min(second, max(best, weight))
        return second - best

    cdef void _weigh_arcs(self, const Cohort& word, const int* units, Arc* arcs) noexcept nogil:
        """A reading that does not contend gets what the favourite does. The least weight is 0."""
        cdef size_t rank, count = word.readings.size()
        cdef float least = INFINITY
        cdef int source
        for rank in range(count):
            source = word.favourite
            source += (rank - source) * (arcs[rank].weight < self.weights.contending)
            arcs[rank].weight += as_cost(units[source])
            least = min(least, arcs[rank].weight)
        for rank in range(count):
            arcs[rank].weight -= least

    cdef inline int _units(self, int written_tag) noexcept nogil:
        cdef const int* sums = self.sums.of.data()
        cdef int part, steps = 0
        for part in self.parts_of[0][written_tag]:
            steps += sums[part]
        return steps * self.sums.rows.step

    cdef list shares(self, const vector[Cohort*]& words, int at, size_t rank, vector[Keys]& hints):
        """(name, cost) for each feature and each piece of evidence of one reading."""
        cdef const Cohort* word = words[at]
        cdef Reading reading = word.readings[rank]
        cdef vector[int] letters, units = vector[int](word.readings.size(), 0)
        cdef size_t index, context_start
        cdef int kinds[EVIDENCE_PER_READING]
        cdef int tag = reading.written_tag
        decode(word.form, letters)
        self.keys.clear()
        own_features(word[0], letters, self.pos_of, self.lexicon, self.keys)
        context_start = self.keys.size()
        if word.parts.size():
            near_features(words, at, self.keys)
            if hints.size():
                self.keys.insert(self.keys.end(), hints[at].begin(), hints[at].end())
            self.sums.look_up(self.keys)
            self.sums.sum(context_start, self.keys.size(), NULL)
            if not self._lead(word[0], units.data()) > self.weights.decisive:
                far_features(words, at, self.keys)
        self.sums.look_up(self.keys)
        evidence(word[0], rank, kinds)
        found = [(name, -self.weights.evidence[kinds[n]]) for n, name in enumerate(EVIDENCE_NAMES)]
        cost = novelty(word[0], reading, self.weights) - head_start(word[0], reading)
        found.append(("offers", cost))
        for index in range(self.keys.size()):
            if index == context_start and not reading.weight < self.weights.contending:
                tag = word.readings[word.favourite].written_tag
            self.sums.sum(index, index + 1, NULL)
            name = TEMPLATE_NAMES[self.keys[index] >> TEMPLATE_SHIFT]
            found.append((name, as_cost(self._units(tag))))
        return found


cdef inline float as_cost(int units) noexcept nogil:
    return -units / <float>UNITS_PER_NAT


cdef inline float novelty(
    const Cohort& word, const Reading& reading, FeatureWeights weights
) noexcept nogil:
    """The cost of a given reading that the corpus never has for this word. Training offers a
    common word no such rivals, so no weight speaks against them.
    """
    if not word.given or reading.count:
        return 0
    if word.analyses[reading.analysis].trained:
        return 0
    return weights.novelty_power * log1p(word.count / NOVELTY_COUNT)
