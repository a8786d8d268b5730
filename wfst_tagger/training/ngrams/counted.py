"""A corpus as counts, and the HMM that every method starts from."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.tables import Arrays, grouped, nested
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.mapping import TagMapping
from wfst_tagger.lexicon.sources import Origin, ReadingSource, Sources
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.model import Model
from wfst_tagger.model.header import Search
from wfst_tagger.sentence import Sentence
from wfst_tagger.training.design import Ngram, stock_design
from wfst_tagger.training.inputs import Setup
from wfst_tagger.training.ngrams.counts import Counts, Hidden, Table
from wfst_tagger.training.ngrams.estimates import WORD_STRENGTH, machines_of
from wfst_tagger.training.ngrams.foreign_tags import MappingLearner
from wfst_tagger.training.ngrams.typos import Typos
from wfst_tagger.training.ngrams.vocabulary import LexiconCompiler
from wfst_tagger.training.ngrams.windows import Windows
from wfst_tagger.training.settings import HMM_BEAM, HMM_GUESSER
from wfst_tagger.training.text.fronts import learn_fronts
from wfst_tagger.training.text.lemmas import LemmaLearner

# For the speller, and for choosing among cuts.
WORD_BIGRAM = Ngram("word bigram", ("form", "form"), strength=WORD_STRENGTH)
GRAINS = 256  # to a nat: the precision of its weights


def _is_untagged(sentence: Sentence, word: int) -> bool:
    return not sentence.allowed[word]


class CountedCorpus:
    """Words that are `hidden` stay out of the lexicon. An updated model's counts are added."""

    def __init__(self, corpus: Sequence[Sentence], setup: Setup, hidden: Hidden = _is_untagged):
        self.counts, self._word_rows = Counts.of(corpus, hidden)
        if setup.old:
            self.counts += Counts.stored_in(setup.old)
        for analyser in setup.transducers:
            analyser.prepare(self.counts.forms[1:])
        self.tagset = TagSet(self.counts.tags)
        self._setup = setup
        self._sentence_of_row = np.repeat(np.arange(len(corpus)), [len(s.forms) for s in corpus])
        self._lexicons = LexiconCompiler(self.counts)
        self._lemmas = LemmaLearner(self._lexicons, self.tagset)
        self._fronts = learn_fronts(self._lemmas.fronts, self.counts, self.tagset)
        sources: list[ReadingSource] = [*filter(None, [setup.lexicons.trained]), *setup.transducers]
        self._sources = [(source, Origin.TRAINED) for source in sources]
        unmapped = Sources(TagMapping(self.tagset), self._sources, setup.dictionary)
        self._typos = Typos(self.counts, self.tagset, unmapped)
        self._mappings = MappingLearner(self.counts, unmapped)

    @cached_property
    def hmm(self) -> Model:
        counts, words = self.counts, self.counts.tables["words"]
        lexicon, sources = self.lexicon_of(words), self.sources_of(words)
        design, windows = stock_design("hmm"), self.windows(None)
        machines = [m for ngram in design.ngrams for m in machines_of(ngram, design, windows)]
        search = Search([machine.name for machine in machines], HMM_GUESSER, HMM_BEAM)
        arrays = {
            **counts.arrays(),
            **nested("tags", self.tagset.arrays),
            **nested("lexicon", lexicon.arrays),
            **nested("lemmatiser", self._lemmas.learn(lexicon, sources)),
            **_stored([*machines, *map(_rounded, machines_of(WORD_BIGRAM, design, windows))]),
            **self._setup.held_arrays(),
        }
        header = self._setup.header.replace(tags=counts.tags, mapping=sources.mapping.learned)
        return Model(header.replace(hmm=search, tagging=search), arrays)

    def words_without(self, sentences: Sequence[int]) -> Table:
        """The counted words of all other sentences; or of all, if that leaves none."""
        has_tag = self._word_rows[:, 1] > 0
        rows = self._word_rows[has_tag & ~np.isin(self._sentence_of_row, sentences)]
        return Table.of(*rows.T) if len(rows) else self.counts.tables["words"]

    def lexicon_of(self, words: Table) -> Lexicon:
        return self._lexicons.compile(self._typos.spared(words), self._fronts, self._typos.tags)

    def windows(self, corpus: Sequence[Sentence] | None, part: Table | None = None) -> Windows:
        """With its entries numbered as in the lexicon: that of all words, or of a `part`."""
        words = self._typos.spared(part or self.counts.tables["words"])
        return Windows(self.counts, self.tagset, corpus, words, is_part=part is not None)

    def sources_of(self, words: Table) -> Sources:
        """The lexicons and the analyser, with their tags mapped as these words suggest."""
        learned = self._mappings.learn(self._typos.removed(words))
        mapping = TagMapping(self.tagset, learned, self._setup.header.tag_map)
        return Sources(mapping, self._sources, self._setup.dictionary, self._setup.raw_words)


def with_machines(model: Model, machines: Sequence[Machine]) -> Model:
    """`model`, tagging with these machines."""
    search = model.header.tagging._replace(machines=[machine.name for machine in machines])
    return model.changed(model.header.replace(tagging=search), _stored(machines))


def _rounded(machine: Machine) -> Machine:
    """With its weights in whole grains, which pack into half the bytes."""
    weights = np.round(np.asarray(machine.arrays["weights"]) * GRAINS) / GRAINS
    return Machine(machine.name, {**machine.arrays, "weights": weights})


def _stored(machines: Sequence[Machine]) -> Arrays:
    return grouped({f"machines.{machine.name}": machine.arrays for machine in machines})
