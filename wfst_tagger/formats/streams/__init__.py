"""The analysed streams, `cg` and `apertium`. Each has one reader, for a model and for rules."""

import os
from collections.abc import Iterable, Iterator
from importlib import import_module

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats.base import Options
from wfst_tagger.formats.streams.fields import StreamBatch
from wfst_tagger.formats.streams.stream import Stream


def new_stream(source: Source, name: str, for_tagging: bool) -> Stream:
    """An empty stream in this format, whose messages name the source."""
    syntax = import_module(f"{__name__}.{name}")
    stream: Stream = syntax.STREAM(syntax, source.name, source.first_line, for_tagging)
    return stream


def read_batches(source: Source, name: str, for_tagging: bool = True) -> Iterator[StreamBatch]:
    """Each batch is ready as soon as its input has come, and before any error that follows it."""
    stream = new_stream(source, name, for_tagging)
    pieces = (block for _, block in source.blocks()) if name == "cg" else source.chunks()
    may_wait = for_tagging and not os.path.isfile(source.path)
    try:
        for piece in pieces:
            stream.read(piece)
            may_be_asking = may_wait and stream.pause()
            yield stream.take()
            if may_be_asking and source.is_silent():
                pause = stream.take()
                pause.is_pause = True
                yield pause
        stream.finish()
    except TaggerError:
        yield stream.take()
        raise
    yield stream.take()


def with_words(batches: Iterable[StreamBatch], options: Options) -> Iterator[StreamBatch]:
    for batch in batches:
        try:
            batch.list_words(options.annotated)
        finally:
            yield batch  # with the sentences before any fault
