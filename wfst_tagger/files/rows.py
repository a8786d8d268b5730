"""Tables as editors and spreadsheets save them: with tabs, commas or semicolons, and quotes."""

import re

from wfst_tagger.files.reading import Source

HEADINGS = {
    "form": ("form", "word", "wordform", "word form", "token", "surface"),
    "lemma": ("lemma", "base", "baseform", "base form", "stem"),
    "tag": ("tag", "tags", "pos", "upos", "xpos", "analysis", "msd"),
}
_QUOTED = re.compile(r'"(?:[^"]|"")+"')


def read_rows(source: Source, columns: int = 2) -> list[tuple[int, list[str]]]:
    """Each row's line number and fields. Blank rows, empty last fields and comments are left out.

    A comment starts with `#` and has a space next, or no separator at all, since `#` is a word
    too. Commas or semicolons are separators only where they give most rows `columns` fields.
    """
    import csv

    lines = [(number, line) for number, line in source.lines() if line.strip()]
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0][1]) if lines else None
    lines = [row for row in lines[bool(declared) :] if not re.match(r'\s*"?#+( |$)', row[1])]
    separator = declared[1] if declared else _separator([line for _, line in lines], columns)
    lines = [row for row in lines if not row[1].startswith("#") or separator in row[1]]
    all_quoted = all(_QUOTED.fullmatch(line.partition("\t")[0]) for _, line in lines[:100])
    rows = []
    for number, line in lines:
        if separator != "\t":
            try:
                fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            except csv.Error as fault:
                raise source.error(number, f"cannot split the row ({fault})") from None
            if line.count('"') % 2:
                raise source.error(number, 'a quotation mark is not closed; write one as """"')
        elif '"' in line:
            fields = [_unquoted(field, all_quoted) for field in line.split("\t")]
        else:
            fields = line.split("\t")
        fields = [field.strip() for field in fields]
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            rows.append((number, fields))
    return rows


def parse_number(text: str) -> float | None:
    """A decimal number, with a point or a comma; None for anything else."""
    text = text.replace("−", "-")
    if re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", text):
        return float(text.replace(",", "."))
    return None


def _separator(lines: list[str], columns: int) -> str:
    sample = lines[:1000]
    if 2 * sum("\t" in line.strip() for line in sample) >= len(sample):
        return "\t"
    fits = {mark: sum(line.count(mark) >= columns - 1 for line in sample) for mark in ";,"}
    best = max(fits, key=lambda mark: fits[mark])
    return best if 2 * fits[best] > len(sample) else "\t"


def _unquoted(field: str, all_quoted: bool) -> str:
    """Between tabs, quotes are text unless a spreadsheet would have put them there."""
    if _QUOTED.fullmatch(field) and (all_quoted or re.search(r'""|[,;]', field[1:-1])):
        return field[1:-1].replace('""', '"')
    return field
