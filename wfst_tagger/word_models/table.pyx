"""A back-off n-gram model as a deterministic weighted acceptor of words, in flat arrays.

A step is O(order · log words). Loading is linear in the n-grams, and copies nothing.
"""

cimport cython
from libc.math cimport M_LN10

from wfst_tagger.automata.arrays cimport Ints, find_sorted, floats, ints, items, offsets

from wfst_tagger.automata.tables import copied, part
from wfst_tagger.word_models import marks

cdef double UNLISTED_COST = 100 * M_LN10  # of an unknown word without <unk>, as in KenLM
cdef float LEAST_COST = -1e30  # a backoff may be a gain


@cython.final
cdef class NgramTable:
    """A state is a history, and an arc is an n-gram. Costs are in nats.

    A word for which a state has no arc takes the state's backoff and is tried again, as with
    OpenFst's phi. A history that starts no n-gram and backs off for free has no state of its own.

    `firsts` says where each state's arcs start, and their `labels` rise. State 0 is the empty
    history. It has an arc for every word, so a unigram's arc has the number of its word.
    """

    def __init__(self, object arrays):
        self.arrays, self.words = arrays, Symbols(part("words", arrays))
        self.order = ints(arrays, "order", 1, 1, 2**31).at[0]
        cdef Py_ssize_t arc_count = len(arrays["labels"])
        cdef Ints firsts = offsets(arrays, "firsts", -1, arc_count)
        if firsts.size < 2 or firsts.at[0] != 0 or firsts.at[1] != self.words.size:
            raise ValueError("the unigrams and the words differ in number")
        self.firsts, self.state_count = firsts.at, firsts.size - 1
        self.backoffs = ints(arrays, "backoffs", self.state_count, 0, self.state_count).at
        self.backoff_costs = floats(arrays, "backoff_costs", self.state_count, LEAST_COST)
        # Labels are only compared, so those of a mapped table can stay on the disk for now.
        self.labels = <const int*>items(arrays, "labels", "i", arc_count)
        self.targets = ints(arrays, "targets", arc_count, 0, self.state_count).at
        self.costs = floats(arrays, "costs", arc_count, LEAST_COST)
        cdef int state
        for state in range(1, self.state_count):
            if self.backoffs[state] >= state:
                raise ValueError("a backoff does not lead to a shorter history")

        cdef int start_word = self.words.index(marks.START)
        self.start = EMPTY_HISTORY if start_word == NO_WORD else self.targets[start_word]
        self.end_word = self.words.index(marks.END)
        unknowns = map(self.words.index, marks.UNKNOWN_SPELLINGS)
        self.unknown_word = next((word for word in unknowns if word != NO_WORD), NO_WORD)
        self.rarest_cost = self._rarest_cost()

    cdef double _rarest_cost(self) except? -1:
        """With no ordinary word, it is the cost of an unknown one."""
        cdef set marked = {self.words.index(mark) for mark in marks.MARKS}
        cdef double placeholder = marks.LEAST_PLACEHOLDER_COST
        cdef int word, rarest = NO_WORD
        for word in range(self.words.size):
            if rarest == NO_WORD or self.costs[word] > self.costs[rarest]:
                if self.costs[word] < placeholder and word not in marked:
                    rarest = word
        return self.follow(EMPTY_HISTORY, rarest).weight

    def __reduce__(self):
        return NgramTable, (copied(self.arrays),)

    cdef Step follow(self, int state, int word) noexcept nogil:
        """`step`, unchecked. The state and the word, unless it is NO_WORD, must be this table's."""
        cdef double cost = 0
        cdef int first, arc
        if word == NO_WORD:
            word = self.unknown_word
        while state != EMPTY_HISTORY:
            first = self.firsts[state]
            arc = find_sorted(self.labels + first, self.firsts[state + 1] - first, word)
            if arc >= 0:
                return Step(self.targets[first + arc], cost + self.costs[first + arc])
            cost += self.backoff_costs[state]
            state = self.backoffs[state]
        if word == NO_WORD:
            return Step(EMPTY_HISTORY, cost + UNLISTED_COST)
        return Step(self.targets[word], cost + self.costs[word])

    def step(self, int state, int word):
        """(target, cost) on reading a word. -1 stands for one that the model lacks."""
        if not 0 <= state < self.state_count:
            raise ValueError(f"the model has no state {state}")
        if not NO_WORD <= word < self.words.size:
            raise ValueError(f"the model has no word {word}")
        cdef Step taken = self.follow(state, word)
        return taken.target, taken.weight

    def unigram_cost(self, int word):
        return self.step(EMPTY_HISTORY, word)[1]

    def sentence_cost(self, object words):
        """Of the words as they are spelt, after <s> and with </s>."""
        cdef Step taken = Step(self.start, 0)
        cdef double cost = 0
        for word in words:
            taken = self.follow(taken.target, self.words.index(word))
            cost += taken.weight
        return cost + self.follow(taken.target, self.end_word).weight
