"""Sentences of the corpus, changed to show the stops of which a small corpus has too few.

A corpus in which every stop ends a sentence teaches nothing but that. Beside a made-up initial or
a clipped word, it also teaches what its own last words look like.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise
from random import Random
from typing import NamedTuple

from wfst_tagger.sentence import Sentence

MOST_SENTENCES = 2_000
# The share of sentences that get each change, where they can have it.
INITIALS, NUMBERS, CLIPPED, SMALL_STARTS = 0.14, 0.02, 0.03, 0.05
SHORTEST_UNCLIPPED = 6  # letters


class Spaced(NamedTuple):
    token: str
    space: str  # after it


Paragraph = list[list[Spaced]]  # its sentences


def spaced(sentence: Sentence) -> list[Spaced]:
    return [Spaced(token, sentence.spacing.get(last, " ")) for token, _, last in sentence.tokens()]


def variations(corpus: Sequence[Sentence]) -> Iterator[Paragraph]:
    random, pairs = Random(0), list(pairwise(corpus))
    for sentence, following in random.sample(pairs, min(len(pairs), MOST_SENTENCES)):
        if random.random() < INITIALS:
            yield from _with_initial(sentence, random)
        if random.random() < NUMBERS:
            yield [_with_stop(spaced(sentence), 0, str(random.randrange(1, 20)), random)]
        if random.random() < CLIPPED:
            yield from _with_clipped_word(spaced(sentence), random)
        if random.random() < SMALL_STARTS and sentence.forms[-1] == ".":
            (token, space), *rest = spaced(following)
            if token.istitle() and following.tags[0].upos != "PROPN":
                yield [spaced(sentence), [Spaced(token.lower(), space), *rest]]


def _with_initial(sentence: Sentence, random: Random) -> Iterator[Paragraph]:
    """Before a name. Where there are no capitals, an initial may be spelt in two syllables."""
    tokens, tags = spaced(sentence), [sentence.tags[first] for _, first, _ in sentence.tokens()]
    words = (at for at in _inner(tokens) if tokens[at].token[0].isalpha())
    if names := [at for at in words if tags[at].upos == "PROPN" or tokens[at].token.istitle()]:
        name = tokens[random.choice(names)].token
        initial = _start(name, 1 if name.istitle() else random.choice((1, 2)))
        yield [_with_stop(tokens, random.choice(names), initial, random)]


def _with_clipped_word(tokens: list[Spaced], random: Random) -> Iterator[Paragraph]:
    """Before a number, or else before the word that it is clipped from."""
    words = (at for at in _inner(tokens) if tokens[at].token.isalpha())
    if long := [at for at in words if len(tokens[at].token) >= SHORTEST_UNCLIPPED]:
        at = random.choice(long)
        clipped = _start(tokens[at].token, random.randrange(2, 5))
        numbers = [place for place in _inner(tokens) if tokens[place].token[0].isdigit()]
        yield [_with_stop(tokens, random.choice(numbers or [at]), clipped, random)]


def _inner(tokens: list[Spaced]) -> list[int]:
    """The tokens that follow a space, and are not the last."""
    return [at for at in range(1, len(tokens) - 1) if tokens[at - 1].space]


def _start(word: str, letters: int) -> str:
    """Each letter keeps its marks."""
    starts = [at for at, sign in enumerate(word) if unicodedata.category(sign)[0] != "M"]
    return word[: starts[letters]] if letters < len(starts) else word


def _with_stop(tokens: list[Spaced], at: int, word: str, random: Random) -> list[Spaced]:
    """The stop may be cut from its word, or not."""
    added = random.choice([[Spaced(f"{word}.", " ")], [Spaced(word, ""), Spaced(".", " ")]])
    return [*tokens[:at], *added, *tokens[at:]]
