"""Guided learning: each word learns when its turn comes, from the neighbours decided by then.

The order is that of `scoring/guided.pyx`. A word costs O(s) for s surviving readings.
"""


cdef class Guided(Trellis):
    """`path` has -1 for a word that is not decided. A wrong decision stands, as it would later."""

    cdef vector[float] totals, leads

    cdef void learn(self) noexcept nogil:
        cdef int at, other, easiest, first, end = self.size - 1
        self.leads.assign(self.size, -1)
        for at in range(2, end):
            self.path[at] = -1
        for at in range(2, end):
            self._weigh(at)
        for at in range(2, end):
            first = easiest = at - (at - 2) % STRETCH
            for other in range(first, min(first + STRETCH, end)):
                easiest = other if self.leads[other] > self.leads[easiest] else easiest
            self._teach(easiest, self._weigh(easiest))
            self.leads[easiest] = -1
            for other in range(max(easiest - 2, 2), min(easiest + 3, end)):
                if self.path[other] < 0:
                    self._weigh(other)

    cdef int _weigh(self, int at) noexcept nogil:
        """Fill `totals`, and return the best survivor."""
        cdef int survivor, best = 0
        cdef float second = -INFINITY
        self.totals.clear()
        for survivor in range(<int>self.columns[at].survivors.size()):
            self.path[at] = survivor
            self.totals.push_back(self.columns[at].survivors[survivor].score + self._around(at, 0))
            if survivor:
                second = max(second, min(self.totals[survivor], self.totals[best]))
                best = survivor if self.totals[survivor] > self.totals[best] else best
        self.path[at], self.leads[at] = -1, self.totals[best] - second
        return best

    cdef float _around(self, int at, float gradient) noexcept nogil:
        """The transitions between a word and its decided neighbours; they move by any gradient."""
        cdef Column* column
        cdef const int* path
        cdef Survivor chosen
        cdef float total = 0
        cdef int last, width
        for last in range(at, min(at + 3, self.size)):
            column, path = &self.columns[last], &self.path[last]
            if path[0] < 0:
                continue
            chosen, width = column.survivors[path[0]], column.survivors.size()
            if path[-1] >= 0 and last < at + 2:
                total += column.pairs[path[-1] * width + path[0]]
                self.chain.push_pair(column[-1].survivors[path[-1]], chosen, gradient)
            if path[-2] >= 0 and last != at + 1:
                total += column.skips[path[-2] * width + path[0]]
                self.chain.push_skip(column[-2].survivors[path[-2]], chosen, gradient)
            if path[-1] >= 0 and path[-2] >= 0:
                total += self.chain.triple(
                    column[-2].survivors[path[-2]], column[-1].survivors[path[-1]], chosen
                )
                self.chain.push_triple(
                    column[-2].survivors[path[-2]], column[-1].survivors[path[-1]], chosen, gradient
                )
        return total

    cdef void _teach(self, int at, int best) noexcept nogil:
        cdef Column* column = &self.columns[at]
        cdef double total = 0, allowed = 1e-30, share
        cdef int survivor, width = column.survivors.size()
        for survivor in range(width):
            total += exp(self.totals[survivor] - self.totals[best])
            allowed += exp(
                self.totals[survivor] - self.totals[best]
            ) * column.survivors[survivor].allowed
        if column.scores.size() > 1:
            self.learn_alone(column[0])
            for survivor in range(width):
                share = exp(self.totals[survivor] - self.totals[best])
                share = share / total - share / allowed * column.survivors[survivor].allowed
                self.gradients[column.survivors[survivor].choice] += share
                self.path[at] = survivor
                self._around(at, share)
            self.chain.push(self.sentence, self.sentence.first + at - 2, self.gradients)
        self.path[at] = best
