"""A typed word composed with the error transducer and a dictionary, lazily and best first.

The search expands a bounded number of states, each in O(the dictionary's arcs there × log heap).
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport pop_heap, push_heap, stable_sort
from libcpp.map cimport map as ordered_map
from libcpp.pair cimport pair
from libcpp.unordered_map cimport unordered_map

from wfst_tagger.automata.arrays cimport Ints, floats, ints, mix, offsets
from wfst_tagger.automata.keys cimport KeyIndex
from wfst_tagger.automata.letters cimport lower

include "automaton.pxi"

# The order of search counts a prefix's rarity for less than its errors. Counted in full, it would
# try three edits on every common prefix before one edit on a rare word.
cdef float RARITY = 0.3
cdef float ERROR_MARGIN = 0.6  # as a share of the margin: how much more error than the best word's
cdef int[9] SHUFFLES = [1, 2, 0, 2, 0, 1, 2, 1, 0]
cpdef enum:
    LONGEST_EDIT = 3
    LONGEST_WORD = 80

cdef struct Edit:
    int typed, size  # how many letters it reads, and how many it writes
    int meant[LONGEST_EDIT]
    float cost

cdef struct Prefix:
    uint64_t hash
    int previous, letter

# A state of the composition, from which edits are yet to be tried.
cdef struct Place:
    float cost, error
    int state, position, prefix

cdef struct Found:
    float cost, error
    int prefix


@cython.final
cdef class Search:
    """One thread's working space. Matching letters are followed at once; edits wait in a heap.

    If the automaton has more than the dictionary's words, only one that it `accepts` sets a bar.
    """

    cdef Automaton words
    cdef object accepts
    cdef float substitution, extra_letter, missing_letter, transposition, shuffle, at_start
    cdef unordered_map[uint64_t, vector[Edit]] edits_of  # by a hash of what is typed
    cdef vector[int] typed
    cdef vector[uint32_t] bits  # of each typed letter, and of the end
    cdef vector[vector[Edit]] edits  # those that apply at each position, the cheapest first
    cdef vector[float] cheapest
    cdef vector[Prefix] prefixes
    cdef vector[Place] places
    cdef vector[uint64_t] heap
    cdef vector[Found] found
    cdef float limit, margin, most_error
    cdef bint one_edit_only

    def __init__(self, Automaton words not None, object errors, object accepts=None):
        cdef Edit edit
        cdef uint64_t key
        self.words, self.accepts = words, accepts
        self.substitution, self.transposition = errors.substitution, errors.transposition
        self.extra_letter, self.missing_letter = errors.extra_letter, errors.missing_letter
        self.shuffle, self.at_start = errors.shuffle, errors.at_start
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
        self.bits.clear()
        for letter in word:
            self.typed.push_back(lower(letter))
            self.bits.push_back(bit(lower(letter)))
        self.bits.push_back(bit(END))
        self._list_edits()
        self.words.begin()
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
        self.places.clear()
        self.found.clear()
        self.prefixes.assign(1, Prefix(0, -1, 0))
        self._reach(Place(0, 0, 0, 0, 0))
        while work and self.heap.size():
            pop_heap(self.heap.begin(), self.heap.end())
            place, before = self.places[<uint32_t>~self.heap.back()], done.keys.size()
            self.heap.pop_back()
            if self._may_edit(place, place.position):
                done.add(mix(self.prefixes[place.prefix].hash, place.position))
                if done.keys.size() > before:
                    self._edit(place)
                    work -= 1

    cdef void _list_edits(self):
        cdef int position, length, order, size = self.typed.size()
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
            if position + 2 < size:
                edit.typed, edit.size, edit.cost = 3, 3, self.shuffle
                for order in range(3):  # either end moves to the other, or the ends change places
                    for length in range(3):
                        edit.meant[length] = self.typed[position + SHUFFLES[3 * order + length]]
                    self.edits[position].push_back(edit)
            stable_sort(self.edits[position].begin(), self.edits[position].end(), is_cheaper)
            for edit in self.edits[position]:
                self.cheapest[position] = min(self.cheapest[position], edit.cost)

    cdef int _reach(self, Place place) except -1:
        """Queue a state's edits, and follow the typed letters on from it."""
        cdef int key
        if self.words.states[place.state].first < 0:
            self.words.expand(place.state)
        cdef State state = self.words.states[place.state]
        cdef float cost = place.cost + state.final
        cdef Place onward = place
        if state.joins and place.position + 1 < <int>self.typed.size():
            onward.state, onward.cost = self.words.after_joint, place.cost + JOINT
            if onward.cost <= self.limit and place.cost - place.error < 2.5 * JOINT:
                self._reach(onward)
        if self._may_edit(place, place.position):
            self._queue(place)
        if place.position == <int>self.typed.size():
            if cost <= self.limit and cost < NO_WORD:
                self.found.push_back(Found(cost, place.error, place.prefix))
                if cost + self.margin < self.limit and self._sets_bar(place.prefix):
                    self.limit = cost + self.margin
                    bar = max(place.error + ERROR_MARGIN * self.margin, self.substitution)
                    self.most_error = min(self.most_error, bar)
            return 0
        key = self.typed[place.position]
        place.position += 1
        if state.onward & bit(key):
            self._write(place, &key, 1)

    cdef inline void _queue(self, const Place& place) noexcept:
        """An item of the heap is the bits of its priority and then its number, both inverted."""
        cdef float priority = place.error + self.cheapest[place.position]
        cdef uint32_t bits = 0
        priority += RARITY * (place.cost - place.error)
        memcpy(&bits, &priority, sizeof(bits))
        self.heap.push_back(~(<uint64_t>bits << 32 | self.places.size()))
        push_heap(self.heap.begin(), self.heap.end())
        self.places.push_back(place)

    cdef inline bint _affords(self, const Place& place, float edit) noexcept:
        return place.cost + edit <= self.limit and place.error + edit <= self.most_error

    cdef inline bint _may_edit(self, const Place& place, int position) noexcept:
        if self.one_edit_only and place.error:
            return False
        return self._affords(place, self.cheapest[position])

    cdef int _write(self, Place place, const int* keys, int size) except -1:
        """Take the dictionary's arcs for these letters, in either case."""
        if size == 0:
            self._reach(place)
            return 0
        if self.words.states[place.state].first < 0:
            self.words.expand(place.state)
        cdef int at = first_arc(self.words, place.state, keys[0])
        while at < self.words.states[place.state].end and self.words.arcs[at].key == keys[0]:
            self._take(place, self.words.arcs[at], keys + 1, size - 1)
            at += 1

    cdef inline int _take(self, Place place, Arc arc, const int* keys, int size) except -1:
        """Take an arc and write `keys` after it, unless that can only lead nowhere."""
        place.cost += arc.weight
        if place.cost > self.limit or not self._leads_on(place, arc, keys, size):
            return 0
        cdef uint64_t hash = mix(self.prefixes[place.prefix].hash, arc.letter)
        self.prefixes.push_back(Prefix(hash, place.prefix, arc.letter))
        place.state, place.prefix = arc.target, self.prefixes.size() - 1
        self._write(place, keys, size)

    cdef inline bint _leads_on(
        self, const Place& place, const Arc& arc, const int* keys, int size
    ) noexcept:
        """Whether the next two letters can follow the arc, or an edit be paid for before them."""
        cdef int at = place.position
        if size:
            return arc.onward & bit(keys[0]) != 0
        if self._may_edit(place, at):
            return True
        if not arc.onward & self.bits[at]:
            return False
        if at == <int>self.typed.size() or arc.second & self.bits[at + 1]:
            return True
        return self._may_edit(place, at + 1)

    cdef inline bint _charge(self, Place* place, float cost, int typed) noexcept:
        """Pay for an edit that reads `typed` letters. Returns whether that is within the limits."""
        cost += self.at_start if place.position == 0 else 0
        place.cost += cost
        place.error += cost
        place.position += typed
        return self._affords(place[0], 0)

    cdef int _edit(self, Place start) except -1:
        cdef Place place
        cdef Edit* edit
        cdef size_t at
        cdef int arc, typed, left = self.typed.size() - start.position
        cdef int first = self.words.states[start.state].first
        cdef int end = self.words.states[start.state].end
        cdef uint32_t onward = self.words.states[start.state].onward
        for at in range(self.edits[start.position].size()):
            edit, place = &self.edits[start.position][at], start
            if not self._charge(&place, edit.cost, edit.typed):
                break
            if not edit.size or onward & bit(edit.meant[0]):
                self._write(place, edit.meant, edit.size)
        place = start
        if left and self._charge(&place, self.extra_letter, 1):
            self._reach(place)
        for typed in range(min(left, 1) + 1):  # a missing letter, then a wrong one
            place = start
            if self._charge(&place, self.substitution if typed else self.missing_letter, typed):
                for arc in range(first, end):
                    self._take(place, self.words.arcs[arc], NULL, 0)

    cdef bint _sets_bar(self, int prefix) except -1:
        if self._is_typed(prefix):
            return False
        spelling = self._spelling(prefix)
        if "'" in spelling:  # any noun may take one, for next to nothing
            return False
        return self.accepts is None or bool(self.accepts(spelling))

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
