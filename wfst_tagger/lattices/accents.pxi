# Words as old type and plain keyboards have them: a capital with no accent, and `oe` for `œ`.
# With a dictionary to say that it is no word, also one in lower case with a wrong accent or none.
# And signs that the corpus's typesetters did not use.
#
# Only a word that nothing knows is tried: once for each accent that each capital may lack, and in
# the corpus once for each pair of those.

cdef size_t SHORTEST_INSIDE = 5  # letters; inside a sentence, a shorter word is taken for a name
cdef size_t SHORTEST_IN_CAPITALS = 3, LONGEST_IN_CAPITALS = 16
cdef double RESPELLING_COST = 6  # in a sentence's score, so that the right spelling still wins
cdef float FEW_SIGNS = 5
cdef tuple SIGN_FAMILIES = ("- -- – — ―", "\" `` '' « » ‹ › _", ". ! ?")
cdef tuple ONE_SIDED = ("``", "''")  # so they stand for other marks only as a last resort
cdef size_t LONGEST_RESPELT = 30  # bytes
cdef vector[string] LIGATURES = [text.encode() for text in "oe œ Oe Œ OE Œ ae æ Ae Æ AE Æ".split()]


@cython.final
cdef class Accents:
    """`accents` has the letters that the corpus makes of each bare one, the commonest first."""

    def __init__(self, dict accents not None, Analyses analyses not None):
        self.analyses, self.lexicon = analyses, analyses.lexicon
        for family in SIGN_FAMILIES:
            self._add_signs(family.split())
        for bare, letters in accents.items():
            self.of_capital[to_upper(ord(bare))] = [to_upper(ord(letter)) for letter in letters]
            for old in bare + letters:
                self.of_small[ord(old)] = [ord(letter) for letter in letters if letter != old]

    cdef bint restore(self, Cohort& word) noexcept nogil:
        """Make a word that has been looked up the known one that it stands for, if there is one."""
        if not word.wordlike:
            return self._take_usual_sign(word)
        if word.count or self.lexicon.frequency(word.lower_index) or self.analyses.has_transducers:
            return False
        self.variants.clear()
        self._add_ligatures(word.form)
        if word.form != word.lower and self.of_capital.size():
            self._add_accents(word)
        if self.analyses.dictionary is not None and self._is_spelt_small(word):
            if self._is_known(word.form):
                return False
            self._add_other_accents(word)
        elif self.variants.empty() or self._is_known(word.form):
            return False
        cdef size_t number
        cdef int best = -1
        cdef float most = 0, count
        for number in range(self.variants.size()):
            count = self._count(self.variants[number])
            if count > most:
                best, most = number, count
        for number in range(self.singles if best < 0 else 0):
            if self._is_known(self.variants[number]):
                best = number
                break
        if best >= 0:
            word.form = self.variants[best]
            word.written.clear()
        return best >= 0

    cdef int _add_signs(self, list family) except -1:
        """The usual one stands for those that the corpus lacks, or has a few times as no sign."""
        count = self.lexicon.count
        common = [sign for sign in family if count(sign) >= FEW_SIGNS]
        common = [sign for sign in common if sign not in ONE_SIDED] or common
        usual = max(common, key=count, default=None)
        for sign in family if usual else ():
            if not count(sign) or (count(sign) < FEW_SIGNS and self._pos(sign) != self._pos(usual)):
                self.usual_signs[sign.encode()] = usual.encode()

    cdef int _pos(self, str sign) except -1:
        cdef int tag = self.lexicon.likeliest_tag(self.lexicon.forms.index(sign))
        return self.analyses.tags.pos_of.at[tag]

    cdef bint _take_usual_sign(self, Cohort& word) noexcept nogil:
        if not self.usual_signs.count(word.form):
            return False
        if word.written.empty():
            word.written = word.form
        word.form = self.usual_signs[word.form]
        return True

    cdef void _add_ligatures(self, const string& form) noexcept nogil:
        cdef size_t number, place
        for number in range(LIGATURES.size()):
            place = form.find(LIGATURES[number])
            if place < form.size():
                self.variants.push_back(form)
                self.variants.back().replace(place, LIGATURES[number].size(), LIGATURES[number ^ 1])
        self.singles = self.variants.size()

    cdef void _add_accents(self, const Cohort& word) noexcept nogil:
        cdef size_t size, end = 1, number
        decode(word.form, self.letters)
        size = self.letters.size()
        if word.shape == ALL_CAPITALS:
            end = size if SHORTEST_IN_CAPITALS <= size <= LONGEST_IN_CAPITALS else 0
        elif not word.initial and size < SHORTEST_INSIDE:
            return
        self._accent_one(end, self.of_capital)
        self.singles = self.variants.size()
        for number in range(self.singles if end > 1 else 0):
            decode(self.variants[number], self.letters)
            self._accent_one(self.letters.size(), self.of_capital)

    cdef bint _is_spelt_small(self, const Cohort& word) noexcept nogil:
        if self.of_small.empty() or word.form.size() < SHORTEST_IN_CAPITALS:
            return False
        return word.shape == LOWER_CASE and word.form.size() <= LONGEST_RESPELT

    cdef void _add_other_accents(self, const Cohort& word) noexcept nogil:
        decode(word.form, self.letters)
        self._accent_one(self.letters.size(), self.of_small)
        self.singles = self.variants.size()

    cdef void _accent_one(self, size_t end, Letters& accents) noexcept nogil:
        """Add each variant of `letters` that has an accent on one of the first so many."""
        cdef size_t place, at
        cdef int accented
        for place in range(end):
            if not accents.count(self.letters[place]):
                continue
            for accented in accents[self.letters[place]]:
                self.variants.resize(self.variants.size() + 1)
                for at in range(self.letters.size()):
                    append(self.variants.back(), accented if at == place else self.letters[at])

    cdef void _lower(self, const string& form) noexcept nogil:
        cdef int letter
        decode(form, self.letters)
        self.small.clear()
        for letter in self.letters:
            append(self.small, lower(letter))

    cdef float _count(self, const string& form) noexcept nogil:
        self._lower(form)
        cdef float count = self.lexicon.frequency(self.lexicon.forms.find(form))
        return count + self.lexicon.frequency(self.lexicon.forms.find(self.small))

    cdef bint _is_known(self, const string& form) noexcept nogil:
        """To a lexicon or the dictionary."""
        self._lower(form)
        if has_form(self.analyses.listing, form) or has_form(self.analyses.listing, self.small):
            return True
        if self.analyses.dictionary is None:
            return False
        self.analyses.dictionary.describe(form, self.small, True, self.descriptions, self.clues)
        return is_whole(self.clues)
