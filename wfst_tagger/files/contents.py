"""A whole file, as text and as bytes, so that it can be edited and keep every other byte."""

import codecs
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError
from wfst_tagger.files.reading import Source, encoding_of, marked_encoding

_SHIFTING = ("iso2022", "hz", "utf-7")  # in these, what a byte means depends on those before it


class Edit(NamedTuple):
    start: int  # in the characters of the text
    end: int
    text: str


class Contents(NamedTuple):
    name: str
    data: bytes  # decompressed
    encoding: str
    text: str  # with its own line ends, and any byte-order mark

    @classmethod
    def of(
        cls, source: Source, declared: str | None = None, is_binding: bool = False
    ) -> "Contents":
        """The encoding that a file has `declared` often outlives its conversion to UTF-8. So
        unless that `is_binding`, it holds only where the bytes are no UTF-8 and the user is silent.
        """
        data = source.data()
        if len(data) > limits.DOCUMENT_BYTES:
            raise TaggerError(f"{source.name}: it is past the limit of {limits.DOCUMENT_BYTES:,} B")
        encoding = encoding_of(data, source.encoding)
        if declared and not marked_encoding(data) and b"\0" not in data[:8]:
            if is_binding:
                encoding = _known(declared, source)
            elif not source.encoding:
                with suppress(UnicodeError):
                    return cls(source.name, data, encoding, data.decode(encoding))
                encoding = _known(declared, source)
        try:
            return cls(source.name, data, encoding, data.decode(encoding))
        except UnicodeError as fault:
            source.encoding = encoding
            raise source.undecodable(fault, 1, is_binding and bool(declared)) from None

    def can_write(self, text: str) -> bool:
        return text.encode(self.encoding, "ignore").decode(self.encoding) == text

    def edited(self, edits: Iterable[Edit]) -> bytes:
        editor = Editor(self)
        return editor.through(edits) + editor.rest()


class Editor:
    """Gives a file's bytes, piece by piece, with edits that come in order.

    Encoding the text again would not do: cp932, for one, has two spellings of many letters.
    """

    def __init__(self, contents: Contents):
        self._contents, self._letters, self._bytes = contents, 0, 0  # how far it has come
        self._encode = codecs.getincrementalencoder(contents.encoding)("xmlcharrefreplace").encode
        self._decode = codecs.getincrementaldecoder(contents.encoding)().decode
        self._is_regular = contents.text.encode(contents.encoding, "replace") == contents.data
        if not self._is_regular:
            if codecs.lookup(contents.encoding).name.startswith(_SHIFTING):
                cause = f"it cannot be edited in {contents.encoding} with no other change"
                raise TaggerError(f"{contents.name}: {cause}; convert it to UTF-8")
            self._encode("")  # which uses up any byte-order mark

    def through(self, edits: Iterable[tuple[int, int, str]]) -> bytes:
        """All up to the end of the last edit."""
        if not self._is_regular:
            return b"".join(self._spliced(*edit) for edit in edits)
        source, copied, pieces = self._contents.text, self._letters, list[str]()
        for start, end, text in edits:
            pieces += source[copied:start], text
            copied = end
        self._letters = copied
        return self._encode("".join(pieces))

    def rest(self) -> bytes:
        if self._is_regular:
            return self._encode(self._contents.text[self._letters :], True)
        return self._contents.data[self._bytes :]

    def _spliced(self, start: int, end: int, text: str) -> bytes:
        before = self._advance(start)
        self._advance(end)
        return before + self._encode(text)

    def _advance(self, letters: int) -> bytes:
        """No letter is shorter than a byte, so a step of so many bytes never goes too far."""
        data, start = self._contents.data, self._bytes
        while self._letters < letters and self._bytes < len(data):
            step = data[self._bytes : self._bytes + letters - self._letters]
            self._letters += len(self._decode(step))
            self._bytes += len(step)
        return data[start : self._bytes]


def _known(declared: str, source: Source) -> str:
    try:
        b"a".decode(declared, "ignore")
    except (LookupError, UnicodeError):
        raise source.error(1, f"the encoding {declared} is unknown") from None
    return declared
