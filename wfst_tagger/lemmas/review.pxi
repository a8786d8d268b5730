"""A second look at the best few lemmas, from the other side: would each be written as the word?

The learned choice goes from the word's ending to an edit, and a known word nearly always wins. Here
each contender also pays for p(lemma) p(word | lemma, tag). As a feature, that score was learned
away; and as the only one, it follows a wrong tag to a wrong lemma.
"""

cdef float CONTENDING = 2.5  # how far an option may be behind the best
cdef float REVIEW_POWER = 0.22
cdef float LEAST_LOG_CHANCE = -10
cdef int FEW_PAIRS = 2, COMMON_TAG = 400  # a change that so few pairs have among so many is irregular
cdef size_t SHORTEST_HEAD = 3  # bytes of an irregular word that ends a compound


@cython.final
cdef class Review:
    cdef Options options
    cdef Inflections inflections
    cdef Lexicon lexicon
    cdef vector[float] scores
    cdef vector[int] letters
    cdef string key

    def __init__(self, Options options not None):
        self.options, self.lexicon = options, options.lexicon
        self.inflections = options.tables.inflections

    cdef int best(self, const Cohort& word, int tag, Ranker ranker) except -1 nogil:
        """Of the options that `ranker` has in hand."""
        cdef int best, rival = 0, number
        cdef float highest
        ranker.score_all(self.scores)
        if self.scores.size() < 2:
            return 0
        best = argmax(self.scores)
        while best and self._is_unfounded(word, self.options.at[best], tag):
            self.scores[best] = -INFINITY
            best = argmax(self.scores)
        highest = self.scores[best]
        for number in range(<int>self.scores.size()):
            if self.scores[number] < highest - CONTENDING:
                self.scores[number] = -INFINITY
            elif number and number != best and self._is_unfounded(word, self.options.at[number], tag):
                self.scores[number] = -INFINITY
            elif number != best:
                rival += 1
        if not rival or self.options.at[best].ends_at_joint or not self.inflections.has_wordlike_lemmas:
            return best
        for number in range(<int>self.scores.size()):
            if self.scores[number] > -INFINITY:
                self.scores[number] -= REVIEW_POWER * self._cost(word, self.options.at[number], tag)
        return argmax(self.scores)

    cdef float _cost(self, const Cohort& word, const Option& option, int tag) noexcept nogil:
        cdef int change = self._change(word, option, tag)
        decode(option.text, self.letters)
        cdef float chance = self.inflections.chance(change, tag, self.letters)
        return self.lexicon.spelling_cost(self.letters) - max(log(chance), LEAST_LOG_CHANCE)

    cdef int _change(self, const Cohort& word, const Option& option, int tag) noexcept nogil:
        """Past any change at the front. It leaves its spelling in `key`."""
        cdef const vector[Change]* fronts = &self.options.tables.fronts
        cdef const Change* front
        if 0 < option.script.front <= fronts.size():
            front = &fronts[0][option.script.front - 1]
            if may_change(front[0], word.lower, self.options.pos_of[tag]):
                spell_change(option.text, front.new + word.lower.substr(front.old.size()), self.key)
                return self.inflections.changes.find(self.key)
        spell_change(option.text, word.lower, self.key)
        return self.inflections.changes.find(self.key)

    cdef bint _is_unfounded(self, const Cohort& word, const Option& option, int tag) noexcept nogil:
        """It is no word, though the dictionary knows what the form is; or it has the change of an
        irregular word that is not its own last part.
        """
        if option.is_analysed or option.ends_at_joint:
            return False
        if not option.is_known and (self.options.at[0].is_entry or has_stems(word)):
            return True
        cdef uint64_t inside = option.script.inside
        cdef bint is_odd_inside = inside and self.options.tables.insides[inside - 1].is_irregular
        if option.script.front or (option.script.support > FEW_PAIRS and not is_odd_inside):
            return False
        cdef int change = self._change(word, option, tag)
        if not self.inflections.is_rare(change, tag, FEW_PAIRS, COMMON_TAG):
            return False
        return not self._is_compound(word.lower, option.text)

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
                    if self.lexicon.lemmas.at(self.lexicon.entry_lemmas.at[entry]) == lemma.substr(start):
                        return True
            start += 1
        return False


cdef bint has_stems(const Cohort& word) noexcept nogil:
    """Whether the dictionary has the word, and gives each of its readings a lemma."""
    cdef size_t at
    for at in range(word.analyses.size()):
        if word.analyses[at].lemma.empty():
            return False
    return word.clues.size() > 0 and word.analyses.size() > 0


cdef inline int argmax(const vector[float]& scores) noexcept nogil:
    """The first of those that tie."""
    cdef int number, best = 0
    for number in range(1, <int>scores.size()):
        best = number if scores[number] > scores[best] else best
    return best
