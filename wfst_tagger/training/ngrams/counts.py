"""What a corpus comes to: the counts from which every generative part of a model is built."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple, TypeVar

import numpy as np

from wfst_tagger.automata.phases import Floats, Ints, distinct
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, nested
from wfst_tagger.lexicon.lexicon import SHAPE_NAMES, shape_of
from wfst_tagger.model import Model, file
from wfst_tagger.sentence import Sentence, Tag, composed
from wfst_tagger.typography import plain

T = TypeVar("T")
Hidden = Callable[[Sentence, int], bool] | None

# What each column of each table holds.
COLUMNS = {
    "words": ("form", "tag", "lemma", "initial"),
    "trigrams": ("tag", "tag", "tag"),
    "contexts": ("form", "tag", "tag", "tag"),  # a word, the tag before it and the tag after it
    "pairs": ("form", "tag", "form", "tag"),
}


class Table(NamedTuple):
    rows: Ints  # distinct and sorted
    counts: Floats

    @classmethod
    def of(cls, *columns: Ints, counts: Floats | None = None) -> "Table":
        return cls(*distinct(np.stack(columns, axis=1), counts)[:2])

    def totals(self, *columns: int) -> Floats:
        """For each row, the summed count of the rows that agree with it in these columns."""
        _, sums, which = distinct(self.rows[:, columns], self.counts)
        return sums[which]

    def without(self, column: int, values: Sequence[int]) -> "Table":
        """Less the rows that have one of these values there, unless all have."""
        return self.where(~np.isin(self.rows[:, column], values))

    def where(self, kept: "np.ndarray[Any, Any]") -> "Table":
        """These rows; or all, if that would leave none."""
        return Table(self.rows[kept], self.counts[kept]) if kept.any() else self

    def kinds(self, *columns: int) -> Floats:
        """For each row, how many rows agree with it in these columns."""
        return Table(self.rows, np.ones(len(self.rows))).totals(*columns)


@dataclass
class Counts:
    """Forms and lemmas are sorted, and tags go by frequency; each list starts with an empty one.

    So the numbering depends on the counts alone, and not on the order in which they came.
    """

    forms: list[str]
    lemmas: list[str]
    tags: list[Tag]
    tables: dict[str, Table]

    @classmethod
    def of(cls, sentences: Sequence[Sentence], hidden: Hidden = None) -> tuple["Counts", Ints]:
        """The counts, and each word of the corpus in turn as a row of the `words` table.

        A word that is `hidden` counts only as a tag among tags, and its row has the tag 0.
        """
        forms, form = _numbered([f for s in sentences for f in s.forms], "")
        lemmas, lemma = _numbered([f for s in sentences for f in s.lemmas], "")
        tags, tag = _numbered([t for s in sentences for t in s.tags], Tag())
        lengths = np.array([len(sentence.forms) for sentence in sentences])
        sentence = np.repeat(np.arange(len(lengths)), lengths)
        symbol = SHAPE_NAMES.index("symbol")
        wordlike = np.array([shape_of(plain(f), False) != symbol for f in forms])[form]
        before = np.cumsum(wordlike) - wordlike
        initial = (before == before[np.cumsum(lengths) - lengths][sentence]).astype(np.int64)

        # With two boundaries before each sentence, every window is a run of one long text.
        at = np.arange(len(form)) + 2 * sentence + 2
        text_form, text_tag = np.zeros((2, at[-1] + 2), np.int64)
        text_form[at], text_tag[at] = form, tag
        ends = np.concatenate([at, at[np.cumsum(lengths) - 1] + 1])
        rows = {
            "words": (form, tag, lemma, initial),
            "trigrams": (text_tag[ends - 2], text_tag[ends - 1], text_tag[ends]),
            "contexts": (form, tag, text_tag[at - 1], text_tag[at + 1]),
            "pairs": (text_form[ends - 1], text_tag[ends - 1], text_form[ends], text_tag[ends]),
        }
        tables = {name: Table(np.stack(c, axis=1), np.ones(len(c[0]))) for name, c in rows.items()}
        shown = np.ones(len(form), bool)
        for start, annotated in zip(np.cumsum(lengths) - lengths, sentences, strict=True):
            if hidden and annotated.allowed:
                shown[[start + word for word in annotated.allowed if hidden(annotated, word)]] = (
                    False
                )
        for name in ("words", "contexts"):
            tables[name] = Table(tables[name].rows[shown], tables[name].counts[shown])
        counts, renumbered = _merged([cls(forms, lemmas, tags, tables)])
        words = np.zeros((len(form), len(COLUMNS["words"])), np.int64)
        words[shown] = renumbered["words"]
        return counts, words

    @classmethod
    def stored_in(cls, model: Model) -> "Counts":
        forms, lemmas = list(model.lexicon.forms), list(model.lexicon.lemmas)
        sizes = {"form": len(forms), "lemma": len(lemmas), "tag": len(model.tagset), "initial": 2}
        tables = {}
        for name, kinds in COLUMNS.items():
            cells = np.array(model.arrays.get(f"counts.{name}", [-1]), np.int64)
            rows = cells.reshape(-1, len(kinds) + 1) if len(cells) % (len(kinds) + 1) == 0 else None
            ends = [sizes[kind] for kind in kinds]
            if rows is None or (cells < 0).any() or (rows[:, :-1] >= ends).any():
                raise file.damaged(model.name, f"its counts of {name} are out of range")
            tables[name] = Table(rows[:, :-1], rows[:, -1].astype(np.float64))
        return cls(forms, lemmas, model.tagset.tags, tables)

    def __add__(self, other: "Counts") -> "Counts":
        return _merged([self, other])[0]

    def arrays(self) -> Arrays:
        tables = {
            f"counts.{name}": np.column_stack(table).astype(np.int32).ravel()
            for name, table in self.tables.items()
        }
        forms, lemmas = Symbols.of(self.forms).arrays, Symbols.of(self.lemmas).arrays
        return tables | nested("forms", forms) | nested("lemmas", lemmas)


def _numbered(items: list[T], empty: T) -> tuple[list[T], Ints]:
    numbers = {item: number for number, item in enumerate(dict.fromkeys(chain([empty], items)))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, items), np.int64, len(items))


def _merged(parts: Sequence[Counts]) -> tuple[Counts, dict[str, Ints]]:
    """The sum of the counts, and the rows of all parts' tables under its numbering."""
    frequency: dict[Tag, float] = {}
    for counts in parts:
        words = counts.tables["words"]
        sums = np.bincount(words.rows[:, 1], words.counts, len(counts.tags))
        for tag, count in zip(counts.tags[1:], sums[1:].tolist(), strict=True):
            frequency[tag] = frequency.get(tag, 0) + count
    tags = [Tag(), *sorted(frequency, key=lambda tag: (-frequency[tag], tag))]
    by_part: dict[str, list[list[Any]]] = {
        "form": [list(map(plain, counts.forms)) for counts in parts],
        "lemma": [list(map(composed, counts.lemmas)) for counts in parts],
        "tag": [counts.tags for counts in parts],
        "initial": [[0, 1] for _ in parts],
    }
    shared = {kind: sorted(set(chain(*by_part[kind]))) for kind in by_part}
    shared["tag"] = tags
    renumbering = {}
    for kind, items in shared.items():
        numbers = {item: number for number, item in enumerate(items)}
        renumbering[kind] = [np.array([numbers[item] for item in part]) for part in by_part[kind]]
    rows, tables = {}, {}
    for name, kinds in COLUMNS.items():
        old = [counts.tables[name].rows for counts in parts]
        columns = [
            np.concatenate([new[old[n][:, at]] for n, new in enumerate(renumbering[kind])])
            for at, kind in enumerate(kinds)
        ]
        rows[name] = np.stack(columns, axis=1)
        weights = np.concatenate([counts.tables[name].counts for counts in parts])
        tables[name] = Table.of(*columns, counts=weights)
    return Counts(shared["form"], shared["lemma"], tags, tables), rows
