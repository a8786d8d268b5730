"""Puts the parts of a model together, from counts and from sentences."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.phases import Ints
from wfst_tagger.automata.tables import Arrays, nested
from wfst_tagger.lexical.builder import LatticeBuilder
from wfst_tagger.lexical.mapping import LabelMap, TagMapping
from wfst_tagger.lexical.offers import Offers, ReadingSource
from wfst_tagger.lexical.tagset import TagSet
from wfst_tagger.lexical.wordlist import WordList
from wfst_tagger.model import Model
from wfst_tagger.sentence import Sentence
from wfst_tagger.training.counts import Counts, Table
from wfst_tagger.training.hmm import hmm_machines, word_bigram
from wfst_tagger.training.learned import Recipe, learn_weights
from wfst_tagger.training.lemmas import learn_lemmas
from wfst_tagger.training.lexicon import LexiconCompiler
from wfst_tagger.training.mapping import MappingLearner
from wfst_tagger.training.progress import Progress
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
        self._sources = [source for source in (word_list, analyser) if source]
        self._mappings = MappingLearner(counts, Offers(TagMapping(self.tagset), self._sources))
        self.lexicon = self._lexicons.compile(counts.tables["words"])
        self.offers = self._offers(counts.tables["words"])

    def hmm(self, header: dict[str, Any]) -> Model:
        machines = hmm_machines(self.counts)
        use = {"machines": [m.name for m in machines], "guesser": HMM_GUESSER, "beam": HMM_BEAM}
        arrays = {
            **self.counts.arrays(),
            **nested("tags", self.tagset.arrays),
            **nested("lexicon", self.lexicon.arrays),
            **nested("wordlist", self.word_list.arrays),
            **nested("lemmatiser", learn_lemmas(self._lexicons, self.lexicon, self.offers)),
            **_stored([*machines, word_bigram(self.counts, self._lexicons.lower_numbers)]),
        }
        learned = {"tags": self.counts.tags, "mapping": self.offers.mapping.learned}
        return Model(header | learned | {"hmm": use, "tagging": use, "temperature": 1.0}, arrays)

    def learned(
        self,
        model: Model,
        recipe: Recipe,
        corpus: Sequence[Sentence],
        words: Ints,
        dev: Sequence[Sentence],
        progress: Progress,
    ) -> Model:
        """`model` with learned weights. `words` are the corpus's, as `Counts.of` gives them."""
        starts = np.cumsum([0, *(len(sentence.forms) for sentence in corpus)])

        def builder_without(fold: range) -> LatticeBuilder:
            lexicon, offers = self.lexicon, self.offers
            if fold:
                rest = Table.of(*np.r_[words[: starts[fold.start]], words[starts[fold.stop] :]].T)
                lexicon, offers = self._lexicons.compile(rest), self._offers(rest)
            return LatticeBuilder(self.tagset, lexicon, recipe.guesser, offers, for_learning=True)

        seed = model.header["options"]["seed"]
        features, machines, epochs = learn_weights(
            recipe, self.tagset, corpus, dev, builder_without, seed, progress
        )
        model = with_machines(model, machines, guesser=recipe.guesser, beam=LEARNED_BEAM)
        return model.changed(nested("features", features), epochs=epochs)

    def _offers(self, words: Table) -> Offers:
        mapping = TagMapping(self.tagset, self._mappings.learn(words), self._label_map)
        return Offers(mapping, self._sources)


def with_machines(model: Model, machines: Sequence[Machine], **settings: Any) -> Model:
    """`model`, tagging with these machines."""
    use = model.header["tagging"] | {"machines": [machine.name for machine in machines]}
    return model.changed(_stored(machines), tagging=use | settings)


def _stored(machines: Sequence[Machine]) -> Arrays:
    tables = (nested(f"machines.{machine.name}", machine.arrays) for machine in machines)
    return {name: array for table in tables for name, array in table.items()}
