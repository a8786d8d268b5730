"""Which of a grammar's tags a reading has, and so which sets hold it.

A new tag is tried against the patterns whose filters it passes. Whether a set holds a class of
readings costs a binary search for each of its atoms the first time, and then a look-up.
"""

cimport cython
from libcpp.algorithm cimport binary_search, lower_bound, sort, unique

from wfst_tagger.automata.arrays cimport items
from wfst_tagger.automata.interning cimport interned
from wfst_tagger.rules.syntax.numbers cimport (
    ANY, ANY_FORM, ANY_LEMMA, ANY_SECONDARY, BARRED, CASELESS, EXPRESSION, EXTREME, HOLDS_ALL, LINE,
    LIST, PLAIN, SAME_SUBSET, UNIFIES,
)

from wfst_tagger.automata.tables import part
from wfst_tagger.records import NO_FORK

cdef int NO_KEY = -1


cdef void sort_distinct(vector[int]& numbers) noexcept nogil:
    sort(numbers.begin(), numbers.end())
    numbers.erase(unique(numbers.begin(), numbers.end()), numbers.end())


cdef string folded(const string& text):
    cdef string lower = text
    cdef size_t at
    for at in range(lower.size()):
        if <unsigned char>lower[at] > 127:
            return text.decode("utf-8", "replace").casefold().encode()
        if b"A" <= lower[at] <= b"Z":
            lower[at] += 32
    return lower


cdef inline uint64_t letters_in(const string& text) noexcept:
    cdef uint64_t letters = 0
    cdef size_t at
    for at in range(text.size()):
        letters |= 1ULL << (text[at] & 63)
    return letters


cdef class CompiledSets:
    """C structs that point into the arrays of `compiler.py`. Threads may share them."""

    def __init__(self, object arrays):
        self.arrays, self.atoms = arrays, Symbols(part("atoms", arrays))
        self.sets, self.pool = <const Set*>self.numbers("sets").at, self.numbers("pool").at
        self.set_count = self.numbers("sets").size * sizeof(int) // sizeof(Set)

        cdef Symbols texts = Symbols(part("filters", arrays))
        cdef Ints patterns = self.numbers("patterns")
        cdef Filter added
        cdef unsigned char first
        cdef int at
        for at in range(patterns.size):
            added.atom = patterns.at[at]
            added.start, added.middle = texts.at(2 * at), texts.at(2 * at + 1)
            added.letters = letters_in(added.start) | letters_in(added.middle)
            self.filters.push_back(added)
        self.any_lemma = -1
        for at in range(self.atoms.size):
            first = self.atoms.text[self.atoms.starts.at[at]]
            self.kinds.push_back(first if first < 32 and first not in b"\t\n\r" else PLAIN)
            if first == ANY_LEMMA:
                self.any_lemma = at
            elif first == ANY_SECONDARY:
                self.any_secondary.push_back(at)
            elif first == EXTREME:
                self.extremes.push_back(at)
            elif first == LINE:
                self.lines.push_back(at)

    cdef Ints numbers(self, str name) except *:
        return Ints(<const int*>items(self.arrays, name, "i", -1), len(self.arrays[name]))


cdef bint is_comparison(const string& tag) except -1:
    with NO_FORK:
        from wfst_tagger.rules.syntax.tags import comparison  # which tagging alone need not import
    return bool(comparison(tag.decode("utf-8", "replace")))


