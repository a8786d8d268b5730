"""From words to their lattice, by way of a bounded cache of word forms."""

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
from wfst_tagger.lexical.features cimport find_traits
from wfst_tagger.lexical.word cimport Offer

from wfst_tagger.lexical.offers import as_given
from wfst_tagger.sentence import Word as TaggedWord

cdef object new_tuple = tuple.__new__  # three times as fast as calling the class

cdef enum:
    CACHED_WORDS = 1 << 16
    CACHED_SIZE = 1 << 20  # candidates and bytes of form, together
    SLOTS = 1 << 17
cdef float OTHER_LEMMA = 0.5  # the cost of a given reading whose lemma is not the likeliest


@cython.final
cdef class LatticeBuilder:
    """One thread's working space. A cached word depends on its key alone, never on its sentence.

    Without `weights`, an arc weighs -log p(tag | word). With them, it weighs what its features
    sum to, less the least such sum for its word.
    """

    def __init__(
        self, tagset, Lexicon lexicon not None, settings, offers, lemmas=None, weights=None,
        for_learning=False,
    ):
        self.tagset, self.lexicon, self.offers = tagset, lexicon, offers
        self.guesser, self.lattice = Guesser(lexicon, settings), Lattice()
        self.has_sources, self.has_lemmas = bool(offers.sources), lemmas is not None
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
            self.scorer = Scorer(weights)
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
        self.words.push_back(self.word(form, size, not self.started, 0))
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

    cdef void add_arcs(self, const Word& word, float cost, bint in_context) noexcept nogil:
        cdef size_t rank, count = word.candidates.size()
        cdef const Candidate* candidate
        cdef float least = INFINITY
        cdef Arc* arcs = self.lattice.add(count)
        cdef int* labels
        for rank in range(count):
            candidate = &word.candidates[rank]
            labels = arcs[rank].labels
            if in_context:
                cost = self.scorer.context_cost(word, candidate[0])
            arcs[rank].weight = candidate.weight + cost
            labels[<int>View.TAG], labels[<int>View.ENTRY] = candidate.tag, candidate.entry
            labels[<int>View.COMMON_TAG] = self.common_of.at[candidate.tag]
            labels[<int>View.POS] = self.pos_of.at[candidate.tag]
            labels[<int>View.WORD] = word.lower_index if word.lower_index > 0 else word.index
            least = min(least, arcs[rank].weight)
        for rank in range(count if in_context else 0):
            arcs[rank].weight -= least

    cdef Word* word(self, const char* form, size_t size, bint initial, int given) except NULL nogil:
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
        cdef Word* word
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
        self.cached_size += word.candidates.size() + size // 8
        if self.cache.size() < SLOTS * 3 // 4:  # else it lives only until its sentence ends
            self.slots[slot] = CacheSlot(hash, word)
        return word

    cdef int _analyse(self, Word& word, int given) except -1 nogil:
        cdef size_t at
        cdef Candidate* candidate
        for at in range(word.form.size()):
            if <unsigned char>word.form[at] >= 0xCC:  # no combining mark is below U+0300
                self._compose(word)
                break
        self.lexicon.look_up(word, self.letters)
        if given or self.has_sources:
            self._take_offers(word, given)
        self.guesser.propose(word, self.letters)
        if self.has_features:
            find_traits(word, self.letters, self.pos_of.at, self.lexicon)
        if self.weighs_words:
            for at in range(word.candidates.size()):
                word.candidates[at].weight = -log(word.candidates[at].probability)
        else:
            self.scorer.weigh_alone(word, self.letters)
        for at in range(word.candidates.size()):
            candidate = &word.candidates[at]
            if candidate.offer >= 0:
                candidate.weight += word.offers[candidate.offer].weight
        if word.given and self.has_lemmas:
            self._prefer_lemmas(word)
        return 0

    cdef int _compose(self, Word& word) except -1 with gil:
        word.form = normalize("NFC", word.form.decode()).encode()
        return 0

    cdef int _take_offers(self, Word& word, int given) except -1 with gil:
        cdef Offer offer
        cdef bytes source
        readings = self.given_numbers[given] if given else None
        word.given, offers = self.offers.of(word.form.decode(), word.initial, readings)
        for offer.index, reading, offer.trained, targets in offers:
            source = reading.tag.encode()
            offer.source_tag = hash_bytes(source, len(source))
            offer.source_name = self._name(as_given(reading)) if word.given else -1
            offer.lemma = reading.lemma.encode()
            offer.weight, offer.hard = reading.weight, reading.hard
            for tag, offer.tag, offer.share in targets:
                if not 0 < offer.tag < self.lexicon.tag_count:
                    raise ValueError("an offer maps to a tag that does not exist")
                offer.name = self._name(tag)
                word.offers.push_back(offer)
        return 0

    cdef int _name(self, tag) except -1:
        if tag not in self.name_numbers:
            self.name_numbers[tag] = len(self.names)
            self.names.append(tag)
            self.parts_of.push_back(self.tagset.parts_of(tag))
        return self.name_numbers[tag]

    cdef void _prefer_lemmas(self, Word& word) noexcept nogil:
        """Given readings that differ only in their lemma would otherwise tie."""
        cdef size_t at, other
        cdef Candidate* one
        for at in range(word.candidates.size()):
            one = &word.candidates[at]
            for other in range(word.candidates.size()):
                if other != at and word.candidates[other].tag == one.tag:
                    if word.offers[one.offer].lemma != self._own_lemma(word, one[0]):
                        one.weight += OTHER_LEMMA
                    break

    cdef Candidate* candidate(self, int slot, int arc) noexcept nogil:
        return &self.words[slot].candidates[arc - self.lattice.slots[slot].first]

    cdef const string* lemma(self, Word& word, Candidate& candidate) noexcept nogil:
        """A candidate's lemma. The pointer holds until the next call."""
        cdef Offer* offer = &word.offers[candidate.offer] if candidate.offer >= 0 else NULL
        if offer != NULL and offer.lemma.size():
            if word.given or not offer.trained or not self.has_lemmas:
                return &offer.lemma
        if candidate.lemma < 0:
            candidate.lemma = word.lemmas.size()
            word.lemmas.push_back(self._own_lemma(word, candidate))
        return &word.lemmas[candidate.lemma]

    cdef string _own_lemma(self, const Word& word, const Candidate& candidate) noexcept nogil:
        cdef string lemma
        if candidate.entry >= 0:
            lemma = self.lexicon.lemmas.at(self.lexicon.entry_lemmas.at[candidate.entry])
        if lemma.empty() and self.has_lemmas:
            lemma = self.lemmatiser.lemma(word, candidate.tag)
        return lemma

    def build(self, forms, readings=None):
        """The lattice of a sentence. `readings` has for each word what the input says of it."""
        cdef bytes form
        cdef int given
        if len(self.given_numbers) > CACHED_WORDS:
            self.given_numbers.clear()
            self.cached_size = CACHED_SIZE + 1
        self.begin()
        for at, text in enumerate(forms):
            form, given = text.encode(), 0
            if readings and readings[at]:
                given = self.given_numbers.setdefault(readings[at], len(self.given_numbers) + 1)
                self.given_numbers[given] = readings[at]
            self.words.push_back(self.word(form, len(form), not self.started, given))
            self.started |= self.words.back().wordlike
        with nogil:
            self.finish()
        return self.lattice

    def build_slots(self, slots, float pruning=INFINITY):
        """A lattice of words side by side, from (source, target, form, initial, cost, is_context)
        in order of their targets. Context loses the readings that are `pruning` behind its best.
        """
        cdef bytes form
        cdef int source, target, reached = 0
        cdef size_t first, kept
        cdef float limit
        cdef Word* word
        self.begin()
        for source, target, text, initial, cost, is_context in slots:
            if not (0 <= source < target and reached <= target <= reached + 1):
                raise ValueError("the slots are out of order")
            form, reached, first = text.encode(), target, self.lattice.arcs.size()
            word = self.word(form, len(form), initial, 0)
            self.words.push_back(word)
            self.lattice.open_slot(source, target)
            self.add_arcs(word[0], cost, False)
            kept = word.candidates.size()
            limit = word.candidates[0].weight + pruning
            while is_context and word.candidates[kept - 1].weight > limit:
                kept -= 1
            self.lattice.arcs.resize(first + kept)
            self.lattice.slots[self.lattice.slots.size() - 1].end = first + kept
        return self.lattice

    def readings(self, arcs, slots=None):
        """(lemma, number in `names`, index of the given reading or None) for each arc.

        The arcs are one for each word, unless `slots` says whose they are.
        """
        cdef Candidate* candidate
        cdef Word* word
        cdef int slot, arc
        found = []
        for slot, arc in enumerate(arcs) if slots is None else zip(slots, arcs):
            if not self.lattice.slots.at(slot).first <= arc < self.lattice.slots.at(slot).end:
                raise IndexError(arc)
            word, candidate = self.words.at(slot), self.candidate(slot, arc)
            lemma = self.lemma(word[0], candidate[0])[0].decode("utf-8", "replace")
            choice = word.offers[candidate.offer].index if word.given else None
            found.append((lemma, candidate.name, choice))
        return found

    def words_of(self, list forms, vector[int] arcs, confidences=None):
        """The `Word`s of a path. `confidences` has one for each arc of the lattice."""
        cdef Candidate* candidate
        cdef Word* word
        cdef const string* lemma
        cdef size_t slot
        cdef list found = [], columns = self.columns
        for tag in self.names[len(columns):]:
            columns.append((str(tag), *tag))
        for slot in range(arcs.size()):
            if not self.lattice.slots.at(slot).first <= arcs[slot] < self.lattice.slots[slot].end:
                raise IndexError(arcs[slot])
            word, candidate = self.words.at(slot), self.candidate(slot, arcs[slot])
            lemma = self.lemma(word[0], candidate[0])
            text, upos, xpos, feats = <tuple>columns[candidate.name]
            found.append(new_tuple(TaggedWord, (
                forms[slot], lemma[0].decode("utf-8", "replace"), text, upos, xpos, feats,
                None if confidences is None else confidences[arcs[slot]], None, None,
                word.offers[candidate.offer].index if word.given else None,
            )))
        return found

    def word_costs(self):
        """-log p(word) for each word: what an HMM's path costs besides its arcs and machines."""
        cdef Word* word
        costs = []
        for word in self.words:
            decode(word.form, self.letters)
            costs.append(self.lexicon.word_cost(word[0], self.letters) if self.weighs_words else 0)
        return costs

    def names_of(self, size_t slot, arcs):
        """The number in `names` of each of these arcs of one word."""
        cdef Word* word = self.words.at(slot)
        return [word.candidates.at(arc - self.lattice.slots[slot].first).name for arc in arcs]

    def origin(self, size_t slot, size_t rank):
        """Where a word's candidate comes from: `lexicon`, `offer` or `guesser`."""
        cdef Word* word = self.words.at(slot)
        cdef Candidate* candidate = &word.candidates.at(rank)
        return "lexicon" if candidate.entry >= 0 else "offer" if candidate.offer >= 0 else "guesser"

    def feature_costs(self, size_t slot, size_t rank):
        """(name, cost) for each feature of a word's candidate; none without learned weights."""
        cdef Word* word = self.words.at(slot)
        word.candidates.at(rank)
        return [] if self.weighs_words else self.scorer.shares(self.words, slot, rank)

    def teach_lemmas(self, examples):
        """Show the lemmatiser each (form, initial, tag, lemma), for its ranker to fit."""
        cdef Word word
        cdef int tag
        for form, word.initial, tag, lemma in examples:
            word.form = form.encode()
            word.offers.clear()
            self.lexicon.look_up(word, self.letters)
            if self.has_sources:
                self._take_offers(word, 0)
            self.lemmatiser.learn(word, tag, lemma.encode())
