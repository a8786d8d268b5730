"""From a word to its cohort, by way of a bounded cache.

A form that is in the cache costs a hash look-up. A new one pays for the lexicon, the guesser and
its own features, in time linear in its readings.
"""

from libc.math cimport log

from wfst_tagger.automata.arrays cimport hash_bytes, ints
from wfst_tagger.automata.letters cimport decode, lower, to_upper
from wfst_tagger.automata.ranker cimport Ranker
from wfst_tagger.formats.streams.fields cimport Field, Token
from wfst_tagger.formats.batch cimport Span
from wfst_tagger.lattices.cache cimport CACHED_WORDS
from wfst_tagger.lexicon.listing cimport list_lexicons, may_list
from wfst_tagger.lexicon.cohort cimport ALL_CAPITALS, add_analysed_weights
from wfst_tagger.lexicon.casing cimport recase
from wfst_tagger.scoring.features cimport find_traits

from wfst_tagger.lexicon.sources import ExtraTags
from wfst_tagger.sentence import ABBREVIATED, MISSPELT, UNANALYSED, composed
from wfst_tagger.typography import plain, unbroken

cdef float FAMILIAR = 20  # uses in the corpus, from which a word needs no dictionary
cdef float FEW_USES = 5
cdef int DICTIONARY_SCALE = 2  # of the cache: with a dictionary, a new word costs twice as much
cdef int MOST_NEW_TAGS = 20_000
cdef float OTHER_LEMMA = 0.5  # the cost of a given reading whose lemma is not the likeliest


cdef inline bint may_need_respelling(const char* text, size_t size) noexcept nogil:
    """False for Latin letters with their accents composed, and for ASCII with no line break."""
    cdef size_t at
    for at in range(size):
        if <unsigned char>text[at] >= 0xCA or text[at] == <char>0xC2:
            return True
        if text[at] == b" " and at and text[at - 1] == b"-":
            return True
    return False


