"""Lexicon files: the readings that a user lists for words and for patterns."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, copied, grouped, part
from wfst_tagger.equivalents import Equivalents
from wfst_tagger.errors import TaggerError, excerpt, notify
from wfst_tagger.files import FilePath, Source
from wfst_tagger.files.places import or_shipped
from wfst_tagger.files.rows import HEADINGS, parse_number, read_rows
from wfst_tagger.formats.layouts import Columns, annotation, parse_columns
from wfst_tagger.records import lazy
from wfst_tagger.sentence import Reading, Tag, composed
from wfst_tagger.typography import first_break

FLAGS = {"hard", "soft", "pattern"}
OPTION_HEADINGS = {"", "weight", "cost", "flag", "flags", "options", *FLAGS}
LIKE_A_COUNT = 25
OUTLINE_SHARE, SAMPLED_ENTRIES = 0.9, 1000
_LITERAL_START = re.compile(r"^(?:[\w:/@#-](?![?*{(]))*")
_EDGE_SIGNS = re.compile(r"^\W+|\W+$")


class Entry(NamedTuple):
    form: str
    reading: Reading
    is_pattern: bool = False


class WordList:
    """Entries in flat arrays, so that a model's lists need no work on loading."""

    role = "lexicon"

    def __init__(self, arrays: Arrays, name: str = "the model"):
        self.arrays, self._name = arrays, name
        self.forms, self._rows = Symbols(part("forms", arrays)), Symbols(part("rows", arrays))
        patterns = Symbols(part("patterns", arrays))
        if len(self._rows) != len(self.forms) + len(patterns):
            raise ValueError("a word list has the wrong number of rows")
        self._patterns = [re.compile(pattern) for pattern in patterns]

    @classmethod
    def of(cls, entries: Iterable[Entry]) -> "WordList":
        forms, patterns = dict[str, list[str]](), dict[str, list[str]]()
        for form, (lemma, tag, weight, hard, _), is_pattern in dict.fromkeys(entries):
            rows = (patterns if is_pattern else forms).setdefault(form, [])
            rows.append(f"{lemma}\t{tag}\t{weight or ''}\t{'hard' * hard}")
        rows = ["\n".join(rows) for rows in (*forms.values(), *patterns.values())]
        tables = {"forms": list(forms), "patterns": list(patterns), "rows": rows}
        return cls(grouped({name: Symbols.of(table).arrays for name, table in tables.items()}))

    def __reduce__(self) -> tuple[type["WordList"], tuple[Arrays]]:
        return WordList, (copied(self.arrays),)

    def __len__(self) -> int:
        return len(self._rows)

    def keys(self) -> set[str]:
        """Its forms and patterns."""
        return {*self.forms, *(pattern.pattern for pattern in self._patterns)}

    def readings(self, form: str) -> list[Reading]:
        found = self._row(index) if (index := self.forms.index(form)) >= 0 else []
        for index, pattern in enumerate(self._patterns, len(self.forms)):
            if pattern.fullmatch(form):
                found += self._row(index)
        return found

    def has(self, form: str, only_hard: bool = False) -> bool:
        """Whether this is one word. A pattern does not claim signs that it can do without, nor
        what follows a bracket that the word did not open.
        """
        found = self._row(index) if (index := self.forms.index(form)) >= 0 else []
        for index, pattern in enumerate(self._patterns, len(self.forms)):
            if pattern.fullmatch(form):
                shorter = {_EDGE_SIGNS.sub("", form), form[: first_break(form)]} - {form}
                if not any(map(pattern.fullmatch, shorter)):
                    found += self._row(index)
        return any(reading.hard for reading in found) if only_hard else bool(found)

    @lazy
    def is_outline(self) -> bool:
        """Whether nearly every entry gives a part of speech alone."""
        tags = [entry.reading.tag for entry in islice(self.entries(), SAMPLED_ENTRIES)]
        return sum("|" not in tag for tag in tags) >= OUTLINE_SHARE * len(tags)

    def pattern_starts(self) -> list[str]:
        """For each pattern, a text with which all that it matches must start; often none."""
        patterns = (pattern.pattern for pattern in self._patterns)
        return ["" if "|" in text else _LITERAL_START.findall(text)[0] for text in patterns]

    def entries(self) -> Iterator[Entry]:
        for index, form in enumerate([*self.forms, *(p.pattern for p in self._patterns)]):
            for reading in self._row(index):
                yield Entry(form, reading, index >= len(self.forms))

    def _row(self, index: int) -> list[Reading]:
        rows = (row.split("\t") for row in self._rows[index].split("\n"))
        try:
            return [Reading(lemma, tag, float(w or 0), bool(hard)) for lemma, tag, w, hard in rows]
        except ValueError:
            raise TaggerError(f"{self._name}: the model is damaged (in its lexicon)") from None


