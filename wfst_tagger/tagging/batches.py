"""Analysed streams, tagged a batch at a time with no Python object for each word."""

from collections.abc import Callable, Generator
from functools import partial
from itertools import chain

from wfst_tagger import limits
from wfst_tagger.files import Source
from wfst_tagger.files.newlines import count_lines
from wfst_tagger.formats import apertium, cg, streams
from wfst_tagger.formats.batch import Batch
from wfst_tagger.tagging.engine import Engine


def stream_tasks(
    engine: Engine, source: Source, name: str, surface: bool
) -> Generator[Callable[[], bytes], None, Source]:
    """Tasks for as much of the source as is ordinary. Returns the rest, for the format's reader."""
    parse, chunks = (cg if name == "cg" else apertium).parse_choice, source.chunks()
    held, line = b"", source.first_line
    for chunk in chain(chunks, [None]):
        held += chunk or b""
        batch = streams.scan(held, name == "cg", chunk is None, parse)
        if batch is None or len(held) > limits.LINE_BYTES:
            break
        if batch.size:
            yield partial(_tagged, engine, batch, surface)
            line, held = line + count_lines(held[: batch.size]), held[batch.size :]
    return Source.of(chain([held], chunks), source.path, line)


def _tagged(engine: Engine, batch: Batch, surface: bool) -> bytes:
    decoder = engine.decoder()
    decoder.tag_batch(batch)
    return streams.write(batch, surface, lambda tag: cg.spelt(str(decoder.builder.names[tag])))
