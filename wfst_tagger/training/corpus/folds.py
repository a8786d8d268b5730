"""The parts of a corpus that training holds out, samples or takes in turn."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

from wfst_tagger.sentence import Sentence

T = TypeVar("T")

MOST_WORDS = 30_000


def folds(size: int, count: int) -> list[range]:
    """Up to `count` runs of about one length, which cover `range(size)`."""
    edges = sorted({size * fold // count for fold in range(count + 1)})
    return [range(start, end) for start, end in pairwise(edges)]


def held_out(items: Sequence[T], every: int = 10) -> tuple[list[T], list[T]]:
    """The rest, and one in `every`. They are dealt in runs, so a document tends to stay whole."""
    run = max(1, len(items) // 100)
    parts: tuple[list[T], list[T]] = ([], [])
    for number, item in enumerate(items):
        parts[number // run % every == every - 1].append(item)
    return parts


def sample(sentences: Sequence[Sentence], words: int = MOST_WORDS) -> Sequence[Sentence]:
    """Evenly spread sentences, with no more than about so many words."""
    return sentences[:: max(1, math.ceil(sum(len(s.forms) for s in sentences) / words))]
