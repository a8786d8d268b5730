"""Puts constraints into a model, and learns rules' weights on text that it has not seen."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from wfst_tagger import limits
from wfst_tagger.automata.tables import grouped
from wfst_tagger.decoding.decoder import Decoder
from wfst_tagger.model import Model
from wfst_tagger.model.additions import Additions
from wfst_tagger.rules.joint.program import Program
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.rules.syntax.script import DEFAULT_WEIGHT
from wfst_tagger.sentence import Reading, Sentence
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.corpus.folds import held_out, sample
from wfst_tagger.training.inputs import Dataset, Setup
from wfst_tagger.training.methods import fit
from wfst_tagger.training.progress import Progress

MARGIN = 10.0  # readings further than this behind the best path are not considered
PRIOR = 0.05  # the pull towards the default weight, which a rule that never fires keeps
# Among an analyser's readings, for which its author wrote it, a rule is trusted further.
AUTHORS_PRIOR = 0.3
TRUSTED_WEIGHT = 5.0  # there, of a rule that no right reading breaches
STEPS = 300
TRIAL_SHARE, TRIAL_WORDS = 4, 60_000  # rules are tried on a quarter of the corpus too


class Option(NamedTuple):
    """A reading, on the best path that has it."""

    cost: float
    is_right: bool
    breaches: Counter[int]


def with_rules(model: Model, additions: Additions, gold: Dataset, setup: Setup) -> Model:
    grammars, program = additions.rules.grammars, additions.rules.program
    if setup.header.options.learn_rules:
        rules = [
            rule._replace(weight=DEFAULT_WEIGHT, learns=True) if rule.weight is None else rule
            for rule in program.rules
        ]
        program = program.replace(rules=rules)
        additions = additions.replace(rules=RuleSet(grammars, program))
    if any(rule.learns for rule in program.rules):
        # A model knows its own corpus too well to need a rule there, and `dev` is small.
        trials = [(model, gold.dev)]
        rest, held = held_out(gold.corpus, TRIAL_SHARE)
        if held:
            smaller = fit(Dataset(rest, gold.dev or held), setup).model
            trials.append((smaller, sample(held, TRIAL_WORDS)))
        cohorts = _attested_readings([*gold.corpus, *gold.dev])
        program = _with_learned_weights(trials, additions, cohorts, setup.progress)
    names = [machine.name for machine in additions.acceptors]
    arrays = grouped({f"acceptors.{n}": m.arrays for n, m in enumerate(additions.acceptors)})
    model = model.with_views(additions.views)
    header = model.header.replace(acceptors=names)
    if grammars:
        header = header.replace(grammar=program, grammar_texts=[g.texts for g in grammars])
    return model.changed(header, arrays)


def _attested_readings(corpus: Sequence[Sentence]) -> dict[str, tuple[Reading, ...]]:
    """If the corpus is analysed text, so will the input be, and nothing in it is guessed. The
    readings that a form has anywhere in the corpus then stand in for the analyser's.
    """
    attested = defaultdict[str, dict[str, Reading]](dict)
    for sentence in corpus:
        for form, readings in zip(sentence.forms, sentence.readings, strict=False):
            for reading in readings:
                attested[form.lower()].setdefault(reading.tag, reading)
    return {form: tuple(readings.values()) for form, readings in attested.items()}


def _with_learned_weights(
    trials: Sequence[tuple[Model, Sequence[Sentence]]],
    additions: Additions,
    cohorts: Mapping[str, tuple[Reading, ...]],
    progress: Progress,
) -> Program:
    """The weights, none below zero, under which each word's right reading is likeliest.

    A trial is a model and text that is new to it. A reading is weighed by the best path that has
    it, with the rules that this path breaches.
    """
    program = additions.rules.program
    learning = {number for number, rule in enumerate(program.rules) if rule.learns}
    muted = [r._replace(weight=0.0, learns=False) if r.learns else r for r in program.rules]
    additions = additions.replace(
        rules=RuleSet(program=program.replace(rules=muted)), acceptors=[], views=[]
    )
    choices: list[list[Option]] = []
    for model, text in trials:
        decoder = Engine(model, additions, beam=MARGIN).decoder()
        for sentence in progress(text, "weighing rules"):
            given = [cohorts.get(form.lower(), ()) for form in sentence.forms]
            decoder.load(sentence.forms, given if cohorts else None)
            choices += _choices(decoder, sentence, learning)
    usual, pull = [DEFAULT_WEIGHT] * len(program.rules), PRIOR
    if cohorts:
        refuted = {rule for options in choices for rule in _against_the_right(options)}
        usual = [DEFAULT_WEIGHT if n in refuted else TRUSTED_WEIGHT for n in range(len(usual))]
        pull = AUTHORS_PRIOR
    weights = _fit(choices, usual, pull, trials[-1][0].temperature)
    weighed = zip(program.rules, weights, strict=True)
    rules = [rule._replace(weight=round(w, 2)) if rule.learns else rule for rule, w in weighed]
    return program.replace(rules=rules)


def _choices(decoder: Decoder, sentence: Sentence, learning: set[int]) -> Iterator[list[Option]]:
    """The words for which some rule makes a difference between readings."""
    graph, builder = decoder.graph(), decoder.builder
    costs = graph.costs_through()
    best, judged = min(costs), dict[tuple[int, ...], Counter[int]]()
    for word, tag in enumerate(sentence.tags):
        arcs = [arc for arc in builder.lattice.arcs_of(word) if costs[arc] < best + MARGIN]
        right = [decoder.tag_on(word, arc) == tag for arc in arcs]
        if len(arcs) < 2 or not any(right) or word in sentence.allowed:
            continue
        options = []
        for arc, is_right in zip(arcs, right, strict=True):
            path = tuple(graph.path_through(arc))
            if path not in judged:
                breaches = decoder.checker.breaches_of(path) if decoder.checker else []
                judged[path] = Counter(rule for _, rule in breaches if rule in learning)
            options.append(Option(costs[arc] - best, is_right, judged[path]))
        if any(option.breaches != options[0].breaches for option in options):
            yield options


def _against_the_right(options: list[Option]) -> set[int]:
    """The rules that a word's right reading breaches more often than some rival does."""
    right = next(option.breaches for option in options if option.is_right)
    return {rule for option in options for rule in right - option.breaches}


