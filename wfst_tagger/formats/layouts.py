"""Columns in any order, by their names."""

from collections.abc import Sequence

from wfst_tagger.errors import TaggerError
from wfst_tagger.sentence import Tag, composed

NAMES = ("form", "lemma", "tag", "upos", "xpos", "feats")
Columns = str | Sequence[str] | None


def parse_columns(columns: Columns) -> tuple[str, ...]:
    """From `_,tag,form`, or from a list of those names."""
    listed = columns.split(",") if isinstance(columns, str) else columns or ()
    names = tuple(name.strip().lower() for name in listed)
    used = [name for name in names if name != "_"]
    for name in used:
        if name not in NAMES:
            raise TaggerError(f"--columns takes {', '.join(NAMES)} and _, not {name!r}")
        if used.count(name) > 1:
            raise TaggerError(f"--columns names {name} twice")
    if names and ("form" not in used or not {*used} & {*NAMES[2:]} or {"tag", "xpos"} <= {*used}):
        raise TaggerError("--columns needs form, and either tag or some of upos, xpos and feats")
    return names


def annotation(names: Sequence[str], fields: Sequence[str]) -> tuple[str, str, Tag]:
    """A row's form, lemma and tag."""
    row = dict(zip(names, fields, strict=False))
    form, lemma = row.get("form", ""), row.get("lemma", "")
    columns = row.get("upos", ""), row.get("xpos") or row.get("tag", ""), row.get("feats", "")
    tag = Tag(*("" if column == "_" else composed(column) for column in columns))
    return form, "" if lemma == "_" != form else lemma, tag
