"""Tokens that are several words, such as `des` and `don't`."""

import re
from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise
from typing import TypeAlias, TypedDict

from wfst_tagger.equivalents import Equivalents
from wfst_tagger.typography import plain

Words: TypeAlias = list[str]
INSIDE = "\t"  # after a piece of a token that is not its last


class Multiwords(TypedDict):
    tokens: dict[str, Words]  # the usual words of each known token, in lower case
    clitics: list[str]  # endings that are a word of their own in any other token
    rivals: dict[str, list[Words]]  # other words that a known token may be
    endings: dict[str, Words]  # what an unseen token's ending may stand for
    marks: list[str]  # signs that are written inside a word, and are a word after it


def key_of(token: str) -> str:
    return (token if token.isascii() else plain(token)).lower()


class Expander:
    def __init__(
        self, multiwords: Multiwords, is_seen: Callable[[str], object], equivalents: Equivalents
    ):
        self._equivalents = equivalents
        self._known, self._clitics = multiwords["tokens"], tuple(multiwords["clitics"])
        self._rivals, self._endings = multiwords["rivals"], multiwords["endings"]
        self._is_seen, self._suffixes = is_seen, (*self._clitics, *self._endings)
        signs = re.escape("".join(multiwords["marks"]))
        self._marks = re.compile(rf"[{signs}](?<=\w.)[{signs}]*") if signs else None

    def __bool__(self) -> bool:
        return bool(self._known or self._suffixes or self._marks)

    def knows(self, token: str) -> bool:
        return key_of(token) in self._known

    def marked(self, text: str) -> Iterator[tuple[int, int]]:
        """The marks inside words, each with the letters beside it."""
        for found in self._marks.finditer(text) if self._marks else ():
            yield found.start() - 1, found.end() + text[found.end() : found.end() + 1].isalnum()

    def options(self, token: str, is_last: bool = True) -> list[Words] | None:
        """The words that a token, or a piece of one, may be; None if it is surely itself."""
        if self._marks and (marks := "".join(self._marks.findall(token))):
            bare = self._marks.sub("", token)
            return [[*words, *marks] for words in self.options(bare, is_last) or [[bare]]]
        key = key_of(self._equivalents.unified(token))
        if words := self._known.get(listed := key if is_last else key + INSIDE):
            found = [words, *self._rivals.get(listed, ())]
        elif not is_last or not key.endswith(self._suffixes) or not key[0].isalnum():
            return None
        elif clitic := max(filter(key.endswith, self._clitics), key=len, default=""):
            found = [[key[: -len(clitic)], clitic] if key != clitic else [key]]
        else:
            ending = max(filter(key.endswith, self._endings), key=len)
            if len(key) < len(ending) + 2 or self._is_seen(key):
                return None
            first, *others = self._endings[ending]
            found = [[key], [key[: -len(ending)] + first, *others]]
        return [_as_typed(token, key, words, self._equivalents) for words in found]


def _as_typed(token: str, key: str, words: Words, equivalents: Equivalents) -> Words:
    if len(words) == 1:
        return [token]
    if "".join(words) != key:
        return [words[0].capitalize() if token[0].isupper() else words[0], *words[1:]]
    place = equivalents.respelt(token)[1] or range(len(token) + 1)
    inner = (place[min(at, len(place) - 1)] for at in accumulate(map(len, words[:-1])))
    return [token[a:b] for a, b in pairwise([0, *inner, len(token)]) if a < b]