def _fit(
    choices: list[list[Option]], usual: list[float], pull: float, temperature: float
) -> list[float]:
    """Projected gradient descent with a step for each weight (Riedmiller and Braun 1993)."""
    options = [option for choice in choices for option in choice]
    cells = [(at, *item) for at, option in enumerate(options) for item in option.breaches.items()]
    if not cells:
        return usual
    size = len(usual)
    option, rule, count = np.array(cells).T
    word = np.repeat(np.arange(len(choices)), [len(choice) for choice in choices])
    costs, right = np.array([o.cost for o in options]), np.array([o.is_right for o in options])
    starts = np.flatnonzero(np.diff(word, prepend=-1))
    weights, steps, before = np.array(usual), np.full(size, 0.1), np.zeros(size)
    for _ in range(STEPS):
        total = (costs + np.bincount(option, weights[rule] * count, len(options))) / temperature
        shares = np.exp(np.minimum.reduceat(total, starts)[word] - total)
        shares /= np.bincount(word, shares)[word]
        gradient = np.bincount(rule, count * (right - shares)[option], size) / temperature
        direction = np.sign(gradient + pull * (weights - usual))
        steps = np.minimum(steps * np.where(direction * before < 0, 0.5, 1.2), math.log(2))
        weights, before = np.clip(weights - steps * direction, 0, limits.RULE_WEIGHT), direction
    return [float(weight) for weight in weights]
