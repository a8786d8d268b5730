"""Lemmas for readings that the lexicon lacks: a learned choice among their options.

Two choices are made in turn. The first is the plain lemma, in lower case and without marks: an
analysed lemma, or the word with edits at its end, its front and inside. The second is how the
corpus would spell it, with capitals and compound marks. An option has about twenty features.
Each choice is then reviewed, by what no feature can say.
"""

cimport cython
from cython.operator cimport dereference
from libc.math cimport INFINITY, log
from libc.stdint cimport uint64_t
from libcpp.string cimport to_string
from libcpp.string_view cimport string_view
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from wfst_tagger.automata.arrays cimport (
    Ints, end_hash, go_on_hashing, hash_bytes, ints, mix, offsets, start_hash,
)
from wfst_tagger.automata.letters cimport (
    append, decode, is_alphanumeric, lower, starts_letter, to_upper,
)
from wfst_tagger.automata.ranker cimport Ranker
from wfst_tagger.automata.symbols cimport Symbols
from wfst_tagger.dictionaries.morphology cimport Description, Morphology, capitalised, is_whole
from wfst_tagger.lexicon.cohort cimport (
    ALL_CAPITALS, CAPITALISED as CAPITALISED_INSIDE, LOWER_CASE, SENTENCE_INITIAL, WITH_DIGITS,
)
from wfst_tagger.lexicon.lexicon cimport ContextTrie, Lexicon
from wfst_tagger.lexicon.listing cimport Listing, has_form, list_lexicons

from wfst_tagger.automata.tables import part

include "known.pxi"
include "pieces.pxi"
include "script.pxi"
include "inflections.pxi"
include "tables.pxi"
include "options.pxi"
include "fronts.pxi"
include "review.pxi"
include "spelling_review.pxi"

cdef float ANALYSIS_HEAD_START = 4
cdef float DICTIONARY_HEAD_START = 2  # of one that a regular edit makes, and the dictionary has
cdef float JOINT_HEAD_START = 4  # of an acronym or a number, less a sign and a regular ending
cdef float IRREGULAR = -2  # the prior of an edit that one lemma has
cdef float LISTED_HEAD_START = 3  # of a lemma that a lexicon has, with this part of speech
cdef float MADE_UP = -4  # the prior of a lemma that is no word, for a word in the dictionary
cdef size_t LONGEST_ACRONYM = 5
cdef size_t MOST_ANALYSES = 2048  # each option is compared with each analysis
cdef int PAST_POS = 1000  # added to a tag, so that its keys are not a part of speech's

# Feature templates, each named for what it joins. Stored models depend on these numbers.
cdef enum Template:
    ATTESTED = 1, ATTESTED_POS, EDIT_TAG, EDIT_POS_SHAPE, LEMMA_SUFFIX, ANALYSIS, ANALYSIS_TAG
    ANALYSIS_SOURCE, ANALYSIS_KNOWN
    SPELLING = 10, SPELLING_POS, SPELLING_POS_SHAPE, SPELLING_TAG_SHAPE, AS_CORPUS
    ANALYSED_MARKS, ANALYSED_POS, MARKS_LENGTH, SPELLING_SUFFIX, FIRST_LETTER
    FRONT_TAG = 30, FRONT_START, FRONT_POS_SHAPE
    INSIDE_TAG = 34, INSIDE_EDIT, INSIDE_ATTESTED, SUPPORT, SUPPORT_ATTESTED, LENGTH_ATTESTED
    ENTRY = 40, ENTRY_TAG, ENTRY_ATTESTED, CLASS_POS, CLASS_EDIT
    RAW_ATTESTED = 50, RAW_TAG


cdef class LemmaSource:
    """All that a lattice asks of a lemmatiser. This one is for a corpus that has no lemmas."""

    cdef int add_lemma(self, const Cohort& word, int tag, string& lemma) except -1 nogil:
        return 0

    cdef int learn(self, const Cohort& word, int tag, const string& lemma) except -1 nogil:
        return 0


