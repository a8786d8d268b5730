"""Learned feature weights, summed into the weights of a lattice's arcs.

A word costs a hash look-up and a row of additions for each feature.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport floats, items, offsets
from wfst_tagger.automata.keys cimport __builtin_prefetch, find_key
from wfst_tagger.automata.letters cimport decode
from wfst_tagger.scoring.features cimport (
    EVIDENCE_KINDS, EVIDENCE_PER_READING, TEMPLATE_SHIFT, context_features, evidence, head_start,
    own_features,
)

from wfst_tagger.scoring.features import EVIDENCE_NAMES, TEMPLATE_NAMES

FORMAT_1_CONTENDING = 7


@cython.final
cdef class FeatureWeights:
    """A row of (part, weight) for each feature. A row that has every part is indexed directly.

    Weights are integers, so their sum does not depend on the order of adding.
    """

    def __init__(self, arrays, int part_count):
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
        self.contending = FORMAT_1_CONTENDING
        if "contending" in arrays:
            self.contending = floats(arrays, "contending", 1, 1)[0]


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
        self._gather_parts(word)
        self.keys.clear()
        own_features(word, letters, self.keys)
        self._sum(word)
        for rank in range(word.readings.size()):
            weight = self.cost(word.readings[rank].name) - head_start(word, word.readings[rank])
            evidence(word, rank, kinds)
            for kind in range(EVIDENCE_PER_READING):
                weight -= self.weights.evidence[kinds[kind]]
            word.readings[rank].weight = weight
            if weight < least:
                least, word.favourite = weight, word.readings[rank].name
        for rank in range(word.readings.size()):
            word.readings[rank].weight -= least
            contenders += word.readings[rank].weight < self.weights.contending
        self._gather_parts(word)
        if contenders == 1:
            word.parts.clear()

    cdef void _gather_parts(self, Cohort& word) noexcept nogil:
        cdef int part
        cdef size_t rank
        memset(self.sums.data(), 0, self.sums.size() * sizeof(int))
        self.rows.clear()
        for rank in range(word.readings.size()):
            if word.readings[rank].weight >= self.weights.contending:
                continue
            for part in self.parts_of[0][word.readings[rank].name]:
                if not self.sums[part]:
                    self.sums[part] = True
                    self.rows.push_back(part)
        word.parts = self.rows

    cdef void look_around(
        self, const vector[Cohort*]& words, int at, const vector[vector[uint64_t]]& hints
    ) noexcept nogil:
        """Sum the features of a word's context, for `cost`."""
        self.keys.clear()
        if hints.size():
            self.keys = hints[at]
        context_features(words, at, self.keys)
        self._sum(words[at][0])

    cdef float cost(self, int name) noexcept nogil:
        cdef int part, units = 0
        for part in self.parts_of[0][name]:
            units += self.sums[part]
        return -units / <float>UNITS_PER_NAT

    cdef float context_cost(self, const Cohort& word, const Reading& reading) noexcept nogil:
        cdef bint contends = reading.weight < self.weights.contending
        return self.cost(reading.name if contends else word.favourite)

    cdef void _sum(self, const Cohort& word) noexcept nogil:
        """Three passes, each fetching ahead for the next, so that cache misses overlap."""
        cdef const uint64_t* slots = self.weights.index.slots
        cdef const int* firsts = self.weights.firsts.at
        cdef const int* parts = word.parts.data()
        cdef const PartWeight* weights
        cdef size_t mask = self.weights.index.mask
        cdef int* sums = self.sums.data()
        cdef int row, at, size, wanted = word.parts.size()
        cdef uint64_t key
        for key in self.keys:
            __builtin_prefetch(slots + (key & mask))
        self.rows.clear()
        for key in self.keys:
            row = find_key(slots, mask, key)
            if row >= 0:
                self.rows.push_back(row)
                __builtin_prefetch(firsts + row)
        for row in self.rows:
            __builtin_prefetch(self.weights.weights + firsts[row])
        memset(sums, 0, self.sums.size() * sizeof(int))
        for row in self.rows:
            weights, size = self.weights.weights + firsts[row], firsts[row + 1] - firsts[row]
            if size == self.weights.part_count:
                for at in range(wanted):
                    sums[parts[at]] += weights[parts[at]].units
            else:
                for at in range(size):
                    sums[weights[at].part] += weights[at].units

    cdef list shares(
        self, const vector[Cohort*]& words, int at, size_t rank, vector[vector[uint64_t]]& hints
    ):
        """(name, cost) for each feature and each piece of evidence of one reading."""
        cdef Cohort word = words[at][0]
        cdef Reading reading = word.readings[rank]
        cdef vector[int] letters
        cdef vector[uint64_t] keys
        cdef size_t index, own
        cdef int kinds[EVIDENCE_PER_READING]
        decode(word.form, letters)
        own_features(word, letters, keys)
        own = keys.size()
        if word.parts.size():
            context_features(words, at, keys)
            if hints.size():
                keys.insert(keys.end(), hints[at].begin(), hints[at].end())
        word.parts = range(self.weights.part_count)
        evidence(word, rank, kinds)
        found = [(name, -self.weights.evidence[kinds[n]]) for n, name in enumerate(EVIDENCE_NAMES)]
        found.append(("offers", -head_start(word, reading)))
        for index in range(keys.size()):
            self.keys.assign(1, keys[index])
            self._sum(word)
            cost = self.cost(reading.name) if index < own else self.context_cost(word, reading)
            found.append((TEMPLATE_NAMES[keys[index] >> TEMPLATE_SHIFT], cost))
        return found
