"""Apertium's stream: `^form/lemma<tag>/lemma<tag>$`, with blanks and [superblanks] between.

A sentence ends after a `<sent>` unit, at a blank line, or at a NUL.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from wfst_tagger.files import Source
from wfst_tagger.formats.base import Options, each_tagging, lemma_or_form
from wfst_tagger.formats.batch import Batch
from wfst_tagger.formats.streams import read_batches, with_words
from wfst_tagger.formats.streams.apertium_syntax import ApertiumStream
from wfst_tagger.formats.streams.fields import StreamBatch
from wfst_tagger.sentence import Tagging, Word, joined_reading, sub_labels

NAME, STREAM = "apertium", ApertiumStream

reading_of = lru_cache(maxsize=1 << 15)(joined_reading)


def read(source: Source, options: Options) -> Iterator[Batch]:
    return with_words(read_batches(source, NAME), options)


def _escaped(text: str) -> str:
    return re.sub(r"[\^$/<>\[\]{}\\@*+#]", r"\\\g<0>", text)


def _unit(word: Word, surface: bool) -> str:
    labels = (re.sub(r"[<>\s]", "_", label) for label in sub_labels(word.tag))
    tags = "".join(f"<{_escaped(label)}>" for label in labels)
    return "^" + f"{_escaped(word.form)}/" * surface + f"{_escaped(lemma_or_form(word))}{tags}$"


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    def units(tagging: Tagging, _: int) -> str:
        return " ".join(_unit(word, options.surface) for word in tagging.words) + "\n\n"

    if isinstance(batch, StreamBatch) and batch.syntax.NAME == NAME:
        return batch.tagged(sentences, options)
    return each_tagging(batch, sentences, units)
