"""Chooses among given readings with no gold, by EM on a bigram HMM (Baum 1972).

A tag emits a lemma, by its part of speech alone. So the unambiguous forms of a lemma speak for
its ambiguous ones (Levinger and others 1995). Transitions start from the unambiguous neighbours,
and lean on those between parts of speech. A round is linear in the pairs of adjacent readings.
"""

from collections.abc import Sequence
from itertools import chain, islice

import numpy as np

from wfst_tagger.automata.phases import Floats, Ints, distinct
from wfst_tagger.sentence import Reading, sub_labels
from wfst_tagger.training.progress import Progress

MOST_ROUNDS = 12
LEAST_GAIN = 0.002  # in nats a word; with less, learning stops
TAG_STRENGTH = 5  # counts that a tag's transitions borrow from its part of speech
LEMMA_STRENGTH = 1
FIRST_SHARE = 0.1  # of a count, for what is ambiguous, at the start
NEAR = 0.5  # of the best reading's posterior: a rival with this much is still allowed
EDGE, UNKNOWN = Reading("", "\n"), Reading("", "?")

Cohorts = Sequence[Sequence[Reading]]


def likeliest_readings(
    corpus: Sequence[Cohorts], factors: Sequence[Sequence[Sequence[float]]], progress: Progress
) -> list[Cohorts]:
    """For each word, its reading of highest posterior, and then any that come near it.

    `factors` has a number for each reading, by which its probability is multiplied.
    """
    cohorts = [cohort or [UNKNOWN] for words in corpus for cohort in ([EDGE], *words)]
    text = _Text([*cohorts, [EDGE]])
    sizes = np.bincount(text.word)[text.word]
    by_word = (word or [1.0] for words in factors for word in ([1.0], *words))
    prior = np.array([*chain.from_iterable(by_word), 1.0])
    shares = np.where(sizes == 1, 1, FIRST_SHARE * prior / np.bincount(text.word, prior)[text.word])
    links, before = shares[text.left] * shares[text.right], -np.inf
    for _ in progress(range(MOST_ROUNDS), "choosing readings"):
        shares, links, likelihood = text.expect(text.weights(shares, links) * prior[text.right])
        if likelihood - before < LEAST_GAIN * len(cohorts):
            break
        before = likelihood
    near = shares >= NEAR * np.maximum.reduceat(shares, text.firsts[:-1])[text.word]
    order, kept = np.lexsort((-shares, text.word)), [list[Reading]() for _ in text.firsts]
    for at in order[near[order]].tolist():
        if text.readings[at] is not UNKNOWN:
            kept[text.word[at]].append(text.readings[at])
    words = iter(kept)
    return [list(islice(words, 1, len(sentence) + 1)) for sentence in corpus]


class _Text:
    """All readings in a row, and a link between each two that are adjacent."""

    def __init__(self, cohorts: Cohorts):
        self.readings = readings = [reading for cohort in cohorts for reading in cohort]
        sizes = np.array(list(map(len, cohorts)))
        self.word, self.firsts = np.repeat(np.arange(len(sizes)), sizes), np.r_[0, sizes.cumsum()]
        heads = {tag: sub_labels(tag)[0] for tag in {reading.tag for reading in readings}}
        self.tag = _numbered([reading.tag for reading in readings])
        self.pos = _numbered([heads[reading.tag] for reading in readings])
        self.lemma = _numbered([f"{r.lemma.lower()}\t{heads[r.tag]}" for r in readings])
        fans = np.r_[sizes[1:], 0][self.word]
        self.left = np.repeat(np.arange(len(readings)), fans)
        offsets = np.arange(fans.sum()) - np.repeat(fans.cumsum() - fans, fans)
        self.right = self.firsts[self.word[self.left] + 1] + offsets
        self.tag_pair, self.pos_pair = (
            distinct(np.stack([labels[self.left], labels[self.right]], axis=1))[2]
            for labels in (self.tag, self.pos)
        )
        # A word with one reading cuts the text. Links are taken by their distance from the cut.
        at = np.arange(len(sizes))
        self.depth = at - np.maximum.accumulate(np.where(sizes == 1, at, 0))
        depths = self.depth[self.word[self.left]]
        order = np.argsort(depths, kind="stable")
        self.layers = np.split(order, np.flatnonzero(np.diff(depths[order])) + 1)
        self.is_cut = (sizes == 1)[self.word]

    def weights(self, shares: Floats, links: Floats) -> Floats:
        """For each link, p(tag | tag before) p(lemma | part of speech), from expected counts."""

        def totals(labels: Ints, counts: Floats) -> Floats:
            return np.asarray(np.bincount(labels, counts)[labels] + 1e-9, np.float64)

        tag, pos = totals(self.tag, shares), totals(self.pos, shares)
        share = (tag + 1) / (pos + 1)
        coarse = totals(self.pos_pair, links) + pos[self.right] / shares.sum()
        coarse *= share[self.right] / (totals(self.pos[self.left], links) + 1)
        fine = totals(self.tag_pair, links) + TAG_STRENGTH * coarse
        fine /= totals(self.tag[self.left], links) + TAG_STRENGTH
        lemma = (totals(self.lemma, shares) + LEMMA_STRENGTH) / pos.clip(min=1)
        return np.asarray(fine * lemma[self.right])

    def expect(self, weights: Floats) -> tuple[Floats, Floats, float]:
        """Forward and backward: the posteriors of readings and of links, and the log likelihood."""
        forward, backward = np.zeros((2, len(self.word)))
        forward[self.is_cut] = backward[self.is_cut] = 1
        scales = np.ones(len(self.firsts))
        for layer in self.layers:
            mass, right = forward[self.left[layer]] * weights[layer], self.right[layer]
            words, which = np.unique(self.word[right], return_inverse=True)
            scales[words] = np.bincount(which, mass)
            np.add.at(forward, right, mass / scales[words][which] * ~self.is_cut[right])
        scaled = weights / scales[self.word[self.right]]
        for layer in reversed(self.layers[1:]):
            np.add.at(backward, self.left[layer], scaled[layer] * backward[self.right[layer]])
        links = np.asarray(forward[self.left] * scaled * backward[self.right])
        return np.asarray(forward * backward, np.float64), links, float(np.log(scales).sum())


def _numbered(items: list[str]) -> Ints:
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(item, len(numbers)) for item in items])
