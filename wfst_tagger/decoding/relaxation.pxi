"""The best path under a grammar: search, check the path, add machines, and search again.

Each round is one search by the kernel. Most sentences take one round, and few take over three.
"""

cpdef enum Widening:
    CONFIDENCE_WIDENING = 2  # paths that cannot win still hold some of the probability
    HARD_RULE_WIDENING = 8

cdef double NEAR_SHARE = 0.75  # of the beam: a search seldom drops a path that ends so near
cdef double ROUNDING = 1e-6


@cython.final
cdef class Relaxation:
    """Rules join the search by relaxation (Tromble and Eisner 2006): decode, add the machines of
    the words that breach, and decode again. No weight is negative, so with no beam this is exact.

    A beam widens by what the added machines can charge, so that it holds the readings that they
    ask for. If a hard rule is still breached, the beam is dropped.
    """

    cdef LatticeBuilder builder
    cdef Constraints checker
    cdef list machines
    cdef Kernel kernel
    cdef vector[Phase] phases
    cdef vector[int] path
    cdef double beam
    cdef bint has_rules, has_acceptors

    def __init__(
        self, LatticeBuilder builder not None, list machines, double beam, Constraints checker,
        list acceptors,
    ):
        self.builder, self.checker, self.kernel = builder, checker or Constraints(), Kernel()
        self.machines = [*machines, *acceptors]
        self.beam = beam
        builder.lattice.check_views(self.machines)
        self.has_rules, self.has_acceptors = checker is not None, bool(acceptors)
        for machine in self.machines:
            (<Machine?>machine).add_phases(self.phases)

    cdef int _begin(self) except -1 nogil:
        self.kernel.phases = self.phases
        return self.checker.begin()

    cdef double _search(self, double beam, bint keep_edges) except? -1 nogil:
        cdef bint constrained = self.has_acceptors or self.checker.has_hard_machine
        beam += self.checker.heaviest + <int>HARD_RULE_WIDENING * self.checker.has_hard_machine
        cdef double cost = self.kernel.search(self.builder.lattice, beam, keep_edges)
        if constrained and cost > BREACH_WEIGHT / 2 and beam != INFINITY:
            cost = self.kernel.search(self.builder.lattice, INFINITY, keep_edges)
        return cost

    cdef double find_best(self, double beam, bint keep_edges) except? -1 nogil:
        cdef double cost
        while True:
            cost = self._search(beam, keep_edges)
            self.kernel.best_path(self.path)
            if not self.checker.tighten(self.path, self.kernel.phases):
                return cost

    cdef double find_best_alone(self) except? -1 nogil:
        """As `find_best`, where no other path is wanted. It may leave no machines behind.

        If the model's own best path pays only soft rules, a path that beats it is no further
        behind it than they charge. Few arcs are on such paths, so the others are shut.
        """
        if not self.has_rules or self.checker.has_machines:
            return self.find_best(self.beam, False)
        cdef double cost = 0, beam = 0, needed = self.beam
        cdef Charge charge
        while needed > beam:
            beam = needed
            cost = self._search(beam, True)
            self.kernel.best_path(self.path)
            charge = Charge(0, 0)
            self.checker.charge(self.path, charge)
            if charge.total == 0:
                return cost
            if charge.total >= BREACH_WEIGHT:
                return self._mend_breaches()
            needed = charge.heaviest / NEAR_SHARE
        cdef size_t arcs = self.kernel.shut_beyond(self.builder.lattice, charge.total + ROUNDING)
        if arcs == self.path.size():
            cost += charge.total
        else:
            self.checker.tighten(self.path, self.kernel.phases)
            cost = self.find_best(self.beam, False)
        self.builder.lattice.shut.clear()
        self._begin()  # the machines hold only for the arcs that were open
        return cost

    cdef double _mend_breaches(self) except? -1 nogil:
        """Go on from a first path that breaches hard rules. Under a beam, a word keeps only its
        near rivals, unless it or a neighbour has a breach.
        """
        cdef vector[Slot]* slots = &self.builder.lattice.slots
        cdef vector[char] shut
        cdef Breach breach
        cdef double cost = 0
        cdef int first, end, arc
        self.kernel.shut_beyond(self.builder.lattice, self.beam * NEAR_SHARE)
        shut.swap(self.builder.lattice.shut)  # the machines must hold for all arcs
        while self.checker.tighten(self.path, self.kernel.phases):
            for breach in self.checker.breaches:
                first = slots[0][max(breach.word - 1, 0)].first
                end = slots[0][min(breach.word + 1, <int>slots.size() - 1)].end
                for arc in range(first, end):
                    shut[arc] = False
            shut.swap(self.builder.lattice.shut)
            cost = self._search(self.beam, False)
            shut.swap(self.builder.lattice.shut)
            if cost > BREACH_WEIGHT / 2:
                return self.find_best(self.beam, False)
            self.kernel.best_path(self.path)
        return cost

    def begin(self):
        """Take up the builder's sentence. The other methods are about this one."""
        self._begin()

    def best(self):
        cdef double cost
        with nogil:
            cost = self.find_best_alone()
        return Path(cost, self.path)

    def graph(self, double widening=0):
        """The `Paths` of a search that has the machines of all that the best path might breach."""
        with nogil:
            self.find_best(self.beam + widening, True)
        return Paths(self.kernel, self.builder.lattice.arcs.size())

    def tighten(self, vector[int] path):
        """Add the machines for all that a path breaches. Returns how many are new."""
        if not self.has_rules or not self.checker.breaches_of(path):
            return 0
        return self.checker.tighten(path, self.kernel.phases)

    def tighten_all(self):
        """Add the machines of every rule at every word, so that they hold for any path."""
        if self.has_rules:
            self.find_best(self.beam, False)
            self.checker.tighten_all(self.kernel.phases)
