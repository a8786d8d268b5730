"""A file's prose as one text, with the way back to the file's own offsets."""

from bisect import bisect_right
from typing import NamedTuple

BREAK = "\n\n"  # between blocks
OBJECT = " \ufffc "  # stands for code or a formula, so that its neighbours are not each other's


class Piece(NamedTuple):
    at: int  # in the prose
    start: int  # in the source
    end: int
    is_literal: bool  # it stands so in the source


class Prose:
    def __init__(self, source: str):
        self.source = source
        self.names: set[str] = set()  # of a program, which are no errors in its comments
        self._pieces: list[Piece] = []
        self._texts: list[str] = []
        self._size = 0

    def add(self, start: int, end: int, text: str | None = None) -> None:
        """A stretch of the source; or the `text` that it means."""
        meant = self.source[start:end].replace("\ufeff", " ") if text is None else text
        if meant:
            self._pieces.append(Piece(self._size, start, end, text is None))
            self._texts.append(meant)
            self._size += len(meant)

    def part(self, at: int, separator: str = BREAK) -> None:
        self.add(at, at, separator)

    def text(self) -> str:
        return "".join(self._texts)

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Where a stretch of the prose is in the source."""
        first, last = self._piece_at(start), self._piece_at(end - 1)
        return (
            first.start + (start - first.at) * first.is_literal,
            last.start + end - last.at if last.is_literal else last.end,
        )

    def _piece_at(self, at: int) -> Piece:
        return self._pieces[bisect_right(self._pieces, at, key=lambda piece: piece.at) - 1]
