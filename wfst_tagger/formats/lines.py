"""Raw text with a sentence a line."""

import re
from collections.abc import Iterator
from itertools import chain

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats.base import Options
from wfst_tagger.formats.batch import Batch
from wfst_tagger.formats.text import cutter, new_batch, write

__all__ = ["read", "write"]


def read(source: Source, options: Options) -> Iterator[Batch]:
    cutter(source, options)
    held, offset, opens = "", 0, True
    for chunk in chain(source.original(), ["\n"]):
        *lines, held = re.split(r"(?<=\n)|(?<=\r)(?=[^\n])", held + chunk)
        batch = new_batch(source)
        for line in lines:
            if not line.isspace():
                batch.add_passage(line, offset, opens, is_sentence=True)
            offset, opens = offset + len(line), line.isspace()
        yield batch
        if len(held) > limits.LINE_BYTES:
            raise TaggerError(f"{source.name}: a line is past the limit of {limits.LINE_BYTES:,} B")
