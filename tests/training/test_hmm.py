"""The machines in parallel against a plain Viterbi, whose probabilities are counted here."""

import math
from collections import Counter, defaultdict
from functools import cache

import pytest

from tests.support import SAMPLE, tags
from wfst_tagger import Tagger
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.training.ngrams.estimates import TAG_STRENGTH, TRIGRAM_STRENGTH, WORD_STRENGTH

EDGE = ""


class PlainHmm:
    def __init__(self, corpus):
        self.after, self.before = defaultdict(Counter), defaultdict(Counter)
        for sentence in corpus:
            labels = [EDGE, EDGE, *map(str, sentence.tags), EDGE]
            for a, b, c, form in zip(
                labels, labels[1:], labels[2:], [*sentence.forms, None], strict=False
            ):
                for context in ((), (b,), (a, b)):
                    self.after[context][c] += 1
                self.before[c][b] += 1
                self.before[form, c][b] += 1
        self.step = cache(self.step)

    @staticmethod
    def interpolated(seen, label, shorter, strength):
        spare = strength * len(seen)
        return (seen[label] + spare * shorter) / (seen.total() + spare) if seen else shorter

    def step(self, a, b, c, form):
        """-log of p(c | a, b) p(form | b, c) / p(form, c)."""
        unigram = self.after[()]
        chance = self.interpolated(self.after[b,], c, unigram[c] / unigram.total(), TAG_STRENGTH)
        chance = self.interpolated(self.after[a, b], c, chance, TRIGRAM_STRENGTH)
        if c == EDGE:
            return -math.log(chance)
        expected = max(self.before[c][b], 1e-9) / self.before[c].total()
        chance *= self.interpolated(self.before[form, c], b, expected, WORD_STRENGTH) / expected
        return -math.log(chance * (unigram.total() - unigram[EDGE]) / unigram[c])

    def viterbi(self, forms, emissions):
        best = {(EDGE, EDGE): (0, [])}
        for form, costs in zip([*forms, None], [*emissions, {EDGE: 0}], strict=True):
            options = defaultdict(list)
            for (a, b), (cost, path) in best.items():
                for c, emission in costs.items():
                    options[b, c].append((cost + emission + self.step(a, b, c, form), [*path, c]))
            best = {state: min(found) for state, found in options.items()}
        cost, path = min(best.values())
        return cost, path[:-1]


def test_a_plain_viterbi_agrees_with_hmm(model):
    corpus = read_corpus([SAMPLE])
    plain, tagger = PlainHmm(corpus), Tagger.load(model(), beam=None)
    for sentence in corpus[::3]:
        forms = [*sentence.forms[4:8], "blorfs", *sentence.forms[:4]]
        builder = tagger.engine.load(forms).builder
        emissions = [
            {
                str(name): builder.lattice.weight(arc) + cost
                for arc, name in zip(arcs, builder.tags_of(word), strict=True)
            }
            for word, cost in enumerate(builder.word_costs())
            for arcs in [builder.lattice.arcs_of(word)]
        ]
        cost, path = plain.viterbi(forms, emissions)
        best = tagger.nbest(forms, 1)[0]
        assert (best.cost, tags(best.words)) == (pytest.approx(cost, abs=1e-3), path)
