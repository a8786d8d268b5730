"""A second look at the best few lemmas, from the other side: would each be written as the word?

The learned choice goes from the word's ending to an edit, and a known word nearly always wins. Here
options that nothing founds are struck out, and each contender also pays for
p(lemma) p(word | lemma, tag). As a feature, that score is learned away; and as the only one, it
follows a wrong tag to a wrong lemma.
"""

cdef float CONTENDING = 2.5  # how far an option may be behind the best
cdef float REVIEW_POWER = 0.22
cdef float LEAST_LOG_CHANCE = -10
cdef float NO_CHANCE = 0.01
cdef float INFLECTING = 0.3  # a tag leaves a smaller share of its lemmas as they are
cdef int FEW_PAIRS = 2, COMMON_TAG = 400  # a change that so few have among so many is irregular
cdef size_t SHORTEST_HEAD = 3  # bytes of a word that ends a compound


@cython.final
cdef class Review:
    cdef Options options
    cdef Inflections inflections
    cdef Lexicon lexicon
    cdef vector[float] scores
    cdef vector[int] letters
    cdef string key
    cdef bint is_known  # the plain lemma that was last chosen

    def __init__(self, Options options not None):
        self.options, self.lexicon = options, options.lexicon
        self.inflections = options.tables.inflections

    cdef int choose_plain(
        self, const Cohort& word, int tag, Ranker ranker, string& lemma
    ) except -1 nogil:
        """Among the options that `ranker` has in hand."""
        ranker.score_all(self.scores)
        cdef int best = self._best(word, tag) if self.scores.size() > 1 else 0
        if not best and self.scores.size() > 1 and self._is_stated(word, tag):
            best = self._stated_option(word, tag)
        self.is_known = self.scores.size() > 1 and self.options.at[best].is_known
        lemma.assign(self.options.at[best].text)
        if best and self._is_only_a_stem(self.options.at[best]):
            self._follow(lemma, tag)
        if best and (self.is_known or word.lower.compare(0, lemma.size(), lemma) == 0):
            return 0
        if best and self.options.at[best].is_analysed:
            return 0
        cdef size_t size = self._size_without_ending(word, tag)
        if size < word.lower.size() and size < lemma.size():
            lemma.assign(word.lower, 0, size)

    cdef int _best(self, const Cohort& word, int tag) except -1 nogil:
        cdef int best = argmax(self.scores), rivals = 0, number
        cdef bint is_stated = self._is_stated(word, tag)
        while best and self._is_unfounded(word, self.options.at[best], tag, is_stated):
            self.scores[best] = -INFINITY
            best = argmax(self.scores)
        if self.options.at[best].ends_at_joint or not self.inflections.has_wordlike_lemmas:
            return best
        for number in range(<int>self.scores.size()):
            if number == best:
                continue
            if self.scores[number] < self.scores[best] - CONTENDING or (
                number and self._is_unfounded(word, self.options.at[number], tag, is_stated)
            ):
                self.scores[number] = -INFINITY
            else:
                rivals += 1
        if not rivals:
            return best
        cdef int shared = self._shared_letters(self.options.at[best].text)
        cdef float cost
        for number in range(<int>self.scores.size()):
            if self.scores[number] > -INFINITY:
                cost = self._cost(word, self.options.at[number], tag, shared)
                self.scores[number] -= REVIEW_POWER * cost
        return argmax(self.scores)

    cdef int _shared_letters(self, const string& text) noexcept nogil:
        """How many of its first letters all the contenders have. Those cost each the same."""
        cdef size_t number, at, size = text.size()
        cdef const string* other
        for number in range(self.scores.size()):
            if self.scores[number] > -INFINITY:
                other, at = &self.options.at[number].text, 0
                while at < min(size, other.size()) and other[0][at] == text[at]:
                    at += 1
                size = at
        cdef int letters = 0
        for at in range(1, size + 1):
            letters += at == text.size() or starts_letter(text[at])
        return letters

    cdef float _cost(
        self, const Cohort& word, const Option& option, int tag, int shared
    ) noexcept nogil:
        decode(option.text, self.letters)
        cdef int change = self._change(word, option, tag)
        cdef float chance = self.inflections.chance(change, tag, self.letters)
        return self.lexicon.spelling_cost(self.letters, shared) - max(log(chance), LEAST_LOG_CHANCE)

    cdef int _change(self, const Cohort& word, const Option& option, int tag) noexcept nogil:
        """Its number, past any change at the front; or -1. Its spelling is left in `key`."""
        cdef const vector[Change]* fronts = &self.options.tables.fronts
        cdef const Change* front = NULL
        if 0 < option.script.front <= fronts.size():
            front = &fronts[0][option.script.front - 1]
        if front != NULL and may_change(front[0], word.lower, self.options.pos_of[tag]):
            spell_change(option.text, front.new + word.lower.substr(front.old.size()), self.key)
        else:
            spell_change(option.text, word.lower, self.key)
        return self.inflections.changes.find(self.key)

    cdef bint _is_stated(self, const Cohort& word, int tag) noexcept nogil:
        """Whether a dictionary with labels gives the word's lemmas, this tag's among them."""
        cdef const int* pos_of = self.options.pos_of
        cdef size_t at
        if not self.options.known_words.knows_whole(word):
            return False
        for at in range(word.analyses.size()):
            if pos_of[word.analyses[at].tag] == pos_of[tag] and word.analyses[at].lemma.empty():
                return False
        return has_any_stem(word) and self.options.known_words.dictionary.has_labels

    cdef int _stated_option(self, const Cohort& word, int tag) noexcept nogil:
        """In place of the word itself, if that is nobody's lemma and its tag nearly always
        inflects: what the dictionary gives under this very tag. Else 0.
        """
        cdef size_t at
        if self.options.at[0].is_known or self.options.at[0].is_analysed:
            return 0
        if self._share_unchanged(tag) >= INFLECTING:
            return 0
        for at in range(word.analyses.size()):
            if word.analyses[at].tag == tag:
                return max(self.options.position(word.analyses[at].lemma), 0)
        return 0

    cdef inline bint _is_only_a_stem(self, const Option& option) noexcept nogil:
        """A dictionary may file a verb's past under one of its forms, which no edit leads to."""
        return option.is_analysed and not option.is_attested and option.script.support <= FEW_PAIRS

    cdef void _follow(self, string& lemma, int tag) noexcept nogil:
        """To its own lemma, if the corpus has it as a form with this part of speech."""
        cdef int form = self.lexicon.forms.find(lemma), entry
        if form <= 0:
            return
        for entry in range(self.lexicon.firsts.at[form], self.lexicon.firsts.at[form + 1]):
            if self.options.pos_of[self.lexicon.tags.at[entry]] == self.options.pos_of[tag]:
                if self.lexicon.entry_lemmas.at[entry]:
                    lemma.assign(self.lexicon.lemmas.at(self.lexicon.entry_lemmas.at[entry]))
                    return

    cdef float _share_unchanged(self, int tag) noexcept nogil:
        """Of the words with this tag, those that are their own lemma."""
        self.letters.clear()
        self.key.assign(b"\t")
        return self.inflections.chance(self.inflections.changes.find(self.key), tag, self.letters)

    cdef bint _is_unfounded(
        self, const Cohort& word, const Option& option, int tag, bint is_stated
    ) noexcept nogil:
        """It is not what the dictionary states; or no word, though the dictionary knows the form;
        or it has the change of an irregular word that is not its own last part.
        """
        if option.is_analysed or option.ends_at_joint:
            return False
        cdef bint is_odd = self._is_odd(option.script)
        if is_stated and (is_odd or not self._may_differ(word, option, tag)):
            return True
        if not option.is_known and self.options.known_words.knows_whole(word):
            if has_stems(word) and not self.options.known_words.spells(option.text):
                return True
        if option.script.front or not self.inflections.has_wordlike_lemmas:
            return False
        # With no dictionary, a lemma that nothing knows may well be a word.
        cdef bint is_invented = self.options.known_words.dictionary is not None
        is_invented &= not option.is_known
        if not (is_odd or is_invented):
            return False
        cdef int change = self._change(word, option, tag)
        is_invented &= self.key[0] != b"\t"  # the edit adds letters
        if is_invented and not is_odd:
            decode(option.text, self.letters)
            return self.inflections.chance(change, tag, self.letters) < NO_CHANCE
        if is_invented or (is_odd and self.inflections.is_rare(change, tag, FEW_PAIRS, COMMON_TAG)):
            return not self._is_compound(word.lower, option.text)
        return False

    cdef bint _is_odd(self, const EditScript& script) noexcept nogil:
        """Whether few lemmas have these edits, or have them together."""
        if not script.inside:
            return script.support <= FEW_PAIRS
        cdef const Change* inside = &self.options.tables.insides[script.inside - 1]
        if script.ending == UNCHANGED:
            return inside.support <= FEW_PAIRS
        return inside.is_irregular or script.support <= FEW_PAIRS

    cdef bint _may_differ(self, const Cohort& word, const Option& option, int tag) noexcept nogil:
        """From what the dictionary states, as a corpus may have its own idea of a lemma: it is the
        corpus's by an ending alone, or the tag often adds the word's ending to a lemma.
        """
        if option.is_attested and not option.script.inside and option.text[0] == word.lower[0]:
            return True
        cdef int change = self._change(word, option, tag)
        return self.key[0] == b"\t" and not self.inflections.is_rare(change, tag, FEW_PAIRS, 0)

    cdef bint _is_compound(self, const string& word, const string& lemma) noexcept nogil:
        """Whether the two end in a form of the corpus and its lemma, as `overtook` does."""
        cdef size_t start = 1
        cdef int form, entry
        while start + SHORTEST_HEAD <= word.size() and start < lemma.size():
            if word[start - 1] != lemma[start - 1]:
                break
            form = self.lexicon.forms.find_bytes(word.data() + start, word.size() - start)
            if form > 0:
                for entry in range(self.lexicon.firsts.at[form], self.lexicon.firsts.at[form + 1]):
                    entry = self.lexicon.entry_lemmas.at[entry]
                    if self.lexicon.lemmas.at(entry) == lemma.substr(start):
                        return True
            start += 1
        return False

    cdef size_t _size_without_ending(self, const Cohort& word, int tag) noexcept nogil:
        """Under a tag that inflects, an acronym or a number loses what follows its last sign."""
        cdef size_t place = word.lower.find_last_of(b"-:'"), at
        if not 0 < place < word.lower.size() - 1 or not ends_at_joint(word, place):
            return word.lower.size()
        for at in range(place + 1, word.form.size()):
            if 0 < <signed char>word.form[at] < ord("a"):
                return word.lower.size()
        return place if self._share_unchanged(tag) < INFLECTING else word.lower.size()


