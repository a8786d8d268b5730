"""Finds the soft rules that would most raise the probability of a corpus's right tags.

A count of fixes and breaks is too noisy to choose by in a small corpus. So a rule is judged by one
Newton step on the likelihood (Della Pietra and others 1997), which also gives its weight. Each word
is taken alone, in the context of the model's best path.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wfst_tagger.evaluation.conditions import labels
from wfst_tagger.sentence import Tag

PRIOR = 1.5  # as much certainty, that a rule's weight is zero, as six evenly doubtful words give
CONTEXT_COST = 1.5  # the log-likelihood that a context has to earn
MOST_TARGETS = 300

Target = tuple[str, ...]
Numbers = NDArray[np.intp]


class Doubt(NamedTuple):
    """A word with several likely tags."""

    options: dict[Tag, float]  # their probabilities
    right: Tag
    chosen: Tag
    contexts: set[str]


class SoftRule(NamedTuple):
    worth: float
    target: Target
    contexts: tuple[str, ...]
    step: float  # in the log-odds of the target
    words: Numbers  # at which the contexts hold

    def text(self, temperature: float) -> str:
        tests = " IF" * bool(self.contexts) + "".join(f" ({context})" for context in self.contexts)
        operation, weight = "SELECT" if self.step > 0 else "REMOVE", abs(self.step) * temperature
        return f"{operation} ({' '.join(self.target)}){tests} ; # weight={weight:.2f}"


class Induction:
    """With a `confusion` of a right tag and a chosen one, only what tells them apart is tried."""

    def __init__(self, words: Sequence[Doubt], confusion: tuple[str, str] | None):
        self._names = sorted({context for word in words for context in word.contexts})
        number = {name: n for n, name in enumerate(self._names)}
        self._contexts = [np.array([number[key] for key in w.contexts], np.intp) for w in words]
        options = [(n, tag) for n, word in enumerate(words) for tag in word.options]
        self._word = np.array([n for n, _ in options], np.intp)
        self._shares = np.array([words[n].options[tag] for n, tag in options])
        self._is_right = np.array([tag == words[n].right for n, tag in options])
        having = defaultdict[str, set[int]](set)
        for option, (_, tag) in enumerate(options):
            for label in labels(tag):
                having[label].add(option)
        errors = (w for w in words if confusion in (None, (str(w.right), str(w.chosen))))
        wanted = Counter(target for word in errors for target in _targets(word))
        self._options = {
            target: np.array(sorted(set.intersection(*(having[key] for key in target))), np.intp)
            for target, _ in wanted.most_common(MOST_TARGETS)
        }

    def rules(self) -> Iterator[SoftRule]:
        """Greedily: each is the best once those before it are in force."""
        best = {target: self._best(target) for target in self._options}
        while best:
            stale = max(best.values(), key=lambda rule: rule.worth)
            rule = best[stale.target] = self._best(stale.target)
            if rule.worth < max(rival.worth for rival in best.values()):
                continue
            if rule.worth <= 0:
                return
            yield rule
            options = self._options[rule.target]
            self._shares[options[np.isin(self._word[options], rule.words)]] *= np.exp(rule.step)
            self._shares /= np.bincount(self._word, self._shares)[self._word]

    def _best(self, target: Target) -> SoftRule:
        """With no context, with the best one, or with the best second one beside that."""
        options = self._options[target]
        words, at = np.unique(self._word[options], return_inverse=True)
        share = np.bincount(at, self._shares[options])
        slope, curve = np.bincount(at, self._is_right[options]) - share, share * (1 - share)
        curve = np.maximum(curve, slope**2 / 2)  # one confident error does not make a rule
        words, slope, curve = (column[share < 0.998] for column in (words, slope, curve))
        found: list[SoftRule] = []
        tests: tuple[str, ...] = ()
        while True:
            step = slope.sum() / (curve.sum() + PRIOR)
            worth = step * slope.sum() / 2 - CONTEXT_COST * len(tests) ** 2
            found.append(SoftRule(worth, target, tests, step, words))
            if len(tests) == 2 or not len(words):
                return max(found, key=lambda rule: rule.worth)
            contexts = np.concatenate([self._contexts[word] for word in words])
            owner = np.repeat(np.arange(len(words)), [len(self._contexts[w]) for w in words])
            slopes, curves = (np.bincount(contexts, column[owner], 1) for column in (slope, curve))
            context = int(np.argmax(slopes**2 / (curves + PRIOR)))
            tests += (self._names[context],)
            words, slope, curve = (
                column[owner[contexts == context]] for column in (words, slope, curve)
            )


def _targets(word: Doubt) -> Iterator[Target]:
    """What to select, or to remove, to mend a word."""
    for one, other in ((word.right, word.chosen), (word.chosen, word.right)):
        distinctive = [label for label in labels(one) if label not in labels(other)]
        targets = [(label,) for label in distinctive] + [labels(one)] * bool(distinctive)
        targets += [(labels(one)[0], label) for label in distinctive if label != labels(one)[0]]
        yield from dict.fromkeys(targets)