def read_lexicon(
    path: FilePath, tags: Collection[str], encoding: str | None = None, columns: Columns = None
) -> list[Entry]:
    """Read rows of form, lemma and tag, or HunPos's morphtable. `tags` helps tell them apart."""
    source = Source.beside_input(or_shipped(path, "lexicons", ".tsv"), encoding)
    rows = [(number, [composed(field) for field in row]) for number, row in read_rows(source)]
    if names := parse_columns(columns):
        named = ((n, annotation(names, row), row[len(names) :]) for n, row in rows)
        rows = [(n, [form, lemma, str(tag), *rest]) for n, (form, lemma, tag), rest in named]
    elif rows and (order := _column_order(source, *rows[0])):
        header = rows[0][1]
        rows = [(n, _reordered(row, order, len(header))) for n, row in rows if row != header]
    elif _is_morphtable([row for _, row in rows], tags):
        rows = [(n, [row[0], "", tag]) for n, row in rows for tag in row[1:] or [""]]
    entries = [_entry(source, number, row, tags) for number, row in rows]
    _check_weights(source, entries)
    if not entries:
        notify(f"{source.name}: the lexicon has no entries")
    for form, count in Counter(entry.form for entry in entries).most_common(1):
        if count > limits.READINGS_PER_WORD:
            line = next(number for number, row in rows if row[0] == form)
            cause = f"{excerpt(form)} has {count:,} readings"
            raise source.error(line, f"{cause}; the limit is {limits.READINGS_PER_WORD:,}")
    return entries


def unified(entries: Iterable[Entry], equivalents: Equivalents) -> list[Entry]:
    """With their forms spelt as a model spells them."""
    return [e if e.is_pattern else e._replace(form=equivalents.unified(e.form)) for e in entries]


def _check_weights(source: Source, entries: list[Entry]) -> None:
    weights = [entry.reading.weight for entry in entries]
    are_counts = all(weight >= 1 and weight.is_integer() for weight in weights)
    if weights and are_counts and max(weights) >= LIKE_A_COUNT:
        cause = "the numbers after the tags look like counts, but are read as costs"
        notify(f"{source.name}: {cause}; one of 10 or more all but removes its entry")


def _column_order(source: Source, line: int, row: list[str]) -> list[list[int]] | None:
    """Where form, lemma, tag and then each option stand, if this is a header row."""
    names = [field.lower() for field in row]
    order = [[at for at, n in enumerate(names) if n in known][:1] for known in HEADINGS.values()]
    if order.count([]) > 1 or (not order[2] and "lemma" not in names):  # as in `word base N`
        return None
    if not order[0] or not order[2]:
        missing = "tag" if order[0] else "form"
        raise source.error(line, f"the header names no column for the {missing}")
    parts = [names.index(name) for name in Tag._fields if name in names]
    order[2] = (
        parts if order[2][0] in parts else order[2] + [at for at in parts if names[at] == "feats"]
    )
    order += [[at] for at, name in enumerate(names) if name in OPTION_HEADINGS]
    if others := [excerpt(field) for at, field in enumerate(row) if at not in chain(*order)]:
        notify(f"{source.name}:{line}: these columns are not read: {', '.join(others)}")
    return order


def _reordered(row: list[str], order: list[list[int]], width: int) -> list[str]:
    fields = (filter(None, (row[at] for at in places if at < len(row))) for places in order)
    return [*map("|".join, fields), *row[width:]]


def _is_morphtable(rows: list[list[str]], tags: Collection[str]) -> bool:
    """Whether the second column holds tags, not lemmas."""
    longer = [row for row in rows if len(row) > 2]
    if not longer:
        return True
    elsewhere = {tag for row in rows for tag in (row[2:] or row[1:])}
    as_tags = sum(row[1] != row[0] and (row[1] in tags or row[1] in elsewhere) for row in longer)
    return 2 * as_tags > len(longer)


def _entry(source: Source, line: int, row: list[str], tags: Collection[str]) -> Entry:
    if len(row) < 3 or not row[2]:
        spaced = "there are spaces where tabs are needed, or this is a title that needs a # first"
        cause = spaced if " " in row[0] else "the tag is missing"
        raise source.error(line, f"expected form, lemma and tag with tabs between; {cause}")
    form, lemma, tag, *options = row
    if not form:
        raise source.error(line, "empty word")
    weight, flags = 0.0, set()
    for option in filter(None, options):
        if (number := parse_number(option)) is not None and abs(number) <= limits.RULE_WEIGHT:
            weight = number
        elif (words := set(re.split(r"[ ,]+", option.lower()))) <= FLAGS:
            flags |= words
        else:
            expected = f"a weight up to {limits.RULE_WEIGHT}, `hard` or `pattern`"
            cause = f"after the tag may come {expected}, not {excerpt(option)}"
            raise source.error(
                line, f"{cause}; if the tag has several columns, name them in a header"
            )
    if "pattern" in flags:
        try:
            re.compile(form)
        except re.error as fault:
            raise source.error(line, f"bad pattern {excerpt(form)}: {fault}") from None
    lemma = "" if lemma == "_" != form else lemma
    if tag not in tags and (" " in tag or "_" in tag):  # CoNLL-U's columns, run together
        tag = "|".join(part for part in re.split(r"[| ]", tag) if part not in ("", "_")) or tag
    return Entry(form, Reading(lemma, tag, weight, "hard" in flags), "pattern" in flags)
