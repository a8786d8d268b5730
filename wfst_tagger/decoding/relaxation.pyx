"""The best path under a grammar: search, check the path, add machines, and search again.

Each round is one search by the kernel. Most sentences take one round, and few take over three.
"""

cimport cython
from libc.math cimport INFINITY
from libcpp.vector cimport vector

from wfst_tagger.automata.lattice cimport Slot
from wfst_tagger.automata.machine cimport BREACH_WEIGHT, Machine, Phase
from wfst_tagger.formats.batch cimport Batch, Token
from wfst_tagger.formats.streams.fields cimport StreamBatch
from wfst_tagger.decoding.kernel cimport Kernel
from wfst_tagger.lattices.builder cimport LatticeBuilder
from wfst_tagger.lexicon.cohort cimport Cohort, Reading
from wfst_tagger.rules.joint.checker cimport Breach, Charge, Checker

from wfst_tagger.automata.path import Path
from wfst_tagger.decoding.paths import Paths

cdef double WIDENING = 2  # paths that cannot win still hold some of the probability
CONFIDENCE_WIDENING = WIDENING
cdef double HARD_RULE_WIDENING = 8
cdef double NEAR_SHARE = 0.75  # of the beam: a search seldom drops a path that ends so near
cdef double ROUNDING = 1e-6
cdef int STAGE_WORDS = 4096
cdef int FETCHED_AHEAD = 4  # words

cdef struct Chosen:
    Cohort* word
    Reading* reading


