"""The files that are no prose, or not their holder's to change. Their words are only reported."""

import os
import re

from wfst_tagger import formats
from wfst_tagger.documents.syntaxes import (
    LONG_LINE,
    MARKUP,
    PLAIN,
    UNREAD_MARKUP,
    is_running_text,
    share_of_code,
)
from wfst_tagger.files import Source

SHORTEST_LIST = 10  # lines of a word each; fewer may be a note, or a word that is being tried
MOSTLY_CODE = 0.5  # of the lines
_OF_OUTPUT = (".log", ".out", ".err", ".stdout", ".stderr", ".golden", ".expected", ".snap")
_SENTENCE_END = re.compile(r"[.!?…。।](?!\w)")
_LICENCE = re.compile(r"(?i)(?:copying|licen[cs]e)(?![a-z])")


def reason_to_leave(source: Source, syntax: str) -> str | None:
    if syntax in (PLAIN, *MARKUP) and _LICENCE.match(os.path.basename(source.path)):
        return "it is a licence"
    return _why_no_prose(source) if syntax == PLAIN else None


def _why_no_prose(source: Source) -> str | None:
    name, start, suffix = formats.guess(source), source.glimpse(), source.suffix
    lines = [line for line in start.split("\n") if line.strip()]
    has_columns = 2 * sum("\t" in line.strip() for line in lines) > len(lines)
    if name == "csv" or suffix == ".tsv" or (name == "text" and has_columns):
        return "it is a table"
    if name == "vertical" and not (has_columns or formats.named_by_suffix(source)):
        if len(lines) >= SHORTEST_LIST:
            return "it is a list of words"
    elif name != "text":
        return f"it is a corpus in {name}"
    is_short = all(line.count(" ") <= LONG_LINE for line in lines)
    if len(lines) >= SHORTEST_LIST and is_short and not _SENTENCE_END.search(start):
        return "it is a list"
    if "-----BEGIN PGP SIGNED MESSAGE-----" in start:
        return "it is signed"
    if suffix in UNREAD_MARKUP:
        return "its markup is not one that we read"
    if suffix in _OF_OUTPUT:
        return "it is a program's output"
    if source.path == "-" or suffix in (".txt", ".text") or is_running_text(start):
        return None
    is_unmarked = not suffix or os.path.basename(source.path).upper().startswith("README")
    return None if is_unmarked and share_of_code(start) <= MOSTLY_CODE else "it may be code or data"
