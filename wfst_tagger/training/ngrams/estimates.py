"""From counted windows to an n-gram's machines.

An interpolated model is machines in parallel, since
p(c | a, b) = p(c) · [p(c | b) / p(c)] · [p(c | a, b) / p(c | b)]. Each ratio is a family of phases,
whose failure weight is the mass that its context leaves to the shorter one. An arc and its word
weigh p(word, tag) = p(word | tag) · p(tag), which brings the first factor.
"""

from collections.abc import Sequence

import numpy as np

from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.phases import BOUNDARY, Floats, Ints, distinct, phase_machine
from wfst_tagger.training.design import Design, Ngram, is_shorter
from wfst_tagger.training.ngrams.counts import Table
from wfst_tagger.training.ngrams.windows import Windows

# A context leaves this much to the shorter one, for each label that has followed it.
TAG_STRENGTH, TRIGRAM_STRENGTH, WORD_STRENGTH = 4.0, 6.0, 6.0
UNSEEN_WINDOW = 0.1  # under the estimate `count`, in occurrences

Views = Sequence[int | None]


def machines_of(ngram: Ngram, design: Design, windows: Windows) -> list[Machine]:
    """At a weight of 1."""
    table = windows.counted(ngram, design)
    views = list(map(windows.number, ngram.views))
    if ngram.estimate == "emission":
        return _emission(ngram, views, table)
    if ngram.estimate == "count":
        weights = -np.log1p(table.counts / UNSEEN_WINDOW)
        return [phase_machine(ngram.name, views, _with_skips(table.rows, views), weights)]
    if len(views) == 1:
        return [_length(ngram.name, views, table)]
    below = (other.views for other in design.ngrams if other.name == ngram.over)
    covered = max((len(other) for other in below if is_shorter(other, ngram.views)), default=1)
    return _transition(ngram, views, table, covered)


def _length(name: str, views: Views, table: Table) -> Machine:
    """What a sentence's end takes from the probability of every other label."""
    is_boundary, total = table.rows[:, 0] == BOUNDARY, table.counts.sum()
    on_arcs = np.where(is_boundary, 1, table.counts / (total - table.counts[is_boundary].sum()))
    return phase_machine(name, views, table.rows, -np.log(table.counts / total / on_arcs))


def _transition(ngram: Ngram, views: Views, table: Table, covered: int) -> list[Machine]:
    """p(last | the others) / p(last), less the ratios of windows up to `covered` words long."""
    last = table.rows.shape[1] - 1
    shorter, machines = table.totals(last) / table.counts.sum(), []
    starts = [at for at, view in enumerate(views) if view is not None]
    for width, start in enumerate(reversed(starts[:-1]), 2):
        rows, counts, which = distinct(table.rows[:, -width:], table.counts)
        below = np.zeros(len(rows))
        below[which] = shorter
        strength = TAG_STRENGTH if width == 2 else TRIGRAM_STRENGTH
        if start == 0:
            strength = ngram.strength or strength
        chance, left = _interpolated(Table(rows, counts), below, strength)
        shorter, window = chance[which], views[start:]
        if len(window) > covered:
            name = f"{ngram.name} backoff {len(window)}" if start else ngram.name
            grams = _with_skips(rows, window)
            machines.append(
                phase_machine(name, window, grams, -np.log(chance / below), -np.log(left))
            )
    return machines


def _interpolated(grams: Table, shorter: Floats, strength: float) -> tuple[Floats, Floats]:
    """Each n-gram's probability, and the share that its context leaves (Witten and Bell 1991)."""
    context = range(grams.rows.shape[1] - 1)
    total, spare = grams.totals(*context), strength * grams.kinds(*context)
    return (grams.counts + spare * shorter) / (total + spare), spare / (total + spare)


def _emission(ngram: Ngram, views: Views, table: Table) -> list[Machine]:
    """p(word | tag, context) / p(word | tag), for the words of the lexicon.

    By Bayes's rule this is p(context | word, tag) / p(context | tag). The numerator is
    interpolated with the denominator, so an unseen context costs an entry its backoff weight.
    The table has the entry's tag as its last column.
    """
    tag = table.rows.shape[1] - 1
    entry = [view for view in views if view is not None].index(View.ENTRY)
    context = [column for column in range(tag) if column != entry]
    expected = table.totals(tag, *context) / table.totals(tag)
    total, spare = table.totals(entry), (ngram.strength or WORD_STRENGTH) * table.kinds(entry)
    entries, first = np.unique(table.rows[:, entry], return_index=True)
    backoffs = np.r_[0, -np.log(spare / (total + spare))[first]]
    gains = -np.log1p(table.counts / (spare * expected))
    return [
        phase_machine(f"{ngram.name} backoff", [View.ENTRY], np.r_[0, entries][:, None], backoffs),
        phase_machine(ngram.name, views, _with_skips(table.rows[:, :tag], views), gains),
    ]


def _with_skips(rows: Ints, views: Views) -> Ints:
    grams = np.zeros((len(rows), len(views)), np.int64)
    grams[:, [at for at, view in enumerate(views) if view is not None]] = rows
    return grams
