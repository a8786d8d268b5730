"""What the CRF and the perceptrons share: cross-fitting, early stopping and compiling."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.phases import Floats, phase_machine
from wfst_tagger.automata.tables import Arrays
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.sentence import Sentence
from wfst_tagger.training.chain import POS_CLASSES, Chain, Examples
from wfst_tagger.training.crf import Crf
from wfst_tagger.training.perceptron import Perceptron, PiecewisePerceptron, PseudoPerceptron
from wfst_tagger.training.progress import Progress, held_out
from wfst_tagger.training.settings import CRF_GUESSER, PERCEPTRON_GUESSER
from wfst_tagger.training.trellis import Trellis

FOLD_WORDS, LEAST_FOLDS, MOST_FOLDS = 8_000, 8, 16  # a fold is small, yet holds whole documents
MOST_EPOCHS = 6
LEAST_EPOCHS = 5  # a small development set says little about the first few
LEAST_STEPS = 1.6  # a weight that is smaller than this many first steps is pruned
SMALL_CORPUS = 50_000  # words; below this, size is no concern and pruning is lighter


class Recipe(NamedTuple):
    trellis: type[Trellis]
    guesser: dict[str, float]
    averaged: bool
    rate: float
    dropout: float


RECIPES = {
    "crf": Recipe(Crf, CRF_GUESSER, False, 0.025, 0.3),
    "perceptron": Recipe(Perceptron, PERCEPTRON_GUESSER, True, 0.01, 0.1),
    "pseudo-perceptron": Recipe(PseudoPerceptron, PERCEPTRON_GUESSER, True, 0.01, 0.1),
    "piecewise-perceptron": Recipe(PiecewisePerceptron, PERCEPTRON_GUESSER, True, 0.01, 0.1),
}


def learn_weights(
    recipe: Recipe,
    tagset: TagSet,
    corpus: Sequence[Sentence],
    dev: Sequence[Sentence],
    builder_without: Callable[[range], LatticeBuilder],
    seed: int,
    progress: Progress,
) -> tuple[Arrays, list[Machine], int]:
    """The feature weights, the transition machines, and how many epochs they took.

    Each fold of the corpus takes its lattices from a lexicon built on the others. A lexicon that
    has seen the sentence would always be right, and the weights would learn to trust it blindly.
    """
    examples, words = Examples(), sum(len(sentence.forms) for sentence in corpus)
    folds = min(max(words // FOLD_WORDS, LEAST_FOLDS), MOST_FOLDS)
    edges = sorted({len(corpus) * fold // folds for fold in range(folds + 1)})
    for fold in progress(list(map(range, edges, edges[1:])), "building lattices"):
        builder = builder_without(fold if len(fold) < len(corpus) else range(0))
        for number in fold:
            examples.add(builder, corpus[number])
    builder = builder_without(range(0))
    for sentence in dev:
        examples.add(builder, sentence)

    everything = list(range(len(corpus)))
    training, judging = held_out(everything)
    if dev:
        training, judging = everything, list(range(len(corpus), len(examples)))
    chain = Chain(examples, tagset, recipe.averaged, recipe.rate, recipe.dropout, seed)
    least = recipe.rate * (LEAST_STEPS if words > SMALL_CORPUS else LEAST_STEPS / 2)
    trellis, best, epochs = recipe.trellis(chain), -1.0, 0
    for epoch in progress(range(1, MOST_EPOCHS + 1), "learning weights"):
        trellis.train(training)
        accuracy = trellis.accuracy(judging)
        if epoch > LEAST_EPOCHS and accuracy < best:
            break
        best, epochs = accuracy, epoch
        if dev and epoch >= LEAST_EPOCHS:
            features, transitions = chain.feature_arrays(least), chain.transitions()
    if not dev:  # the held-out slice has done its job, and may now teach too
        for sentences in (judging, everything):
            trellis.train(sentences)
        features, transitions = chain.feature_arrays(least), chain.transitions()
    return features, _machines(tagset, *(np.array(t, np.float64) for t in transitions)), epochs


def _machines(tagset: TagSet, pairs: Floats, skips: Floats, triples: Floats) -> list[Machine]:
    """The weights of all pairs of parts add up to one weight for a pair of tags."""
    parts = tagset.parts[: tagset.common_count]
    labels = [own[:-1] or own for own in parts]
    pos = np.arange(max(tagset.arrays["pos"]) + 1).clip(max=POS_CLASSES - 1)[:POS_CLASSES]
    tag, size = View.COMMON_TAG, tagset.part_count
    trigrams = triples.reshape([POS_CLASSES] * 3)[np.ix_(pos, pos, pos)]
    return [
        _dense("learned bigram", [tag, tag], _summed(pairs, parts, size)),
        _dense("learned skip", [tag, None, tag], _summed(skips, labels, size)[:, None]),
        _dense("learned trigram", [View.POS] * 3, trigrams),
    ]


def _summed(weights: Floats, parts: list[list[int]], size: int) -> Floats:
    rows = np.array([weights.reshape(size, size)[own].sum(axis=0) for own in parts])
    return np.array([rows[:, own].sum(axis=1) for own in parts]).T


def _dense(name: str, views: list[View | None], scores: Floats) -> Machine:
    grams = np.indices(scores.shape).reshape(scores.ndim, -1).T
    return phase_machine(name, views, grams, -scores.ravel())
