# From a lattice of words to one of readings. A state becomes a position for each history that
# reaches it, so that all which depends on words alone is a weight on a slot.
#
# Time is O(arcs × histories at a state). Under a beam, a state keeps only its best few histories.

cdef size_t MOST_HISTORIES = 32  # at one state, under a beam
cdef size_t MOST_SLOTS = 5_000_000
cdef int SURELY_NEEDLESS = 2  # capitals, which only a word in lower case could outweigh

# What a path's words so far say of the cost of those to come.
cdef struct History:
    int pair, word_model  # states of the corpus's word bigram and of the word model
    int initial  # no word with a letter or a digit has come
    int is_recased  # the path is read as one whose capitals are no evidence
    Capitals capitals  # which must bear that out in the end

cdef struct Position:
    History history
    int number
    double cost  # of the best way to it, tags apart

# An arc of the lattice, taken from one of its source's positions.
cdef struct Crossing:
    Position reached
    int arc, source
    int first_word, end_word  # in `Expansion.taken`

cdef struct Taken:
    Cohort* word  # NULL for no word
    double weight


cdef inline int compared(const History& one, const History& other) noexcept nogil:
    return memcmp(&one, &other, sizeof(History))


cdef bint by_history(const Crossing& one, const Crossing& other) noexcept nogil:
    cdef int order = compared(one.reached.history, other.reached.history)
    return order < 0 if order else one.reached.cost < other.reached.cost


