"""Word lists, with or without counts; and UniMorph's tables."""

from collections import defaultdict
from typing import NamedTuple

from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.files import FilePath, Source
from wfst_tagger.files.rows import HEADINGS, parse_number, read_rows
from wfst_tagger.typography import plain


class Inflection(NamedTuple):
    lemma: str
    form: str
    features: list[str]


def read_unimorph(path: FilePath, encoding: str | None) -> list[Inflection]:
    """Rows of lemma, form and features; none if the file is not such a table."""
    source = Source(path, encoding)
    rows = [(number, line.rstrip().split("\t")) for number, line in source.lines() if line.strip()]
    if 2 * sum(len(row) > 2 and ";" in row[2] for _, row in rows) <= len(rows):
        return []
    for number, row in rows:
        if len(row) < 3 or not all(row[:3]):
            raise source.error(number, "expected a lemma, a form and features, with tabs between")
    return [Inflection(plain(row[0]), plain(row[1]), row[2].split(";")) for _, row in rows]


def read_word_list(path: FilePath, encoding: str | None) -> dict[str, float]:
    """A word a line, with or without a count before or after it."""
    source, counts = Source(path, encoding), defaultdict[str, float](float)
    rows = [(line, row if len(row) > 1 else row[0].split()) for line, row in read_rows(source)]
    top = rows[0][1] if rows else []
    if len(top) > 1 and top[0].lower() in HEADINGS["form"] and parse_number(top[-1]) is None:
        rows = rows[1:]
    if source.suffix == ".dic" and len(top) == 1 and top[0].isdigit():
        raise TaggerError(f"{path}: a Hunspell dictionary needs its .aff file beside it")
    column = _column_of_counts([row for _, row in rows])
    for line, row in rows:
        count = 1.0 if column is None or len(row) == 1 else parse_number(row.pop(column))
        if count is None or not 0 <= count < 1e30:
            raise source.error(line, f"the count of {excerpt(row[0])} is not a number from 0 up")
        counts[plain(row[0])] += count
    if not counts.keys() - {""}:
        raise TaggerError(f"{path}: the dictionary has no words")
    return counts


def _column_of_counts(rows: list[list[str]]) -> int | None:
    for column in (-1, 0):
        numbers = sum(len(row) > 1 and parse_number(row[column]) is not None for row in rows)
        if 2 * numbers > len(rows):
            return column
    return None
