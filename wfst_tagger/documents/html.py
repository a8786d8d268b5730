"""HTML: the text of elements that are not code, and the attributes that a reader may see."""

import re
from html import unescape
from html.parser import HTMLParser
from typing import NamedTuple

from wfst_tagger.documents.prose import Prose, Role
from wfst_tagger.documents.templates import has_braces, without_templates
from wfst_tagger.documents.vocabularies import HTML, Kind

_ATTRIBUTE = re.compile(r"""([^\s=<>"']+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_SEEN = ("alt", "title", "placeholder", "aria-label")
_ENTITY = re.compile(r"&#?\w{1,32};?")
_EMPTY = ("br", "img", "input")
_NOT_PROSE = (Kind.GAP, Kind.LISTING, Kind.HIDDEN, Kind.PAUSE)
_CONTAINERS = {"p", "div", "li", "td", "th", "dd", "dt", "h1", "h2", "h3", "h4", "h5", "h6", "ruby"}
_SET_BY_SCRIPT = re.compile(
    r"""\sclass=["']?(?:[\w-]+ )*(?:mermaid|plantuml|math|arithmatex)["' >]"""
)
_INDEX = re.compile(r"<su[pb][^>]*>\s*(?:<a\b|[\[\d*†])", re.IGNORECASE)
_NOTE_MARK = re.compile(  # a short link, or a number after a stop
    r"(?i)(?:(?<=[.,;:!?”])<sup[^>]*>|<sup[^>]*>\[?<a\b[^>]*>)"
    r"(?:<[^>]*>|&#9[13];|[\[\]\d*†]|\b[a-z]\b){1,20}?</sup>"
)
_FRONT_MATTER = re.compile(r"(?s)\A---[ \t]*\n(?:.*?\n)??---[ \t]*(?=\n)")


def find(prose: Prose) -> None:
    with prose.through(without_templates(prose.source)):
        matter = _FRONT_MATTER.match(prose.source)
        elements = Elements(prose)
        elements.read(matter.end() if matter else 0, len(prose.source))
        elements.finish()


def add_text(prose: Prose, start: int, end: int) -> None:
    """With its entities decoded."""
    for entity in _ENTITY.finditer(prose.source, start, end):
        if (meaning := unescape(entity[0])) != entity[0]:
            prose.add(start, entity.start())
            prose.add(*entity.span(), meaning)
            start = entity.end()
    prose.add(start, end)


class _Hiding(NamedTuple):
    """An open element whose content is no prose."""

    tag: str
    start: int
    inner: list[str]  # the elements that are open in it


class Elements:
    """Follows the elements of a page, or those that are strewn through Markdown."""

    def __init__(self, prose: Prose):
        self._prose, self._last_tag = prose, ""
        self._hiding: _Hiding | None = None

    @property
    def hides_text(self) -> bool:
        return self._hiding is not None

    def read(self, start: int, end: int) -> None:
        while start < end:
            start = _Parser(self, self._prose, start, end).read()

    def finish(self) -> None:
        if self._hiding:
            cause = f"<{self._hiding.tag}> is not closed, so what follows it is not read"
            self._prose.report(self._hiding.start, cause)
        self._hiding = None

    def text(self, start: int, end: int) -> None:
        if not self._hiding:
            is_value = self._last_tag == "option"  # which a form may send
            with self._prose.frozen(is_value or has_braces(self._prose.source[start:end])):
                add_text(self._prose, start, end)
            self._last_tag = "" if self._prose.source[start:end].strip() else self._last_tag

    def opened(self, tag: str, start: int, written: str) -> None:
        prose, kind = self._prose, HTML.get(tag.rpartition(":")[2])
        if tag in ("div", "span") and _SET_BY_SCRIPT.search(written):
            kind = Kind.GAP if tag == "span" else Kind.LISTING
        if self._hiding and not (self._hiding.tag in ("rt", "rp") and tag in ("rt", "rp", "rb")):
            self._hiding.inner.append(tag)
            return
        self._hiding, follows_link = None, (self._last_tag, tag) == ("/a", "a")
        if kind == Kind.GAP:
            prose.gap(start, start + len(written))
        elif kind in (Kind.BLOCK, Kind.LISTING) or tag == self._last_tag == "br":
            prose.part()
        elif tag == "br":
            prose.line(start)
        elif tag == "sup" and _NOTE_MARK.match(prose.source, start):
            prose.edge(start)
            kind = Kind.HIDDEN
        elif kind == Kind.PAUSE or follows_link or _INDEX.match(prose.source, start):
            prose.space(start)
        elif kind is None or tag in ("a", "span", "label", "time"):
            prose.seam(start)
        if kind in _NOT_PROSE and tag not in _EMPTY:
            self._hiding = _Hiding(tag, start, [])
        elif "=" in written:
            self._add_labels(start, written)
        self._last_tag = tag

    def closed(self, tag: str, start: int) -> None:
        if hiding := self._hiding:
            if tag in hiding.inner:
                del hiding.inner[len(hiding.inner) - 1 - hiding.inner[::-1].index(tag) :]
                return
            if tag != hiding.tag and tag not in _CONTAINERS:
                return
            if tag not in (hiding.tag, "ruby"):
                self._prose.report(hiding.start, f"<{hiding.tag}> is not closed before </{tag}>")
            self._hiding = None
        kind = HTML.get(tag)
        if kind in (Kind.BLOCK, Kind.LISTING):
            self._prose.part()
        elif kind is None or tag in ("a", "span", "label", "time", "sup"):
            self._prose.seam(start)
        self._last_tag = tag if tag == "br" else f"/{tag}"

    def _add_labels(self, start: int, written: str) -> None:
        for found in _ATTRIBUTE.finditer(written):
            if found[1].lower() in _SEEN:
                first, end = found.span(found.lastindex or 0)
                with self._prose.aside(Role.LABEL):
                    add_text(self._prose, start + first, start + end)


class _Parser(HTMLParser):
    """A text is passed on when the next thing starts, since only then is its end known."""

    def __init__(self, elements: Elements, prose: Prose, start: int, end: int):
        super().__init__()
        self._elements, self._prose, self._end = elements, prose, end
        self._text = prose.source[start:end]
        self._lines = [start, *(start + found.end() for found in re.finditer("\n", self._text))]
        self._text_start: int | None = None

    def read(self) -> int:
        """Says where to go on, if it has met something that it cannot get past."""
        try:
            self.feed(self._text)
        except AssertionError:  # as `html.parser` says of a marked section that it does not know
            at = self._end_text()
            return self._prose.source.find(">", at, self._end) + 1 or self._end
        at = self._end_text()
        if at >= self._end or self._elements.hides_text:
            return self._end
        opening = re.match(r"<!--|</?\w*", self._prose.source[at : at + 20])
        if not opening:  # only text is left
            self._elements.text(at, self._end)
            return self._end
        self._prose.report(at, f"{opening[0]} is not closed; what follows it is read as text")
        return at + opening.end()

    def handle_data(self, data: str) -> None:
        if self._text_start is None:
            self._text_start = self._place()

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._elements.opened(tag, self._end_text(), self.get_starttag_text() or "")

    def handle_endtag(self, tag: str) -> None:
        self._elements.closed(tag, self._end_text())

    def handle_comment(self, data: str) -> None:
        self._end_text()

    handle_pi = handle_decl = unknown_decl = handle_comment  # type: ignore[assignment]

    def _end_text(self) -> int:
        at = self._place()
        if self._text_start is not None:
            self._elements.text(self._text_start, at)
        self._text_start = None
        return at

    def _place(self) -> int:
        line, column = self.getpos()
        return self._lines[line - 1] + column
