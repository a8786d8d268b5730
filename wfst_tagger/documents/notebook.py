"""Jupyter notebooks: their cells of Markdown, and the comments of their code. No output."""

import json
import re
from collections.abc import Iterator
from typing import Any

from wfst_tagger.documents import code, html, languages, markdown
from wfst_tagger.documents.excerpts import Excerpt, Spelling
from wfst_tagger.documents.prose import Prose

_DECODER = json.JSONDecoder()
_BETWEEN = re.compile(r"[\s,:\ufeff]*")
_ESCAPE = re.compile(r"\\ud[89ab]\w\w\\ud[c-f]\w\w|\\u\w{4}|\\.", re.IGNORECASE)
_MAGIC = re.compile(r"\s*%%(\w+)(.*)")
_MAGIC_LINE = re.compile(r"\A\s*%%\w+.*")
_OWN_LANGUAGE = ("time", "timeit", "capture", "prun", "debug", "cython")  # after these magics


def find(prose: Prose) -> None:
    start = _skipped(prose.source, 0)
    try:
        notebook = json.loads(prose.source[start:])
    except json.JSONDecodeError as fault:
        raise prose.error(start + fault.pos, f"this is not valid JSON ({fault.msg})") from None
    if not isinstance(notebook, dict) or not notebook.keys() & {"cells", "worksheets"}:
        raise prose.error(start, "this is no notebook: it has no cells")
    language = _language_of(notebook)
    if not languages.is_language(language):
        prose.report(0, f"comments in {language} are not known, and are not read")
    members = _members(prose.source, start)
    sheets = [members] if "cells" in members else _objects(prose.source, members["worksheets"])
    for sheet in sheets:
        for cell in _objects(prose.source, sheet.get("cells")):
            _add_cell(prose, cell, language)


def _language_of(notebook: dict[str, Any]) -> str:
    for path in ("kernelspec", "language"), ("language_info", "name"):
        value = notebook.get("metadata")
        for key in path:
            value = value.get(key) if isinstance(value, dict) else None
        if isinstance(value, str) and value:
            return re.sub(r"(?<=\+\+)\d+", "", value.lower())
    return "python"


def _add_cell(prose: Prose, cell: dict[str, int], language: str) -> None:
    start = cell.get("source", cell.get("input"))
    if start is None or "cell_type" not in cell:
        return
    kind = _DECODER.raw_decode(prose.source, cell["cell_type"])[0]
    with prose.through(_text_at(prose.source, start)):
        if kind == "code" and (magic := _MAGIC.match(prose.source)):
            named = magic[1].lower()
            named = languages.language_of(magic[2].split(" ")[-1], "") or named
            kind = "markdown" if named == "markdown" else "html" if named == "html" else kind
            language = language if named in _OWN_LANGUAGE else named
        if kind in ("markdown", "heading", "html"):
            with prose.through(Excerpt.replacing(prose.source, _MAGIC_LINE, lambda _: "")):
                (html if kind == "html" else markdown).find(prose)
        elif kind == "code" and languages.is_language(language):
            code.find(prose, language, is_fragment=True)
    prose.part()


def _text_at(source: str, start: int) -> Excerpt:
    """Of a string, or of a list of them."""
    text = Excerpt()
    for first in _items(source, start) if source[start] == "[" else [start]:
        if source[first] != '"':
            continue
        copied, end = first + 1, _DECODER.raw_decode(source, first)[1] - 1
        for escape in _ESCAPE.finditer(source, copied, end):
            text.copy(source, copied, escape.start())
            letter = json.loads(f'"{escape[0]}"').encode(errors="replace").decode()
            text.add(letter, *escape.span(), Spelling.MEANT)
            copied = escape.end()
        text.copy(source, copied, end)
    return text


def _objects(source: str, start: int | None) -> Iterator[dict[str, int]]:
    items = _items(source, start) if start is not None and source[start] == "[" else []
    return (_members(source, at) for at in items if source[at] == "{")


def _members(source: str, start: int) -> dict[str, int]:
    """Where each value of an object starts."""
    items = _items(source, start)
    return {_DECODER.raw_decode(source, key)[0]: next(items) for key in items}


def _items(source: str, start: int) -> Iterator[int]:
    """Where each item of a list starts; or each key and value of an object."""
    at = _skipped(source, start + 1)
    while source[at] not in "]}":
        yield at
        at = _skipped(source, _DECODER.raw_decode(source, at)[1])


def _skipped(source: str, at: int) -> int:
    between = _BETWEEN.match(source, at)
    return between.end() if between else at
