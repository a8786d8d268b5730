"""A place in a grammar's text: its words, its comments, and errors that point at it."""

import re
from bisect import bisect_right

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError

_BLANK = re.compile(r"(?:\s+|#[^\n]*)*+")
_QUOTED = r'"(?:\\.|[^"\\\n])*+"'
TAG = re.compile(rf'(?:{_QUOTED}|(?!"))(?:\\.|[^\s;\\])*+')
INNER_TAG = re.compile(rf'(?:{_QUOTED}|(?!"))(?:\\.|[^\s;)\\])*+')
WORD = re.compile(r"(?:\\.|[^\s;(#])*+")
NAME = re.compile(r"(?:\\.|[^\s();\\])*(?<![,\]])")
_WEIGHT = re.compile(
    r"(?<![\w-])weight(=[ \t]*\S*|[ \t]+=[ \t]*(learn|[\d.]+)(?!\S))", re.IGNORECASE
)


class Scanner:
    """Always stands at the start of a word, past any white space and comments."""

    def __init__(self, name: str, text: str):
        self.name, self.text, self.at = name, text, 0
        self.last_end = 0  # of the word before
        self._line_starts = [0, *(found.end() for found in re.finditer("\n", text))]
        self.weights: list[re.Match[str]] = []  # comments that no rule has taken yet
        self.move_to(0)

    def move_to(self, at: int) -> None:
        blank = _BLANK.match(self.text, at)
        self.last_end, self.at = at, blank.end() if blank else at
        if self.at - at > len("#weight"):
            self.weights += _WEIGHT.finditer(self.text, at, self.at)

    def line(self, at: int | None = None) -> int:
        return bisect_right(self._line_starts, self.at if at is None else at)

    def sees(self, text: str) -> bool:
        return self.text.startswith(text, self.at)

    def takes(self, word: str) -> bool:
        """Pass a sign, or a keyword in either case. As in vislcg3, no space need follow it."""
        if found := self.text[self.at : self.at + len(word)].upper() == word:
            self.move_to(self.at + len(word))
        return found

    def expect(self, sign: str) -> None:
        if not self.takes(sign):
            raise self.unexpected(f"`{sign}`")

    def peek(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self.text, self.at)
        return found[0] if found else ""

    def take(self, pattern: re.Pattern[str], what: str) -> str:
        if not (found := self.peek(pattern)):
            unclosed = pattern in (TAG, INNER_TAG) and self.sees('"')
            raise self.unexpected("a closing quotation mark" if unclosed else what)
        if found[:7].lower() == "weight=":
            raise self.misplaced_weight(self.at)
        self.move_to(self.at + len(found))
        return found

    @property
    def has_ended(self) -> bool:
        return self.at >= len(self.text)

    def weight(self) -> float | str | None:
        """That of the rule just ended, if it is the last on its line: a number or `learn`."""
        line = self.line(self.last_end)
        comments = [
            c for c in self.weights if c.start() >= self.last_end and self.line(c.start()) == line
        ]
        if not comments:
            return None
        self.weights.remove(comments[0])
        value = comments[0][0].partition("\n")[0].partition("=")[2].strip().rstrip(",;.").lower()
        is_number = re.fullmatch(r"\+?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", value)
        if value != "learn" and not (is_number and float(value) <= limits.RULE_WEIGHT):
            cause = f"a weight is `learn` or a number from 0 to {limits.RULE_WEIGHT}"
            raise self.error(f"{cause}, not `{value}`", comments[0].start())
        return float(value) if is_number else value

    def misplaced_weight(self, at: int) -> TaggerError:
        cause = "a weight goes in a comment after a rule's `;`, on the same line, once"
        return self.error(f"{cause}; take it out of a rule that is commented out", at)

    def unexpected(self, expected: str) -> TaggerError:
        if self.has_ended:
            return self.error(f"expected {expected}, found the end of the file", self.last_end)
        found = self.text[self.at : self.at + 40].split()[0]
        return self.error(f"expected {expected}, found `{found}`")

    def error(self, cause: str, at: int | None = None) -> TaggerError:
        """An error that shows the line, with a mark under the column."""
        at = self.at if at is None else at
        line = self.line(at)
        column = at - self._line_starts[line - 1]
        start = at - min(column, 79)
        shown = self.text[start : at + 80].partition("\n")[0].replace("\t", " ")
        mark = " " * (at - start) + "^"
        return TaggerError(f"{self.name}:{line}:{column + 1}: {cause}\n  {shown}\n  {mark}")
