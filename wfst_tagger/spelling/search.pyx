"""A typed word composed with the error transducer and a dictionary, lazily and best first.

The search expands a bounded number of states, each in O(the dictionary's arcs there × log heap).
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint32_t, uint64_t
from libcpp.algorithm cimport pop_heap, push_heap, stable_sort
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
    END = -1  # the key after a word's last letter

cdef struct Arc:
    int key, letter, target
    float weight
    uint32_t onward  # has the `bit` of each key that can come next, so dead ends need no visit


cdef inline uint32_t bit(int key) noexcept:
    return 1U << (31 if key == END else <unsigned>key % 31)


cdef class Automaton:
    """A deterministic acceptor of letters, with weights pushed towards state 0, its start.

    A state's arcs are sorted by `keys`, which are their `letters` in lower case.
    """

    cdef readonly object arrays
    cdef Ints firsts
    cdef vector[Arc] arcs
    cdef vector[uint32_t] onward  # of each state
    cdef const float* finals

    def __init__(self, arrays):
        self.arrays = arrays
        cdef Ints letters = ints(arrays, "letters", -1, 0, 0x110000)
        cdef Ints keys = ints(arrays, "keys", letters.size, 0, 0x110000)
        self.firsts = offsets(arrays, "firsts", -1, letters.size)
        cdef int state, arc, target, size = self.firsts.size - 1
        cdef Ints targets = ints(arrays, "targets", letters.size, 0, size)
        cdef const float* weights = floats(arrays, "weights", letters.size, 0)
        self.finals = floats(arrays, "finals", size, 0)
        if not size:
            raise ValueError("a dictionary has no start")
        for state in range(size):
            self.onward.push_back(bit(END) if self.finals[state] < NO_WORD else 0)
            for arc in range(self.firsts.at[state], self.firsts.at[state + 1]):
                self.onward[state] |= bit(keys.at[arc])
        for arc in range(letters.size):
            target = targets.at[arc]
            self.arcs.push_back(
                Arc(keys.at[arc], letters.at[arc], target, weights[arc], self.onward[target])
            )

    cdef inline int first_arc(self, int state, int key) noexcept:
        """The first arc whose key is not below `key`."""
        cdef int arc = self.firsts.at[state], size = self.firsts.at[state + 1] - arc, half
        cdef bint below
        while size > 4:
            half = size >> 1
            below = self.arcs[arc + half].key < key
            arc, size = (arc + half, size - half) if below else (arc, half)
        while arc < self.firsts.at[state + 1] and self.arcs[arc].key < key:
            arc += 1
        return arc

    def cost(self, str word):
        """The weight of exactly this word, or None."""
        cdef int state = 0, arc
        cdef double total = 0
        cdef Py_UCS4 letter
        for letter in word:
            arc = self.first_arc(state, lower(letter))
            while arc < self.firsts.at[state + 1] and self.arcs[arc].letter != <int>letter:
                arc += 1
            if arc == self.firsts.at[state + 1]:
                return None
            state, total = self.arcs[arc].target, total + self.arcs[arc].weight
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
    cdef vector[vector[Edit]] edits  # those that apply at each position, the cheapest first
    cdef vector[float] cheapest
    cdef vector[Prefix] prefixes
    cdef vector[Place] heap
    cdef vector[Found] found
    cdef float limit, margin, most_error
    cdef bint one_edit_only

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
        cdef Py_UCS4 letter
        if len(word) > LONGEST_WORD:
            return []
        self.typed.clear()
        for letter in word:
            self.typed.push_back(lower(letter))
        self._list_edits()
        self.limit, self.margin, self.most_error = INFINITY, margin, most_error
        for self.one_edit_only in (True, False):  # the first search sets limits for the second
            self._explore(work)
        best = {}
        for found in self.found:
            if found.cost <= self.limit:
                spelling = self._spelling(found.prefix)
                best[spelling] = min(best.get(spelling, (INFINITY,)), (found.cost, found.error))
        words = [(spelling, error, cost) for spelling, (cost, error) in best.items()]
        return sorted(words, key=lambda word: (word[2], word[0].swapcase()))  # small letters first

    cdef void _explore(self, int work):
        cdef KeyIndex done = KeyIndex()
        cdef Place place
        cdef size_t before
        self.heap.clear()
        self.found.clear()
        self.prefixes.assign(1, Prefix(0, -1, 0))
        self._reach(Place(0, 0, 0, 0, 0, 0))
        while work and self.heap.size():
            pop_heap(self.heap.begin(), self.heap.end(), is_costlier)
            place, before = self.heap.back(), done.keys.size()
            self.heap.pop_back()
            if self._may_edit(place):
                done.add(mix(self.prefixes[place.prefix].hash, place.position))
                if done.keys.size() > before:
                    self._edit(place)
                    work -= 1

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
            stable_sort(self.edits[position].begin(), self.edits[position].end(), is_cheaper)
            for edit in self.edits[position]:
                self.cheapest[position] = min(self.cheapest[position], edit.cost)

    cdef void _reach(self, Place place) noexcept:
        """Queue a state's edits, and follow the typed letters on from it."""
        cdef int key
        cdef float cost = place.cost + self.words.finals[place.state]
        if self._may_edit(place):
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
        if self.words.onward[place.state] & bit(key):
            self._write(place, &key, 1)

    cdef inline bint _affords(self, const Place& place, float edit) noexcept:
        return place.cost + edit <= self.limit and place.error + edit <= self.most_error

    cdef inline bint _may_edit(self, const Place& place) noexcept:
        if self.one_edit_only and place.error:
            return False
        return self._affords(place, self.cheapest[place.position])

    cdef void _write(self, Place place, const int* keys, int size) noexcept:
        """Take the dictionary's arcs for these letters, in either case."""
        if size == 0:
            self._reach(place)
            return
        cdef int at = self.words.first_arc(place.state, keys[0])
        while at < self.words.firsts.at[place.state + 1] and self.words.arcs[at].key == keys[0]:
            self._take(place, self.words.arcs[at], keys + 1, size - 1)
            at += 1

    cdef inline void _take(self, Place place, Arc arc, const int* keys, int size) noexcept:
        """Take an arc and write `keys` after it, unless that can only lead nowhere."""
        cdef int following = keys[0] if size else END
        place.cost += arc.weight
        if not size and place.position < <int>self.typed.size():
            following = self.typed[place.position]
        if place.cost > self.limit:
            return
        if not arc.onward & bit(following) and (size or not self._may_edit(place)):
            return
        cdef uint64_t hash = mix(self.prefixes[place.prefix].hash, arc.letter)
        self.prefixes.push_back(Prefix(hash, place.prefix, arc.letter))
        place.state, place.prefix = arc.target, self.prefixes.size() - 1
        self._write(place, keys, size)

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
        cdef uint32_t onward = self.words.onward[start.state]
        for at in range(self.edits[start.position].size()):
            edit, place = &self.edits[start.position][at], start
            if not self._charge(&place, edit.cost, edit.typed):
                break
            if not edit.size or onward & bit(edit.meant[0]):
                self._write(place, edit.meant, edit.size)
        place = start
        if left and self._charge(&place, self.extra_letter, 1):
            self._reach(place)
        for typed in range(2 if left else 1):
            place = start
            if self._charge(&place, self.substitution if typed else self.missing_letter, typed):
                for arc in range(first, end):
                    self._take(place, self.words.arcs[arc], NULL, 0)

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


cdef bint is_cheaper(const Edit& one, const Edit& other) noexcept nogil:
    return one.cost < other.cost


cdef bint is_costlier(const Place& one, const Place& other) noexcept nogil:
    return one.priority > other.priority
