"""What a proposed rule may ask of a word's context, and how CG-3 writes it."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from wfst_tagger.lexicon.tagset import labels_of
from wfst_tagger.sentence import Tag, composed

NEAR, FAR, LONGEST_ENDING = (-2, -1, 1, 2), 20, 4


class Seen(NamedTuple):
    """A word on the model's best path."""

    form: str
    lemma: str
    labels: Sequence[str]  # those of its tag that the model is sure of


@lru_cache(maxsize=1 << 12)
def labels(tag: Tag) -> tuple[str, ...]:
    """Those that a grammar can write as they are."""
    return tuple(label for label in labels_of(tag) if re.fullmatch(r"\w[\w\[\]=,.+/$-]*", label))


def _quoted(text: str, form: bool) -> list[str]:
    if not text or re.search(r'["\\\s<>]', text):
        return []
    return [f'"<{composed(text).lower()}>"i' if form else f'"{text}"']


def _shapes(form: str) -> Iterator[str]:
    endings = (form[-size:] for size in range(1, min(len(form), LONGEST_ENDING + 1)))
    yield from (f'"<.+{ending}>"r' for ending in endings if ending.isalpha())
    if form[:1].isupper():
        yield r'"<\\p{Lu}.*>"r'


def conditions(words: Sequence[Seen]) -> Iterator[set[str]]:
    """For each word, the contexts that hold there, as in `-1 (DET)`."""
    marks = [[*w.labels, *_quoted(w.form, True), *_quoted(w.lemma, False)] for w in words]
    for at, word in enumerate(words):
        found = {f"0 ({mark})" for mark in _quoted(word.form, True)}
        found.update(f"0 ({shape})" for shape in _shapes(composed(word.form)))
        for offset in NEAR:
            if 0 <= at + offset < len(words):
                found.update(f"{offset} ({mark})" for mark in marks[at + offset])
        found.update(["-1 (>>>)"] * (at == 0))
        for step in (-1, 1):
            nearest: dict[str, int] = {}  # the nearest word of each part of speech
            edge = len(words) if step > 0 else -1
            for other in range(at + step, edge, step)[:FAR]:
                for barrier in words[other].labels[:1]:
                    nearest.setdefault(barrier, other)
            for barrier, other in nearest.items():
                found.update(f"*{step} ({mark}) BARRIER ({barrier})" for mark in marks[other][1:])
        yield found
