"""Lazy intersecting composition of a lattice with machines (Silfverberg and Lindén 2009).

It gives the best path, in time linear in the sentence under a beam.
"""

cimport cython
from cython.operator cimport dereference
from libc.math cimport INFINITY, exp, log1p
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport nth_element, reverse
from libcpp.map cimport map as ordered_map
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector

from wfst_tagger.automata.keys cimport prefetch
from wfst_tagger.automata.lattice cimport VIEWS, Arc, Lattice, Slot
from wfst_tagger.automata.machine cimport BREACH_WEIGHT, Machine, Phase, State, Step, home, step
from wfst_tagger.formats.batch cimport Batch, Result, SentenceRow, Span, TaggingRow
from wfst_tagger.formats.streams.fields cimport StreamBatch
from wfst_tagger.lattices.builder cimport Cohorts, LatticeBuilder
from wfst_tagger.lexicon.cohort cimport Cohort, Reading
from wfst_tagger.rules.joint.checker cimport Breach, Charge, Constraints

from heapq import heappop, heappush

from wfst_tagger.automata.path import Path
from wfst_tagger.errors import TaggerError, error_at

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
    int successor  # the cell that takes its target; or the spare one past a tuple's end

# A state that all nodes have, at the word in hand.
cdef struct Shared:
    const State* state
    int successor

cdef struct Bucket:
    uint64_t key
    int node

cdef enum:
    MAX_TUPLE_CELLS = 1 << 28  # 1 GB of machine states
    CELLS_TO_KEEP = 1 << 22
    MOST_NODES_TO_FETCH = 6
    MOST_CELLS_TO_FETCH = 6
# An arc that is this many beams behind, even from the best node, is not tried from the others.
cdef double HOPELESS = 1.5
cdef double LEAST_BEAM = 0.25  # of the whole, at a position that is far behind its rivals


