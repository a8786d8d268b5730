cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from wfst_tagger.automata.lattice cimport Arc, Lattice, Slot
from wfst_tagger.automata.machine cimport Phase, State, Step


# A state of the composition. Its machine states are in `Kernel.tuples`.
cdef struct Node:
    double cost  # of the best path from the start
    int previous, arc  # the last step of that path

cdef struct Edge:
    int source, target, arc  # the arc is -1 on the way to the final node
    double weight

cdef struct Way:
    double cost
    int edge

# A phase whose state is a cell of each node's tuple.
cdef struct Cell:
    const State* states
    int heir  # the cell that takes its target; or the spare one past a tuple's end

# A state that all nodes have, at the word in hand.
cdef struct Shared:
    const State* state
    int heir

cdef struct Bucket:
    uint64_t key
    int node


@cython.final
cdef class Kernel:
    cdef vector[Phase] phases
    cdef vector[Node] nodes
    cdef vector[Edge] edges  # in order of their targets' positions; kept only on request
    cdef vector[int] tuples, live, live_from
    cdef size_t tuple_end  # `tuples` has room past this
    cdef vector[Cell] cells
    cdef vector[int] cell_of  # each phase
    cdef vector[Shared] shared  # the constant phases, then those that are so at the word in hand
    cdef int constant_count, shared_count
    cdef vector[int] differing, open_arcs, reached
    cdef vector[Bucket] buckets
    cdef vector[Way] onward  # from each node to the end, and its first edge
    cdef vector[Way] through  # the best path that has each arc, and the arc's edge on it
    cdef const char* shut
    cdef const int* labels  # of the first arc, by view
    cdef int stride  # from one arc's labels to the next one's
    cdef int layer_start
    cdef size_t forgotten  # cells that have left the front of `tuples`
    cdef double layer_best, beam
    cdef bint keeps_edges

    cdef double search(self, Lattice lattice, double beam, bint keep_edges) except? -1 nogil
    cdef void best_path(self, vector[int]& arcs) noexcept nogil
    cdef void look_back(self, size_t arc_count) noexcept nogil
    cdef void weigh_arcs(self, vector[double]& shares, double temperature) noexcept nogil
    cdef int shut_beyond(self, Lattice lattice, double margin) noexcept nogil
    cdef int _expand(self, const Slot& slot, const Arc* arcs) except -1 nogil
    cdef void _lay_out(self) noexcept nogil
    cdef inline void _fetch_ahead(self, const int* nodes, int count, int arc_count) noexcept nogil
    cdef int _list_differing(self, const int* nodes, int count) noexcept nogil
    cdef int _list_arcs(self, const Slot& slot, const Arc* arcs) noexcept nogil
    cdef inline void _reach(self, int source, int arc, double weight) noexcept nogil
    cdef inline int* _tuples(self) noexcept nogil
    cdef void _forget(self, Lattice lattice, size_t next_slot) noexcept nogil
    cdef void _close_layer(self) noexcept nogil
    cdef double _finish(self) noexcept nogil
