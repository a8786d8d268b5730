"""XML in place: each word is wrapped in TEI's `<w>`, and no other byte changes."""

import re
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats import text
from wfst_tagger.formats.base import Options
from wfst_tagger.formats.xml.blocks import Block, Document, Span, read_document
from wfst_tagger.sentence import Sentence, Tagging, Word

_UNWRITABLE = re.compile("[\0-\x1f\ufffe\uffff]")


class Layout(NamedTuple):
    document: Document
    stretch: Span  # of the document: what this sentence writes
    words: list[list[Span]]  # a word has several if it crosses the edge of an element
    prefix: str = ""  # of its block's namespace


def read(source: Source, options: Options) -> Iterator[Sentence]:
    """The last sentence has no words, and carries the end of the document."""
    if options.split is None:
        raise TaggerError(f"{source.name}: XML is read as raw text, with no tags")
    document, written = read_document(source), 0
    for block in document.blocks:
        for sentence in text.read_chunks([block.text], options.split, source.name):
            words = [_spans(document, block, *offsets) for offsets in sentence.offsets]
            stretch = Span(written, written := words[-1][-1].end)
            sentence.layout = Layout(document, stretch, words, block.prefix)
            yield sentence
    yield Sentence(layout=Layout(document, Span(written, len(document.data)), []))


def _spans(document: Document, block: Block, first: int, end: int) -> list[Span]:
    """A word takes in the elements that it holds whole, as in `<hi>T</hi>he`, or comes in parts."""
    parts = [block.places[first]]
    for place in block.places[first + 1 : end]:
        if place.start <= parts[-1].end:
            parts[-1] = Span(parts[-1].start, place.end)
        elif place.start < place.end:
            parts.append(place)
    whole = document.balanced(Span(parts[0].start, parts[-1].end)) if parts[1:] else None
    return [whole] if whole else parts


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    layout: Layout = sentence.layout
    data, copied, pieces = layout.document.data, layout.stretch.start, []
    placed = zip(layout.words, taggings[0].words, strict=True)
    for spans, group in groupby(placed, key=lambda pair: pair[0]):
        attributes = _attributes([word for _, word in group])
        for at, (start, end) in enumerate(spans):
            part = "I" if at == 0 else "F" if at + 1 == len(spans) else "M"
            marks = attributes + f' part="{part}"' * (len(spans) > 1)
            name, inside = f"{layout.prefix}w", data[start:end].decode()
            pieces += [data[copied:start].decode(), f"<{name}{marks}>{inside}</{name}>"]
            copied = end
    return "".join(pieces) + data[copied : layout.stretch.end].decode()


def _attributes(words: list[Word]) -> str:
    """The words of a contraction that does not spell them share one element."""
    columns = {
        "lemma": [word.lemma for word in words],
        "pos": [word.upos or word.xpos for word in words],
        "msd": [word.feats for word in words],
    }
    values = {
        name: "+".join(v or "_" for v in column) for name, column in columns.items() if any(column)
    }
    return "".join(f' {name}="{_quoted(value)}"' for name, value in values.items())


def _quoted(value: str) -> str:
    return escape(_UNWRITABLE.sub(" ", value), quote=False).replace('"', "&quot;")
