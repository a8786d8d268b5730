"""Where tokens end: a learned choice, with a prior that needs no corpus.

It is one pass over the text, with a fixed number of features at each possible boundary.
"""

cdef str JOINERS = "-'’_&"
cdef int LEAST_ELISIONS = 2  # uses of a word such as `lorsqu'`
cdef int SHORTEST_FULL = 5, LEAST_FULL_USES = 3  # of a word that has lost no letter
cdef int WIDEST_SPACE = 100
cdef int LONGEST_TOKEN = limits.WORD_LETTERS

cdef enum Gap:
    LEARNED, NEVER, ALWAYS


@cython.final
cdef class TokenEnds:
    """Finds them in one paragraph; or, given the right ones, teaches them."""

    cdef Ranker ranker
    cdef Passage passage
    cdef const int* kinds
    cdef const int* letters
    cdef vector[char] gaps  # before each letter

    def __init__(self, Ranker ranker not None, Passage passage not None):
        self.ranker, self.passage, text = ranker, passage, passage.text
        self.kinds, self.letters = passage.kinds.data(), passage.letters.data()
        self.gaps.resize(passage.kinds.size())
        if passage.lexicon is not None:
            self.keep_whole(uncut(text, passage.knows_prose))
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

    def keep_together(self, object spans):
        """Put no boundary inside each stretch."""
        cdef int start, end
        for start, end in spans:
            self._keep_whole(max(start, 0) + 3, min(end, len(self.passage.text)) + 3)

    cdef void _keep_whole(self, int start, int end) noexcept:
        cdef int at
        for at in range(start + 1, end):
            self.gaps[at] = NEVER

    def tokens(self, set ends=None):
        """(start, end) of each token."""
        cdef int at, start = 3
        cdef bint splits
        cdef Spans found = Spans.__new__(Spans)
        for at in range(4, <int>self.gaps.size() - 2):
            if self.gaps[at] == NEVER and at - start < LONGEST_TOKEN:
                continue
            if self.kinds[at - 1] == SPACE:
                start = at
                continue
            splits = self.kinds[at] == SPACE or at - start >= LONGEST_TOKEN
            splits |= self.gaps[at] == ALWAYS
            if (
                self.kinds[at] == ord(".") and ends is None
                and self.passage.abbreviation(start, at) is not None
            ):
                self.gaps[at] = NEVER
            if not splits and ends is None and self.passage.reads_dialogue:
                if self.kinds[at - 1] == ord("'") and is_letter(self.kinds[at]) and at > start + 1:
                    if self.gaps[at] == LEARNED:
                        self._keep_known(start, at)
                splits = self.gaps[at] != NEVER and self._must_split(start, at)
            if not splits and self._may_split(at):
                self._describe_gap(start, at)
                splits = decide(self.ranker, ends, at - 3)
            if splits:
                found.at.push_back(Span(start - 3, at - 3))
                start = at
        return found

    cdef int _keep_known(self, int start, int at) except -1:
        """A word with an apostrophe that the corpus has, if only once: `quelqu'un`. Or one whose
        start is no elision: the corpus lacks it, and it is a compound or a full word, as `grand'`.
        """
        cdef int end = at
        while end < at + LONGEST_TOKEN and (
            is_letter(self.kinds[end])
            or (self.kinds[end] == ord("-") and is_letter(self.kinds[end + 1]))
        ):
            end += 1
        word, count = self.passage.text[start - 3:end - 3].lower(), self.passage.lexicon.count
        head = word[:at - start - 1]
        is_full = "-" in head[1:] or (len(head) >= SHORTEST_FULL and count(head) >= LEAST_FULL_USES)
        if count(word) or (is_full and not count(f"{head}'")):
            self._keep_whole(at - 1, end)

    cdef bint _must_split(self, int start, int at) except -1:
        """Before a word's `!` or `?`, and after a word that the corpus has with an apostrophe;
        unless it has them whole. One `Yahoo!` would teach otherwise.
        """
        cdef int left = self.kinds[at - 1], right = self.kinds[at], end = at + 1
        if right == ord(".") and is_letter(left):
            return self._takes_no_stop(start, at)
        cdef bint is_cry = is_letter(left) and right in (ord("!"), ord("?"))
        is_cry &= not is_wordlike(self.kinds[end])
        if not (is_cry or (left == ord("'") and is_letter(right))):
            return False
        text, count = self.passage.text, self.passage.lexicon.count
        if not is_cry:
            if at == start + 1 or count(text[start - 3:at - 3].lower()) < LEAST_ELISIONS:
                return False
        while is_letter(self.kinds[end]):
            end += 1
        return not (count(text[start - 3:end - 3]) or count(text[start - 3:end - 3].lower()))

    cdef bint _takes_no_stop(self, int start, int at) except -1:
        """Before an ellipsis, after an ending such as that of `%:n`, or after a common word in a
        passage's last place; unless the corpus has the word with a stop.
        """
        cdef int letter = at - 1
        while letter > start and is_letter(self.kinds[letter - 1]):
            letter -= 1
        cdef bint is_ellipsis = self.kinds[at + 1] == self.kinds[at + 2] == ord(".")
        cdef bint is_ending = letter > start + 1 and self.kinds[letter - 1] == ord(":")
        cdef bint is_last = at + 4 >= <int>self.gaps.size() and at - start > 1
        if is_wordlike(self.kinds[at + 1]) or not (is_ellipsis or is_ending or is_last):
            return False
        word, count = self.passage.text[start - 3:at - 3], self.passage.lexicon.count
        if "." in word or count(f"{word}.") or count(f"{word.lower()}."):
            return False
        return is_ellipsis or is_ending or count(word.lower()) > 0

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
        unspaced &= self.passage.lexicon is None
        return unspaced or not (is_letter(left) and is_letter(right))

    cdef int _kind_after(self, int place) noexcept:
        """Of the next letter. Past a space, it is the same however wide that is, as a CRLF is."""
        cdef int last = min(place + WIDEST_SPACE, <int>self.gaps.size() - 1)
        if self.passage.reads_dialogue and self.kinds[place] == SPACE:
            while place + 1 < last and self.kinds[place + 1] == SPACE:
                place += 1
        return self.kinds[place + 1]

    cdef void _describe_gap(self, int start, int at):
        cdef int number
        cdef const int* kind = &self.kinds[at]
        cdef const int* letter = &self.letters[at]
        cdef int end = at, inner = at - 1 if not is_wordlike(kind[-1]) else at, following
        while self.kinds[end] != SPACE and end < at + 20:
            end += 1
        following = self._kind_after(end)
        cdef bint joined = is_wordlike(kind[-1]) and is_wordlike(kind[0]) or kind[-1] == kind[0]
        if is_wordlike(self.kinds[inner - 1]) and is_wordlike(self.kinds[inner + 1]):
            joined |= <Py_UCS4>self.kinds[inner] in JOINERS
            joined |= self.kinds[inner - 1] == DIGIT == self.kinds[inner + 1]
        self.ranker.option(-PRIOR if joined else PRIOR)
        cdef uint64_t gap = mix(kind[-1], kind[0])
        cdef uint64_t token = self.passage.spelling(start, at)
        cdef uint64_t rest = self.passage.spelling(at, end)
        cdef uint64_t left = self.passage.pattern(start, at), right = self.passage.pattern(at, end)
        cdef uint64_t before = self.passage.word(inner, -1), after = self.passage.word(inner + 1, 1)
        cdef uint64_t[18] features = [
            0, kind[-2], kind[1], mix(kind[-2], kind[1]), mix(letter[-1], letter[0]), left, right,
            mix(left, right), token, rest, mix(token, right), mix(left, rest), before, after,
            mix(before, after), mix(mix(right, following), min(at - start, 5)),
            mix(mix(left, right), following), mix(mix(left, right), min(at - start, 5)),
        ]
        for number in range(18):
            self.ranker.feature(mix(mix(number, gap), features[number]))
