"""A text that is put together from stretches of another, with the way back."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import NamedTuple

LOOSE_TEXTS = 256  # more are joined, as long as that takes no great share of the time


class Span(NamedTuple):
    start: int
    end: int


class Spelling(IntEnum):
    """How a run stands in its source."""

    LITERAL = 0
    FITTED = 1  # letter for letter too, but its line may not grow or shrink
    FROZEN = 2  # and this may not be corrected at all, since something depends on it
    MEANT = 3  # in other letters, as an entity or a macro is


_SPELLINGS = list(Spelling)


class Run(NamedTuple):
    text: str
    start: int  # in the source
    end: int
    spelling: Spelling


class Excerpt:
    """Its runs are in flat arrays, since a book may be one paragraph."""

    def __init__(self) -> None:
        self.size = 0
        self._text, self._added = "", list[str]()
        self._offsets, self._starts, self._ends = array("I"), array("I"), array("I")
        self._spellings = bytearray()

    @classmethod
    def replacing(
        cls,
        source: str,
        pattern: re.Pattern[str],
        meaning: Callable[[re.Match[str]], str],
        start: int = 0,
    ) -> "Excerpt":
        """The source from `start`, with each match put in other letters, or in none."""
        excerpt, copied = cls(), start
        for found in pattern.finditer(source, start):
            if (meant := meaning(found)) != found[0]:
                excerpt.copy(source, copied, found.start())
                excerpt.add(meant, *found.span(), Spelling.MEANT)
                copied = found.end()
        excerpt.copy(source, copied, len(source))
        return excerpt

    @property
    def text(self) -> str:
        if self._added:
            self._text, self._added = "".join([self._text, *self._added]), []
        return self._text

    def copy(self, source: str, start: int, end: int) -> None:
        self.add(source[start:end], start, end, Spelling.LITERAL)

    def add(self, text: str, start: int, end: int, spelling: Spelling) -> None:
        if not text:
            return
        goes_on = self.size and self._ends[-1] == start and self._spellings[-1] == spelling
        if goes_on and spelling != Spelling.MEANT:
            self._ends[-1] = end
        else:
            self._offsets.append(self.size)
            self._starts.append(start)
            self._ends.append(end)
            self._spellings.append(spelling)
        self.size += len(text)
        self._added.append(text)
        if len(self._added) > max(LOOSE_TEXTS, self.size // LOOSE_TEXTS):
            _ = self.text

    def runs(self, start: int, end: int) -> Iterator[Run]:
        """Those of a stretch of the text, cut to fit it."""
        text, number = self.text, bisect_right(self._offsets, start) - 1
        end = min(end, self.size)
        while start < end:
            is_last = number + 1 == len(self._offsets)
            stop = end if is_last else min(end, self._offsets[number + 1])
            first, last = self._starts[number], self._ends[number]
            if (spelling := _SPELLINGS[self._spellings[number]]) != Spelling.MEANT:
                first += start - self._offsets[number]
                last = first + stop - start
            yield Run(text[start:stop], first, last, spelling)
            start, number = stop, number + 1

    def span(self, start: int, end: int) -> Span:
        """Where a stretch of the text is in the source."""
        number = bisect_right(self._offsets, end - 1) - 1
        if self._spellings[number] == Spelling.MEANT:
            return Span(self.place(start), self._ends[number])
        return Span(self.place(start), self._starts[number] + end - self._offsets[number])

    def place(self, at: int) -> int:
        """Where a letter starts in the source."""
        if at >= self.size:
            return self._ends[-1] if self.size else 0
        number = bisect_right(self._offsets, at) - 1
        if self._spellings[number] == Spelling.MEANT:
            return self._starts[number]
        return self._starts[number] + at - self._offsets[number]

    def may_become(self, text: str, start: int, end: int) -> bool:
        """Whether the stretch stands so in the source, in one piece, and may be changed there."""
        spellings = [run.spelling for run in self.runs(start, end)]
        fits = spellings == [Spelling.FITTED] and len(text) == end - start
        return fits or spellings == [Spelling.LITERAL]
