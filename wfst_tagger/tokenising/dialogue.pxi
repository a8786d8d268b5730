"""Where printed prose goes on past a stop. A treebank of news shows too little of it to learn.

A possible end costs O(1), and a passage at most one more pass over its tokens.
"""

cdef int MOST_SIGNS = 6  # tokens between two words
cdef int LONGEST_PARAGRAPH = 1000  # tokens; a longer passage has lost its breaks
cdef int WIDEST_WRAPPED = 200  # letters in a line
cdef float FULL_LINE = 0.8  # of the longest
cdef int LONGEST_NAME = 4  # tokens
cdef int ELLIPSIS = 3  # full stops
cdef int MANY_STOPS = 10
cdef int SLIPS = 4  # an edited text has so many capitals after a full stop for each small letter


@cython.final
cdef class Dialogue:
    """If the corpus `is_informal`, a small letter alone does not show that a sentence goes on."""

    cdef Tokens tokens
    cdef Pairs pairs
    cdef bint opens_small, is_informal
    cdef object speech_verbs, adverbs, verbs
    cdef int last_word  # the passage's last token that has a letter or a digit
    cdef int edited  # -1 until it is asked
    cdef int width  # of the longest line; 0 if there is only one

    def __init__(self, Tokens tokens not None, Pairs pairs not None, dict cutting):
        self.tokens, self.pairs, self.edited = tokens, pairs, -1
        self.opens_small, self.is_informal = cutting["opens_small"], cutting["is_informal"]
        self.speech_verbs, self.adverbs = cutting["speech_verbs"], cutting.get("adverbs", ())
        self.verbs, self.last_word = cutting.get("verbs", ()), tokens.size - 1
        if "\n" in tokens.passage.text.strip():
            self.width = max(map(len, tokens.passage.text.split("\n")))
        while self.last_word >= 0 and not tokens.is_word(self.last_word):
            self.last_word -= 1

    cdef bint goes_on(self, int first, int at) except -1:
        """Whether the sentence that began at `first` cannot end before the token `at`."""
        cdef Tokens tokens = self.tokens
        cdef bint closes = self.pairs.surely(at, CLOSES) or <Py_UCS4>tokens.first_kind(at) in ",;:"
        if closes and tokens.length(at) == 1 and not tokens.starts_line(at):
            return True
        if self.last_word < 0:  # a row of stars
            return True
        if at > self.last_word:
            is_aside = self.pairs.surely(at, OPENS) and at + 1 < tokens.size  # as `[...]` is
            return not is_aside and self._are_marks(at, min(at + MOST_SIGNS, tokens.size))
        if tokens.last_kind(at - 1) == ord(".") and self._are_marks(first, at):
            return True
        if at == first + 1 and <Py_UCS4>tokens.first_kind(first) in DASHES and self._is_mark(first):
            if tokens.length(first) == 1 or not tokens.is_spaced(at):  # and not an e-mail's `-- `
                return True
        if surely_goes_on(tokens, first, at):
            return True
        if self.speech_verbs and self._is_named_tag(at):
            return True
        return not self.opens_small and self._goes_on_small(first, at)

    cdef bint runs_on(self, int first, int at) except -1:
        """`La tante Claire`, `Que Votre Grâce`: in an edited paragraph, a word's capital alone
        starts no sentence, but after a number, a short line or a heading, or as a label's.
        """
        cdef Tokens tokens = self.tokens
        if self.is_informal or tokens.first_kind(at) != CAPITAL:
            return False
        if tokens.size > LONGEST_PARAGRAPH and not self.width:
            return False
        if not is_letter(tokens.first_kind(at - 1)) or tokens.kinds[tokens.stops[at]] == ord(":"):
            return False
        if self._follows_short_line(at) or self._may_follow_heading(first, at):
            return False
        return self._is_edited()

    cdef bint starts_paragraph(self, int at) except -1:
        """Where lines are not wrapped, each is one; but for what goes on in lower case."""
        cdef Tokens tokens = self.tokens
        if self.width <= WIDEST_WRAPPED or not tokens.is_spaced(at) or not tokens.starts_line(at):
            return False
        return not tokens.starts_small(at) and tokens.last_kind(at - 1) != ord(",")

    cdef bint _follows_short_line(self, int at) except -1:
        """It starts a line, though the one before had room for it."""
        cdef Tokens tokens = self.tokens
        if not tokens.starts_line(at):
            return False
        text, end = tokens.passage.text, tokens.stops[at - 1] - 3
        return end - text.rfind("\n", 0, end) + tokens.length(at) < FULL_LINE * self.width

    cdef bint _may_follow_heading(self, int first, int at) except -1:
        """It is a function word, after words with no comma or verb. A second capital would be a
        title's, unless it is a name's and the passage has just begun.
        """
        cdef Tokens tokens = self.tokens
        if at >= self.last_word or not tokens.is_function_word(at):
            return False
        cdef int word
        for word in range(first, at):
            if tokens.first_kind(word) == ord(",") or tokens.guess(word) in self.verbs:
                return False
        if tokens.first_kind(at + 1) != CAPITAL:
            return tokens.starts_small(at - 1) or not tokens.is_function_word(at - 1)
        is_name = not first and tokens.opening(at + 1) == ONLY_CAPITAL
        return is_name and not tokens.is_function_word(at - 1)

    cdef bint _is_mark(self, int at) except -1:
        """A stop, a dash, or one of a pair. A row of stars or dashes may stand for itself."""
        cdef int kind = self.tokens.first_kind(at)
        if self.tokens.is_word(at):
            return False
        if <Py_UCS4>kind in DASHES:
            return self.tokens.length(at) <= 2
        return is_stop(kind) or kind == ord(",") or self.pairs.roles[at] != NO_MARK

    cdef bint _are_marks(self, int first, int end) except -1:
        cdef int at
        for at in range(end - 1, max(first, end - 4 * MOST_SIGNS) - 1, -1):
            if not self._is_mark(at):
                return False
        return True

    cdef bint _goes_on_small(self, int first, int at) except -1:
        """`Alas! it was late`, `« Where? » asked she`. After a speech or an ellipsis, the
        sentence's own capital is proof enough that its writer uses them. A lone full stop is left
        to the corpus, unless its word may be clipped.
        """
        cdef Tokens tokens = self.tokens
        cdef int word = at - 1, next_word = at, sign, last, full_stops = 0
        cdef bint has_cry = False, ends_speech = False
        while next_word < min(at + MOST_SIGNS, self.last_word) and self._is_mark(next_word):
            next_word += 1
        if not tokens.starts_small(next_word) or not tokens.is_prose(next_word):
            return False
        while word > max(first, at - MOST_SIGNS) and self._is_mark(word):
            word -= 1
        for sign in range(word, next_word):
            last = tokens.last_kind(sign)
            if sign > word and <Py_UCS4>last in DASHES:
                if self._follows_short_line(sign):  # a list, or a new speaker
                    return False
                ends_speech |= has_cry or (full_stops and self._is_spoken(sign))
            elif <Py_UCS4>last in QUOTATION_MARKS and self.pairs.roles[sign] == CLOSES:
                ends_speech |= has_cry or (full_stops and self.pairs.surely(sign, CLOSES))
            elif last == ord("."):
                full_stops += 1 if sign == word else tokens.length(sign)
            has_cry |= is_stop(last) and last != ord(".")
        if not (has_cry or full_stops):
            return False
        cdef bint is_sure = ends_speech or full_stops >= ELLIPSIS
        if is_sure and self._opens_large(first):
            return True
        if not (is_sure or has_cry):
            if next_word > at or not may_be_clipped(tokens, at - 1) or tokens.tags[word]:
                return False
        if self.is_informal:
            if full_stops or not self._opens_large(first):
                return False
            if word > first and tokens.is_word(word - 1) and not self._is_spoken(at):
                return False  # it is more than a cry of one word
        return self._is_edited()

    cdef bint _is_named_tag(self, int at) except -1:
        """`"Where?" Alice asked.` After the name comes a verb of saying; or any verb, and no more
        than an adverb before the next sign.
        """
        cdef Tokens tokens = self.tokens
        cdef int verb = at, stop = tokens.last_kind(max(at - 2, 0))
        if self.pairs.roles[at - 1] != CLOSES or not is_stop(stop) or stop == ord("."):
            return False
        if <Py_UCS4>tokens.first_kind(at - 1) not in "\"'" or not tokens.is_word(at):
            return False
        while verb < min(at + LONGEST_NAME, self.last_word) and tokens.first_kind(verb) == CAPITAL:
            verb += 1
        if verb == at or not tokens.starts_small(verb):
            return False
        if tokens.opening(at) == USUALLY_SMALL and tokens.is_function_word(at):
            return False
        if tokens.kinds[tokens.stops[verb]] == ord(":"):  # it brings in the next speech
            return False
        if tokens.text(verb) in self.speech_verbs:
            return True
        if tokens.tags[verb] and tokens.is_function_word(verb):
            return False
        return not self._goes_past(verb)

    cdef bint _goes_past(self, int verb) except -1:
        """Whether more than an adverb follows it, or a question's or a cry's mark."""
        cdef Tokens tokens = self.tokens
        cdef int sign = verb + 1
        if sign < self.last_word + 1 and tokens.is_word(sign):
            sign += tokens.guess(sign) in self.adverbs
        return sign < tokens.size and <Py_UCS4>tokens.first_kind(sign) not in ".,;:—"

    cdef bint _opens_large(self, int first) except -1:
        while first < self.last_word and not self.tokens.is_word(first):
            first += 1
        return self.tokens.first_kind(first) == CAPITAL

    cdef bint _is_spoken(self, int at) except -1:
        """It lies in a quotation, or in a passage that starts as a speech does."""
        cdef int opener = self.pairs.around[at].opener, opening = self.tokens.first_kind(0)
        if opener >= 0 and <Py_UCS4>self.tokens.first_kind(opener) in QUOTATION_MARKS:
            return True
        return <Py_UCS4>opening in QUOTATION_MARKS or <Py_UCS4>opening in DASHES

    cdef bint _is_edited(self) except -1:
        """Whether the passage's writer can be trusted to start each sentence with a capital: it
        does not start small, it ends in a sign, and capitals follow nearly all its full stops. Of
        many lines, the first and the last say little.
        """
        cdef Tokens tokens = self.tokens
        cdef int at, small = 0, large = 0
        if self.edited < 0:
            for at in range(2, tokens.size):
                if tokens.is_spaced(at) and word_with_stop(tokens, at - 1) >= 0:
                    if not may_be_clipped(tokens, at - 1):
                        small += tokens.starts_small(at)
                        large += tokens.first_kind(at) == CAPITAL
            self.edited = SLIPS * small <= large
            if not self.width or large < MANY_STOPS:
                self.edited &= not tokens.starts_small(0)
                self.edited &= not is_wordlike(tokens.last_kind(tokens.size - 1))
        return self.edited
