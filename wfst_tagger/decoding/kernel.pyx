"""Lazy intersecting composition of a lattice with machines (Silfverberg and Lindén 2009).

It gives the best path, in time linear in the sentence under a beam.
"""

cimport cython
from libc.math cimport INFINITY, exp, log1p
from libc.stdint cimport uint64_t
from libc.string cimport memcmp
from libcpp.algorithm cimport reverse

from wfst_tagger.automata.keys cimport __builtin_prefetch
from wfst_tagger.automata.lattice cimport VIEWS
from wfst_tagger.automata.machine cimport Machine, Step, home, step

from wfst_tagger.errors import TaggerError

cdef enum:
    MAX_TUPLE_CELLS = 1 << 28  # 1 GB of machine states
    CELLS_TO_KEEP = 1 << 22
    MOST_NODES_TO_FETCH = 8
    MOST_ARCS_IN_CACHE = 16  # a state with no more is not worth fetching ahead
# An arc that is this many beams behind, even from the best node, is not tried from the others.
cdef double HOPELESS = 1.5


@cython.final
cdef class Kernel:
    """Viterbi search in the product of a lattice and `phases`, built only where it is reached.

    A node is a position and a state of each machine. Time is O(nodes × arcs × machines) at each
    position. Of paths that tie, the one found first wins, which depends on the lattice alone.
    """

    def run(self, Lattice lattice not None, object machines, object beam=None):
        """Search, and keep the graph for `paths.Paths`. Returns the best cost."""
        lattice.check_views(machines)
        self.phases.clear()
        for machine in machines:
            (<Machine?>machine).add_phases(self.phases)
        return self.search(lattice, INFINITY if beam is None else beam, True)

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
        self.tuples.clear()
        self.forgotten = 0
        for index in range(self.phases.size()):
            self.tuples.push_back(self.phases[index].start)
        self.reached.resize(self.phases.size())
        self.differing.resize(self.phases.size())
        self.recent.resize(self.phases.size())
        self.buckets.assign(64, Bucket(0, -1))
        self.live.clear()
        self.live_from.assign(1, 0)
        self.layer_start, self.layer_best = 0, 0
        self._close_layer()
        for index in range(count):
            self._expand(lattice.slots[index], lattice.arcs.data())
            if index + 1 == count or lattice.slots[index + 1].target != lattice.slots[index].target:
                self._close_layer()
                if self.tuples.size() > CELLS_TO_KEEP:
                    self._forget(lattice, index + 1)
        return self._finish()

    cdef inline int* _cells(self) noexcept nogil:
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
        cells = first * self.phases.size() - self.forgotten
        self.tuples.erase(self.tuples.begin(), self.tuples.begin() + cells)
        self.forgotten += cells

    cdef int _expand(self, const Slot& slot, const Arc* arcs) except -1 nogil:
        """Take each arc of one word from each live node at its source."""
        cdef int width = self.phases.size(), machine, arc, node, rank
        cdef const int* sources = self.live.data() + self.live_from[slot.source]
        cdef int count = self.live_from[slot.source + 1] - self.live_from[slot.source]
        cdef const Phase* phases = self.phases.data()
        cdef int* reached = self.reached.data()
        cdef const State* state
        cdef Step taken
        cdef double shared, weight, cost
        cdef const int* labels
        cdef Recent* recent = self.recent.data()
        cdef uint64_t key, shared_key
        if self.tuples.size() > MAX_TUPLE_CELLS:
            with gil:
                raise TaggerError("the search grew past 1 GB; use a beam, or fewer scanning rules")

        # Most machines are in one state in all nodes. They step once an arc, not once a node.
        # `differing` lists the others from its front, and these from its back.
        cdef int* order = self.differing.data()
        cdef int differing = 0, back = width
        cdef const int* cells = self._cells()
        for machine in range(width):
            for node in range(1, count):
                if cells[sources[node] * width + machine] != cells[sources[0] * width + machine]:
                    order[differing] = machine
                    differing += 1
                    break
            else:
                back -= 1
                order[back] = machine

        cdef double limit = INFINITY
        if self.shut == NULL:
            for arc in range(slot.first, slot.end):
                limit = min(limit, arcs[arc].weight + self.beam)
            self._fetch_ahead(slot, arcs, limit, differing)
        for arc in range(slot.first, slot.end):
            if arcs[arc].weight > limit or self.shut != NULL and self.shut[arc]:
                continue
            labels = self.labels + arc * self.stride
            cells = self._cells() + sources[0] * width
            shared, shared_key = arcs[arc].weight, 0
            for rank in range(width):
                machine = order[rank]
                state = phases[machine].states + cells[machine]
                taken = step(state, labels[state.view])
                reached[machine] = taken.target
                if rank < differing:
                    recent[rank] = Recent(cells[machine], taken.weight)
                else:
                    shared += taken.weight
                    shared_key += share_of_key(machine, taken.target)
            for node in range(count):
                weight, key = shared, shared_key
                cells = self._cells() + sources[node] * width
                for rank in range(differing):
                    machine = order[rank]
                    if cells[machine] != recent[rank].state:  # neighbouring nodes share most states
                        state = phases[machine].states + cells[machine]
                        taken = step(state, labels[state.view])
                        reached[machine] = taken.target
                        recent[rank] = Recent(cells[machine], taken.weight)
                    weight += recent[rank].weight
                    key += share_of_key(machine, reached[machine])
                cost = self.nodes[sources[node]].cost + weight
                if cost <= self.layer_best + self.beam:
                    self._reach(sources[node], arc, weight, key)
                elif node == 0 and cost > self.layer_best + self.beam * HOPELESS:
                    break
        return 0

    cdef void _fetch_ahead(
        self, const Slot& slot, const Arc* arcs, double limit, int differing
    ) noexcept nogil:
        """Ask for the arcs that a word will need, so that their cache misses overlap."""
        cdef int rank, machine, node, arc, previous, number, last, width = self.phases.size()
        cdef int first = self.live_from[slot.source], end = self.live_from[slot.source + 1]
        cdef const State* state
        for rank in range(width):
            machine, previous = self.differing[rank], -1
            last = min(end, first + MOST_NODES_TO_FETCH) if rank < differing else first + 1
            for node in range(first, last):
                number = self._cells()[self.live[node] * width + machine]
                state = self.phases[machine].states + number
                if number != previous and state.degree > MOST_ARCS_IN_CACHE:
                    for arc in range(slot.first, slot.end):
                        if arcs[arc].weight <= limit:
                            fetch(state, self.labels[arc * self.stride + state.view])
                previous = number

    cdef void _reach(self, int source, int arc, double weight, uint64_t key) noexcept nogil:
        """Record a step to the node whose machine states are `reached`, which may be new."""
        cdef size_t width = self.phases.size()
        cdef double cost = self.nodes[source].cost + weight
        cdef Bucket* bucket
        cdef int node
        if (self.nodes.size() - self.layer_start) * 2 > self.buckets.size():
            grow(self.buckets, self.layer_start)
        cdef size_t mask = self.buckets.size() - 1, at = bucket_of(key)
        while True:
            bucket = &self.buckets[at & mask]
            node = bucket.node
            if node < self.layer_start:  # free, or left over from an earlier position
                node = self.nodes.size()
                bucket[0] = Bucket(key, node)
                self.nodes.push_back(Node(cost, source, arc))
                self.tuples.insert(self.tuples.end(), self.reached.begin(), self.reached.end())
                break
            if bucket.key == key and not memcmp(
                self._cells() + node * width, self.reached.data(), width * sizeof(int)
            ):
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
        cdef size_t width = self.phases.size(), machine, at
        cdef Node final = Node(INFINITY, -1, -1)
        cdef double weight
        cdef int node, state
        for at in range(<size_t>self.live_from[self.live_from.size() - 2], self.live.size()):
            node, weight = self.live[at], 0
            for machine in range(width):
                state = self._cells()[node * width + machine]
                weight += self.phases[machine].states[state].final_weight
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
        """Add to each arc's share the probability of the paths that have it."""
        cdef vector[double] forward, backward
        cdef const Edge* edge
        cdef double rest
        cdef int index, last = self.nodes.size() - 1
        forward.assign(last + 1, INFINITY)
        backward.assign(last + 1, INFINITY)
        forward[0] = backward[last] = 0
        for index in range(<int>self.edges.size()):
            edge = &self.edges[index]
            rest = forward[edge.source] + edge.weight / temperature
            forward[edge.target] = log_add(forward[edge.target], rest)
        for index in range(<int>self.edges.size() - 1, -1, -1):
            edge = &self.edges[index]
            rest = edge.weight / temperature + backward[edge.target]
            backward[edge.source] = log_add(backward[edge.source], rest)
            if 0 <= edge.arc < <int>shares.size() and rest != INFINITY:
                shares[edge.arc] += exp(forward[last] - forward[edge.source] - rest)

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
    if state.table != NULL:
        __builtin_prefetch(state.table + home(label, state.table_shift))
    else:
        __builtin_prefetch(state.weights + label)
        __builtin_prefetch(state.targets + label)


cdef inline uint64_t share_of_key(int machine, int state) noexcept nogil:
    """A node's key is the sum of these, so the machines may step in any order."""
    cdef uint64_t factor = 0x9E3779B97F4A7C15ULL + <uint64_t>machine * 0xD1B54A32D192ED04ULL
    return (<uint64_t>state + 1) * factor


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