@cython.final
cdef class Lemmatiser(LemmaSource):
    """One thread's working space."""

    cdef readonly Ranker ranker
    cdef LemmaTables tables
    cdef Lexicon lexicon
    cdef Options options
    cdef KnownWords known_words
    cdef vector[string] analysed  # the plain lemma of each analysis
    cdef vector[uint64_t] suffixes, classes
    cdef string answer_spelling  # while learning
    cdef string plain, as_written, capitalised, as_known
    cdef vector[int] letters, form_letters
    cdef Fronts fronts  # None unless they are telling
    cdef Review review  # None before format 5, as is the next
    cdef SpellingReview spelling_review

    def __init__(self, LemmaTables tables not None, weights, Lexicon lexicon, tagset, sources):
        self.tables, self.lexicon, self.ranker = tables, lexicon, Ranker(weights)
        self.options = Options(tables, lexicon, sources)
        self.options.pos_of = ints(tagset.arrays, "pos", len(tagset), 0, len(tagset)).at
        self.known_words = self.options.known_words
        if tables.has_telling_fronts:
            self.fronts = Fronts(self.options, self.ranker, tagset.parts)
        if tables.inflections is not None:
            self.review, self.spelling_review = Review(self.options), SpellingReview(self.options)

    cdef int add_lemma(self, const Cohort& word, int tag, string& lemma) except -1 nogil:
        self.options.answer.clear()
        self.answer_spelling.clear()
        self._list_plain(word, tag)
        if self.review is None:
            self.plain = self.options.at[self.ranker.best()].text
        else:
            self.review.choose_plain(word, tag, self.ranker, self.plain)
        self._list_spellings(word, tag)
        cdef int best
        if self.review is None:
            best = self.ranker.best()
        else:
            best = self.spelling_review.best(
                word, tag, self.plain, self.as_written, self.review.is_known, self.ranker
            )
        lemma.append(self.options.at[best].text)

    cdef int learn(self, const Cohort& word, int tag, const string& lemma) except -1 nogil:
        decode(word.lower, self.form_letters)
        self.plain, self.answer_spelling = self._plain(lemma), lemma
        self.options.answer = self.plain
        self._list_plain(word, tag)
        self.ranker.teach(self.options.position(self.plain))
        self._list_spellings(word, tag)
        self.ranker.teach(self.options.position(lemma))

    cdef string _plain(self, const string& lemma) noexcept nogil:
        decode(lemma, self.letters)
        return without_marks(self.letters, self.form_letters)

    cdef int _list_plain(self, const Cohort& word, int tag) except -1 nogil:
        cdef size_t number
        decode(word.lower, self.form_letters)
        self.options.size = 0
        self.options.propose_edits(word.lower, self.form_letters.size(), tag)
        if self.tables.script is not None:
            self.options.keep_well_formed(word.form)
        if self.fronts is not None:
            self.fronts.propose_relatives(word, self.form_letters, tag)
        self.analysed.clear()
        for number in range(analyses_seen(word)):
            self.analysed.push_back(self._plain(word.analyses[number].lemma))
            self.options.propose(self.analysed.back(), ANALYSED)
        endings_of(word.lower, 7, self.suffixes)
        if self.options.size > 1:
            for number in range(self.options.size):
                self._describe_plain(word, number, tag)

    cdef int _describe_plain(self, const Cohort& word, size_t number, int tag) except -1 nogil:
        cdef const string* option = &self.options.at[number].text
        cdef const int* pos_of = self.options.pos_of
        cdef int support = self.options.at[number].script.support
        cdef int pos = pos_of[tag], cut, known, agreement, attested, analysed, listed
        cdef uint64_t kind = self.options.at[number].script.ending, ending, source
        cdef uint64_t hash = self.options.at[number].hash
        cdef size_t analysis
        cdef float prior
        cdef bint is_too_short, is_joined
        analysed, source = word.analyses.size() > 0, 0
        for analysis in range(analyses_seen(word)):
            if self.analysed[analysis] == option[0]:
                agreement = 2 + (pos_of[word.analyses[analysis].tag] == pos)
                agreement += word.analyses[analysis].tag == tag
                if agreement > analysed:
                    analysed, source = agreement, word.analyses[analysis].source_tag
        known, attested = self.options.known(option[0], hash), 0
        if known >= 0:
            attested = min(self.tables.forms.at[known] - (option[0] == self.options.answer), 3)
            attested += 3 * (self.tables.pos_bits.at[known] >> pos % POS_BITS & 1)
        listed = self.known_words.listed_bits(option[0], pos_of) >> pos % POS_BITS & 1
        if self.known_words.dictionary is not None:
            self.known_words.classes(option[0], word.form != word.lower, self.classes)
        prior = ANALYSIS_HEAD_START if analysed == 4 and word.clues.empty() else 0
        if self.classes.size() and support >= REGULAR:
            prior = max(prior, DICTIONARY_HEAD_START)
        is_joined = analysed > 1 and option.size() + 1 < word.lower.size()
        is_joined = is_joined and is_joint(word.lower[option.size()])
        is_joined = self.review is not None and (is_joined or ends_at_joint(word, option.size()))
        is_joined = is_joined and word.lower.compare(0, option.size(), option[0]) == 0
        if is_joined and support >= REGULAR:
            prior = max(prior, JOINT_HEAD_START)
        is_too_short = number and not is_joined and option.size() <= (1 if attested > 3 else 2)
        if is_too_short and self.tables.combines_edits and (analysed < 2 or word.clues.size()):
            prior += 2 * MADE_UP
        if support == 1 and analysed < 2:
            prior += IRREGULAR
        if listed and number and attested < 4:
            prior, attested = max(prior, LISTED_HEAD_START), 6
        if word.clues.size() and not (attested > 3 or analysed > 1 or self.classes.size()):
            prior += MADE_UP
        self.ranker.option(prior)
        self.options.at[number].ends_at_joint = is_joined
        self.options.at[number].is_analysed = analysed > 1
        self.options.at[number].is_attested = attested > 3
        self.options.at[number].is_known = known >= 0 or listed or self.classes.size() > 0
        if number:
            attested += 7 + 7 * (
                self.lexicon.forms.find_hashed(hash, option.data(), option.size()) >= 0
            )
        if self.tables.combines_edits:
            self._describe_script(word, number, tag, attested)
        self.ranker.feature(mix(ATTESTED, attested))
        self.ranker.feature(mix(mix(ATTESTED_POS, attested), pos))
        self.ranker.feature(mix(mix(EDIT_TAG, kind), tag))
        self.ranker.feature(mix(mix(mix(EDIT_POS_SHAPE, kind), pos), word.shape))
        for ending in self.suffixes:
            self.ranker.feature(mix(mix(ending, kind), pos))
        for analysis in range(min(self.suffixes.size(), <size_t>4)):
            self.ranker.feature(mix(mix(self.suffixes[analysis], kind), PAST_POS + tag))
        ending = mix(LEMMA_SUFFIX, pos)
        for cut in range(1, min(<int>option.size(), 7) + 1):
            ending = mix_byte(ending, option[0][option.size() - cut])
            self.ranker.feature(ending)
        if analysed:
            self.ranker.feature(mix(ANALYSIS, analysed))
            self.ranker.feature(mix(mix(ANALYSIS_TAG, analysed), tag))
            self.ranker.feature(mix(mix(mix(ANALYSIS_SOURCE, analysed), source), tag))
            self.ranker.feature(mix(mix(ANALYSIS_KNOWN, analysed), known >= 0))

    cdef void _describe_script(
        self, const Cohort& word, size_t number, int tag, int attested
    ) noexcept nogil:
        """An option's edits at the front and inside, and what else than the corpus knows of it."""
        cdef const string* text = &self.options.at[number].text
        cdef EditScript script = self.options.at[number].script
        cdef int pos = self.options.pos_of[tag]
        cdef uint64_t is_same = number == 0, kind
        cdef uint64_t start = hash_bytes(text.data(), min(text.size(), <size_t>2))
        if number:
            kind = min(script.support, 3) + (script.support > 8) + (script.support > 40)
            self.ranker.feature(mix(SUPPORT, kind))
            self.ranker.feature(mix(mix(SUPPORT_ATTESTED, kind), attested))
            self.ranker.feature(mix(mix(LENGTH_ATTESTED, min(text.size(), <size_t>5)), attested))
        if self.tables.fronts.size():
            self.ranker.feature(mix(mix(FRONT_TAG, script.front), tag))
            self.ranker.feature(mix(mix(FRONT_START, script.front), start))
            self.ranker.feature(mix(mix(mix(FRONT_POS_SHAPE, script.front), pos), word.shape))
        if self.fronts is not None:
            self.fronts.describe(word, self.options.at[number], tag, attested)
        if script.inside:
            self.ranker.feature(mix(mix(INSIDE_TAG, script.inside), tag))
            self.ranker.feature(mix(mix(INSIDE_EDIT, script.inside), script.ending))
            self.ranker.feature(mix(INSIDE_ATTESTED, attested))
        if self.known_words.raw is not None:
            kind = mix(self.known_words.raw_band(text[0]), is_same)
            self.ranker.feature(mix(mix(RAW_ATTESTED, kind), attested))
            self.ranker.feature(mix(mix(RAW_TAG, kind), tag))
        if self.known_words.dictionary is not None:
            kind = mix(self.classes.size() > 0, is_same)
            self.ranker.feature(mix(mix(ENTRY, kind), word.clues.size() > 0))
            self.ranker.feature(mix(mix(ENTRY_TAG, kind), tag))
            self.ranker.feature(mix(mix(ENTRY_ATTESTED, kind), attested))
            for kind in self.classes:
                self.ranker.feature(mix(mix(CLASS_POS, kind), pos))
                self.ranker.feature(mix(mix(mix(CLASS_EDIT, kind), script.ending), pos))

    cdef void _list_spellings(self, const Cohort& word, int tag) noexcept nogil:
        cdef uint64_t hash = hash_bytes(self.plain.data(), self.plain.size())
        cdef int known = self.options.known(self.plain, hash), letter
        cdef vector[string] cut
        cdef size_t at
        decode(word.form, self.form_letters)
        decode(self.plain, self.letters)
        self.capitalised.clear()
        self.as_written.clear()
        self.as_known.clear()
        for at in range(self.letters.size()):
            letter = self.letters[at]
            append(self.capitalised, letter if at else to_upper(letter))
            if at < self.form_letters.size() and self._is_case_of(self.form_letters[at], letter):
                letter = self.form_letters[at]
            append(self.as_written, letter)
        if self.fronts is not None and word.form != word.lower and word.shape != ALL_CAPITALS:
            if first_letters(word.lower, 1) != first_letters(self.plain, 1):
                self.as_written = self.capitalised  # a changed start keeps the word's capital
        cdef bint has_capitals = self.as_written != self.plain
        self.options.size = 0
        if not (self.tables.combines_edits and self._is_acronym(word, hash)):
            self.options.propose(self.plain, SMALL)
        self.options.propose(self.as_written, AS_WRITTEN)
        self.options.propose(self.capitalised, CAPITALISED)
        for at in range(analyses_seen(word)):
            if self.analysed[at] == self.plain:
                self.options.propose(word.analyses[at].lemma, ANALYSED)
        if known >= 0:
            self.as_known = self.lexicon.lemmas.at(self.tables.spellings.at[known])
            self.options.propose(self.as_known, AS_KNOWN)
        if self.tables.mark.size():
            self.options.propose_compounds(self.plain, self.plain)
            if has_capitals:
                self.options.propose_compounds(self.plain, self.as_written)
        if self.tables.pieces is not None:
            self.tables.pieces.cut(self.plain, self.answer_spelling, cut)
            for at in range(cut.size()):
                self.options.propose(cut[at], PIECES)
                if has_capitals and self.as_written.size() == self.plain.size():
                    self.options.propose(
                        self.tables.pieces.recased(cut[at], self.as_written), PIECES
                    )
        if self.options.size > 1:
            for at in range(self.options.size):
                self._describe_spelling(word, self.options.at[at], tag, known >= 0)

    cdef inline bint _is_case_of(self, int written, int small) noexcept nogil:
        if self.tables.script is not None and to_upper(small) == written:  # as of a final form
            return True
        return lower(written) == small

    cdef void _describe_spelling(
        self, const Cohort& word, const Option& option, int tag, bint is_known
    ) noexcept nogil:
        cdef int pos = self.options.pos_of[tag], analysed, marks
        cdef bint starts_alike = option.text[0] == self.plain[0]
        cdef uint64_t kind, ending = self.suffixes[min(self.suffixes.size(), <size_t>3) - 1]
        cdef size_t analysis
        analysed = word.analyses.size() > 0
        marks = min(option.text.size() - self.plain.size(), <size_t>3)
        for analysis in range(analyses_seen(word)):
            if word.analyses[analysis].lemma == option.text:
                analysed = max(analysed, 2 + (word.analyses[analysis].tag == tag))
        kind = mix(option.script.ending, starts_alike)
        self.ranker.option(ANALYSIS_HEAD_START if analysed == 3 else 0)
        self.ranker.feature(mix(SPELLING, kind))
        self.ranker.feature(mix(mix(SPELLING_POS, kind), pos))
        self.ranker.feature(mix(mix(mix(SPELLING_POS_SHAPE, kind), pos), word.shape))
        self.ranker.feature(mix(mix(mix(SPELLING_TAG_SHAPE, kind), tag), word.shape))
        self.ranker.feature(mix(mix(mix(AS_CORPUS, is_known), option.text == self.as_known), pos))
        self.ranker.feature(mix(mix(mix(ANALYSED_MARKS, kind), analysed), marks))
        self.ranker.feature(mix(mix(mix(ANALYSED_POS, kind), analysed), pos))
        self.ranker.feature(mix(mix(MARKS_LENGTH, marks), min(self.plain.size(), <size_t>16)))
        self.ranker.feature(mix(mix(SPELLING_SUFFIX, kind), ending))
        self.ranker.feature(mix(mix(FIRST_LETTER, starts_alike), mix(tag, word.shape)))
        if self.tables.pieces is not None:
            self.tables.pieces.describe(option.text, tag, self.answer_spelling, self.ranker)

    cdef bint _is_acronym(self, const Cohort& word, uint64_t hash) noexcept nogil:
        """Whether the plain lemma is short, in capitals, and no word in lower case."""
        if word.shape != ALL_CAPITALS or self.plain.size() > LONGEST_ACRONYM:
            return False
        cdef bint is_new = word.lower_index < 0 and self.plain == word.lower
        return is_new and not self.options.is_word(self.plain, hash)


cdef inline size_t analyses_seen(const Cohort& word) noexcept nogil:
    return min(word.analyses.size(), MOST_ANALYSES)


cdef inline uint64_t mix_byte(uint64_t key, char byte) noexcept nogil:
    """Stored models hash a byte as signed, which a plain `char` is on x86 and not on ARM Linux."""
    return mix(key, <signed char>byte)


cdef void endings_of(const string& text, size_t most, vector[uint64_t]& keys) noexcept nogil:
    """Hashes of the last letter, the last two, and so on."""
    cdef uint64_t key = 0
    cdef int at
    keys.clear()
    for at in range(<int>text.size() - 1, -1, -1):
        key = mix_byte(key, text[at])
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
