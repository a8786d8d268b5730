"""Learns what a lexicon's or an analyser's tags mean in the corpus's terms."""

from collections import defaultdict

import numpy as np

from wfst_tagger.automata.phases import distinct
from wfst_tagger.lexicon.mapping import Learned
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.sentence import sub_labels
from wfst_tagger.training.ngrams.counts import Counts, Table

ROUNDS = 5
LEAST_CHANCE = 0.25


class MappingLearner:
    """A word's tag is the translation of one of the tags of its analyses; EM finds out which."""

    def __init__(self, counts: Counts, sources: Sources):
        self.tagset = sources.mapping.tagset
        numbers: dict[str, int] = {}
        self._analysed: dict[tuple[int, int], list[int]] = {}
        rows = counts.tables["words"].rows.tolist() if sources or sources.dictionary else []
        for form, _, _, initial in rows:
            tags = sources.foreign_tags(counts.forms[form], initial)
            self._analysed[form, initial] = [numbers.setdefault(tag, len(numbers)) for tag in tags]
        self._tags = list(numbers)
        self._labels = [set(sub_labels(tag)) for tag in numbers]

    def learn(self, words: Table) -> Learned:
        readings = words.rows.tolist() if self._tags else []
        links = [
            (word, foreign, tag)
            for word, (form, tag, _, initial) in enumerate(readings)
            for foreign in self._analysed[form, initial]
        ]
        if not links:
            return {"tags": {}, "labels": {}}
        rows = np.array(links)
        pairs, _, pair = distinct(rows[:, 1:])
        # Shared sub-labels break the tie between tags that are always found together.
        likeness = np.exp([5 * self._overlap(foreign, tag) for foreign, tag in pairs.tolist()])
        chance = np.ones(len(pairs))
        for _ in range(ROUNDS):
            belief = (chance * likeness)[pair]
            belief /= np.bincount(rows[:, 0], belief)[rows[:, 0]]
            counts = np.bincount(pair, belief) + 1e-9
            chance = counts / (0.5 + np.bincount(pairs[:, 0], counts))[pairs[:, 0]]
        return self._summary(list(zip(*pairs.T.tolist(), counts.tolist(), strict=True)))

    def _overlap(self, foreign: int, tag: int) -> float:
        labels, corpus_labels = self._labels[foreign], self.tagset.labels[tag]
        return len(labels.intersection(corpus_labels)) / len(labels.union(corpus_labels))

    def _summary(self, counted: list[tuple[int, int, float]]) -> Learned:
        tags: dict[str, list[tuple[int, float]]] = {}
        together = defaultdict[str, defaultdict[str, float]](lambda: defaultdict(float))
        totals = defaultdict[str, float](float)
        for foreign, tag, count in counted:
            if count >= 0.1:
                tags.setdefault(self._tags[foreign], []).append((tag, round(count, 1)))
                for label in sorted(self._labels[foreign]):
                    totals[label] += count
                    for corpus_label in self.tagset.labels[tag]:
                        together[label][corpus_label] += count
        labels = {
            label: {
                corpus_label: round(count / (totals[label] + 0.5), 2)
                for corpus_label, count in seen.items()
                if count > LEAST_CHANCE * totals[label]
            }
            for label, seen in together.items()
        }
        return {"tags": tags, "labels": labels}
