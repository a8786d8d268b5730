"""A training sentence under the present weights: pruned, scored and ready to search.

Filling it costs O(s² × parts²) a word, for s surviving readings.
"""

# One word of a pruned sentence. Matrices have a row for each survivor of the earlier word.
cdef struct Column:
    vector[float] scores  # of all its choices
    vector[Survivor] survivors
    vector[float] pairs, skips  # from the words one and two before
    vector[double] forward, backward  # for each pair of the previous word's survivor and its own
    vector[int] came_from
    int gold  # among the survivors

cdef enum:
    MOST_SURVIVORS = 7
cdef float PRUNING = 7  # nats behind the word's best choice, before transitions
# Each word also learns alone, by a softmax over all its choices. That keeps pruning safe.
cdef float LOCAL_LOSS = 1


cdef class Trellis:
    """Two boundary columns, a column for each word, and one more boundary.

    Each method is a subclass, whose `learn` moves the weights for the sentence in hand.
    """

    cdef Chain chain
    cdef Span sentence
    cdef vector[Column] columns
    cdef int size
    cdef float margin  # in training, what each wrong choice gets (Gimpel and Smith 2010)
    cdef bint retires  # not in the first pass, when scores say little
    cdef bint has_open  # some word has several choices that are allowed
    cdef vector[int] path
    cdef vector[float] gradients

    def __init__(self, Chain chain not None, float margin):
        self.chain, self.margin = chain, margin

    def train(self, object sentences):
        """One pass over these sentences, in an order that the seed decides."""
        cdef vector[int] order = sentences
        cdef size_t at, other
        cdef int sentence
        with nogil:
            for at in range(1, order.size()):
                other = self.chain.draw() % (at + 1)
                order[at], order[other] = order[other], order[at]
            for sentence in order:
                self.fill(sentence, True)
                self.learn()
        self.retires = True

    cdef void learn(self) noexcept nogil:
        pass

    cdef void learn_alone(self, Column& column) noexcept nogil:
        """Set `gradients` to those of a softmax over all of a word's choices."""
        cdef size_t index
        cdef float highest = -INFINITY, total = 0, score
        cdef Survivor candidate
        for score in column.scores:
            highest = max(highest, score)
        self.gradients.clear()
        for score in column.scores:
            self.gradients.push_back(exp(score - highest))
            total += self.gradients.back()
        for index in range(self.gradients.size()):
            self.gradients[index] *= LOCAL_LOSS / total
        total = 0
        for candidate in column.survivors:
            total += candidate.allowed * (self.gradients[candidate.choice] + 1e-20)
        for candidate in column.survivors:
            score = candidate.allowed * (self.gradients[candidate.choice] + 1e-20)
            self.gradients[candidate.choice] -= LOCAL_LOSS * score / total

    cdef void fill(self, int sentence, bint training) noexcept nogil:
        cdef int at
        cdef Survivor earlier, candidate
        cdef Column* column
        self.sentence = self.chain.examples.sentences[sentence]
        self.chain.begin(self.sentence, training)
        self.size = self.sentence.end - self.sentence.first + 3
        if self.size > <int>self.columns.size():
            self.columns.resize(self.size)
        self.path.assign(self.size, 0)
        self.has_open = False
        for at in range(self.size):
            column = &self.columns[at]
            if 2 <= at < self.size - 1:
                self._prune(column[0], self.sentence.first + at - 2, training)
            else:
                column.survivors.assign(1, Survivor(-1, 0, 0, 0, True))
                column.gold = 0
            column.pairs.clear()
            column.skips.clear()
            if at < 2:
                column.forward.assign(1, 0)
                continue
            for earlier in column[-1].survivors:
                for candidate in column.survivors:
                    column.pairs.push_back(self.chain.pair(earlier, candidate))
            for earlier in column[-2].survivors:
                for candidate in column.survivors:
                    column.skips.push_back(self.chain.skip(earlier, candidate))

    cdef void _prune(self, Column& column, int token, bint training) noexcept nogil:
        """Keep the choices near the best; in training, the right one too."""
        cdef Token* word = &self.chain.tokens[token]
        cdef const Choice* choices = &self.chain.choices[word.first_choice]
        cdef float best = -INFINITY
        cdef int at
        self.chain.score(self.sentence, token, column.scores)
        if word.is_open:
            for at in range(<int>column.scores.size()):
                if choices[at].allowed and column.scores[at] > column.scores[word.gold]:
                    word.gold = at
        self.has_open |= word.is_open
        if training and self.retires:
            self.chain.retire(token, column.scores)
        for at in range(<int>column.scores.size()):
            if training and at != word.gold and not (word.is_open and choices[at].allowed):
                column.scores[at] += self.margin
            best = max(best, column.scores[at])
        column.survivors.clear()
        for at in range(<int>column.scores.size()):
            if column.scores[at] >= best - PRUNING:
                column.survivors.push_back(survivor(choices, at, column.scores[at]))
        if column.survivors.size() > MOST_SURVIVORS:
            sort(column.survivors.begin(), column.survivors.end(), is_better)
            column.survivors.resize(MOST_SURVIVORS)
        column.gold = -1
        for at in range(<int>column.survivors.size()):
            if column.survivors[at].choice == word.gold:
                column.gold = at
        if training and column.gold < 0:
            column.gold, at = column.survivors.size(), word.gold
            column.survivors.push_back(survivor(choices, at, column.scores[at]))

    cdef double step(self, int at, int one, int two, int three) noexcept nogil:
        """The score of survivor `three` in column `at`, after `one` and `two`."""
        cdef Column* column = &self.columns[at]
        cdef int width = column.survivors.size()
        return (
            column.survivors[three].score
            + column.pairs[two * width + three]
            + column.skips[one * width + three]
            + self.chain.triple(
                column[-2].survivors[one], column[-1].survivors[two], column.survivors[three]
            )
        )

    cdef void advance(self, int at) noexcept nogil:
        """One column of Viterbi search."""
        cdef Column* column = &self.columns[at]
        cdef int one, two, three
        cdef int middle = column[-1].survivors.size(), width = column.survivors.size()
        cdef double score
        column.forward.assign(middle * width, -INFINITY)
        column.came_from.assign(middle * width, 0)
        for one in range(<int>column[-2].survivors.size()):
            for two in range(middle):
                if column[-1].forward[one * middle + two] == -INFINITY:
                    continue
                for three in range(width):
                    score = column[-1].forward[one * middle + two] + self.step(at, one, two, three)
                    if score > column.forward[two * width + three]:
                        column.forward[two * width + three] = score
                        column.came_from[two * width + three] = one

    cdef void trace(self, int at) noexcept nogil:
        """Set `path` to the best one that ends in column `at`."""
        cdef size_t state, best = 0, width = self.columns[at].survivors.size()
        for state in range(self.columns[at].forward.size()):
            if self.columns[at].forward[state] > self.columns[at].forward[best]:
                best = state
        self.path[at - 1], self.path[at] = best // width, best % width
        while at > 3:
            state = self.path[at - 1] * self.columns[at].survivors.size() + self.path[at]
            self.path[at - 2] = self.columns[at].came_from[state]
            at -= 1


cdef inline Survivor survivor(const Choice* choices, int at, float score) noexcept nogil:
    return Survivor(at, choices[at].common, choices[at].pos, score, choices[at].allowed)


cdef bint is_better(const Survivor& one, const Survivor& other) noexcept nogil:
    return one.score > other.score if one.score != other.score else one.choice < other.choice
