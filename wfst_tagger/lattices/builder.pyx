"""From a sentence's words to its lattice.

A word costs its cohort and the features of its context, which are linear in its readings.
"""

cimport cython
from libc.math cimport INFINITY, NAN, exp, isnan, log, log1p, nextafter, sqrt
from libc.stdint cimport uint16_t
from libc.string cimport memcmp
from libcpp.algorithm cimport sort, stable_sort, swap

from wfst_tagger.automata.arrays cimport hash_bytes, ints
from wfst_tagger.automata.keys cimport prefetch
from wfst_tagger.automata.lattice cimport NO_WORD_LABEL, VIEWS, Arc, Slot, View
from wfst_tagger.automata.letters cimport append, category, decode, lower, starts_letter, to_upper
from wfst_tagger.automata.machine cimport Phase, Step, step
from wfst_tagger.dictionaries.morphology cimport capitalised, is_whole
from wfst_tagger.formats.batch cimport Span
from wfst_tagger.formats.streams.fields cimport Field
from wfst_tagger.lattices.views cimport LabelView
from wfst_tagger.lexicon.lexicon cimport Capitals, are_needless, count_capitals, no_capitals, recase
from wfst_tagger.lexicon.cohort cimport ALL_CAPITALS, LOWER_CASE, SENTENCE_INITIAL
from wfst_tagger.lexicon.listing cimport has_form, list_lexicons, may_list
from wfst_tagger.scoring.learned cimport find_traits, hint_key

from wfst_tagger.errors import TaggerError
from wfst_tagger.lattices.arcs import ArcReading
from wfst_tagger.lemmas.lemmatiser import Lemmatiser
from wfst_tagger.lexicon.known import KnownForms
from wfst_tagger.lexicon.sources import ExtraTags, FixedTag
from wfst_tagger.scoring.learned import FeatureScorer
from wfst_tagger.sentence import ABBREVIATED, MISSPELT, UNANALYSED, composed
from wfst_tagger.typography import unbroken

# In place of the number of what the input says of a word.
cdef enum:
    CASELESS = -1  # nothing, and its capitals are no evidence
    IN_BATCH = -2  # its readings are in a batch's text

include "tags.pxi"
include "cache.pxi"
include "analyses.pxi"
include "accents.pxi"
include "lemmas.pxi"
include "cohorts.pxi"
include "word_weights.pxi"
include "expansion.pxi"
include "explaining.pxi"


