"""Which readings a word gets, and p(tag | word) for each.

A word costs O(letters of its suffix × tags seen with each), and a sort of its readings.
"""

# The first symbol of a guesser's context is a shape, followed by the reversed suffix;
# or this plus a shape, followed by a tag of the same word in the other case.
RECASED = 16
cdef int RECASED_SHAPE = RECASED
cdef float NEGLIGIBLE = 1e-3
cdef float FLOOR = 1e-6


@cython.final
cdef class Guesser:
    """Joins the lexicon's counts, the suffix guesser (Brants 2000) and outside analyses.

    The guess is the prior under the counts, so it decides for an unseen word, adds readings to a
    rare one, and hardly touches a common one. One guesser serves one thread.
    """

    def __init__(self, Lexicon lexicon not None, dict settings):
        self.lexicon, self.settings = lexicon, settings
        make_room(self.guess, lexicon.tag_count)
        make_room(self.other_case, lexicon.tag_count)
        self.taken.resize(lexicon.tag_count)

    def guesses(self, int shape, vector[int] letters):
        """(tag, probability) for an unseen word of this shape, whose other case is unseen too."""
        cdef Cohort word
        cdef vector[int] no_more
        word.shape, word.count, word.index, word.variant = <shapes.Shape>shape, 0, -1, -1
        word.given = False
        self.propose(word, letters, no_more)
        return [(reading.tag, reading.probability) for reading in word.readings]

    cdef void propose(self, Cohort& word, vector[int]& letters, vector[int]& more) noexcept nogil:
        """Fill `word.readings`, the likeliest first. There is always one.

        Unless its readings are hard, it also gets the tags in `more`.
        """
        cdef bint hard = word.analyses.size() and word.analyses[0].hard
        cdef const int* firsts = self.lexicon.firsts.at
        cdef int entry, tag
        self._guess(word, letters)
        word.readings.clear()
        if word.count and not hard:
            for entry in range(firsts[word.index], firsts[word.index + 1]):
                tag = self.lexicon.tags.at[entry]
                word.readings.push_back(self._reading(word, tag, tag, -1))
        if word.analyses.size():
            self._add_analyses(word)
        if not hard:
            self._add_guesses(word)
            for tag in more:
                for entry in range(<int>word.readings.size()):
                    if word.readings[entry].written_tag == tag:
                        break
                else:
                    word.readings.push_back(self._reading(word, tag, tag, -1))
        for entry in range(1, <int>word.readings.size()):
            if is_likelier(word.readings[entry], word.readings[entry - 1]):
                sort(word.readings.begin(), word.readings.end(), is_likelier)
                break

    cdef void _guess(self, const Cohort& word, vector[int]& letters) noexcept nogil:
        """A word also learns from itself in the other case: by its counts, or by its suffix."""
        cdef float seen = self.lexicon.frequency(word.variant), borrowed = 0
        cdef const int* firsts = self.lexicon.firsts.at
        cdef int entry, tag
        clear(self.guess)
        clear(self.other_case)
        if seen:
            borrowed = self.settings.variant_share
            for entry in range(firsts[word.variant], firsts[word.variant + 1]):
                add(self.other_case, self.lexicon.tags.at[entry], self.lexicon.counts[entry] / seen)
        elif word.shape == shapes.SENTENCE_INITIAL or word.shape == shapes.ALL_CAPITALS:
            borrowed = self.settings.lower_suffix_share
            self._by_suffix(self.other_case, shapes.LOWER_CASE, letters, 1)
        for tag in self.other_case.tags.data()[:self.other_case.count]:
            if self.other_case.of[tag] > NEGLIGIBLE:
                self._recase(word.shape, tag, borrowed * self.other_case.of[tag])
        self._by_suffix(self.guess, word.shape, letters, 1 - borrowed)
        if self.lexicon.fronts.size() and not word.count and not seen:
            self._by_front(word)

    cdef void _by_front(self, const Cohort& word) noexcept nogil:
        """Give part of the guess to the surest known word that this may be a form of."""
        cdef const Front* front
        cdef string kin
        cdef size_t number
        cdef int tag, node, best = -1, at
        cdef float share = 0
        for number in range(self.lexicon.fronts.size()):
            front = &self.lexicon.fronts[number]
            if front.share > share and (tag := self.lexicon.tag_of_kin(word, front[0], kin)):
                node = self.lexicon.fronted.child(0, front.group)
                node = self.lexicon.fronted.child(node, tag) if node >= 0 else -1
                if node >= 0:
                    best, share = node, front.share
        if best < 0:
            return
        for tag in self.guess.tags.data()[:self.guess.count]:
            self.guess.of[tag] = self.guess.of[tag] * (1 - share) + <float>1e-30
        share /= self.lexicon.fronted.totals[best]
        cdef const int* firsts = self.lexicon.fronted.firsts.at
        for at in range(firsts[best], firsts[best + 1]):
            tag = self.lexicon.fronted.labels.at[at]
            add(self.guess, tag, share * self.lexicon.fronted.counts[at])

    cdef void _by_suffix(
        self, Shares& shares, int shape, vector[int]& letters, float mass
    ) noexcept nogil:
        cdef int nodes[DEEPEST + 1]
        cdef int depth = 0, letter, size = letters.size()
        cdef int node = self.lexicon.suffixes.child(0, shape)
        nodes[0] = 0
        while node >= 0:
            depth += 1
            nodes[depth] = node
            self.lexicon.suffixes.fetch(node)
            if depth == DEEPEST or depth > size + 1:
                break
            letter = letters[size - depth] if depth <= size else -1  # -1: the start of the word
            letter = ord("0") if category(letter) == ord("0") else lower(letter)
            node = self.lexicon.suffixes.child(node, letter + 1)
        cdef float least = mass * max(NEGLIGIBLE, self.settings.least_guess)
        for node in range(1, depth + 1):
            self.lexicon.suffixes.fetch_labels(nodes[node])
        while depth >= 0 and mass >= least:
            mass = self._spread(shares, nodes[depth], mass)
            depth -= 1

    cdef float _spread(self, Shares& shares, int node, float mass) noexcept nogil:
        """Give a node's tags their part of `mass`, and return what is left."""
        cdef float left = mass * self.lexicon.suffixes.backoff(node, self.settings.suffix_strength)
        cdef float each = (mass - left) / self.lexicon.suffixes.totals[node]
        cdef const int* tags = self.lexicon.suffixes.labels.at
        cdef const float* counts = self.lexicon.suffixes.counts
        cdef int at
        cdef const int* firsts = self.lexicon.suffixes.firsts.at
        for at in range(firsts[node], firsts[node + 1]):
            add(shares, tags[at], each * counts[at])
        return left

    cdef void _recase(self, int shape, int tag, float mass) noexcept nogil:
        """Give `mass` to the tags that words of this shape have when their other case has `tag`."""
        cdef int node = self.lexicon.suffixes.child(0, RECASED_SHAPE + shape)
        if node >= 0:
            node = self.lexicon.suffixes.child(node, tag)
        add(self.guess, tag, self._spread(self.guess, node, mass) if node >= 0 else mass)

    cdef Reading _reading(
        self, const Cohort& word, int written_tag, int tag, int analysis
    ) noexcept nogil:
        cdef float guess = self.guess.of[tag] + FLOOR
        cdef Reading found = Reading(written_tag, tag, -1, analysis, -1, -1, 0, guess, 0, 0)
        cdef const int* firsts = self.lexicon.firsts.at
        cdef int entry
        if word.count and written_tag == tag:
            for entry in range(firsts[word.index], firsts[word.index + 1]):
                if self.lexicon.tags.at[entry] == tag:
                    found.entry, found.count = entry, self.lexicon.counts[entry]
        found.probability = self._probability(word, found.count, guess)
        return found

    cdef inline float _probability(
        self, const Cohort& word, float count, float guess
    ) noexcept nogil:
        cdef float strength = self.settings.guess_strength, kept = 1
        if word.analyses.size():
            kept = 1 - self.settings.analysis_share
        return (count + strength * kept * guess) / (word.count + strength)

    cdef void _add_analyses(self, Cohort& word) noexcept nogil:
        """Sources share `analysis_share` of the prior, by the tag mapping and by the guesser."""
        cdef float total = 0, strength = self.settings.guess_strength, share
        cdef double favour
        cdef int rival
        cdef vector[float] shares
        cdef Analysis* analysis
        cdef size_t index, at
        shares.reserve(word.analyses.size())
        for index in range(word.analyses.size()):
            analysis = &word.analyses[index]
            favour = pow(self.guess.of[analysis.tag] + 1e-4, self.settings.analysis_sharpness)
            shares.push_back(analysis.share * favour)
            total += shares.back()
        for index in range(word.analyses.size()):
            analysis, at = &word.analyses[index], word.readings.size() if word.given else 0
            while at < word.readings.size() and word.readings[
                at
            ].written_tag != analysis.written_tag:
                at += 1
            if at == word.readings.size():
                word.readings.push_back(
                    self._reading(word, analysis.written_tag, analysis.tag, index)
                )
            rival = word.readings[at].analysis
            if rival < 0 or outranks(analysis[0], word.analyses[rival]):
                word.readings[at].analysis = index
            share = strength * self.settings.analysis_share * shares[index] / total
            word.readings[at].probability += share / (word.count + strength)

    cdef void _add_guesses(self, Cohort& word) noexcept nogil:
        cdef Settings* settings = &self.settings
        cdef int tag, cap = settings.unseen_guesses
        cdef float mass = 0
        cdef uint64_t rank
        cdef Reading reading
        if word.count:
            cap = settings.rare_guesses if word.count < settings.rare else settings.common_guesses
            cap = cap if word.count < settings.common else 0
        if word.analyses.size():
            cap = min(cap, settings.analysed_guesses)
        for reading in word.readings:
            if reading.written_tag == reading.tag:
                self.taken[reading.tag] = True
                mass += reading.guess
        self._rank_spare(word, cap)
        for reading in word.readings:
            self.taken[reading.tag] = False
        word.readings.reserve(word.readings.size() + self.spare.size())
        for rank in self.spare:
            if mass > settings.guess_mass:
                break
            tag = rank & 0xFFFFFFFFU
            word.readings.push_back(self._reading(word, tag, tag, -1))
            mass += word.readings.back().guess
        if word.readings.empty():
            tag = self.guess.tags[0]
            word.readings.push_back(self._reading(word, tag, tag, -1))

    cdef void _rank_spare(self, const Cohort& word, size_t most) noexcept nogil:
        """Put the likeliest guesses that are not `taken` in `spare`, as `is_likelier` orders them.

        Each is one number: the bits of its probability, inverted, and then its tag.
        """
        cdef const float* shares = self.guess.of.data()
        cdef const int* tags = self.guess.tags.data()
        cdef float least = 0, probability
        cdef uint32_t bits = 0
        cdef size_t count = 0
        cdef int tag
        self.spare.resize(self.guess.count if most else 0)
        if not most:
            return
        for tag in tags[:self.guess.count]:
            least = max(least, shares[tag])
        least *= self.settings.least_guess
        for tag in tags[:self.guess.count]:
            probability = self._probability(word, 0, shares[tag] + FLOOR)
            memcpy(&bits, &probability, sizeof(bits))
            self.spare[count] = <uint64_t>~bits << 32 | <uint32_t>tag
            count += (shares[tag] >= least) & (not self.taken[tag])
        if count > most:
            nth_element(self.spare.begin(), self.spare.begin() + most, self.spare.begin() + count)
        self.spare.resize(min(count, most))
        sort(self.spare.begin(), self.spare.end())


cdef void make_room(Shares& shares, int tag_count) noexcept:
    shares.of.resize(tag_count)
    shares.tags.resize(tag_count + 1)
    shares.count = 0


cdef inline void add(Shares& shares, int tag, float share) noexcept nogil:
    cdef float before = shares.of[tag]
    shares.tags[shares.count] = tag
    shares.count += before == 0
    shares.of[tag] = before + (share + <float>1e-30)


cdef inline void clear(Shares& shares) noexcept nogil:
    cdef int tag
    for tag in shares.tags.data()[:shares.count]:
        shares.of[tag] = 0
    shares.count = 0


cdef inline bint outranks(const Analysis& one, const Analysis& other) noexcept nogil:
    """What is given at tagging time outranks what the model was trained with."""
    if one.trained != other.trained:
        return other.trained
    return one.share * exp(-one.weight - one.cost) > other.share * exp(-other.weight - other.cost)


cdef bint is_likelier(const Reading& one, const Reading& other) noexcept nogil:
    if one.probability != other.probability:
        return one.probability > other.probability
    return one.tag < other.tag if one.tag != other.tag else one.analysis < other.analysis
