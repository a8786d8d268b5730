# What words cost whatever their tags: -log p(word), and what the word before it adds to that.
# An HMM's arcs and machines weigh the rest, so a path's sum is -log p(words, tags).
#
# A cohort keeps its cost. A new word pays for the lemmas of its likeliest readings.

# Stored models depend on these numbers.
cdef double DISCOUNT = 0.5  # from each count: a count of one is worth little
cdef double OTHER_CASE = 0.2  # of the root of the uses of a word with other capitals
cdef double LEMMA_STRENGTH = 3  # uses that a lemma spares, for each form that it has had
cdef double SECOND_FORM = 0.1  # of those, for a tag under which it has another form already
cdef double UNCHECKED = 0.1  # for a form that nothing vouches for
cdef double REJECTED = 0.01  # and for one that the dictionary lacks
cdef double UNLISTED = 4  # what such a word costs more
cdef double LISTED = 0.5  # uses: the most that a word earns by being in a word list
cdef double REAL_SPELLINGS = 0.2  # the share of the letter model's mass that falls on real words
cdef double LETTERS_SAY = 20  # what a sure word's spelling adds grows ever more slowly past this
cdef double DERIVED = 0.08  # of a word's uses, for a sure one that adds an ending to it
cdef size_t SHORTEST_STEM = 4, LONGEST_ENDING = 3
cdef double FOREIGN_LETTER = 7  # a dearer one is of a script that the corpus says nothing of
cdef double LETTER = 0.5  # what each then costs
cdef float LIKELY_READING = 0.1


