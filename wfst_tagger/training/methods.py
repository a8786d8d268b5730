"""From sentences to weights, by one method. The model has no tokeniser, rules or encoder yet."""

from collections.abc import Sequence
from typing import NamedTuple

from wfst_tagger.automata.tables import grouped
from wfst_tagger.errors import notify
from wfst_tagger.model import Model
from wfst_tagger.scoring.hints import Hints, stacked_hints
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.corpus.folds import folds, held_out, sample
from wfst_tagger.training.inputs import Dataset, Setup
from wfst_tagger.training.learned.weights import RECIPES, Learned, learn_weights
from wfst_tagger.training.ngrams.counted import CountedCorpus, with_machines
from wfst_tagger.training.ngrams.designed import Designed
from wfst_tagger.training.ngrams.tuning import blended, fit_temperature

STACK_FOLDS = 8


class Fitted(NamedTuple):
    model: Model
    judge: Engine  # of that model, or of one like it, which is new to `held`
    held: Sequence[Sentence]


def fit(data: Dataset, setup: Setup) -> Fitted:
    corpus, dev, hinter = data.corpus, data.dev, data.hinter
    if setup.stack:
        data = data._replace(hints=_cross_fitted_hints(corpus, setup))
    counted = CountedCorpus(corpus, setup)
    counted.windows(None).check(setup.design)
    model, trial = counted.hmm, None
    if setup.method in RECIPES:
        model, trial = learn_weights(counted, data, setup)
        if setup.stack:
            model = _with_first_passes(model, corpus, setup)
    if setup.method not in RECIPES or setup.design.ngrams:
        tuned = _tuned_weights(Learned(model, trial), counted, data, setup)
        windows = counted.windows(None if setup.old else corpus)
        model = Designed(model, setup.design, windows).model(tuned)
    if dev and setup.method in RECIPES and setup.method != "guided" and setup.design.order:
        model = with_machines(model, blended(Engine.of(model).replace(hinter=hinter), sample(dev)))

    judge = Engine.of(trial or model).replace(hinter=hinter)
    if trial and setup.stack:  # first passes have seen what is held out, and these hints have not
        hints = dict(zip((tuple(s.forms) for s in corpus), data.hints, strict=True))
        judge = judge.replace(hinter=lambda forms: hints[tuple(forms)])
    held = held_out(data.gold)[1] if trial else dev
    temperature = (setup.old or model).temperature
    if any(len(sentence.allowed) < len(sentence.forms) for sentence in held):
        temperature = fit_temperature(judge, held)
    return Fitted(model.changed(model.header.replace(temperature=temperature)), judge, held)


def _first_passes(corpus: Sequence[Sentence], setup: Setup) -> list[Model]:
    return [fit(Dataset(corpus), setup.helper(method)).model for method in setup.stack]


def _cross_fitted_hints(corpus: Sequence[Sentence], setup: Setup) -> list[Hints]:
    """Each fold is tagged by first passes that have not seen it."""
    hints: list[Hints] = []
    for fold in setup.progress(folds(len(corpus), STACK_FOLDS), "running first passes"):
        rest = [*corpus[: fold.start], *corpus[fold.stop :]] or corpus
        engines = list(map(Engine.of, _first_passes(rest, setup)))
        for number in fold:
            hints.append(stacked_hints([engine.tag(corpus[number].forms) for engine in engines]))
    return hints


def _with_first_passes(model: Model, corpus: Sequence[Sentence], setup: Setup) -> Model:
    passes = _first_passes(corpus, setup)
    arrays = grouped({f"passes.{n}": first.arrays for n, first in enumerate(passes)})
    arrays = {name: values for name, values in arrays.items() if name.split(".")[2] != "counts"}
    headers = [first.header.to_json() for first in passes]
    return model.changed(model.header.replace(passes=headers), arrays)


def _tuned_weights(
    learned: Learned, counted: CountedCorpus, data: Dataset, setup: Setup
) -> dict[str, float]:
    """Of the n-grams that ask for it: on `dev`, or else on a slice that is counted apart."""
    names = {ngram.name for ngram in setup.design.ngrams if ngram.weight is None}
    model, corpus, dev, old, words = learned.model, data.corpus, data.dev, setup.old, None
    if not names:
        return {}
    if not dev and old and names == (old.header.exponents or {}).keys():
        notify(f"{old.name}: its exponents are kept; --dev would tune them again")
        return dict(old.header.exponents or {})
    if learned.trial:
        model, (corpus, dev) = learned.trial, held_out(data.gold)
        words = counted.words_without(held_out(range(len(data.gold)))[1])
    elif not dev:
        corpus, dev = held_out(corpus)
        counted = CountedCorpus(corpus, setup)
        model = counted.hmm
    windows = counted.windows(None if old else corpus, words)
    return Designed(model, setup.design, windows).tuned(sample(dev), data.hinter, setup.progress)
