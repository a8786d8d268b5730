"""Splits a paragraph into sentences, tokens and words, and loses no character."""

import unicodedata
from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import TypedDict

from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.automata.tables import Array
from wfst_tagger.sentence import Sentence, composed
from wfst_tagger.tokenising.boundaries import Boundaries


class Multiwords(TypedDict):
    tokens: dict[str, list[str]]  # the words of each known token, in lower case
    clitics: list[str]  # endings that are a word of their own in any other token


class Tokeniser:
    """Safe to share between threads."""

    def __init__(self, weights: Array, multiwords: Multiwords):
        self._weights, self._known = weights, multiwords["tokens"]
        self._clitics = tuple(multiwords["clitics"])
        self._idle = [Ranker(weights)]

    def split(self, text: str, offset: int = 0) -> Iterator[Sentence]:
        """The sentences of one paragraph, which starts at `offset` in its text."""
        tokens, ends = self._boundaries(text)
        for first, end in zip([0, *ends], ends, strict=False):
            sentence = Sentence(opens_paragraph=not first)
            for at in range(first, end):
                start, stop = tokens[at]
                self._add(sentence, text[start:stop], start + offset)
                if at + 1 < len(tokens) and (space := text[stop : tokens[at + 1][0]]) != " ":
                    sentence.spacing[len(sentence.forms) - 1] = space
            yield sentence

    def _boundaries(self, text: str) -> tuple[list[tuple[int, int]], list[int]]:
        try:
            ranker = self._idle.pop()
        except IndexError:
            ranker = Ranker(self._weights)
        matched = composed(text)
        boundaries = Boundaries(ranker, matched)
        tokens = boundaries.tokens()
        ends = boundaries.sentences(tokens)
        self._idle.append(ranker)
        if matched != text:
            place = _places(text, matched)
            tokens = [(place[start], place[end]) for start, end in tokens]
        return tokens, ends

    def _add(self, sentence: Sentence, token: str, start: int) -> None:
        words, first = self._words(token), len(sentence.forms)
        sentence.forms += words
        if len(words) > 1:
            sentence.multiwords[first] = (first + len(words) - 1, token)
        if len(words) > 1 and "".join(words) == token:
            edges = list(accumulate(map(len, words), initial=start))
            sentence.offsets += pairwise(edges)
        else:
            sentence.offsets += [(start, start + len(token))] * len(words)

    def _words(self, token: str) -> list[str]:
        key = token.lower() if token.isascii() else composed(token).lower().replace("’", "'")
        words = self._known.get(key)
        if words is None and key.endswith(self._clitics) and key[0].isalnum():
            clitic = max(filter(key.endswith, self._clitics), key=len)
            words = [key[: -len(clitic)], clitic] if key != clitic else None
        if not words or len(words) == 1:
            return [token]
        if "".join(words) != key:
            return [words[0].capitalize() if token[0].isupper() else words[0], *words[1:]]
        place = _places(token, composed(token))
        edges = [place[min(at, len(place) - 1)] for at in accumulate(map(len, words), initial=0)]
        return [token[a:b] for a, b in pairwise(edges) if a < b]


def _places(text: str, matched: str) -> list[int]:
    """For each offset in the composed text, the same place in the text as it came."""
    if text == matched:
        return list(range(len(text) + 1))

    def decomposed_offsets(letters: str) -> list[int]:
        sizes = (len(unicodedata.normalize("NFD", letter)) for letter in letters)
        return list(accumulate(sizes, initial=0))

    own = decomposed_offsets(text)
    return [bisect_left(own, offset) for offset in decomposed_offsets(matched)]
