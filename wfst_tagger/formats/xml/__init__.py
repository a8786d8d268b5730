"""XML in place: each word is wrapped in TEI's `<w>`, and no other byte changes."""

import re
from collections.abc import Iterator
from functools import partial
from html import escape
from itertools import groupby

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats.base import BATCH_BYTES, Options
from wfst_tagger.formats.batch import Batch
from wfst_tagger.formats.text import add_cell
from wfst_tagger.formats.xml.blocks import Block, Document, Span, read_document
from wfst_tagger.sentence import Word

_UNWRITABLE = re.compile("[\0-\x1f\ufffe\uffff]")


class XmlBatch(Batch):
    """A sentence's origin is its block. The last one has none, and stands for the file's end."""

    def __init__(self, file: str, whole: Document):
        super().__init__(file)
        self.whole = whole


def read(source: Source, options: Options) -> Iterator[Batch]:
    if options.cut is None:
        raise TaggerError(f"{source.name}: XML is read as raw text, with no tags")
    batch = XmlBatch(source.name, document := read_document(source))
    for number, block in enumerate(document.blocks):
        add_cell(batch, block.text, options.cut, number)
        if batch.size > BATCH_BYTES:
            yield batch
            batch = XmlBatch(source.name, document)
    batch.add_sentence([])
    yield batch


def _spans(document: Document, block: Block, word: Word) -> list[Span]:
    """A word takes in the elements that it holds whole, as in `<hi>T</hi>he`, or comes in parts."""
    places = block.places[word.start : word.end]
    parts = places[:1]
    for place in places[1:]:
        if place.start <= parts[-1].end:
            parts[-1] = Span(parts[-1].start, place.end)
        elif place.start < place.end:
            parts.append(place)
    whole = document.balanced(Span(parts[0].start, parts[-1].end)) if parts[1:] else None
    return [whole] if whole else parts


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    """Batches come in order, and each goes on where the last one stopped."""
    assert isinstance(batch, XmlBatch)
    document, pieces = batch.whole, list[str]()
    for n in sentences:
        if not batch.is_raw(n):
            pieces.append(document.copied_to(len(document.data)))
            continue
        block, words = document.blocks[batch.origin(n)], batch.taggings_of(n)[0].words
        for spans, group in groupby(words, key=partial(_spans, document, block)):
            attributes, name = _attributes(list(group)), f"{block.prefix}w"
            for at, (start, end) in enumerate(spans):
                part = "I" if at == 0 else "F" if at + 1 == len(spans) else "M"
                marks = attributes + f' part="{part}"' * (len(spans) > 1)
                before, inside = document.copied_to(start), document.copied_to(end)
                pieces.append(f"{before}<{name}{marks}>{inside}</{name}>")
    return "".join(pieces).encode(document.encoding, "xmlcharrefreplace")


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
