"""The sentence automaton: one weighted arc for each reading of each word.

Arcs lie in one array, in order of their words. Memory is linear in the arcs.
"""

cimport cython


@cython.final
cdef class Lattice:
    """An acyclic acceptor whose states are positions, from 0 to the last slot's target.

    Slots come in order of their targets. In a plain sentence slot i leads from i to i + 1;
    rival words are slots side by side.
    """

    def __init__(self, object words=()):
        """A plain sentence: for each word, its arcs as (weight, labels by view)."""
        cdef Arc* arc
        for position, arcs in enumerate(words):
            self.open_slot(position, position + 1)
            for weight, labels in arcs:
                arc = self.add(1)
                arc.weight = weight
                for view in range(<int>ARC):
                    arc.labels[view] = labels[view] if view < len(labels) else -1

    cdef void clear(self) noexcept nogil:
        self.arcs.clear()
        self.slots.clear()
        self.shut.clear()

    cdef void open_slot(self, int source, int target) noexcept nogil:
        self.slots.push_back(Slot(source, target, self.arcs.size(), self.arcs.size(), 0, 0, False))

    cdef Arc* add(self, size_t count) noexcept nogil:
        """New arcs in the last slot, for the caller to fill in."""
        cdef size_t arc, first = self.arcs.size()
        self.arcs.resize(first + count)
        for arc in range(first, first + count):
            self.arcs[arc].labels[<int>ARC] = arc + 1
        self.slots[self.slots.size() - 1].end = first + count
        return self.arcs.data() + first

    def __len__(self):
        return self.slots.size()

    def arcs_of(self, size_t slot):
        """The numbers of a word's arcs."""
        return range(self.slots.at(slot).first, self.slots.at(slot).end)

    def weight(self, size_t arc):
        return self.arcs.at(arc).weight

    def add_weights(self, vector[float] weights):
        """Add one weight to each arc."""
        cdef size_t arc
        if weights.size() != self.arcs.size():
            raise ValueError("there is not one weight for each arc")
        for arc in range(weights.size()):
            self.arcs[arc].weight += weights[arc]

    def labels(self, size_t arc):
        cdef size_t view, width = VIEWS + self.more_views
        if self.more_views:
            return tuple([self.all_labels.at(arc * width + view) for view in range(width)])
        return tuple(self.arcs.at(arc).labels)

    def check_views(self, object machines):
        if any([machine.view_count > VIEWS + self.more_views for machine in machines]):
            raise ValueError("a machine reads a view that the lattice lacks")
