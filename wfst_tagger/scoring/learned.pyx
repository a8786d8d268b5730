"""Learned feature weights, summed into the weights of a lattice's arcs.

A word costs a hash look-up and a row of additions for each feature.
"""

cimport cython
from libc.math cimport INFINITY, log1p
from libc.stdint cimport uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport floats, items, offsets, packed
from wfst_tagger.automata.keys cimport __builtin_prefetch, find_key
from wfst_tagger.automata.letters cimport decode
from wfst_tagger.scoring.features cimport (
    EVIDENCE_KINDS, EVIDENCE_PER_READING, TEMPLATE_SHIFT, evidence, far_features, head_start,
    near_features, own_features,
)

from wfst_tagger.scoring.templates import EVIDENCE_NAMES, TEMPLATE_NAMES

cdef float NOVELTY_COUNT = 40  # occurrences


@cython.final
cdef class FeatureWeights:
    """A row of (part, weight) for each feature, by parts. A row that has all is indexed directly.

    Weights are integers, so their sum does not depend on the order of adding.
    """

    def __init__(self, object arrays, int part_count):
        self.arrays, self.part_count = arrays, part_count
        self.weights = <const PartWeight*>items(arrays, "weights", "h", -1)
        cdef Py_ssize_t at, size = len(arrays["weights"]) // 2
        cdef int largest = 0
        for at in range(size):
            largest = max(largest, self.weights[at].part)
        if largest >= part_count:
            raise ValueError("a feature weighs a sub-label that does not exist")
        self.firsts = offsets(arrays, "firsts", -1, size)
        self.index = KeyIndex(arrays["slots"], self.firsts.size - 1)
        self.evidence = floats(arrays, "evidence", EVIDENCE_KINDS, -1e30)
        self.contending = floats(arrays, "contending", 1, 1)[0]
        self.novelty_power = floats(arrays, "novelty_power", 1, 0)[0]
        self.decisive = floats(arrays, "decisive", 1, 0)[0]


