"""Dictionaries: the words that are right, as an automaton, from whatever file lists them."""

import hashlib
import math
import os
from array import array
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import accumulate

from wfst_tagger.automata.tables import Arrays
from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.files import FilePath, Json, Source
from wfst_tagger.files.places import cache_folder
from wfst_tagger.files.rows import parse_number, read_rows
from wfst_tagger.lexicon.lexicon import lower_case
from wfst_tagger.lexicon.wordlist import HEADINGS
from wfst_tagger.model import file
from wfst_tagger.sentence import composed
from wfst_tagger.spelling import hunspell
from wfst_tagger.spelling.search import NOT_FINAL, Automaton

LAYOUT = b"1"  # part of each cached file's key; raise it when compiling changes
# A state: the cost of ending there, and (letter, target, cost) for each arc.
States = Sequence[tuple[float, Sequence[tuple[str, int, float]]]]


class Dictionary:
    """If it `has_counts`, a word's weight is -log of its share; otherwise all weights are 0."""

    def __init__(self, header: Json, arrays: Arrays):
        self.automaton = Automaton(arrays)
        self.has_counts, self.alphabet = bool(header["has_counts"]), str(header["alphabet"])
        self.also_knows: Callable[[str], bool] | None = None  # compounds, which are not listed

    @classmethod
    def of_counts(cls, counts: Mapping[str, float]) -> "Dictionary":
        key = "\n".join(f"{word}\t{count}" for word, count in counts.items()).encode()
        return _cached([key], lambda: _from_words(counts))

    @classmethod
    def open(cls, path: FilePath, encoding: str | None = None) -> "Dictionary":
        """A word list, a Hunspell `.dic` beside its `.aff`, or an HFST acceptor or analyser."""
        stem, suffix = os.path.splitext(path)
        if suffix == ".aff" or (suffix == ".dic" and os.path.exists(stem + ".aff")):
            contents = [_contents(stem + ".aff"), _contents(stem + ".dic")]
            found = _cached(contents, lambda: _from_words(dict.fromkeys(hunspell.forms(stem), 1)))
            found.also_knows = hunspell.compound_check(stem, contents[0])
            return found
        if not os.path.isfile(path) and os.path.exists(path):  # a pipe can be read only once
            return cls(*_from_words(_read_word_list(path, encoding)))
        if (data := _contents(path)).startswith(b"HFST\0"):
            return _cached([data], lambda: _from_hfst(path))
        contents = [data, str(encoding).encode()]
        return _cached(contents, lambda: _from_words(_read_word_list(path, encoding)))

    def cost(self, word: str) -> float | None:
        """The weight of a word as it stands, or with fewer capitals; None if it is not there."""
        cost: float | None = self.automaton.cost(word)
        if cost is None and not word.islower():
            cost = self.automaton.cost(lower_case(word))
            if cost is None and word.isupper():
                cost = self.automaton.cost(word[0] + lower_case(word[1:]))
        return cost


def _contents(path: FilePath) -> bytes:
    try:
        with open(path, "rb") as opened:
            return opened.read()
    except OSError as fault:
        raise TaggerError(f"{path}: {fault.strerror}") from None


def _cached(contents: list[bytes], build: Callable[[], tuple[Json, Arrays]]) -> Dictionary:
    key = hashlib.sha256(b"\0".join([LAYOUT, *contents])).hexdigest()[:32]
    path = cache_folder() / f"{key}.dictionary"
    with suppress(ValueError, LookupError):
        return Dictionary(*file.read(path))
    compiled = build()
    with suppress(TaggerError):  # with no cache to write to, it is compiled each time
        file.write(path, *compiled)
    return Dictionary(*compiled)


def _read_word_list(path: FilePath, encoding: str | None) -> dict[str, float]:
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
        counts[composed(row[0]).replace("’", "'")] += count
    if not counts.keys() - {""}:
        raise TaggerError(f"{path}: the dictionary has no words")
    return counts


def _column_of_counts(rows: list[list[str]]) -> int | None:
    for column in (-1, 0):
        numbers = sum(len(row) > 1 and parse_number(row[column]) is not None for row in rows)
        if 2 * numbers > len(rows):
            return column
    return None


def _from_words(counts: Mapping[str, float]) -> tuple[Json, Arrays]:
    """A trie. A state costs what the likeliest word through it does, for best-first search."""
    has_counts, total = len(set(counts.values())) > 1, sum(counts.values())
    least = min((count for count in counts.values() if count), default=1) / 2
    arcs: list[list[tuple[str, int, float]]] = [[]]
    reached, finals, states = [0.0], [NOT_FINAL], {"": 0}
    for word in sorted(filter(None, counts), key=lambda word: (-counts[word], word)):
        cost, known = math.log(total / max(counts[word], least)) if has_counts else 0.0, len(word)
        while word[:known] not in states:
            known -= 1
        state = states[word[:known]]
        for end in range(known + 1, len(word) + 1):
            arcs[state].append((word[end - 1], len(arcs), cost - reached[state]))
            state = states[word[:end]] = len(arcs)
            arcs.append([])
            reached.append(cost)
            finals.append(NOT_FINAL)
        finals[state] = cost - reached[state]
    return _packed(list(zip(finals, arcs, strict=True)), has_counts)


def _from_hfst(path: FilePath) -> tuple[Json, Arrays]:
    from wfst_tagger.lexicon.analyser import Analyser

    found = Analyser(path).acceptor()
    states = [(0 if final else NOT_FINAL, [(*arc, 0.0) for arc in arcs]) for final, arcs in found]
    return _packed(states, False)


def _packed(states: States, has_counts: bool) -> tuple[Json, Arrays]:
    keys = {letter: lower_case(letter) for letter in {arc[0] for _, arcs in states for arc in arcs}}
    ordered = [
        arc
        for _, arcs in states
        for arc in (sorted(arcs, key=lambda arc: (keys[arc[0]], arc)) if len(arcs) > 1 else arcs)
    ]
    arrays = {
        "firsts": array("i", accumulate((len(arcs) for _, arcs in states), initial=0)),
        "letters": array("i", [ord(arc[0]) for arc in ordered]),
        "keys": array("i", [ord(keys[arc[0]]) for arc in ordered]),
        "targets": array("i", [arc[1] for arc in ordered]),
        "weights": array("f", [arc[2] for arc in ordered]),
        "finals": array("f", [final for final, _ in states]),
    }
    return {"has_counts": has_counts, "alphabet": "".join(sorted(set(keys.values())))}, arrays
