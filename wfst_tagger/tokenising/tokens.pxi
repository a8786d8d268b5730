"""A passage's tokens, with what the choice of sentence ends asks of each."""

# A word is known too well in training, so a rarer word or suffix than these is taken as unseen.
cdef float LEAST_USES = 3, LEAST_SUFFIX_WORDS = 4
cdef float OPEN_CLASS_SHARE = 0.06  # of the rare words

cdef enum Opening:
    NO_CAPITAL, ONLY_CAPITAL, SELDOM_SMALL, USUALLY_SMALL  # stored models depend on the order


@cython.final
cdef class Tokens:
    cdef Passage passage
    cdef Lexicon lexicon
    cdef const int* kinds
    cdef int size
    cdef vector[int] starts, stops  # places in the passage
    cdef vector[int] tags, classes  # of each: its likeliest, and that one's part of speech
    cdef vector[int] guesses  # of each, once it is asked for; else -1
    cdef list pos_of  # each tag's part of speech
    cdef string spelt

    def __init__(self, Passage passage not None, Spans spans not None, list pos_of):
        cdef Span span
        cdef int at
        self.passage, self.lexicon, self.kinds = passage, passage.lexicon, passage.kinds.data()
        self.size, self.pos_of = spans.at.size(), pos_of
        self.guesses.assign(self.size, -1)
        for span in spans.at:
            self.starts.push_back(span.start + 3)
            self.stops.push_back(span.end + 3)
        for at in range(self.size if self.lexicon is not None else 0):
            self.tags.push_back(self._tag(at))
            self.classes.push_back(self.pos_of[self.tags.back()])

    cdef inline int first_kind(self, int at) noexcept:
        return self.kinds[self.starts[at]]

    cdef inline int last_kind(self, int at) noexcept:
        return self.kinds[self.stops[at] - 1]

    cdef inline int length(self, int at) noexcept:
        return self.stops[at] - self.starts[at]

    cdef inline bint is_spaced(self, int at) noexcept:
        """Whether white space comes before it."""
        return self.kinds[self.starts[at] - 1] == SPACE

    cdef str text(self, int at):
        return self.passage.text[self.starts[at] - 3:self.stops[at] - 3]

    cdef bint starts_line(self, int at) except -1:
        """Whether a line ends between it and the token before."""
        return "\n" in self.passage.text[self.stops[at - 1] - 3:self.starts[at] - 3]

    cdef inline bint is_word(self, int at) noexcept:
        """Whether it starts or ends with a letter or a digit."""
        return is_wordlike(self.first_kind(at)) or is_wordlike(self.last_kind(at))

    cdef bint is_prose(self, int at) noexcept:
        """Whether it has only letters, hyphens and apostrophes, as an address has not."""
        cdef int place
        for place in range(self.starts[at], self.stops[at] - 1):
            if self.kinds[place] not in (SMALL, CAPITAL, ord("-"), ord("'")):
                return False
        return True

    cdef inline uint64_t spelling(self, int at) noexcept:
        return self.passage.spelling(self.starts[at], self.stops[at])

    cdef inline uint64_t pattern(self, int at) noexcept:
        return self.passage.pattern(self.starts[at], self.stops[at])

    cdef inline uint64_t prefix(self, int at, int letters) noexcept:
        cdef int start = self.starts[at]
        return self.passage.spelling(start, min(self.stops[at], start + letters))

    cdef inline uint64_t suffix(self, int at, int letters) noexcept:
        cdef int stop = self.stops[at]
        return self.passage.spelling(max(self.starts[at], stop - letters), stop)

    cdef bint starts_small(self, int at) except -1:
        """In a script that has capitals."""
        return self.first_kind(at) == SMALL and self.passage.text[self.starts[at] - 3].islower()

    cdef inline bint is_plain(self, int at) noexcept:
        """Whether it is all letters, and has no capital."""
        return self.pattern(at) == mix(0, SMALL)

    cdef int opening(self, int at) except -1:
        """An `Opening`: what its capital is worth, by how the corpus writes the word."""
        if self.first_kind(at) != CAPITAL:
            return NO_CAPITAL
        cdef float small = self.lexicon.frequency(self.form(at, True))
        cdef float as_written = self.lexicon.frequency(self.form(at, False))
        return USUALLY_SMALL if small > as_written else SELDOM_SMALL if small else ONLY_CAPITAL

    cdef int letter_count(self, int at) except -1:
        """Without its signs, and without the marks on its letters."""
        cdef int place, count = 0
        for place in range(self.starts[at], min(self.stops[at], self.starts[at] + 20)):
            count += is_wordlike(category(self.passage.letters[place]))
        return count

    cdef int guess(self, int at) except -1:
        """Its likeliest tag: by the lexicon if it is common in either case, else by its suffix."""
        cdef int form
        if self.tags[at]:
            return self.tags[at]
        if self.guesses[at] < 0:
            form = self.form(at, True) if self.first_kind(at) == CAPITAL else -1
            if self.lexicon.frequency(form) >= LEAST_USES:
                self.guesses[at] = self.lexicon.likeliest_tag(form)
            else:
                self.guesses[at] = self._tag_by_suffix(at)
        return self.guesses[at]

    cdef bint is_function_word(self, int at) except -1:
        """Whether it is common in either case, with a part of speech that few rare words have."""
        cdef ContextTrie suffixes = self.lexicon.suffixes
        cdef float rare = 0
        cdef int label
        if not self.tags[at] and self.lexicon.frequency(self.form(at, True)) < LEAST_USES:
            return False
        pos = self.pos_of[self.guess(at)]
        for label in range(suffixes.firsts.at[0], suffixes.firsts.at[1]):
            rare += suffixes.counts[label] * (self.pos_of[suffixes.labels.at[label]] == pos)
        return rare < OPEN_CLASS_SHARE * suffixes.totals[0]

    cdef int _tag_by_suffix(self, int at) noexcept:
        cdef int kind = self.first_kind(at), place = self.stops[at] - 1, node, deeper, label, best
        cdef int shape = shapes.LOWER_CASE if kind == SMALL else shapes.CAPITALISED
        if not is_letter(kind):
            shape = shapes.NUMBER if kind == DIGIT else shapes.SYMBOL
        cdef ContextTrie suffixes = self.lexicon.suffixes
        node = suffixes.child(0, shape)
        if node < 0:
            return 0
        while place >= self.starts[at]:
            deeper = suffixes.child(node, self.passage.letters[place] + 1)
            if deeper < 0 or suffixes.totals[deeper] < LEAST_SUFFIX_WORDS:
                break
            node, place = deeper, place - 1
        best = suffixes.firsts.at[node]
        if best == suffixes.firsts.at[node + 1]:
            return 0
        for label in range(best, suffixes.firsts.at[node + 1]):
            best = label if suffixes.counts[label] > suffixes.counts[best] else best
        return suffixes.labels.at[best]

    cdef int form(self, int number, bint is_lowered) except -2:
        """Its number in the lexicon, or -1."""
        cdef int at, start = self.starts[number] - 3, end = self.stops[number] - 3
        cdef Py_UCS4 letter
        self.spelt.clear()
        for at in range(start, end):
            letter = self.passage.text[at]
            if is_lowered and letter >= 128:  # whose lower case may depend on its neighbours
                return self.lexicon.forms.index(self.passage.text[start:end].lower())
            append(self.spelt, lower(letter) if is_lowered else <int>letter)
        return self.lexicon.forms.find(self.spelt)

    cdef int _tag(self, int at) except -1:
        """Or 0 for a rare word."""
        cdef int form = self.form(at, False)
        return self.lexicon.likeliest_tag(form) if self.lexicon.frequency(form) >= LEAST_USES else 0
