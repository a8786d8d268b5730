"""Where sentences end: a learned choice, with a prior that needs no corpus.

It is one pass over the tokens, with a fixed number of features at each possible end.
"""

cdef str CLOSERS = "\"')]}’”»›」』"
cdef int MOST_TOKENS = limits.RAW_SENTENCE_WORDS


@cython.final
cdef class SentenceEnds:
    """Finds them in one paragraph; or, given the right ones, teaches them."""

    cdef Ranker ranker
    cdef Tokens tokens
    cdef Passage passage
    cdef bint is_stopless

    def __init__(self, Ranker ranker not None, Tokens tokens not None, dict cutting):
        self.ranker, self.tokens, self.passage = ranker, tokens, tokens.passage
        self.is_stopless = cutting["is_stopless"]

    def sentences(self, set ends=None):
        """The index after each sentence's last token. `ends` are those of the right ones."""
        cdef int at, first = 0
        found = []
        for at in range(1, self.tokens.size):
            if at - first >= MOST_TOKENS or self._ends_before(first, at, ends):
                found.append(at)
                first = at
        return [*found, self.tokens.size] if self.tokens.size else []

    cdef bint _ends_before(self, int first, int at, set ends) except -1:
        cdef Tokens tokens = self.tokens
        cdef bint after_sign = not is_wordlike(tokens.last_kind(at - 1))
        if after_sign and self.passage.abbreviations and ends is None:
            listed = self.passage.abbreviation(tokens.starts[at - 1], tokens.stops[at - 1] - 1)
            if listed is not None:
                return listed and tokens.opening(at) == USUALLY_SMALL
        if self.passage.knows_prose and ends is None and self._reads_on(first, at):
            return False
        if not after_sign and not self._may_open(at):
            return ends is not None and at in ends
        self._describe(first, at)
        return decide(self.ranker, ends, at)

    cdef bint _reads_on(self, int first, int at) except -1:
        """A writer who began this sentence with a capital would begin the next with one. Nor
        does a sentence end in a run of signs, just after a bracket has opened.
        """
        cdef Tokens tokens = self.tokens
        cdef int before = tokens.kinds[tokens.stops[at - 1] - 2]
        if not tokens.is_spaced(at) and before in (ord("("), ord("[")):
            return True
        if tokens.last_kind(at - 1) != ord(".") or not is_wordlike(before):
            return False
        if tokens.first_kind(first) != CAPITAL:
            return False
        return tokens.starts_small(at) and tokens.is_plain(at)

    cdef bint _may_open(self, int at) except -1:
        """With no stop before it. Headings and list items have none, so only two plain words in
        lower case are never parted, unless the corpus often parts them."""
        cdef int opening = self.tokens.first_kind(at)
        if opening == CAPITAL or self.passage.lexicon is None or not self.tokens.is_spaced(at):
            return opening == CAPITAL
        return self.is_stopless or opening != SMALL or not self.tokens.is_plain(at - 1)

    cdef int _describe(self, int first, int at) except -1:
        cdef Tokens tokens = self.tokens
        cdef bint ended = self._follows_stop(first, at), small = tokens.starts_small(at)
        self.ranker.option(PRIOR if ended and not small else -1 if ended else -PRIOR - 1)
        describe_pause(self.ranker, tokens, first, at, ended)
        if self.passage.lexicon is not None:
            describe_words(self.ranker, tokens, first, at)
            describe_edges(self.ranker, tokens, at)
            if self.is_stopless:
                describe_endings(self.ranker, tokens, at)

    cdef bint _follows_stop(self, int first, int at) except -1:
        cdef Tokens tokens = self.tokens
        cdef int stop = tokens.last_kind(at - 1), opening = tokens.first_kind(at)
        cdef bint ended = is_stop(stop) and not is_wordlike(tokens.first_kind(at - 1))
        ended |= <Py_UCS4>stop in CLOSERS and is_stop(tokens.last_kind(max(at - 2, first)))
        if is_stop(opening):
            return False
        return ended and (tokens.is_spaced(at) or <Py_UCS4>opening not in CLOSERS)
