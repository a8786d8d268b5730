"""From a file or a text to its blocks of prose, in any syntax."""

import re
from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING

from wfst_tagger.documents.excerpts import Spelling
from wfst_tagger.documents.prose import Block, Prose, Role
from wfst_tagger.documents.syntaxes import MARKUP, PLAIN
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import Source
from wfst_tagger.files.contents import Contents

if TYPE_CHECKING:
    from wfst_tagger.documents.xml.tree import Tree

_MODULES = {"srt": "subtitles", "vtt": "subtitles"}
_XML_ENCODING = rb"""\A<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)"""
_ENCODINGS = {
    "xml": _XML_ENCODING,
    "html": rb"""(?i)(?:<meta[^>]*charset|<\?xml[^>]*encoding)\s*=\s*["']?([\w.-]+)""",
    "tex": rb"(?m)^[^%\n]*\\usepackage\[(latin\d|cp\d+|koi8-r)\]\{inputenc\}",
}
_COMMENT_ENCODING = rb"\A(?:.*\n)?.*coding[:=][ \t]*([\w.-]+)"  # as Python and Emacs read it


def contents_of(source: Source, syntax: str) -> Contents:
    """In the encoding that the file declares, as its syntax has files do."""
    pattern = _ENCODINGS.get(syntax, _COMMENT_ENCODING)
    found = re.search(pattern, source.start()[:8192]) if syntax != PLAIN else None
    declared = found[1].decode() if found else None
    if (
        syntax == "html"
        and declared
        and re.fullmatch("(?i)iso-?8859-1|latin-?1|us-ascii", declared)
    ):
        declared = "cp1252"  # as browsers take these
    return Contents.of(source, declared, is_binding=syntax == "xml")


class Document:
    """Messages have the `name`. A text with none is a fragment, and its faults get no notice.

    `is_in_place` is for XML that is to get new elements. With `is_lenient`, XML that is not well
    formed is read as HTML is.
    """

    def __init__(
        self,
        text: str,
        syntax: str,
        name: str | None = None,
        is_in_place: bool = False,
        is_lenient: bool = False,
    ):
        self.text, self._name, self._prose = text, name, Prose(text, name)
        self.names = self._prose.names  # of a program, which are no errors in its comments
        self.tree: Tree | None = None  # of XML, once its first block has been drawn
        self._blocks = self._read(syntax, is_in_place, is_lenient)

    def blocks(self) -> Iterator[Block]:
        """They can be drawn once."""
        try:
            yield from self._blocks
        except RecursionError:
            advice = "read it as text, with --from or --syntax"
            raise TaggerError(f"{self._name or 'the text'}: it nests too deep; {advice}") from None

    def paragraphs(self) -> Iterator[Block]:
        """The blocks that a reader would call the text."""
        return (block for block in self.blocks() if block.role != Role.LABEL)

    def _read(self, syntax: str, is_in_place: bool, is_lenient: bool) -> Iterator[Block]:
        prose = self._prose
        if syntax == PLAIN:
            prose.block.add(self.text.replace("\ufeff", " "), 0, len(self.text), Spelling.LITERAL)
            yield prose.block
        elif syntax == "xml":
            yield from self._read_xml(is_in_place, is_lenient)
        else:
            if syntax in MARKUP:
                import_module(f"{__package__}.{_MODULES.get(syntax, syntax)}").find(prose)
            else:
                import_module(f"{__package__}.code").find(prose, syntax)
            prose.part()
            yield from prose.blocks

    def _read_xml(self, is_in_place: bool, is_lenient: bool) -> Iterator[Block]:
        from wfst_tagger.documents.xml import Reader
        from wfst_tagger.documents.xml.tree import MalformedError

        try:
            reader = Reader(self._prose, is_in_place)
        except MalformedError as fault:
            if not is_lenient:
                raise
            if self._name:
                notify(f"{fault}; it is read as HTML, and not changed")
            self._prose.is_frozen = True
            yield from self._read("html", is_in_place, is_lenient)
            return
        self.tree = reader.tree
        yield from reader.blocks()
