"""A log-linear choice among options, with hashed features. Lemmas and tokens are chosen so.

A choice is linear in its options' features, and so is each example in an epoch of fitting.
"""

from array import array

cimport cython
from libc.math cimport INFINITY, exp, fabs, round, sqrt

from wfst_tagger.automata.arrays cimport as_floats, floats, mix

cdef float GRAINS = 64  # to a nat: the precision of a stored weight


@cython.final
cdef class Ranker:
    """List each `option` with its `feature`s; then ask for the `best`, or `teach` the answer."""

    def __init__(self, object weights):
        self.stored = weights
        self.weights = floats({"weights": weights}, "weights", -1, -1e30)
        self.mask = len(weights) - 1
        if not len(weights) or self.mask & (self.mask + 1):
            raise ValueError("a table of weights has the wrong length")

    @staticmethod
    def untrained(int features):
        """A ranker with room for about this many features."""
        return Ranker(array("f", bytes(4 << min(max(features, 1024).bit_length(), 19))))

    cdef float _score(self, int option) noexcept nogil:
        cdef float score = self.options[option].score
        cdef int at
        for at in range(self.options[option].first, self.options[option + 1].first):
            score += self.weights[self.features[at]]
        return score

    cdef float _score_of_shown(self, int option, uint64_t noise, float dropout) noexcept nogil:
        if not dropout:
            return self._score(option)
        cdef float score = 0
        cdef int at
        for at in range(self.options[option].first, self.options[option + 1].first):
            if not is_hidden(self.features[at], noise, dropout):
                score += self.weights[self.features[at]]
        return self.options[option].score + score / (1 - dropout)

    cdef int best(self) noexcept nogil:
        """The best option, or the first of those that tie. The options are then forgotten."""
        cdef int option, best = 0
        cdef float score, highest = -INFINITY
        self.option(0)
        for option in range(<int>self.options.size() - 1):
            score = self._score(option)
            if score > highest:
                best, highest = option, score
        self.options.clear()
        self.features.clear()
        return best

    cdef void score_all(self, vector[float]& scores) noexcept nogil:
        """Fill in each option's. The options are then forgotten."""
        cdef int option
        self.option(0)
        scores.clear()
        for option in range(<int>self.options.size() - 1):
            scores.push_back(self._score(option))
        self.options.clear()
        self.features.clear()

    cdef float odds(self) noexcept nogil:
        """The log odds of the one option against none. It is then forgotten."""
        self.option(0)
        cdef float score = self._score(0)
        self.options.clear()
        self.features.clear()
        return score

    cdef void teach(self, int answer) noexcept nogil:
        """Keep the options as an example for `fit`. An answer of -1 drops them."""
        cdef int end = self.options.size()
        if answer >= 0 and end - self.asked > 1:
            self.questions.push_back(Question(self.asked, end, self.asked + answer))
            self.asked = end
        elif end > self.asked:
            self.features.resize(self.options[self.asked].first)
            self.options.resize(self.asked)

    def fit(self, int epochs, float rate, float dropout=0):
        """The weights that AdaGrad reaches from the present ones, on the examples taught.

        Each time that an example is seen, a share `dropout` of its features is hidden.
        """
        cdef vector[float] weights, squares = vector[float](self.mask + 1, 0.1), shares
        cdef vector[Question] order = self.questions
        cdef Question question
        cdef size_t at, other
        cdef int epoch, option, feature, end
        cdef float highest, total, gradient
        cdef uint64_t noise = 0
        weights.assign(self.weights, self.weights + self.mask + 1)
        cdef const float* before = self.weights
        self.weights = weights.data()
        self.option(0)
        for epoch in range(epochs):
            for at in range(1, order.size()):
                other = mix(epoch, at) % (at + 1)
                order[at], order[other] = order[other], order[at]
            for question in order:
                shares.clear()
                highest, total, noise = -INFINITY, 0, noise + 1
                for option in range(question.first, question.end):
                    shares.push_back(self._score_of_shown(option, noise, dropout))
                    highest = max(highest, shares.back())
                for at in range(shares.size()):
                    shares[at] = exp(shares[at] - highest)
                    total += shares[at]
                for option in range(question.first, question.end):
                    gradient = shares[option - question.first] / total - (option == question.answer)
                    if fabs(gradient) < 0.002:
                        continue
                    end = self.options[option + 1].first
                    for feature in range(self.options[option].first, end):
                        at = self.features[feature]
                        if is_hidden(at, noise, dropout):
                            continue
                        squares[at] += gradient * gradient
                        weights[at] -= rate * gradient / sqrt(squares[at])
        self.weights = before
        self.options.pop_back()
        for at in range(weights.size()):
            weights[at] = round(weights[at] * GRAINS) / GRAINS
        return as_floats(weights)
