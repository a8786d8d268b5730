"""A typed word composed with the error transducer and a dictionary, lazily and best first."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport pop_heap, push_heap
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints, floats, ints, mix, offsets
from wfst_tagger.automata.keys cimport KeyIndex
from wfst_tagger.automata.letters cimport lower

NOT_FINAL = 1e9
cdef float NO_WORD = NOT_FINAL / 2
# The order of search counts a prefix's rarity for less than its errors. Counted in full, it would
# try three edits on every common prefix before one edit on a rare word.
cdef float RARITY = 0.3
cdef float ERROR_MARGIN = 0.6  # as a share of the margin: how much more error than the best word's
cdef enum:
    LONGEST_EDIT = 3
    LONGEST_WORD = 80


cdef class Automaton:
    """A deterministic acceptor of letters, with weights pushed towards state 0, its start.

    A state's arcs are sorted by `keys`, which are their `letters` in lower case.
    """

    cdef readonly object arrays
    cdef Ints firsts, letters, keys, targets
    cdef const float* weights
    cdef const float* finals

    def __init__(self, arrays):
        self.arrays = arrays
        self.letters = ints(arrays, "letters", -1, 0, 0x110000)
        self.keys = ints(arrays, "keys", self.letters.size, 0, 0x110000)
        self.firsts = offsets(arrays, "firsts", -1, self.letters.size)
        self.targets = ints(arrays, "targets", self.letters.size, 0, self.firsts.size - 1)
        self.weights = floats(arrays, "weights", self.letters.size, 0)
        self.finals = floats(arrays, "finals", self.firsts.size - 1, 0)
        if self.firsts.size < 2:
            raise ValueError("a dictionary has no start")

    cdef inline int first_arc(self, int state, int key) noexcept:
        """The first arc whose key is not below `key`."""
        cdef int arc = self.firsts.at[state], size = self.firsts.at[state + 1] - arc, half
        while size > 4:
            half = size >> 1
            arc, size = (arc + half, size - half) if self.keys.at[arc + half] < key else (arc, half)
        while arc < self.firsts.at[state + 1] and self.keys.at[arc] < key:
            arc += 1
        return arc

    def cost(self, str word):
        """The weight of exactly this word, or None."""
        cdef int state = 0, arc
        cdef double total = 0
        cdef Py_UCS4 letter
        for letter in word:
            arc = self.first_arc(state, lower(letter))
            while arc < self.firsts.at[state + 1] and self.letters.at[arc] != <int>letter:
                arc += 1
            if arc == self.firsts.at[state + 1]:
                return None
            state, total = self.targets.at[arc], total + self.weights[arc]
        return total + self.finals[state] if self.finals[state] < NO_WORD else None


cdef struct Edit:
    int typed, size  # how many letters it reads, and how many it writes
    int meant[LONGEST_EDIT]
    float cost

cdef struct Prefix:
    uint64_t hash
    int previous, letter

# A state of the composition, from which edits are yet to be tried.
cdef struct Place:
    float priority
    float cost, error
    int state, position, prefix

cdef struct Found:
    float cost, error
    int prefix


cdef class Search:
    """One thread's working space. Matching letters are followed at once; edits wait in a heap."""

    cdef Automaton words
    cdef float substitution, extra_letter, missing_letter, transposition, at_start
    cdef unordered_map[uint64_t, vector[Edit]] edits_of  # by a hash of what is typed
    cdef vector[int] typed
    cdef vector[vector[Edit]] edits  # those that apply at each position
    cdef vector[float] cheapest
    cdef vector[Prefix] prefixes
    cdef vector[Place] heap
    cdef vector[Found] found
    cdef float limit, margin, most_error

    def __init__(self, Automaton words not None, errors):
        cdef Edit edit
        cdef uint64_t key
        self.words = words
        self.substitution, self.transposition = errors.substitution, errors.transposition
        self.extra_letter, self.missing_letter = errors.extra_letter, errors.missing_letter
        self.at_start = errors.at_start
        for (typed, meant), edit.cost in sorted(errors.edits.items(), key=lambda item: item[::-1]):
            edit.typed, edit.size, key = len(typed), len(meant), 0
            edit.meant = [*map(ord, meant), 0, 0, 0][:LONGEST_EDIT]
            for letter in typed:
                key = mix(key, ord(letter))
            self.edits_of[key].push_back(edit)

    def near(self, str word, float margin=INFINITY, float most_error=INFINITY, int work=20_000):
        """(word, error cost, error cost + its weight) for the words within `margin` of the best,
        the best first. The typed word itself sets no bar. At most `work` states are expanded.
        """
        cdef KeyIndex done = KeyIndex()
        cdef Place place
        cdef Py_UCS4 letter
        cdef size_t before
        if len(word) > LONGEST_WORD:
            return []
        self.typed.clear()
        for letter in word:
            self.typed.push_back(lower(letter))
        self._list_edits()
        self.limit, self.margin, self.most_error = INFINITY, margin, most_error
        self.heap.clear()
        self.found.clear()
        self.prefixes.assign(1, Prefix(0, -1, 0))
        self._reach(Place(0, 0, 0, 0, 0, 0))
        while work and self.heap.size():
            pop_heap(self.heap.begin(), self.heap.end(), is_costlier)
            place, before = self.heap.back(), done.keys.size()
            self.heap.pop_back()
            if not self._affords(place, self.cheapest[place.position]):
                continue
            done.add(mix(self.prefixes[place.prefix].hash, place.position))
            if done.keys.size() > before:
                self._edit(place)
                work -= 1
        best = {}
        for found in self.found:
            if found.cost <= self.limit:
                spelling = self._spelling(found.prefix)
                best[spelling] = min(best.get(spelling, (INFINITY,)), (found.cost, found.error))
        ranked = sorted([(cost, spelling, error) for spelling, (cost, error) in best.items()])
        return [(spelling, error, cost) for cost, spelling, error in ranked]

    cdef void _list_edits(self):
        cdef int position, length, size = self.typed.size()
        cdef uint64_t key
        cdef Edit edit
        self.edits.resize(size + 1)
        cdef float plain = min(self.substitution, self.extra_letter, self.missing_letter)
        self.cheapest.assign(size + 1, plain)
        for position in range(size + 1):
            self.edits[position].clear()
            key = 0
            for length in range(min(LONGEST_EDIT, size - position) + 1):
                key = mix(key, self.typed[position + length - 1]) if length else 0
                if self.edits_of.count(key):
                    for edit in self.edits_of[key]:
                        self.edits[position].push_back(edit)
            if position + 1 < size and self.typed[position] != self.typed[position + 1]:
                edit.typed, edit.size, edit.cost = 2, 2, self.transposition
                edit.meant[0], edit.meant[1] = self.typed[position + 1], self.typed[position]
                self.edits[position].push_back(edit)
            for edit in self.edits[position]:
                self.cheapest[position] = min(self.cheapest[position], edit.cost)

    cdef void _reach(self, Place place) noexcept:
        """Queue a state's edits, and follow the typed letters on from it."""
        cdef int key
        cdef float cost = place.cost + self.words.finals[place.state]
        if self._affords(place, self.cheapest[place.position]):
            place.priority = place.error + self.cheapest[place.position]
            place.priority += RARITY * (place.cost - place.error)
            self.heap.push_back(place)
            push_heap(self.heap.begin(), self.heap.end(), is_costlier)
        if place.position == <int>self.typed.size():
            if cost <= min(self.limit, NO_WORD):
                self.found.push_back(Found(cost, place.error, place.prefix))
                if cost + self.margin < self.limit and not self._is_typed(place.prefix):
                    self.limit = cost + self.margin
                    self.most_error = min(self.most_error, place.error + ERROR_MARGIN * self.margin)
            return
        key = self.typed[place.position]
        place.position += 1
        self._write(place, &key, 1)

    cdef inline bint _affords(self, const Place& place, float edit) noexcept:
        return place.cost + edit <= self.limit and place.error + edit <= self.most_error

    cdef void _write(self, Place place, const int* keys, int size) noexcept:
        """Take the dictionary's arcs for these letters, in either case."""
        cdef int arc
        if size == 0:
            self._reach(place)
            return
        arc = self.words.first_arc(place.state, keys[0])
        while arc < self.words.firsts.at[place.state + 1] and self.words.keys.at[arc] == keys[0]:
            if place.cost + self.words.weights[arc] <= self.limit:
                self._write(self._take(place, arc), keys + 1, size - 1)
            arc += 1

    cdef inline Place _take(self, Place place, int arc) noexcept:
        cdef int letter = self.words.letters.at[arc]
        cdef uint64_t hash = mix(self.prefixes[place.prefix].hash, letter)
        self.prefixes.push_back(Prefix(hash, place.prefix, letter))
        place.state, place.prefix = self.words.targets.at[arc], self.prefixes.size() - 1
        place.cost += self.words.weights[arc]
        return place

    cdef inline bint _charge(self, Place* place, float cost, int typed) noexcept:
        """Pay for an edit that reads `typed` letters. Returns whether that is within the limits."""
        cost += self.at_start if place.position == 0 else 0
        place.cost += cost
        place.error += cost
        place.position += typed
        return self._affords(place[0], 0)

    cdef void _edit(self, Place start) noexcept:
        cdef Place place
        cdef Edit* edit
        cdef size_t at
        cdef int arc, typed, left = self.typed.size() - start.position
        cdef int first = self.words.firsts.at[start.state]
        cdef int end = self.words.firsts.at[start.state + 1]
        cdef uint64_t letters = 0
        for arc in range(first, end):
            letters |= 1ULL << self.words.keys.at[arc] % 64
        for at in range(self.edits[start.position].size()):
            edit = &self.edits[start.position][at]
            if edit.size and not letters >> edit.meant[0] % 64 & 1:
                continue
            place = start
            if self._charge(&place, edit.cost, edit.typed):
                self._write(place, edit.meant, edit.size)
        place = start
        if left and self._charge(&place, self.extra_letter, 1):
            self._reach(place)
        for typed in range(2 if left else 1):
            place = start
            if self._charge(&place, self.substitution if typed else self.missing_letter, typed):
                for arc in range(first, end):
                    if place.cost + self.words.weights[arc] <= self.limit:
                        self._reach(self._take(place, arc))

    cdef bint _is_typed(self, int prefix) noexcept:
        cdef int at = self.typed.size()
        while prefix and at and lower(self.prefixes[prefix].letter) == self.typed[at - 1]:
            prefix, at = self.prefixes[prefix].previous, at - 1
        return not prefix and not at

    cdef str _spelling(self, int prefix):
        letters = []
        while prefix:
            letters.append(chr(self.prefixes[prefix].letter))
            prefix = self.prefixes[prefix].previous
        return "".join(reversed(letters))


cdef bint is_costlier(const Place& one, const Place& other) noexcept nogil:
    return one.priority > other.priority
