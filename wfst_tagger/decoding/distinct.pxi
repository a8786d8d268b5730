"""The best paths that differ in their words, one at a time: the search graph is made deterministic
only where a path goes (Mohri and Riley 2002).

A path costs its length, times the edges that leave the nodes of each of its prefixes.
"""

cdef enum:
    NO_LABEL = -1
    END_LABEL = -2

# A node that a prefix reaches, and the best way there.
cdef struct Member:
    double cost
    int node, previous, arc  # `previous` is a member

ctypedef pair[int, int] Subset  # the first of a prefix's members, and their end


@cython.final
cdef class DistinctPaths:
    """`labels` has a number for each arc's word, or -1 for none. A path is left out if it is
    `margin` behind another that has its first words. The kernel must not search meanwhile.
    """

    cdef Kernel kernel
    cdef vector[int] labels
    cdef double margin
    cdef vector[vector[int]] outgoing  # each node's edges that lead to the end
    cdef vector[Member] members
    cdef list queue  # each has the best cost, a serial number, a prefix's subset and a label
    cdef long serial

    def __init__(self, Paths paths not None, vector[int] labels, double margin):
        cdef size_t edge
        if labels.size() != paths.arc_count:
            raise ValueError("there is not one label for each arc")
        self.kernel, self.labels, self.margin = paths.kernel, labels, margin
        self.kernel.look_back(0)
        self.outgoing.resize(self.kernel.nodes.size())
        for edge in range(self.kernel.edges.size()):
            if self.kernel.onward[self.kernel.edges[edge].target].cost < INFINITY:
                self.outgoing[self.kernel.edges[edge].source].push_back(edge)
        self.members.push_back(Member(0, 0, -1, -1))
        self.queue = [(self.kernel.nodes.back().cost, 0, (0, 1), NO_LABEL)]

    def __iter__(self):
        return self

    def __next__(self):
        """The best prefix that waits is led to its end, so that ties do not multiply."""
        cdef Subset subset
        cdef int label
        if not self.queue:
            raise StopIteration
        best, _, subset, label = heappop(self.queue)
        while label != END_LABEL:
            subset = self._after(subset, label, best + self.margin)
            label = self._branch(subset)
        cdef Member member = self.members[self._after(subset, END_LABEL, INFINITY).first]
        cost, arcs = member.cost, []
        while member.previous >= 0:
            if member.arc >= 0:
                arcs.append(member.arc)
            member = self.members[member.previous]
        return Path(cost, arcs[::-1])

    cdef inline int _label(self, const Edge& edge) noexcept:
        return END_LABEL if edge.arc < 0 else self.labels[edge.arc]

    cdef Subset _after(self, Subset subset, int label, double limit) noexcept:
        """The nodes that a label leads to, and those that no further word lies before."""
        cdef ordered_map[int, Member] reached  # in the order of the graph's edges
        cdef int member, first = self.members.size()
        if label == NO_LABEL:
            reached[0] = self.members[0]
        else:
            for member in range(subset.first, subset.second):
                self._follow(member, label, limit, reached)
        while not reached.empty():
            self.members.push_back(dereference(reached.begin()).second)
            reached.erase(reached.begin())
            self._follow(self.members.size() - 1, NO_LABEL, limit, reached)
        return Subset(first, self.members.size())

    cdef void _follow(
        self, int member, int label, double limit, ordered_map[int, Member]& reached
    ) noexcept:
        cdef Edge* edge
        cdef double cost
        cdef int number
        for number in self.outgoing[self.members[member].node]:
            edge = &self.kernel.edges[number]
            cost = self.members[member].cost + edge.weight
            if self._label(edge[0]) != label or cost + self.kernel.onward[edge.target].cost > limit:
                continue
            if not reached.count(edge.target) or cost < reached[edge.target].cost:
                reached[edge.target] = Member(cost, edge.target, member, edge.arc)

    cdef int _branch(self, Subset subset) except? -3:
        """The best label to go on with. The others wait in the queue."""
        cdef ordered_map[int, double] costs
        cdef pair[int, double] one, best = pair[int, double](END_LABEL, INFINITY)
        cdef Edge* edge
        cdef double cost
        cdef int member, number, label
        for member in range(subset.first, subset.second):
            for number in self.outgoing[self.members[member].node]:
                edge = &self.kernel.edges[number]
                label = self._label(edge[0])
                cost = self.members[member].cost + edge.weight
                cost += self.kernel.onward[edge.target].cost
                if label != NO_LABEL and (not costs.count(label) or cost < costs[label]):
                    costs[label] = cost
        for one in costs:
            if one.second < best.second:
                best = one
        for one in costs:
            if one.first != best.first:
                self.serial += 1
                heappush(self.queue, (one.second, self.serial, subset, one.first))
        return best.first
