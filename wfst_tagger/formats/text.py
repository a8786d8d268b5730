"""Raw text. A blank line ends a paragraph, and with it a sentence."""

import os
import re
from collections.abc import Iterable, Iterator

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats.base import BATCH_BYTES, Cutter, Options
from wfst_tagger.formats.batch import Batch

PIECE = 1 << 17  # a longer paragraph is cut this many characters at a time
_BREAK = re.compile(r"\n[^\S\n]*+\n|\r[^\S\n\r]*+\r(?=[^\r\n])|\r\r\r(?=[^\n])|\u2029")
_LINE_FEED_BREAK = re.compile(r"\n[^\S\n]*+\n")  # which is found much faster


class Paragraphs:
    """Finds them in a text that comes in chunks. Where those end makes no difference.

    Cutting is a worker's task. But each piece of a long paragraph starts at the last sentence of
    the one before, so such pieces are `cut` as they come.
    """

    def __init__(self, cut: Cutter, origin: int = -1, opens_paragraph: bool = True):
        self._cut, self._origin = cut, origin
        self._held, self._offset, self._continues = "", 0, not opens_paragraph

    def add(self, batch: Batch, chunk: str, is_last: bool = True) -> None:
        """Add to the batch all that is known to have ended."""
        held, at = self._held + chunk, 0
        breaks = _BREAK if "\r" in held or "\u2029" in held else _LINE_FEED_BREAK
        while at < len(held):
            found = breaks.search(held, at, at + PIECE)
            if not found and not is_last and len(held) - at <= PIECE:
                break
            end, offset = found.end() if found else min(at + PIECE, len(held)), self._offset + at
            batch.add_passage(held[at:end], offset, not self._continues, origin=self._origin)
            self._continues = not found and end < len(held)
            if self._continues:
                self._cut(batch)
                edge = held[end - 1 : end + 1]
                space = None if edge.strip(" ").isspace() else " " * (" " in edge)
                if (last := batch.take_back(offset, self._origin, space)) is not None:
                    end = last - self._offset
            at = end
        self._held, self._offset = held[at:], self._offset + at


def add_cell(batch: Batch, text: str, cut: Cutter, origin: int) -> None:
    """A whole text that is part of a larger file. Even if it is empty, it makes a sentence."""
    Paragraphs(cut, origin).add(batch, text or " ")


def read(source: Source, options: Options) -> Iterator[Batch]:
    return in_batches(source.original(), cutter(source, options), source)


def in_batches(chunks: Iterable[str], cut: Cutter, source: Source | None = None) -> Iterator[Batch]:
    """A line that is typed at a terminal is answered at once."""
    paragraphs, is_typed = Paragraphs(cut), source is not None and source.is_terminal

    def filled(chunk: str, is_last: bool) -> Batch:
        paragraphs.add(batch := new_batch(source) if source else Batch(), chunk, is_last)
        return batch

    try:
        yield from (filled(chunk, is_typed) for chunk in chunks)
    except TaggerError:
        yield filled("", True)  # what came before the fault is still tagged
        raise
    yield filled("", True)


def batches_of(text: str, cut: Cutter) -> Iterator[Batch]:
    if len(text) > BATCH_BYTES:
        starts = range(0, len(text), BATCH_BYTES)
        return in_batches((text[start : start + BATCH_BYTES] for start in starts), cut)
    Paragraphs(cut).add(batch := Batch(), text)
    return iter([batch])


def cutter(source: Source, options: Options) -> Cutter:
    if options.cut is None:
        raise TaggerError(f"{source.name}: this is raw text, with no tags")
    return options.cut


def new_batch(source: Source) -> Batch:
    batch = Batch(source.name)
    batch.document = name_of(source)
    return batch


def name_of(source: Source) -> str:
    """A file of raw text is a document. A stream is none."""
    return os.fsencode(source.path).decode(errors="replace") if source.is_file else ""


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    """Each sentence alone on a line, since text has no place for tags."""
    return "".join(f"{text}\n" for text in map(batch.text_of, sentences) if text).encode()
