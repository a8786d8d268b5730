"""The running text of an XML document, and where each of its letters stands.

No entity is fetched, and none that the document declares is expanded in its text.
"""

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from html.entities import html5
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple
from xml.parsers import expat

from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import Source
from wfst_tagger.files.reading import marked_encoding

# Any other element is inline if its parent has text of its own.
BLOCKS = (
    "p", "ab", "div", "l", "lg", "head", "note", "item", "list", "cell", "row", "table", "sp",
    "speaker", "stage", "s", "u", "figure", "figDesc", "trailer", "byline", "dateline", "salute",
    "signed", "li", "td", "th", "tr", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "para",
)  # fmt: skip
INLINE = (
    "hi", "emph", "name", "persName", "placeName", "orgName", "rs", "date", "num", "ref",
    "foreign", "term", "seg", "choice", "sic", "corr", "orig", "reg", "abbr", "expan", "add",
    "del", "supplied", "unclear", "lb", "pb", "cb", "milestone", "a", "b", "i", "em", "strong",
    "span", "sub", "sup",
)  # fmt: skip
LEFT_ALONE = frozenset(["teiHeader", "script", "style", "w", "pc"])
BREAKS = frozenset(["lb", "pb", "cb", "br", "gap", "space"])
ALTERNATIVES = frozenset(["choice", "app", "subst"])  # their children do not join into one word
_DECLARED = re.compile(rb"<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")


class Span(NamedTuple):
    start: int
    end: int


@dataclass
class Element:
    name: str
    prefix: str
    parent: "Element | None"
    joins: bool  # it has break="no"
    has_text: bool = False

    @property
    def is_inline(self) -> bool:
        in_text = self.parent is not None and self.parent.has_text
        return self.name in INLINE or (in_text and self.name not in BLOCKS)


class Event(NamedTuple):
    start: int  # it lasts until the next one
    kind: Literal["open", "close", "text", "other"]
    element: Element
    text: str = ""


@dataclass
class Block:
    prefix: str = ""
    text: str = ""
    places: list[Span] = field(default_factory=list)  # of each character


@dataclass
class Document:
    data: bytes  # in UTF-8, which all places refer to
    encoding: str  # as it came
    events: list[Event]
    blocks: list[Block]
    copied: int = 0  # bytes, by a writer

    def copied_to(self, end: int) -> str:
        start, self.copied = self.copied, end
        return self.data[start:end].decode()

    def balanced(self, span: Span) -> Span | None:
        """The span with the tags at its edges that make it well-formed, if there are such."""
        first, end = (bisect_left(self.events, at, key=lambda event: event.start) for at in span)
        steps = ({"open": 1, "close": -1}.get(event.kind, 0) for event in self.events[first:end])
        depths = list(accumulate(steps, initial=0))
        opens, closes = -min(depths), depths[-1] - min(depths)
        before, after = self.events[first - opens : first], self.events[end : end + closes + 1]
        if opens and (
            self.events[first].start != span.start or {e.kind for e in before} != {"open"}
        ):
            return None
        if closes and (after[0].start != span.end or {e.kind for e in after[:-1]} != {"close"}):
            return None
        return Span(
            before[0].start if opens else span.start, after[-1].start if closes else span.end
        )


def read_document(source: Source) -> Document:
    raw = source.binary(b"") or b""
    declared = _DECLARED.match(raw)
    encoding = marked_encoding(raw) or (declared[1].decode() if declared else source.encoding)
    try:
        data = raw.decode(encoding := encoding or "utf-8").encode()
    except LookupError:
        raise source.error(1, f"the encoding {encoding} is unknown") from None
    except UnicodeError as fault:
        line = raw[: getattr(fault, "start", 0)].count(b"\n") + 1
        raise source.error(line, f"this is not valid {encoding}; declare its encoding") from None
    events = _events(source, data)
    return Document(data, encoding, events, _blocks(data, events))


def _events(source: Source, data: bytes) -> list[Event]:
    parser, events = expat.ParserCreate("utf-8"), list[Event]()
    stack, in_cdata = [Element("", "", None, False)], False

    def add(kind: Literal["open", "close", "text", "other"], text: str = "") -> None:
        events.append(Event(parser.CurrentByteIndex, kind, stack[-1], text))
        stack[-1].has_text |= bool(text.strip())

    def opened(name: str, attributes: dict[str, str]) -> None:
        prefix, colon, local = name.rpartition(":")
        stack.append(Element(local, prefix + colon, stack[-1], attributes.get("break") == "no"))
        add("open")

    def closed(_: str) -> None:
        add("close")
        stack.pop()

    def other(written: str) -> None:
        nonlocal in_cdata
        if written in ("<![CDATA[", "]]>") and (in_cdata := written != "]]>"):
            notify(f"{source.name}: CDATA is left untagged")
        is_entity = written.startswith("&") and len(stack) > 1
        add("text", html5.get(written[1:], " ")[0]) if is_entity else add("other")

    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler = lambda text: add("other") if in_cdata else add("text", text)
    parser.DefaultHandler = other  # which also stops the expansion of entities
    try:
        parser.Parse(data, True)
    except expat.ExpatError as fault:
        cause = expat.errors.messages[fault.code]
        raise source.error(fault.lineno, f"this is not well-formed XML ({cause})") from None
    except ValueError as fault:
        raise TaggerError(f"{source.name}: this is not well-formed XML ({fault})") from None
    if any(event.element.name == "w" for event in events):
        notify(f"{source.name}: the words that are in <w> already are left as they are")
    return [*events, Event(len(data), "other", stack[0])]


def _blocks(data: bytes, events: list[Event]) -> list[Block]:
    blocks, hidden, is_joining = [Block()], 0, False
    for (start, kind, element, text), following in pairwise(events):
        block, is_tag = blocks[-1], kind in ("open", "close")
        if is_tag and (element.name in LEFT_ALONE or _is_html_head(element)):
            hidden += 1 if kind == "open" else -1
        if is_tag and (hidden or not element.is_inline):
            blocks += [Block()] * bool(block.text)
        elif is_tag and element.joins:
            block.text, is_joining = block.text.rstrip(), True
            del block.places[len(block.text) :]
        elif is_tag and (
            element.name in BREAKS or (element.parent and element.parent.name in ALTERNATIVES)
        ):
            block.text += " " * (not is_joining)
            block.places += [Span(start, start)] * (not is_joining)
        elif kind == "text" and not hidden and not (is_joining and text.isspace()):
            places = [Span(start, following.start)] * len(text)
            if data[start : following.start] == text.encode():
                edges = accumulate((len(letter.encode()) for letter in text), initial=start)
                places = [Span(*pair) for pair in pairwise(edges)]
            indent = len(text) - len(text.lstrip()) if is_joining else 0
            block.text += text[indent:].replace("\n", " ")
            block.places += places[indent:]
            block.prefix, is_joining = element.prefix, False
    return [block for block in blocks if block.text.strip()]


def _is_html_head(element: Element) -> bool:
    return element.name == "head" and element.parent is not None and element.parent.name == "html"