@cython.final
cdef class Matcher:
    """One thread's working space."""

    def __init__(self, CompiledSets compiled not None):
        self.compiled, self.tests = compiled, [None] * compiled.filters.size()

    def atoms_of(self, str tag):
        cdef vector[int] atoms
        self.find_atoms(tag.encode(), atoms)
        return atoms

    cdef int find_atoms(self, const string& tag, vector[int]& atoms) except -1:
        """Add the atoms that one tag satisfies, the plain one first."""
        cdef CompiledSets compiled = self.compiled
        cdef string lower = folded(tag)
        cdef uint64_t letters = letters_in(lower)
        cdef Filter* pattern
        cdef size_t at
        cdef int atom = compiled.atoms.find(tag)
        if atom >= 0 and compiled.kinds[atom] == PLAIN:
            atoms.push_back(atom)
        atom = compiled.atoms.find(string(1, <char>CASELESS) + lower)
        if atom >= 0:
            atoms.push_back(atom)
        text = None
        for at in range(compiled.filters.size()):
            pattern = &compiled.filters[at]
            if pattern.letters & ~letters or lower.compare(0, pattern.start.size(), pattern.start):
                continue
            if lower.find(pattern.middle) > lower.size():
                continue
            if self.tests[at] is None:
                with NO_FORK:
                    from wfst_tagger.rules.sets.matching import test_of
                self.tests[at] = test_of(compiled.atoms[pattern.atom])
            text = text or tag.decode("utf-8", "replace")
            if self.tests[at](text):
                atoms.push_back(pattern.atom)
        if compiled.any_lemma >= 0 and is_quoted(tag) and not is_form(tag):
            atoms.push_back(compiled.any_lemma)
        if is_secondary(tag):
            atoms.insert(atoms.end(), compiled.any_secondary.begin(), compiled.any_secondary.end())
            if compiled.extremes.size() and is_comparison(tag):
                atoms.insert(atoms.end(), compiled.extremes.begin(), compiled.extremes.end())

    cdef ReadingClass* class_of(self, vector[int]& atoms) noexcept nogil:
        sort_distinct(atoms)
        cdef size_t number = interned(
            self.class_numbers, <const char*>atoms.data(), atoms.size() * sizeof(int)
        )
        cdef ReadingClass* added
        if number == self.classes.size():
            self.classes.resize(number + 1)
            added = &self.classes.back()
            added.atoms = atoms
            added.verdicts.resize(self.compiled.set_count // 4 + 1)
            self.size += added.verdicts.size() + 8 * atoms.size() + sizeof(ReadingClass)
        return &self.classes[number]

    cdef int find_out(self, int number, ReadingClass* readings) noexcept nogil:
        cdef const Set* asked = self.compiled.sets + number
        cdef int found
        if asked.kind == LIST:
            found = YES if asked.traits & HOLDS_ALL else self._list_verdict(number, readings)
        elif asked.kind == EXPRESSION:
            found = self._expression_verdict(number, readings)
        else:
            found = self._variable_verdict(number, readings)
        readings.verdicts[number >> 2] |= found << 2 * (number & 3)
        return found

    cdef int atom_verdict(self, int atom, ReadingClass* readings) noexcept nogil:
        cdef int kind = self.compiled.kinds[atom]
        if kind == ANY or kind == BARRED:
            return NO
        if kind == ANY_FORM:
            return YES
        if kind > EXTREME:
            return MAYBE
        if not binary_search(readings.atoms.begin(), readings.atoms.end(), atom):
            return NO
        return MAYBE if kind == EXTREME else YES

    cdef int _list_verdict(self, int number, ReadingClass* readings) noexcept nogil:
        """Only the members that have no key, or one of the reading's atoms for it, are tried."""
        cdef Run index = self.compiled.sets[number].keys
        cdef const int* key = self.compiled.pool + index.first
        cdef const int* end = self.compiled.pool + index.end
        cdef int at, atom, verdict, found = NO
        for at in range(-1, <int>readings.atoms.size()):
            atom = readings.atoms[at] if at >= 0 else NO_KEY
            key = lower_bound(key, end, atom)
            while key != end and key[0] == atom:
                verdict = self._member_verdict(key[index.end - index.first], readings)
                if verdict == YES:
                    return YES
                found = MAYBE if verdict == MAYBE else found
                key += 1
        return found

    cdef int _member_verdict(self, int member, ReadingClass* readings) noexcept nogil:
        cdef const int* pool = self.compiled.pool
        cdef int at, verdict, found = YES
        for at in range(pool[member], pool[member + 1]):
            verdict = self.atom_verdict(pool[at], readings)
            if verdict == NO:
                return NO
            found = MAYBE if verdict == MAYBE else found
        return found

    cdef int _expression_verdict(self, int number, ReadingClass* readings) noexcept nogil:
        cdef const Set* asked = self.compiled.sets + number
        cdef const int* operands = self.compiled.pool + asked.parts.first
        cdef const int* operators = self.compiled.pool + asked.keys.first
        cdef int at, verdict, term = NO, found = NO, before = b"|"
        cdef bint fails_fast = False, may_fail_fast = False
        for at in range(asked.parts.end - asked.parts.first):
            if before == b"|":
                term = verdict_on(self, operands[at], readings)
            elif term != NO or before == b"^":
                verdict = verdict_on(self, operands[at], readings)
                if verdict == MAYBE:
                    term = NO if term == NO else MAYBE
                elif (verdict == YES) != (before == b"+"):
                    term = NO
                fails_fast |= before == b"^" and verdict == YES
                may_fail_fast |= before == b"^" and verdict == MAYBE
            before = operators[at]
            if before == b"|":
                if term == YES:
                    return MAYBE if may_fail_fast or found == MAYBE else YES
                found = MAYBE if term == MAYBE else found
                if fails_fast:
                    break
        return found

    cdef int _variable_verdict(self, int number, ReadingClass* readings) noexcept nogil:
        """Of a set under $$ or &&. A binding can also make a set that is taken away miss."""
        cdef const Set* sets = self.compiled.sets
        cdef const int* pool = self.compiled.pool
        cdef int at, whole = pool[sets[number].parts.first]
        cdef bint by_subsets = sets[number].kind == SAME_SUBSET
        if sets[whole].kind == LIST:
            return NO if by_subsets or verdict_on(self, whole, readings) == NO else MAYBE
        for at in range(sets[whole].parts.first, sets[whole].parts.end):
            if sets[pool[at]].kind != LIST and (not by_subsets or sets[pool[at]].traits & UNIFIES):
                return MAYBE
            if verdict_on(self, pool[at], readings) != NO:
                return MAYBE
        return NO
