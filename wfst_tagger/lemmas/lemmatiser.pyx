"""Lemmas for readings that the lexicon lacks, by learned edit scripts (Chrupała and others 2008).

Two choices are made in turn. The first is the plain lemma, in lower case and without marks: an
edit of the word, or an analysed lemma. The second is how the corpus would spell it, with
capitals and compound marks.
A lemma costs O(letters) look-ups of endings, and about twenty features for each option.
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string, to_string
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport hash_bytes, ints, mix, offsets
from wfst_tagger.automata.letters cimport (
    append, decode, is_alphanumeric, lower, starts_letter, to_upper,
)

from wfst_tagger.automata.tables import part

cdef float ANALYSIS_HEAD_START = 4
cdef size_t MOST_ANALYSES = 2048  # each option is compared with each analysis

cdef enum Kind:
    UNCHANGED = 1
    ANALYSED, SMALL, AS_WRITTEN, CAPITALISED, AS_KNOWN, COMPOUND


@cython.final
cdef class LemmaTables:
    """Edits, filed by tag or part of speech and the ending that they cut; and the known lemmas.

    An edit is three affixes: the prefix to cut, the prefix to add and the ending to add.
    """

    def __init__(self, object arrays, int lemma_count):
        self.arrays = arrays
        self.endings = Symbols(part("endings", arrays))
        self.affixes = Symbols(part("affixes", arrays))
        self.known, self.heads = Symbols(part("known", arrays)), Symbols(part("heads", arrays))
        self.edits = ints(arrays, "edits", -1, 0, self.affixes.size)
        self.firsts = offsets(arrays, "firsts", self.endings.size, self.edits.size // 3)
        self.forms = ints(arrays, "forms", self.known.size, 0, 2**31 - 1)
        self.spellings = ints(arrays, "spellings", self.known.size, 0, lemma_count)
        self.pos_bits = ints(arrays, "pos_bits", self.known.size, 0, 2**31 - 1)
        self.mark = bytes(arrays["mark"])


@cython.final
cdef class Lemmatiser:
    """One thread's working space. Its builder sets `pos_of`, each tag's part of speech."""

    def __init__(
        self, LemmaTables tables not None, Lexicon lexicon not None, Ranker ranker not None
    ):
        self.tables, self.lexicon, self.ranker = tables, lexicon, ranker

    cdef string lemma(self, const Cohort& word, int tag) noexcept nogil:
        self.answer.clear()
        self._list_plain(word, tag)
        self._list_spellings(word, tag, self.options[self.ranker.best()])
        return self.options[self.ranker.best()]

    cdef void learn(self, const Cohort& word, int tag, const string& lemma) noexcept nogil:
        decode(word.lower, self.form_letters)
        self.answer = self._plain(lemma)
        self._list_plain(word, tag)
        self.ranker.teach(position(self.options, self.answer))
        self._list_spellings(word, tag, self.answer)
        self.ranker.teach(position(self.options, lemma))

    cdef string _plain(self, const string& lemma) noexcept nogil:
        decode(lemma, self.letters)
        return without_marks(self.letters, self.form_letters)

    cdef void _propose(self, const string& option, uint64_t kind) noexcept nogil:
        if option.size() and position(self.options, option) < 0:
            self.options.push_back(option)
            self.kinds.push_back(kind)

    cdef bint _edit(self, const Cohort& word, int group, int cut) noexcept nogil:
        """Propose the edits that a group of tags has for the word's last `cut` bytes.

        Returns whether it may have some for a longer ending.
        """
        cdef int edit, stem = word.lower.size() - cut
        cdef string key = to_string(group), prefix, option
        cdef const int* affixes
        cdef uint64_t kind
        key.push_back(b" ")
        key.append(word.lower.data() + stem, cut)
        cdef int row = self.tables.endings.find(key)
        if row < 0:
            return False
        for edit in range(self.tables.firsts.at[row], self.tables.firsts.at[row + 1]):
            affixes = self.tables.edits.at + 3 * edit
            prefix = self.tables.affixes.at(affixes[0])
            if <int>prefix.size() <= stem and word.lower.compare(0, prefix.size(), prefix) == 0:
                option = self.tables.affixes.at(affixes[1])
                option.append(word.lower.data() + prefix.size(), stem - prefix.size())
                option.append(self.tables.affixes.at(affixes[2]))
                kind = mix(hash_bytes(word.lower.data() + stem, cut), affixes[0])
                self._propose(option, mix(mix(kind, affixes[1]), affixes[2]))
        return True

    cdef int _known(self, const string& plain) noexcept nogil:
        cdef int known = self.tables.known.find(plain)
        if known >= 0 and self.tables.forms.at[known] == 1 and plain == self.answer:
            return -1
        return known

    cdef void _list_plain(self, const Cohort& word, int tag) noexcept nogil:
        cdef int pos = self.pos_of[tag], cut, known, standing, analysed, size = word.lower.size()
        cdef size_t at, analysis
        cdef uint64_t kind, ending, source
        cdef string* option
        cdef bint by_tag = True, by_pos = True
        decode(word.lower, self.form_letters)
        self.options.clear()
        self.kinds.clear()
        self.analysed.clear()
        self._propose(word.lower, UNCHANGED)
        for cut in range(size + 1):
            if cut == 0 or starts_letter(word.lower[size - cut]):
                by_tag = by_tag and self._edit(word, tag, cut)
                by_pos = by_pos and self._edit(word, -pos, cut)
        for analysis in range(analyses_seen(word)):
            self.analysed.push_back(self._plain(word.analyses[analysis].lemma))
            self._propose(self.analysed.back(), ANALYSED)
        endings_of(word.lower, 7, self.suffixes)

        if self.options.size() < 2:
            return
        for at in range(self.options.size()):
            option, kind = &self.options[at], self.kinds[at]
            analysed, source = word.analyses.size() > 0, 0
            for analysis in range(analyses_seen(word)):
                if self.analysed[analysis] == option[0]:
                    standing = 2 + (self.pos_of[word.analyses[analysis].tag] == pos)
                    standing += word.analyses[analysis].tag == tag
                    if standing > analysed:
                        analysed, source = standing, word.analyses[analysis].source_tag
            self.ranker.option(ANALYSIS_HEAD_START if analysed == 4 else 0)
            known, standing = self._known(option[0]), 0
            if known >= 0:
                standing = min(self.tables.forms.at[known] - (option[0] == self.answer), 3)
                standing += 3 * (self.tables.pos_bits.at[known] >> pos % 30 & 1)
            if kind != UNCHANGED:
                standing += 7 + 7 * (self.lexicon.forms.find(option[0]) >= 0)
            self.ranker.feature(mix(1, standing))
            self.ranker.feature(mix(mix(2, standing), pos))
            self.ranker.feature(mix(mix(3, kind), tag))
            self.ranker.feature(mix(mix(mix(4, kind), pos), word.shape))
            for ending in self.suffixes:
                self.ranker.feature(mix(mix(ending, kind), pos))
            for analysis in range(min(self.suffixes.size(), <size_t>4)):
                self.ranker.feature(mix(mix(self.suffixes[analysis], kind), 1000 + tag))
            ending = mix(5, pos)
            for cut in range(1, min(<int>option.size(), 7) + 1):
                ending = mix(ending, option[0][option.size() - cut])
                self.ranker.feature(ending)
            if analysed:
                self.ranker.feature(mix(6, analysed))
                self.ranker.feature(mix(mix(7, analysed), tag))
                self.ranker.feature(mix(mix(mix(8, analysed), source), tag))
                self.ranker.feature(mix(mix(9, analysed), known >= 0))

    cdef void _list_spellings(self, const Cohort& word, int tag, string plain) noexcept nogil:
        cdef int pos = self.pos_of[tag], known = self._known(plain), analysed, marks
        cdef string as_written, capitalised, as_known
        cdef size_t at, analysis
        cdef uint64_t kind, ending = self.suffixes[min(self.suffixes.size(), <size_t>3) - 1]
        decode(word.form, self.form_letters)
        decode(plain, self.letters)
        for at in range(self.letters.size()):
            append(capitalised, self.letters[at] if at else to_upper(self.letters[at]))
            if at < self.form_letters.size() and lower(self.form_letters[at]) == self.letters[at]:
                append(as_written, self.form_letters[at])
            else:
                append(as_written, self.letters[at])
        self.options.clear()
        self.kinds.clear()
        self._propose(plain, SMALL)
        self._propose(as_written, AS_WRITTEN)
        self._propose(capitalised, CAPITALISED)
        for analysis in range(analyses_seen(word)):
            if self.analysed[analysis] == plain:
                self._propose(word.analyses[analysis].lemma, ANALYSED)
        if known >= 0:
            as_known = self.lexicon.lemmas.at(self.tables.spellings.at[known])
            self._propose(as_known, AS_KNOWN)
        if self.tables.mark.size():
            self._list_compounds(plain, plain)
            if as_written != plain:
                self._list_compounds(plain, as_written)

        if self.options.size() < 2:
            return
        for at in range(self.options.size()):
            analysed = word.analyses.size() > 0
            marks = min(self.options[at].size() - plain.size(), <size_t>3)
            for analysis in range(analyses_seen(word)):
                if word.analyses[analysis].lemma == self.options[at]:
                    analysed = max(analysed, 2 + (word.analyses[analysis].tag == tag))
            kind = mix(self.kinds[at], self.options[at][0] == plain[0])
            self.ranker.option(ANALYSIS_HEAD_START if analysed == 3 else 0)
            self.ranker.feature(mix(10, kind))
            self.ranker.feature(mix(mix(11, kind), pos))
            self.ranker.feature(mix(mix(mix(12, kind), pos), word.shape))
            self.ranker.feature(mix(mix(mix(13, kind), tag), word.shape))
            self.ranker.feature(mix(mix(mix(14, known >= 0), self.options[at] == as_known), pos))
            self.ranker.feature(mix(mix(mix(15, kind), analysed), marks))
            self.ranker.feature(mix(mix(mix(16, kind), analysed), pos))
            self.ranker.feature(mix(mix(17, marks), min(plain.size(), <size_t>16)))
            self.ranker.feature(mix(mix(18, kind), ending))
            self.ranker.feature(mix(mix(19, self.options[at][0] == plain[0]), mix(tag, word.shape)))

    cdef void _list_compounds(self, const string& plain, const string& cased) noexcept nogil:
        """Propose a mark at each place that has a known lemma after it or a known head before."""
        cdef size_t at
        cdef int head, tail
        cdef const char* text = plain.data()
        if cased.size() != plain.size():
            return
        for at in range(3, min(max(plain.size(), <size_t>2) - 2, <size_t>40)):
            if not starts_letter(plain[at]):
                continue
            head, tail = 0, 0
            if self.tables.heads.find_bytes(text, at) >= 0:
                head = 2
            elif self.tables.known.find_bytes(text, at) >= 0:
                head = 1
            elif self.lexicon.forms.find_bytes(text, at) >= 0:
                head = 1
            if self.tables.known.find_bytes(text + at, plain.size() - at) >= 0:
                tail = min(plain.size() - at, <size_t>6)
            if head or tail:
                self._propose(
                    cased.substr(0, at) + self.tables.mark + cased.substr(at),
                    mix(mix(mix(COMPOUND, head), tail), min(at, <size_t>5)),
                )


cdef inline size_t analyses_seen(const Cohort& word) noexcept nogil:
    return min(word.analyses.size(), MOST_ANALYSES)


cdef inline int position(const vector[string]& options, const string& option) noexcept nogil:
    cdef size_t at
    for at in range(options.size()):
        if options[at] == option:
            return at
    return -1


cdef void endings_of(const string& text, size_t most, vector[uint64_t]& keys) noexcept nogil:
    """Hashes of the last letter, the last two, and so on."""
    cdef uint64_t key = 0
    cdef int at
    keys.clear()
    for at in range(<int>text.size() - 1, -1, -1):
        key = mix(key, text[at])
        if at == 0 or starts_letter(text[at]):
            keys.push_back(key)
            if keys.size() == most:
                break


cdef string without_marks(vector[int]& lemma, vector[int]& form) noexcept nogil:
    """The lemma in lower case, less the ASCII signs inside it that the form does not have."""
    cdef string plain
    cdef size_t at
    cdef int letter
    cdef bint kept
    for at in range(lemma.size()):
        kept = at == 0 or at + 1 == lemma.size() or lemma[at] > 127 or is_alphanumeric(lemma[at])
        if not kept:
            for letter in form:
                kept |= letter == lemma[at]
        if kept:
            append(plain, lower(lemma[at]))
    return plain


def plain_lemma(str lemma, str form):
    cdef vector[int] lemma_letters, form_letters
    decode(lemma.encode(), lemma_letters)
    decode(form.encode(), form_letters)
    return without_marks(lemma_letters, form_letters).decode()
