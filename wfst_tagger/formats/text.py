"""Raw text. A blank line ends a paragraph, and with it a sentence."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats.base import Options, Splitter
from wfst_tagger.sentence import Sentence, Tagging

PIECE = 1 << 17  # a longer paragraph is split this many characters at a time
PASSAGE = 1 << 15  # characters, about
_BREAK = re.compile(r"\n[^\S\n]*+\n|\r[^\S\n\r]*+\r(?=[^\r\n])|\r\r\r(?=[^\n])|\u2029")


def read(source: Source, options: Options) -> Iterator[Sentence]:
    if options.split is None:
        raise TaggerError(f"{source.name}: this is raw text, with no tags")
    if not source.is_terminal:
        yield from read_chunks(source.original(), options.split, source.name)
        return
    offset = 0
    for line in source.original():  # which is answered at once
        yield from read_chunks([line], options.split, source.name, offset)
        offset += len(line)


def read_chunks(
    chunks: Iterable[str], split: Splitter, file: str, offset: int = 0
) -> Iterator[Sentence]:
    for sentence in sentences(chunks, split, offset):
        sentence.file = file
        for word, space in sentence.spacing.items():
            if "\r" in space or "\ufeff" in space:
                sentence.spacing[word] = re.sub("\r*\n\ufeff?|\r", "\n", space)
        yield sentence


def sentences(chunks: Iterable[str], split: Splitter, offset: int = 0) -> Iterator[Sentence]:
    """The result does not depend on where the chunks end."""
    held, continues = "", False
    for chunk, is_last in _marking_end(chunks):
        held, at = held + chunk, 0
        while at < len(held):
            found = _BREAK.search(held, at, at + PIECE)
            if not found and not is_last and len(held) - at <= PIECE:
                break
            end = found.end() if found else min(at + PIECE, len(held))
            finished = list(split(held[at:end], offset + at))
            unfinished = not found and end < len(held)
            if unfinished and len(finished) > 1:  # its last sentence may go on
                end = finished.pop().offsets[0][0] - offset
            elif unfinished and finished and not held[end - 1 : end + 1].strip(" ").isspace():
                spaced = " " in held[end - 1 : end + 1]
                finished[0].spacing[len(finished[0].forms) - 1] = " " * spaced
            if finished and continues:
                finished[0].opens_paragraph = False
            yield from finished
            at, continues = end, unfinished
        held, offset = held[at:], offset + at


def in_document(sentences: Iterable[Sentence], name: str, is_at_start: bool) -> Iterator[Sentence]:
    for at, sentence in enumerate(sentences):
        sentence.document, sentence.opens_document = name, bool(name) and is_at_start and not at
        yield sentence


class Passage(NamedTuple):
    text: str  # whole paragraphs
    offset: int
    document: str
    is_first: bool


class Passages:
    """A text in parts that can be split apart from each other, up to its first long paragraph."""

    def __init__(self, chunks: Iterable[str], document: str = ""):
        self.document, self.is_at_start = document, True
        self._chunks, self._held, self.offset = iter(chunks), "", 0

    def __iter__(self) -> Iterator[Passage]:
        for chunk in self._chunks:
            self._held += chunk
            while end := self._whole_paragraphs():
                yield Passage(self._held[:end], self.offset, self.document, self.is_at_start)
                self.is_at_start &= self._held[:end].isspace()
                self._held, self.offset = self._held[end:], self.offset + end
            if len(self._held) > PIECE:
                return

    def rest(self) -> Iterator[str]:
        """What is left when there are no more passages. It starts at `offset`."""
        return chain([self._held], self._chunks)

    def _whole_paragraphs(self) -> int:
        end = 0
        while end < PASSAGE and (found := _BREAK.search(self._held, end, end + PIECE)):
            end = found.end()
        return end


def _marking_end(chunks: Iterable[str]) -> Iterator[tuple[str, bool]]:
    try:
        yield from ((chunk, False) for chunk in chunks)
    except TaggerError:
        yield "", True  # what came before the fault is still tagged
        raise
    yield "", True


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    """The sentence alone on a line, since text has no place for tags."""
    return sentence.text() + "\n" if sentence.forms else ""
