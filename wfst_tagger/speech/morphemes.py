"""What counts as a morpheme: a table of sub-labels, forms and numbers, for a linguist to edit."""

import re
from pathlib import Path
from typing import NamedTuple

from wfst_tagger.files import FilePath, Source
from wfst_tagger.files.places import or_shipped
from wfst_tagger.files.rows import read_rows
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.sentence import Word, sub_labels
from wfst_tagger.typography import plain


class _Row(NamedTuple):
    labels: frozenset[str]
    form: re.Pattern[str]
    morphemes: int


class MorphemeTable:
    """A word is one morpheme, and each row that it matches adds its own number."""

    def __init__(self, path: FilePath | None):
        self._rows: list[_Row] = []
        self.lists: dict[str, list[str]] = {"fillers": [], "language": [], "common": []}
        if path:
            self._read(Source(or_shipped(path, "morphemes", ".tsv")))

    def _read(self, source: Source) -> None:
        for line, row in read_rows(source):
            if row[0] in self.lists:
                self.lists[row[0]] += " ".join(row[1:]).lower().split()
                continue
            try:
                labels, form, count = row
                wanted = frozenset(sub_labels(labels)) - {"_"}
                pattern = re.compile(".*" if form == "_" else form)
                self._rows.append(_Row(wanted, pattern, int(count)))
            except (ValueError, re.error) as fault:
                expected = "sub-labels, a pattern for the form, and a whole number"
                raise source.error(line, f"expected {expected} ({fault})") from None

    @classmethod
    def shipped(cls, language: str, lexicon: Lexicon) -> "MorphemeTable | None":
        """The one for a language; if none is named, the one whose common words a model has."""
        for table in map(cls, sorted(Path(or_shipped("en", "morphemes", ".tsv")).parent.iterdir())):
            is_known = all(map(lexicon.count, table.lists["common"]))
            if language in table.lists["language"] if language else is_known:
                return table
        return None

    def count(self, word: Word) -> int:
        labels, form = set(sub_labels(word.tag)), plain(word.form).lower()
        rows = (row for row in self._rows if row.labels <= labels and row.form.fullmatch(form))
        return max(1 + sum(row.morphemes for row in rows), 0)
