"""The tags and readings of a stream, each held once, with their classes and their rules.

A new reading costs its tags' atoms, and a look-up of its class.
"""

cdef enum Measure:
    UNREAD = 0
    NO_NUMBER = -1
    RANGE = -2  # such as <W>5>

cdef struct Tag:
    string text
    vector[int] atoms  # those of the grammar that it satisfies
    bint is_form, is_lemma, is_secondary, is_mapping
    bint is_dependency, is_relation  # such as #2->1; or ID:2 and R:name:1
    int measure  # of a tag such as <W:5>: the tag that spells its name; or a `Measure`
    double value

# The tags of a reading at one level. Equal readings share one.
cdef struct Analysis:
    vector[int] tags  # in order, with the word form
    int lemma, mapping  # tags, or -1
    int plain  # the same number for the same set of tags, mapping aside; -1 until it is asked for
    ReadingClass* reading_class


cdef inline int verdict(Vocabulary words, int number, Analysis* analysis) noexcept:
    """Whether a set holds a reading with this analysis."""
    return verdict_on(words.matcher, number, analysis.reading_class)


_DEPENDENCY = "#0*[1-9][0-9]{0,9}(->|→)[0-9]{1,10}".encode()
_RELATION = b"ID:0*[1-9][0-9]{0,9}|R:[^:]+:[0-9]{1,10}"


@cython.final
cdef class Vocabulary:
    cdef Tables tables
    cdef Matcher matcher
    cdef deque[Tag] tags
    cdef deque[Analysis] analyses
    cdef Interner tag_numbers, analysis_numbers, plain_numbers
    cdef string key
    cdef size_t size  # roughly, in bytes
    cdef int start_tag, end_tag

    def __init__(self, Tables tables not None):
        self.tables, self.matcher = tables, Matcher(tables)
        self.start_tag, self.end_tag = self.tag(b">>>"), self.tag(b"<<<")

    cdef int tag(self, const string& text) except -1:
        cdef size_t size = text.size(), number = interned(self.tag_numbers, text.data(), size)
        if number < self.tags.size():
            return number
        cdef string* prefix = &self.tables.mapping_prefix
        self.tags.resize(self.tags.size() + 1)
        cdef Tag* tag = &self.tags.back()
        tag.text = text
        tag.is_form, tag.is_secondary = is_form(text), is_secondary(text)
        tag.is_lemma = is_quoted(text) and not tag.is_form
        tag.is_mapping = text.compare(0, prefix.size(), prefix[0]) == 0
        if self.tables.has_links and text.c_str()[0] in b"#IR":
            tag.is_dependency = bool(re.fullmatch(_DEPENDENCY, text))
            tag.is_relation = bool(re.fullmatch(_RELATION, text))
        self.matcher.find_atoms(text, tag.atoms)
        self.size += 2 * size + 200
        return self.tags.size() - 1

    cdef Analysis* analysis(self, const vector[int]& tags, int lemma) except NULL:
        """With no `lemma`, it is the first tag that looks like one."""
        cdef vector[int] atoms
        cdef int tag, atom
        cdef size_t at
        for at in range(tags.size()):
            if lemma < 0 and self.tags[tags[at]].is_lemma:
                is_empty_form = at == 0 and self.tags[tags[at]].text == b'"<>"'
                lemma = -1 if is_empty_form else tags[at]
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
                atoms.push_back(atom)
            if self.tags[tag].is_mapping:
                added.mapping = tag
        if lemma >= 0 and self.tables.any_lemma >= 0:
            atoms.push_back(self.tables.any_lemma)
        for atom in self.tables.lines:
            if matching.match(self.tables.atoms[atom], self.texts(tags)) is not None:
                atoms.push_back(atom)
        added.reading_class = self.matcher.class_of(atoms)
        self.size += 16 * tags.size() + 200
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
        cdef Tag* entry = &self.tags[tag]
        if not entry.is_secondary:
            return NO_NUMBER
        if entry.measure == UNREAD:
            found = comparison(entry.text.decode("utf-8", "replace"))
            if found is None or found.below or found.above or found.formula:
                entry.measure = NO_NUMBER if found is None else RANGE
            else:
                entry.measure, entry.value = self.tag(f"<{found.key}".encode()), found.value
        return entry.measure

    cdef list texts(self, const vector[int]& tags):
        return [self.tags[tags[at]].text.decode("utf-8", "replace") for at in range(tags.size())]

    cdef vector[int]* rules_for(self, Analysis* analysis) except NULL:
        cdef const int* starts = self.tables.rule_starts.at
        cdef const int* indexed = self.tables.rules_by_atom.at
        cdef const Rule* rule
        cdef ReadingClass* readings = analysis.reading_class
        cdef vector[int] listed
        cdef int atom, number
        if readings.has_rules:
            return &readings.rules
        listed.assign(
            self.tables.unindexed.at, self.tables.unindexed.at + self.tables.unindexed.size
        )
        for atom in readings.atoms:
            for number in range(starts[atom], starts[atom + 1]):
                listed.push_back(indexed[number])
        sort_distinct(listed)
        for number in listed:
            rule = self.tables.rules + number
            if rule.level == n.ANY_LEVEL or verdict(self, rule.target, analysis) != NO:
                readings.rules.push_back(number)
        readings.has_rules = True
        self.size += readings.rules.size() * sizeof(int)
        return &readings.rules
