"""Averaged perceptrons: FinnPos's (Silfverberg and others 2016), and two that need no search
(Ruokolainen and others 2014).

A word costs O(s³) with search and O(s) without, for s surviving readings.
"""

cdef double BEAM_MASS = 0.999
# A rival must lose by this much. Scores then have the scale of nats, which beams rely on.
cdef float MARGIN = 1


cdef class Corrector(Trellis):
    """Moves weights from `path` to the right path."""

    cdef void add_margins(self) noexcept nogil:
        cdef int at, survivor
        for at in range(2, self.size - 1):
            for survivor in range(<int>self.columns[at].survivors.size()):
                if not self.columns[at].survivors[survivor].allowed:
                    self.columns[at].survivors[survivor].score += MARGIN

    cdef void follow_gold(self) noexcept nogil:
        cdef int at
        for at in range(self.size):
            self.path[at] = self.columns[at].gold

    cdef void correct_word(self, int at) noexcept nogil:
        cdef Column* column = &self.columns[at]
        if not column.survivors[self.path[at]].allowed:
            self.gradients.assign(column.scores.size(), 0)
            self.gradients[column.survivors[self.path[at]].choice] = 1
            self.gradients[column.survivors[column.gold].choice] = -1
            self.chain.push(self.sentence, self.sentence.first + at - 2, self.gradients)

    cdef void correct_transitions(self, int at) noexcept nogil:
        cdef Column* column = &self.columns[at]
        cdef int* path = &self.path[at]
        if path[0] != column.gold or path[-1] != column[-1].gold or path[-2] != column[-2].gold:
            self._push(column, path[-2], path[-1], path[0], 1)
            self._push(column, column[-2].gold, column[-1].gold, column.gold, -1)

    cdef void _push(
        self, Column* column, int one, int two, int three, float gradient
    ) noexcept nogil:
        # A transition has a weight for each pair of parts, so it moves by a smaller step.
        self.chain.push_pair(column[-1].survivors[two], column.survivors[three], gradient / 2)
        self.chain.push_skip(column[-2].survivors[one], column.survivors[three], gradient / 4)
        self.chain.push_triple(
            column[-2].survivors[one], column[-1].survivors[two], column.survivors[three], gradient
        )

    cdef int best_alone(self, int at, int first, int end) noexcept nogil:
        """The best survivor at `at` by the steps `first` to `end`, if all other words are right."""
        cdef int survivor, step, best = 0
        cdef double score, highest = -INFINITY
        for survivor in range(<int>self.columns[at].survivors.size()):
            self.path[at] = survivor
            score = self.columns[at].survivors[survivor].score if first > at else 0
            for step in range(first, end):
                score += self.step(step, self.path[step - 2], self.path[step - 1], self.path[step])
            if score > highest:
                best, highest = survivor, score
        return best


cdef class Perceptron(Corrector):
    """Search keeps the fewest states that hold `BEAM_MASS` (Pal and others 2006). If the right
    path is lost and then wins, the update is at the worst violation (Huang and others 2012).
    """

    cdef vector[double] ranked

    cdef void learn(self) noexcept nogil:
        cdef int at, worst = 0
        cdef double gold = 0, violation, largest = 0
        cdef Column* column
        self.add_margins()
        for at in range(2, self.size):
            column = &self.columns[at]
            self.advance(at)
            gold += self.step(at, column[-2].gold, column[-1].gold, column.gold)
            violation = self._narrow(column.forward) - gold
            if violation > 1e-6 and (violation > largest or at == self.size - 1):
                worst, largest = at, violation
        if worst:
            self.trace(worst)
            for at in range(2, worst + 1):
                self.correct_word(at)
                self.correct_transitions(at)

    cdef double _narrow(self, vector[double]& states) noexcept nogil:
        """Drop the states outside the beam, and return the best score."""
        cdef double score, total = 0, mass = 0
        cdef size_t at, edge = states.size() - 1
        self.ranked = states
        sort(self.ranked.begin(), self.ranked.end())
        for score in self.ranked:
            total += exp(score - self.ranked.back())
        while edge:
            mass += exp(self.ranked[edge] - self.ranked.back())
            if mass >= BEAM_MASS * total:
                break
            edge -= 1
        for at in range(states.size()):
            if states[at] < self.ranked[edge]:
                states[at] = -INFINITY
        return self.ranked.back()


cdef class PseudoPerceptron(Corrector):
    """Predicts each word with all the others held at their right tags."""

    cdef void learn(self) noexcept nogil:
        cdef int at, step
        self.add_margins()
        self.follow_gold()
        for at in range(2, self.size - 1):
            self.path[at] = self.best_alone(at, at, min(at + 3, self.size))
            self.correct_word(at)
            for step in range(at, min(at + 3, self.size)):
                self.correct_transitions(step)
            self.path[at] = self.columns[at].gold


cdef class PiecewisePerceptron(Corrector):
    """The pseudo-perceptron on pieces: each run of three words is a problem of its own."""

    cdef void learn(self) noexcept nogil:
        cdef int at, piece
        self.add_margins()
        self.follow_gold()
        for piece in range(2, self.size):
            for at in range(max(piece - 2, 2), min(piece + 1, self.size - 1)):
                self.path[at] = self.best_alone(at, piece, piece + 1)
                self.correct_word(at)
                self.correct_transitions(piece)
                self.path[at] = self.columns[at].gold
