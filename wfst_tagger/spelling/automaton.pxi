"""A dictionary's words as an acceptor. A step is a binary search among a state's arcs."""

NOT_FINAL = 2.0 * NO_WORD


cdef class Automaton:
    """An acceptor of letters, with weights pushed towards state 0, its start.

    A state's arcs are sorted by `keys`, which are their `letters` in lower case.
    """

    def __init__(self, object arrays):
        self.arrays = arrays
        cdef Ints letters = ints(arrays, "letters", -1, 0, 0x110000)
        cdef Ints keys = ints(arrays, "keys", letters.size, 0, 0x110000)
        cdef Ints firsts = offsets(arrays, "firsts", -1, letters.size)
        cdef int state, arc, target, size = firsts.size - 1
        cdef Ints targets = ints(arrays, "targets", letters.size, 0, size)
        cdef const float* weights = floats(arrays, "weights", letters.size, 0)
        cdef const float* finals = floats(arrays, "finals", size, 0)
        cdef uint32_t onward
        if not size:
            raise ValueError("a dictionary has no start")
        for state in range(size):
            onward = bit(END) if finals[state] < NO_WORD else 0
            for arc in range(firsts.at[state], firsts.at[state + 1]):
                onward |= bit(keys.at[arc])
            self.states.push_back(
                State(firsts.at[state], firsts.at[state + 1], onward, finals[state], False)
            )
        cdef vector[uint32_t] second = vector[uint32_t](size)
        for state in range(size):
            for arc in range(firsts.at[state], firsts.at[state + 1]):
                second[state] |= self.states[targets.at[arc]].onward
        for arc in range(letters.size):
            target = targets.at[arc]
            onward = self.states[target].onward
            self.arcs.push_back(
                Arc(keys.at[arc], letters.at[arc], target, weights[arc], onward, second[target])
            )

    cdef void begin(self) noexcept:
        """Before a search."""

    cdef void expand(self, int state) noexcept:
        """Give a state its arcs, if it came without."""

    def cost(self, str word, bint any_case=False):
        """The weight of this word, or None."""
        cdef ordered_map[int, double] reached, following
        cdef pair[int, double] one
        cdef double total = INFINITY, cost
        cdef Py_UCS4 letter
        cdef int at, key, target
        self.begin()
        reached[0] = 0
        for letter in word:
            key = lower(letter)
            for one in reached:
                if self.states[one.first].first < 0:
                    self.expand(one.first)
                at = first_arc(self, one.first, key)
                while at < self.states[one.first].end and self.arcs[at].key == key:
                    cost, target = one.second + self.arcs[at].weight, self.arcs[at].target
                    if any_case or self.arcs[at].letter == <int>letter:
                        if not following.count(target) or cost < following[target]:
                            following[target] = cost
                    at += 1
            if following.empty():
                return None
            reached.swap(following)
            following.clear()
        for one in reached:
            if self.states[one.first].first < 0:
                self.expand(one.first)
            total = min(total, one.second + self.states[one.first].final)
        return total if total < NO_WORD else None

    def steps(self, int state, str letter):
        """(target, weight) of the arcs that have a letter."""
        cdef int code = ord(letter), first = first_arc(self, state, lower(code))
        return [
            (self.arcs[at].target, self.arcs[at].weight)
            for at in range(first, min(first + 8, self.states.at(state).end))
            if self.arcs[at].letter == code
        ]

    def final_weight(self, int state):
        return self.states.at(state).final if self.states[state].final < NO_WORD else INFINITY