@cython.final
cdef class Kernel:
    """Viterbi search in the product of a lattice and `phases`, built only where it is reached.

    A node is a position and a tuple: a state of each phase that is not constant. Time is
    O(nodes × arcs × phases) at each position. Of paths that tie, the one found first wins, which
    depends on the lattice alone.
    """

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

    def run(self, Lattice lattice not None, machines, beam=None, bint keep_edges=True):
        """Returns the best cost. Without its edges, `Paths` can give only the best path."""
        lattice.check_views(machines)
        self.phases.clear()
        for machine in machines:
            (<Machine?>machine).add_phases(self.phases)
        return self.search(lattice, INFINITY if beam is None else beam, keep_edges)

    cdef double search(self, Lattice lattice, double beam, bint keep_edges) except? -1 nogil:
        """The best path's cost. Nodes and arcs that are `beam` behind the best are dropped."""
        cdef size_t index, count = lattice.slots.size()
        self.beam, self.keeps_edges = beam, keep_edges
        self.shut = lattice.shut.data() if lattice.shut.size() else NULL
        self.labels, self.stride = lattice.arcs.data().labels, sizeof(Arc) // sizeof(int)
        if lattice.more_views:
            self.labels, self.stride = lattice.all_labels.data(), VIEWS + lattice.more_views
        self.nodes.assign(1, Node(0, -1, -1))
        self.edges.clear()
        self._lay_out()
        self.buckets.assign(64, Bucket(0, -1))
        self.live.clear()
        self.live_from.assign(1, 0)
        self.layer_start, self.layer_best = 0, 0
        self._close_layer()
        for index in range(count):
            self.beam = max(beam - lattice.slots[index].behind, beam * LEAST_BEAM)
            if lattice.slots[index].is_empty:
                self._step_over(lattice.slots[index])
            else:
                self._expand(lattice.slots[index], lattice.arcs.data())
            if index + 1 == count or lattice.slots[index + 1].target != lattice.slots[index].target:
                self._close_layer()
                if self.tuple_end > CELLS_TO_KEEP:
                    self._forget(lattice, index + 1)
        return self._finish()

    cdef void _lay_out(self) noexcept nogil:
        """Give a cell to each phase that is not constant, and make the first node's tuple."""
        cdef int at, successor, width = 0, count = self.phases.size()
        cdef Phase phase
        self.cell_of.resize(count)
        make_room(self.tuples, count)
        for at in range(count):
            self.cell_of[at] = width
            self.tuples[width] = self.phases[at].start
            width += not self.phases[at].is_constant
        self.cells.clear()
        self.shared.clear()
        for at in range(count):
            phase = self.phases[at]
            successor = at + phase.successor
            successor = width if self.phases[successor].is_constant else self.cell_of[successor]
            if phase.is_constant:
                self.shared.push_back(Shared(phase.states + phase.start, successor))
            else:
                self.cells.push_back(Cell(phase.states, successor))
        self.constant_count, self.tuple_end, self.forgotten = self.shared.size(), width, 0
        self.shared.resize(count + 1)
        self.differing.resize(width + 1)
        self.reached.resize(width + 1)

    cdef inline int* _tuples(self) noexcept nogil:
        """The machine states of all nodes, of which only those not forgotten may be read."""
        return self.tuples.data() - self.forgotten

    cdef void _forget(self, Lattice lattice, size_t next_slot) noexcept nogil:
        """Drop the states of nodes that no slot leaves any more. A grammar's machines grow in
        number with the sentence, so keeping them all would take quadratic memory.
        """
        cdef int position = self.live_from.size() - 2, first = self.nodes.size()
        cdef size_t at, cells
        for at in range(next_slot, lattice.slots.size()):
            position = min(position, lattice.slots[at].source)
        for at in range(<size_t>self.live_from[position], self.live.size()):
            first = min(first, self.live[at])
        cells = first * self.cells.size() - self.forgotten
        self.tuples.erase(self.tuples.begin(), self.tuples.begin() + cells)
        self.forgotten += cells
        self.tuple_end -= cells

    cdef int _expand(self, const Slot& slot, const Arc* arcs) except -1 nogil:
        """Take each arc of one word from each live node at its source."""
        cdef const int* sources = self.live.data() + self.live_from[slot.source]
        cdef int count = self.live_from[slot.source + 1] - self.live_from[slot.source]
        if self.tuple_end > MAX_TUPLE_CELLS:
            with gil:
                raise TaggerError("the search grew past 1 GB; use a beam, or fewer scanning rules")
        if not count:
            return 0
        cdef int differing_count = self._list_differing(sources, count)
        cdef int arc_count = self._list_arcs(slot, arcs), at, rank, arc, node, cell
        cdef size_t width = self.cells.size()
        cdef const Cell* cells = self.cells.data()
        cdef const Shared* shared = self.shared.data()
        cdef const int* differing = self.differing.data()
        cdef int* reached = self.reached.data()
        cdef const int* labels
        cdef const int* source
        cdef const State* state
        cdef Step taken
        cdef double shared_weight, weight, cost
        self._fetch_ahead(sources, min(count, <int>MOST_NODES_TO_FETCH), arc_count)
        for rank in range(arc_count):
            arc = self.open_arcs[rank]
            labels, shared_weight = self.labels + arc * self.stride, arcs[arc].weight + slot.weight
            for at in range(self.shared_count):
                taken = step(shared[at].state, labels[shared[at].state.view])
                reached[shared[at].successor] = taken.target
                shared_weight += taken.weight
            for node in range(count):
                weight, source = shared_weight, self._tuples() + sources[node] * width
                for at in range(differing_count):
                    cell = differing[at]
                    state = cells[cell].states + source[cell]
                    taken = step(state, labels[state.view])
                    reached[cells[cell].successor] = taken.target
                    weight += taken.weight
                cost = self.nodes[sources[node]].cost + weight
                if cost <= self.layer_best + self.beam:
                    self._reach(sources[node], arc, weight)
                elif node == 0 and cost > self.layer_best + self.beam * HOPELESS:
                    break

    cdef void _step_over(self, const Slot& slot) noexcept nogil:
        """Take each live node across a slot that has no word. The machines stay as they are."""
        cdef size_t cell, width = self.cells.size()
        cdef int at, node
        for at in range(self.live_from[slot.source], self.live_from[slot.source + 1]):
            node = self.live[at]
            if self.nodes[node].cost + slot.weight <= self.layer_best + self.beam:
                for cell in range(width):
                    self.reached[cell] = self._tuples()[node * width + cell]
                self._reach(node, slot.first, slot.weight)

    cdef inline void _fetch_ahead(self, const int* nodes, int count, int arc_count) noexcept nogil:
        """Ask for the machines' arcs that a word will need, so that their cache misses overlap."""
        cdef size_t cell, width = self.cells.size()
        cdef const int* tuples = self._tuples()
        cdef const int* labels
        cdef const State* state
        cdef int node, rank
        for rank in range(arc_count):
            labels = self.labels + self.open_arcs[rank] * self.stride
            for node in range(count):
                for cell in range(min(width, <size_t>MOST_CELLS_TO_FETCH)):
                    state = self.cells[cell].states + tuples[nodes[node] * width + cell]
                    fetch(state, labels[state.view])

    cdef int _list_differing(self, const int* nodes, int count) noexcept nogil:
        """Sort the cells into `differing` and `shared`, and return how many differ among the nodes.

        A rule's machine is mostly in one state in all. It then steps once an arc, not once a node.
        """
        cdef size_t cell, width = self.cells.size()
        cdef int node, differing = 0, shared = self.constant_count
        cdef const int* tuples = self._tuples()
        cdef const int* best = tuples + nodes[0] * width
        cdef bint differs
        for cell in range(width):
            differs = False
            for node in range(1, count):
                differs |= tuples[nodes[node] * width + cell] != best[cell]
            self.differing[differing] = cell
            self.shared[shared] = Shared(
                self.cells[cell].states + best[cell], self.cells[cell].successor
            )
            differing += differs
            shared += not differs
        self.shared_count = shared
        return differing

    cdef int _list_arcs(self, const Slot& slot, const Arc* arcs) noexcept nogil:
        """Fill `open_arcs` with those that are not shut, or else within the beam of the best."""
        cdef float least = INFINITY
        cdef int arc, count = 0
        make_room(self.open_arcs, slot.end - slot.first)
        for arc in range(slot.first, slot.end):
            least = min(least, arcs[arc].weight)
        for arc in range(slot.first, slot.end):
            self.open_arcs[count] = arc
            if self.shut == NULL:
                count += arcs[arc].weight <= least + self.beam
            else:
                count += not self.shut[arc]
        return count

    cdef inline void _reach(self, int source, int arc, double weight) noexcept nogil:
        """Record a step to the node whose tuple is `reached`, which may be new."""
        cdef size_t cell, width = self.cells.size()
        cdef const int* reached = self.reached.data()
        cdef double cost = self.nodes[source].cost + weight
        cdef uint64_t key = 0
        cdef Bucket* bucket
        cdef int node
        make_room(self.tuples, self.tuple_end + width)
        cdef int* added = self.tuples.data() + self.tuple_end
        for cell in range(width):
            added[cell] = reached[cell]
            key = (key + <uint64_t>reached[cell] + 1) * 0x9E3779B97F4A7C15ULL
        if (self.nodes.size() - self.layer_start) * 4 > self.buckets.size():
            grow(self.buckets, self.layer_start)
        cdef size_t mask = self.buckets.size() - 1, at = bucket_of(key)
        while True:
            bucket = &self.buckets[at & mask]
            node = bucket.node
            if node < self.layer_start:  # free, or left over from an earlier position
                node = self.nodes.size()
                bucket[0] = Bucket(key, node)
                self.nodes.push_back(Node(cost, source, arc))
                self.tuple_end += width
                break
            if bucket.key == key and are_equal(self._tuples() + node * width, reached, width):
                if cost < self.nodes[node].cost:
                    self.nodes[node] = Node(cost, source, arc)
                break
            at += 1
        self.layer_best = min(self.layer_best, cost)
        if self.keeps_edges:
            self.edges.push_back(Edge(source, node, arc, weight))

    cdef void _close_layer(self) noexcept nogil:
        """List the new position's nodes that are within the beam, the best one first."""
        cdef int node, first = self.live.size()
        for node in range(self.layer_start, <int>self.nodes.size()):
            if self.nodes[node].cost <= self.layer_best + self.beam:
                self.live.push_back(node)
                if self.nodes[node].cost < self.nodes[self.live[first]].cost:
                    self.live[self.live.size() - 1] = self.live[first]
                    self.live[first] = node
        self.live_from.push_back(self.live.size())
        self.layer_start, self.layer_best = self.nodes.size(), INFINITY

    cdef double _finish(self) noexcept nogil:
        """Add the final node, which is the last one, by way of the machines' final weights."""
        cdef size_t width = self.cells.size(), cell, at
        cdef Node final = Node(INFINITY, -1, -1)
        cdef double weight, constant_weight = 0
        cdef int node, state
        for state in range(self.constant_count):
            constant_weight += self.shared[state].state.final_weight
        for at in range(<size_t>self.live_from[self.live_from.size() - 2], self.live.size()):
            node, weight = self.live[at], constant_weight
            for cell in range(width):
                state = self._tuples()[node * width + cell]
                weight += self.cells[cell].states[state].final_weight
            if self.nodes[node].cost + weight < final.cost:
                final = Node(self.nodes[node].cost + weight, node, -1)
            if self.keeps_edges:
                self.edges.push_back(Edge(node, self.nodes.size(), -1, weight))
        self.nodes.push_back(final)
        return final.cost

    cdef void best_path(self, vector[int]& arcs) noexcept nogil:
        cdef int node = self.nodes.back().previous
        arcs.clear()
        while node > 0:
            arcs.push_back(self.nodes[node].arc)
            node = self.nodes[node].previous
        reverse(arcs.begin(), arcs.end())

    cdef void look_back(self, size_t arc_count) noexcept nogil:
        """Fill `onward` and `through` from the last search's edges, in one backward pass."""
        cdef const Edge* edge
        cdef double rest, cost
        cdef int index
        self.onward.assign(self.nodes.size(), Way(INFINITY, -1))
        self.onward[self.onward.size() - 1].cost = 0
        self.through.assign(arc_count, Way(INFINITY, -1))
        for index in range(<int>self.edges.size() - 1, -1, -1):
            edge = &self.edges[index]
            rest = edge.weight + self.onward[edge.target].cost
            if rest <= self.onward[edge.source].cost:
                self.onward[edge.source] = Way(rest, index)
            cost = self.nodes[edge.source].cost + rest
            if 0 <= edge.arc < <int>arc_count and cost < self.through[edge.arc].cost:
                self.through[edge.arc] = Way(cost, index)

    cdef void weigh_arcs(self, vector[double]& shares, double temperature) noexcept nogil:
        """Add to each arc's share the probability of the paths that have it. Going back, a node
        deals its own probability out among its edges, as they made up its forward cost.
        """
        cdef vector[double] forward = vector[double](self.nodes.size(), INFINITY)
        cdef vector[double] through = vector[double](self.nodes.size(), 0)
        cdef const Edge* edge
        cdef double cost, share
        cdef int index
        forward[0], through[through.size() - 1] = 0, 1
        for index in range(<int>self.edges.size()):
            edge = &self.edges[index]
            cost = forward[edge.source] + edge.weight / temperature
            forward[edge.target] = log_add(forward[edge.target], cost)
        for index in range(<int>self.edges.size() - 1, -1, -1):
            edge = &self.edges[index]
            cost, share = forward[edge.source] + edge.weight / temperature, through[edge.target]
            if share and cost != forward[edge.target]:
                share *= exp(forward[edge.target] - cost)
            through[edge.source] += share
            if 0 <= edge.arc < <int>shares.size():
                shares[edge.arc] += share

    cdef int shut_beyond(self, Lattice lattice, double margin) noexcept nogil:
        """Shut the arcs that are on no path within `margin` of the best, by the last search's
        edges. Returns how many stay open.
        """
        cdef double limit = self.nodes.back().cost + margin
        cdef size_t arc, count = 0
        self.look_back(lattice.arcs.size())
        lattice.shut.resize(lattice.arcs.size())
        for arc in range(lattice.arcs.size()):
            lattice.shut[arc] = self.through[arc].edge < 0 or self.through[arc].cost > limit
            count += not lattice.shut[arc]
        return count