@cython.final
cdef class WordWeights:
    """`pairs` gives the corpus's word bigram, which is first needed when a cost is. It is raised
    to `pair_power`.
    """

    def __init__(self, Cohorts cohorts not None, Estimate estimate, pairs, double pair_power):
        self.cohorts, self.lexicon, self.estimate = cohorts, cohorts.lexicon, estimate
        self.pos_of, self.load_pairs = cohorts.analyses.tags.pos_of.at, pairs
        self.pair_power = pair_power

    cdef int prepare(self) except -1 nogil:
        if not self.is_prepared:
            with gil:
                self._prepare()

    cdef int _prepare(self) except -1:
        cdef vector[Phase] phases
        if self.pair_power:
            self.pairs = self.load_pairs()
            self.pairs.add_phases(phases)
            if phases.size() != 2:
                raise TaggerError("the model is damaged (its word bigram is not of two words)")
            self.pair_states, self.no_pair, self.opening = (
                phases[0].states, phases[0].start, phases[1].start
            )
        if self.estimate == Estimate.LEMMAS:
            self._count_lemmas()
        self.is_prepared = True

    cdef void _count_lemmas(self) noexcept:
        cdef int entry, tag, lemma
        cdef LemmaCounts* counts
        self.tag_uses.resize(self.lexicon.tag_count)
        self.pos_uses.resize(self.lexicon.tag_count)
        for entry in range(1, self.lexicon.tags.size):
            tag, lemma = self.lexicon.tags.at[entry], self.lexicon.entry_lemmas.at[entry]
            self.tag_uses[tag] += self.lexicon.counts[entry]
            self.pos_uses[self.pos_of[tag]] += self.lexicon.counts[entry]
            if lemma:
                counts = &self.lemma_counts[paired(lemma, self.pos_of[tag])]
                counts.uses += self.lexicon.counts[entry]
                counts.forms += 1
                self.attested.insert(paired(lemma, tag))

    cdef double after(self, int* history, const Cohort& word) noexcept nogil:
        """What the word before adds. `history` starts as `opening`, and moves past this word."""
        if not self.pair_power:
            return 0
        cdef int label = word_label(word)
        cdef Step second = step(self.pair_states + history[0], label)
        cdef Step first = step(self.pair_states + self.no_pair, label)
        history[0] = first.target
        return self.pair_power * (<double>first.weight + second.weight)

    cdef double at_end(self, int history) noexcept nogil:
        if not self.pair_power or history == self.opening:
            return 0
        return self.pair_power * self.pair_states[history].final_weight

    cdef double alone(self, Cohort& word, Voucher voucher) except? -1 nogil:
        """-log p(word)."""
        cdef double* cost = &word.costs[<int>voucher]
        if isnan(cost[0]):
            decode(word.form, self.letters)
            if self.estimate == Estimate.LEMMAS:
                cost[0] = self._backed_off(word, voucher)
            else:
                cost[0] = self._counted(word)
        return cost[0] + RESPELLING_COST * word.is_respelt

    cdef double _counted(self, const Cohort& word) noexcept nogil:
        cdef double cost = self.lexicon.word_cost(word, self.letters)
        if self.estimate == Estimate.COUNTS or word.count:
            return cost
        if is_whole(word.clues):
            return min(cost, self._as_vouched(cost, Voucher.WORD_LIST))
        return cost + UNLISTED * self._is_unlisted(word)

    cdef bint _is_unlisted(self, const Cohort& word) noexcept nogil:
        """Of a word that nothing vouches for. A dictionary has few names, so it may be one."""
        return self.cohorts.analyses.dictionary is not None and word.shape == LOWER_CASE

    cdef double _backed_off(self, Cohort& word, Voucher voucher) except? -1 nogil:
        """The word's own uses, those that its lemma spares for it, and those of any new word."""
        cdef double uses = self._uses(word), trust = 1, new
        cdef bint is_odd = not word.count and has_odd_capitals(self.letters)
        if voucher != Voucher.CALLER and self._is_analysed(word):
            voucher = Voucher.CALLER
        elif voucher == Voucher.NOBODY and is_odd:  # it owes nothing to the word in other cases
            return self.lexicon.word_cost(word, self.letters) + UNLISTED
        elif voucher == Voucher.NOBODY and (word.count or is_whole(word.clues)):
            voucher = Voucher.WORD_LIST
        if voucher == Voucher.NOBODY and not uses:
            trust = REJECTED if self._is_unlisted(word) else UNCHECKED
        uses -= DISCOUNT * min(uses, 1.0)
        if self.cohorts.lemmas.has_lemmas and word.wordlike:
            uses = self._with_lemmas(word, uses, trust)
        if word.shape == ALL_CAPITALS or word.shape == SENTENCE_INITIAL:
            decode(word.lower, self.letters)
        new = self.lexicon.spelling_cost(self.letters) - log(self.lexicon.unseen_share)
        if voucher != Voucher.NOBODY:
            new = min(self._as_vouched(new, voucher), self._as_derived(word))
        elif self._is_unlisted(word):
            new += UNLISTED
        return -log(uses / self.lexicon.words + exp(-new)) if uses else new

    cdef double _uses(self, const Cohort& word) noexcept nogil:
        """A sentence's first word has those of its lower case in full."""
        cdef double others = self.lexicon.frequency(word.variant)
        if word.shape == ALL_CAPITALS:
            others += self._count(capitalised(word.lower))
        if word.shape == SENTENCE_INITIAL:
            return word.count + others
        return word.count + OTHER_CASE * sqrt(others)

    cdef double _count(self, const string& form) noexcept nogil:
        return self.lexicon.frequency(self.lexicon.forms.find(form))

    cdef bint _is_analysed(self, const Cohort& word) except -1 nogil:
        """By the input, a lexicon or an analyser."""
        if word.given or word.analyses.empty():
            return word.given
        with gil:
            return self.cohorts.analyses.sources.vouches(word.form.decode(), word.initial)

    cdef double _as_vouched(self, double by_letters, Voucher voucher) noexcept nogil:
        """The cost of a word that surely is one, given what it would cost as a new one."""
        if voucher == Voucher.CALLER:  # as if the corpus had it once
            return log(self.lexicon.words)
        cdef double least = log(self.lexicon.words / LISTED)
        by_letters += log(REAL_SPELLINGS)
        if by_letters > FOREIGN_LETTER * (self.letters.size() + 1):
            by_letters = least + LETTER * self.letters.size()
        return least + LETTERS_SAY * log1p(max(by_letters - least, 0.0) / LETTERS_SAY)

    cdef double _as_derived(self, const Cohort& word) noexcept nogil:
        """The cost of a sure word that is one of the corpus's with a short ending; or infinity."""
        cdef size_t end = word.lower.size(), cut = 0
        cdef double uses = 0
        cdef string stem
        while end > SHORTEST_STEM and cut < LONGEST_ENDING:
            end -= 1
            if starts_letter(word.lower[end]):
                cut += 1
                stem = word.lower.substr(0, end)
                uses += self._count(stem) + self._count(capitalised(stem))
        return log(self.lexicon.words / min(DERIVED * uses, LISTED)) if uses else INFINITY

    cdef double _with_lemmas(self, Cohort& word, double own, double trust) except? -1 nogil:
        """p(word | tag) backs off to p(lemma | part of speech), as in Witten and Bell (1991): a
        lemma spares some of its uses, which go to its forms as their tags are common. No form
        gets a whole one, or it might beat those that the corpus has.
        """
        cdef double total = 0, weights = 0, uses, spare, lent
        cdef const LemmaCounts* counts
        cdef Reading* reading
        cdef size_t rank
        cdef int lemma, pos
        for rank in range(word.readings.size()):
            reading = &word.readings[rank]
            if rank and reading.probability < LIKELY_READING:
                break
            lemma = self.lexicon.lemmas.find(self.cohorts.lemmas.of(word, reading[0])[0])
            pos, uses = self.pos_of[reading.tag], own
            if lemma > 0 and self.lemma_counts.count(paired(lemma, pos)):
                counts = &self.lemma_counts[paired(lemma, pos)]
                spare = LEMMA_STRENGTH * counts.forms
                spare /= counts.uses + spare
                lent = trust * spare * counts.uses * self.tag_uses[reading.tag] / self.pos_uses[pos]
                lent /= 1 + lent
                if not own and self.attested.count(paired(lemma, reading.tag)):
                    lent *= SECOND_FORM
                uses = (1 - spare) * own + lent
            total += reading.probability * uses
            weights += reading.probability
        return total / weights if weights else own


cdef bint has_odd_capitals(const vector[int]& letters) noexcept nogil:
    """As in `hOuse` and `HOuse`."""
    cdef bint has_small = False, has_inner = False
    cdef size_t at
    for at in range(letters.size()):
        has_small |= category(letters[at]) == ord("x")
        if at and category(letters[at]) == ord("X"):
            has_inner |= category(letters[at - 1]) in (ord("x"), ord("X"))
    return has_small and has_inner


cdef inline uint64_t paired(int lemma, int tag_or_pos) noexcept nogil:
    return <uint64_t>lemma << 32 | <unsigned>tag_or_pos


cdef inline int word_label(const Cohort& word) noexcept nogil:
    return word.lower_index if word.lower_index > 0 else word.index
