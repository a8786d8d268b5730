"""A transducer from contexts to counted labels: reversed suffixes to tags, letters to the next.

A step to a child, or to a label's count, is a binary search.
"""


@cython.final
cdef class ContextTrie:
    """A trie in breadth-first order. Each node counts the labels that were seen in its context."""

    def __init__(self, object arrays, int label_count):
        self.arrays = arrays
        self.symbols = ints(arrays, "symbols", -1, 0, 2**31 - 1)
        self.children = offsets(arrays, "children", self.symbols.size, self.symbols.size)
        self.labels = ints(arrays, "labels", -1, 0, label_count)
        self.firsts = offsets(arrays, "firsts", self.symbols.size, self.labels.size)
        self.counts = floats(arrays, "counts", self.labels.size, 1e-9)
        self.totals = floats(arrays, "totals", self.symbols.size, 1e-9)
        if not self.symbols.size:
            raise ValueError("a trie has no root")

    cdef int child(self, int node, int symbol) noexcept nogil:
        """The node for one more symbol of context, or -1."""
        cdef int first = self.children.at[node]
        cdef int size = self.children.at[node + 1] - first
        cdef int at = find_sorted(self.symbols.at + first, size, symbol)
        return first + at if at >= 0 else -1

    cdef void fetch(self, int node) noexcept nogil:
        """Ask for a node's total and for where its labels are, ahead of their use."""
        prefetch(self.firsts.at + node)
        prefetch(self.totals + node)

    cdef void fetch_labels(self, int node) noexcept nogil:
        prefetch(self.labels.at + self.firsts.at[node])
        prefetch(self.counts + self.firsts.at[node])

    cdef float count(self, int node, int label) noexcept nogil:
        cdef int first = self.firsts.at[node]
        cdef int at = find_sorted(self.labels.at + first, self.firsts.at[node + 1] - first, label)
        return self.counts[first + at] if at >= 0 else 0

    cdef float backoff(self, int node, float strength) noexcept nogil:
        """The share that a node leaves to shorter contexts (Witten and Bell 1991)."""
        cdef float kinds = strength * (self.firsts.at[node + 1] - self.firsts.at[node])
        return kinds / (kinds + self.totals[node])
