"""A module for each format, and the guess at which one a file is in."""

import re
from importlib import import_module
from typing import cast

from wfst_tagger.documents import syntaxes
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats.base import Format as Format
from wfst_tagger.formats.base import Options as Options

NAMES = (
    "conllu", "vertical", "text", "horizontal", "cg", "apertium", "lookup", "purepos", "jsonl",
    "lines", "csv", "xml", "cwb",
)  # fmt: skip
READ = (*NAMES[:-1], *(name for name in syntaxes.MARKUP if name not in NAMES))  # and languages
LATTICE = "fst"  # which `tag` alone reads, and writes only of a lattice
STREAMS = ("cg", "apertium")
SUFFIXES = {
    **{f".{name}": name for name in NAMES if name not in ("text", "horizontal", "lines", "cwb")},
    ".fst": LATTICE,
    ".att": LATTICE,
    ".slf": LATTICE,  # HTK's, so that it gets advice
    ".conll": "conllu",
    ".conllup": "conllu",
    ".vert": "vertical",
    ".vrt": "vertical",
    ".tt": "vertical",
    ".tei": "xml",
}
# The first of these that the start of a file matches names its format.
_SIGNS = {
    "conllu": r"\A\s*# (sent_id|text|newdoc|newpar|global\.columns)\b"
    r"|^1(-\d+)?((\t[^\t\n]*){6}|( +\S+){5} +(\d+|_)( +\S+){3}$)",
    "cg": r'^"<.*>".*\n(;?[ \t]+"|"<|\Z)',
    "jsonl": r'\A\s*(\{\s*"|\[\s*["{].*\]\s*$)',
    "apertium": r"\^(\\.|[^\\^$\n])*(/\*(\\.|[^\\^$\n])*|>(#[^$]*)?)\$",
    "lookup": r"\A\s*(> )?[^\t\n]*\t([^\t\n]*[+<\[][^\t\n]*\t(-?\d+[.,]\d+|inf)|.*\+\?)$",
    "purepos": r"\A\s*(\S+#\S+#\S+( \S+#\S+#\S+)* *$|.*\S\{\{\S+\[\S+\}\})",
}
# Without this, a sign is not worth a search.
_CLUES = {"conllu": "", "cg": '"<', "jsonl": "", "apertium": "^", "lookup": "\t", "purepos": ""}


def checked_input(name: str) -> str:
    """A format that can be read, or a syntax under its own name."""
    try:
        return name if name in (*NAMES, LATTICE) else syntaxes.checked_syntax(name)
    except TaggerError:
        known = f"{', '.join(READ)}, and programming languages such as python"
        raise TaggerError(f"there is no format {name!r}; the formats are {known}") from None


def is_document(name: str) -> bool:
    return name == "xml" or name not in (*NAMES, LATTICE)


def named(name: str) -> Format:
    if name == LATTICE:
        raise TaggerError("a lattice can only be the input of `tag`; `export` writes machines")
    if is_document(name := checked_input(name)):
        from wfst_tagger.formats.marked_up import Reader

        return Reader(name)
    module = f"streams.{name}" if name in STREAMS else name
    return cast(Format, import_module(f"{__name__}.{module}"))


def named_by_suffix(source: Source) -> str | None:
    return SUFFIXES.get(source.suffix)


def suffix_of(name: str) -> str:
    usual = f".{name}" if f".{name}" in SUFFIXES else ".txt"
    return {"vertical": ".vert", "cwb": ".vrt", LATTICE: ".att"}.get(name, usual)


def guess(source: Source, may_be_whole: bool = True) -> str:
    """A file's format, from its name or its start. `horizontal` is never guessed.

    Unless it `may_be_whole`, a document or a table is taken for what its lines look like.
    """
    if (name := named_by_suffix(source)) and (may_be_whole or name not in ("csv", "xml")):
        return name
    if may_be_whole and (syntax := syntaxes.marked_syntax(source)):
        return syntax
    name = _by_content(source.head())
    return syntaxes.likely_syntax(source) if may_be_whole and name == "text" else name


def _by_content(head: str) -> str:
    signs = "\n".join(line[:500] for line in head.split("\n"))
    for name, sign in _SIGNS.items():
        if _CLUES[name] in head and re.search(f"(?m){sign}", head if name == "jsonl" else signs):
            return name
    lines = [line.strip() for line in head.split("\n") if line.strip()]
    words = [line.partition("\t")[0] for line in lines if not re.fullmatch("<.*>", line)]
    alone = sum(" " not in word and len(word) < 40 for word in words)
    sentences = sum(bool(re.fullmatch(r"\w{2,}[.!?]+|.{3,}[。！？]", line)) for line in lines)
    return "vertical" if alone >= 0.8 * len(words) and 2 * sentences < len(lines) else "text"
