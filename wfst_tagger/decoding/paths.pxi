"""What the kernel's search graph says beyond the best path: n-best, margins and posteriors.

Margins and posteriors take one or two passes over the graph's edges; n-best takes n paths' worth.
"""


cdef class Paths:
    """A view of a kernel's last search, which must have kept its edges. Paths are lists of arcs."""

    cdef Kernel kernel
    cdef size_t arc_count

    def __init__(self, Kernel kernel not None, size_t arc_count):
        self.kernel, self.arc_count = kernel, arc_count

    def size(self):
        """How many edges the search made, which is a measure of its work."""
        return self.kernel.edges.size()

    def detached(self):
        """A copy that outlasts the kernel's next search."""
        cdef Kernel copy = Kernel()
        copy.nodes, copy.edges = self.kernel.nodes, self.kernel.edges
        return Paths(copy, self.arc_count)

    def shortest(self, int n):
        """The n shortest paths, in order. O(n × edges on and into a path).

        A path is the best one but for its sidetracks (Eppstein 1998). Each is found from the path
        that lacks its earliest sidetrack. Ties come in the order in which they were found.
        """
        cdef vector[vector[int]] incoming = vector[vector[int]](self.kernel.nodes.size())
        cdef vector[Node]* nodes = &self.kernel.nodes
        cdef Edge edge
        cdef int index, node
        for index in range(<int>self.kernel.edges.size()):
            incoming[self.kernel.edges[index].target].push_back(index)
        # Each entry: cost, serial number, the node to go back from, and the arcs after that node.
        queue, found, serial = [(nodes.back().cost, 0, nodes.size() - 1, None)], [], 0
        while queue and len(found) < n:
            cost, _, node, after = heappop(queue)
            while node > 0:
                for index in incoming[node]:
                    edge = self.kernel.edges[index]
                    if len(found) + 1 < n and not is_best(edge, nodes[0][node]):
                        serial += 1
                        loss = nodes[0][edge.source].cost + edge.weight - nodes[0][node].cost
                        heappush(queue, (cost + loss, serial, edge.source, (edge.arc, after)))
                after, node = (nodes[0][node].arc, after), nodes[0][node].previous
            if len(queue) > 4 * n:
                queue = sorted(queue)[:n]
            arcs = []
            while after is not None:
                arc, after = after
                arcs.append(arc)
            found.append(Path(cost, arcs[:-1]))
        return found

    def costs_through(self):
        """For each arc, the cost of the best path that has it: one backward pass."""
        cdef Way way
        self.kernel.look_back(self.arc_count)
        return [way.cost for way in self.kernel.through]

    def path_through(self, size_t arc):
        """The best path that has `arc`, for which `costs_through` has given a finite cost."""
        cdef Edge edge = self.kernel.edges.at(self.kernel.through.at(arc).edge)
        cdef int node = edge.source
        arcs = []
        while node > 0:
            arcs.append(self.kernel.nodes[node].arc)
            node = self.kernel.nodes[node].previous
        arcs.reverse()
        while edge.arc >= 0:
            arcs.append(edge.arc)
            edge = self.kernel.edges[self.kernel.onward[edge.target].edge]
        return arcs

    def margin_for(self, size_t most):
        """How far behind the best a path may be, if such paths are to have about `most` edges."""
        cdef vector[double] behind
        cdef Edge edge
        if self.kernel.edges.size() <= most:
            return INFINITY
        self.kernel.look_back(0)
        for edge in self.kernel.edges:
            behind.push_back(self._behind(edge))
        nth_element(behind.begin(), behind.begin() + most, behind.end())
        return max(behind[most], ROUNDING)

    def edges_within(self, double margin):
        """(source, target, arc, weight) of the edges on paths that are so near the best. Node 0 is
        the start, and an edge with the arc -1 leads to the end.
        """
        cdef Edge edge
        self.kernel.look_back(0)
        found = []
        for edge in self.kernel.edges:
            if self._behind(edge) < margin:
                found.append((edge.source, edge.target, edge.arc, edge.weight))
        return found

    cdef double _behind(self, const Edge& edge) noexcept:
        cdef double cost = self.kernel.nodes[edge.source].cost + edge.weight
        return cost + self.kernel.onward[edge.target].cost - self.kernel.nodes.back().cost

    def posteriors(self, double temperature):
        """For each arc, the probability of the paths that have it, by forward-backward."""
        cdef vector[double] shares = vector[double](self.arc_count, 0)
        self.kernel.weigh_arcs(shares, temperature)
        return shares


cdef inline bint is_best(const Edge& edge, const Node& target) noexcept:
    return edge.source == target.previous and edge.arc == target.arc
