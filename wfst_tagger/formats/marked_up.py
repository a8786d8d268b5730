"""A document in any syntax, read as raw text: each block of its prose is a paragraph."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from wfst_tagger import limits
from wfst_tagger.documents.document import Document, contents_of
from wfst_tagger.documents.excerpts import Span
from wfst_tagger.documents.prose import GAP, Block
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats.base import BATCH_BYTES, Cutter, Options
from wfst_tagger.formats.batch import Batch
from wfst_tagger.formats.text import Paragraphs, batches_of, name_of

if TYPE_CHECKING:
    from wfst_tagger.formats.in_place import Insertions

# The model reads this name for a gap, so that the words and stops round it make sense.
STAND_IN = "Xyz"
BATCH_PASSAGES = 500  # short blocks weigh far more than their text

Filler: TypeAlias = Callable[[Batch], None]  # adds a little to a batch


class DocumentBatch(Batch):
    """A sentence's origin is the number of its block. A file's last sentence has no words."""

    def __init__(self, file: str, document: str, insertions: "Insertions | None" = None):
        super().__init__(file)
        self.document, self.insertions = document, insertions
        self.blocks = dict[int, Block]()
        self.first_place = 0  # offsets do not count a byte-order mark

    def settle(self, needs_offsets: bool) -> None:
        """Drop the stand-ins. Offsets are a block's until now, and the file's if that is asked."""
        for sentence in reversed(range(len(self))):
            block = self.blocks.get(self.origin(sentence))
            if block and (block.has_gaps or needs_offsets):
                spans = [_without_gaps(block.text, *span) for span in self.spans(sentence)]
                self._trim_forms(sentence, block, spans)
                if needs_offsets:
                    spans = [span and self._in_file(block.span(*span)) for span in spans]
                self.place_words(sentence, spans)

    def _trim_forms(self, sentence: int, block: Block, spans: list[Span | None]) -> None:
        for at, (before, span) in enumerate(zip(self.spans(sentence), spans, strict=True)):
            if span and span != before:
                self.respell(
                    sentence, at, " ".join(block.text[slice(*span)].replace(GAP, "").split())
                )

    def _in_file(self, span: Span) -> Span:
        return Span(span.start - self.first_place, span.end - self.first_place)


def _without_gaps(text: str, start: int, end: int) -> Span | None:
    """Some models make one word of `Xyz-like`."""
    word = text[start:end]
    if GAP[0] not in word:
        return Span(start, end)
    kept = word.strip(f"{GAP} ")
    return Span(first := start + word.index(kept), first + len(kept)) if kept else None


class Reader:
    """The format of one syntax. Only XML can be written, and that in place."""

    def __init__(self, syntax: str):
        self._syntax = syntax

    def read(self, source: Source, options: Options) -> Iterator[Batch]:
        if options.cut is None:
            raise TaggerError(f"{source.name}: {self._syntax} is read as raw text, with no tags")
        contents = contents_of(source, self._syntax)
        document = Document(contents.text, self._syntax, source.name, options.is_in_place)
        insertions = None
        if options.is_in_place:
            from wfst_tagger.formats.in_place import Insertions

            insertions = Insertions(contents, document)
        for batch in batches_in(document, options.cut, source.name, name_of(source), insertions):
            if insertions:
                insertions.annotate(batch)
            yield batch

    def write(self, batch: Batch, sentences: range, options: Options) -> bytes:
        assert isinstance(batch, DocumentBatch) and batch.insertions
        return batch.insertions.written(batch, sentences, options)


def batches_in(
    document: Document,
    cut: Cutter,
    file: str = "",
    name: str = "",
    insertions: "Insertions | None" = None,
) -> Iterator[DocumentBatch]:
    """A batch is of one document, and has either raw text or words that their file has cut."""

    def new_batch(part: str) -> DocumentBatch:
        batch = DocumentBatch(file, f"{name}#{part}" if part else name, insertions)
        batch.first_place = int(bool(file) and document.text.startswith("\ufeff"))
        return batch

    batch, before = new_batch(""), None
    for number, block in enumerate(b for b in document.paragraphs() if not b.text.isspace()):
        if (
            not before
            or before.document != block.document
            or bool(before.tokens) != bool(block.tokens)
        ):
            yield batch
            batch = new_batch(block.document)
        opens = not (block.goes_on and before and before.role == block.role)
        for fill in (_given_words if block.tokens else _raw_text)(block, number, opens, cut):
            batch.blocks[number] = block
            fill(batch)
            if batch.size > BATCH_BYTES or len(batch) > BATCH_PASSAGES:
                yield batch
                batch = new_batch(block.document)
        before = block
    batch.add_sentence([])
    yield batch


def _raw_text(block: Block, origin: int, opens: bool, cut: Cutter) -> Iterator[Filler]:
    text = block.text.replace(GAP, STAND_IN)
    if block.is_sentence and len(text) <= BATCH_BYTES:
        yield lambda batch: batch.add_passage(text, 0, opens, True, origin)
        return
    paragraphs = Paragraphs(cut, origin, opens)
    for end in range(BATCH_BYTES, len(text) + BATCH_BYTES, BATCH_BYTES):
        yield partial(paragraphs.add, chunk=text[end - BATCH_BYTES : end], is_last=end >= len(text))


def _given_words(block: Block, origin: int, opens: bool, cut: Cutter) -> Iterator[Filler]:
    text = block.text.replace(GAP, STAND_IN)
    for number, spans in enumerate(_given_sentences(block, text, cut)):
        is_first = opens and not number
        yield partial(
            Batch.add_cut, text=text, spans=spans, opens_paragraph=is_first, origin=origin
        )


def _given_sentences(block: Block, text: str, cut: Cutter) -> Iterator[list[Span]]:
    """The model finds what the file leaves open: where sentences end, and the words that lie
    between the given ones.
    """
    given = block.tokens
    between = zip([0, *given.ends], [*given.starts, len(text)], strict=True)
    is_whole = not any(text[start:end].strip() for start, end in between)
    if block.is_sentence and is_whole and len(given) <= limits.SENTENCE_WORDS:
        yield list(map(Span, given.starts, given.ends))
        return
    sentence, following, reached = list[Span](), 0, 0
    for batch in batches_of(text, cut):
        cut(batch)
        for spans in map(batch.spans, range(len(batch))):
            is_free = not block.is_sentence or len(sentence) > limits.RAW_SENTENCE_WORDS
            if sentence and spans and is_free and spans[0][0] >= reached:
                yield sentence
                sentence = []
            for start, end in spans:
                while (start := max(start, reached)) < end:
                    edge = given.starts[following] if following < len(given) else len(text)
                    if edge <= start:
                        word, following = Span(edge, given.ends[following]), following + 1
                    else:
                        word = Span(start, min(end, edge))
                    sentence += [word] if text[slice(*word)].strip() else []
                    reached = word.end
    if sentence:
        yield sentence
