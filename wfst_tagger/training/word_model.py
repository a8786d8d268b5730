"""Gives a model a word model, and fits the tagger's weight beside it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from random import Random

import numpy as np

from wfst_tagger.automata.tables import nested
from wfst_tagger.errors import notify
from wfst_tagger.lexicon.lexicon import lower_case
from wfst_tagger.model import Model
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import TAGGER_WEIGHT, Engine
from wfst_tagger.training.inputs import Dataset
from wfst_tagger.training.ngrams.kneser_ney import kneser_ney
from wfst_tagger.typography import plain
from wfst_tagger.word_models.table import NgramTable

WEIGHTS = np.arange(1, 11) / 10  # at 0, nothing would tell a new word from a string of letters
MOST_QUESTIONS, FEWEST_QUESTIONS = 3_000, 100
MOST_RIVALS = 5
CONTEXT = 4  # words to either side


def with_word_model(
    model: Model, given: NgramTable | None, data: Dataset, raw: Sequence[str], old: Model | None
) -> Model:
    """The one that is given, or else that of the raw text and the corpus, or else the old one."""
    table, weight = given or (_estimated(model, data.corpus, raw) if raw else None), None
    if old and not table:
        table, weight = old.word_model, old.header.tagger_weight
    if not table:
        return model
    model = model.changed(model.header, nested("word_model", table.arrays))
    if fitted := _fitted_weight(model, data.dev):
        weight = fitted
    elif given:
        cause = f"the tagger's weight beside the language model is {TAGGER_WEIGHT}"
        notify(f"{cause}; a --dev of some thousand words would fit it")
    return model.changed(model.header.replace(tagger_weight=weight))


def _estimated(model: Model, corpus: Sequence[Sentence], raw: Sequence[str]) -> NgramTable:
    """In lower case, since the tagger knows of capitals."""
    sentences = chain(corpus, Engine.of(model).split("\n\n".join(raw)))
    return kneser_ney([lower_case(plain(form)) for form in s.forms] for s in sentences)


def _fitted_weight(model: Model, dev: Sequence[Sentence]) -> float | None:
    """That under which `dev`'s words are likeliest among their commonest neighbours, as errors
    would offer them. A cost is linear in the weight, so two taggers give it at every weight.
    """
    questions = list(islice(_questions(model, dev), MOST_QUESTIONS))
    if len(questions) < FEWEST_QUESTIONS:
        return None
    engine, losses = Engine.of(model), np.zeros(len(WEIGHTS))
    ends = [engine.replace(additions=engine.additions.replace(tagger_weight=w)) for w in (0, 1)]
    for rows in questions:
        without, whole = (np.array([*map(end.score, rows)])[:, None] for end in ends)
        costs = without + WEIGHTS * (whole - without)
        losses += costs[0] + np.logaddexp.reduce(-costs)
    return float(WEIGHTS[losses.argmin()])


def _questions(model: Model, dev: Sequence[Sentence]) -> Iterator[list[list[str]]]:
    """A few words of a sentence; and the same with one of them changed, in each of a few ways."""
    neighbours, random = defaultdict[str, list[str]](list), Random(0)
    for form in filter(str.isalpha, model.lexicon.forms if dev else ()):
        for key in _shortened(form):
            neighbours[key].append(form)
    places = [(sentence.forms, at) for sentence in dev for at in range(len(sentence.forms))]
    random.shuffle(places)
    for forms, at in places:
        near = {form for key in _shortened(forms[at]) for form in neighbours.get(key, ())}
        if rivals := sorted(near - {forms[at]}) if forms[at].isalpha() else None:
            before, after = forms[max(at - CONTEXT, 0) : at], forms[at + 1 : at + 1 + CONTEXT]
            chosen = sorted(rivals, key=model.lexicon.count)[-MOST_RIVALS:]
            yield [[*before, form, *after] for form in [forms[at], *chosen]]


def _shortened(form: str) -> set[str]:
    """The word, and the word less each letter. Two that share one are an edit apart."""
    return {form, *(form[:at] + form[at + 1 :] for at in range(len(form)))} - {""}
