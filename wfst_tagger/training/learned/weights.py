"""What the CRF and the perceptrons share: cross-fitting and compiling."""

from array import array
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.phases import Floats, phase_machine
from wfst_tagger.automata.tables import nested
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.model import Model
from wfst_tagger.model.header import Search
from wfst_tagger.scoring.hints import with_templates
from wfst_tagger.training.corpus.folds import folds, held_out
from wfst_tagger.training.inputs import Dataset, Setup
from wfst_tagger.training.learned.learners import (
    POS_CLASSES,
    Chain,
    Crf,
    Examples,
    Guided,
    Mean,
    Perceptron,
    PiecewisePerceptron,
    PseudoPerceptron,
    Trellis,
)
from wfst_tagger.training.ngrams.counted import CountedCorpus, with_machines
from wfst_tagger.training.settings import CRF_GUESSER, LEARNED_BEAM, PERCEPTRON_GUESSER

FOLD_WORDS, LEAST_FOLDS, MOST_FOLDS = 8_000, 8, 16  # a fold is small, yet holds whole documents
GOLD_PASSES = 2  # in each epoch, where the rest of a corpus was tagged by a model
GRAINS = 64  # to a nat: the precision of a stored weight
DECISIVE_WITH_DICTIONARY = 4  # what it says of the neighbours is among the further features
NOVELTY_POWER = 2  # of the cost of a given reading that a common word never had
MACHINES_BY_ORDER = (0, 1, 3)
SMALL_CORPUS = 50_000  # words; below this, more runs cost little and pruning is lighter


class Effort(NamedTuple):
    runs: int  # each on a thread; their weights are averaged
    epochs: int
    least_steps: float  # a weight that is smaller than so many first steps is pruned


SMALL_EFFORT = Effort(runs=4, epochs=6, least_steps=1.2)
LARGE_EFFORT = Effort(runs=2, epochs=4, least_steps=1.6)


class Recipe(NamedTuple):
    trellis: type[Trellis]
    guesser: dict[str, float]
    averaged: bool
    rate: float
    dropout: float
    margin: float = 0
    contending: float = 5  # a reading that its own features put further behind gets no context
    decisive: float = 2.5  # the lead, from the nearest features, at which no others are looked up


_CRF = Recipe(Crf, CRF_GUESSER, averaged=False, rate=0.025, dropout=0.3, margin=2)
_PERCEPTRON = Recipe(Perceptron, PERCEPTRON_GUESSER, averaged=True, rate=0.01, dropout=0.1)
RECIPES = {
    "crf": _CRF,
    "guided": _CRF._replace(trellis=Guided),
    "perceptron": _PERCEPTRON,
    "pseudo-perceptron": _PERCEPTRON._replace(trellis=PseudoPerceptron),
    # It corrects each word in three pieces, so its weights are larger.
    "piecewise-perceptron": _PERCEPTRON._replace(
        trellis=PiecewisePerceptron, contending=9, decisive=6
    ),
}


class WeighedParts(NamedTuple):
    """The parts of each tag that have weights: with a word's features, and with other tags."""

    of_words: list[list[int]]
    of_pairs: list[list[int]]  # of the common tags, as are the next
    of_skips: list[list[int]]
    part_count: int


def _weighed_parts(tagset: TagSet, sublabel_order: int) -> WeighedParts:
    """A common tag's last part is the tag as a whole. A rare tag has only its sub-labels."""
    common = tagset.parts[: tagset.common_count]
    whole_tags = [parts[-1:] for parts in common]
    return WeighedParts(
        of_words=tagset.parts if sublabel_order >= 0 else whole_tags + tagset.parts[len(common) :],
        of_pairs=common if sublabel_order >= 1 else whole_tags,
        of_skips=[parts[:-1] or parts for parts in common] if sublabel_order >= 2 else whole_tags,
        part_count=tagset.part_count,
    )


class Learned(NamedTuple):
    model: Model
    trial: Model | None  # with no `dev`: a model like it that is new to what is `held_out`


