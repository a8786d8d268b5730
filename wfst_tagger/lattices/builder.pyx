"""From words to their lattice, by way of a bounded cache of cohorts.

A form that is in the cache costs a hash look-up, and the features of its context. A new one also
pays for the lexicon, the guesser and its own features. Both are linear in its readings.
"""

from unicodedata import normalize

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport uint64_t
from libc.string cimport memcmp
from libcpp.string cimport string

from wfst_tagger.automata.arrays cimport hash_bytes, ints
from wfst_tagger.automata.lattice cimport Arc, View
from wfst_tagger.automata.letters cimport decode
from wfst_tagger.automata.ranker cimport Ranker
from wfst_tagger.scoring.features cimport find_traits
from wfst_tagger.lexicon.cohort cimport Analysis

from wfst_tagger.lattices.arcs import ArcReading
from wfst_tagger.lexicon.sources import as_given
from wfst_tagger.sentence import Word

cdef object new_tuple = tuple.__new__  # three times as fast as calling the class

cdef enum:
    CACHED_WORDS = 1 << 16
    CACHED_SIZE = 1 << 20  # readings and bytes of form, together
    SLOTS = 1 << 17
cdef float OTHER_LEMMA = 0.5  # the cost of a given reading whose lemma is not the likeliest


@cython.final
cdef class LatticeBuilder:
    """One thread's working space. A cached word depends on its key alone, never on its sentence.

    Without `weights`, an arc weighs -log p(tag | word). With them, it weighs what its features
    sum to, less the least such sum for its word.
    """

    def __init__(
        self, tagset, Lexicon lexicon not None, settings, sources, lemmas=None, weights=None,
        for_learning=False,
    ):
        self.tagset, self.lexicon, self.sources = tagset, lexicon, sources
        self.guesser, self.lattice = Guesser(lexicon, settings), Lattice()
        self.has_sources, self.has_lemmas = bool(sources), lemmas is not None
        self.names, self.parts_of = list(tagset.tags), tagset.parts
        self.name_numbers = {tag: number for number, tag in enumerate(self.names)}
        self.given_numbers, self.columns = {}, []
        self.common_of = ints(tagset.arrays, "common", lexicon.tag_count, 0, lexicon.tag_count)
        self.pos_of = ints(tagset.arrays, "pos", lexicon.tag_count, 0, lexicon.tag_count)
        self.slots.assign(SLOTS, CacheSlot(0, NULL))
        self.weighs_words = weights is None
        self.has_features = weights is not None or for_learning
        if lemmas is not None:
            self.lemmatiser = Lemmatiser(lemmas[0], lexicon, Ranker(lemmas[1]))
            self.lemmatiser.pos_of = self.pos_of.at
        if weights is not None:
            self.scorer = FeatureScorer(weights)
            self.scorer.parts_of = &self.parts_of

    cdef void begin(self) noexcept nogil:
        self.words.clear()
        self.lattice.clear()
        self.started = False
        if self.cache.size() > CACHED_WORDS or self.cached_size > CACHED_SIZE:
            self.cache.clear()
            self.slots.assign(SLOTS, CacheSlot(0, NULL))
            self.cached_size = 0

    cdef int add(self, const char* form, size_t size) except -1 nogil:
        self.words.push_back(self.cohort(form, size, not self.started, 0))
        self.started |= self.words.back().wordlike
        return 0

    cdef void finish(self) noexcept nogil:
        cdef int at
        cdef bint in_context
        for at in range(<int>self.words.size()):
            in_context = not self.weighs_words and self.words[at].parts.size() > 0
            if in_context:
                self.scorer.look_around(self.words, at)
            self.lattice.open_slot(at, at + 1)
            self.add_arcs(self.words[at][0], 0, in_context)

    cdef void add_arcs(self, const Cohort& word, float cost, bint in_context) noexcept nogil:
        cdef size_t rank, count = word.readings.size()
        cdef const Reading* reading
        cdef float least = INFINITY
        cdef Arc* arcs = self.lattice.add(count)
        cdef int* labels
        for rank in range(count):
            reading = &word.readings[rank]
            labels = arcs[rank].labels
            if in_context:
                cost = self.scorer.context_cost(word, reading[0])
            arcs[rank].weight = reading.weight + cost
            labels[<int>View.TAG], labels[<int>View.ENTRY] = reading.tag, reading.entry
            labels[<int>View.COMMON_TAG] = self.common_of.at[reading.tag]
            labels[<int>View.POS] = self.pos_of.at[reading.tag]
            labels[<int>View.WORD] = word.lower_index if word.lower_index > 0 else word.index
            least = min(least, arcs[rank].weight)
        for rank in range(count if in_context else 0):
            arcs[rank].weight -= least

    cdef Cohort* cohort(
        self, const char* form, size_t size, bint initial, int given
    ) except NULL nogil:
        """The cached word. `given` is the number of the readings that came with it, or 0."""
        cdef int marker = given * 2 + initial
        cdef const char* key = form
        cdef size_t key_size = size
        if marker:
            self.key.assign(form, size)
            self.key.push_back(<char>0xFF)  # no byte of UTF-8
            self.key.append(<const char*>&marker, sizeof(int))
            key, key_size = self.key.data(), self.key.size()
        cdef uint64_t hash = hash_bytes(key, key_size)
        cdef size_t slot = hash & (SLOTS - 1)
        cdef Cohort* word
        while self.slots[slot].word != NULL:
            word = self.slots[slot].word
            if self.slots[slot].hash == hash and word.key.size() == key_size:
                if not memcmp(word.key.data(), key, key_size):
                    return word
            slot = (slot + 1) & (SLOTS - 1)
        self.cache.resize(self.cache.size() + 1)
        word = &self.cache.back()
        word.key.assign(key, key_size)
        word.form.assign(form, size)
        word.initial = initial
        self._analyse(word[0], given)
        self.cached_size += word.readings.size() + size // 8
        if self.cache.size() < SLOTS * 3 // 4:  # else it lives only until its sentence ends
            self.slots[slot] = CacheSlot(hash, word)
        return word

    cdef int _analyse(self, Cohort& word, int given) except -1 nogil:
        cdef size_t at
        cdef Reading* reading
        for at in range(word.form.size()):
            if <unsigned char>word.form[at] >= 0xCC:  # no combining mark is below U+0300
                self._compose(word)
                break
        self.lexicon.look_up(word, self.letters)
        if given or self.has_sources:
            self._take_analyses(word, given)
        self.guesser.propose(word, self.letters)
        if self.has_features:
            find_traits(word, self.letters, self.pos_of.at, self.lexicon)
        if self.weighs_words:
            for at in range(word.readings.size()):
                word.readings[at].weight = -log(word.readings[at].probability)
        else:
            self.scorer.weigh_alone(word, self.letters)
        for at in range(word.readings.size()):
            reading = &word.readings[at]
            if reading.analysis >= 0:
                reading.weight += word.analyses[reading.analysis].weight
        if word.given and self.has_lemmas:
            self._prefer_lemmas(word)
        return 0

    cdef int _compose(self, Cohort& word) except -1 with gil:
        word.form = normalize("NFC", word.form.decode()).encode()
        return 0

    cdef int _take_analyses(self, Cohort& word, int given) except -1 with gil:
        cdef Analysis analysis
        cdef bytes source
        supplied = self.given_numbers[given] if given else None
        word.given, analyses = self.sources.of(word.form.decode(), word.initial, supplied)
        for analysis.index, reading, analysis.trained, targets in analyses:
            source = reading.tag.encode()
            analysis.source_tag = hash_bytes(source, len(source))
            analysis.source_name = -1
            if word.given:
                analysis.source_name = self._name(as_given(supplied[analysis.index]))
            analysis.lemma = reading.lemma.encode()
            analysis.weight, analysis.hard = reading.weight, reading.hard
            for tag, analysis.tag, analysis.share in targets:
                if not 0 < analysis.tag < self.lexicon.tag_count:
                    raise ValueError("an analysis maps to a tag that does not exist")
                analysis.name = self._name(tag)
                word.analyses.push_back(analysis)
        return 0

    cdef int _name(self, tag) except -1:
        if tag not in self.name_numbers:
            self.name_numbers[tag] = len(self.names)
            self.names.append(tag)
            self.parts_of.push_back(self.tagset.parts_of(tag))
        return self.name_numbers[tag]

    cdef void _prefer_lemmas(self, Cohort& word) noexcept nogil:
        """Given readings that differ only in their lemma would otherwise tie."""
        cdef size_t at, other
        cdef Reading* one
        for at in range(word.readings.size()):
            one = &word.readings[at]
            for other in range(word.readings.size()):
                if other != at and word.readings[other].tag == one.tag:
                    if word.analyses[one.analysis].lemma != self._own_lemma(word, one[0]):
                        one.weight += OTHER_LEMMA
                    break

    cdef Reading* reading(self, int slot, int arc) noexcept nogil:
        return &self.words[slot].readings[arc - self.lattice.slots[slot].first]

    cdef const string* lemma(self, Cohort& word, Reading& reading) noexcept nogil:
        """A reading's lemma. The pointer holds until the next call."""
        cdef Analysis* analysis = word.analyses.data() + reading.analysis
        if reading.analysis >= 0 and analysis.lemma.size():
            if word.given or not analysis.trained or not self.has_lemmas:
                return &analysis.lemma
        if reading.lemma < 0:
            reading.lemma = word.lemmas.size()
            word.lemmas.push_back(self._own_lemma(word, reading))
        return &word.lemmas[reading.lemma]

    cdef string _own_lemma(self, const Cohort& word, const Reading& reading) noexcept nogil:
        cdef string lemma
        if reading.entry >= 0:
            lemma = self.lexicon.lemmas.at(self.lexicon.entry_lemmas.at[reading.entry])
        if lemma.empty() and self.has_lemmas:
            lemma = self.lemmatiser.lemma(word, reading.tag)
        return lemma

    def build(self, forms, supplied=None):
        """The lattice of a sentence. `supplied` has for each word what the input says of it."""
        cdef bytes form
        cdef int given
        if len(self.given_numbers) > CACHED_WORDS:
            self.given_numbers.clear()
            self.cached_size = CACHED_SIZE + 1
        self.begin()
        for at, text in enumerate(forms):
            form, given = text.encode(), 0
            if supplied and supplied[at]:
                given = self.given_numbers.setdefault(supplied[at], len(self.given_numbers) + 1)
                self.given_numbers[given] = supplied[at]
            self.words.push_back(self.cohort(form, len(form), not self.started, given))
            self.started |= self.words.back().wordlike
        with nogil:
            self.finish()
        return self.lattice

    def build_slots(self, slots, float pruning=INFINITY):
        """A lattice of words side by side, from `WordSlot`s in order of their targets.

        Context loses the readings that are `pruning` behind its best.
        """
        cdef bytes form
        cdef int source, target, reached = 0
        cdef size_t first, kept
        cdef float limit
        cdef Cohort* word
        self.begin()
        for source, target, text, initial, cost, is_context in slots:
            if not (0 <= source < target and reached <= target <= reached + 1):
                raise ValueError("the slots are out of order")
            form, reached, first = text.encode(), target, self.lattice.arcs.size()
            word = self.cohort(form, len(form), initial, 0)
            self.words.push_back(word)
            self.lattice.open_slot(source, target)
            self.add_arcs(word[0], cost, False)
            kept = word.readings.size()
            limit = word.readings[0].weight + pruning
            while is_context and word.readings[kept - 1].weight > limit:
                kept -= 1
            self.lattice.arcs.resize(first + kept)
            self.lattice.slots[self.lattice.slots.size() - 1].end = first + kept
        return self.lattice

    def readings_on(self, arcs, slots=None):
        """The `ArcReading` of each arc.

        The arcs are one for each word, unless `slots` says whose they are.
        """
        cdef Reading* reading
        cdef Cohort* word
        cdef int slot, arc
        found = []
        for slot, arc in enumerate(arcs) if slots is None else zip(slots, arcs):
            if not self.lattice.slots.at(slot).first <= arc < self.lattice.slots.at(slot).end:
                raise IndexError(arc)
            word, reading = self.words.at(slot), self.reading(slot, arc)
            lemma = self.lemma(word[0], reading[0])[0].decode("utf-8", "replace")
            choice = word.analyses[reading.analysis].index if word.given else None
            found.append(ArcReading(lemma, self.names[reading.name], choice))
        return found

    def words_of(self, list forms, vector[int] arcs, confidences=None):
        """The tagged words of a path. `confidences` has one for each arc of the lattice."""
        cdef Reading* reading
        cdef Cohort* word
        cdef const string* lemma
        cdef size_t slot
        cdef list found = [], columns = self.columns
        for tag in self.names[len(columns):]:
            columns.append((str(tag), *tag))
        for slot in range(arcs.size()):
            if not self.lattice.slots.at(slot).first <= arcs[slot] < self.lattice.slots[slot].end:
                raise IndexError(arcs[slot])
            word, reading = self.words.at(slot), self.reading(slot, arcs[slot])
            lemma = self.lemma(word[0], reading[0])
            text, upos, xpos, feats = <tuple>columns[reading.name]
            found.append(new_tuple(Word, (
                forms[slot], lemma[0].decode("utf-8", "replace"), text, upos, xpos, feats,
                None if confidences is None else confidences[arcs[slot]], None, None,
                word.analyses[reading.analysis].index if word.given else None,
            )))
        return found

    def word_costs(self):
        """-log p(word) for each word: what an HMM's path costs besides its arcs and machines."""
        cdef Cohort* word
        costs = []
        for word in self.words:
            decode(word.form, self.letters)
            costs.append(self.lexicon.word_cost(word[0], self.letters) if self.weighs_words else 0)
        return costs

    def tags_of(self, size_t slot):
        """The tag of each arc of one word."""
        cdef Cohort* word = self.words.at(slot)
        cdef int rank, count = self.lattice.slots[slot].end - self.lattice.slots[slot].first
        return [self.names[word.readings[rank].name] for rank in range(count)]

    def origin(self, size_t slot, size_t rank):
        """Where a word's reading comes from: `lexicon`, `offer` (an analysis) or `guesser`."""
        cdef Cohort* word = self.words.at(slot)
        cdef Reading* reading = &word.readings.at(rank)
        if reading.entry >= 0:
            return "lexicon"
        return "offer" if reading.analysis >= 0 else "guesser"

    def feature_costs(self, size_t slot, size_t rank):
        """(name, cost) for each feature of a word's reading; none without learned weights."""
        cdef Cohort* word = self.words.at(slot)
        word.readings.at(rank)
        return [] if self.weighs_words else self.scorer.shares(self.words, slot, rank)

    def teach_lemmas(self, examples):
        """Show the lemmatiser each (form, initial, tag, lemma), for its ranker to fit."""
        cdef Cohort word
        cdef int tag
        for form, word.initial, tag, lemma in examples:
            word.form = form.encode()
            word.analyses.clear()
            self.lexicon.look_up(word, self.letters)
            if self.has_sources:
                self._take_analyses(word, 0)
            self.lemmatiser.learn(word, tag, lemma.encode())