cdef bint ends_at_joint(const Cohort& word, size_t size) noexcept nogil:
    """Whether so many bytes of it end in a capital, a digit or a sign, and a joint follows."""
    if not 0 < size < min(word.lower.size(), word.form.size()) or not is_joint(word.form[size]):
        return False
    cdef signed char last = word.form[size - 1]
    if last > 0:
        return last < ord("a")
    if size > 1 and word.form[size - 2] == <char>0xC2:  # `§`, `°` and their like
        return True
    return word.form[size - 1] != word.lower[size - 1] or word.shape == WITH_DIGITS


cdef bint has_any_stem(const Cohort& word) noexcept nogil:
    cdef size_t at
    for at in range(word.analyses.size()):
        if word.analyses[at].lemma.size():
            return True
    return False


cdef bint has_stems(const Cohort& word) noexcept nogil:
    """Whether each of its analyses has a lemma."""
    cdef size_t at
    for at in range(word.analyses.size()):
        if word.analyses[at].lemma.empty():
            return False
    return word.analyses.size() > 0


cdef inline int argmax(const vector[float]& scores) noexcept nogil:
    """The first of those that tie."""
    cdef int number, best = 0
    for number in range(1, <int>scores.size()):
        best = number if scores[number] > scores[best] else best
    return best
