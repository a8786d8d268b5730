"""Apertium's stream: `^form/lemma<tag>/lemma<tag>$`, with blanks and [superblanks] between.

A sentence ends after a `<sent>` unit, at a blank line, or at a NUL.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from wfst_tagger.files import Source
from wfst_tagger.formats.analysed import Cohort, Layout, rewritten
from wfst_tagger.formats.base import Options, lemma_or_form
from wfst_tagger.formats.streams import read_batches, sentences_in
from wfst_tagger.formats.streams.apertium_syntax import ApertiumStream
from wfst_tagger.sentence import (
    Sentence,
    Tagging,
    Word,
    joined_reading,
    sub_labels,
)

NAME, STREAM = "apertium", ApertiumStream

reading_of = lru_cache(maxsize=1 << 15)(joined_reading)


def read(source: Source, options: Options) -> Iterator[Sentence]:
    return sentences_in(read_batches(source, NAME), source)


def _without_surface(cohort: Cohort) -> Cohort:
    return Cohort("^", [choice.removeprefix("/") for choice in cohort.choices], cohort.closing)


def _escaped(text: str) -> str:
    return re.sub(r"[\^$/<>\[\]{}\\@*+#]", r"\\\g<0>", text)


def _unit(word: Word, surface: bool) -> str:
    labels = (re.sub(r"[<>\s]", "_", label) for label in sub_labels(word.tag))
    tags = "".join(f"<{_escaped(label)}>" for label in labels)
    return "^" + f"{_escaped(word.form)}/" * surface + f"{_escaped(lemma_or_form(word))}{tags}$"


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    if isinstance(sentence.layout, Layout) and sentence.layout.format == NAME:
        layout = sentence.layout
        if not options.surface:
            layout = Layout(NAME, layout.before, list(map(_without_surface, layout.cohorts)))
        return rewritten(layout, taggings)
    return "".join(
        " ".join(_unit(w, options.surface) for w in t.words) + "\n\n" for t in taggings if t.words
    )
