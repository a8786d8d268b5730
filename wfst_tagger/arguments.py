"""What a program passes in is checked once, at the door. numpy's strings and numbers are taken."""

import math
import os
import re
import sys
from collections import UserString
from collections.abc import Iterable, Sequence, Sized
from typing import SupportsFloat, TypeVar, cast

from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.limits import WORD_LETTERS
from wfst_tagger.sentence import Parts, Reading, check_size

T = TypeVar("T")
HEAVIEST = 1e30  # a weight has 32 bits


def checked_text(text: object, what: str) -> str:
    if not isinstance(text := text.data if isinstance(text, UserString) else text, str):
        advice = "; decode it first" * isinstance(text, bytes | bytearray)
        raise TaggerError(f"{what} must be a string, not {type(text).__name__}{advice}")
    if not text.isascii() and re.search("[\ud800-\udfff]", text):
        raise TaggerError(f"{what} holds a lone surrogate, which is not text")
    return str.__str__(text)  # of a subclass, such as an enum, its value


def checked_cell(text: object) -> str:
    """An empty cell of a table is an empty text, be it None, NaN or pandas's NA."""
    is_missing = text is None or type(text).__name__ in ("NAType", "NaTType")
    is_nan = isinstance(text, SupportsFloat) and not isinstance(text, Sized) and text != text
    return "" if is_missing or is_nan else checked_text(text, "the text")


def checked_words(words: Iterable[str]) -> list[str]:
    if isinstance(words, str):
        raise TypeError("words come as a list of strings; `tag_text` takes raw text")
    if isinstance(words, bytes | bytearray):
        raise TaggerError("a sentence is a list of words, not bytes")
    words = list(words)
    try:
        size = len("".join(words).encode())
    except (TypeError, UnicodeEncodeError):
        return checked_words([checked_text(word, "a word") for word in words])
    for word in words if size > WORD_LETTERS or not all(words) else ():
        check_size(word, len(words))
    return words


def checked_sentence(words: Iterable[str]) -> list[str]:
    return list(map(str.__str__, checked_words(words)))  # native code takes no subclass


def listed(items: Iterable[T] | str | os.PathLike[str]) -> list[T]:
    """A list of files, acceptors or scorers, from several or from one."""
    if isinstance(items, bytes):
        raise TaggerError("a file's name must be a string or a Path, not bytes")
    is_one = isinstance(items, str | os.PathLike) or not isinstance(items, Iterable)
    return [cast(T, items)] if is_one else list(cast(Iterable[T], items))


def checked_count(count: object, what: str, least: float = 1, most: int = sys.maxsize) -> int:
    """With no `most`, infinity is taken too."""
    if not isinstance(count, SupportsFloat) or (number := min(cast(int, count), sys.maxsize)) % 1:
        raise TaggerError(f"{what} must be a whole number, not {count!r}")
    if not least <= number <= most:
        limit = "up" if most == sys.maxsize else f"to the limit of {most:,}"
        raise TaggerError(f"{what} goes from {least} {limit}, not {count:,}")
    return int(number)


def checked_weight(weight: object, what: str) -> float:
    if not isinstance(weight, SupportsFloat) or not abs(number := cast(float, weight)) < math.inf:
        raise TaggerError(f"{what} must be a finite number, not {weight!r}")
    return float(min(max(number, -HEAVIEST), HEAVIEST))


def checked_readings(readings: Sequence[Reading] | None, form: str) -> tuple[Reading, ...]:
    found, ruled_out = [], 0
    for reading in readings if isinstance(readings, Iterable) else filter(None, [readings]):
        if getattr(reading, "_fields", None) != Reading._fields:
            raise TaggerError(f"{excerpt(form)} needs a list of `Reading`s, and has {reading!r}")
        lemma, tag, weight, hard, below = reading
        lemma, tag = checked_text(lemma, "a reading's lemma"), checked_text(tag, "a reading's tag")
        if below and not isinstance(below, Parts):
            below = tuple(tuple(checked_text(t, "a sub-reading") for t in pair) for pair in below)  # type: ignore[misc]
        if weight == math.inf:
            weight, ruled_out = HEAVIEST, ruled_out + 1
        weight = checked_weight(weight, "a reading's weight") if weight else 0.0
        found.append(Reading(lemma, tag, weight, bool(hard), below or ()))
    if ruled_out == len(found) > 0:
        raise TaggerError(f"{excerpt(form)} needs a reading whose weight is a finite number")
    return tuple(found)
