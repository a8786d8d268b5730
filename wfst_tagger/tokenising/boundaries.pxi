"""Where tokens and sentences end: two learned choices, each with a prior that needs no corpus.

Both are one pass over the text, with a fixed number of features at each possible boundary.
"""

cdef str STOPS = typography.STOPS
cdef str CLOSERS = "\"')]}’”»›」』"
cdef str JOINERS = "-'’_&"
cdef int MOST_TOKENS = limits.RAW_SENTENCE_WORDS
cdef int LONGEST_TOKEN = limits.WORD_LETTERS

cdef enum:
    SPACE = 32
    SMALL = 120  # the categories x, X and 0
    CAPITAL = 88
    DIGIT = 48
    PRIOR = 3

# The keys of a sentence boundary's features. Stored models depend on these numbers.
cdef enum:
    NEAR_STOP = 100, TAGS_AROUND = 200, POS_MET = 300, POS_COMING
    LEFT_SHAPE = 440, RIGHT_SHAPE, OPENING, ENDING, LAST, LAST_TWO, LAST_POS, LAST_NEXT_ENDING
    LAST_NEXT_LAST, LAST_TWO_NEXT, LAST_EARLIER

cdef enum Gap:
    LEARNED, NEVER, ALWAYS


cdef class Boundaries:
    """Finds the boundaries in one paragraph; or, given the right ones, teaches them.

    With no `lexicon`, it judges by letters alone. The abbreviations of `cutting` are in lower
    case and without their stop.
    """

    cdef Ranker ranker
    cdef str text
    cdef vector[int] letters, kinds  # with three spaces before and after
    cdef vector[char] gaps  # before each letter
    cdef Lexicon lexicon
    cdef dict abbreviations
    cdef string spelt
    cdef bint knows_prose, is_stopless
    cdef vector[int] tags, classes  # of each token: its likeliest, and that one's part of speech

    def __init__(self, Ranker ranker not None, str text not None, Lexicon lexicon, dict cutting):
        cdef Py_UCS4 letter
        cdef int kind
        self.ranker, self.text = ranker, text
        self.lexicon, self.abbreviations = lexicon, cutting["abbreviations"]
        self.knows_prose, self.is_stopless = cutting["knows_prose"], cutting["is_stopless"]
        self.kinds.reserve(len(text) + 6)
        self.letters.reserve(len(text) + 6)
        for letter in f"   {text}   ":
            kind = SPACE if letter.isspace() else category(letter)
            if kind >= 0x300 and (kind in (0x200C, 0x200D) or unicode_category(letter)[0] == "M"):
                # A mark is of its letter.
                kind = self.kinds.back() if self.kinds.back() != SPACE else SMALL
            self.kinds.push_back(kind)
            self.letters.push_back(kind if kind == SPACE or kind == DIGIT else lower(letter))
        self.gaps.resize(self.kinds.size())
        if lexicon is not None:
            self.keep_whole(uncut(text, self.knows_prose))
        elif "@" in text or "://" in text or "www." in text:
            for address in ADDRESS.finditer(text):
                self._keep_whole(address.start() + 3, address.end() + 3)

    def keep_whole(self, object spans):
        """Make each stretch one token, unless it lies in one already."""
        cdef int start, end
        for start, end in spans:
            if self.gaps.at(start + 3) != NEVER and self.gaps.at(end + 3) != NEVER:
                self._keep_whole(start + 3, end + 3)
                self.gaps[start + 3] = self.gaps[end + 3] = ALWAYS

    cdef void _keep_whole(self, int start, int end) noexcept:
        cdef int at
        for at in range(start + 1, end):
            self.gaps[at] = NEVER

    cdef object _abbreviation(self, int start, int stop):
        """Whether the word before this stop may end a sentence; None if it is not listed."""
        if self.kinds[stop] != ord(".") or self.kinds[stop + 1] == ord(".") or stop - start > 20:
            return None
        return self.abbreviations.get(self.text[start - 3:stop - 3].lower())

    cdef bint _decide(self, truth, int at):
        self.ranker.option(0)
        if truth is None:
            return self.ranker.best() == 0
        self.ranker.teach(at not in truth)
        return at in truth

    def tokens(self, set ends=None):
        """(start, end) of each token."""
        cdef int at, start = 3
        cdef bint splits
        cdef Spans found = Spans.__new__(Spans)
        for at in range(4, <int>self.kinds.size() - 2):
            if self.gaps[at] == NEVER and at - start < LONGEST_TOKEN:
                continue
            if self.kinds[at - 1] == SPACE:
                start = at
                continue
            splits = self.kinds[at] == SPACE or at - start >= LONGEST_TOKEN
            splits |= self.gaps[at] == ALWAYS
            if (
                self.kinds[at] == ord(".") and ends is None
                and self._abbreviation(start, at) is not None
            ):
                self.gaps[at] = NEVER
            if not splits and self._may_split(at):
                self._describe_gap(start, at)
                splits = self._decide(ends, at - 3)
            if splits:
                found.at.push_back(Span(start - 3, at - 3))
                start = at
        return found

    cdef bint _may_split(self, int at):
        cdef int left = self.kinds[at - 1], right = self.kinds[at], letter = self.letters[at]
        if self.gaps[at] == NEVER or left == right == DIGIT:
            return False
        if letter >= 0x300 and unicode_category(chr(letter)) in ("Mn", "Mc", "Me", "Sk"):
            return False
        if letter == 0x200D or self.letters[at - 1] == 0x200D:  # the zero-width joiner
            return False
        # The segmenter parts letters. With no lexicon this does, in scripts that have no spaces.
        cdef bint unspaced = 0xE00 <= letter < 0xF00 or 0x2E80 <= letter < 0xA000
        return unspaced and self.lexicon is None or not (is_letter(left) and is_letter(right))

    cdef void _describe_gap(self, int start, int at):
        cdef int number
        cdef const int* kind = &self.kinds[at]
        cdef const int* letter = &self.letters[at]
        cdef int end = at, inner = at - 1 if not is_wordlike(kind[-1]) else at, following
        while self.kinds[end] != SPACE and end < at + 20:
            end += 1
        following = self.kinds[end + 1]
        cdef bint joined = is_wordlike(kind[-1]) and is_wordlike(kind[0]) or kind[-1] == kind[0]
        if is_wordlike(self.kinds[inner - 1]) and is_wordlike(self.kinds[inner + 1]):
            joined |= <Py_UCS4>self.kinds[inner] in JOINERS
            joined |= self.kinds[inner - 1] == DIGIT == self.kinds[inner + 1]
        self.ranker.option(-PRIOR if joined else PRIOR)
        cdef uint64_t gap = mix(kind[-1], kind[0])
        cdef uint64_t token = self._spelling(start, at), rest = self._spelling(at, end)
        cdef uint64_t left = self._pattern(start, at), right = self._pattern(at, end)
        cdef uint64_t before = self._word(inner, -1), after = self._word(inner + 1, 1)
        cdef uint64_t[18] features = [
            0, kind[-2], kind[1], mix(kind[-2], kind[1]), mix(letter[-1], letter[0]), left, right,
            mix(left, right), token, rest, mix(token, right), mix(left, rest), before, after,
            mix(before, after), mix(mix(right, following), min(at - start, 5)),
            mix(mix(left, right), following), mix(mix(left, right), min(at - start, 5)),
        ]
        for number in range(18):
            self.ranker.feature(mix(mix(number, gap), features[number]))

    def sentences(self, Spans tokens not None, list pos_of, set ends=None):
        """The index after each sentence's last token. `ends` are those of the right ones."""
        cdef int at, first = 0, size = len(tokens)
        cdef vector[int] starts, stops
        cdef Span span
        for span in tokens.at:
            starts.push_back(span.start + 3)
            stops.push_back(span.end + 3)
        cdef bint splits, after_sign
        cdef int tag
        found = []
        if self.lexicon is not None:
            for at in range(size):
                tag = self._tag(starts[at], stops[at])
                self.tags.push_back(tag)
                self.classes.push_back(pos_of[tag])
        for at in range(1, size):
            splits = at - first >= MOST_TOKENS
            after_sign = not is_wordlike(self.kinds[stops[at - 1] - 1])
            listed = None
            if after_sign and self.abbreviations and ends is None:
                listed = self._abbreviation(starts[at - 1], stops[at - 1] - 1)
            if listed is not None:
                splits |= listed and self._opening(starts[at], stops[at]) == 3
            elif self.knows_prose and ends is None and self._reads_on(starts, stops, first, at):
                pass
            elif not splits and (after_sign or self._may_open(starts, stops, at)):
                self._describe_pause(starts, stops, first, at)
                if self.lexicon is not None:
                    self._describe_words(starts, stops, first, at)
                    self._describe_edges(starts, stops, at)
                splits = self._decide(ends, at)
            elif ends is not None:
                splits = at in ends
            if splits:
                found.append(at)
                first = at
        return [*found, size] if size else []

    cdef bint _reads_on(self, vector[int]& starts, vector[int]& stops, int first, int at) except -1:
        """A writer who began this sentence with a capital would begin the next with one. Nor
        does a sentence end in a run of signs, just after a bracket has opened.
        """
        cdef int stop = stops[at - 1] - 1
        if starts[at] == stop + 1 and self.kinds[stop - 1] in (ord("("), ord("[")):
            return True
        if self.kinds[stop] != ord(".") or not is_wordlike(self.kinds[stop - 1]):
            return False
        if self.kinds[starts[first]] != CAPITAL or not self.text[starts[at] - 3].islower():
            return False
        return self._pattern(starts[at], stops[at]) == mix(0, SMALL)

    cdef bint _may_open(self, vector[int]& starts, vector[int]& stops, int at) except -1:
        """With no stop before it. Headings and list items have none, so only two plain words in
        lower case are never parted, unless the corpus often parts them."""
        cdef int opening = self.kinds[starts[at]]
        if opening == CAPITAL or self.lexicon is None or stops[at - 1] == starts[at]:
            return opening == CAPITAL
        if self.is_stopless:
            return True
        return opening != SMALL or self._pattern(starts[at - 1], stops[at - 1]) != mix(0, SMALL)

    cdef void _describe_pause(self, vector[int]& starts, vector[int]& stops, int first, int at):
        cdef int number
        cdef int last = at - 1, earlier = max(at - 2, first)
        cdef int later = min(at + 1, <int>starts.size() - 1)
        cdef int stop = self.kinds[stops[last] - 1], opening = self.kinds[starts[at]]
        cdef bint spaced = stops[last] < starts[at]
        cdef bint ended = is_stop(stop) and not is_wordlike(self.kinds[starts[last]])
        ended |= <Py_UCS4>stop in CLOSERS and is_stop(self.kinds[stops[earlier] - 1])
        ended &= not is_stop(opening) and (spaced or <Py_UCS4>opening not in CLOSERS)
        cdef bint small = opening == SMALL and self.text[starts[at] - 3].islower()
        self.ranker.option(PRIOR if ended and not small else -1 if ended else -PRIOR - 1)
        cdef uint64_t word = self._spelling(starts[last], stops[last])
        cdef uint64_t shape = self._pattern(starts[last], stops[last])
        cdef uint64_t word_before = self._spelling(starts[earlier], stops[earlier])
        cdef uint64_t shape_before = self._pattern(starts[earlier], stops[earlier])
        cdef uint64_t next_shape = self._pattern(starts[at], stops[at])
        cdef uint64_t next_word = mix(self._spelling(starts[at], stops[at]), opening)
        cdef uint64_t word_after = self._spelling(starts[later], stops[later])
        cdef uint64_t shape_after = self._pattern(starts[later], stops[later])
        cdef uint64_t length = min(at - first, 4) + (at - first > 8) + (at - first > 20)
        cdef uint64_t opener = self._spelling(starts[first], stops[first])
        cdef uint64_t[18] features = [
            0, word, mix(word, opening), mix(shape, next_shape), next_word, mix(shape, next_word),
            mix(word_before, word), mix(mix(shape_before, word), opening),
            mix(next_word, word_after),
            mix(mix(shape, next_shape), shape_after), mix(mix(shape_before, shape), next_shape),
            mix(mix(length, shape), opening), mix(mix(opener, length), shape), mix(word, next_word),
            mix(mix(opening, word_after), shape), mix(next_word, shape_after),
            mix(mix(self._pattern(starts[first], stops[first]), length), shape),
            mix(mix(min(stops[earlier] - starts[earlier], 4), shape_before), word),
        ]
        for number in range(18):
            self.ranker.feature(mix(mix(mix(NEAR_STOP + number, ended), spaced), features[number]))

    cdef int _form(self, int start, int end, bint is_lowered) except -2:
        """A stretch's number in the lexicon, or -1."""
        cdef Py_UCS4 letter
        cdef int at
        self.spelt.clear()
        for at in range(start - 3, end - 3):
            letter = self.text[at]
            if is_lowered and letter >= 128:  # whose lower case may depend on its neighbours
                return self.lexicon.forms.index(self.text[start - 3:end - 3].lower())
            append(self.spelt, lower(letter) if is_lowered else <int>letter)
        return self.lexicon.forms.find(self.spelt)

    cdef int _tag(self, int start, int end) except -1:
        """Or 0 for a rare word, so that training does not know its own words too well."""
        cdef int form = self._form(start, end, False)
        return self.lexicon.likeliest_tag(form) if self.lexicon.frequency(form) > 2 else 0

    cdef int _opening(self, int start, int end) except -1:
        """0 for a token with no capital; else up to 3, the more usual it is in lower case."""
        if self.kinds[start] != CAPITAL:
            return 0
        cdef float small = self.lexicon.frequency(self._form(start, end, True))
        cdef float as_written = self.lexicon.frequency(self._form(start, end, False))
        return 3 if small > as_written else 2 if small else 1

    cdef int _describe_words(
        self, vector[int]& starts, vector[int]& stops, int first, int at
    ) except -1:
        cdef int size = starts.size(), other, number, until = at
        cdef uint64_t stop = self.kinds[stops[at - 1] - 1], met = 0, coming = 0
        cdef uint64_t opening = self._opening(starts[at], stops[at])
        cdef const int* pos = &self.classes[at]
        cdef const int* tag = &self.tags[at]
        cdef int earlier = -1 - (at > 1), later = at + 1 < size, last = later + (at + 2 < size)
        while until < min(size, at + 12) and not is_stop(self.kinds[starts[until]]):
            coming |= 1ULL << self.classes[until] % 64
            until += 1
        for other in range(max(first, at - 30), at):
            met |= 1ULL << self.classes[other] % 64
        cdef uint64_t length = min(at - first, 5) + (at - first > 9), left = min(size - at, 5)
        cdef uint64_t[13] features = [
            0, tag[0], mix(pos[-1], pos[0]), mix(pos[0], pos[later]), mix(pos[earlier], pos[-1]),
            mix(mix(pos[0], pos[later]), pos[last]), tag[-1], mix(tag[0], tag[later]),
            mix(length, self.classes[first]), mix(left, until == size), mix(length, left),
            mix(length, self._opening(starts[at - 1], stops[at - 1])),
            mix(until - at, self.kinds[starts[at + later]]),
        ]
        stop = mix(stop, opening)
        for number in range(13):
            self.ranker.feature(mix(mix(TAGS_AROUND + number, stop), features[number]))
        for number in range(24):
            if met >> number & 1:
                self.ranker.feature(mix(mix(POS_MET, stop), number))
            if coming >> number & 1:
                self.ranker.feature(mix(mix(POS_COMING, stop), number))

    cdef int _describe_edges(self, vector[int]& starts, vector[int]& stops, int at) except -1:
        """The shapes and the nearest letters of the two tokens, for those that are new."""
        cdef int before = starts[at - 1], stop = stops[at - 1], start = starts[at], end = stops[at]
        cdef uint64_t gap = mix(self.kinds[stop - 1], self._opening(start, end)), last, last_two
        cdef uint64_t left = self._pattern(before, stop)
        self.ranker.feature(mix(mix(LEFT_SHAPE, left), min(stop - before, 12)))
        self.ranker.feature(mix(mix(RIGHT_SHAPE, self._pattern(start, end)), min(end - start, 12)))
        self.ranker.feature(mix(mix(OPENING, gap), self._spelling(start, min(end, start + 3))))
        self.ranker.feature(mix(mix(ENDING, gap), self._spelling(max(before, stop - 3), stop)))
        if self.is_stopless:
            last, last_two = self.letters[stop - 1], self._spelling(stop - 2, stop)
            self.ranker.feature(mix(LAST, last))
            self.ranker.feature(mix(LAST_TWO, last_two))
            self.ranker.feature(mix(mix(LAST_POS, last), self.classes[at]))
            self.ranker.feature(mix(mix(LAST_NEXT_ENDING, last), self._spelling(end - 2, end)))
            self.ranker.feature(mix(mix(LAST_NEXT_LAST, last), self.letters[end - 1]))
            self.ranker.feature(mix(mix(LAST_TWO_NEXT, last_two), self.letters[start]))
            self.ranker.feature(mix(mix(LAST_EARLIER, last), self.letters[before - 2]))

    cdef uint64_t _spelling(self, int start, int end):
        cdef uint64_t key = 0
        cdef int at
        for at in range(max(start, end - 20), end):
            key = mix(key, self.letters[at])
        return key

    cdef uint64_t _pattern(self, int start, int end):
        """The categories of a stretch, with runs of one category as one."""
        cdef uint64_t key = 0
        cdef int at
        for at in range(max(start, end - 20), end):
            if at == start or self.kinds[at] != self.kinds[at - 1]:
                key = mix(key, self.kinds[at])
        return key

    cdef uint64_t _word(self, int at, int direction):
        """The letters and digits that run on from a place."""
        cdef int start = at, end = at
        while direction < 0 and is_wordlike(self.kinds[start - 1]) and start > at - 20:
            start -= 1
        while direction > 0 and is_wordlike(self.kinds[end]) and end < at + 20:
            end += 1
        return self._spelling(start, end)


cdef inline bint is_stop(int kind) except -1:
    return not is_wordlike(kind) and <Py_UCS4>kind in STOPS


cdef inline bint is_letter(int kind) noexcept:
    return kind == SMALL or kind == CAPITAL


cdef inline bint is_wordlike(int kind) noexcept:
    return is_letter(kind) or kind == DIGIT
