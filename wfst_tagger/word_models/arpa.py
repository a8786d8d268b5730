"""Opening an ARPA file. It is compiled once, and from then on mapped from the cache."""

import os
import re
from contextlib import suppress

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Json, Source
from wfst_tagger.files.cache import Compiled, cached, file_checksum
from wfst_tagger.files.stamps import stamp_of
from wfst_tagger.word_models.mistaken import refuse_if_no_file
from wfst_tagger.word_models.table import NgramTable

COMPILERS = ("word_models", "word_models/entries", "word_models/table", "automata/symbols")
# The head of a pipe may end before the first count.
_OPENING = re.compile(r"^[ \t]*\\data\\[ \t]*\n\s*(ngram\s|\Z)", re.MULTILINE)


def is_arpa(source: Source) -> bool:
    """By its head, which is not used up."""
    head = source.glimpse()
    if head.isascii() and "\0" not in head:  # `head` waits for a whole line, but refuses binaries
        head = source.head()
    return bool(_OPENING.search(head))


def open_arpa(path: FilePath, encoding: str | None = None) -> NgramTable:
    """As for a lexicon, `encoding` holds for a file only if that is not valid UTF-8."""
    source = Source(path, encoding)
    refuse_if_no_file(source)
    if not source.is_file:
        return read_arpa(source)
    header = {"code": stamp_of(*COMPILERS).decode(), "contents": file_checksum(path)}

    def build() -> Compiled:
        table = read_arpa(Source(path) if encoding and _is_unicode(path) else source)
        arrays = {name: memoryview(values) for name, values in table.arrays.items()}
        is_unchanged = file_checksum(path) == header["contents"]
        return Compiled(header if is_unchanged else {}, arrays)

    def is_fresh(stored: Json) -> bool:
        return stored == header

    # A table is large, so the key leaves out what may change: a new one takes the old one's place.
    key = os.fsencode(f"{os.path.realpath(source.path)}\0{encoding or ''}")
    return NgramTable(cached("ngrams", key, build, is_fresh, is_mapped=True).arrays)


def read_arpa(source: Source) -> NgramTable:
    """Without the cache, as for a pipe."""
    from wfst_tagger.word_models.sections import compiled_table  # which needs numpy

    return compiled_table(source)


def _is_unicode(path: FilePath) -> bool:
    """`Source.beside_input` would hold the whole text to find this out."""
    with suppress(TaggerError):
        for _ in Source(path).chunks():
            pass
        return True
    return False
