"""CoNLL-U Plus, whose first line names its columns: to CoNLL-U's ten, and back."""

import re
from collections.abc import Iterable, Iterator, Sequence

from wfst_tagger.files import Source
from wfst_tagger.records import Record, field

STANDARD = ["id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc"]
_TAGGED = ("lemma", "upos", "xpos", "feats", "misc")
_HEADER = re.compile(r"\s*# *global\.columns *=(.*)")


class Table(Record):
    source: Source
    names: list[str]
    rows: dict[int, list[str]] = field(default_factory=dict)  # as they came, by line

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

    def standard(self, lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
        count, size = 0, len(self.names)
        for number, line in lines:
            is_comment = line.startswith("#") and (self.names[0] == "id" or "\t" not in line)
            if is_comment or not line.strip():
                count *= is_comment
                yield number, line
                continue
            fields, count = line.rstrip("\t ").split("\t"), count + 1
            if len(fields) != size:
                cause = f"the file has {size} columns, and this line has {len(fields)}"
                raise self.source.error(number, cause)
            self.rows[number] = fields
            row = {"id": str(count)} | dict(zip(self.names, fields, strict=True))
            yield number, "\t".join(row.get(name, "_") for name in STANDARD)

    def taken(self, first: int, count: int) -> "Table":
        """The rows of one sentence, which this table then forgets."""
        numbers = [number for number in range(first, first + count) if number in self.rows]
        return Table(self.source, self.names, {number: self.rows.pop(number) for number in numbers})

    def restored(self, lines: list[str], first: int) -> list[str]:
        """Tagged lines of CoNLL-U in the file's own columns."""
        restored = list(lines)
        for number, fields in self.rows.items():
            new = dict(zip(STANDARD, lines[number - first].split("\t"), strict=True))
            pairs = zip(self.names, fields, strict=True)
            merged = (new[name] if name in _TAGGED else old for name, old in pairs)
            restored[number - first] = "\t".join(merged)
        return restored