@cython.final
cdef class Expansion:
    """Fills its builder's lattice. After `expand`, the other methods are about that lattice."""

    cdef LatticeBuilder builder
    cdef WordWeights weights
    cdef object word_model
    cdef double beam
    cdef float pruning
    cdef bint has_small  # a word in lower case may end a run of capitals
    cdef int last  # the latest position
    cdef vector[vector[Position]] positions  # of each state
    cdef vector[Crossing] crossings  # into the state in hand
    cdef vector[Taken] taken
    cdef vector[int] origins  # for each slot, the arc whose first word it is; or -1
    cdef vector[char] is_context  # each arc

    def __init__(self, LatticeBuilder builder not None):
        self.builder, self.weights = builder, builder.word_weights

    def expand(self, list arcs, word_model, double beam, float pruning=INFINITY, bint opens=True):
        """`arcs` are `WordArc`s in order of their targets, from state 0 to the last one's.

        Context loses the readings that are `pruning` behind its best. Unless the lattice `opens`
        a sentence, its first word is not taken for a sentence's first.
        """
        cdef int number, state = 0
        self.word_model, self.beam, self.pruning, self.last = word_model, beam, pruning, 0
        self.weights.prepare()
        self.builder.cohorts.make_room()
        self.builder.begin()
        self.origins.clear()
        self.is_context.clear()
        self.positions.clear()
        self._start(opens, self._may_be_caseless(arcs))
        for number, arc in enumerate(arcs):
            if arc.target != state:
                self._settle()
                state += 1
            if not 0 <= arc.source < arc.target == state:
                raise ValueError("the arcs are out of order")
            self._cross(number, arc)
        self._settle()
        if not self._end():  # the beam has left only paths that were read in the wrong case
            return self.expand(arcs, word_model, INFINITY, pruning, opens)
        self.builder.complete()
        return self.builder.lattice

    cdef bint _may_be_caseless(self, list arcs) except -1:
        """Whether some path has no word that only running text would have. It also sets
        `has_small`.
        """
        cdef vector[char] is_open = vector[char](len(arcs) + 1)
        cdef Capitals capitals
        cdef bytes form
        if not (self.builder.restores_case and arcs):
            return False
        is_open[0], self.has_small = True, False
        for arc in arcs:
            if is_open.at(arc.source):
                capitals = no_capitals()
                for text in arc.words:
                    form = text.encode()
                    word = self.builder.cohorts.cohort(form, len(form), False, 0)
                    if self.builder.shows_case(word[0]):
                        count_capitals(capitals, word[0], self.builder.lexicon)
                self.has_small |= capitals.has_small or capitals.is_running_text
                (&is_open.at(arc.target))[0] |= not capitals.is_running_text
        return is_open.at(arcs[-1].target)

    cdef int _start(self, bint opens, bint may_be_caseless) except -1:
        cdef History history = History(self.weights.opening, 0, opens, False, no_capitals())
        history.capitals.is_running_text = not may_be_caseless
        if self.word_model is not None:
            history.word_model = self.word_model.start
        self.crossings.clear()
        self.taken.assign(1, Taken(NULL, 0))
        for history.is_recased in range(1 + may_be_caseless):
            self.crossings.push_back(Crossing(Position(history, 0, 0), -1, 0, 0, 1))

    cdef int _cross(self, int number, object arc) except -1:
        cdef double weight = arc.weight
        cdef Position position
        cdef int first
        cdef size_t at
        self.is_context.push_back(arc.is_context)
        for position in self.positions[arc.source]:
            first = self.taken.size()
            for at, text in enumerate(arc.words):
                self._read(position.history, text, arc, at)
            if not arc.words:
                self.taken.push_back(Taken(NULL, 0))
            self.taken[first].weight += weight
            for at in range(first, self.taken.size()):
                position.cost += self.taken[at].weight
            if self._may_hold(position.history):
                self.crossings.push_back(
                    Crossing(position, number, position.number, first, self.taken.size())
                )

    cdef bint _may_hold(self, History& history) noexcept:
        """Whether the rest of the path could bear out the case that it is read in."""
        if history.capitals.is_running_text:
            return not history.is_recased
        if self.has_small or history.capitals.needless < SURELY_NEEDLESS:
            return True
        history.capitals = Capitals(False, False, 1, 1, SURELY_NEEDLESS)  # all such are alike
        return history.is_recased

    cdef int _read(self, History& history, str text, object arc, size_t place) except -1:
        """Take the word at this place of an arc."""
        cdef bytes form = text.encode()
        cdef Cohort* word = self.builder.cohorts.cohort(form, len(form), history.initial, 0)
        cdef double alone, weight
        history.initial &= not word.wordlike
        if self.builder.shows_case(word[0]):
            count_capitals(history.capitals, word[0], self.builder.lexicon)
        if history.is_recased:
            word = self.builder.recased(word)
        if arc.word_costs is None:
            alone = self.weights.alone(word[0], arc.voucher)
        else:
            alone = arc.word_costs[place]
        weight = self.builder.power * (alone + self.weights.after(&history.pair, word[0]))
        if self.word_model is not None:
            token = arc.tokens[place]
            history.word_model, added = self.word_model.step(history.word_model, token, alone)
            weight += added
        self.taken.push_back(Taken(word, weight))

    cdef int _settle(self) except -1:
        """Give a state its positions, and the slots that lead to them."""
        cdef vector[Position] kept
        cdef vector[size_t] firsts  # of each one's crossings
        cdef size_t at, end, count = self.crossings.size()
        cdef Position* reached
        cdef double best[2]
        cdef double limit[2]
        stable_sort(self.crossings.begin(), self.crossings.end(), by_history)
        for at in range(count):
            reached = &self.crossings[at].reached
            if not at or compared(reached.history, self.crossings[at - 1].reached.history):
                firsts.push_back(at)
        for at in range(2):
            best[at], limit[at] = self._bounds(firsts, at)
        firsts.push_back(count)
        for at in range(firsts.size() - 1):
            reached = &self.crossings[firsts[at]].reached
            if reached.cost < limit[reached.history.is_recased]:
                self._join(firsts[at], firsts[at + 1], best[reached.history.is_recased])
                kept.push_back(Position(reached.history, self.last, reached.cost))
                if self.beam < INFINITY and kept.size() == 2 * MOST_HISTORIES:
                    limit[reached.history.is_recased] = -INFINITY  # they tie
        self.positions.push_back(kept)
        self.crossings.clear()
        self.taken.clear()
        if self.origins.size() > MOST_SLOTS:
            raise TaggerError("the search grew past 1 GB; use a beam, or prune the lattice")

    cdef (double, double) _bounds(self, const vector[size_t]& firsts, bint is_recased) noexcept:
        """The least cost, and the least that is dropped. Histories in the other case are no
        rivals if a word in lower case may yet end them.
        """
        cdef vector[double] costs
        cdef const Position* reached
        cdef size_t at
        for at in range(firsts.size()):
            reached = &self.crossings[firsts[at]].reached
            if reached.history.is_recased == is_recased or not self.has_small:
                costs.push_back(reached.cost)
        if costs.empty() or self.beam == INFINITY:
            return 0, INFINITY
        sort(costs.begin(), costs.end())
        cdef double last = costs[min(costs.size(), MOST_HISTORIES) - 1]
        return costs[0], nextafter(min(last, costs[0] + self.beam), INFINITY)

    cdef int _join(self, size_t first, size_t end, double best) except -1:
        """These crossings lead to one new position. All but the last word of each come before."""
        cdef Crossing* crossing
        cdef float behind = 0
        cdef size_t at
        cdef int word
        if self.beam < INFINITY:
            behind = self.crossings[first].reached.cost - best
        for at in range(first, end):
            crossing = &self.crossings[at]
            for word in range(crossing.first_word, crossing.end_word - 1):
                self.last += 1
                self._add_slot(crossing, word, 0)
                crossing.source = self.last
        self.last += 1
        for at in range(first, end):
            self._add_slot(&self.crossings[at], self.crossings[at].end_word - 1, behind)

    cdef void _add_slot(self, const Crossing* crossing, int word, float behind) noexcept:
        cdef bint is_context = crossing.arc >= 0 and self.is_context[crossing.arc]
        self.origins.push_back(crossing.arc if word == crossing.first_word else -1)
        self.builder.add_slot(
            crossing.source, self.last, self.taken[word].word, self.taken[word].weight, behind,
            self.pruning if is_context else INFINITY,
        )

    cdef bint _end(self) except -1:
        """Lead the last state's positions to one. Returns whether any could end there."""
        cdef Position position
        cdef double weight
        cdef size_t before = self.origins.size()
        for position in self.positions.back():
            if position.history.is_recased == are_needless(position.history.capitals):
                weight = self.builder.power * self.weights.at_end(position.history.pair)
                if self.word_model is not None:
                    weight += self.word_model.end(position.history.word_model)
                self.origins.push_back(-1)
                self.builder.add_slot(position.number, self.last + 1, NULL, weight, 0, INFINITY)
        return self.origins.size() > before

    def origins_of_arcs(self):
        """For each arc of readings, the arc of words that it starts; or -1."""
        cdef vector[int] found = vector[int](self.builder.lattice.arcs.size())
        cdef size_t slot
        cdef int arc
        for slot in range(self.origins.size()):
            for arc in range(
                self.builder.lattice.slots[slot].first, self.builder.lattice.slots[slot].end
            ):
                found[arc] = self.origins[slot]
        return found
