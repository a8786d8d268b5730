"""A spelling dictionary as an analyser: a stem proposes the lemma, and its affixes a foreign tag.

It takes more compounds than the speller does, since a word that is being tagged is taken to be
right. A word costs one stripping of affixes; a compound, one more for each stem that starts it.
"""

cimport cython

from wfst_tagger.automata.arrays cimport hash_bytes, ints, mix
from wfst_tagger.automata.letters cimport append, decode, starts_letter, to_upper
from wfst_tagger.dictionaries.hunspell.stripping cimport Rule

from wfst_tagger.automata.tables import part

cdef enum:
    LONGEST_WORD = 100  # bytes
    MOST_DESCRIPTIONS = 12
    SAMPLED_ENTRIES = 20
    MOST_FLAGS = 16  # of a stem, that are clues
    SHORTEST_PART = 3  # of a compound
    LONGEST_JOINT = 2  # such as the s in Arbeitszeit


@cython.final
cdef class Conversion:
    """Hunspell's ICONV or OCONV: the longest text that is listed goes first."""

    def __init__(self, object arrays):
        cdef int at
        cdef string source
        self.sources = Symbols(part("sources", arrays))
        self.targets = Symbols(part("targets", arrays))
        if self.sources.size != self.targets.size:
            raise ValueError("a conversion has the wrong number of rows")
        for at in range(self.sources.size):
            source = self.sources.at(at)
            self.longest = max(self.longest, <int>source.size())
            self.starts[<unsigned char>source.c_str()[0]] = True

    cdef string applied(self, const string& text) noexcept nogil:
        cdef string converted
        cdef int at = 0, size, row
        while at < <int>text.size():
            size, row = min(self.longest, <int>text.size() - at), -1
            while size and self.starts[<unsigned char>text[at]]:
                row = self.sources.find_bytes(text.data() + at, size)
                if row >= 0:
                    break
                size -= 1
            if row >= 0:
                converted.append(self.targets.at(row))
            else:
                converted.push_back(text[at])
            at += size if row >= 0 else 1
        return converted


