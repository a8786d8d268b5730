"""From a batch's words to its results: readings, scorers, search and lemmas.

Some thousand words go through each stage together, so that its tables stay in the processor's
cache. Other threads run meanwhile, except in a stage that asks Python about each sentence.
"""

cdef int STAGE_WORDS = 4096
cdef int FETCHED_AHEAD = 8  # words

cdef struct Chosen:
    Cohort* word
    Reading* reading


@cython.final
cdef class Stages:
    cdef LatticeBuilder builder
    cdef Cohorts cohorts
    cdef Relaxation search
    # Of the batch in hand.
    cdef Batch batch
    cdef object decoder, wanted, removed
    cdef bint is_stream, has_scorers, has_other_paths, wants_costs, wants_guessed
    cdef double temperature
    cdef size_t sentence
    cdef vector[int] inputs  # for each word, the number of what the input says of it; or nothing
    # Of the words in hand.
    cdef vector[Cohort*] words
    cdef vector[Chosen] chosen  # for each result
    cdef vector[int] arcs  # for each result of one sentence
    cdef vector[double] shares  # of each arc of its lattice
    cdef vector[double] word_costs
    cdef vector[int] places  # of each written tag in the batch's, from 1

    def __init__(self, Relaxation search not None):
        self.search, self.builder, self.cohorts = search, search.builder, search.builder.cohorts

    def run(self, Batch batch not None, decoder, wanted, given, removed):
        """`given` and `removed` are empty, or have for each sentence what `Decoder.load` takes."""
        self.batch, self.decoder, self.wanted, self.removed = batch, decoder, wanted, removed
        self.is_stream, self.temperature = isinstance(batch, StreamBatch), wanted.temperature
        self.wants_costs, self.wants_guessed = wanted.costs, wanted.guessed
        if self.is_stream:
            self.wanted = wanted._replace(merges_given=True)
        self.has_scorers = bool(removed) or decoder.has_scorers
        self.has_other_paths = bool(removed) or wanted.nbest > 1 or not decoder.takes_kernels_best
        is_slow = self.has_scorers or self.has_other_paths or self.builder.hinter is not None
        self.cohorts.describes_given = wanted.describes_given or is_slow
        self._number_inputs(given)
        try:
            with nogil:
                self._tag()
        except TaggerError as fault:
            line = batch.words[batch.sentences[self.sentence].first_word].line
            raise error_at(batch.file, line, str(fault)) if line else fault from None
        self._list_tags()
        self.batch = self.decoder = None

    cdef int _number_inputs(self, object given) except -1:
        cdef int at
        self.cohorts.forget_inputs()
        self.inputs.assign(self.batch.words.size() if given else 0, 0)
        for sentence, inputs in enumerate(given):
            for at, stated in enumerate(inputs, self.batch.sentences.at(sentence).first_word):
                (&self.inputs.at(at))[0] = self.cohorts.analyses.number_of(stated)

    cdef int _tag(self) except -1 nogil:
        cdef size_t first = 0, end, first_result
        cdef Cohort** words
        while first < self.batch.sentences.size():
            self.cohorts.make_room()
            self.words.clear()
            self.chosen.clear()
            end, first_result = first, self.batch.results.size()
            while end < self.batch.sentences.size() and <int>self.words.size() < STAGE_WORDS:
                self.sentence, end = end, end + 1
                self._find_cohorts(self.batch.sentences[self.sentence])
            words = self.words.data()
            for first in range(first, end):
                self.sentence = first
                words += self._choose(self.batch.sentences[first], words)
            self._add_lemmas(self.batch.results.data() + first_result)
            first = end

    cdef int _find_cohorts(self, const SentenceRow& sentence) except -1 nogil:
        cdef const char* text = self.batch.text.data()
        cdef int at, last = self.batch.words.size() - 1
        cdef bint initial = True
        cdef Cohort* word
        cdef Span form
        for at in range(sentence.first_word, sentence.end_word):
            if self.is_stream:
                word = self.cohorts.analysed(<StreamBatch>self.batch, at, initial)
            else:
                form = self.batch.words[min(at + FETCHED_AHEAD, last)].form
                self.cohorts.cache.fetch(text + form.start, form.end - form.start)
                form = self.batch.words[at].form
                word = self.cohorts.cohort(
                    text + form.start, form.end - form.start, initial,
                    self.inputs[at] if self.inputs.size() else 0,
                )
            initial &= not word.wordlike
            self.words.push_back(word)

    cdef int _choose(self, SentenceRow& sentence, Cohort** words) except -1 nogil:
        """Give a sentence its taggings, and return how many words it has."""
        cdef int at, size = sentence.end_word - sentence.first_word
        sentence.first_tagging = self.batch.taggings.size()
        self.arcs.clear()
        self.builder.begin()
        for at in range(size):
            self.builder.add(words[at])
        if size:
            self._search(sentence)
        else:
            self._add_tagging(sentence, self.arcs, 0)
        sentence.end_tagging = self.batch.taggings.size()
        if self.wants_guessed:
            for at in range(size):
                self.batch.words[sentence.first_word + at].is_guessed = self.builder.is_guessed(at)
        return size

    cdef int _search(self, const SentenceRow& sentence) except -1 nogil:
        if self.builder.hinter is not None:
            with gil:
                self.builder.take_hints(self.batch.forms(self.sentence))
        self.builder.finish()
        if self.has_scorers:
            with gil:
                removed = self.removed[self.sentence] if self.removed else ()
                self.decoder.add_scores(self.batch.forms(self.sentence), removed)
        self.search._begin()
        if self.has_other_paths:
            with gil:
                for path in self.decoder.paths(self.wanted):
                    self._add_tagging(sentence, path.arcs, path.cost)
        else:
            self._add_tagging(sentence, self.search.path, self.search.find_best_alone())
        if self.temperature:
            self._add_confidences()

    cdef int _add_tagging(
        self, const SentenceRow& sentence, const vector[int]& path, double cost
    ) except -1 nogil:
        cdef int word, breaches = 0, size = path.size()
        cdef double of_words = 0
        if self.wants_costs:
            if cost >= BREACH_WEIGHT / 2:
                with gil:
                    breaches = self.decoder.breaches(Path(cost, path))
            self.builder.weigh_words(self.word_costs)
            for word in range(size):
                of_words += self.word_costs[word]
        self.batch.taggings.push_back(TaggingRow(
            first_word=sentence.first_word, first_result=self.batch.results.size(), size=size,
            breaches=breaches, cost=cost - breaches * <double>BREACH_WEIGHT + of_words,
        ))
        for word in range(size):
            self.batch.results.push_back(Result(Span(0, 0), 0, -1, -1))
            self.chosen.push_back(
                Chosen(self.builder.words[word], self.builder.reading(word, path[word]))
            )
            self.arcs.push_back(path[word])

    cdef int _add_confidences(self) except -1 nogil:
        """A reading that came with its word may be several arcs."""
        cdef Result* results = &self.batch.results.back() + 1 - self.arcs.size()
        cdef const Chosen* chosen = &self.chosen.back() + 1 - self.arcs.size()
        cdef const Cohort* word
        cdef size_t at, rank
        cdef int first_arc
        cdef double share
        self.search.find_best(self.search.beam + <int>CONFIDENCE_WIDENING, True)
        self.shares.assign(self.builder.lattice.arcs.size(), 0)
        self.search.kernel.weigh_arcs(self.shares, self.temperature)
        for at in range(self.arcs.size()):
            word, share = chosen[at].word, self.shares[self.arcs[at]]
            if word.given:
                first_arc, share = self.arcs[at] - (chosen[at].reading - word.readings.data()), 0
                for rank in range(word.readings.size()):
                    if choice_of(word, &word.readings[rank]) == choice_of(word, chosen[at].reading):
                        share += self.shares[first_arc + rank]
            results[at].confidence = min(share, 1.0)

    cdef int _add_lemmas(self, Result* result) except -1 nogil:
        cdef string* lemmas = &self.batch.lemmas
        cdef Chosen chosen
        cdef size_t at, count = self.chosen.size()
        for at in range(count):
            prefetch(self.chosen[min(at + FETCHED_AHEAD, count - 1)].word.lemmas.data())
            chosen = self.chosen[at]
            result.lemma.start = lemmas.size()
            lemmas.append(self.builder.lemmas.of(chosen.word[0], chosen.reading[0])[0])
            result.lemma.end, result.tag = lemmas.size(), chosen.reading.written_tag
            result.choice = choice_of(chosen.word, chosen.reading)
            result += 1

    cdef int _list_tags(self) except -1:
        """Give the batch its own table of tags, so that a writer needs nothing of the worker's."""
        cdef vector[int] used
        cdef size_t at
        cdef int tag
        self.places.resize(len(self.builder.tags.written))
        for at in range(self.batch.results.size()):
            tag = self.batch.results[at].tag
            if not self.places[tag]:
                used.push_back(tag)
                self.places[tag] = used.size()
            self.batch.results[at].tag = self.places[tag] - 1
        for tag in used:
            self.batch.tags.append(self.builder.tags.fields_of(tag))
            self.places[tag] = 0


cdef inline int choice_of(const Cohort* word, const Reading* reading) noexcept nogil:
    return word.analyses[reading.analysis].index if word.given else -1
