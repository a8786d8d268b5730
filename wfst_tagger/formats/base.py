"""What every format's reader and writer is given, and the little that they share."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from wfst_tagger.files import Source
from wfst_tagger.sentence import Sentence, Tagging, Word

STOPS = ".!?…。！？؟।"
FINAL_PUNCTUATION = re.compile(f"[{STOPS}]+")


class Splitter(Protocol):
    def __call__(
        self, text: str, offset: int, is_sentence: bool = ..., /
    ) -> Iterator[Sentence]: ...


class Options(NamedTuple):
    markup: bool = False  # in `vertical`, lines such as <s> are not words
    split: Splitter | None = None  # from a paragraph of `text` and its offset to its sentences
    ranked: bool = False  # each tagging is written with its rank and cost
    lemmas: bool = True  # the tagger gives lemmas
    surface: bool = True  # an Apertium unit has its surface form
    columns: tuple[str, ...] = ()  # the names of a file's columns, if they are not the usual
    tagged: bool = False  # it is a corpus, so `horizontal` has word/TAG
    ranges: bool = False  # CoNLL-U from raw text has each token's offsets
    multiwords: bool = True  # and a line for each token of several words
    text_column: str | None = None  # of a table
    tag_column: str = "tag"  # the field of a `Word` that `vertical` and `horizontal` write


class Format(Protocol):
    """A reader may yield a sentence with no words, to carry text that passes through."""

    def read(self, source: Source, options: Options) -> Iterator[Sentence]: ...

    def write(self, sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str: ...


def lemma_or_form(word: Word) -> str:
    return word.lemma or word.form
