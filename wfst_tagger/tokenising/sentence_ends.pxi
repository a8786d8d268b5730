"""Where sentences end: a learned choice, with a prior that needs no corpus.

It is one pass over the tokens, with a fixed number of features at each possible end.
"""

cdef int MOST_TOKENS = limits.RAW_SENTENCE_WORDS
cdef float BOLDNESS = 0.3  # added to the log odds: a missed end spoils two sentences
cdef float DOUBT = 4  # with log odds nearer to 0 than this, the tagger is asked


@cython.final
cdef class SentenceEnds:
    """Finds them in one paragraph; or, given the right ones, teaches them.

    `weigh` gives what the tagger adds to the log odds of an end, from the sentence's first token
    and the token after the end. `may_end` says whether a lexicon's abbreviation may end a sentence,
    and gives None for any other token.
    """

    cdef Ranker ranker
    cdef Tokens tokens
    cdef Passage passage
    cdef Pairs pairs  # None for a model that does not pair marks
    cdef Dialogue dialogue  # None for one that does not read it
    cdef bint is_stopless, opens_small, is_informal
    cdef object weigh, may_end

    def __init__(
        self, Ranker ranker not None, Tokens tokens not None, dict cutting, weigh=None,
        may_end=None,
    ):
        self.ranker, self.tokens, self.passage, self.weigh = ranker, tokens, tokens.passage, weigh
        self.is_stopless, self.opens_small = cutting["is_stopless"], cutting["opens_small"]
        self.pairs = Pairs(tokens) if cutting["pairs_marks"] else None
        self.is_informal, self.may_end = cutting["is_informal"], may_end
        if cutting["reads_dialogue"]:
            self.dialogue = Dialogue(tokens, self.pairs, cutting)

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
        if self.dialogue is not None and ends is None:
            if self.dialogue.starts_paragraph(at):
                return True
            if (after_sign or not tokens.is_word(at)) and self.dialogue.goes_on(first, at):
                return False
            if after_sign and surely_starts(tokens, at):
                return True
        if after_sign and self.passage.abbreviations and ends is None:
            listed = self.passage.abbreviation(tokens.starts[at - 1], tokens.stops[at - 1] - 1)
            if listed is not None:
                return listed and tokens.opening(at) == USUALLY_SMALL
        if self.may_end is not None and word_with_stop(tokens, at - 1) == at - 1:
            listed = self.may_end(tokens.text(at - 1))
            if listed is not None:
                return listed and follows_abbreviation(tokens, at)
        if after_sign and self.pairs is not None and ends is None:  # no corpus shows line ends
            if is_item_number(tokens, at):
                return True
            if at - first <= 1 + (tokens.length(at - 1) == 1) and is_item_number(tokens, first):
                return False
        if self.passage.knows_prose and ends is None and self._reads_on(first, at):
            return False
        if not after_sign and not self._may_open(at):
            return ends is not None and at in ends
        self._describe(first, at, ends is None and self.dialogue is not None)
        if ends is not None or self.pairs is None:
            return decide(self.ranker, ends, at)
        cdef float odds = self.ranker.odds() + BOLDNESS
        if self.weigh is not None and fabs(odds) < DOUBT:
            odds += self.weigh(first, at)
        if odds < 0 or after_sign or self.dialogue is None or self.is_stopless:
            return odds >= 0
        return not self.dialogue.runs_on(first, at)

    cdef bint _reads_on(self, int first, int at) except -1:
        """A writer who began this sentence with a capital would begin the next with one, so the
        stop is an abbreviation's. Nor does a sentence end in a run of signs, just after a bracket
        has opened; nor before a dash and `said she`.
        """
        cdef Tokens tokens = self.tokens
        cdef int before = tokens.kinds[tokens.stops[at - 1] - 2]
        if not tokens.is_spaced(at) and before in (ord("("), ord("[")):
            return True
        if self.pairs is not None and not self.opens_small and is_tag_after_dash(tokens, at):
            return True
        cdef int word = word_with_stop(tokens, at - 1)
        if word < 0 or tokens.first_kind(first) != CAPITAL:
            return False
        if self.is_informal and tokens.tags[word] and tokens.length(word) > 2:
            return False  # a common word, which the corpus can judge
        if self.opens_small or (self.pairs is not None and not may_be_clipped(tokens, at - 1)):
            return False
        return tokens.starts_small(at) and tokens.is_plain(at)

    cdef bint _may_open(self, int at) except -1:
        """With no stop before it. Headings and list items have none, so only two plain words in
        lower case are never parted, unless the corpus often parts them."""
        cdef int opening = self.tokens.first_kind(at)
        if opening == CAPITAL or self.passage.lexicon is None or not self.tokens.is_spaced(at):
            return opening == CAPITAL
        return self.is_stopless or opening != SMALL or not self.tokens.is_plain(at - 1)

    cdef int _describe(self, int first, int at, bint judges_clippings) except -1:
        cdef Tokens tokens = self.tokens
        cdef Junction junction
        cdef float prior
        cdef bint ended = follows_stop(tokens, self.pairs, first, at)
        if self.pairs is None:
            self.ranker.option(prior_by_stop(tokens, at, ended))
        else:
            prior = prior_by_marks(tokens, self.pairs, first, at, ended)
            if judges_clippings and is_capital_after_clipping(tokens, first, at):
                prior = OFTEN if follows_abbreviation(tokens, at) else min(prior, RARELY)
            self.ranker.option(prior)
        describe_pause(self.ranker, tokens, first, at, ended)
        if self.passage.lexicon is None:
            return 0
        describe_words(self.ranker, tokens, first, at)
        describe_edges(self.ranker, tokens, at)
        if self.is_stopless:
            describe_endings(self.ranker, tokens, at)
        if self.pairs is not None:
            junction = junction_at(tokens, self.pairs, first, at)
            describe_junction(self.ranker, tokens, self.pairs, junction)
            describe_pair(self.ranker, tokens, self.pairs, junction)
            describe_stretches(self.ranker, tokens, junction)
            if self.is_informal:
                describe_lost_break(self.ranker, tokens, junction, ended)
