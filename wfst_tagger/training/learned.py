"""What the CRF and the perceptrons share: cross-fitting and compiling."""

from array import array
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.phases import Floats, phase_machine
from wfst_tagger.automata.tables import Arrays
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.scoring.hints import Hinter, Hints
from wfst_tagger.sentence import Sentence
from wfst_tagger.training.chain import POS_CLASSES, Chain
from wfst_tagger.training.crf import Crf
from wfst_tagger.training.examples import Examples
from wfst_tagger.training.guided import Guided
from wfst_tagger.training.mean import Mean
from wfst_tagger.training.perceptron import Perceptron, PiecewisePerceptron, PseudoPerceptron
from wfst_tagger.training.progress import Progress, held_out
from wfst_tagger.training.settings import CRF_GUESSER, PERCEPTRON_GUESSER
from wfst_tagger.training.trellis import Trellis

FOLD_WORDS, LEAST_FOLDS, MOST_FOLDS = 8_000, 8, 16  # a fold is small, yet holds whole documents
GOLD_PASSES = 2  # in each epoch, where the rest of a corpus was tagged by a model
GRAINS = 64  # to a nat: the precision of a stored weight
SMALL_CORPUS = 50_000  # words; below this, more runs cost little and pruning is lighter


class Effort(NamedTuple):
    runs: int  # each on a thread; their weights are averaged
    epochs: int
    least_steps: float  # a weight that is smaller than so many first steps is pruned


SMALL_EFFORT, LARGE_EFFORT = Effort(4, 6, 1.2), Effort(2, 4, 1.6)


class Recipe(NamedTuple):
    trellis: type[Trellis]
    guesser: dict[str, float]
    averaged: bool
    rate: float
    dropout: float
    margin: float = 0
    contending: float = 5  # a reading that its own features put further behind gets no context


RECIPES = {
    "crf": Recipe(Crf, CRF_GUESSER, False, 0.025, 0.3, 2),
    "guided": Recipe(Guided, CRF_GUESSER, False, 0.025, 0.3, 2),
    "perceptron": Recipe(Perceptron, PERCEPTRON_GUESSER, True, 0.01, 0.1),
    "pseudo-perceptron": Recipe(PseudoPerceptron, PERCEPTRON_GUESSER, True, 0.01, 0.1),
    # It corrects each word in three pieces, so its weights are larger.
    "piecewise-perceptron": Recipe(PiecewisePerceptron, PERCEPTRON_GUESSER, True, 0.01, 0.1, 0, 9),
}


class Lesson(NamedTuple):
    """What a method learns from."""

    corpus: Sequence[Sentence]
    dev: Sequence[Sentence] = ()
    taught: int = 0  # so many sentences, at the corpus's end, were tagged by a model
    hinter: Hinter | None = None
    hints: Sequence[Hints] = ()  # of each sentence of the corpus, if not the hinter's

    @property
    def gold(self) -> Sequence[Sentence]:
        return self.corpus[: len(self.corpus) - self.taught]


class Learned(NamedTuple):
    features: Arrays
    machines: list[Machine]
    epochs: int


def learn_weights(
    recipe: Recipe,
    tagset: TagSet,
    lesson: Lesson,
    builder_without: Callable[[range], LatticeBuilder],
    seed: int,
    progress: Progress,
) -> tuple[Learned, Learned | None]:
    """The weights; and, with no `dev`, the weights before they learned from what is `held_out`."""
    examples = _examples(lesson, builder_without, progress)
    size, gold = len(lesson.corpus), len(lesson.gold)
    training, judging = (list(range(gold)), []) if lesson.dev else held_out(range(gold))
    taught = list(range(gold, size))
    words = sum(len(sentence.forms) for sentence in lesson.corpus)
    settings = recipe.averaged, recipe.rate, recipe.dropout
    runs, epochs, least_steps = LARGE_EFFORT if words > SMALL_CORPUS else SMALL_EFFORT
    chains = [Chain(examples, tagset, *settings, seed * runs + run) for run in range(runs)]
    trellises = [recipe.trellis(chain, recipe.margin) for chain in chains]

    def train(sentences: Sequence[int]) -> None:
        with ThreadPoolExecutor(runs) as pool:
            list(pool.map(lambda trellis: trellis.train(sentences), trellises))

    def learned() -> Learned:
        mean = Mean(chains)
        transitions = (np.array(weights, np.float64) for weights in mean.transitions())
        features = dict(mean.feature_arrays(recipe.rate * least_steps))
        features["contending"] = array("f", [recipe.contending])
        return Learned(features, _machines(tagset, *transitions), epochs)

    for _ in progress(range(epochs), "learning weights"):
        train(training * (GOLD_PASSES if taught else 1) + taught)
    if lesson.dev:
        return learned(), None
    early = learned()
    for sentences in (judging, range(size)):  # the held-out slice may now teach too
        train(sentences)
    return learned(), early


def _examples(
    lesson: Lesson, builder_without: Callable[[range], LatticeBuilder], progress: Progress
) -> Examples:
    """Each fold of the corpus takes its lattices from a lexicon built on the others. A lexicon that
    has seen the sentence would always be right, and the weights would learn to trust it blindly.
    """
    examples, corpus, hints = Examples(), lesson.corpus, iter(lesson.hints)
    words = sum(len(sentence.forms) for sentence in corpus)
    folds = min(max(words // FOLD_WORDS, LEAST_FOLDS), MOST_FOLDS)
    edges = sorted({len(corpus) * fold // folds for fold in range(folds + 1)})
    for fold in progress(list(map(range, edges, edges[1:])), "building lattices"):
        builder = builder_without(fold if len(fold) < len(corpus) else range(0))
        builder.hinter = (lambda _: next(hints)) if lesson.hints else lesson.hinter
        for number in fold:
            examples.add(builder, corpus[number])
    return examples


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
    return phase_machine(name, views, grams, -np.round(scores.ravel() * GRAINS) / GRAINS)
