"""The cells of reStructuredText's grid tables and simple tables."""

import re
import unicodedata
from bisect import bisect_left
from itertools import accumulate, pairwise
from typing import NamedTuple

from wfst_tagger.documents.rst.margins import Line, line_of

_GRID_BORDER = re.compile(r"\+[-=][-=+]*[-=]\+$")
_SIMPLE_BORDER = re.compile(r"=+(?: +=+)+$")
_RULE = re.compile(r"[-=+| ]*$")
_GRID_EDGE = re.compile(r"[|+]")


class Table(NamedTuple):
    cells: list[list[Line]]
    end: int  # the line after it


def table_at(lines: list[Line], at: int) -> Table | None:
    if _GRID_BORDER.match(lines[at].text):
        return _grid(lines, at)
    return _simple(lines, at) if _SIMPLE_BORDER.match(lines[at].text) else None


def _columns(line: Line) -> list[int]:
    """Where each letter is on the screen."""
    widths = (
        0 if unicodedata.combining(letter) else 1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in line.text
    )
    return list(accumulate(widths, initial=line.indent))


def _grid(lines: list[Line], at: int) -> Table:
    """A bar is a cell's edge where some border has a corner. A rule under a cell ends it."""
    end = at
    while end < len(lines) and lines[end].text.startswith(("+", "|")):
        end += 1
    rows = [(line, _columns(line)) for line in lines[at:end]]
    corners = {
        columns[corner.start()]
        for line, columns in rows
        for corner in re.finditer(r"\+(?=[-=])|(?<=[-=])\+", line.text)
    }
    cells, unfinished = list[list[Line]](), dict[int, list[Line]]()
    for line, columns in rows:
        signs = (sign.start() for sign in _GRID_EDGE.finditer(line.text))
        edges = [edge for edge in signs if columns[edge] in corners or edge + 1 == len(line.text)]
        for left, right in pairwise(edges):
            written = line.text[left + 1 : right]
            if line.text[left] == "+" and written.strip() and _RULE.match(written):
                unfinished.pop(columns[left], None)
                continue
            if columns[left] not in unfinished:
                cells.append(unfinished.setdefault(columns[left], []))
            unfinished[columns[left]].append(line_of(written, line.start + left + 1))
    return Table(cells, end)


def _simple(lines: list[Line], at: int) -> Table:
    """A row goes on while its first column is blank. Text that crosses a margin spans it."""
    starts = [column.start() for column in re.finditer("=+", lines[at].text)]
    cells, row = list[list[Line]](), dict[int, list[Line]]()
    for end in range(at + 1, len(lines)):
        line = lines[end]
        if _SIMPLE_BORDER.match(line.text) and (end + 1 == len(lines) or not lines[end + 1].text):
            return Table(cells, end + 1)
        is_rule = bool(line.text and _RULE.match(line.text))
        if is_rule or (line.text and line.indent < starts[1]):
            row = {}
        if is_rule:
            continue
        columns = _columns(line)
        cuts = {column: bisect_left(columns, column) for column in starts}
        cuts = {column: cut for column, cut in cuts.items() if not line.text[:cut][-1:].strip()}
        for column, (first, stop) in zip(cuts, pairwise([*cuts.values(), None]), strict=True):
            if column not in row:
                cells.append(row.setdefault(column, []))
            piece = line_of(line.text[first:stop], line.start + (first or 0))
            indent = columns[piece.start - line.start] - column if piece.text else 0
            row[column].append(piece._replace(indent=indent))
    return Table([], at + 1)
