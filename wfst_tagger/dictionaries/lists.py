"""Word lists, with or without counts; and UniMorph's tables."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.files import FilePath, Source
from wfst_tagger.files.rows import HEADINGS, parse_number, read_rows
from wfst_tagger.typography import plain

_COUNTS = ("count", "freq")  # how the headings of counts start
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(([, '\xa0\u202f]\d{3})+|(\.\d{3}){2,})")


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


def read_word_list(path: FilePath | Source, encoding: str | None) -> dict[str, float]:
    """A word a line, with or without a count before or after it. Ranks are passed over."""
    source = path if isinstance(path, Source) else Source(path, encoding)
    rows = [(line, row if len(row) > 1 else row[0].split()) for line, row in read_rows(source)]
    top, names = rows[0][1] if rows else [], list[str]()
    if len(top) > 1 and all(_count(field) is None for field in top):
        names = (
            [field.lower() for field in top]
            if set(map(str.lower, top)) & {*HEADINGS["form"]}
            else []
        )
        rows = rows[bool(names) :]
    if source.suffix == ".dic" and len(top) == 1 and top[0].isdigit():
        raise TaggerError(f"{source.name}: a Hunspell dictionary needs its .aff file beside it")
    numeric = _numeric_columns([row for _, row in rows])
    form = next((at for at, name in enumerate(names) if name in HEADINGS["form"]), None)
    form = next(at for at in range(len(numeric) + 1) if at not in numeric) if form is None else form
    column = _column_of_counts(
        source, [row for _, row in rows], [n for n in numeric if n != form], names
    )
    if column is not None and _are_whole([row[column] for _, row in rows if row[column:]]):
        rows = [
            (
                line,
                [
                    *row[:column],
                    *(n.replace(".", "") for n in row[column : column + 1]),
                    *row[column + 1 :],
                ],
            )
            for line, row in rows
        ]
    counts = defaultdict[str, float](float)
    for line, row in rows:
        word = row[min(form, len(row) - 1)]
        count: float | None = 1.0
        if column is not None and len(row) > 1:
            is_last = column == len(top) - 1 and not names
            count = _count(row[-1 if is_last else min(column, len(row) - 1)])
        if count is None or not 0 <= count < 1e30:
            raise source.error(line, f"the count of {excerpt(word)} is not a number from 0 up")
        counts[plain(word)] += count
    if not counts.keys() - {""}:
        raise TaggerError(f"{source.name}: the dictionary has no words")
    return counts


def _count(text: str) -> float | None:
    """Thousands may be set off, as in 12,345 or 1.234.567."""
    if _THOUSANDS.fullmatch(text):
        return float(re.sub(r"\D", "", text))
    return parse_number(text)


def _are_whole(counts: list[str]) -> bool:
    """Whether their points set off thousands: 9.000 beside 20, and no 0.25."""
    is_whole = re.compile(r"\d+|[1-9]\d{0,2}(\.\d{3})+").fullmatch
    return any(map(str.isdigit, counts)) and all(map(is_whole, counts))


def _numeric_columns(rows: list[list[str]]) -> list[int]:
    sample = rows[:1000]
    numbers = Counter(
        at
        for row in sample
        if len(row) > 1
        for at, field in enumerate(row)
        if _count(field) is not None
    )
    return sorted(at for at, count in numbers.items() if 2 * count > len(sample))


def _column_of_counts(
    source: Source, rows: list[list[str]], numeric: list[int], names: list[str]
) -> int | None:
    def is_rank(column: int) -> bool:
        ranks = [row[column : column + 1] for row in rows]
        is_counting = len(rows) > 1 and ranks == [[str(n + 1)] for n in range(len(rows))]
        return names[column : column + 1] == ["rank"] or (is_counting and len(numeric) > 1)

    named = [at for at in numeric if names[at : at + 1] and names[at].startswith(_COUNTS)]
    columns = named[:1] or [at for at in numeric if not is_rank(at)]
    if len(columns) > 1:
        raise TaggerError(
            f"{source.name}: several columns hold numbers; head the right one `count`"
        )
    return columns[0] if columns else None
