"""Lines of reStructuredText that know their places, as the margin moves in."""

import re
from typing import NamedTuple

TAB = 8


class Line(NamedTuple):
    start: int  # of its text, in the source
    indent: int  # in columns, from the margin
    text: str  # with no white space at its ends

    def after(self, letters: int) -> "Line":
        """The rest of it, at the margin."""
        rest = self.text[letters:].lstrip()
        return Line(self.start + len(self.text) - len(rest), 0, rest)


def line_of(written: str, start: int) -> Line:
    text = written.strip()
    space = written[: len(written) - len(written.lstrip())] if text else ""
    return Line(start + len(space), len(space.expandtabs(TAB)), text)


def lines_of(source: str) -> list[Line]:
    return [line_of(line[0], line.start()) for line in re.finditer(r"(?m)^.*$", source)]


def indented_from(lines: list[Line], at: int) -> list[Line]:
    end = at
    while end < len(lines) and (lines[end].indent or not lines[end].text):
        end += 1
    return lines[at:end]


def dedented(lines: list[Line], most: int | None = None) -> list[Line]:
    margin = min((line.indent for line in lines if line.text), default=0)
    margin = margin if most is None else min(margin, most)
    return [Line(start, max(indent - margin, 0), text) for start, indent, text in lines]