cdef class Cohorts:
    """One thread's working space. A cached word depends on its key alone, never on its sentence.

    Without `weights`, a reading weighs -log p(tag | word). With them, it weighs what its own
    features sum to. With `plain_typography`, a word is looked up in that. If it
    `restores_case`, so is a sentence in capitals in the case of running text. If it
    `has_clitics`, a new word such as `-elles` is looked up without its hyphen.
    """

    def __init__(
        self, object tagset, Lexicon lexicon not None, dict settings, object sources,
        tuple lemmas=None, object weights=None, bint for_learning=False,
        bint plain_typography=True, bint restores_case=True, bint has_clitics=False,
    ):
        self.tagset, self.lexicon, self.sources = tagset, lexicon, sources
        self.guesser, self.dictionary = Guesser(lexicon, settings), sources.dictionary
        self.is_abbreviated = [ABBREVIATED in labels for labels in tagset.labels]
        self.is_misspelt = [MISSPELT in labels for labels in tagset.labels]
        self.plain_typography, self.restores_case = plain_typography, restores_case
        self.has_clitics = has_clitics
        self.has_transducers, self.has_lemmas = sources.has_child, lemmas is not None
        self.tag_fields = {}
        list_lexicons(self.listing, sources.word_lists)
        self.written_tags, self.parts_of = list(tagset.tags), tagset.parts
        self.written_tag_numbers = {tag: number for number, tag in enumerate(self.written_tags)}
        self.input_numbers, self.given_tag_numbers, self.given_tags = {}, {}, []
        self.common_of = ints(tagset.arrays, "common", lexicon.tag_count, 0, lexicon.tag_count)
        self.pos_of = ints(tagset.arrays, "pos", lexicon.tag_count, 0, lexicon.tag_count)
        self.cache = CohortCache(1 if self.dictionary is None else DICTIONARY_SCALE)
        self.weighs_words = weights is None
        self.has_features = weights is not None or for_learning
        if lemmas is not None:
            self.lemmatiser = Lemmatiser(lemmas[0], lexicon, Ranker(lemmas[1]), sources)
            self.lemmatiser.options.pos_of = self.pos_of.at
            self.reviews_lemmas = self.lemmatiser.tables.combines_edits
        if weights is not None:
            self.scorer = FeatureScorer(weights, lexicon)
            self.scorer.parts_of, self.scorer.pos_of = &self.parts_of, self.pos_of.at

    cdef void make_room(self) noexcept nogil:
        """Between sentences."""
        if self.cache.make_room():
            self.parsed.clear()

    def is_overgrown(self):
        """Whether ever-new tags of the input have filled the tables, which only grow."""
        return len(self.given_tags) + len(self.written_tags) > self.lexicon.tag_count + MOST_NEW_TAGS

    cdef int forget_inputs(self) except -1:
        """Between sentences, if there are many."""
        if len(self.input_numbers) > CACHED_WORDS:
            self.input_numbers.clear()
            self.cache.clear()

    cdef int number_of(self, object stated) except -1:
        """For what the input says of a word; 0 for nothing."""
        if not stated:
            return 0
        number = self.input_numbers.setdefault(stated, len(self.input_numbers) + 1)
        self.input_numbers[number] = stated
        return number

    cdef tuple fields_of(self, int written_tag):
        """As a `Word` has them."""
        if written_tag not in self.tag_fields:
            tag = self.written_tags[written_tag]
            self.tag_fields[written_tag] = str(tag), *tag
        return self.tag_fields[written_tag]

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
        """A token with its choices. Python reads each only once, whatever its lemma."""
        cdef const char* text = batch.text.data()
        cdef Token token = batch.tokens[number]
        cdef Span form = batch.words[number].form
        cdef const Choice* choices = batch.choices.data() + token.first_choice
        cdef int index, count = token.end_choice - token.first_choice, start
        cdef int end = choices[count - 1].end if count else token.end
        cdef Cohort* word = self._cached(
            text + token.start, end - token.start, IN_BATCH * 2 + initial
        )
        cdef Analysis analysis
        cdef const Field* lemma
        if word.readings.size():
            return word
        word.form.assign(text + form.start, form.end - form.start)
        word.initial = initial
        word.analyses.clear()
        for index in range(count):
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
        cdef size_t at
        cdef vector[int] extra_tags
        if given > 0:
            given *= not self._has_extra_tags(given, extra_tags)
        word.has_input = given > 0 or given == IN_BATCH
        if may_need_respelling(word.form.data(), word.form.size()):
            self._respell(word)
        if self.has_clitics and word.form[0] == b"-":
            self._unhook(word)
        if given == CASELESS:
            recase(word, self.lexicon, self.letters)
        self.lexicon.look_up(word, self.letters)
        if given != IN_BATCH or not word.given:
            self._ask_sources(word, given)
        self.guesser.propose(word, self.letters, extra_tags)
        if self.has_features:
            find_traits(word, self.letters, self.pos_of.at)
        if self.weighs_words:
            for at in range(word.readings.size()):
                word.readings[at].weight = -log(word.readings[at].probability)
            add_analysed_weights(word)
        else:
            self.scorer.weigh_alone(word, self.letters)
        if word.given and self.has_lemmas:
            self._prefer_lemmas(word)
        self.cache.count(word)
        return 0

    cdef bint _has_extra_tags(self, int given, vector[int]& extra_tags) except -1 with gil:
        cdef int tag
        if isinstance(self.input_numbers[given], ExtraTags):
            for tag in self.input_numbers[given].tags:
                if 0 < tag < self.lexicon.tag_count:
                    extra_tags.push_back(tag)
        return isinstance(self.input_numbers[given], ExtraTags)

    cdef int _respell(self, Cohort& word) except -1 with gil:
        written = composed(word.form.decode())
        form = unbroken(plain(written)) if self.plain_typography else written
        word.form = form.encode()
        if form != written:
            word.written = written.encode()
        return 0

    cdef void _unhook(self, Cohort& word) noexcept nogil:
        cdef string bare = word.form.substr(word.form.rfind(b"-") + 1)
        if bare.size() < 2 or <signed char>bare[0] < ord("a") or self.lexicon.forms.find(word.form) >= 0:
            return
        if self.lexicon.frequency(self.lexicon.forms.find(bare)) > 0:
            word.written, word.form = word.form, bare

    cdef int _ask_sources(self, Cohort& word, int given) except -1 nogil:
        """Fill the word's analyses: from the input, lexicons and analysers, then the dictionary."""
        cdef size_t at
        cdef uint64_t key
        cdef Analysis analysis
        word.analyses.clear()
        self.descriptions.clear()
        if self.dictionary is not None and word.wordlike and word.count < FAMILIAR:
            self.dictionary.describe(
                word.form, word.lower, word.initial, self.descriptions, word.clues
            )
        if given > 0 or self.has_transducers or self._may_be_listed(word):
            self._take_analyses(word, given)
        if word.analyses.size() and word.analyses[0].hard:
            return 0
        for at in range(self.descriptions.size()):
            key = hash_bytes(self.descriptions[at].tag.data(), self.descriptions[at].tag.size())
            if not self.described.count(key):
                self._map_description(self.descriptions[at].tag, key)
            for analysis in self.described[key]:
                analysis.lemma = self.descriptions[at].lemma
                word.analyses.push_back(analysis)
        return 0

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
        form = word.written if word.written.size() and given != CASELESS else word.form
        is_seen = word.count > 0 or word.initial and self.lexicon.frequency(word.lower_index) > 0
        is_seen = is_seen or self.descriptions.size() > 0
        word.given, analyses = self.sources.of(form.decode(), word.initial, stated, is_seen)
        return self._convert(analyses, stated if word.given else None, word.analyses)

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
        return 0

    cdef int _convert(self, analyses, stated, vector[Analysis]& converted) except -1:
        cdef Analysis analysis
        cdef bytes source
        for analysis.index, reading, analysis.trained, targets in analyses:
            source = reading.tag.encode()
            analysis.source_tag = hash_bytes(source, len(source))
            analysis.given_tag, analysis.is_unknown = -1, source == b"?"
            if stated:
                given = stated[analysis.index]._replace(lemma="", weight=0.0)
                analysis.given_tag = self.given_tag_numbers.setdefault(given, len(self.given_tags))
                if analysis.given_tag == len(self.given_tags):
                    self.given_tags.append(given)
            analysis.lemma = reading.lemma.encode()
            analysis.weight, analysis.hard = reading.weight, reading.hard
            for tag, analysis.tag, analysis.share in targets:
                if not 0 < analysis.tag < self.lexicon.tag_count:
                    raise ValueError("an analysis maps to a tag that does not exist")
                analysis.written_tag = self._written_tag(tag)
                converted.push_back(analysis)
        return 0

    cdef int _written_tag(self, tag) except -1:
        if tag not in self.written_tag_numbers:
            self.written_tag_numbers[tag] = len(self.written_tags)
            self.written_tags.append(tag)
            self.parts_of.push_back(self.tagset.parts_of(tag))
        return self.written_tag_numbers[tag]

    cdef int _prefer_lemmas(self, Cohort& word) except -1 nogil:
        """Given readings that differ only in their lemma would otherwise tie."""
        cdef unordered_map[int, int] uses
        cdef unordered_map[long, string] likeliest
        cdef size_t at
        cdef long key
        cdef Reading* one
        if word.readings.size() < 2:
            return 0
        for at in range(word.readings.size()):
            uses[word.readings[at].tag] += 1
        for at in range(word.readings.size()):
            one = &word.readings[at]
            if uses[one.tag] > 1:
                key = 2 * one.tag + (one.entry >= 0)
                if not likeliest.count(key):
                    self._own_lemma(word, one[0], likeliest[key])
                if word.analyses[one.analysis].lemma != likeliest[key]:
                    one.weight += OTHER_LEMMA

    cdef const string* lemma(self, Cohort& word, Reading& reading) except NULL nogil:
        """A reading's lemma. The pointer holds until the next call."""
        cdef Analysis* analysis = word.analyses.data() + reading.analysis
        if reading.analysis >= 0 and analysis.lemma.size():
            if word.given or not analysis.trained or not self.has_lemmas:
                return &analysis.lemma
        if reading.lemma < 0:
            word.lemmas.resize(word.lemmas.size() + 1)
            self._own_lemma(word, reading, word.lemmas.back())
            reading.lemma = word.lemmas.size() - 1
        return &word.lemmas[reading.lemma]

    cdef int _own_lemma(
        self, const Cohort& word, const Reading& reading, string& lemma
    ) except -1 nogil:
        """Fill `lemma`, which is empty."""
        cdef int entry = -1
        if word.written.size():  # it was recased, and the corpus may have it as it was written
            entry = self.lexicon.entry(self.lexicon.forms.find(word.written), reading.tag)
        entry = reading.entry if entry < 0 else entry
        if entry < 0 and self.reviews_lemmas:
            entry = self._kindred_entry(word.index, reading.tag)
            if entry < 0 and (word.initial or word.shape == ALL_CAPITALS):
                entry = self._kindred_entry(word.lower_index, reading.tag)
        if entry >= 0:
            lemma.assign(self.lexicon.lemmas.at(self.lexicon.entry_lemmas.at[entry]))
        if lemma.empty() and self.has_lemmas:
            lemma.assign(self.lemmatiser.lemma(word, reading.tag)[0])
        if self.reviews_lemmas and lemma.size() > word.form.size():
            if self._is_symbol(word, reading.tag):
                lemma.assign(word.form)
                return 0
        if word.written.size() and not word.wordlike and lemma.size():
            if lemma != word.form or self.lexicon.lemmas.find(word.written) >= 0:
                lemma.assign(word.written)  # the corpus keeps the typography of signs in lemmas

    cdef int _kindred_entry(self, int form, int tag) noexcept nogil:
        """The form's commonest entry with the same part of speech, and rightly spelt; or -1."""
        cdef int entry, other, best = -1
        if form <= 0:
            return -1
        for entry in range(self.lexicon.firsts.at[form], self.lexicon.firsts.at[form + 1]):
            other = self.lexicon.tags.at[entry]
            if self.pos_of.at[other] != self.pos_of.at[tag] or self.is_misspelt[other]:
                continue
            if best < 0 or self.lexicon.counts[entry] > self.lexicon.counts[best]:
                best = entry if self.lexicon.entry_lemmas.at[entry] else best
        return best

    cdef bint _is_symbol(self, const Cohort& word, int tag) noexcept nogil:
        """A lone letter is a unit or a variable, unless the corpus often has it as a full word."""
        cdef vector[int] letters
        if word.form.size() > 4:
            return False
        decode(word.form, letters)
        if letters.size() != 1 or to_upper(letters[0]) == lower(letters[0]):
            return False
        return self.is_abbreviated[tag] or self.lexicon.frequency(word.lower_index) < FEW_USES

    def teach_lemmas(self, object examples):
        """Show the lemmatiser each (form, initial, tag, lemma), for its ranker to fit."""
        cdef Cohort word
        cdef int tag
        for form, word.initial, tag, lemma in examples:
            word.form = form.encode()
            self.lexicon.look_up(word, self.letters)
            word.count = 0  # as for a new word
            self._ask_sources(word, 0)
            self.lemmatiser.learn(word, tag, lemma.encode())
