"""The tags and readings of a stream, each held once, with the sets and rules that they belong to.

A new tag is tried against the patterns whose filters it passes. Whether a set holds a reading
costs a binary search for each of its tags the first time, and two bits' look-up from then on.
"""

cimport cython
from libcpp.algorithm cimport binary_search, lower_bound, sort, unique

from wfst_tagger.automata.interning cimport interned
from wfst_tagger.rules.interpreter cimport tables as t

from wfst_tagger.rules.interpreter import matching
from wfst_tagger.rules.syntax.tags import comparison


cdef inline void sort_distinct(vector[int]& numbers) noexcept:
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


@cython.final
cdef class Vocabulary:
    def __init__(self, Tables tables not None):
        self.tables, self.tests = tables, [None] * tables.filters.size()
        self.start_tag, self.end_tag = self.tag(b">>>"), self.tag(b"<<<")

    cdef int tag(self, const string& text) except -1:
        cdef size_t size = text.size(), number = interned(self.tag_numbers, text.data(), size)
        if number < self.tags.size():
            return number
        cdef string* prefix = &self.tables.mapping_prefix
        self.tags.resize(self.tags.size() + 1)
        cdef Tag* tag = &self.tags.back()
        tag.text = text
        if size and text[0] == b'"' and text[size - 1] == b'"':
            tag.is_form = size > 4 and text[1] == b"<" and text[size - 2] == b">"
            tag.is_lemma = not tag.is_form
        tag.is_secondary = size > 1 and text[0] == b"<" and text[size - 1] == b">"
        tag.is_mapping = text.compare(0, prefix.size(), prefix[0]) == 0
        self._find_atoms(tag)
        self.size += 2 * size + 200
        return self.tags.size() - 1

    cdef int _find_atoms(self, Tag* tag) except -1:
        cdef string lower = folded(tag.text)
        cdef unsigned long long letters = t.letters_in(lower)
        cdef t.Filter* pattern
        cdef size_t at
        cdef int atom = self.tables.atoms.find(tag.text)
        if atom >= 0 and self.tables.kinds[atom] == t.PLAIN:
            tag.atoms.push_back(atom)
        atom = self.tables.atoms.find(string(1, <char>t.CASELESS) + lower)
        if atom >= 0:
            tag.atoms.push_back(atom)
        text = None
        for at in range(self.tables.filters.size()):
            pattern = &self.tables.filters[at]
            if pattern.letters & ~letters or lower.compare(0, pattern.start.size(), pattern.start):
                continue
            if lower.find(pattern.middle) > lower.size():
                continue
            if self.tests[at] is None:
                self.tests[at] = matching.test_of(self.tables.atoms[pattern.atom])
            text = text or tag.text.decode("utf-8", "replace")
            if self.tests[at](text):
                tag.atoms.push_back(pattern.atom)
        return 0

    cdef Analysis* analysis(self, const vector[int]& tags, int lemma) except NULL:
        """With no `lemma`, it is the first tag that looks like one."""
        cdef int tag, atom
        cdef size_t at
        for at in range(tags.size()):
            if lemma < 0 and self.tags[tags[at]].is_lemma:
                lemma = tags[at]
        self.key.assign(<const char*>&lemma, sizeof(int))
        self.key.append(<const char*>tags.data(), tags.size() * sizeof(int))
        at = interned(self.analysis_numbers, self.key.data(), self.key.size())
        if at < self.analyses.size():
            return &self.analyses[at]
        self.analyses.resize(self.analyses.size() + 1)
        cdef Analysis* added = &self.analyses.back()
        added.tags = tags
        added.lemma, added.mapping, added.plain = lemma, -1, -1
        for tag in added.tags:
            for atom in self.tags[tag].atoms:
                added.atoms.push_back(atom)
            if self.tags[tag].is_mapping:
                added.mapping = tag
        sort_distinct(added.atoms)
        added.verdicts.resize(self.tables.set_count // 4 + 1)
        self.size += added.verdicts.size() + 16 * tags.size() + 300
        return added

    cdef int plain(self, Analysis* analysis) except -1:
        cdef vector[int] tags
        cdef int tag
        if analysis.plain < 0:
            for tag in analysis.tags:
                if tag != analysis.mapping:
                    tags.push_back(tag)
            sort_distinct(tags)
            analysis.plain = interned(
                self.plain_numbers, <const char*>tags.data(), tags.size() * sizeof(int)
            )
        return analysis.plain

    cdef int measure(self, int tag) except? -1:
        cdef Tag* own = &self.tags[tag]
        if not own.is_secondary:
            return NO_NUMBER
        if own.measure == UNREAD:
            found = comparison(own.text.decode("utf-8", "replace"))
            if found is None or found.below or found.above:
                own.measure = NO_NUMBER if found is None else RANGE
            else:
                own.measure, own.value = self.tag(f"<{found.key}".encode()), found.value
        return own.measure

    cdef list texts(self, const vector[int]& tags):
        return [self.tags[tags[at]].text.decode("utf-8", "replace") for at in range(tags.size())]

    cdef vector[int]* rules_for(self, Analysis* analysis) except NULL:
        cdef const int* starts = self.tables.rule_starts.at
        cdef const int* indexed = self.tables.rules_by_atom.at
        cdef const t.Rule* rule
        cdef vector[int] listed
        cdef int atom, number
        if analysis.has_rules:
            return &analysis.rules
        listed.assign(
            self.tables.unindexed.at, self.tables.unindexed.at + self.tables.unindexed.size
        )
        for atom in analysis.atoms:
            for number in range(starts[atom], starts[atom + 1]):
                listed.push_back(indexed[number])
        sort_distinct(listed)
        for number in listed:
            rule = self.tables.rules + number
            if rule.level == t.ANY_LEVEL or verdict(self, rule.target, analysis) != NO:
                analysis.rules.push_back(number)
        analysis.has_rules = True
        self.size += analysis.rules.size() * sizeof(int)
        return &analysis.rules

    cdef int find_out(self, int number, Analysis* analysis) except -1:
        cdef const t.Set* asked = self.tables.sets + number
        cdef int found
        if asked.kind == t.LIST:
            found = YES if asked.traits & t.HOLDS_ALL else self._list_verdict(number, analysis)
        elif asked.kind == t.EXPRESSION:
            found = self._expression_verdict(number, analysis)
        elif asked.kind == t.SAME_SUBSET:
            found = MAYBE if self.tables.sets[self.tables.pool[asked.parts.first]].kind else NO
        else:  # a binding can also make a set that is taken away miss
            found = self.tables.pool[asked.parts.first]
            is_list = self.tables.sets[found].kind == t.LIST
            found = NO if is_list and verdict(self, found, analysis) == NO else MAYBE
        analysis.verdicts[number >> 2] |= found << 2 * (number & 3)
        return found

    cdef int _list_verdict(self, int number, Analysis* analysis) except -1:
        """Only the members that have no key, or one of the reading's atoms for it, are tried."""
        cdef t.Run index = self.tables.sets[number].keys
        cdef const int* key = self.tables.pool + index.first
        cdef const int* end = self.tables.pool + index.end
        cdef int at, atom, own, found = NO
        for at in range(-1, <int>analysis.atoms.size()):
            atom = analysis.atoms[at] if at >= 0 else t.NOTHING
            key = lower_bound(key, end, atom)
            while key != end and key[0] == atom:
                own = self._member_verdict(key[index.end - index.first], analysis)
                if own == YES:
                    return YES
                found = MAYBE if own == MAYBE else found
                key += 1
        return found

    cdef int _member_verdict(self, int member, Analysis* analysis) except -1:
        cdef const int* pool = self.tables.pool
        cdef int at, own, found = YES
        for at in range(pool[member], pool[member + 1]):
            own = self.atom_verdict(pool[at], analysis)
            if own == NO:
                return NO
            found = MAYBE if own == MAYBE else found
        return found

    cdef int atom_verdict(self, int atom, Analysis* analysis) except -1:
        cdef int tag, kind = self.tables.kinds[atom]
        if kind <= t.NUMERIC:
            return YES if binary_search(analysis.atoms.begin(), analysis.atoms.end(), atom) else NO
        if kind == t.ANY_SECONDARY:
            for tag in analysis.tags:
                if self.tags[tag].is_secondary:
                    return YES
            return NO
        if kind == t.EXTREME:
            for tag in analysis.tags:
                if self.measure(tag) != NO_NUMBER:
                    return MAYBE
            return NO
        if kind == t.LINE:
            found = matching.match(self.tables.atoms[atom], self.texts(analysis.tags))
            return NO if found is None else YES
        if kind == t.ANY_FORM or kind == t.ANY_LEMMA:
            return YES if kind == t.ANY_FORM or analysis.lemma >= 0 else NO
        return NO if kind == t.ANY or kind > t.CONTEXT else MAYBE

    cdef int _expression_verdict(self, int number, Analysis* analysis) except -1:
        cdef const t.Set* asked = self.tables.sets + number
        cdef const int* operands = self.tables.pool + asked.parts.first
        cdef const int* operators = self.tables.pool + asked.keys.first
        cdef int at, own, term = NO, found = NO, before = b"|"
        cdef bint fails_fast = False, may_fail_fast = False
        for at in range(asked.parts.end - asked.parts.first):
            if before == b"|":
                term = verdict(self, operands[at], analysis)
            elif term != NO or before == b"^":
                own = verdict(self, operands[at], analysis)
                if own == MAYBE:
                    term = NO if term == NO else MAYBE
                elif (own == YES) != (before == b"+"):
                    term = NO
                fails_fast |= before == b"^" and own == YES
                may_fail_fast |= before == b"^" and own == MAYBE
            before = operators[at]
            if before == b"|":
                if term == YES:
                    return MAYBE if may_fail_fast or found == MAYBE else YES
                found = MAYBE if term == MAYBE else found
                if fails_fast:
                    break
        return found
