# A reading's lemma: its source's, the corpus's, or else the lemmatiser's. The cohort keeps it.

cdef string SINGLE_QUOTE = b"'", OPENING_QUOTE = "‘".encode(), CLOSING_QUOTE = "’".encode()
cdef float FEW_USES = 5
cdef float OTHER_LEMMA = 0.5  # the cost of a given reading whose lemma is not the likeliest


@cython.final
cdef class Lemmas:
    def __init__(self, tuple learned, Lexicon lexicon, Tags tags, object sources):
        self.lexicon, self.pos_of, self.has_lemmas = lexicon, tags.pos_of, learned is not None
        self.is_abbreviated = [ABBREVIATED in labels for labels in tags.tagset.labels]
        self.is_misspelt = [MISSPELT in labels for labels in tags.tagset.labels]
        self.labels, self.lemmatiser = tags.tagset.labels, LemmaSource()
        if learned is not None:
            self.lemmatiser = Lemmatiser(*learned, lexicon, tags.tagset, sources)
            self.reviews_lemmas = learned[0].combines_edits
            self.borrows_listed = learned[0].inflections is not None

    cdef const string* of(self, Cohort& word, Reading& reading) except NULL nogil:
        """A reading's lemma. The pointer holds until the next call."""
        cdef Analysis* analysis = word.analyses.data() + max(reading.analysis, 0)
        if reading.analysis >= 0 and analysis.lemma.size():
            if word.given or not analysis.trained or not self.has_lemmas:
                return &analysis.lemma
        if reading.lemma < 0:
            word.lemmas.resize(word.lemmas.size() + 1)
            self._own_lemma(word, reading, word.lemmas.back())
            reading.lemma = word.lemmas.size() - 1
        return &word.lemmas[reading.lemma]

    cdef int _own_lemma(
        self, const Cohort& word, const Reading& reading, string& lemma
    ) except -1 nogil:
        """Fill `lemma`, which is empty."""
        cdef int entry = -1
        cdef size_t at
        cdef const Analysis* analysis
        if word.written.size():  # it was recased, and the corpus may have it as it was written
            entry = self.lexicon.entry(self.lexicon.forms.find(word.written), reading.tag)
        entry = reading.entry if entry < 0 else entry
        if entry < 0 and self.reviews_lemmas:
            entry = self._entry_of_pos(word.index, reading.tag)
            if entry < 0 and (word.initial or word.shape == ALL_CAPITALS):
                entry = self._entry_of_pos(word.lower_index, reading.tag)
        if entry >= 0:
            lemma.assign(self.lexicon.lemmas.at(self.lexicon.entry_lemmas.at[entry]))
        for at in range(word.analyses.size() if self.borrows_listed and not word.given else 0):
            analysis = &word.analyses[at]
            if lemma.empty() and not analysis.trained:
                if self.pos_of.at[analysis.tag] == self.pos_of.at[reading.tag]:
                    lemma.assign(analysis.lemma)
        if lemma.empty():
            self.lemmatiser.add_lemma(word, reading.tag, lemma)
            if self.borrows_listed:
                self._spell_as_corpus(lemma)
        if self.reviews_lemmas and lemma.size() > word.form.size():
            if self._is_symbol(word, reading.tag):
                lemma.assign(word.form)
                return 0
        if word.written.size() and not word.wordlike and lemma.size():
            if self.borrows_listed and not word.is_respelt and b"a" <= lemma.back() <= b"z":
                return 0  # as of a possessive's apostrophe
            if word.is_respelt or lemma != word.form or self.lexicon.lemmas.find(word.written) >= 0:
                lemma.assign(word.written)  # the corpus keeps the typography of signs in lemmas
            elif word.form != SINGLE_QUOTE and is_single_quote(word.written):
                lemma.assign(word.written)  # it was looked up as a double one

    cdef void _spell_as_corpus(self, string& lemma) noexcept nogil:
        """With `œ` or with `oe`, so that a word's forms do not fall to two lemmas."""
        cdef size_t number, place
        cdef string other
        for number in range(LIGATURES.size()):
            place = lemma.find(LIGATURES[number])
            if place < lemma.size() and self.lexicon.lemmas.find(lemma) < 0:
                other = lemma
                other.replace(place, LIGATURES[number].size(), LIGATURES[number ^ 1])
                if self.lexicon.lemmas.find(other) >= 0:
                    lemma.assign(other)

    cdef int _entry_of_pos(self, int form, int tag) except -2 nogil:
        """The form's commonest entry with the same part of speech, and rightly spelt; or -1.
        Between two lemmas, as `lie` and `lay`, the one with the nearer tag.
        """
        cdef int entry, other, best = -1, gain
        cdef const int* lemmas = self.lexicon.entry_lemmas.at
        if form <= 0:
            return -1
        for entry in range(self.lexicon.firsts.at[form], self.lexicon.firsts.at[form + 1]):
            other = self.lexicon.tags.at[entry]
            if self.pos_of.at[other] != self.pos_of.at[tag] or self.is_misspelt[other]:
                continue
            gain = 0
            if self.borrows_listed and best >= 0 and lemmas[entry] != lemmas[best]:
                gain = self._shared(tag, other) - self._shared(tag, self.lexicon.tags.at[best])
            if best < 0 or gain > 0 or (
                gain == 0 and self.lexicon.counts[entry] > self.lexicon.counts[best]
            ):
                best = entry if lemmas[entry] else best
        return best

    cdef int _shared(self, int tag, int other) except -1 with gil:
        return len({*self.labels[tag]}.intersection(self.labels[other]))

    cdef bint _is_symbol(self, const Cohort& word, int tag) noexcept nogil:
        """A lone letter is a unit or a variable, unless the corpus often has it as a full word."""
        cdef vector[int] letters
        if word.form.size() > 4:
            return False
        decode(word.form, letters)
        if letters.size() != 1 or to_upper(letters[0]) == lower(letters[0]):
            return False
        return self.is_abbreviated[tag] or self.lexicon.frequency(word.lower_index) < FEW_USES

    cdef int prefer_likeliest(self, Cohort& word) except -1 nogil:
        """Given readings that differ only in their lemma would otherwise tie."""
        cdef unordered_map[int, int] uses
        cdef unordered_map[long, string] likeliest
        cdef size_t at
        cdef long key
        cdef Reading* one
        if word.readings.size() < 2:
            return 0
        for at in range(word.readings.size()):
            uses[word.readings[at].tag] += 1
        for at in range(word.readings.size()):
            one = &word.readings[at]
            if uses[one.tag] > 1:
                key = 2 * one.tag + (one.entry >= 0)
                if not likeliest.count(key):
                    self._own_lemma(word, one[0], likeliest[key])
                if word.analyses[one.analysis].lemma != likeliest[key]:
                    one.weight += OTHER_LEMMA


cdef inline bint is_single_quote(const string& sign) noexcept nogil:
    return sign == SINGLE_QUOTE or sign == OPENING_QUOTE or sign == CLOSING_QUOTE
