"""Lemmas for readings that the lexicon lacks, by learned edit scripts (Chrupała and others 2008).

Two choices are made in turn. The first is the plain lemma, in lower case and without marks: an
analysed lemma, or the word with edits at its end, its front and inside. The second is how the
corpus would spell it, with capitals and compound marks.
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
from wfst_tagger.lexicon.cohort cimport ALL_CAPITALS

from wfst_tagger.automata.tables import part

cdef float ANALYSIS_HEAD_START = 4
cdef float DICTIONARY_HEAD_START = 2  # of one that a regular edit makes, and the dictionary has
cdef float IRREGULAR = -2  # the prior of an edit that one lemma has
cdef float LISTED_HEAD_START = 3  # of a lemma that a lexicon has, with this part of speech
cdef float MADE_UP = -4  # the prior of a lemma that is no word, for a word in the dictionary
cdef size_t LONGEST_ACRONYM = 5
cdef size_t LONGEST_CHANGED = 12  # letters of a word that may change inside
cdef size_t NEAR_END = 6  # bytes that may follow such a change
cdef int REGULAR = 10  # lemmas that have an edit
cdef size_t MOST_ANALYSES = 2048  # each option is compared with each analysis

cdef enum Kind:
    UNCHANGED = 1
    ANALYSED, SMALL, AS_WRITTEN, CAPITALISED, AS_KNOWN, COMPOUND, PIECES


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
        self.combines_edits = "fronts" in arrays
        if self.combines_edits:
            self.support = ints(arrays, "support", self.edits.size // 3, 0, 2**31 - 1)
            self.fronts = changes(arrays, "fronts", self.affixes)
            self.insides = changes(arrays, "insides", self.affixes)
            if self.mark.size():
                self.pieces = Pieces(part("pieces", arrays), self.mark)


cdef vector[Change] changes(arrays, str name, Symbols affixes) except *:
    """Each is stored as a part of speech and two affixes."""
    cdef Ints cells = ints(arrays, name, -1, 0, 2**31 - 1)
    cdef vector[Change] found
    cdef int at
    for at in range(0, cells.size - 2, 3):
        if max(cells.at[at + 1], cells.at[at + 2]) >= affixes.size:
            raise ValueError(f"the array {name} holds an index that is out of range")
        found.push_back(
            Change(cells.at[at], affixes.at(cells.at[at + 1]), affixes.at(cells.at[at + 2]))
        )
    return found


@cython.final
cdef class Lemmatiser:
    """One thread's working space. Its builder sets `pos_of`, each tag's part of speech."""

    def __init__(
        self, LemmaTables tables not None, Lexicon lexicon not None, Ranker ranker not None,
        object sources,
    ):
        self.tables, self.lexicon, self.ranker = tables, lexicon, ranker
        self.known_words = KnownWords(sources)

    cdef string lemma(self, const Cohort& word, int tag) noexcept nogil:
        self.answer.clear()
        self.answer_spelling.clear()
        self._list_plain(word, tag)
        self._list_spellings(word, tag, self.options[self.ranker.best()])
        return self.options[self.ranker.best()]

    cdef void learn(self, const Cohort& word, int tag, const string& lemma) noexcept nogil:
        decode(word.lower, self.form_letters)
        self.answer, self.answer_spelling = self._plain(lemma), lemma
        self._list_plain(word, tag)
        self.ranker.teach(position(self.options, self.answer))
        self._list_spellings(word, tag, self.answer)
        self.ranker.teach(position(self.options, lemma))

    cdef string _plain(self, const string& lemma) noexcept nogil:
        decode(lemma, self.letters)
        return without_marks(self.letters, self.form_letters)

    cdef void _propose(self, const string& option, Making making) noexcept nogil:
        cdef int at = position(self.options, option)
        if at >= 0:
            self.kinds[at].support = max(self.kinds[at].support, making.support)
        elif option.size():
            self.options.push_back(option)
            self.kinds.push_back(making)

    cdef bint _edit(self, const string& word, int group, int cut, uint64_t front) noexcept nogil:
        """Propose the edits that a group of tags has for the word's last `cut` bytes.

        Returns whether it may have some for a longer ending.
        """
        cdef int edit, support = 0, stem = word.size() - cut
        cdef string key = to_string(group), prefix, option
        cdef const int* affixes
        cdef uint64_t kind
        key.push_back(b" ")
        key.append(word.data() + stem, cut)
        cdef int row = self.tables.endings.find(key)
        if row < 0:
            return False
        for edit in range(self.tables.firsts.at[row], self.tables.firsts.at[row + 1]):
            affixes = self.tables.edits.at + 3 * edit
            prefix = self.tables.affixes.at(affixes[0])
            if <int>prefix.size() <= stem and word.compare(0, prefix.size(), prefix) == 0:
                option = self.tables.affixes.at(affixes[1])
                option.append(word.data() + prefix.size(), stem - prefix.size())
                option.append(self.tables.affixes.at(affixes[2]))
                kind = mix(hash_bytes(word.data() + stem, cut), affixes[0])
                kind = mix(mix(kind, affixes[1]), affixes[2])
                if self.tables.combines_edits:
                    support = self.tables.support.at[edit] - (option == self.answer)
                if support or not self.tables.combines_edits:  # no edit vouches for its own lemma
                    self._propose(option, Making(kind, front, 0, support))
        return True

    cdef void _edit_ending(self, const string& word, int tag, uint64_t front) noexcept nogil:
        cdef bint by_tag = True, by_pos = True
        cdef int cut, size = word.size()
        self._propose(word, Making(UNCHANGED, front, 0, 0))
        for cut in range(size + 1):
            if cut == 0 or starts_letter(word[size - cut]):
                by_tag = by_tag and self._edit(word, tag, cut, front)
                by_pos = by_pos and self._edit(word, -self.pos_of[tag], cut, front)
                if not (by_tag or by_pos):
                    break

    cdef void _edit_inside(self, int pos) noexcept nogil:
        """Change the last such letters in each option's stem, where that makes a known lemma
        and no regular edit does.
        """
        cdef size_t number, at, place, count = self.options.size()
        cdef const Change* change
        cdef string option
        cdef Making making
        if self.tables.insides.empty() or self.form_letters.size() > LONGEST_CHANGED:
            return
        for at in range(1, count):
            if self.kinds[at].support >= REGULAR and self._is_word(self.options[at]):
                return
        for number in range(self.tables.insides.size()):
            change = &self.tables.insides[number]
            if change.pos != pos:
                continue
            for at in range(count):
                if self.options[at].size() <= change.old.size():
                    continue
                place = last_near_end(self.options[at], change.old)
                if place < self.options[at].size():
                    option = self.options[at]
                    option.replace(place, change.old.size(), change.new)
                    if self._is_lemma(option, pos):
                        making = self.kinds[at]
                        making.inside = number + 1
                        self._propose(option, making)

    cdef bint _is_word(self, const string& option) noexcept nogil:
        """Whether it is a lemma of any part of speech."""
        self.known_words.classes(option, False, self.classes)
        return self.classes.size() or self._known(option) >= 0

    cdef bint _is_acronym(self, const Cohort& word, const string& plain) noexcept nogil:
        """Whether it is short, in capitals, and no word in lower case."""
        if word.shape != ALL_CAPITALS or plain != word.lower or plain.size() > LONGEST_ACRONYM:
            return False
        return word.lower_index < 0 and not self._is_word(plain)

    cdef bint _is_lemma(self, const string& option, int pos) noexcept nogil:
        cdef int known = self._known(option)
        if known >= 0 and self.tables.pos_bits.at[known] >> pos % 30 & 1:
            return True
        self.known_words.classes(option, False, self.classes)
        return self.classes.size() or self.known_words.listed_bits(option, self.pos_of)

    cdef void _describe_making(
        self, const Cohort& word, size_t option, int tag, int standing
    ) noexcept nogil:
        """An option's edits at the front and inside, and what else than the corpus knows of it."""
        cdef const string* text = &self.options[option]
        cdef Making making = self.kinds[option]
        cdef int pos = self.pos_of[tag]
        cdef uint64_t is_same = option == 0, kind
        cdef uint64_t start = hash_bytes(text.data(), min(text.size(), <size_t>2))
        if option:
            kind = min(making.support, 3) + (making.support > 8) + (making.support > 40)
            self.ranker.feature(mix(37, kind))
            self.ranker.feature(mix(mix(38, kind), standing))
            self.ranker.feature(mix(mix(39, min(text.size(), <size_t>5)), standing))
        if self.tables.fronts.size():
            self.ranker.feature(mix(mix(30, making.front), tag))
            self.ranker.feature(mix(mix(31, making.front), start))
            self.ranker.feature(mix(mix(mix(32, making.front), pos), word.shape))
        if making.inside:
            self.ranker.feature(mix(mix(34, making.inside), tag))
            self.ranker.feature(mix(mix(35, making.inside), making.ending))
            self.ranker.feature(mix(36, standing))
        if self.known_words.raw is not None:
            kind = mix(self.known_words.raw_band(text[0]), is_same)
            self.ranker.feature(mix(mix(50, kind), standing))
            self.ranker.feature(mix(mix(51, kind), tag))
        if self.known_words.dictionary is not None:
            kind = mix(self.classes.size() > 0, is_same)
            self.ranker.feature(mix(mix(40, kind), word.clues.size() > 0))
            self.ranker.feature(mix(mix(41, kind), tag))
            self.ranker.feature(mix(mix(42, kind), standing))
            for kind in self.classes:
                self.ranker.feature(mix(mix(43, kind), pos))
                self.ranker.feature(mix(mix(mix(44, kind), making.ending), pos))

    cdef int _known(self, const string& plain) noexcept nogil:
        cdef int known = self.tables.known.find(plain)
        if known >= 0 and self.tables.forms.at[known] == 1 and plain == self.answer:
            return -1
        return known

    cdef void _list_plain(self, const Cohort& word, int tag) noexcept nogil:
        cdef int pos = self.pos_of[tag], cut, known, standing, analysed, listed
        cdef size_t at, analysis
        cdef uint64_t kind, ending, source
        cdef string* option
        cdef const Change* front
        cdef float prior
        cdef bint is_stump
        decode(word.lower, self.form_letters)
        self.options.clear()
        self.kinds.clear()
        self.analysed.clear()
        self._edit_ending(word.lower, tag, 0)
        for at in range(self.tables.fronts.size()):
            front = &self.tables.fronts[at]
            if front.pos == pos and word.lower.size() > front.old.size():
                if word.lower.compare(0, front.old.size(), front.old) == 0:
                    self._edit_ending(
                        front.new + word.lower.substr(front.old.size()), tag, at + 1
                    )
        self._edit_inside(pos)
        for analysis in range(analyses_seen(word)):
            self.analysed.push_back(self._plain(word.analyses[analysis].lemma))
            self._propose(self.analysed.back(), Making(ANALYSED, 0, 0, 0))
        endings_of(word.lower, 7, self.suffixes)

        if self.options.size() < 2:
            return
        for at in range(self.options.size()):
            option, kind = &self.options[at], self.kinds[at].ending
            analysed, source = word.analyses.size() > 0, 0
            for analysis in range(analyses_seen(word)):
                if self.analysed[analysis] == option[0]:
                    standing = 2 + (self.pos_of[word.analyses[analysis].tag] == pos)
                    standing += word.analyses[analysis].tag == tag
                    if standing > analysed:
                        analysed, source = standing, word.analyses[analysis].source_tag
            known, standing = self._known(option[0]), 0
            if known >= 0:
                standing = min(self.tables.forms.at[known] - (option[0] == self.answer), 3)
                standing += 3 * (self.tables.pos_bits.at[known] >> pos % 30 & 1)
            listed = self.known_words.listed_bits(option[0], self.pos_of) >> pos % 30 & 1
            self.known_words.classes(option[0], word.form != word.lower, self.classes)
            prior = ANALYSIS_HEAD_START if analysed == 4 and word.clues.empty() else 0
            if self.classes.size() and self.kinds[at].support >= REGULAR:
                prior = max(prior, DICTIONARY_HEAD_START)
            is_stump = at and option.size() <= (1 if standing > 3 else 2)
            if is_stump and self.tables.combines_edits and (analysed < 2 or word.clues.size()):
                prior += 2 * MADE_UP
            if self.kinds[at].support == 1 and analysed < 2:
                prior += IRREGULAR
            if listed and at and standing < 4:
                prior, standing = max(prior, LISTED_HEAD_START), 6
            if word.clues.size() and not (standing > 3 or analysed > 1 or self.classes.size()):
                prior += MADE_UP
            self.ranker.option(prior)
            if at:
                standing += 7 + 7 * (self.lexicon.forms.find(option[0]) >= 0)
            if self.tables.combines_edits:
                self._describe_making(word, at, tag, standing)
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
        cdef vector[string] cut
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
        if not (self.tables.combines_edits and self._is_acronym(word, plain)):
            self._propose(plain, Making(SMALL, 0, 0, 0))
        self._propose(as_written, Making(AS_WRITTEN, 0, 0, 0))
        self._propose(capitalised, Making(CAPITALISED, 0, 0, 0))
        for analysis in range(analyses_seen(word)):
            if self.analysed[analysis] == plain:
                self._propose(word.analyses[analysis].lemma, Making(ANALYSED, 0, 0, 0))
        if known >= 0:
            as_known = self.lexicon.lemmas.at(self.tables.spellings.at[known])
            self._propose(as_known, Making(AS_KNOWN, 0, 0, 0))
        if self.tables.mark.size():
            self._list_compounds(plain, plain)
            if as_written != plain:
                self._list_compounds(plain, as_written)
        if self.tables.pieces is not None:
            self.tables.pieces.cut(plain, self.answer_spelling, cut)
            for at in range(cut.size()):
                self._propose(cut[at], Making(PIECES, 0, 0, 0))
                if as_written != plain and as_written.size() == plain.size():
                    self._propose(
                        self.tables.pieces.recased(cut[at], as_written), Making(PIECES, 0, 0, 0)
                    )

        if self.options.size() < 2:
            return
        for at in range(self.options.size()):
            analysed = word.analyses.size() > 0
            marks = min(self.options[at].size() - plain.size(), <size_t>3)
            for analysis in range(analyses_seen(word)):
                if word.analyses[analysis].lemma == self.options[at]:
                    analysed = max(analysed, 2 + (word.analyses[analysis].tag == tag))
            kind = mix(self.kinds[at].ending, self.options[at][0] == plain[0])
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
            if self.tables.pieces is not None:
                self.tables.pieces.describe(
                    self.options[at], tag, self.answer_spelling, self.ranker
                )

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
                    Making(mix(mix(mix(COMPOUND, head), tail), min(at, <size_t>5)), 0, 0, 0),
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


cdef inline size_t last_near_end(const string& word, const string& old) noexcept nogil:
    """Where `old` last stands with a little after it; or the word's size."""
    cdef size_t after, place
    for after in range(1, min(NEAR_END, word.size() - old.size()) + 1):
        place = word.size() - old.size() - after
        if old.empty() or word[place] == old[0] and word.compare(place, old.size(), old) == 0:
            return place
    return word.size()
