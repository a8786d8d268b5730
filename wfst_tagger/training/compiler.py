"""Puts the parts of a model together, from counts and from sentences."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.phases import Ints
from wfst_tagger.automata.tables import Arrays, grouped, nested
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lexicon.mapping import LabelMap, TagMapping
from wfst_tagger.lexicon.sources import ReadingSource, Sources
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.lexicon.wordlist import WordList
from wfst_tagger.model import Model
from wfst_tagger.model.header import Header, Search
from wfst_tagger.training.counts import Counts, Table
from wfst_tagger.training.hmm import hmm_machines, word_bigram
from wfst_tagger.training.learned import Learned, Lesson, Recipe, learn_weights
from wfst_tagger.training.lemmas import learn_lemmas
from wfst_tagger.training.lexicon import LexiconCompiler
from wfst_tagger.training.mapping import MappingLearner
from wfst_tagger.training.progress import Progress, held_out
from wfst_tagger.training.settings import HMM_BEAM, HMM_GUESSER, LEARNED_BEAM


class Compiler:
    """Holds what every method needs. `hmm` gives the model that the other methods add to."""

    def __init__(
        self,
        counts: Counts,
        word_list: WordList,
        analyser: ReadingSource | None,
        label_map: LabelMap,
    ):
        self.counts, self.word_list, self._label_map = counts, word_list, label_map
        self.tagset, self._lexicons = TagSet(counts.tags), LexiconCompiler(counts)
        self._own = [source for source in (word_list, analyser) if source]
        self._mappings = MappingLearner(counts, Sources(TagMapping(self.tagset), self._own))
        self.lexicon = self._lexicons.compile(counts.tables["words"])
        self.sources = self._sources_of(counts.tables["words"])

    def hmm(self, header: Header) -> Model:
        machines = hmm_machines(self.counts)
        search = Search([machine.name for machine in machines], HMM_GUESSER, HMM_BEAM)
        arrays = {
            **self.counts.arrays(),
            **nested("tags", self.tagset.arrays),
            **nested("lexicon", self.lexicon.arrays),
            **nested("wordlist", self.word_list.arrays),
            **nested("lemmatiser", learn_lemmas(self._lexicons, self.lexicon, self.sources)),
            **_stored([*machines, word_bigram(self.counts, self._lexicons.lower_numbers)]),
        }
        tags, mapping = self.counts.tags, self.sources.mapping.learned
        return Model(
            replace(header, tags=tags, mapping=mapping, hmm=search, tagging=search), arrays
        )

    def learned(
        self, model: Model, recipe: Recipe, lesson: Lesson, words: Ints, progress: Progress
    ) -> tuple[Model, Model | None]:
        """`model` with learned weights. `words` are the corpus's, as `Counts.of` gives them.

        With no `dev`, also a model that is new to the sentences that are `held_out` of the gold.
        """
        sentence = np.repeat(np.arange(len(lesson.corpus)), [len(s.forms) for s in lesson.corpus])

        def words_without(sentences: Sequence[int]) -> Table:
            rows = words[~np.isin(sentence, sentences) & (words[:, 1] > 0)]
            return Table.of(*rows.T) if len(rows) else self.counts.tables["words"]

        def builder_without(fold: range) -> LatticeBuilder:
            lexicon = self._lexicons.compile(rest := words_without(fold))
            sources = self._sources_of(rest)
            return LatticeBuilder(self.tagset, lexicon, recipe.guesser, sources, for_learning=True)

        def with_weights(learned: Learned, arrays: Arrays) -> Model:
            search = Search([], recipe.guesser, LEARNED_BEAM)
            header = replace(model.header, tagging=search, epochs=learned.epochs)
            arrays = {**arrays, **nested("features", learned.features)}
            return with_machines(model.changed(header, arrays), learned.machines)

        seed = model.header.options.seed
        last, early = learn_weights(recipe, self.tagset, lesson, builder_without, seed, progress)
        if not early:
            return with_weights(last, {}), None
        lexicon = self._lexicons.compile(words_without(held_out(range(len(lesson.gold)))[1]))
        return with_weights(last, {}), with_weights(early, nested("lexicon", lexicon.arrays))

    def _sources_of(self, words: Table) -> Sources:
        mapping = TagMapping(self.tagset, self._mappings.learn(words), self._label_map)
        return Sources(mapping, self._own)


def with_machines(model: Model, machines: Sequence[Machine]) -> Model:
    """`model`, tagging with these machines."""
    search = model.header.tagging._replace(machines=[machine.name for machine in machines])
    return model.changed(replace(model.header, tagging=search), _stored(machines))


def _stored(machines: Sequence[Machine]) -> Arrays:
    return grouped({f"machines.{machine.name}": machine.arrays for machine in machines})
