"""HTML: the text of elements that are not code, and the attributes that a reader sees."""

import re
from html import unescape
from html.parser import HTMLParser

from wfst_tagger.spelling.prose.pieces import BREAK, OBJECT, Prose

CODE = {"script", "style", "code", "pre", "kbd", "samp", "var", "tt", "math", "svg", "listing"}
_IN_WORDS = {"b", "i", "em", "strong", "u", "s", "mark", "small", "wbr", "font"}
_IN_LINES = {"a", "span", "abbr", "cite", "dfn", "q", "sub", "sup", "br", "time", "img"}
_ATTRIBUTE = re.compile(r"""([^\s=<>"']+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_SEEN = ("alt", "title", "placeholder", "aria-label")
_ENTITY = re.compile(r"&#?\w+;?")


def find(prose: Prose, start: int = 0, end: int | None = None) -> None:
    parser = _Parser(prose, start, text := prose.source[start:end])
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # as `html.parser` says of a marked section that it does not know
        parser.handle_data("")
    parser.end_text(start + len(text))


def add_text(prose: Prose, start: int, end: int) -> None:
    """With its entities decoded."""
    for entity in _ENTITY.finditer(prose.source, start, end):
        prose.add(start, entity.start())
        prose.add(*entity.span(), unescape(entity[0]))
        start = entity.end()
    prose.add(start, end)


class _Parser(HTMLParser):
    """A text is added when the next thing starts, since only then is its end known."""

    def __init__(self, prose: Prose, start: int, text: str):
        super().__init__()
        self._prose, self._text_start = prose, -1
        self._lines = [start, *(start + found.end() for found in re.finditer("\n", text))]
        self._open_code: list[str] = []

    def end_text(self, at: int) -> None:
        if self._text_start >= 0:
            add_text(self._prose, self._text_start, at)
        self._text_start = -1

    def handle_data(self, data: str) -> None:
        if self._text_start < 0 and not self._open_code:
            self._text_start = self._place()

    def handle_starttag(self, tag: str, attrs: object) -> None:
        at = self._pass(tag)
        self._open_code += [tag] * (tag in CODE)
        for found in _ATTRIBUTE.finditer(self.get_starttag_text() or ""):
            if found[1].lower() in _SEEN and not self._open_code:
                start, end = found.span(found.lastindex or 0)
                self._prose.part(at)
                add_text(self._prose, at + start, at + end)
                self._prose.part(at + end)

    def handle_endtag(self, tag: str) -> None:
        self._pass(tag)
        if tag in self._open_code:
            del self._open_code[len(self._open_code) - 1 - self._open_code[::-1].index(tag) :]

    def handle_comment(self, data: str) -> None:
        self._pass("br")

    def handle_pi(self, data: str) -> None:
        self._pass("")

    handle_decl = unknown_decl = handle_pi  # type: ignore[assignment]

    def _place(self) -> int:
        line, column = self.getpos()
        return self._lines[line - 1] + column

    def _pass(self, tag: str) -> int:
        self.end_text(at := self._place())
        if tag not in _IN_WORDS:
            self._prose.part(at, OBJECT if tag in CODE else " " if tag in _IN_LINES else BREAK)
        return at
