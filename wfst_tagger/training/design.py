"""A design: the TOML file that says which models a method has. See docs/finite-state.md."""

import os
import re
import tomllib
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from typing import Any, NamedTuple

from wfst_tagger.errors import TaggerError, error_at
from wfst_tagger.files import FilePath, Json, Source
from wfst_tagger.files.places import shipped
from wfst_tagger.files.rows import read_rows
from wfst_tagger.scoring.hints import WORD_VIEW, Template
from wfst_tagger.training.settings import COUNTED_METHODS, METHODS
from wfst_tagger.typography import plain

SKIP = "_"
LONGEST_WINDOW, MOST_NGRAMS, HEAVIEST = 8, 40, 10
ESTIMATES = ("transition", "emission", "count")
NO_SUB_LABELS = -1

_LEARNED_KEYS = ("order", "sublabel_order", "guesses", "feature")
_KEYS = {
    "": ("method", "inherit", "drop", "ngram", *_LEARNED_KEYS),
    "ngram": ("name", "views", "weight", "start", "estimate", "over", "strength"),
    "feature": ("views", "at", "words"),
}


class Ngram(NamedTuple):
    name: str
    views: tuple[str, ...]
    estimate: str = "transition"
    weight: float | None = 1.0  # None: it is tuned
    start: float = 0.5  # of the tuning
    over: str = ""  # the shorter model whose machines stand for this one's backoff
    strength: float | None = None


@dataclass(frozen=True)
class Design:
    method: str
    ngrams: tuple[Ngram, ...] = ()
    order: int = 2
    sublabel_order: int = 2
    guesses: int | None = None
    templates: tuple[Template, ...] = ()
    text: str | None = None  # a user's
    places: tuple[tuple[str, str], ...] = ()  # each view, and the file and line that name it

    def error(self, view: str, cause: str) -> TaggerError:
        return TaggerError(f"{dict(self.places).get(view, 'the design')}: {cause}")


def design_text(method: str) -> str:
    """A method's own design, to copy."""
    if method in COUNTED_METHODS:
        return Source(shipped("designs", f"{method}.toml")).text()
    return f'method = "{method}"\norder = 2\nsublabel_order = 2\n'


@cache
def stock_design(method: str) -> Design:
    return replace(parse_design(design_text(method), method, method), text=None)


def read_design(path: FilePath, method: str | None, encoding: str | None = None) -> Design:
    """`method` is the one that was asked for beside the file, if any."""
    return parse_design(Source.beside_input(path, encoding).text(), os.fspath(path), method)


def parse_design(text: str, file: str, method: str | None) -> Design:
    try:
        top = _Table(tomllib.loads(text), "", 0, text.split("\n"), file)
    except tomllib.TOMLDecodeError as fault:
        found = re.search(r" \(at line (\d+).*", str(fault))
        line = int(found[1]) if found else text.rstrip().count("\n") + 1
        cause = str(fault).partition(" (at ")[0].lower()
        advice = 'a line is key = value, with text in quotation marks, as in method = "hmm"'
        raise error_at(file, line, f"this is not valid TOML ({cause}); {advice}") from None
    stated = top.choice("method", METHODS, method or "crf")
    if method and stated != method:
        raise top.error("method", f"its method is {stated}, not {method}; leave out --method")
    for key in _LEARNED_KEYS:
        if key in top.values and stated in COUNTED_METHODS:
            raise top.error(key, f'{key} is for a learned method; write method = "crf", or drop it')

    inherits = top.value("inherit", bool, True) and stated in COUNTED_METHODS
    inherited = stock_design(stated).ngrams if inherits else ()
    ngrams = {ngram.name: ngram for ngram in inherited}
    for name in top.strings("drop", []):
        if not ngrams.pop(name, None):
            has = ", ".join(ngram.name for ngram in inherited) or "none; see order"
            raise top.error("drop", f"there is no model {name!r} to drop; {stated} has {has}")
    places, added = dict[str, str](), set[str]()
    for table in top.tables("ngram"):
        ngram = _ngram(table, ngrams)
        if ngram.name in added or len(ngrams) >= MOST_NGRAMS:
            cause = f"each of up to {MOST_NGRAMS} n-grams needs a name of its own"
            raise table.error("name", f"{cause}; {ngram.name!r} is taken, or one too many")
        ngrams[ngram.name] = ngram
        added.add(ngram.name)
        places = {view: f"{file}:{table.line('views')}" for view in ngram.views} | places
    order = top.choice("order", (0, 1, 2), 2)
    sublabel_order = top.choice("sublabel_order", ("none", 0, 1, 2), 2)
    return Design(
        method=stated,
        ngrams=tuple(ngrams.values()),
        order=order,
        sublabel_order=NO_SUB_LABELS if sublabel_order == "none" else sublabel_order,
        guesses=int(top.number("guesses", 1, 1000)) if "guesses" in top.values else None,
        templates=tuple(map(_template, top.tables("feature"))),
        text=text,
        places=tuple(places.items()),
    )


