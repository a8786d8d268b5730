"""Every way in which flags and conditions make a word of a stem, a prefix and two suffixes.

A word costs a binary search among the stems, a hash look-up for each ending that may be a suffix,
and one for each way to strip that which leaves the start of a stem.
"""

cimport cython
from libcpp.string_view cimport string_view

from wfst_tagger.automata.arrays cimport find_sorted, ints, mix, offsets
from wfst_tagger.automata.letters cimport decode, starts_letter

from wfst_tagger.automata.tables import part
from wfst_tagger.dictionaries.hunspell.parses import NO_AFFIX, Affix, Parse

cdef enum:
    OUTER_PARTS = 1 << 19


@cython.final
cdef class Side:
    """The rules of one end of a word, by the text that they add."""

    def __init__(self, object arrays, bint is_end):
        cdef Ints rows = ints(arrays, "rows", -1, 0, 2**31 - 1)
        cdef int at, size
        cdef string_view text
        cdef uint64_t key
        self.texts, self.rules = Symbols(part("texts", arrays)), <const Rule*>rows.at
        self.rule_count = rows.size * sizeof(int) // sizeof(Rule)
        self.firsts = offsets(arrays, "firsts", self.texts.size, self.rule_count)
        self.outer_parts.resize(OUTER_PARTS)
        for at in range(self.texts.size):
            text, key = self.texts.view(at), 0
            for size in range(1, <int>text.size() + 1):
                key = mix(key, <unsigned char>text[text.size() - size if is_end else size - 1])
                self.outer_parts[key % OUTER_PARTS] = True

    cdef inline bint goes_on(self, uint64_t* key, unsigned char byte) noexcept nogil:
        """Whether a text may have this byte next, from the word's edge inwards."""
        key[0] = mix(key[0], byte)
        return self.outer_parts[key[0] % OUTER_PARTS]


