"""The interpolated second-order HMM, as machines in parallel.

p(c | a, b) = p(c) · [p(c | b) / p(c)] · [p(c | a, b) / p(c | b)]. Each ratio is a family of phase
machines, whose failure weight is the mass that its context leaves to the shorter one.
An arc and its word weigh p(word, tag) = p(word | tag) · p(tag), which brings the first factor.
"""

import numpy as np

from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.phases import BOUNDARY, Floats, Ints, distinct, phase_machine
from wfst_tagger.training.ngrams.counts import Counts, Table

TAG_STRENGTH = 4.0  # a context leaves this much to the shorter one for each tag that follows it
TRIGRAM_STRENGTH = 6.0
WORD_STRENGTH = 6.0


def hmm_machines(counts: Counts) -> list[Machine]:
    """The tag model; and, as in HunPos, p(word | previous tag, tag) in place of p(word | tag)."""
    left = WordContexts(counts).family("left context", before=True, after=False)
    return [*tag_machines(counts), *left]


def tag_machines(counts: Counts) -> list[Machine]:
    trigrams = counts.tables["trigrams"]
    pairs, pair_counts, pair = distinct(trigrams.rows[:, 1:], trigrams.counts)
    bigrams = Table(pairs, pair_counts)
    frequency = np.bincount(pairs[:, 1], pair_counts)
    unigram = frequency / frequency.sum()
    on_arcs = frequency / (frequency.sum() - frequency[BOUNDARY])
    on_arcs[BOUNDARY] = 1
    bigram, bigram_left = interpolated(bigrams, unigram[pairs[:, 1]], TAG_STRENGTH)
    trigram, trigram_left = interpolated(trigrams, bigram[pair], TRIGRAM_STRENGTH)
    tags, gains = np.arange(len(frequency))[:, None], trigram / bigram[pair]
    return [
        phase_machine("unigram", [View.TAG], tags, -np.log(unigram / on_arcs)),
        ratio_machine("bigram", [View.TAG] * 2, pairs, bigram / unigram[pairs[:, 1]], bigram_left),
        ratio_machine("trigram", [View.TAG] * 3, trigrams.rows, gains, trigram_left),
    ]


def interpolated(grams: Table, shorter: Floats, strength: float) -> tuple[Floats, Floats]:
    """Each n-gram's probability, and the share that its context leaves (Witten and Bell 1991)."""
    context = range(grams.rows.shape[1] - 1)
    total, spare = grams.totals(*context), strength * grams.kinds(*context)
    return (grams.counts + spare * shorter) / (total + spare), spare / (total + spare)


def ratio_machine(
    name: str, views: list[View], grams: Ints, ratios: Floats, left: Floats
) -> Machine:
    return phase_machine(name, views, grams, -np.log(ratios), -np.log(left))


class WordContexts:
    """p(word | tag, neighbouring tags) / p(word | tag), for words of the lexicon.

    By Bayes's rule this is p(neighbours | word, tag) / p(neighbours | tag). The numerator is
    interpolated with the denominator, so an unseen context costs an entry its backoff weight.
    """

    def __init__(self, counts: Counts):
        rows, self.counts = counts.tables["contexts"]
        self.entry = distinct(rows[:, :2])[2] + 1
        _, self.tag, self.before, self.after = rows.T

    def family(self, name: str, before: bool, after: bool) -> list[Machine]:
        """Two machines: each entry's backoff weight, and what a seen context gives back."""
        sides = [self.before] * before + [self.after] * after
        seen = Table.of(self.entry, self.tag, *sides, counts=self.counts)
        expected = seen.totals(*range(1, 2 + len(sides))) / seen.totals(1)
        total, spare = seen.totals(0), WORD_STRENGTH * seen.kinds(0)
        entries, first = np.unique(seen.rows[:, 0], return_index=True)
        backoffs = -np.log(spare / (total + spare))[first]
        gains = -np.log1p(seen.counts / (spare * expected))
        grams = seen.rows[:, [2] * before + [0] + [1 + len(sides)] * after]
        order = np.lexsort(grams.T[::-1])
        views = [View.TAG] * before + [View.ENTRY] + [View.TAG] * after
        unigrams = np.r_[0, entries][:, None]
        return [
            phase_machine(f"{name} backoff", [View.ENTRY], unigrams, np.r_[0, backoffs]),
            phase_machine(name, views, grams[order], gains[order]),
        ]


def word_bigram(counts: Counts, lower_numbers: Ints) -> Machine:
    """p(word | previous word) / p(word), whatever their case, for the speller."""
    pairs = counts.tables["pairs"]
    word = np.where(lower_numbers >= 0, lower_numbers, np.arange(len(lower_numbers)))
    bigrams = Table.of(word[pairs.rows[:, 0]], word[pairs.rows[:, 2]], counts=pairs.counts)
    unigram = bigrams.totals(1) / bigrams.counts.sum()
    bigram, left = interpolated(bigrams, unigram, WORD_STRENGTH)
    return ratio_machine("word bigram", [View.WORD] * 2, bigrams.rows, bigram / unigram, left)
