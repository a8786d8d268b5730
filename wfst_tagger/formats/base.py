"""What every format's reader and writer is given, and the little that they share."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import NamedTuple, Protocol, TypeAlias, TypeVar

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.files.newlines import count_lines
from wfst_tagger.files.reading import split_lines
from wfst_tagger.formats.batch import Batch
from wfst_tagger.sentence import Tagging, Word

B = TypeVar("B", bound=Batch)
Cutter: TypeAlias = Callable[[Batch], None]  # cuts its passages of raw text

BATCH_BYTES = 1 << 15  # of input; the output may be thirty times as long


class Options(NamedTuple):
    # For readers.
    markup: bool = False  # in `vertical`, lines such as <s> are not words
    cut: Cutter | None = None  # with none, raw text is refused
    columns: tuple[str, ...] = ()  # the names of a file's columns, if they are not the usual
    annotated: bool = False  # the input's own lemmas and tags are wanted
    is_corpus: bool = False  # so `horizontal` has word/TAG
    text_column: str | None = None  # of a table
    is_in_place: bool = False  # XML is read to be written again
    # For writers.
    wraps_sentences: bool = False  # XML gets <s> and <pc>
    guards_formulas: bool = True  # a cell that a spreadsheet would work out gets an apostrophe
    ranked: bool = False  # each tagging is written with its rank and cost
    confidence: bool = False
    marks_unknown: bool = False
    lemmas: bool = True  # the tagger gives lemmas
    ranges: bool = False  # CoNLL-U from raw text has each token's offsets
    multiwords: bool = True  # and a line for each token of several words
    tag_column: str = "tag"  # the field of a `Word` that `vertical` and `horizontal` write
    surface: bool = True  # an Apertium unit has its surface form
    keeps_rivals: bool = False  # and its other readings, after the chosen one
    marks_choices: bool = False  # and = where there was a choice


class Format(Protocol):
    def read(self, source: Source, options: Options) -> Iterator[Batch]:
        """Each batch comes as soon as its input has, and before any error that follows it."""

    def write(self, batch: Batch, sentences: range, options: Options) -> bytes: ...


def by_blocks(
    source: Source, new: Callable[[str], B], scan: Callable[[B, bytes, int], int], size: int
) -> Iterator[B]:
    """`scan` gets a block and its first line's number, and says where its last sentence ends.
    The rest is scanned again, with the next block.
    """
    whole, end, line = b"", 0, source.first_line
    for number, block in chain(source.blocks(size), [(0, b"\n\n")]):
        line = number - count_lines(whole[end:]) if number else line + count_lines(whole[:end])
        batch, whole = new(source.name), whole[end:] + block
        try:
            end = scan(batch, whole, line)
        except TaggerError:
            yield batch
            raise
        yield batch


def by_lines(
    source: Source, new: Callable[[str], B], add: Callable[[B, int, str], None]
) -> Iterator[B]:
    """`add` gets each line with its number."""
    for number, block in source.blocks(BATCH_BYTES):
        batch = new(source.name)
        try:
            for line in split_lines(number, block):
                add(batch, *line)
        except TaggerError:
            yield batch
            raise
        yield batch


def each_tagging(batch: Batch, sentences: range, write: Callable[[Tagging, int], str]) -> bytes:
    """What `write` makes of each tagging that has words, and of its rank."""
    ranked = (pair for n in sentences for pair in enumerate(batch.taggings_of(n), 1))
    return "".join(write(tagging, rank) for rank, tagging in ranked if tagging.words).encode()


def lemma_or_form(word: Word) -> str:
    return word.lemma or word.form
