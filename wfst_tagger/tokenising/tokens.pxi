"""A passage's tokens, with what the choice of sentence ends asks of each."""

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
    cdef string spelt

    def __init__(self, Passage passage not None, Spans spans not None, list pos_of):
        cdef Span span
        cdef int at
        self.passage, self.lexicon, self.kinds = passage, passage.lexicon, passage.kinds.data()
        self.size = spans.at.size()
        for span in spans.at:
            self.starts.push_back(span.start + 3)
            self.stops.push_back(span.end + 3)
        for at in range(self.size if self.lexicon is not None else 0):
            self.tags.push_back(self._tag(at))
            self.classes.push_back(pos_of[self.tags.back()])

    cdef inline int first_kind(self, int at) noexcept:
        return self.kinds[self.starts[at]]

    cdef inline int last_kind(self, int at) noexcept:
        return self.kinds[self.stops[at] - 1]

    cdef inline int length(self, int at) noexcept:
        return self.stops[at] - self.starts[at]

    cdef inline bint is_spaced(self, int at) noexcept:
        """Whether white space comes before it."""
        return self.kinds[self.starts[at] - 1] == SPACE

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
        """Or 0 for a rare word, so that training does not know its own words too well."""
        cdef int form = self.form(at, False)
        return self.lexicon.likeliest_tag(form) if self.lexicon.frequency(form) > 2 else 0