cdef inline double log_add(double one, double other) noexcept nogil:
    """The cost of the sum of two probabilities, given their costs."""
    cdef double low = min(one, other), high = max(one, other)
    return low if high - low > 30 or high == INFINITY else low - log1p(exp(low - high))


cdef inline void fetch(const State* state, int label) noexcept nogil:
    if state.buckets != NULL:
        prefetch(state.buckets + home(label, state.bucket_count))
    else:
        prefetch(state.weights + label)


cdef inline void make_room(vector[int]& cells, size_t size) noexcept nogil:
    if cells.size() < size:
        cells.resize(size + size // 4)


cdef inline bint are_equal(const int* one, const int* other, int size) noexcept nogil:
    cdef int at, difference = 0
    for at in range(size):
        difference |= one[at] ^ other[at]
    return difference == 0


cdef inline size_t bucket_of(uint64_t key) noexcept nogil:
    return key >> 36


cdef void grow(vector[Bucket]& buckets, int layer_start) noexcept nogil:
    cdef vector[Bucket] old
    cdef Bucket bucket
    cdef size_t at
    old.swap(buckets)
    buckets.assign(old.size() * 4, Bucket(0, -1))
    for bucket in old:
        if bucket.node >= layer_start:
            at = bucket_of(bucket.key)
            while buckets[at & (buckets.size() - 1)].node >= 0:
                at += 1
            buckets[at & (buckets.size() - 1)] = bucket


include "paths.pxi"
include "distinct.pxi"
include "relaxation.pxi"
include "stages.pxi"
