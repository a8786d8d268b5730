"""Easiest first (Shen and others 2007): the word whose best reading leads by most is decided next.

Each reading gets a cost from the neighbours that were decided before its word. A decision weighs
four other words again, and then looks through a stretch of words for the next.
"""

from libc.math cimport INFINITY
from libcpp.vector cimport vector

from wfst_tagger.automata.lattice cimport VIEWS, Lattice
from wfst_tagger.automata.machine cimport Machine, State, Step, step

cdef enum:
    MARGIN = 2  # boundaries before a sentence
cdef float CONTENDING = 9  # a reading that is further behind by itself gains nothing
cdef int[VIEWS] BOUNDARY = [0, 0, 0, 0, 0, 0]


cdef class Guide:
    """One thread's working space. The machines weigh pairs, skips and triples of words."""

    cdef Machine pairs, skips, triples
    cdef vector[const int*] decided  # the labels of each position, or NULL
    cdef vector[float] added, leads
    cdef vector[int] best

    def __init__(self, Machine pairs not None, Machine skips not None, Machine triples not None):
        self.pairs, self.skips, self.triples = pairs, skips, triples
        Lattice().check_views([pairs, skips, triples])

    def costs(self, Lattice lattice not None):
        """For each arc."""
        cdef int size = lattice.slots.size(), first, word, other, easiest
        self.decided.assign(size + MARGIN + 2, NULL)
        self.decided[0] = self.decided[1] = self.decided[size + MARGIN] = BOUNDARY
        self.added.assign(lattice.arcs.size(), 0)
        self.leads.resize(size)
        self.best.resize(size)
        for word in range(size):
            self._weigh(lattice, word)
        for word in range(size):
            first = easiest = word - word % STRETCH
            for other in range(first, min(first + STRETCH, size)):
                easiest = other if self.leads[other] > self.leads[easiest] else easiest
            self.decided[easiest + MARGIN] = lattice.arcs[self.best[easiest]].labels
            self.leads[easiest] = -1
            for other in range(max(easiest - 2, 0), min(easiest + 3, size)):
                if self.decided[other + MARGIN] == NULL:
                    self._weigh(lattice, other)
        return self.added

    cdef void _weigh(self, Lattice lattice, int word) noexcept:
        cdef const int** here = &self.decided[word + MARGIN]
        cdef float least = INFINITY, second = INFINITY, alone = INFINITY, most = -INFINITY, cost
        cdef int arc, start, first = lattice.slots[word].first, end = lattice.slots[word].end
        for arc in range(first, end):
            alone = min(alone, lattice.arcs[arc].weight)
        for arc in range(first, end):
            if lattice.arcs[arc].weight < alone + CONTENDING:
                here[0] = lattice.arcs[arc].labels
                cost = window(self.pairs, here - 1, 2) + window(self.pairs, here, 2)
                cost += window(self.skips, here - 2, 3) + window(self.skips, here, 3)
                for start in range(3):
                    if here[start - 1] != NULL:
                        cost += window(self.triples, here + start - 2, 3)
                self.added[arc], most = cost, max(most, cost)
        here[0] = NULL
        for arc in range(first, end):
            if lattice.arcs[arc].weight >= alone + CONTENDING:
                self.added[arc] = most
            cost = lattice.arcs[arc].weight + self.added[arc]
            if cost < least:
                self.best[word], least, second = arc, cost, least
            else:
                second = min(second, cost)
        self.leads[word] = second - least


cdef float window(Machine machine, const int** words, int size) noexcept:
    """What a machine's first phase gives a run of words; 0 unless both its ends are decided."""
    cdef const State* state = &machine.states[0]
    cdef float total = 0
    cdef Step taken
    cdef int at
    if words[0] == NULL or words[size - 1] == NULL:
        return 0
    for at in range(size):
        taken = step(state, words[at][state.view] if words[at] != NULL else 0)
        total, state = total + taken.weight, &machine.states[taken.target]
    return total
