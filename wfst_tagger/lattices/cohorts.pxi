# From a word to its cohort, by way of the cache.
#
# A form that is in the cache costs a hash look-up. A new one pays for the lexicon, the guesser and
# its own features, in time linear in its readings.

cdef int DICTIONARY_SCALE = 2  # of the cache: with a dictionary, a new word costs twice as much


cdef inline bint may_need_respelling(const char* text, size_t size) noexcept nogil:
    """False for Latin letters with their accents composed, and for ASCII with no line break."""
    cdef size_t at
    for at in range(size):
        if <unsigned char>text[at] >= 0xCA or text[at] == <char>0xC2:
            return True
        if text[at] == b" " and at and text[at - 1] == b"-":
            return True
        if text[at] & 0x80 and at + 1 < size and is_latin_variant(text[at], text[at + 1]):
            return True
    return False


cdef inline bint is_latin_variant(unsigned char first, unsigned char second) noexcept nogil:
    """Whether these bytes are of ĳ, ŀ, ŉ, ſ, ǆ or their like."""
    cdef int letter = (first & 0x1F) << 6 | second & 0x3F
    if not 0xC4 <= first <= 0xC7:
        return False
    cdef bint is_digraph = 0x1C4 <= letter <= 0x1CC or 0x1F1 <= letter <= 0x1F3
    return is_digraph or letter in (0x132, 0x133, 0x13F, 0x140, 0x149, 0x17F)


