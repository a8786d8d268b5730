"""Finds the misspelt words of plain text, and where they stand."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from wfst_tagger.lexicon.lexicon import lower_case
from wfst_tagger.sentence import Sentence, composed
from wfst_tagger.spelling.speller import Speller, Suggestion
from wfst_tagger.tokenising.boundaries import ADDRESS

PIECE = 1 << 18
_LINE_END = re.compile(r"\r\n|\r|\n")
_BLANK_LINE = re.compile(r"(?:\r\n|\r(?!\n)|\n)[^\S\r\n]*(?:\r\n|\r(?=[^\n])|\n)")
# Hosts, paths, file names and handles, which are nobody's spelling.
_TECHNICAL = re.compile(
    r"(?<!\S)(?:\S{0,200}(?:\w\.[a-z]{2,4}\b|\w_\w|\\|\w/\S{0,200}/)\S*|[@#/~]\S+)"
)


class Correction(NamedTuple):
    text: str
    start: int  # of what it replaces, in its passage
    end: int


class Finding(NamedTuple):
    word: str
    start: int
    corrections: list[Correction]
    is_real_word: bool


def passages(chunks: Iterable[bytes]) -> Iterator[str]:
    """The text, unchanged, in paragraphs; or in pieces that end at white space, if one is long."""
    held = ""
    for chunk in chunks:
        held, at = held + chunk.decode(), 0
        while (found := _BLANK_LINE.search(held, at, at + PIECE)) or len(held) - at > PIECE:
            space = max(held.rfind("\n", at, at + PIECE), held.rfind(" ", at, at + PIECE))
            end = found.end() if found else space + 1 if space >= 0 else at + PIECE
            yield held[at:end]
            at = end
        held = held[at:]
    if held:
        yield held


class Position:
    """A line and a column, from 1, that move through a text. A byte-order mark has no width."""

    def __init__(self) -> None:
        self.line = self.column = 1

    def advance(self, text: str) -> None:
        *lines, last = _LINE_END.split(text.replace("\ufeff", ""))
        self.line, self.column = self.line + len(lines), (1 if lines else self.column) + len(last)


class Checker:
    def __init__(self, speller: Speller, real_words: bool = False, suggestions: int = 5):
        self.speller, self.real_words, self.suggestions = speller, real_words, suggestions
        self.accepted: set[str] = set()  # words that the user has vouched for

    def check(self, passage: str, include_right: bool = False) -> Iterator[Finding]:
        """What is wrong, in order. With `include_right`, right words too, with no word in them."""
        text, alone = passage.replace("\ufeff", " "), bytearray(len(passage))
        for found in (*ADDRESS.finditer(text), *_TECHNICAL.finditer(text)):
            alone[found.start() : found.end()] = b"\1" * len(found[0])
        for sentence in self.speller.engine.split(text, 0):
            for token, first, last in sentence.tokens():
                start = sentence.offsets[first][0]
                if alone[start] or not _is_word(token):
                    continue
                finding = self._finding(text, sentence, token, first, last)
                if finding or include_right:
                    yield finding or Finding("", start, [], False)

    def _finding(
        self, text: str, sentence: Sentence, token: str, first: int, last: int
    ) -> Finding | None:
        words, start, end = sentence.forms, sentence.offsets[first][0], sentence.offsets[last][1]
        if {token, lower_case(token)} & self.accepted or self._joins_known(text, start, end):
            return None
        if self._is_right(token) or self._are_right(token, words[first : last + 1]):
            better = self.speller.better(words, first) if self.real_words and first == last else []
            corrections = self._placed(text, sentence.offsets, better)
            return Finding(token, start, corrections, True) if corrections else None
        spans = [*sentence.offsets[:first], (start, end), *sentence.offsets[last + 1 :]]
        has_host = last > first and text[slice(*sentence.offsets[first])] == words[first]
        if has_host and len(words[first]) > 3 and not self._is_right(words[first]):
            spans, token = sentence.offsets, words[first]  # only the host of the clitic is wrong
        else:
            words = [*words[:first], token, *words[last + 1 :]]
        suggestions = self.speller.suggest(words, first, self.suggestions + 2)
        return Finding(token, start, self._placed(text, spans, suggestions), False)

    def _is_right(self, word: str) -> bool:
        knows, parts = self.speller.knows, re.findall(r"[^-'’]{2,}", word)
        return knows(word) or (parts != [word] and all(map(knows, parts)))

    def _are_right(self, token: str, words: list[str]) -> bool:
        """Of a host and its clitics. Only the corpus vouches for those that no sign sets off."""
        knows, count = self.speller.knows, self.speller.engine.model.lexicon.count
        if len(words) == 1 or (token.isalpha() and not self.speller.uses_corpus):
            return False
        clitics = (composed(clitic).replace("’", "'") for clitic in words[1:])
        return knows(words[0]) and all(knows(c) or (count(c) and not c.isalpha()) for c in clitics)

    def _joins_known(self, text: str, start: int, end: int) -> bool:
        """Whether the tokeniser has cut up a dictionary's word at a hyphen or an apostrophe."""
        before = None
        if text[start - 1 : start] in "-'’":
            before = re.search(r"(\w+[-'’])*$", text[max(0, start - 40) : start])
        after = re.match(r"([-'’]\w+)*", text[end : end + 40])
        whole = (before[0] if before else "") + text[start:end] + (after[0] if after else "")
        return len(whole) > end - start and self.speller.knows(whole)

    def _placed(
        self, text: str, spans: list[tuple[int, int]], suggestions: list[Suggestion]
    ) -> list[Correction]:
        """Words are joined only across one plain space."""
        return [
            Correction(form, spans[first][0], spans[end - 1][1])
            for form, _, (first, end) in suggestions
            if end == first + 1 or text[spans[first][1] : spans[first + 1][0]] == " "
        ][: self.suggestions]


def _is_word(token: str) -> bool:
    return token[0].isalpha() and (
        token.isalpha() or all(c in "-'’" or unicodedata.category(c)[0] in "LM" for c in token)
    )


def fixed(passage: str, findings: Iterable[Finding], encoding: str) -> str:
    """The passage with the first correction of each finding that the encoding can write."""
    pieces, copied = list[str](), 0
    for finding in findings:
        for text, start, end in finding.corrections if finding.start >= copied else ():
            if start >= copied and text.encode(encoding, "ignore").decode(encoding) == text:
                pieces += (passage[copied:start], text)
                copied = end
                break
    return "".join([*pieces, passage[copied:]])