@cython.final
cdef class Relaxation:
    """Rules join the search by relaxation (Tromble and Eisner 2006): decode, add the machines of
    the words that breach, and decode again. No weight is negative, so with no beam this is exact.

    A beam widens by what the added machines can charge, so that it holds the readings that they
    ask for. If a hard rule is still breached, the beam is dropped.
    """

    cdef LatticeBuilder builder
    cdef Checker checker
    cdef list machines
    cdef Kernel kernel
    cdef vector[Phase] phases
    cdef vector[int] path
    cdef vector[Chosen] chosen  # for each word of a batch that is in hand
    cdef vector[double] shares  # of each arc
    cdef double beam
    cdef bint has_rules, has_acceptors

    def __init__(
        self, LatticeBuilder builder not None, list machines, double beam, Checker checker,
        list acceptors,
    ):
        self.builder, self.checker, self.kernel = builder, checker, Kernel()
        self.machines = [*machines, *acceptors]
        self.beam = beam
        builder.lattice.check_views(self.machines)
        self.has_rules, self.has_acceptors = checker is not None, bool(acceptors)
        for machine in self.machines:
            (<Machine?>machine).add_phases(self.phases)

    cdef int _begin(self) except -1 nogil:
        self.kernel.phases = self.phases
        return self.checker.begin() if self.has_rules else 0

    cdef double _search(self, double beam, bint keep_edges) except? -1 nogil:
        cdef double cost
        cdef bint constrained = self.has_acceptors
        if self.has_rules:
            constrained |= self.checker.has_hard_machine
            beam += self.checker.heaviest + HARD_RULE_WIDENING * self.checker.has_hard_machine
        cost = self.kernel.search(self.builder.lattice, beam, keep_edges)
        if constrained and cost > BREACH_WEIGHT / 2 and beam != INFINITY:
            cost = self.kernel.search(self.builder.lattice, INFINITY, keep_edges)
        return cost

    cdef double _find_best(self, double beam, bint keep_edges) except? -1 nogil:
        cdef double cost
        while True:
            cost = self._search(beam, keep_edges)
            self.kernel.best_path(self.path)
            if not self.has_rules or not self.checker.tighten(self.path, self.kernel.phases):
                return cost

    cdef double _find_best_alone(self) except? -1 nogil:
        """As `_find_best`, where no other path is wanted. It may leave no machines behind.

        If the model's own best path pays only soft rules, a path that beats it is no further
        behind it than they charge. Few arcs are on such paths, so the others are shut.
        """
        if not self.has_rules or self.checker.penalties.size():
            return self._find_best(self.beam, False)
        cdef double cost = 0, beam = 0, needed = self.beam
        cdef Charge charge = Charge(0, 0)
        while needed > beam:
            beam = needed
            cost = self._search(beam, True)
            self.kernel.best_path(self.path)
            self.checker.check(self.path)
            charge = self.checker.charge()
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
            cost = self._find_best(self.beam, False)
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
                return self._find_best(self.beam, False)
            self.kernel.best_path(self.path)
        return cost

    def begin(self):
        """Take up the builder's sentence. The other methods are about this one."""
        self._begin()

    def best(self):
        cdef double cost
        with nogil:
            cost = self._find_best_alone()
        return Path(cost, self.path)

    def graph(self, double widening=0):
        """The `Paths` of a search that has the machines of all that the best path might breach."""
        with nogil:
            self._find_best(self.beam + widening, True)
        return Paths(self.kernel, self.builder.lattice.arcs.size())

    def tighten(self, vector[int] path):
        """Add the machines for all that a path breaches. Returns how many are new."""
        if not self.has_rules or not self.checker.breaches_of(path):
            return 0
        return self.checker.tighten(path, self.kernel.phases)

    def tighten_all(self):
        """Add the machines of every rule at every word, so that they hold for any path."""
        if self.has_rules:
            self._find_best(self.beam, False)
            self.checker.tighten_all(self.kernel.phases)

    def tag_batch(self, Batch batch not None, double temperature=0):
        """Give each token its lemma and tag; and with a `temperature`, its confidence, and each
        sentence its cost. Other threads run meanwhile.

        Some thousand words go through each stage together, so that its tables stay in the
        processor's cache.
        """
        cdef size_t first = 0, end, count = batch.sentence_ends.size()
        with nogil:
            batch.lemmas.clear()
            while first < count:
                end = first + 1
                while end < count and start_of(batch, end) - start_of(batch, first) < STAGE_WORDS:
                    end += 1
                self.builder.make_room()
                self._find_cohorts(batch, first, end)
                self._choose_readings(batch, first, end, temperature)
                self._write_choices(batch, start_of(batch, first))
                first = end

    cdef int _find_cohorts(self, Batch batch, size_t first, size_t end) except -1 nogil:
        cdef const Token* token
        cdef Cohort* word
        cdef size_t sentence
        cdef int at
        cdef bint initial
        self.chosen.clear()
        for sentence in range(first, end):
            initial = True
            for at in range(start_of(batch, sentence), batch.sentence_ends[sentence]):
                token = &batch.tokens[min(<size_t>at + FETCHED_AHEAD, batch.tokens.size() - 1)]
                if not batch.has_choices:
                    self.builder.cache.fetch(batch.start + token.start, token.end - token.start)
                token = &batch.tokens[at]
                if batch.has_choices:
                    word = self.builder.analysed(<StreamBatch>batch, token[0], initial)
                else:
                    word = self.builder.cohort(
                        batch.start + token.start, token.end - token.start, initial, 0
                    )
                initial &= not word.wordlike
                self.chosen.push_back(Chosen(word, NULL))
        return 0

    cdef int _choose_readings(
        self, Batch batch, size_t first, size_t end, double temperature
    ) except -1 nogil:
        cdef Chosen* chosen = self.chosen.data()
        cdef size_t sentence
        cdef int at, count
        cdef double cost
        for sentence in range(first, end):
            count = batch.sentence_ends[sentence] - start_of(batch, sentence)
            self.builder.begin()
            for at in range(count):
                self.builder.add(chosen[at].word)
            self.builder.finish()
            self._begin()
            cost = self._find_best_alone()
            for at in range(count):
                chosen[at] = Chosen(self.builder.words[at], self.builder.reading(at, self.path[at]))
            if temperature:
                self._weigh_path(batch, cost, temperature)
            chosen += count
        return 0

    cdef int _write_choices(self, Batch batch, int first_token) except -1 nogil:
        cdef Token* token = batch.tokens.data() + first_token
        cdef Chosen chosen
        for chosen in self.chosen:
            if token.first_choice == token.end_choice:
                batch.lemmas.append(self.builder.lemma(chosen.word[0], chosen.reading[0])[0])
            token.lemma_end, token.tag = batch.lemmas.size(), chosen.reading.written_tag
            token.chosen = -1
            if chosen.word.given:
                token.chosen = chosen.word.analyses[chosen.reading.analysis].index
            token += 1

    cdef int _weigh_path(self, Batch batch, double cost, double temperature) except -1 nogil:
        cdef vector[int] path = self.path
        cdef int arc, breaches = <int>(cost / <double>BREACH_WEIGHT + 0.5)
        cdef size_t word
        self._find_best(self.beam + WIDENING, True)
        self.shares.assign(self.builder.lattice.arcs.size(), 0)
        self.kernel.weigh_arcs(self.shares, temperature)
        for arc in path:
            batch.confidences.push_back(min(self.shares[arc], 1.0))
        cost -= breaches * <double>BREACH_WEIGHT
        for word in range(path.size()):
            cost += self.builder.word_cost(word)
        batch.costs.push_back(cost)
        batch.breaches.push_back(breaches)
        return 0


cdef inline int start_of(Batch batch, size_t sentence) noexcept nogil:
    return batch.sentence_ends[sentence - 1] if sentence else 0
