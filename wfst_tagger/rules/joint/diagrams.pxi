"""Conditions on the paths of one lattice, as reduced ordered decision diagrams (Bryant 1986).

A diagram is a minimal deterministic acceptor that passes over the words that do not matter.
Equal conditions are one node. With constants for operands, no node is ever made.
Joining two is at worst the product of their sizes.
"""

cdef enum:
    NODE_BITS = 20
    MOST_COMBINED = 1 << 21

# A condition is the number of a diagram's node, or one of these.
cdef enum:
    NEVER = 0
    ALWAYS = 1

cdef struct Decision:
    int position, first, width  # it has a child for each reading of the word at `position`


@cython.final
cdef class Diagrams:
    """Past a fixed size, `exploded` is set and every result is meaningless."""

    cdef vector[Decision] nodes
    cdef vector[int] children, stack
    cdef unordered_map[uint64_t, int] unique, computed
    cdef bint exploded

    cdef void clear(self) noexcept nogil:
        self.nodes.assign(2, Decision(1 << 30, 0, 0))
        self.children.clear()
        self.exploded = False
        if self.unique.size():
            self.unique.clear()
            self.computed.clear()

    cdef int decide(self, int position, size_t width) noexcept nogil:
        """The node whose children are the top `width` conditions of `stack`, which it pops."""
        cdef size_t at, first = self.stack.size() - width
        cdef int node = self.stack[first]
        cdef uint64_t key = position
        cdef bint differ = False
        for at in range(first, self.stack.size()):
            key = mix(key, self.stack[at])
            differ |= self.stack[at] != node
        if differ and self.nodes.size() >> NODE_BITS:
            self.exploded = True
        elif differ:
            node = self.unique[key]
            if not node:
                node = self.unique[key] = self.nodes.size()
                self.nodes.push_back(Decision(position, self.children.size(), width))
                for at in range(first, self.stack.size()):
                    self.children.push_back(self.stack[at])
        self.stack.resize(first)
        return node

    cdef int has_reading(self, int position, int width, int reading) noexcept nogil:
        cdef int other
        for other in range(width):
            self.stack.push_back(other == reading)
        return self.decide(position, width)

    cdef int combine(self, int condition, int then, int otherwise) noexcept nogil:
        """`then` where `condition` holds, and `otherwise` elsewhere."""
        if condition <= ALWAYS or then == otherwise:
            return then if condition else otherwise
        if then == ALWAYS and otherwise == NEVER:
            return condition
        if self.exploded or self.computed.size() > MOST_COMBINED:
            self.exploded = True
            return NEVER
        cdef uint64_t key = (<uint64_t>condition << NODE_BITS | then) << NODE_BITS | otherwise
        if self.computed.count(key):
            return self.computed[key]
        cdef Decision one = self.nodes[condition], two = self.nodes[then]
        cdef Decision three = self.nodes[otherwise]
        cdef int position = min(one.position, two.position, three.position), reading, node
        cdef int width = one.width if one.position == position else (
            two.width if two.position == position else three.width
        )
        for reading in range(width):
            node = self.combine(
                self.children[one.first + reading] if one.position == position else condition,
                self.children[two.first + reading] if two.position == position else then,
                self.children[three.first + reading] if three.position == position else otherwise,
            )
            self.stack.push_back(node)
        node = self.decide(position, width)
        self.computed[key] = node
        return node


cdef inline int choose(Diagrams diagrams, int condition, int then, int otherwise) noexcept nogil:
    if condition <= ALWAYS or then == otherwise:
        return then if condition else otherwise
    return diagrams.combine(condition, then, otherwise)


cdef inline int both(Diagrams diagrams, int one, int other) noexcept nogil:
    return choose(diagrams, one, other, NEVER)


cdef inline int either(Diagrams diagrams, int one, int other) noexcept nogil:
    return choose(diagrams, one, ALWAYS, other)


cdef inline int unless(Diagrams diagrams, int one, int other) noexcept nogil:
    return choose(diagrams, other, NEVER, one)
