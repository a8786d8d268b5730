"""Raw text with a sentence a line."""

import re
from collections.abc import Iterator
from itertools import chain

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats.base import Options
from wfst_tagger.formats.text import write
from wfst_tagger.sentence import Sentence

__all__ = ["read", "write"]


def read(source: Source, options: Options) -> Iterator[Sentence]:
    if options.split is None:
        raise TaggerError(f"{source.name}: this is raw text, with no tags")
    held, offset, opens = "", 0, True
    for chunk in chain(source.original(), ["\n"]):
        *lines, held = re.split(r"(?<=\n)|(?<=\r)(?=[^\n])", held + chunk)
        if len(held) > limits.LINE_BYTES:
            raise TaggerError(f"{source.name}: a line is past the limit of {limits.LINE_BYTES:,} B")
        for line in lines:
            for sentence in options.split(line, offset, True):
                sentence.file, sentence.opens_paragraph, opens = source.name, opens, False
                yield sentence
            offset, opens = offset + len(line), opens or line.isspace()