@cython.final
cdef class LatticeBuilder:
    """One worker's. Without `weights`, an arc weighs -log p(tag | word). With them, it weighs what
    its features sum to, less its word's least sum.

    With `plain_typography`, a word is looked up in that. If it `restores_case`, so is a sentence in
    capitals in the case of running text. If it `has_clitics`, a new word such as `-elles` is looked
    up without its hyphen. With `accents`, a new one such as `Ecoutez` may be given one.
    """

    def __init__(
        self, object tagset, Lexicon lexicon not None, dict settings, object sources,
        tuple lemmas=None, object weights=None, bint for_learning=False,
        bint plain_typography=True, bint restores_case=True, bint has_clitics=False,
        dict accents=None,
    ):
        self.lattice, self.lexicon, self.restores_case = Lattice(), lexicon, restores_case
        self.tags = Tags(tagset)
        self.lemmas = Lemmas(lemmas, lexicon, self.tags, sources)
        self.scorer = ArcScorer() if weights is None else FeatureScorer(weights, lexicon)
        self.scorer.parts_of, self.scorer.pos_of = &self.tags.parts_of, self.tags.pos_of.at
        self.cohorts = Cohorts(
            Guesser(lexicon, settings), Analyses(sources, lexicon, self.tags, plain_typography),
            self.lemmas, self.scorer, for_learning, has_clitics,
        )
        self.cohorts.analyses.puts_lexicons_first = weights is None and not for_learning
        if accents is not None:
            self.cohorts.accents = Accents(accents, self.cohorts.analyses)
        self.power = 1
        self.weigh_words_by(Estimate.COUNTS, None, 0)

    def weigh_words_by(self, Estimate estimate, object pairs, double pair_power):
        """Before any word is asked for. The arguments are those of `WordWeights`."""
        self.word_weights = WordWeights(self.cohorts, estimate, pairs, pair_power)

    def read_views(self, list views):
        """Give each arc a label in these views too."""
        self.views, self.lattice.more_views = views, len(views)
        self.view_pointers.clear()
        for view in views:
            self.view_pointers.push_back(<void*><LabelView?>view)

    cdef void begin(self) noexcept nogil:
        self.words.clear()
        self.hints.clear()
        self.lattice.clear()

    cdef void add(self, Cohort* word) noexcept nogil:
        prefetch(word.readings.data())
        prefetch(word.lemmas.data())
        prefetch(word.parts.data())
        self.words.push_back(word)

    cdef bint shows_case(self, const Cohort& word) noexcept nogil:
        """Not so `'S`, which has the shape of a word in lower case. Before format 6, it did."""
        if word.shape != LOWER_CASE or word.form[0] != b"'" or word.form == word.lower:
            return True
        return self.word_weights.estimate != Estimate.LEMMAS

    cdef bint _is_caseless(self) noexcept nogil:
        cdef Capitals capitals = no_capitals()
        cdef size_t at
        for at in range(self.words.size()):
            if self.shows_case(self.words[at][0]):
                count_capitals(capitals, self.words[at][0], self.lexicon)
            if capitals.is_running_text:
                return False
        return are_needless(capitals)

    cdef Cohort* recased(self, Cohort* word) except NULL nogil:
        """The word, in a sentence whose capitals are no evidence."""
        if not word.wordlike or word.has_input:
            return word
        cdef string form = word.written if word.written.size() else word.form
        return self.cohorts.cohort(form.data(), form.size(), word.initial, CASELESS)

    cdef int finish(self) except -1 nogil:
        """Make the lattice of the words that have been added in a row."""
        cdef int at
        if self.restores_case and self._is_caseless():
            for at in range(<int>self.words.size()):
                self.words[at] = self.recased(self.words[at])
        for at in range(<int>self.words.size()):
            self.lattice.open_slot(at, at + 1)
            self.add_arcs(self.words[at][0], self.words[at].readings.size())
        self.scorer.weigh_in_context(self.words, self.hints, self.lattice)
        self.complete()

    cdef int complete(self) except -1 nogil:
        cdef Arc* arcs = self.lattice.arcs.data()
        cdef size_t arc
        for arc in range(self.lattice.arcs.size() if self.power != 1 else 0):
            arcs[arc].weight *= self.power
        self._add_views()

    cdef int _add_views(self) except -1 nogil:
        cdef vector[int]* labels = &self.lattice.all_labels
        cdef const string* form
        cdef const string* lemma
        cdef Cohort* word
        cdef Reading* reading
        cdef void* view
        cdef int slot, arc
        if self.view_pointers.empty():
            return 0
        labels.clear()
        for slot in range(<int>self.words.size()):
            word = self.words[slot]
            for arc in range(self.lattice.slots[slot].first, self.lattice.slots[slot].end):
                labels.insert(
                    labels.end(), &self.lattice.arcs[arc].labels[0],
                    &self.lattice.arcs[arc].labels[0] + <int>VIEWS,
                )
                if word == NULL:
                    labels.resize(labels.size() + self.view_pointers.size())
                    continue
                reading = self.reading(slot, arc)
                for view in self.view_pointers:
                    form = lemma = &word.lower
                    if (<LabelView>view).keeps_case:
                        form = &word.written if word.written.size() else &word.form
                    if (<LabelView>view).lemmas.size:
                        lemma = self.lemmas.of(word[0], reading[0])
                    labels.push_back((<LabelView>view).label(reading.tag, form[0], lemma[0]))

    cdef void add_slot(
        self, int source, int target, Cohort* word, double weight, float behind, float pruning
    ) noexcept nogil:
        """A word among others, less the readings that are `pruning` behind its first; or none."""
        self.words.push_back(word)
        self.lattice.open_slot(source, target)
        cdef Slot* slot = &self.lattice.slots.back()
        slot.weight, slot.behind, slot.is_empty = weight, behind, word == NULL
        if slot.is_empty:
            self.lattice.add(1).labels[<int>View.TAG] = NO_WORD_LABEL
            return
        cdef size_t kept = word.readings.size()
        while word.readings[kept - 1].weight > word.readings[0].weight + pruning:
            kept -= 1
        self.add_arcs(word[0], kept)

    cdef void add_arcs(self, const Cohort& word, size_t count) noexcept nogil:
        """For the first so many of its readings."""
        cdef size_t rank
        cdef const Reading* reading
        cdef Arc* arcs = self.lattice.add(count)
        cdef int* labels
        for rank in range(count):
            reading = &word.readings[rank]
            labels = arcs[rank].labels
            arcs[rank].weight = reading.weight
            labels[<int>View.TAG], labels[<int>View.ENTRY] = reading.tag, reading.entry
            labels[<int>View.COMMON_TAG] = self.tags.common_of.at[reading.tag]
            labels[<int>View.POS] = self.tags.pos_of.at[reading.tag]
            labels[<int>View.WORD] = word_label(word)

    cdef Reading* reading(self, int slot, int arc) noexcept nogil:
        return &self.words[slot].readings[arc - self.lattice.slots[slot].first]

    cdef int take_hints(self, object forms) except -1:
        for hints in self.hinter(forms):
            self.hints.push_back([hint_key(hint.encode()) for hint in hints])
        if self.hints.size() != self.words.size():
            raise ValueError("the hints are not one for each word")

    def build(self, object forms, object inputs=None):
        """The lattice of a sentence. `inputs` has for each word what the input says of it."""
        cdef bytes form
        self.cohorts.forget_inputs()
        self.cohorts.make_room()
        self.begin()
        cdef bint initial = True
        for at, text in enumerate(forms):
            form, given = text.encode(), self.cohorts.analyses.number_of(inputs and inputs[at])
            self.add(self.cohorts.cohort(form, len(form), initial, given))
            initial &= not self.words.back().wordlike
        if self.hinter and forms:
            self.take_hints(forms)
        with nogil:
            self.finish()
        return self.lattice

    def build_word(self, str text, bint initial):
        """The lattice of one word, wherever in a sentence it is."""
        cdef bytes form = text.encode()
        self.cohorts.make_room()
        self.begin()
        self.add_slot(0, 1, self.cohorts.cohort(form, len(form), initial, 0), 0, 0, INFINITY)
        self.complete()
        return self.lattice

    def readings_on(self, object arcs, object slots=None):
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
            lemma = self.lemmas.of(word[0], reading[0])[0].decode("utf-8", "replace")
            choice = word.analyses[reading.analysis].index if word.given else None
            found.append(ArcReading(lemma, self.tags.written[reading.written_tag], choice))
        return found

    def lemma_under(self, size_t slot, list tags):
        """A word's lemma under the one of these tags that suits it best."""
        cdef Cohort* word = self.words.at(slot)
        cdef Reading best = Reading(tags[0], tags[0], -1, -1, -1, -1, 0, 0, 0, INFINITY)
        cdef Reading reading
        for reading in word.readings:
            if reading.weight < best.weight and reading.tag in tags:
                best = reading
        return self.lemmas.of(word[0], best)[0].decode("utf-8", "replace")

    def guessed_words(self):
        """Those that neither the corpus nor any other source has."""
        return {slot for slot in range(self.words.size()) if self.is_guessed(slot)}

    cdef bint is_guessed(self, size_t slot) noexcept nogil:
        cdef const Cohort* word = self.words[slot]
        cdef bint is_recased = word.initial or word.shape == ALL_CAPITALS
        if word.count or is_recased and self.lexicon.frequency(word.lower_index):
            return False
        return word.analyses.empty() or word.analyses[0].is_unknown

    def cost_alone(self, size_t slot, Voucher voucher=Voucher.NOBODY):
        """-log p(word), out of context."""
        cdef Cohort* word = self.words.at(slot)
        self.word_weights.prepare()
        return self.word_weights.alone(word[0], voucher)

    def word_costs(self):
        """For each word of a row, what an HMM's path costs besides its arcs and machines."""
        cdef vector[double] costs
        self.weigh_words(costs)
        return costs

    cdef int weigh_words(self, vector[double]& costs) except -1 nogil:
        """The last word also pays for the sentence's end."""
        costs.assign(self.words.size(), 0)
        if self.scorer.is_learned or self.words.empty():
            return 0
        self.word_weights.prepare()
        cdef int history = self.word_weights.opening
        cdef size_t at
        for at in range(self.words.size()):
            costs[at] = self.word_weights.alone(self.words[at][0], Voucher.NOBODY)
            costs[at] += self.word_weights.after(&history, self.words[at][0])
        costs[costs.size() - 1] += self.word_weights.at_end(history)

    def tags_of(self, size_t slot):
        """The tag of each arc of one word."""
        cdef Cohort* word = self.words.at(slot)
        cdef int rank, count = self.lattice.slots[slot].end - self.lattice.slots[slot].first
        return [self.tags.written[word.readings[rank].written_tag] for rank in range(count)]
