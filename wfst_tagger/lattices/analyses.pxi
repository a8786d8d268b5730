# A word's analyses: from the input, lexicons and analysers, and the dictionary. Python maps each
# foreign tag once, and is asked about a word only if a source that it holds may have that.

cdef float FAMILIAR = 20  # uses in the corpus, from which a word needs no dictionary


@cython.final
cdef class Analyses:
    def __init__(self, object sources, Lexicon lexicon, Tags tags, bint plain_typography):
        self.sources, self.lexicon, self.tags, self.input_numbers = sources, lexicon, tags, {}
        self.dictionary, self.has_transducers = sources.dictionary, sources.has_child
        self.plain_typography = plain_typography
        list_lexicons(self.listing, sources.word_lists)

    cdef int number_of(self, object stated) except -1:
        """For what the input says of a word; 0 for nothing."""
        if not stated:
            return 0
        number = self.input_numbers.setdefault(stated, len(self.input_numbers) + 1)
        self.input_numbers[number] = stated
        return number

    cdef bint has_extra_tags(self, int given, vector[int]& extra_tags) except -1 with gil:
        cdef int tag
        if isinstance(self.input_numbers[given], ExtraTags):
            for tag in self.input_numbers[given].tags:
                if 0 < tag < self.lexicon.tag_count:
                    extra_tags.push_back(tag)
        return isinstance(self.input_numbers[given], ExtraTags)

    cdef bint is_annotated(self, int given) except -1 with gil:
        return isinstance(self.input_numbers[given], FixedTag)

    cdef int fill(self, Cohort& word, int given) except -1 nogil:
        """`given` is as for `Cohorts.cohort`."""
        cdef size_t at
        cdef uint64_t key
        cdef Analysis analysis
        word.analyses.clear()
        self.describe(word)
        if given > 0 or self.has_transducers or self._may_be_listed(word):
            self._take_analyses(word, given)
        if word.analyses.size() and word.analyses[0].hard:
            return 0
        if self.puts_lexicons_first and not word.count:
            for at in range(word.analyses.size()):
                if not word.analyses[at].trained:
                    return 0
        for at in range(self.descriptions.size()):
            key = hash_bytes(self.descriptions[at].tag.data(), self.descriptions[at].tag.size())
            if not self.described.count(key):
                self._map_description(self.descriptions[at].tag, key)
            for analysis in self.described[key]:
                analysis.lemma = self.descriptions[at].lemma
                word.analyses.push_back(analysis)

    cdef void describe(self, Cohort& word) noexcept nogil:
        self.descriptions.clear()
        if self.dictionary is not None and word.wordlike and word.count < FAMILIAR:
            self.dictionary.describe(
                word.form, word.lower, word.initial, self.descriptions, word.clues
            )

    cdef bint _may_be_listed(self, const Cohort& word) noexcept nogil:
        """In any of the spellings that `Sources` would try."""
        if self.listing.forms.empty():
            return False
        if word.written.size() or not self.plain_typography:
            return True
        return may_list(self.listing, word.form) or may_list(self.listing, word.lower)

    cdef int _map_description(self, const string& tag, uint64_t key) except -1 with gil:
        analyses = self.sources.of_dictionary(tag.decode("utf-8", "replace"))
        return self._convert(analyses, None, self.described[key])

    cdef int _take_analyses(self, Cohort& word, int given) except -1 with gil:
        stated = UNANALYSED if given == IN_BATCH else self.input_numbers.get(given)
        form = (word.written if word.written.size() else word.form).decode()
        if given == CASELESS and (word.count or not self.sources.obeys(form)):
            form = word.form.decode()  # as running text would have it
        is_seen = word.count > 0 or word.initial and self.lexicon.frequency(word.lower_index) > 0
        is_seen = is_seen or self.descriptions.size() > 0
        word.given, analyses = self.sources.of(form, word.initial, stated, is_seen)
        return self._convert(analyses, stated if word.given else None, word.analyses)

    cdef int take_choices(self, Cohort& word, StreamBatch batch, Token token) except -1 nogil:
        """Python reads each choice only once, whatever its lemma."""
        cdef const char* text = batch.text.data()
        cdef const Choice* choices = batch.choices.data() + token.first_choice
        cdef const Field* lemma
        cdef Analysis analysis
        cdef int index, start
        for index in range(token.end_choice - token.first_choice):
            lemma = batch.plain_lemma(choices[index])
            if lemma != NULL and may_need_respelling(text + lemma.start, lemma.end - lemma.start):
                lemma = NULL
            start = choices[index].start if lemma == NULL else lemma.end
            self.key.assign(text + start, choices[index].end - start)
            self.key.push_back(<char>(lemma == NULL))
            if not self.parsed.count(self.key):
                self._parse(batch, choices[index], lemma == NULL)
            for analysis in self.parsed[self.key]:
                analysis.index = index
                if lemma != NULL:
                    analysis.lemma.assign(text + lemma.start, lemma.end - lemma.start)
                word.given |= not analysis.is_unknown
                word.analyses.push_back(analysis)

    cdef int _parse(
        self, StreamBatch batch, const Choice& choice, bint keeps_lemma
    ) except -1 with gil:
        """File a choice's analyses under `key`; with no lemma, they serve any word."""
        cdef vector[Analysis] converted
        reading = batch.reading(choice)
        if not keeps_lemma:
            reading = reading._replace(lemma="")
        self._convert(self.sources.of_given([reading]), [reading], converted)
        self.parsed[self.key] = converted

    cdef int _convert(self, analyses, stated, vector[Analysis]& converted) except -1:
        cdef Analysis analysis
        cdef bytes source
        for analysis.index, reading, analysis.trained, targets in analyses:
            source = reading.tag.encode()
            analysis.source_tag = hash_bytes(source, len(source))
            analysis.given_tag, analysis.is_unknown = -1, source == b"?"
            if stated:
                analysis.given_tag = self.tags.given_number(stated[analysis.index])
            analysis.lemma = reading.lemma.encode()
            analysis.weight, analysis.hard = reading.weight, reading.hard
            for tag, analysis.tag, analysis.share, analysis.cost in targets:
                if not 0 < analysis.tag < self.lexicon.tag_count:
                    raise ValueError("an analysis maps to a tag that does not exist")
                analysis.written_tag = self.tags.number(tag)
                converted.push_back(analysis)