@cython.final
cdef class Stripper:
    """Safe to share between threads. If it `strips_all`, an affix may be a whole word."""

    def __init__(self, object arrays, bint strips_all):
        self.arrays, self.least_kept, self.flag_sets = arrays, not strips_all, {}
        self.prefixes = Side(part("prefixes", arrays), is_end=False)
        self.suffixes = Side(part("suffixes", arrays), is_end=True)
        self.stem_texts = Symbols(part("stems", arrays))
        self.strips = Symbols(part("strips", arrays))
        self.flags = ints(arrays, "flags.items", -1, 0, 2**31 - 1)
        self.flag_firsts = offsets(arrays, "flags.firsts", -1, self.flags.size)
        self.entries = ints(arrays, "entries.items", -1, 0, self.flag_firsts.size - 1)
        self.entry_firsts = offsets(
            arrays, "entries.firsts", self.stem_texts.size, self.entries.size
        )
        self.places = ints(arrays, "places.items", -1, 0, 0x110000)
        self.place_firsts = offsets(arrays, "places.firsts", -1, self.places.size)
        self.conditions = offsets(arrays, "conditions.firsts", -1, self.place_firsts.size - 1)
        self.field_texts = Symbols(part("fields.texts", arrays))
        self._check(self.prefixes)
        self._check(self.suffixes)
        for place in range(self.place_firsts.size - 1):
            if self.place_firsts.at[place] == self.place_firsts.at[place + 1]:
                raise ValueError("an affix has an empty condition")

    cdef int _check(self, Side side) except -1:
        cdef Rule rule
        for rule in side.rules[:side.rule_count]:
            if (
                rule.strip >= self.strips.size or rule.then >= self.flag_firsts.size - 1
                or rule.condition >= self.conditions.size - 1
                or rule.labels >= self.field_texts.size
            ):
                raise ValueError("an affix holds an index that is out of range")

    cdef void strip(self, const string& word, vector[Found]& found) noexcept nogil:
        """Add each way in which the word has an affix."""
        self._strip_prefix(word, found)
        self._strip_suffix(word, self._stem_reach(word), NULL, True, found)

    cdef int _stem_reach(self, const string& word) noexcept nogil:
        """How many of its first bytes the word shares with some stem. The stems are sorted."""
        cdef int stem, shared, most = 0, place = self.stem_texts.place(word)
        cdef string_view text
        for stem in range(max(place - 1, 0), min(place + 1, self.stem_texts.size)):
            text, shared = self.stem_texts.view(stem), 0
            while shared < <int>min(text.size(), word.size()) and text[shared] == word[shared]:
                shared += 1
            most = max(most, shared)
        return most

    def stems(self, str word):
        """The entries that are this very word."""
        cdef int entry, stem = self.stem_texts.find(word.encode())
        if stem < 0:
            return []
        return [
            Parse(entry, word, self._flags(self.entries.at[entry]))
            for entry in range(self.entry_firsts.at[stem], self.entry_firsts.at[stem + 1])
        ]

    def affixed(self, str word):
        """In hunspell's order: with a prefix, with a suffix, and then with two suffixes."""
        cdef string text = word.encode()
        cdef vector[Found] found
        cdef Found one
        self.strip(text, found)
        once, twice = [], []
        for one in found:
            (twice if one.outer != NULL else once).append(Parse(
                one.entry, self.stem_texts[one.stem], self._flags(self.entries.at[one.entry]),
                self._affix(self.prefixes, one.prefix, one.prefix_text),
                self._affix(self.suffixes, one.suffix, one.suffix_text),
                self._affix(self.suffixes, one.outer, one.outer_text),
            ))
        return once + twice

    cdef object _flags(self, int number):
        if number not in self.flag_sets:
            span = range(self.flag_firsts.at[number], self.flag_firsts.at[number + 1])
            self.flag_sets[number] = frozenset([self.flags.at[at] for at in span])
        return self.flag_sets[number]

    cdef object _affix(self, Side side, const Rule* rule, int text):
        return Affix(rule.flag, side.texts[text], self._flags(rule.then)) if rule else NO_AFFIX

    cdef bint has_flag(self, int flags, int flag) noexcept nogil:
        cdef int first = self.flag_firsts.at[flags]
        return find_sorted(self.flags.at + first, self.flag_firsts.at[flags + 1] - first, flag) >= 0

    cdef bint _meets(self, const string& word, const Rule* rule, bint at_end) noexcept nogil:
        cdef int first = self.conditions.at[rule.condition], place, at, letter
        cdef int size = self.conditions.at[rule.condition + 1] - first
        cdef vector[int] letters
        cdef const int* starts = self.place_firsts.at + first
        cdef bint is_listed
        if not size:
            return True
        letters.reserve(word.size())
        decode(word, letters)
        if size > <int>letters.size():
            return False
        for place in range(size):
            letter, is_listed = letters[place + (letters.size() - size) * at_end], False
            for at in range(starts[place] + 1, starts[place + 1]):
                is_listed |= self.places.at[at] == letter
            if is_listed == self.places.at[starts[place]]:
                return False
        return True

    cdef void _strip_prefix(self, const string& word, vector[Found]& found) noexcept nogil:
        cdef int size, text, number, stem, entry
        cdef const Rule* rule
        cdef vector[Found] inner
        cdef Found one
        cdef string base
        cdef uint64_t key = 0
        for size in range(<int>word.size() - self.least_kept + 1):
            if size and not self.prefixes.goes_on(&key, word[size - 1]):
                break
            text = self.prefixes.texts.find_bytes(word.data(), size)
            if text < 0:
                continue
            for number in range(self.prefixes.firsts.at[text], self.prefixes.firsts.at[text + 1]):
                rule = self.prefixes.rules + number
                base = self.strips.at(rule.strip) + word.substr(size)
                if not self._meets(base, rule, False):
                    continue
                stem = self.stem_texts.find(base)
                if stem >= 0:
                    for entry in range(self.entry_firsts.at[stem], self.entry_firsts.at[stem + 1]):
                        if self.has_flag(self.entries.at[entry], rule.flag):
                            found.push_back(Found(stem, entry, rule, NULL, NULL, text, 0, 0))
                inner.clear()
                if rule.crosses:
                    self._strip_suffix(base, self._stem_reach(base), rule, True, inner)
                for one in inner:
                    if self._takes_prefix(one, rule):
                        one.prefix, one.prefix_text = rule, text
                        found.push_back(one)

    cdef bint _takes_prefix(self, const Found& one, const Rule* prefix) noexcept nogil:
        if one.outer != NULL and (
            not one.outer.crosses or self.has_flag(one.outer.then, prefix.flag)
        ):
            return one.outer.crosses
        return one.suffix.crosses and (
            self.has_flag(self.entries.at[one.entry], prefix.flag)
            or self.has_flag(one.suffix.then, prefix.flag)
        )

    cdef void _strip_suffix(
        self, const string& word, int reach, const Rule* prefix, bint twice, vector[Found]& found
    ) noexcept nogil:
        """A `prefix` may give the stem the suffix's flag. No stem starts with more than `reach`."""
        cdef int kept, text, number, entry, stem = -1, strip, size = word.size()
        cdef const Rule* rule
        cdef vector[Found] inner
        cdef bint has_inner = False
        cdef Found one
        cdef string base
        cdef string_view stripped
        cdef uint64_t key = 0
        for kept in range(size, self.least_kept - 1, -1):
            if kept < size and not self.suffixes.goes_on(&key, word[kept]):
                break
            if not starts_letter(word.c_str()[kept]) or (kept > reach and not twice):
                continue
            text = self.suffixes.texts.find_bytes(word.data() + kept, size - kept)
            if text < 0:
                continue
            strip = -1
            for number in range(self.suffixes.firsts.at[text], self.suffixes.firsts.at[text + 1]):
                rule = self.suffixes.rules + number
                if rule.strip != strip:
                    strip, stripped = rule.strip, self.strips.view(rule.strip)
                    base.assign(word.data(), kept).append(stripped.data(), stripped.size())
                    stem, has_inner = self.stem_texts.find(base) if kept <= reach else -1, False
                if stem >= 0:
                    for entry in range(self.entry_firsts.at[stem], self.entry_firsts.at[stem + 1]):
                        if self.has_flag(self.entries.at[entry], rule.flag) or (
                            prefix != NULL and self.has_flag(prefix.then, rule.flag)
                        ):
                            if self._meets(base, rule, True):
                                found.push_back(Found(stem, entry, NULL, rule, NULL, 0, text, 0))
                if not twice or not rule.is_continuation:
                    continue
                if not has_inner:
                    has_inner = True
                    inner.clear()
                    self._strip_suffix(
                        base, reach if kept > reach else <int>base.size(), prefix, False, inner
                    )
                for one in inner:
                    if self.has_flag(one.suffix.then, rule.flag) and self._meets(base, rule, True):
                        one.outer, one.outer_text = rule, text
                        found.push_back(one)