def _ngram(table: "_Table", earlier: dict[str, Ngram]) -> Ngram:
    views = tuple(view.replace(" ", "") for view in table.strings("views", None))
    if not 1 <= len(views) <= LONGEST_WINDOW:
        cause = f"a window has 1 to {LONGEST_WINDOW} words, not {len(views)}"
        raise table.error("views", f'{cause}; write views = ["tag", "tag"], or the like')
    if SKIP in (views[0], views[-1]):
        raise table.error("views", f"only a word inside the window can be skipped; drop the {SKIP}")
    estimate = table.choice("estimate", ESTIMATES, "transition")
    if estimate == "emission" and (views.count("entry") != 1 or "entry" not in views[-2:]):
        advice = 'as the last view or the one before it: ["tag", "entry", "tag"]'
        raise table.error("views", f"an emission has the word's entry once, {advice}")
    name = table.value("name", str, " ".join(views))
    if not re.fullmatch(r"[^.\x00-\x1f]+", name):
        raise table.error("name", "a name is one line of text with no full stop; choose another")
    over = table.value("over", str, "")
    if over and not (over in earlier and is_shorter(earlier[over].views, views)):
        advice = "name an earlier n-gram whose views end this one's, or leave it out"
        raise table.error("over", f"this cannot stand over {over!r}; {advice}")
    is_tuned = table.values.get("weight") == "tune"
    return Ngram(
        name=name,
        views=views,
        estimate=estimate,
        weight=None if is_tuned else table.number("weight", 0, HEAVIEST, 1, 'or "tune"'),
        start=table.number("start", 0, HEAVIEST, 0.5),
        over=over,
        strength=table.number("strength", 0.01, 1000) if "strength" in table.values else None,
    )


def is_shorter(views: tuple[str, ...], longer: tuple[str, ...]) -> bool:
    return len(views) < len(longer) and longer[-len(views) :] == views


def _template(table: "_Table") -> Template:
    classes = {}
    if "words" in table.values:
        path = os.path.join(os.path.dirname(table.file), table.value("words", str, ""))
        if not os.path.isfile(path):
            raise table.error("words", f"there is no file {path}; name one beside the design")
        classes = {
            plain(word): (*rest, "listed")[0] for _, (word, *rest) in read_rows(Source(path))
        }
    views = table.strings("views", ["listed"] if "words" in table.values else None)
    for view in views:
        if not WORD_VIEW.fullmatch(view):
            known = "form, written, shape, listed, suffix3, prefix2 or the like"
            raise table.error("views", f"a feature has no view {view!r}; write {known}")
    if ("listed" in views) != ("words" in table.values):
        raise table.error("views", 'the view listed goes with words = "FILE"; give both or neither')
    offsets = table.value("at", list, [0] * len(views))
    if len(offsets) != len(views) or not views or not all(type(n) is int for n in offsets):
        raise table.error("at", "give a whole number for each view, as in at = [-1, 0]")
    return Template(views, offsets, classes)


def did_you_mean(word: str, known: Collection[str]) -> str:
    by_lower = {name.lower(): name for name in known}
    near = get_close_matches(word.lower(), by_lower, 1)
    return f"did you mean {by_lower[near[0]]}?" if near else f"write one of {', '.join(known)}"


class _Table:
    """A table of the file, which knows its keys' lines. tomllib does not keep them."""

    def __init__(self, values: Json, kind: str, start: int, lines: list[str], file: str):
        self.values, self.file, self._start, self._lines = values, file, start, lines
        for key in values:
            if key not in _KEYS[kind]:
                advice = did_you_mean(key, _KEYS[kind])
                if kind and key in _KEYS[""]:
                    advice = "move it above the first table"
                raise self.error(key, f"there is no key {key} here; {advice}")

    def line(self, key: str) -> int:
        pattern = re.compile(rf"\s*\[*\s*[\"']?{re.escape(key)}\b")
        for number, line in enumerate(self._lines[self._start :], self._start + 1):
            if pattern.match(line):
                return number
            if self._start and line.lstrip().startswith("[["):
                break
        return max(self._start, 1)

    def error(self, key: str, cause: str) -> TaggerError:
        return error_at(self.file, self.line(key), cause)

    def value(self, key: str, kind: type, default: object) -> Any:
        if not isinstance(found := self.values.get(key, default), kind):
            shape = {bool: "true or false", str: "text in quotation marks", list: "a list in [ ]"}
            raise self.error(key, f"write {key} as {shape[kind]}")
        return found

    def strings(self, key: str, default: list[str] | None) -> list[str]:
        found = self.values.get(key, default)
        if not isinstance(found, list) or not all(isinstance(item, str) for item in found):
            raise self.error(key, f'this needs {key}, as a list of names: {key} = ["…", "…"]')
        return found

    def choice(self, key: str, choices: Collection[object], default: object) -> Any:
        if (found := self.values.get(key, default)) not in choices or type(found) in (bool, float):
            advice = did_you_mean(str(found), list(map(str, choices)))
            raise self.error(key, f"{key} cannot be {found!r}; {advice}")
        return found

    def number(
        self, key: str, low: float, high: float, default: float = 0, also: str = ""
    ) -> float:
        found = self.values.get(key, default)
        if type(found) not in (int, float) or not low <= found <= high:
            advice = f"write a number from {low} to {high} {also}".rstrip()
            raise self.error(key, f"{key} cannot be {found!r}; {advice}")
        return float(found)

    def tables(self, kind: str) -> Iterator["_Table"]:
        listed = self.values.get(kind, [])
        if not isinstance(listed, list) or not all(isinstance(item, dict) for item in listed):
            raise self.error(kind, f"start each {kind} with a line [[{kind}]], in double brackets")
        heading = re.compile(rf"\s*\[\[\s*{kind}\s*\]\]")
        starts = (number for number, line in enumerate(self._lines, 1) if heading.match(line))
        for values in listed:
            yield _Table(values, kind, next(starts, self.line(kind)), self._lines, self.file)