@cython.final
cdef class Morphology:
    """Safe to share between threads. `teacher.py` makes its arrays."""

    def __init__(self, object arrays):
        cdef const int* settings = ints(arrays, "settings", 6, -1, 2**31 - 1).at
        self.arrays, self.stripper = arrays, Stripper(arrays, settings[0])
        self.is_reversed, self.has_compounds = settings[1], settings[2]
        self.needy, self.forbidden, self.bound = settings[3], settings[4], settings[5]
        self.inward = Conversion(part("inward", arrays))
        self.outward = Conversion(part("outward", arrays))
        entries, texts = self.stripper.entries.size, self.stripper.field_texts.size
        self.labels = ints(arrays, "fields.labels", entries, 0, texts)
        self.lemmas = ints(arrays, "fields.lemmas", entries, 0, texts)
        cdef int entry
        for entry in range(0, self.labels.size, 1 + self.labels.size // SAMPLED_ENTRIES):
            self.has_labels |= self.labels.at[entry] > 0

    def tags(self, str form, str lower, bint initial):
        cdef vector[Description] found
        cdef vector[uint64_t] clues
        self.describe(form.encode(), lower.encode(), initial, found, clues)
        return [found[at].tag.decode("utf-8", "replace") for at in range(found.size())]

    def has_whole(self, str form):
        """Whether it has this word in either case, and not just its last part."""
        cdef vector[Description] found
        cdef vector[uint64_t] clues
        self.describe(form.encode(), form.lower().encode(), True, found, clues)
        return is_whole(clues)

    cdef void describe(
        self, const string& form, const string& lower, bint initial, vector[Description]& found,
        vector[uint64_t]& clues,
    ) noexcept nogil:
        """Each way to read a word; and, as `clues`, a hash of each sub-label and each flag."""
        cdef string nothing, title
        cdef size_t hyphen = lower.rfind(b"-")
        found.clear()
        clues.clear()
        if form.size() > LONGEST_WORD:
            return
        self._add(nothing, form, b"" if form == lower else b"capital", found, clues)
        if form != lower:
            self._add(nothing, lower, b"" if initial else b"small", found, clues)
        if found.empty():
            title = capitalised(lower)
            if title != form:
                self._add(nothing, title, b"capital", found, clues)
        if found.empty() and hyphen < lower.size() - 1:
            self._add(lower.substr(0, hyphen + 1), lower.substr(hyphen + 1), b"part", found, clues)
        if found.empty() and self.has_compounds:
            self._add_compound(lower, found, clues)

    cdef void lemma_classes(self, const string& lemma, vector[uint64_t]& classes) noexcept nogil:
        """Add what each entry that is this lemma says of itself: its labels, or else its flags."""
        cdef int entry, at, flags, stem = self.stripper.stem_texts.find(self._as_stored(lemma))
        cdef const int* firsts = self.stripper.flag_firsts.at
        if stem < 0:
            return
        for entry in range(
            self.stripper.entry_firsts.at[stem], self.stripper.entry_firsts.at[stem + 1]
        ):
            flags = self.stripper.entries.at[entry]
            if self.lemmas.at[entry] or self.stripper.has_flag(flags, self.forbidden):
                continue
            classes.push_back(mix(self.labels.at[entry], firsts[flags] == firsts[flags + 1]))
            if not self.labels.at[entry]:
                for at in range(firsts[flags], min(firsts[flags + 1], firsts[flags] + MOST_FLAGS)):
                    classes.push_back(self.stripper.flags.at[at])

    cdef string _as_stored(self, const string& text) noexcept nogil:
        if self.is_reversed:
            return reversed_text(self.inward.applied(text))
        return self.inward.applied(text) if self.inward.longest else text

    cdef void _add_compound(
        self, const string& word, vector[Description]& found, vector[uint64_t]& clues
    ) noexcept nogil:
        """The longest last part that is a word, after a stem."""
        cdef int at, reach = -1
        cdef string title = capitalised(word)
        cdef const char* other = title.data() if title.size() == word.size() else word.data()
        for at in range(SHORTEST_PART, <int>word.size() - SHORTEST_PART + 1):
            if self.stripper.stem_texts.find_bytes(word.data(), at) >= 0:
                reach = at + LONGEST_JOINT
            elif self.stripper.stem_texts.find_bytes(other, at) >= 0:
                reach = at + LONGEST_JOINT
            if at <= reach and starts_letter(word[at]):
                self._add(word.substr(0, at), word.substr(at), b"part", found, clues)
                if found.size():
                    return

    cdef void _add(
        self, const string& head, const string& word, const char* label,
        vector[Description]& found, vector[uint64_t]& clues,
    ) noexcept nogil:
        """The parses of `word`, which follows `head`. `label` says how it was found."""
        cdef string stored = self._as_stored(word)
        cdef int entry, at, flags, stem = self.stripper.stem_texts.find(stored)
        cdef const int* firsts = self.stripper.flag_firsts.at
        cdef vector[Found] parses
        cdef Found parse
        cdef Description description
        if stem >= 0:
            for entry in range(
                self.stripper.entry_firsts.at[stem], self.stripper.entry_firsts.at[stem + 1]
            ):
                parses.push_back(Found(stem, entry, NULL, NULL, NULL, 0, 0, 0))
        self.stripper.strip(stored, parses)
        for parse in parses:
            if found.size() == MOST_DESCRIPTIONS or not self._holds(parse, head.size()):
                continue
            description.tag, description.lemma = self._tag(parse), self._lemma(parse)
            if description.lemma.size():
                description.lemma.insert(0, head)
            if label[0]:
                add_clue(clues, hash_bytes(label, 4))
                if head.empty():
                    description.tag.push_back(b"|")
                    description.tag.append(label)
            add_labels(description.tag, clues)
            flags = self.stripper.entries.at[parse.entry]
            if not self.labels.at[parse.entry]:
                for at in range(firsts[flags], min(firsts[flags + 1], firsts[flags] + MOST_FLAGS)):
                    add_clue(clues, mix(
                        self.stripper.flags.at[at], parse.suffix.flag if parse.suffix else 0
                    ))
            if not is_among(description, found):
                found.push_back(description)

    cdef bint _holds(self, const Found& parse, bint is_part) noexcept nogil:
        cdef int flags = self.stripper.entries.at[parse.entry]
        cdef const Rule* last = parse.outer if parse.outer else parse.suffix
        if self.stripper.has_flag(flags, self.forbidden):
            return False
        if not is_part and self.stripper.has_flag(flags, self.bound):
            return False
        if last == NULL:
            return parse.prefix != NULL or not self.stripper.has_flag(flags, self.needy)
        if not is_part and self.stripper.has_flag(last.then, self.bound):
            return False
        return parse.prefix != NULL or not self.stripper.has_flag(last.then, self.needy)

    cdef string _tag(self, const Found& parse) noexcept nogil:
        cdef string tag = self.stripper.field_texts.at(self.labels.at[parse.entry]), labels
        cdef const Rule* rules[3]
        cdef int at
        rules[0], rules[1], rules[2] = parse.suffix, parse.outer, parse.prefix
        for at in range(3):
            if rules[at] == NULL:
                continue
            labels = self.stripper.field_texts.at(rules[at].labels)
            if is_derivation(labels):
                tag.clear()
            if tag.size():
                tag.push_back(b"|")
            tag.append(labels)
        if tag.empty():
            at = self.stripper.entries.at[parse.entry]
            tag.append(b"stem")
            if self.stripper.flag_firsts.at[at] == self.stripper.flag_firsts.at[at + 1]:
                tag.append(b"|bare")  # it takes no affix, as an irregular form does not
        return tag

    cdef string _lemma(self, const Found& parse) noexcept nogil:
        """The stem, with a prefix or a suffix that makes a new word."""
        cdef string lemma = self.stripper.stem_texts.at(parse.stem)
        cdef size_t cut
        if parse.outer and is_derivation(self.stripper.field_texts.at(parse.outer.labels)):
            return string()
        if parse.suffix and is_derivation(self.stripper.field_texts.at(parse.suffix.labels)):
            if parse.outer == NULL:
                return string()
            cut = min(self.stripper.strips.at(parse.suffix.strip).size(), lemma.size())
            lemma.resize(lemma.size() - cut)
            lemma.append(self.stripper.suffixes.texts.at(parse.suffix_text))
        elif self.lemmas.at[parse.entry]:
            lemma = self._as_stored(self.stripper.field_texts.at(self.lemmas.at[parse.entry]))
        if parse.prefix and not is_inflection(self.stripper.field_texts.at(parse.prefix.labels)):
            cut = min(self.stripper.strips.at(parse.prefix.strip).size(), lemma.size())
            lemma = self.stripper.prefixes.texts.at(parse.prefix_text) + lemma.substr(cut)
        if self.is_reversed:
            lemma = reversed_text(lemma)
        return self.outward.applied(lemma) if self.outward.longest else lemma


cdef bint is_whole(const vector[uint64_t]& clues) noexcept nogil:
    """Whether these are the clues of a word that the dictionary has, and not of its last part."""
    cdef uint64_t of_part = hash_bytes(b"part", 4)
    cdef size_t at
    for at in range(clues.size()):
        if clues[at] == of_part:
            return False
    return clues.size() > 0


cdef inline bint is_derivation(const string& labels) noexcept nogil:
    return labels.compare(0, 3, b"ds:") == 0


cdef inline bint is_inflection(const string& labels) noexcept nogil:
    """Of a prefix."""
    return labels.find(b"|inflects") < labels.size()


cdef bint is_among(const Description& one, const vector[Description]& found) noexcept nogil:
    cdef size_t at
    for at in range(found.size()):
        if found[at].tag == one.tag and found[at].lemma == one.lemma:
            return True
    return False


cdef void add_clue(vector[uint64_t]& clues, uint64_t clue) noexcept nogil:
    cdef uint64_t other
    for other in clues:
        if other == clue:
            return
    clues.push_back(clue)


cdef void add_labels(const string& tag, vector[uint64_t]& clues) noexcept nogil:
    cdef size_t start = 0, end
    while start < tag.size():
        end = min(tag.find(b"|", start), tag.size())
        add_clue(clues, mix(1, hash_bytes(tag.data() + start, end - start)))
        start = end + 1


cdef string capitalised(const string& text) noexcept nogil:
    cdef vector[int] letters
    cdef string title
    cdef size_t at
    decode(text, letters)
    for at in range(letters.size()):
        append(title, letters[at] if at else to_upper(letters[at]))
    return title


cdef string reversed_text(const string& text) noexcept nogil:
    cdef vector[int] letters
    cdef string backwards
    decode(text, letters)
    while letters.size():
        append(backwards, letters.back())
        letters.pop_back()
    return backwards
