"""The conditional random field: gradients from forward-backward over the pruned trellis.

Where a corpus leaves words open, the likelihood is the sum over the paths that it allows.
A word costs O(s³) for s surviving readings, and s is at most eight.
"""


cdef class Crf(Trellis):
    cdef vector[double] factors  # exp(step) for each triple of each column, up to a constant
    cdef vector[double] wanted  # each triple's share of the allowed paths, if there are several
    cdef vector[size_t] firsts
    cdef vector[float] pair_shares, skip_shares

    cdef void learn(self) noexcept nogil:
        if self.has_open:
            self._pass(True)
        self._pass(False)

    cdef void _pass(self, bint only_allowed) noexcept nogil:
        cdef int at
        self.factors.clear()
        self.firsts.assign(2, 0)
        for at in range(2, self.size):
            self._forward(at, only_allowed)
        self.wanted.resize(self.factors.size())
        self.columns[self.size - 1].backward.assign(self.columns[self.size - 1].forward.size(), 1)
        for at in range(self.size - 1, 1, -1):
            self._backward(at, only_allowed)
            if not only_allowed and at < self.size - 1 and self.columns[at].scores.size() > 1:
                self._push_word(at)

    cdef void _forward(self, int at, bint only_allowed) noexcept nogil:
        """Probabilities, scaled to sum to one in each column."""
        cdef Column* column = &self.columns[at]
        cdef int one, two, three
        cdef int middle = column[-1].survivors.size(), width = column.survivors.size()
        cdef size_t index = self.factors.size()
        cdef double highest = -INFINITY, total = 0, before
        self.firsts.push_back(index)
        for one in range(<int>column[-2].survivors.size()):
            for two in range(middle):
                for three in range(width):
                    self.factors.push_back(self.step(at, one, two, three))
                    highest = max(highest, self.factors.back())
        column.forward.assign(middle * width, 0)
        for one in range(<int>column[-2].survivors.size()):
            for two in range(middle):
                before = column[-1].forward[one * middle + two] if at > 2 else 1
                for three in range(width):
                    self.factors[index] = exp(max(self.factors[index] - highest, -60.0))
                    self.factors[index] *= not only_allowed or column.survivors[three].allowed
                    column.forward[two * width + three] += before * self.factors[index]
                    total += before * self.factors[index]
                    index += 1
        for index in range(self.firsts.back(), self.factors.size()):
            self.factors[index] /= total
        for index in range(column.forward.size()):
            column.forward[index] /= total

    cdef void _backward(self, int at, bint only_allowed) noexcept nogil:
        """One column of the backward pass, and the gradients of the transitions into it."""
        cdef Column* column = &self.columns[at]
        cdef int one, two, three, first = column[-2].survivors.size()
        cdef int middle = column[-1].survivors.size(), width = column.survivors.size()
        cdef size_t index = self.firsts[at]
        cdef double after, share
        column[-1].backward.assign(first * middle, 0)
        self.pair_shares.assign(middle * width, 0)
        self.skip_shares.assign(first * width, 0)
        for one in range(first):
            for two in range(middle):
                for three in range(width):
                    after = self.factors[index] * column.backward[two * width + three]
                    column[-1].backward[one * middle + two] += after
                    share = after * (column[-1].forward[one * middle + two] if at > 2 else 1)
                    if only_allowed:
                        self.wanted[index] = share
                        index += 1
                        continue
                    if self.has_open:
                        share -= self.wanted[index]
                    elif one == column[-2].gold and two == column[-1].gold:
                        share -= three == column.gold
                    self.pair_shares[two * width + three] += share
                    self.skip_shares[one * width + three] += share
                    self.chain.push_triple(
                        column[-2].survivors[one], column[-1].survivors[two],
                        column.survivors[three], share,
                    )
                    index += 1
        if only_allowed:
            return
        for three in range(width):
            for two in range(middle):
                share = self.pair_shares[two * width + three]
                self.chain.push_pair(column[-1].survivors[two], column.survivors[three], share)
            for one in range(first):
                share = self.skip_shares[one * width + three]
                self.chain.push_skip(column[-2].survivors[one], column.survivors[three], share)

    cdef void _push_word(self, int at) noexcept nogil:
        cdef Column* column = &self.columns[at]
        cdef size_t index, width = column.survivors.size()
        self.learn_alone(column[0])
        for index in range(self.pair_shares.size()):
            self.gradients[column.survivors[index % width].choice] += self.pair_shares[index]
        self.chain.push(self.sentence, self.sentence.first + at - 2, self.gradients)
