"""The machine of `machine.py`, made deterministic only where a search goes.

A state is a set of the machine's states, each with the flags that it has set. The first visit
costs their links and arcs, and a sort; any later one costs nothing.
"""

from libc.stdint cimport uint32_t, uint64_t
from libcpp.algorithm cimport sort, unique
from libcpp.pair cimport pair
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport Ints, find_sorted, ints, offsets
from wfst_tagger.automata.interning cimport Interner, interned
from wfst_tagger.automata.letters cimport lower
from wfst_tagger.spelling.search cimport END, NO_WORD, Arc, Automaton, State, bit

cpdef enum:
    MAY_END = 1
    MAY_JOIN = 2  # another part of a compound may follow
    PART = 0x3FFFFFFF  # the flag of a stem that can be a part of a compound

cdef enum:
    MOST_STATES = 400_000  # then all are forgotten

# A member of a state holds the machine's state, whether it is after a joint, and a prefix's flag.
cdef uint64_t AFTER_JOINT = 1ULL << 31


cdef class LazyAutomaton(Automaton):
    """One thread's working space."""

    cdef object flag_arrays
    cdef Ints ends, arc_firsts, arc_items, link_firsts, link_items, flag_firsts, flags
    cdef vector[uint32_t] onward_of  # each of the machine's states; 0 until it is needed
    cdef Interner subsets

    def __init__(self, object arrays, object flags):
        self.arrays, self.flag_arrays = arrays, flags
        self.ends = ints(arrays, "ends", -1, 0, 4)
        self.arc_items = ints(arrays, "arcs.items", -1, 0, 2**31 - 1)
        self.link_items = ints(arrays, "links.items", -1, -1, 2**31 - 1)
        self.arc_firsts = offsets(arrays, "arcs.firsts", self.ends.size, self.arc_items.size // 2)
        self.link_firsts = offsets(arrays, "links.firsts", -1, self.link_items.size // 3)
        self.flags = ints(flags, "items", -1, 0, 2**31 - 1)
        self.flag_firsts = offsets(flags, "firsts", -1, self.flags.size)
        self.onward_of.resize(self.ends.size)

    cdef void begin(self) noexcept:
        cdef Interner empty
        if self.states.empty() or self.states.size() > MOST_STATES:
            self.subsets = empty
            self.states.clear()
            self.arcs.clear()
            self._state(vector[uint64_t](1, 0))
            self.after_joint = self._state(vector[uint64_t](1, AFTER_JOINT))

    cdef int _state(self, vector[uint64_t] members) noexcept:
        cdef size_t number = interned(self.subsets, <char*>members.data(), 8 * members.size())
        cdef uint32_t onward = 0
        cdef uint64_t member
        if number == self.states.size():
            for member in members:
                onward |= self._onward(member >> 32)
            self.states.push_back(State(-1, -1, onward, NO_WORD, False))
        return number

    cdef uint32_t _onward(self, int state) noexcept:
        cdef uint32_t onward = self.onward_of[state]
        cdef int at
        if not onward:
            onward = ~0U if self.ends.at[state] & MAY_JOIN else bit(END) * self.ends.at[state]
            for at in range(self.arc_firsts.at[state], self.arc_firsts.at[state + 1]):
                onward |= bit(lower(self.arc_items.at[2 * at]))
            for at in range(self.link_firsts.at[state], self.link_firsts.at[state + 1]):
                onward |= self._onward(self.link_items.at[3 * at])
            self.onward_of[state] = onward
        return onward

    cdef bint _passes(self, int guard, int flag) noexcept:
        cdef int first = self.flag_firsts.at[guard]
        return find_sorted(self.flags.at + first, self.flag_firsts.at[guard + 1] - first, flag) >= 0

    cdef void expand(self, int number) noexcept:
        cdef size_t start = self.subsets.ends[number - 1] if number else 0, at
        cdef const uint64_t* kernel = <const uint64_t*>(self.subsets.text.data() + start)
        cdef vector[uint64_t] members
        cdef unordered_set[uint64_t] met
        cdef vector[pair[uint64_t, uint64_t]] steps  # each has its key and its letter, and a member
        cdef uint64_t member, flags, letter
        cdef const int* link
        cdef int state, index, ends = 0
        members.assign(kernel, kernel + (self.subsets.ends[number] - start) // 8)
        while members.size():
            state, flags = members.back() >> 32, <uint32_t>members.back()
            members.pop_back()
            ends |= self.ends.at[state]
            for index in range(self.arc_firsts.at[state], self.arc_firsts.at[state + 1]):
                letter = self.arc_items.at[2 * index]
                member = <uint64_t>self.arc_items.at[2 * index + 1] << 32 | flags
                letter |= <uint64_t>lower(letter) << 32
                steps.push_back(pair[uint64_t, uint64_t](letter, member))
            for index in range(self.link_firsts.at[state], self.link_firsts.at[state + 1]):
                link = self.link_items.at + 3 * index
                member = <uint64_t>link[0] << 32
                if link[1] < 0:
                    member |= flags | link[2]
                elif flags & AFTER_JOINT and not self._passes(link[1], PART):
                    continue
                elif flags & PART and not self._passes(link[1], flags & PART):
                    continue
                if met.insert(member).second:
                    members.push_back(member)
        sort(steps.begin(), steps.end())
        steps.erase(unique(steps.begin(), steps.end()), steps.end())
        cdef int first = self.arcs.size()
        for at in range(steps.size()):
            members.push_back(steps[at].second)
            if at + 1 == steps.size() or steps[at + 1].first != steps[at].first:
                state, letter = self._state(members), steps[at].first
                self.arcs.push_back(
                    Arc(letter >> 32, <int>letter, state, 0, self.states[state].onward, ~0U)
                )
                members.clear()
        self.states[number] = State(
            first, self.arcs.size(), self.states[number].onward,
            0 if ends & MAY_END else NO_WORD, ends & MAY_JOIN,
        )
