"""A word model by interpolated modified Kneser-Ney (Chen and Goodman 1998), as `lmplz` estimates it
(Heafield and others 2013).

p(w | h) = (a(hw) - D(a(hw))) / a(h·) + b(h) · p(w | h less its first word), where a is the adjusted
count, D its discount, and the backoff b(h) is the share that the discounts have taken. Below the
unigrams lies the uniform distribution, from which <unk> has its probability.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wfst_tagger.automata.phases import Floats, Ints, distinct
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.errors import TaggerError
from wfst_tagger.word_models import marks
from wfst_tagger.word_models.building import Ngrams, built_table
from wfst_tagger.word_models.table import NgramTable

FALLBACK_DISCOUNTS = (0.0, 0.5, 1.0, 1.5)  # for adjusted counts of 0, 1, 2, and 3 or more
_FIRST_WORDS = (marks.UNKNOWN, marks.START, marks.END)
_UNKNOWN, _START, _END = range(len(_FIRST_WORDS))


class _Counted(NamedTuple):
    """The distinct n-grams of one length. A context or a suffix is a row among the next shorter."""

    words: Ints
    counts: Floats
    contexts: Ints
    suffixes: Ints


def kneser_ney(
    sentences: Iterable[Sequence[str]], order: int = 3, most_ngrams: int = 1_000_000
) -> NgramTable:
    """The unigrams count towards `most_ngrams`, but are all kept even if they are more.

    A literal <s> or </s> in a sentence is passed over, and a literal <unk> is the unknown word.
    """
    if order < 1:
        raise TaggerError(f"a word model's order must be 1 or more, not {order}")
    vocabulary, text = _numbered(sentences)
    levels = _counted(text, len(vocabulary), order)
    shorter = np.array([1 / (len(vocabulary) - 1)])  # <s> is never predicted
    costs, backoff_costs, kept = [], [], _kept(levels, most_ngrams)
    for level, counts, is_kept in zip(levels, _adjusted_counts(levels), kept, strict=True):
        shorter, backoffs = _interpolated(level, counts, is_kept, shorter)
        costs.append(-np.log(shorter))
        backoff_costs.append(-np.log(backoffs))
    costs[0][_START] = marks.IMPOSSIBLE_COST
    # A length's backoffs were found with the n-grams that are a word longer.
    backoff_costs = [*backoff_costs[1:], np.zeros(len(shorter))]
    ngrams = [
        Ngrams(levels[at].words[is_kept], costs[at][is_kept], backoff_costs[at][is_kept])
        for at, is_kept in enumerate(kept)
    ]
    return built_table(Symbols.of(vocabulary), ngrams)


def _numbered(sentences: Iterable[Sequence[str]]) -> tuple[list[str], Ints]:
    """The words as they first appear, and the text in their numbers, with <s> and </s>."""
    numbers = {word: number for number, word in enumerate(_FIRST_WORDS)}
    text = []
    for sentence in sentences:
        text.append(_START)
        for word in sentence:
            if word not in marks.MARKS:
                text.append(numbers.setdefault(word, len(numbers)))
            elif word in marks.UNKNOWN_SPELLINGS:
                text.append(_UNKNOWN)
        text.append(_END)
    return list(numbers), np.array(text, np.int64)


def _counted(text: Ints, word_count: int, order: int) -> list[_Counted]:
    counts = np.bincount(text[text != _START], minlength=word_count).astype(np.float64)
    empty = np.zeros(word_count, np.int64)
    levels = [_Counted(np.arange(word_count)[:, None], counts, contexts=empty, suffixes=empty)]
    starts = np.arange(len(text))  # the places at which an n-gram of this length fits its sentence
    rows = text.copy()  # at each of those places, which n-gram it is
    for length in range(2, order + 1):
        starts = starts[text[starts + length - 2] != _END]
        pairs = np.column_stack([rows[starts], text[starts + length - 1]])
        pairs, counts, which = distinct(pairs)
        contexts, suffixes = pairs[:, 0], np.zeros(len(pairs), np.int64)
        suffixes[which] = rows[starts + 1]
        words = np.column_stack([levels[-1].words[contexts], pairs[:, 1]])
        levels.append(_Counted(words, counts, contexts, suffixes))
        rows[starts] = which
    return levels


def _adjusted_counts(levels: Sequence[_Counted]) -> list[Floats]:
    """Below the highest order, how many words come before an n-gram, unless it starts with <s>."""
    adjusted = []
    for level, longer in pairwise(levels):
        continuations = np.bincount(longer.suffixes, minlength=len(level.counts))
        adjusted.append(np.where(level.words[:, 0] == _START, level.counts, continuations))
    return [*adjusted, levels[-1].counts]


def _kept(levels: Sequence[_Counted], most_ngrams: int) -> list[NDArray[np.bool_]]:
    """The commonest, and of equals the shortest. So whatever stays has its context and suffix."""
    counts = np.concatenate([level.counts for level in levels])
    word_count = len(levels[0].counts)
    counts[:word_count] = np.inf
    is_kept = np.ones(len(counts), np.bool_)
    if len(counts) > most_ngrams:
        is_kept[np.argsort(-counts, kind="stable")[max(most_ngrams, word_count) :]] = False
    return np.split(is_kept, np.cumsum([len(level.counts) for level in levels[:-1]], dtype=int))


def _interpolated(
    level: _Counted, counts: Floats, is_kept: NDArray[np.bool_], shorter: Floats
) -> tuple[Floats, Floats]:
    """The probability of each n-gram, and the backoff of each shorter one.

    An n-gram that is pruned gives its whole count to the backoff, so the sum is still 1.
    """
    given_up = np.where(is_kept, _discounts(counts)[np.minimum(counts, 3).astype(int)], counts)
    totals = np.bincount(level.contexts, counts, len(shorter))
    freed = np.bincount(level.contexts, given_up, len(shorter))
    backoffs = np.divide(freed, totals, out=np.ones(len(shorter)), where=totals > 0)
    own = (counts - given_up) / np.maximum(totals[level.contexts], 1)
    return own + backoffs[level.contexts] * shorter[level.suffixes], backoffs


def _discounts(counts: Floats) -> Floats:
    """Chen and Goodman's equation 26, if the text is large and natural enough for it."""
    having = np.bincount(np.minimum(counts, 5).astype(int), minlength=5)  # n-grams, by their count
    if having[1:4].all():
        ratio = having[1] / (having[1] + 2 * having[2])
        found = [n - (n + 1) * ratio * having[n + 1] / having[n] for n in (1, 2, 3)]
        if min(found) > 0:
            return np.array([0.0, *found])
    return np.array(FALLBACK_DISCOUNTS)
