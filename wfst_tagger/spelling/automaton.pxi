"""A dictionary's words as an acceptor. A step is a binary search among a state's arcs."""

NOT_FINAL = 2.0 * NO_WORD
cdef float JOINT = 4  # the weight of each joint in a compound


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

    def start(self):
        """The first state of a new walk. The states of an earlier one may be forgotten."""
        self.begin()
        return 0

    def steps(self, int state, str letter=None, bint any_case=False):
        """(letter, target, weight) of the arcs that have a letter; with none, of all."""
        cdef State source = visited(self, state)
        cdef int at = source.first, code = -1
        cdef Arc arc
        if letter is not None:
            code = ord(letter)
            at = first_arc(self, state, lower(code))
        found = []
        while at < source.end and (code < 0 or self.arcs[at].key == lower(code)):
            if code < 0 or any_case or self.arcs[at].letter == code:
                arc = self.arcs[at]
                found.append((chr(arc.letter), arc.target, arc.weight))
            at += 1
        return found

    def joint(self, int state):
        """(target, weight) of the way on to another part of a compound, or None."""
        return (self.after_joint, JOINT) if visited(self, state).joins else None

    def final_weight(self, int state):
        cdef float final = visited(self, state).final
        return final if final < NO_WORD else INFINITY


cdef State visited(Automaton words, int state) except *:
    """A state that Python has named, with its arcs."""
    if words.states.empty():
        words.begin()
    if not 0 <= state < <int>words.states.size():
        raise IndexError(f"the dictionary has no state {state}")
    if words.states[state].first < 0:
        words.expand(state)
    return words.states[state]
