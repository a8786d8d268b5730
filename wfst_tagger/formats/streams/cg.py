"""The stream of VISL CG-3: a `"<form>"` line, then an indented line for each reading.

A sentence ends at a blank line, at a stream command, or between a stop and a capital.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from wfst_tagger.files import Source
from wfst_tagger.formats.base import Options, each_tagging, lemma_or_form
from wfst_tagger.formats.batch import Batch
from wfst_tagger.formats.streams import read_batches, with_words
from wfst_tagger.formats.streams.cg_syntax import CgStream
from wfst_tagger.formats.streams.fields import StreamBatch
from wfst_tagger.sentence import Level, Levels, Reading, Tagging, bounded, composed, sub_labels

NAME, STREAM = "cg", CgStream

_WEIGHT = re.compile(r"<W:(-?\d+(?:\.\d+)?)>")
_BOOKKEEPING = re.compile(r"[A-Z]+(\(.*\))?:\d+(:.*)?|#\d+(->|→)\d+|R:.+:\d+|<W:.*>|\".*\"")


def read(source: Source, options: Options) -> Iterator[Batch]:
    return with_words(read_batches(source, NAME), options)


@lru_cache(maxsize=1 << 15)
def reading_of(levels: Levels) -> Reading:
    """What a model sees of a reading: no traces, dependencies or relations."""
    found = _WEIGHT.search(" ".join(levels[0].labels))
    (lemma, tag), *below = ((composed(level.lemma), _tag_of(level)) for level in levels)
    return Reading(lemma, tag, bounded(float(found[1])) if found else 0.0, False, tuple(below))


def _tag_of(level: Level) -> str:
    labels = (label for label in level.labels if not _BOOKKEEPING.fullmatch(label))
    return composed("|".join(labels)) or "?"


def line_of(lemma: str, tag: str) -> str:
    labels = " ".join(label.replace(" ", "_") for label in sub_labels(tag))
    return f'\t"{lemma}" {labels}\n'


def _cohorts(tagging: Tagging, _: int) -> str:
    cohorts = (f'"<{w.form}>"\n{line_of(lemma_or_form(w), w.tag)}' for w in tagging.words)
    return "".join(cohorts) + "\n"


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    if isinstance(batch, StreamBatch) and batch.syntax.NAME == NAME:
        return batch.tagged(sentences, options)
    return each_tagging(batch, sentences, _cohorts)