def sorted_rows(object arrays):
    """The array `weights`, with each row in the order of its parts, as `FeatureWeights` needs."""
    cdef const PartWeight* stored = <const PartWeight*>items(arrays, "weights", "h", -1)
    cdef vector[PartWeight] weights
    weights.assign(stored, stored + <Py_ssize_t>len(arrays["weights"]) // 2)
    cdef Ints firsts = offsets(arrays, "firsts", -1, weights.size())
    cdef Py_ssize_t row
    for row in range(firsts.size - 1):
        sort(weights.begin() + firsts.at[row], weights.begin() + firsts.at[row + 1], precedes)
    return packed("h", weights.data(), 2 * weights.size())


cdef bint precedes(const PartWeight& one, const PartWeight& other) noexcept:
    return one.part < other.part


@cython.final
cdef class FeatureScorer:
    """One thread's working space. Its builder sets `parts_of`, the parts of each tag."""

    def __init__(self, FeatureWeights weights not None):
        self.weights = weights
        self.sums.resize(weights.part_count)

    cdef void weigh_alone(self, Cohort& word, vector[int]& letters) noexcept nogil:
        """Set the readings' weights from all that does not depend on the sentence."""
        cdef int kinds[EVIDENCE_PER_READING]
        cdef int kind, contenders = 0
        cdef size_t rank
        cdef float weight, least = INFINITY
        if word.readings.size() == 1:
            return
        self._gather_parts(word, self.all_parts)
        self.keys.clear()
        own_features(word, letters, self.keys)
        self._sum(self.all_parts)
        for rank in range(word.readings.size()):
            weight = self.cost(
                word.readings[rank].written_tag
            ) - head_start(word, word.readings[rank])
            weight += novelty(word, word.readings[rank], self.weights)
            evidence(word, rank, kinds)
            for kind in range(EVIDENCE_PER_READING):
                weight -= self.weights.evidence[kinds[kind]]
            word.readings[rank].weight = weight
            if weight < least:
                least, word.favourite = weight, word.readings[rank].written_tag
        for rank in range(word.readings.size()):
            word.readings[rank].weight -= least
            contenders += word.readings[rank].weight < self.weights.contending
        word.parts.clear()
        if contenders > 1:
            self._gather_parts(word, word.parts)

    cdef void _gather_parts(self, const Cohort& word, vector[int]& parts) noexcept nogil:
        cdef int part
        cdef size_t rank
        self.mark = self.mark + 1 if self.mark < 1 << 30 else 1
        if self.mark == 1:
            self.marks.assign(self.sums.size(), 0)
        cdef int* marks = self.marks.data()
        cdef int* found
        cdef int count = 0, mark = self.mark
        self.rows.resize(self.sums.size() + 1)
        found = self.rows.data()
        for rank in range(word.readings.size()):
            if word.readings[rank].weight < self.weights.contending:
                for part in self.parts_of[0][word.readings[rank].written_tag]:
                    found[count] = part
                    count += marks[part] != mark
                    marks[part] = mark
        parts.assign(found, found + count)

    cdef void look_around(
        self, const vector[Cohort*]& words, int at, const vector[vector[uint64_t]]& hints
    ) noexcept nogil:
        """Sum the features of a word's context, for `cost`, in a cascade (Strubell and others
        2015): the further ones count only where the nearest leave a doubt.
        """
        self.keys.clear()
        if hints.size():
            self.keys = hints[at]
        near_features(words, at, self.keys)
        self._sum(words[at].parts)
        self.looked_far = not self._is_decided(words[at][0])
        if self.looked_far:
            self.keys.clear()
            far_features(words, at, self.keys)
            self._sum(words[at].parts, True)
        self.favourite_cost = self.cost(words[at].favourite)

    cdef bint _is_decided(self, const Cohort& word) noexcept nogil:
        cdef float best = INFINITY, second = INFINITY, weight
        cdef size_t rank
        for rank in range(word.readings.size()):
            if word.readings[rank].weight < self.weights.contending:
                weight = word.readings[rank].weight + self.cost(word.readings[rank].written_tag)
                best, second = min(best, weight), min(second, max(best, weight))
        return second - best > self.weights.decisive

    cdef float cost(self, int written_tag) noexcept nogil:
        cdef int part, units = 0
        for part in self.parts_of[0][written_tag]:
            units += self.sums[part]
        return -units / <float>UNITS_PER_NAT

    cdef float context_cost(self, const Reading& reading) noexcept nogil:
        cdef bint contends = reading.weight < self.weights.contending
        return self.cost(reading.written_tag) if contends else self.favourite_cost

    cdef void _sum(self, vector[int]& parts, bint goes_on=False) noexcept nogil:
        """Sum the rows of `keys`, for these parts at least; onto the last sums if it `goes_on`.

        It takes three passes, each fetching ahead for the next, so that cache misses overlap.
        """
        cdef const uint64_t* slots = self.weights.index.slots
        cdef const int* firsts = self.weights.firsts.at
        cdef const PartWeight* weights
        cdef const PartWeight* end
        cdef size_t mask = self.weights.index.mask
        cdef int* sums = self.sums.data()
        cdef int row, at, part, units, found = 0
        cdef int last = 0
        cdef uint64_t key
        for key in self.keys:
            __builtin_prefetch(slots + (key & mask))
        for part in parts:
            last = max(last, part)
        if not goes_on:
            memset(sums, 0, (last + 1) * sizeof(int))
        self.rows.resize(max(self.rows.size(), self.keys.size()))
        cdef int* rows = self.rows.data()
        for key in self.keys:
            rows[found] = row = find_key(slots, mask, key)
            found += row >= 0
            __builtin_prefetch(firsts + row)
        for at in range(found):
            __builtin_prefetch(self.weights.weights + firsts[rows[at]])
        self.full_rows.clear()
        for at in range(found):
            weights = self.weights.weights + firsts[rows[at]]
            end = self.weights.weights + firsts[rows[at] + 1]
            if end - weights == self.weights.part_count:
                self.full_rows.push_back(weights)
                continue
            while weights < end and weights.part <= last:
                sums[weights.part] += weights.units
                weights += 1
        for part in parts:
            units = 0
            for weights in self.full_rows:
                units += weights[part].units
            sums[part] += units

    cdef list shares(
        self, const vector[Cohort*]& words, int at, size_t rank, vector[vector[uint64_t]]& hints
    ):
        """(name, cost) for each feature and each piece of evidence of one reading."""
        cdef Cohort word = words[at][0]
        cdef Reading reading = word.readings[rank]
        cdef vector[int] letters
        cdef vector[uint64_t] keys
        cdef size_t index, context_start
        cdef int kinds[EVIDENCE_PER_READING]
        decode(word.form, letters)
        own_features(word, letters, keys)
        context_start = keys.size()
        if word.parts.size():
            self.look_around(words, at, hints)
            near_features(words, at, keys)
            if self.looked_far:
                far_features(words, at, keys)
            if hints.size():
                keys.insert(keys.end(), hints[at].begin(), hints[at].end())
        word.parts = range(self.weights.part_count)
        evidence(word, rank, kinds)
        found = [(name, -self.weights.evidence[kinds[n]]) for n, name in enumerate(EVIDENCE_NAMES)]
        found.append(("offers", novelty(word, reading, self.weights) - head_start(word, reading)))
        for index in range(keys.size()):
            self.keys.assign(1, keys[index])
            self._sum(word.parts)
            self.favourite_cost = self.cost(word.favourite)
            cost = self.cost(
                reading.written_tag
            ) if index < context_start else self.context_cost(reading)
            found.append((TEMPLATE_NAMES[keys[index] >> TEMPLATE_SHIFT], cost))
        return found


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
