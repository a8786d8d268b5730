"""CoNLL-U Plus, whose first line names its columns: to CoNLL-U's ten, and back."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from wfst_tagger.files import Source

STANDARD = ["id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc"]
_TAGGED = ("lemma", "upos", "xpos", "feats", "misc")
_HEADER = re.compile(r"\s*# *global\.columns *=(.*)")


class Table(NamedTuple):
    source: Source
    names: list[str]

    @classmethod
    def of(cls, source: Source, columns: Sequence[str] = ()) -> "Table | None":
        """None for plain CoNLL-U. `columns` may rename any but its first and its last four."""
        if header := _HEADER.match(source.head()):
            names = header[1].lower().split()
            if "form" not in names:
                raise source.error(1, "global.columns names no FORM")
        else:
            names = list(STANDARD)
        if columns:
            given = ["xpos" if name == "tag" else name for name in columns]
            others = ["_" if name in STANDARD[1:6] else name for name in names]
            pairs = zip(given, others, strict=False)
            names = [old if new == "_" else new for new, old in pairs] + others[len(given) :]
        return None if names == STANDARD else cls(source, names)

    def standard(self, line: str, number: int, words: int, rows: dict[int, list[str]]) -> str:
        """The line that follows so many `words`, in the ten columns. Its own go in `rows`."""
        is_comment = line.startswith("#") and (self.names[0] == "id" or "\t" not in line)
        if is_comment or not line.strip():
            return line
        rows[number] = fields = line.rstrip("\t ").split("\t")
        if len(fields) != len(self.names):
            cause = f"the file has {len(self.names)} columns, and this line has {len(fields)}"
            raise self.source.error(number, cause)
        row = {"id": str(words + 1)} | dict(zip(self.names, fields, strict=True))
        return "\t".join(row.get(name, "_") for name in STANDARD)

    def restored(self, lines: list[str], first: int, rows: dict[int, list[str]]) -> list[str]:
        """Tagged lines of CoNLL-U in the file's own columns."""
        restored = []
        for number, line in enumerate(lines, first):
            if number in rows:
                new = dict(zip(STANDARD, line.split("\t"), strict=True))
                pairs = zip(self.names, rows[number], strict=True)
                line = "\t".join(new[name] if name in _TAGGED else old for name, old in pairs)
            restored.append(line)
        return restored
