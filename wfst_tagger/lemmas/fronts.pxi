"""Lemmas in a language whose words often inflect at their start, as by mutation.

A word costs a binary search of the lexicon for each change that it may have.
"""

cdef int NEAR_FORMS = 8  # to either side of a word in the alphabet
cdef int SHORTEST_STEM = 3, LONGEST_ENDING = 7  # bytes

# These go on from the lemmatiser's feature templates. Stored models depend on the numbers.
cdef enum FrontTemplate:
    START_LABEL = 70, CHANGED_LABEL, FRONT_ATTESTED, LEMMA_START, KEPT_START, START_POS
    START_SHAPE, RELATIVE_POS, RELATIVE_COUNT, RELATIVE_SHARED, RELATIVE_REST, RELATIVE_SIZES
    RELATIVE_LEMMA

# A known word that starts like the one in hand.
cdef struct Relative:
    string lemma  # plain
    int shared, rest  # bytes of the word in hand


@cython.final
cdef class Fronts:
    cdef Options options
    cdef Lexicon lexicon
    cdef Ranker ranker
    cdef vector[vector[int]] labels_of  # each tag
    cdef vector[Relative] relatives
    cdef vector[int] letters

    def __init__(self, Options options not None, Ranker ranker not None, list labels_of):
        self.options, self.lexicon, self.ranker = options, options.lexicon, ranker
        self.labels_of = labels_of

    cdef void propose_relatives(
        self, const Cohort& word, vector[int]& form, int tag
    ) noexcept nogil:
        """The lemmas of known words that start as this one does, with or without a change there.
        They may be those of irregular forms.
        """
        cdef const Change* front
        cdef size_t number
        cdef string changed
        cdef int pos = self.options.pos_of[tag]
        self.relatives.clear()
        self._propose_near(word.lower, word, form, pos, 0)
        for number in range(self.options.tables.fronts.size()):
            front = &self.options.tables.fronts[number]
            if may_change(front[0], word.lower, pos):
                changed = front.new + word.lower.substr(front.old.size())
                self._propose_near(changed, word, form, pos, number + 1)

    cdef void _propose_near(
        self, const string& text, const Cohort& word, vector[int]& form, int pos, uint64_t front
    ) noexcept nogil:
        cdef int near, entry, lemma, shared, size = text.size()
        cdef int place = self.lexicon.forms.place(text)
        cdef int end = min(place + NEAR_FORMS, self.lexicon.forms.size)
        cdef string_view other, own = string_view(word.lower.data(), word.lower.size())
        for near in range(max(place - NEAR_FORMS, 1), end):
            other, shared = self.lexicon.forms.view(near), 0
            while shared < min(size, <int>other.size()) and other[shared] == text[shared]:
                shared += 1
            if shared < SHORTEST_STEM or size - shared > LONGEST_ENDING or other == own:
                continue
            for entry in range(self.lexicon.firsts.at[near], self.lexicon.firsts.at[near + 1]):
                lemma = self.lexicon.entry_lemmas.at[entry]
                if lemma and self.options.pos_of[self.lexicon.tags.at[entry]] == pos:
                    decode(self.lexicon.lemmas.at(lemma), self.letters)
                    self.relatives.push_back(
                        Relative(without_marks(self.letters, form), shared, size - shared)
                    )
                    self.options.propose(self.relatives.back().lemma, RELATIVE, front)

    cdef void describe(
        self, const Cohort& word, const Option& option, int tag, int attested
    ) noexcept nogil:
        """Its start, beside each sub-label: one of them may be what a change stands for."""
        cdef uint64_t before = first_letters(word.lower, 2), after = first_letters(option.text, 2)
        cdef uint64_t front = option.script.front
        cdef bint starts_alike = first_letters(word.lower, 1) == first_letters(option.text, 1)
        cdef bint is_changed = front or not starts_alike
        cdef int label, count, pos = self.options.pos_of[tag]
        for label in self.labels_of[tag]:
            self.ranker.feature(mix(mix(START_LABEL, mix(before, after)), label))
            self.ranker.feature(mix(mix(CHANGED_LABEL, is_changed), label))
        self.ranker.feature(mix(mix(FRONT_ATTESTED, is_changed), attested))
        for count in range(1, 4):
            self.ranker.feature(mix(LEMMA_START, first_letters(option.text, count)))
            self.ranker.feature(mix(mix(KEPT_START, front), first_letters(word.lower, count)))
        self.ranker.feature(mix(mix(START_POS, after), pos))
        self.ranker.feature(mix(mix(START_SHAPE, after), word.shape))
        self._describe_relatives(option, pos)

    cdef void _describe_relatives(self, const Option& option, int pos) noexcept nogil:
        """How many known words have this lemma, and how much the nearest shares."""
        cdef const Relative* relative
        cdef int count = 0, shared = 0, rest = 0
        cdef uint64_t is_new = option.script.ending == RELATIVE
        cdef size_t number
        for number in range(self.relatives.size()):
            relative = &self.relatives[number]
            if relative.lemma == option.text:
                count += 1
                if not shared or relative.rest < rest:
                    shared, rest = relative.shared, relative.rest
        if not count:
            return
        self.ranker.feature(mix(mix(RELATIVE_POS, is_new), pos))
        self.ranker.feature(mix(mix(RELATIVE_COUNT, is_new), mix(min(count, 4), pos)))
        self.ranker.feature(mix(mix(RELATIVE_SHARED, is_new), mix(min(shared, 7), pos)))
        self.ranker.feature(mix(mix(RELATIVE_REST, is_new), mix(rest, pos)))
        self.ranker.feature(mix(mix(RELATIVE_SIZES, min(shared, 7)), mix(rest, pos)))
        self.ranker.feature(mix(RELATIVE_LEMMA, option.hash))


cdef uint64_t first_letters(const string& text, int count) noexcept nogil:
    """Their hash."""
    return hash_bytes(text.data(), size_of_letters(text, count))
