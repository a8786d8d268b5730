"""Where the tags and texts of an XML file are, in flat arrays.

No entity is fetched. A file may be a row of documents, as corpora are.
"""

import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from xml.parsers import expat

from wfst_tagger.documents.excerpts import Span
from wfst_tagger.documents.prose import Prose
from wfst_tagger.errors import TaggerError

OPEN, CLOSE, TEXT, CDATA, OTHER = range(5)
NO_ELEMENT = -1
CHUNK_BYTES = 1 << 14
_ATTRIBUTE = re.compile(r"""([^\s=<]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_SECOND_ROOT = expat.errors.codes[expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT]


class MalformedError(TaggerError):
    pass


class Tree:
    """An event lasts until the next one starts. Events and elements are numbered in order."""

    def __init__(self, prose: Prose):
        self.source = prose.source
        # Of each event. A text's element is the one that holds it.
        self.starts, self.kinds, self.elements = array("I"), bytearray(), array("i")
        # Of each element. It opens and closes at events.
        self.parents, self.opens, self.closes = array("i"), array("i"), array("i")
        self.has_text = bytearray()
        self.names = list[str]()  # without their prefixes
        self.letters = dict[str, str]()  # the entities that the file declares as one letter
        _Builder(self, prose).parse()
        self.starts.append(len(self.source))
        self.kinds.append(OTHER)

    def span(self, event: int) -> Span:
        return Span(self.starts[event], self.starts[event + 1])

    def content(self, element: int) -> Span:
        return Span(self.starts[self.opens[element] + 1], self.starts[self.closes[element]])

    def start_tag(self, element: int) -> str:
        return self.source[slice(*self.span(self.opens[element]))]

    def attributes(self, element: int) -> dict[str, str]:
        """With their values as they are written."""
        found = _ATTRIBUTE.findall(self.start_tag(element))
        return {name: double or single for name, double, single in found}

    def children(self, element: int) -> Iterator[int]:
        child = element + 1
        while child < len(self.parents) and self.parents[child] == element:
            yield child
            child = bisect_right(self.opens, self.closes[child])

    def ancestors(self, element: int) -> Iterator[int]:
        """From the element itself to its root."""
        while element != NO_ELEMENT:
            yield element
            element = self.parents[element]

    def is_within(self, element: int, *names: str) -> bool:
        return any(self.names[at] in names for at in self.ancestors(element))

    def event_at(self, place: int) -> int:
        return bisect_right(self.starts, place) - 1

    def element_round(self, event: int) -> int:
        """The one that would hold a new element that started there."""
        element = self.elements[event]
        return self.parents[element] if self.kinds[event] == OPEN else element

    def unpaired(self, span: Span) -> list[int]:
        """The tags in a stretch whose partners are outside it, as events."""
        found = list[int]()
        for event in range(
            bisect_left(self.starts, span.start), bisect_right(self.starts, span.end)
        ):
            kind = self.kinds[event]
            if kind == CLOSE and found and self.kinds[found[-1]] == OPEN:
                if self.starts[event + 1] <= span.end:
                    found.pop()
            elif kind in (OPEN, CLOSE) and span.start < self.starts[event + 1] <= span.end:
                found.append(event)
        return found

    def balanced(self, span: Span, bounds: Span) -> Span | None:
        """The least stretch round this one that an element could hold, if it is within bounds."""
        start, end = span
        for event in self.unpaired(span):
            start = min(start, self.starts[self.opens[self.elements[event]]])
            end = max(end, self.starts[self.closes[self.elements[event]] + 1])
        return Span(start, end) if bounds.start <= start and end <= bounds.end else None


class _Builder:
    """expat counts bytes of UTF-8, and the tree counts characters."""

    def __init__(self, tree: Tree, prose: Prose):
        self._tree, self._prose, self._data = tree, prose, tree.source.encode()
        self._is_ascii = len(self._data) == len(tree.source)
        self._root_byte = self._byte = self._letter = 0
        self._element, self._text_kind = NO_ELEMENT, TEXT
        self._local_names = dict[str, str]()

    def parse(self) -> None:
        while True:
            self._parser = parser = self._new_parser()
            try:
                for at in range(self._root_byte, len(self._data), CHUNK_BYTES):
                    parser.Parse(self._data[at : at + CHUNK_BYTES])
                parser.Parse(b"", True)
                return
            except expat.ExpatError as fault:
                at = self._root_byte + max(parser.ErrorByteIndex, 0)
                follows_root = self._tree.names and self._element == NO_ELEMENT
                is_next_root = fault.code == _SECOND_ROOT or self._data.startswith(b"\xef\xbb", at)
                if not (follows_root and is_next_root and at > self._root_byte):
                    cause = f"this is not well-formed XML ({expat.errors.messages[fault.code]})"
                    place = len(self._data[:at].decode(errors="ignore"))
                    raise MalformedError(str(self._prose.error(place, cause))) from None
                self._root_byte = at

    def _new_parser(self) -> expat.XMLParserType:
        parser = expat.ParserCreate("utf-8")
        parser.UseForeignDTD(True)  # a chapter's entities may be declared in its book
        parser.StartElementHandler, parser.EndElementHandler = self._opened, self._closed
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._text, self._declared
        parser.DefaultHandler = self._other  # which also stops the expansion of entities
        return parser

    def _add(self, kind: int) -> None:
        tree, byte = self._tree, self._root_byte + self._parser.CurrentByteIndex
        passed = byte - self._byte
        self._letter += passed if self._is_ascii else len(self._data[self._byte : byte].decode())
        self._byte = byte
        tree.starts.append(self._letter)
        tree.kinds.append(kind)
        tree.elements.append(self._element)

    def _opened(self, name: str, _: object) -> None:
        tree = self._tree
        if name not in self._local_names:
            self._local_names[name] = name.rpartition(":")[2]
        tree.parents.append(self._element)
        tree.opens.append(len(tree.kinds))
        tree.closes.append(0)
        tree.has_text.append(False)
        self._element = len(tree.names)
        tree.names.append(self._local_names[name])
        self._add(OPEN)

    def _closed(self, _: str) -> None:
        tree = self._tree
        tree.closes[self._element] = len(tree.kinds)
        self._add(CLOSE)
        self._element = tree.parents[self._element]

    def _text(self, text: str) -> None:
        if self._tree.kinds[-1] != self._text_kind:
            self._add(self._text_kind)
        if not text.isspace():
            self._tree.has_text[self._element] = True

    def _other(self, written: str) -> None:
        if written.startswith("&") and self._element != NO_ELEMENT:
            self._text(written)
        else:
            self._text_kind = CDATA if written == "<![CDATA[" else TEXT
            self._add(OTHER)

    def _declared(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value and len(value) == 1 and not is_parameter:
            self._tree.letters.setdefault(name, value)
