"""The one place that turns a user's file into clean text."""

import codecs
import io
import os
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from importlib import import_module
from itertools import chain
from typing import TypeAlias

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError, error_at, notify
from wfst_tagger.files.newlines import count_lines

FilePath: TypeAlias = str | os.PathLike[str]

CHUNK_BYTES = 1 << 16  # with larger ones, the heap fragments and grows
SILENCE_SECONDS = 0.05  # a writer that is only a little slower than we are has not paused
COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_COMPRESSED = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<bz2>BZh\d(?:1AY|\x17rE))|(?P<lzma>\xfd7zXZ)")
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_BINARY = re.compile(rb"PK\x03\x04|%PDF-|\xd0\xcf\x11\xe0|HFST\0|\x89PNG|(?s:.{4})\0\0\0\0\{\"")
_TAR_MARK = slice(257, 263)


class Source:
    """A file, or standard input for `-`, that can be read once.

    It is decompressed and decoded. Unless it is `verbatim`, it loses its byte-order marks and
    every line ends in LF. Reading never waits for more input than the caller has asked for.
    """

    def __init__(
        self,
        path: FilePath,
        encoding: str | None = None,
        verbatim: bool = False,
        chunks: Iterator[bytes] | None = None,
    ):
        self.path = str.__str__(os.fsdecode(path))
        self.name = "<stdin>" if self.path == "-" else self.path
        self.encoding = encoding
        self._line = self.first_line = 1
        self.bytes_read, self._chunk_bytes = 0, CHUNK_BYTES
        self.compressor: str | None = None  # known once reading has begun
        self._file: io.BufferedReader | None = None
        self._undecoded = chunks or self._raw()
        self._original, self._is_clean = self._decoded(is_utf8=bool(chunks)), verbatim
        self._looked_at: list[bytes] = []  # what `head` has taken of the undecoded
        self._is_looking = False
        try:
            "".encode(encoding or "utf-8")
        except LookupError:
            raise TaggerError(f"unknown encoding {encoding!r}; try cp1252 or latin-2") from None

    @classmethod
    def of(cls, chunks: Iterable[bytes], name: str, first_line: int = 1) -> "Source":
        """Text that is already clean UTF-8, such as what a grammar has made of a file."""
        source = cls(name, "utf-8", verbatim=True, chunks=filter(None, chunks))
        source.first_line = first_line
        return source

    @classmethod
    def typed(cls, text: str, name: str) -> "Source":
        """Text as a user gave it, with any line ends."""
        return cls(name, "utf-8", chunks=filter(None, [text.encode(errors="replace")]))

    @classmethod
    def beside_input(cls, path: FilePath, encoding: str | None) -> "Source":
        """A lexicon or its like. The input's `encoding` holds only if it is not valid UTF-8."""
        if encoding and os.path.isfile(path):
            with suppress(TaggerError):
                return cls.of([cls(path).text().encode()], os.fspath(path))
        return cls(path, encoding)

    @property
    def suffix(self) -> str:
        """The ending of the name in lower case, under any compression."""
        stem, suffix = os.path.splitext(self.path.lower())
        return os.path.splitext(stem)[1] if suffix in COMPRESSORS else suffix

    @property
    def is_file(self) -> bool:
        """If so, reading it never waits for another program."""
        return self.path != "-" and os.path.isfile(self.path)

    @property
    def is_terminal(self) -> bool:
        return self.path == "-" and os.isatty(0)

    def is_silent(self) -> bool:
        """Whether a pipe, once it has been read, gives neither more nor its end for a moment."""
        from select import select

        if self._file is None or self._file.closed:
            return False
        return not select([self._file], [], [], SILENCE_SECONDS)[0]

    def start(self) -> bytes:
        """The first bytes that come, which are not used up."""
        if self._looked_at:
            return b"".join(self._looked_at)
        first = next(self._undecoded, b"")
        self._undecoded = chain([first] if first else [], self._undecoded)
        return first

    def binary(self, magic: bytes) -> bytes | None:
        """All the bytes, if they start with `magic`. If not, the text can still be read."""
        return b"".join(self._undecoded) if self.start().startswith(magic) else None

    def data(self) -> bytes:
        """All the bytes of a text, undecoded. Until now, only its start may have been seen."""
        data = b"".join(chain(self._looked_at, self._undecoded))
        self._refuse_if_binary(data)
        return data

    def glimpse(self) -> str:
        """The start of the text, roughly, before its encoding is settled. It is not used up."""
        first = self.start()
        text = first[:8192].decode(encoding_of(first, self.encoding), "replace")
        return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")

    def head(self) -> str:
        """The start of the text, without using it up: at least one line that is not blank."""
        head, self._is_looking = b"", True
        for chunk in self._original:
            head += chunk
            text = head.removeprefix(codecs.BOM_UTF8).lstrip()
            if re.search(rb"[\n\r\0]", text) or len(head) >= CHUNK_BYTES:
                break
        self._original, self._is_looking = chain([head], self._original), False
        return b"".join(_cleaned(iter([head[:8192]]))).decode(errors="ignore")

    def chunks(self) -> Iterator[bytes]:
        """The text as UTF-8, in pieces that end between characters."""
        return self._original if self._is_clean else _cleaned(self._original)

    def original(self) -> Iterator[str]:
        """The text with its own line ends, so that offsets hold. It loses only its first mark."""
        for number, chunk in enumerate(self._original):
            yield chunk.decode() if number else chunk.decode().removeprefix("\ufeff")

    def parts(self) -> Iterator[tuple["Source", list[bytes]]]:
        """The stretches between NULs. Each is to be read to its end, and then has its closing NUL
        in the list that comes with it; the last has none.
        """
        pieces = (piece for chunk in self.chunks() for piece in re.split(b"(\0)", chunk) if piece)
        for first in pieces:
            closing: list[bytes] = []
            yield Source.of(_until_nul(chain([first], pieces), closing), self.name), closing

    def text(self) -> str:
        return b"".join(self.chunks()).decode()

    def blocks(self, step: int = CHUNK_BYTES) -> Iterator[tuple[int, bytes]]:
        """Pieces that close with a line, but for the last, and the number of each's first line."""
        number, held, self._chunk_bytes = self.first_line, b"", max(step, CHUNK_BYTES)
        steps = (
            whole[at : at + step] for whole in self.chunks() for at in range(0, len(whole), step)
        )
        for chunk in steps:
            held += chunk
            cut = held.rfind(b"\n", len(held) - len(chunk)) + 1
            if not cut and len(held) > limits.LINE_BYTES:
                raise self.error(number, f"the line is past the limit of {limits.LINE_BYTES:,} B")
            if cut:
                block, held = held[:cut], held[cut:]
                yield number, block
                number += count_lines(block)
        if held:
            yield number, held

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line, without its end, and its number."""
        for number, block in self.blocks():
            yield from split_lines(number, block)

    def error(self, line: int, cause: str) -> TaggerError:
        return error_at(self.name, line, cause)

    def undecodable(self, fault: UnicodeError, line: int, is_declared: bool = False) -> TaggerError:
        """`line` is where the bytes that were being decoded start."""
        what = "the text"
        if isinstance(fault, UnicodeDecodeError):
            before = fault.object[: fault.start]
            line += before.count(b"\n") or before.count(b"\r")
            what = f"byte 0x{fault.object[fault.start]:02x}"
        advice = "name the file's encoding with --encoding, for example --encoding cp1252"
        advice = "declare the file's true encoding" if is_declared else advice
        return self.error(line, f"{what} is not valid {str(self.encoding).upper()}; {advice}")

    def _refuse_if_binary(self, start: bytes) -> None:
        if _is_archive(start):
            raise TaggerError(f"{self.name}: this is an archive, not text; unpack it first")
        if _BINARY.match(start):
            raise TaggerError(f"{self.name}: this is a binary file, not text")

    def _noted(self) -> Iterator[bytes]:
        for chunk in self._undecoded:
            if self._is_looking:
                self._looked_at.append(chunk)
            yield chunk

    def _decoded(self, is_utf8: bool) -> Iterator[bytes]:
        raw = self._noted()
        if is_utf8:
            yield from raw
            return
        first = next(raw, b"")
        while 0 < len(first) < 4 and not first.isascii() and (more := next(raw, b"")):
            first += more
        self._refuse_if_binary(first)
        self.encoding = encoding_of(first, self.encoding)
        is_utf8 = codecs.lookup(self.encoding).name == "utf-8"
        if not is_utf8 and _looks_like_utf8(first, self.encoding):
            notify(
                f"{self.name}: this looks like UTF-8, but --encoding has it read as {self.encoding}"
            )
        decoder = codecs.getincrementaldecoder(self.encoding)()
        for chunk in chain([first], raw, [b""]):
            pending = decoder.getstate()[0]
            try:
                text = decoder.decode(chunk, final=not chunk)
            except UnicodeError as fault:
                error = self.undecodable(fault, self._line)
                yield from filter(None, [_lines_before(fault, self.encoding)])
                raise error from None
            if not is_utf8:
                chunk = text.encode()
            elif pending or decoder.getstate()[0]:
                chunk = (pending + chunk).removesuffix(decoder.getstate()[0])
            self._line += count_lines(chunk) or chunk.count(b"\r")
            if chunk:
                yield chunk

    def _raw(self) -> Iterator[bytes]:
        try:
            with open(0 if self.path == "-" else self.path, "rb", closefd=self.path != "-") as file:
                self._file = file
                if packed := _COMPRESSED.match(file.peek(8)):
                    self.compressor = str(packed.lastgroup)
                    yield from self._unpacked(file, self.compressor)
                else:
                    for chunk in iter(lambda: file.read1(self._chunk_bytes), b""):
                        self.bytes_read += len(chunk)
                        yield chunk
        except OSError as fault:
            raise TaggerError(f"{self.name}: {fault.strerror or fault}") from None

    def _unpacked(self, file: io.BufferedReader, compressor: str) -> Iterator[bytes]:
        module = import_module(compressor)
        try:
            with module.open(file) as stream:
                yield from iter(lambda: stream.read(CHUNK_BYTES), b"")
        except (EOFError, OSError, zlib.error, getattr(module, "LZMAError", OSError)) as fault:
            cause = f"the compressed file is damaged or cut short ({fault})"
            raise TaggerError(f"{self.name}: {cause}") from None


def is_binary(path: str) -> bool:
    """Under any compression. One that cannot be read counts as text, so that reading says why."""
    try:
        start = Source(path).start()[:4096]
    except TaggerError:
        return False
    if _BINARY.match(start) or _is_archive(start):
        return True
    return b"\0" in start and encoding_of(start, None) == "utf-8"


def _is_archive(start: bytes) -> bool:
    return start[_TAR_MARK] in (b"ustar\0", b"ustar ") and b"\0" in start[: _TAR_MARK.start]


def _lines_before(fault: UnicodeError, encoding: str) -> bytes:
    good = fault.object[: fault.start] if isinstance(fault, UnicodeDecodeError) else b""
    text = good.decode(encoding, "ignore")
    return text[: text.rfind("\n") + 1].encode()


def _until_nul(pieces: Iterator[bytes], closing: list[bytes]) -> Iterator[bytes]:
    for piece in pieces:
        if piece == b"\0":
            closing.append(piece)
            return
        yield piece


def split_lines(number: int, block: bytes) -> Iterator[tuple[int, str]]:
    """The numbered lines of a block whose first line is `number`."""
    return enumerate(block.decode().removesuffix("\n").split("\n"), number)


def marked_encoding(start: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if start.startswith(mark)), None)


def encoding_of(start: bytes, named: str | None) -> str:
    return marked_encoding(start) or named or _unmarked_encoding(start)


def _looks_like_utf8(start: bytes, named: str) -> bool:
    """Text in a legacy encoding hardly ever has several letters that are valid as UTF-8."""
    if codecs.lookup(named).name.startswith("utf") or start.isascii():
        return False
    try:
        text = codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeError:
        return False
    return len(start) - len(text) > 3


def _unmarked_encoding(start: bytes) -> str:
    """UTF-16 if every other byte tends to be NUL, which no text in UTF-8 does."""
    even, odd = start[:4096:2].count(0), start[1:4096:2].count(0)
    if max(even, odd) < max(2, len(start[:4096]) // 16) or min(even, odd) * 8 > max(even, odd):
        return "utf-8"
    return "utf-16-le" if odd > even else "utf-16-be"


def _cleaned(chunks: Iterator[bytes]) -> Iterator[bytes]:
    previous, has_crlf = b"\n", False
    for raw in chunks:
        chunk = raw
        has_crlf |= b"\r" in raw and b"\r\n" in raw
        if previous.endswith(b"\r"):  # a line's end may lie across two reads
            chunk = re.sub(rb"\A\r*\n|\A\r+\Z" if has_crlf else rb"\A\r*\n", b"", chunk)
        if has_crlf and chunk.endswith(b"\r\r"):
            chunk = chunk.rstrip(b"\r") + b"\r"
        if b"\r" in chunk:
            chunk = re.sub(rb"\r+\n", b"\n", chunk) if b"\r\n" in chunk else chunk
            chunk = chunk.replace(b"\r", b"\n")
        if b"\xef" in chunk:
            if previous.endswith((b"\n", b"\r")):
                chunk = chunk.removeprefix(codecs.BOM_UTF8)
            chunk = chunk.replace(b"\n" + codecs.BOM_UTF8, b"\n")
        previous = raw
        if chunk:
            yield chunk
