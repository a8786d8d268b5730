"""What is nobody's spelling: addresses, code, and the markup of Markdown, HTML and TeX."""

import re
from collections.abc import Iterator

from wfst_tagger.tokenising.wholes import ADDRESS

# Hosts, paths, file names and handles.
_TECHNICAL = re.compile(
    r"(?<!\S)(?:\S{0,200}(?:\w\.[a-z]{2,4}\b|\w_\w|\w/\S{0,200}/|\w\\\w|\w\(\)|\w=\w|::)\S*"
    r"|(?:[@#/~]|--?(?=\w))\S+)"
)
_NAMING = r"begin|end|documentclass|usepackage|label|\w*ref|\w*cite\w*|input|include\w*|url|bibl\w+"
PATTERNS = {
    "markdown": r"``[^\n]{1,400}?``|`[^`]{1,400}+`(?!\w)|\]\([^)\s]{0,900}+"
    r"|\]\[[^\]\n]{0,99}+\]|^\[.{1,99}\]:",
    "html": r"<(script|style|code|pre)\b[^<>]{0,900}+>(?s:.{0,9000}?)</\1>"
    r"|</?[a-zA-Z!][^<>]{0,2000}+>|&#?\w+;",
    "tex": rf"\\(?:{_NAMING})\*?(?:\[[^\]]{{0,200}}\])?\{{[^{{}}]{{0,400}}\}}|\\[a-zA-Z@]+"
    r"|\$(?![\s\d])[^$\n]{1,200}+(?<!\s)\$",
}
_FENCE = re.compile(r"^ {0,3}(```|~~~).*", re.MULTILINE)
_CODE = re.compile(r"^(?: {4}|\t)[^\n]{0,400}?(?:\w\(|[{}=]|^\s*[$>] ).*", re.MULTILINE)


class Markup:
    """Follows one text through its passages, since a block of code may have blank lines."""

    def __init__(self, *kinds: str):
        self.kinds, self._fence = set(kinds), ""

    def blanked(self, passage: str) -> str:
        """With a space for each character that is not prose."""
        text = _blanked(passage, self._code(passage)) if "markdown" in self.kinds else passage
        patterns = (
            re.compile(PATTERNS[kind], re.MULTILINE) for kind in PATTERNS if kind in self.kinds
        )
        for pattern in (*patterns, ADDRESS, _TECHNICAL):
            text = _blanked(text, (found.span() for found in pattern.finditer(text)))
        return text

    def _code(self, passage: str) -> Iterator[tuple[int, int]]:
        start = 0
        for found in _FENCE.finditer(passage):
            if not self._fence and found[1] not in found[0].lstrip(" `~"):
                self._fence, start = found[1], found.start()
            elif self._fence == found[1]:
                self._fence = ""
                yield start, found.end()
        if self._fence:
            yield start, len(passage)
        elif not start and is_indented(passage) and _CODE.search(passage):
            yield 0, len(passage)


def is_indented(passage: str) -> bool:
    """Such a passage may be code, even if it does not look it."""
    return all(line.startswith(("    ", "\t")) for line in passage.splitlines() if line.strip())


def _blanked(text: str, spans: Iterator[tuple[int, int]]) -> str:
    pieces, copied = list[str](), 0
    for start, end in spans:
        pieces += (text[copied:start], " " * (end - max(start, copied)))
        copied = end
    return "".join([*pieces, text[copied:]])