@cython.final
cdef class Cohorts:
    """A cached word depends on its key alone, never on its sentence."""

    def __init__(
        self, Guesser guesser, Analyses analyses, Lemmas lemmas, ArcScorer scorer,
        bint for_learning, bint has_clitics,
    ):
        self.guesser, self.analyses, self.lemmas, self.scorer = guesser, analyses, lemmas, scorer
        self.lexicon, self.has_clitics = analyses.lexicon, has_clitics
        self.is_broken = KnownForms(self.lexicon, analyses.sources).is_broken
        self.has_features = scorer.is_learned or for_learning
        self.cache = CohortCache(1 if analyses.dictionary is None else DICTIONARY_SCALE)

    cdef void make_room(self) noexcept nogil:
        """Between sentences."""
        if self.cache.make_room():
            self.analyses.parsed.clear()

    cdef int forget_inputs(self) except -1:
        """Between sentences, if there are many."""
        if len(self.analyses.input_numbers) > CACHED_WORDS:
            self.analyses.input_numbers.clear()
            self.cache.clear()

    cdef Cohort* cohort(
        self, const char* form, size_t size, bint initial, int given
    ) except NULL nogil:
        """`given` is the number of what the input says of the word; or 0, or CASELESS."""
        cdef Cohort* word = self._cached(form, size, given * 2 + initial)
        if word.readings.empty():
            word.form.assign(form, size)
            word.initial = initial
            self._analyse(word[0], given)
        return word

    cdef Cohort* analysed(self, StreamBatch batch, int number, bint initial) except NULL nogil:
        """A word of a stream, with its choices."""
        cdef const char* text = batch.text.data()
        cdef Token token = batch.tokens[number]
        cdef Span form = batch.words[number].form
        cdef int end = token.end
        if token.first_choice < token.end_choice:
            end = batch.choices[token.end_choice - 1].end
        cdef int marker = (IN_BATCH - self.describes_given) * 2 + initial
        cdef Cohort* word = self._cached(text + token.start, end - token.start, marker)
        if word.readings.empty():
            word.form.assign(text + form.start, form.end - form.start)
            word.initial = initial
            self.analyses.take_choices(word[0], batch, token)
            self._analyse(word[0], IN_BATCH)
        return word

    cdef Cohort* _cached(self, const char* text, size_t size, int marker) noexcept nogil:
        """The cohort under this key. One that is new has no readings yet."""
        if marker:
            self.key.assign(text, size)
            self.key.push_back(<char>0xFF)  # no byte of UTF-8
            self.key.append(<const char*>&marker, sizeof(int))
            text, size = self.key.data(), self.key.size()
        return self.cache.find(text, size)

    cdef int _analyse(self, Cohort& word, int given) except -1 nogil:
        cdef vector[int] extra_tags
        if given > 0:
            given *= not self.analyses.has_extra_tags(given, extra_tags)
        word.has_input = given > 0 or given == IN_BATCH
        word.costs[0] = word.costs[1] = word.costs[2] = NAN
        if may_need_respelling(word.form.data(), word.form.size()) or word.form == SINGLE_QUOTE:
            self._respell(word)
        if self.has_clitics and word.form[0] == b"-":
            self._unhook(word)
        self.lexicon.look_up(word, self.letters)
        word.is_respelt = self.accents is not None and not word.given and self.accents.restore(word)
        if word.is_respelt:
            self.lexicon.look_up(word, self.letters)
        if given == CASELESS:
            recase(word, self.lexicon, self.letters)
            self.lexicon.look_up(word, self.letters)
        if given != IN_BATCH or not word.given:
            self.analyses.fill(word, given)
        elif self.describes_given:
            self.analyses.describe(word)
        if given > 0 and word.analyses.size() > 1 and self.analyses.is_annotated(given):
            self._propose_agreeing(word, given)
        else:
            self.guesser.propose(word, self.letters, extra_tags)
        if self.has_features:
            find_traits(word, self.letters, self.analyses.tags.pos_of.at)
        self.scorer.weigh_alone(word, self.letters)
        if word.given and self.lemmas.has_lemmas:
            self.lemmas.prefer_likeliest(word)
        self.cache.count(word)

    cdef int _propose_agreeing(self, Cohort& word, int given) except -1 nogil:
        """Of the readings that the word would have, those that agree with its annotation. Only
        if there are none does it get every tag that agrees, since no weight speaks against a tag
        that training never offered it.
        """
        cdef vector[int] agreeing, no_more
        cdef size_t at, kept = 0
        cdef int tag
        for at in range(word.analyses.size()):
            agreeing.push_back(word.analyses[at].written_tag)
        self.analyses.fill(word, 0)
        self.guesser.propose(word, self.letters, no_more)
        for at in range(word.readings.size()):
            for tag in agreeing:
                if tag == word.readings[at].written_tag:
                    word.readings[kept] = word.readings[at]
                    kept += 1
                    break
        word.readings.resize(kept)
        if not kept:
            self.analyses.fill(word, given)
            self.guesser.propose(word, self.letters, no_more)

    cdef int _respell(self, Cohort& word) except -1 with gil:
        written = composed(word.form.decode())
        form = written
        if self.analyses.plain_typography:
            form = self.analyses.sources.equivalents.word(written, self.lexicon.count)
            form = unbroken(form, self.is_broken)
        word.form = form.encode()
        if form != written:
            word.written = written.encode()

    cdef void _unhook(self, Cohort& word) noexcept nogil:
        cdef string bare = word.form.substr(word.form.rfind(b"-") + 1)
        if bare.size() < 2 or <signed char>bare[0] < ord("a"):
            return
        cdef bint is_new = self.lexicon.forms.find(word.form) < 0
        if is_new and self.lexicon.frequency(self.lexicon.forms.find(bare)) > 0:
            word.written, word.form = word.form, bare

    def teach_lemmas(self, object examples):
        """Show the lemmatiser each (form, initial, tag, lemma), and give its ranker to fit."""
        cdef Cohort word
        cdef int tag
        for form, word.initial, tag, lemma in examples:
            word.form = form.encode()
            self.lexicon.look_up(word, self.letters)
            word.count = 0  # as for a new word
            self.analyses.fill(word, 0)
            self.lemmas.lemmatiser.learn(word, tag, lemma.encode())
        return self.lemmas.lemmatiser.ranker
