"""TeX: an environment that we do not know may be a listing, and only its look can tell."""

import re

from wfst_tagger.documents.tex.groups import BRACED

LONGEST_LISTING = 10_000  # letters
SOME_CODE = 0.3  # of a listing's lines, more than this show that they are code
_MARKUP = re.compile(
    rf"(?s)\$\$.*?\$\$|\$[^$]*\$|\\\(.*?\\\)|(?:\A|\\[a-zA-Z]+\*?)(?:<[^<>]*>|\[[^\[\]]*\]|{BRACED})*"
)
_SIGN_OF_CODE = re.compile(r"=|->|<-|::|\w\((?!e?s\))")
_SIGN_OF_TEXT = re.compile(r"(?<!\S)(?:[^\W\d_]{2,},? +){3}[^\W\d_]{2}")


def end_of_listing(source: str, name: str, at: int, end: int) -> int | None:
    """Of an environment that another file defines, if it has code outside TeX's own markup."""
    closing = f"\\end{{{name}}}"
    stop = source.find(closing, at, min(end, at + LONGEST_LISTING))
    if stop < 0 or re.search(r"\\begin|\\\[|\\item|\\\\", content := source[at:stop]):
        return None
    lines = [line for line in _MARKUP.sub("", content).split("\n") if line.strip()]
    code = sum(bool(_SIGN_OF_CODE.search(line)) for line in lines)
    text = sum(bool(_SIGN_OF_TEXT.search(line.partition("//")[0])) for line in lines)
    return stop + len(closing) if code > max(SOME_CODE * len(lines), 2 * text) else None