def learn_weights(counted: CountedCorpus, data: Dataset, setup: Setup) -> Learned:
    recipe, tagset, seed = RECIPES[setup.method], counted.tagset, setup.header.options.seed
    design = setup.design
    if guesses := design.guesses:
        kinds = ("rare_guesses", "common_guesses", "analysed_guesses")
        caps = {kind: min(recipe.guesser[kind], guesses) for kind in kinds}
        recipe = recipe._replace(guesser=recipe.guesser | caps | {"unseen_guesses": guesses})
    if setup.dictionary:
        recipe = recipe._replace(decisive=max(recipe.decisive, DECISIVE_WITH_DICTIONARY))
    parts = _weighed_parts(tagset, design.sublabel_order)
    examples = _examples(Examples(parts.of_words), counted, data, recipe, setup)
    size, gold = len(data.corpus), len(data.gold)
    training, judging = (list(range(gold)), []) if data.dev else held_out(range(gold))
    taught = list(range(gold, size))
    words = sum(len(sentence.forms) for sentence in data.corpus)
    runs, epochs, least_steps = LARGE_EFFORT if words > SMALL_CORPUS else SMALL_EFFORT
    chains = [
        Chain(examples, parts, design.order, recipe, seed * runs + run) for run in range(runs)
    ]
    trellises = [recipe.trellis(chain, recipe.margin) for chain in chains]

    def train(sentences: Sequence[int]) -> None:
        with ThreadPoolExecutor(runs) as pool:
            list(pool.map(lambda trellis: trellis.train(sentences), trellises))

    def model_so_far() -> Model:
        mean = Mean(chains)
        transitions = (np.array(weights, np.float64) for weights in mean.transitions())
        features = dict(mean.feature_arrays(recipe.rate * least_steps))
        features["contending"] = array("f", [recipe.contending])
        features["novelty_power"] = array("f", [NOVELTY_POWER])
        features["decisive"] = array("f", [recipe.decisive])
        search = Search([], recipe.guesser, LEARNED_BEAM)
        header = counted.hmm.header.replace(tagging=search, epochs=epochs)
        model = counted.hmm.changed(header, nested("features", features))
        machines = _machines(tagset, parts, *transitions)
        if setup.method != "guided":  # whose search needs all three, even if they weigh nothing
            machines = machines[: MACHINES_BY_ORDER[design.order]]
        return with_machines(model, machines)

    for _ in setup.progress(range(epochs), "learning weights"):
        train(training * (GOLD_PASSES if taught else 1) + taught)
    if data.dev:
        return Learned(model_so_far(), None)
    trial, lexicon = model_so_far(), counted.lexicon_of(counted.words_without(judging))
    train(judging)  # the held-out slice may now teach too
    train(range(size))
    return Learned(model_so_far(), trial.changed(trial.header, nested("lexicon", lexicon.arrays)))


def _examples(
    examples: Examples, counted: CountedCorpus, data: Dataset, recipe: Recipe, setup: Setup
) -> Examples:
    """Each fold of the corpus takes its lattices from a lexicon built on the others. A lexicon that
    has seen the sentence would always be right, and the weights would learn to trust it blindly.
    """
    corpus, hints = data.corpus, iter(data.hints)
    size = sum(len(sentence.forms) for sentence in corpus)
    count = min(max(size // FOLD_WORDS, LEAST_FOLDS), MOST_FOLDS)
    for fold in setup.progress(folds(len(corpus), count), "building lattices"):
        words = counted.words_without(fold if len(fold) < len(corpus) else ())
        lexicon, sources = counted.lexicon_of(words), counted.sources_of(words)
        builder = LatticeBuilder(
            counted.tagset, lexicon, recipe.guesser, sources, for_learning=True
        )
        hinter = (lambda _: next(hints)) if data.hints else data.hinter
        builder.hinter = with_templates(hinter, setup.design.templates)
        for number in fold:
            examples.add(builder, corpus[number])
    return examples


def _machines(
    tagset: TagSet, parts: WeighedParts, pairs: Floats, skips: Floats, triples: Floats
) -> list[Machine]:
    """The weights of all pairs of parts add up to one weight for a pair of tags."""
    pos = np.arange(max(tagset.arrays["pos"]) + 1).clip(max=POS_CLASSES - 1)[:POS_CLASSES]
    tag, size = View.COMMON_TAG, tagset.part_count
    trigrams = triples.reshape([POS_CLASSES] * 3)[np.ix_(pos, pos, pos)]
    return [
        _dense("learned bigram", [tag, tag], _summed(pairs, parts.of_pairs, size)),
        _dense("learned skip", [tag, None, tag], _summed(skips, parts.of_skips, size)[:, None]),
        _dense("learned trigram", [View.POS] * 3, trigrams),
    ]


def _summed(weights: Floats, parts: list[list[int]], size: int) -> Floats:
    rows = np.array([weights.reshape(size, size)[of_tag].sum(axis=0) for of_tag in parts])
    return np.array([rows[:, of_tag].sum(axis=1) for of_tag in parts]).T


def _dense(name: str, views: list[View | None], scores: Floats) -> Machine:
    grams = np.indices(scores.shape).reshape(scores.ndim, -1).T
    return phase_machine(name, views, grams, -np.round(scores.ravel() * GRAINS) / GRAINS)
