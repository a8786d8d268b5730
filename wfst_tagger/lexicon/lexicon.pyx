"""The corpus's words: each form's readings and counts, and the probability of any spelling.

Looking a word up, and weighing its spelling, are linear in its letters.
"""

cimport cython
from libc.math cimport exp, log, pow
from libc.stdint cimport uint32_t
from libc.string cimport memcpy
from libcpp.algorithm cimport nth_element, sort
from libcpp.string cimport string

from wfst_tagger.automata.arrays cimport Ints, find_sorted, floats, ints, offsets
from wfst_tagger.automata.keys cimport prefetch
from wfst_tagger.automata.letters cimport append, category, decode, lower, to_upper
from wfst_tagger.lexicon cimport cohort as shapes
from wfst_tagger.lexicon.cohort cimport Analysis

from collections import namedtuple

from wfst_tagger.automata.tables import part

include "trie.pxi"

Entry = namedtuple("Entry", "lemma tag occurrences")
SHAPE_NAMES = ("lower", "capitalised", "initial", "capitals", "number", "digits", "symbol")
SPELLING_ORDER = 5
cdef int HISTORY = SPELLING_ORDER - 1
cdef double FOREIGN_LETTER = 1e-3  # the chance of any one letter before any is seen


@cython.final
cdef class Lexicon:
    """A transducer from forms to entries. An entry is a tag with its count and commonest lemma.

    Form 0, tag 0 and entry 0 are the sentence boundary. A form with no entries is unseen.
    """

    def __init__(
        self, Symbols forms not None, Symbols lemmas not None, int tag_count, object arrays
    ):
        self.forms, self.lemmas, self.tag_count, self.arrays = forms, lemmas, tag_count, arrays
        self.tags = ints(arrays, "tags", -1, 0, tag_count)
        self.firsts = offsets(arrays, "firsts", forms.size, self.tags.size)
        self.entry_lemmas = ints(arrays, "lemmas", self.tags.size, 0, lemmas.size)
        self.counts = floats(arrays, "counts", self.tags.size, 1e-9)
        self.suffixes = ContextTrie(part("suffixes", arrays), tag_count)
        self.spellings = ContextTrie(part("spellings", arrays), 0x110001)
        if self.suffixes.firsts.at[1] == self.suffixes.firsts.at[0]:
            raise ValueError("the guesser has no guess")
        if fronts := part("fronts", arrays):
            self._read_fronts(fronts)
        cdef int form, once = 0
        for form in range(1, forms.size):
            self.words += self.frequency(form)
            once += self.frequency(form) == 1
        self.unseen_share = (once + 1) / (self.words + 2)  # Good 1953

    cdef int _read_fronts(self, object arrays) except -1:
        cdef Symbols texts = Symbols(part("texts", arrays))
        cdef Ints groups = ints(arrays, "groups", texts.size, 0, 2**31 - 1)
        cdef const float* shares = floats(arrays, "shares", texts.size, 0)
        cdef vector[float] most = vector[float](self.lemmas.size)
        cdef int at, lemma
        self.fronted = ContextTrie(part("tags", arrays), self.tag_count)
        for at in range(texts.size):
            old, _, new = texts[at].encode().partition(b"\t")
            self.fronts.push_back(Front(old, new, groups.at[at], min(shares[at], 1)))
        self.lemma_tags.resize(self.lemmas.size)
        for at in range(1, self.tags.size):
            lemma = self.entry_lemmas.at[at]
            if lemma and self.counts[at] > most[lemma]:
                most[lemma], self.lemma_tags[lemma] = self.counts[at], self.tags.at[at]

    cdef int tag_of_kin(self, const Cohort& word, const Front& front, string& kin) noexcept nogil:
        """Fill `kin` with the word as it is without this change, if it can have it. Gives the
        likeliest tag of that as a word or a lemma, or 0. Inside a sentence, a word with a capital
        is first looked for as a name.
        """
        cdef vector[int] letters
        cdef string name
        cdef size_t at
        cdef int tag = 0
        kin.clear()
        if word.lower.size() <= front.old.size() + 2:
            return 0
        if word.lower.compare(0, front.old.size(), front.old):
            return 0
        kin.append(front.new).append(word.lower.substr(front.old.size()))
        if word.form != word.lower:
            decode(kin, letters)
            for at in range(letters.size()):
                append(name, letters[at] if at else to_upper(letters[at]))
            if word.initial:
                tag = self._tag_as_word_or_lemma(kin)
            tag = tag or self._tag_as_word_or_lemma(name)
        return tag or self._tag_as_word_or_lemma(kin)

    cdef int _tag_as_word_or_lemma(self, const string& text) noexcept nogil:
        cdef int tag = self.likeliest_tag(self.forms.find(text))
        cdef int lemma = -1 if tag else self.lemmas.find(text)
        return self.lemma_tags[lemma] if lemma > 0 else tag

    cdef void look_up(self, Cohort& word, vector[int]& letters) noexcept nogil:
        """Fill in what follows from `word.form` and `word.initial`, and give its letters."""
        cdef int letter
        cdef size_t at
        cdef string capitalised
        decode(word.form, letters)
        word.lower.clear()
        for letter in letters:
            append(word.lower, lower(letter))
        word.shape = shape_of_letters(letters, word.initial)
        word.wordlike = word.shape != shapes.SYMBOL
        word.index = word.lower_index = self.forms.find(word.form)
        if word.lower != word.form:
            word.variant = word.lower_index = self.forms.find(word.lower)
        else:
            for at in range(letters.size()):
                append(capitalised, letters[at] if at else to_upper(letters[at]))
            word.variant = self.forms.find(capitalised) if capitalised != word.form else -1
        word.count = self.frequency(word.index)

    cdef float frequency(self, int form) noexcept nogil:
        cdef float total = 0
        cdef int entry
        if form > 0:
            for entry in range(self.firsts.at[form], self.firsts.at[form + 1]):
                total += self.counts[entry]
        return total

    cdef int entry(self, int form, int tag) noexcept nogil:
        """-1 if the form does not have that tag."""
        cdef int entry
        if form > 0:
            for entry in range(self.firsts.at[form], self.firsts.at[form + 1]):
                if self.tags.at[entry] == tag:
                    return entry
        return -1

    cdef int likeliest_tag(self, int form) noexcept nogil:
        """Or 0, for a form that is unseen."""
        cdef int entry, best = 0
        if form > 0:
            for entry in range(self.firsts.at[form], self.firsts.at[form + 1]):
                best = entry if not best or self.counts[entry] > self.counts[best] else best
        return self.tags.at[best] if best else 0

    cdef double spelling_cost(self, vector[int]& letters, int start=0) noexcept nogil:
        """-log p(the letters from `start`, and then the word's end), by an n-gram model."""
        cdef double cost = 0, chance, kept, seen
        cdef int at, back, node, label, size = letters.size()
        for at in range(start, size + 1):
            label, node, chance = letters[at] + 1 if at < size else 0, 0, FOREIGN_LETTER
            for back in range(1, HISTORY + 2):
                kept = self.spellings.backoff(node, 3)
                chance *= kept
                seen = self.spellings.count(node, label)
                chance += (1 - kept) * seen / self.spellings.totals[node]
                node = self.spellings.child(node, letters[at - back] + 1 if back <= at else 0)
                if node < 0:
                    break
            cost -= log(chance)
        return cost

    cdef double word_cost(self, const Cohort& word, vector[int]& letters) noexcept nogil:
        """-log p(word): its share of the corpus, or that of unseen words times its spelling's."""
        if word.count:
            return -log((1 - self.unseen_share) * word.count / self.words)
        return self.spelling_cost(letters) - log(self.unseen_share)

    def count(self, str form):
        """How often the corpus has `form`."""
        return self.frequency(self.forms.index(form))

    def cost_of_spelling(self, str form):
        cdef vector[int] letters
        decode(form.encode(), letters)
        return self.spelling_cost(letters)

    def entries(self, int form):
        """The readings of the form with this number."""
        if not 0 <= form < self.forms.size:
            return []
        return [
            Entry(self.lemmas[self.entry_lemmas.at[at]], self.tags.at[at], self.counts[at])
            for at in range(self.firsts.at[form], self.firsts.at[form + 1])
        ]


cdef Shape shape_of_letters(vector[int]& letters, bint initial) noexcept nogil:
    cdef int letter, small = 0, capitals = 0, digits = 0
    for letter in letters:
        letter = category(letter)
        small += letter == ord("x")
        capitals += letter == ord("X")
        digits += letter == ord("0")
    if digits:
        return shapes.WITH_DIGITS if small or capitals else shapes.NUMBER
    if not small and not capitals:
        return shapes.SYMBOL
    if capitals > 1 and not small:
        return shapes.ALL_CAPITALS
    if category(letters[0]) == ord("X"):
        return shapes.SENTENCE_INITIAL if initial else shapes.CAPITALISED
    return shapes.LOWER_CASE


def shape_of(str form, bint initial):
    """The index in `SHAPE_NAMES` of the guesser that serves `form`."""
    cdef vector[int] letters
    decode(form.encode(), letters)
    return shape_of_letters(letters, initial)


def lower_case(str text):
    """Lower case letter by letter, as the kernel has it. `str.lower` may change the length."""
    cdef Py_UCS4 letter
    return text.lower() if text.isascii() else "".join([chr(lower(letter)) for letter in text])


include "casing.pxi"
include "guesser.pxi"
