"""The even and odd bigram machines over word, lemma and tag (Silfverberg and Lindén 2010)."""

import numpy as np

from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.phases import distinct, phase_machine
from wfst_tagger.training.ngrams.counts import Counts

# The paper raises the unigram model to 0.1 and each bigram machine to 0.45, with a million
# sentences. On a treebank most pairs are seen once, and the two do better as equals.
POWER = 1.0
UNSEEN_PAIR = 0.1  # a pair of readings that was never seen counts as this many occurrences


def bigram_machines(counts: Counts) -> list[Machine]:
    """p(two readings | their two words), over that of a pair that was never seen."""
    rows, seen = counts.tables["pairs"]
    entry = distinct(np.r_[rows[:, :2], rows[:, 2:]])[2].reshape(2, -1).T
    weights = -POWER * np.log1p(seen / UNSEEN_PAIR)
    return [phase_machine("reading bigram", [View.ENTRY] * 2, entry, weights)]
