"""Finds the misspelt words of a text, and where they stand."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from wfst_tagger.documents.document import Document
from wfst_tagger.documents.prose import GAP, OBJECT, Block
from wfst_tagger.documents.syntaxes import PLAIN
from wfst_tagger.documents.templates import TAG
from wfst_tagger.spelling.speller import Speller, Suggestion
from wfst_tagger.tokenising.uncut import ADDRESS
from wfst_tagger.typography import INVISIBLE, STOPS, plain

PIECE = 1 << 18
_LINE_END = re.compile(r"\r\n|\r|\n")
_BLANK_LINE = re.compile(r"(?:\r\n|\r(?!\n)|\n)[^\S\r\n]*(?:\r\n|\r(?=[^\n])|\n)")
# Addresses without a scheme: hosts, files, paths and handles.
_PLACE = re.compile(
    r"(?<![\w./-])(?:[\w./-]{1,200}\.(?:com|org|net|edu|gov|io|txt|md|html?|pdf|py|json|xml|csv)\b"
    r"|(?:~|\.\.?)?/[\w.-]+/[\w./-]*|[@#]\w+)"
)
_BROKEN = re.compile(r"(?<![^\W\d_])([^\W\d_]+)[-\xad‐][ \t]*(?:\r\n?|\n)[ \t]*([^\W\d_]+)")
_APART = re.compile(r"""[\s(“‘"«„*\[]""")  # before a word of running text; not so 'tis
_APART_AFTER = re.compile(r"""[.,;:!?)”’"'»“*\]]*(?:\s|$)""")
HABIT = 3  # uses in one text, from which a spelling is the writer's own
CONTEXT = 6  # tokens to either side
RULED_CONTEXT = 150  # or so many, up to the ends of the sentence, since a rule may scan to those
COMMON = 5  # occurrences; a capitalised word that is no slip for such a word may be a name
SHORTEST_SLIP = 6  # letters; a shorter name in a program is likelier to be an abbreviation
LONGEST_WORD = 200
SHORTEST_PART = 3  # of words that are run together


class Correction(NamedTuple):
    text: str
    start: int  # of what it replaces, in its passage
    end: int


class Finding(NamedTuple):
    word: str
    start: int
    corrections: list[Correction]
    is_real_word: bool
    is_sure: bool = False  # its first correction may be made unasked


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
    """Words are what the dictionary says they are. Its settings may be changed between passages."""

    def __init__(self, speller: Speller, real_words: bool = False, suggestions: int = 5):
        self.speller, self.real_words, self.suggestions = speller, real_words, suggestions
        self.accepted: set[str] = set()  # words that the user has vouched for
        self.syntax = PLAIN
        self.fixes = False  # it finds out which corrections are sure
        self.runs_together = False  # two words with no space between are right
        self.checks_digits = False  # in words, where the dictionary has them

    def check(
        self, source: str, include_right: bool = False, name: str | None = None
    ) -> list[Finding]:
        """What is wrong, in order. With `include_right`, right words too, with no word in them.

        A whole file has a `name`, and faults in its markup get notices.
        """
        document = Document(source, self.syntax, name, is_lenient=True)
        findings, uses = list[Finding](), Counter[str]()
        for block in document.blocks():
            text, start = self._without_addresses(block.text.replace(GAP, f" {OBJECT} ")), 0
            uses.update(re.findall(r"[\w']+", plain(text).lower()) if self.fixes else ())
            for passage in passages([text.encode(errors="replace")]):
                for finding in self._check_passage(passage, include_right):
                    if finding.word not in document.names:
                        findings.append(_in_source(finding, block, start))
                    elif self._is_plain_slip(finding.word):
                        findings.append(_in_source(finding._replace(is_sure=False), block, start))
                start += len(passage)
        findings.sort(key=lambda finding: finding.start)
        return [f._replace(is_sure=f.is_sure and not _speaks_against(uses, f)) for f in findings]

    def _is_plain_slip(self, name: str) -> bool:
        """A program's own name is no error in its comments, unless it is misspelt itself."""
        return (
            name.islower()
            and len(name) >= SHORTEST_SLIP
            and bool(self.speller.correction([name], 0))
        )

    def _without_addresses(self, text: str) -> str:
        """Nor a template's tags, nor the right words that a line's end breaks."""

        def blanked(found: re.Match[str]) -> str:
            is_wrong = found.re is _BROKEN and not self._is_right(found[1] + found[2])
            return found[0] if is_wrong else " " * len(found[0])

        text = re.sub(TAG, blanked, text) if "{" in text else text
        return _BROKEN.sub(blanked, _PLACE.sub(blanked, ADDRESS.sub(blanked, text)))

    def _check_passage(self, text: str, include_right: bool) -> Iterator[Finding]:
        signs = self.speller.dictionary.word_signs
        tokens = list(_tokens("-" if signs is None else signs).finditer(text))
        may_fix = self.fixes and not (self.syntax == PLAIN and _may_be_code(text))
        reach = RULED_CONTEXT if self.speller.has_rules else CONTEXT
        for at, token in enumerate(tokens):
            word = _trimmed(token[0])
            has_digits = not word.isalpha() and any(map(str.isnumeric, word))
            if has_digits and not (self.checks_digits and "0" in (signs or "")):
                continue
            if not any(map(str.isalpha, word)) or len(word) > LONGEST_WORD:
                continue
            is_right = self._is_right(word) or (word != token[0] and self.speller.knows(token[0]))
            finding = None
            if self.real_words or not is_right:
                around = tokens[max(at - reach, 0) : at + reach + 1]
                finding = self._finding(text, around, token, is_right, may_fix)
            if finding or include_right:
                yield finding or Finding("", token.start(), [], False)

    def _is_right(self, word: str) -> bool:
        knows, lower = self.speller.knows, word.lower()
        if knows(word) or word in self.accepted:
            return True
        if word in (word.upper(), lower.capitalize()) and lower in self.accepted:
            return True
        if word.isupper() and any(accepted.upper() == word for accepted in self.accepted):
            return True
        if self.runs_together:
            places = range(SHORTEST_PART, len(word) - SHORTEST_PART + 1)
            if any(knows(word[:at]) and knows(word[at:]) for at in places):
                return True
        if word.isalpha() or self.speller.dictionary.word_signs is not None:
            return self.speller.uses_corpus and self._are_right(word)
        parts = re.findall(r"[^-'’]{2,}", word)
        return (parts != [word] and all(map(self._is_right, parts))) or self._are_right(word)

    def _are_right(self, token: str) -> bool:
        """Of a host and its clitics, which the corpus vouches for."""
        engine, knows = self.speller.engine, self.speller.knows
        if not engine:
            return False
        host, *clitics = (form for part in engine.split(token) for form in part.forms)
        count = self.speller.costs.count
        known = (knows(part) or (count(plain(part)) and not part.isalpha()) for part in clitics)
        return bool(clitics) and knows(host) and all(known)

    def _finding(
        self,
        text: str,
        around: list[re.Match[str]],
        token: re.Match[str],
        is_right: bool,
        may_fix: bool,
    ) -> Finding | None:
        words, spans, index = self._sentence(around, token)
        word, start = words[index], spans[index][0]
        may_fix = may_fix and _stands_apart(text, *spans[index])
        if is_right:
            corrections = self._placed(text, spans, self.speller.better(words, index))
            return Finding(word, start, corrections, True, may_fix) if corrections else None
        if not self.suggestions:
            return Finding(word, start, [], False)
        suggestions = self.speller.suggest(words, index, self.suggestions + 2)
        # A capital that does not start a sentence makes a name, as do two in a row; and invisible
        # signs are not ours.
        is_first = not any(map(str.isalnum, "".join(words[:index])))
        may_fix &= (word[is_first:].islower() or word == word.lower()) and word[0].isalpha()
        following = words[index + 1] if index + 1 < len(words) else ""
        may_fix &= not (word.istitle() and following.istitle() and len(following) > 1)
        may_fix &= len(plain(word)) == len(unicodedata.normalize("NFC", word))
        sure = self.speller.correction(words, index) if may_fix else None
        if sure and word.istitle() and self._is_rare(sure.form):
            sure = None
        corrections = self._placed(text, spans, suggestions)
        is_sure = bool(sure and corrections and sure.form == corrections[0].text)
        return Finding(word, start, corrections, False, is_sure)

    def _is_rare(self, form: str) -> bool:
        costs = self.speller.costs
        return any(costs.count(part) < COMMON for part in costs.parts(plain(form)))

    def _sentence(
        self, around: list[re.Match[str]], token: re.Match[str]
    ) -> tuple[list[str], list[tuple[int, int]], int]:
        """The words of a token's sentence that are near it, their spans, and its own index."""
        words, spans, index = list[str](), list[tuple[int, int]](), -1
        for neighbour in around:
            core = _trimmed(neighbour[0]) or neighbour[0]
            start, rest = (
                neighbour.start() + neighbour[0].index(core),
                neighbour[0].rpartition(core)[2],
            )
            index = len(words) if neighbour is token else index
            parts = (core,) if neighbour is token else self.speller.costs.parts(core[:LONGEST_WORD])
            words += [*parts, *[rest[:1]] * bool(rest)]
            spans += [(start, start + len(core))] * (len(words) - len(spans))
            if words[-1] in STOPS:
                if index >= 0:
                    break
                words, spans = [], []
        return words, spans, index

    def _placed(
        self, text: str, spans: list[tuple[int, int]], suggestions: list[Suggestion]
    ) -> list[Correction]:
        """Words are joined only across one plain space, and only whole."""
        return [
            Correction(form, spans[first][0], spans[end - 1][1])
            for form, _, (first, end) in suggestions
            if end == first + 1
            or text[spans[first][0] : spans[end - 1][1]].replace(" ", "", 1) == form
        ][: self.suggestions]


@cache
def _tokens(signs: str) -> re.Pattern[str]:
    """Words, with the dictionary's `signs` and with apostrophes inside; and each other sign."""
    marks = "".join(c for c in map(chr, range(0x300, 0x2100)) if unicodedata.category(c)[0] == "M")
    letter = f"(?:[^\\W_]|[{re.escape(signs)}{marks}{INVISIBLE}\u200c\u200d])"
    return re.compile(f"{letter}++(?:['’]{letter}++)*+|\\S")


def _speaks_against(uses: Counter[str], finding: Finding) -> bool:
    """Whether the text uses the word again and again, or a close rival of its correction alone."""
    if finding.is_real_word:
        return False
    best, *rivals = (uses[plain(correction.text).lower()] for correction in finding.corrections[:2])
    return uses[plain(finding.word).lower()] >= HABIT or (not best and sum(rivals) >= HABIT)


def _in_source(finding: Finding, block: Block, offset: int) -> Finding:
    """A word that has markup in it, or a part that is code, is never changed."""
    spans = [(offset + start, offset + end) for _, start, end in finding.corrections]
    corrections = [
        Correction(correction.text, *block.span(*span))
        for correction, span in zip(finding.corrections, spans, strict=True)
    ]
    is_sure = finding.is_sure and block.may_become(corrections[0].text, *spans[0])
    is_sure = is_sure and not block.touches_gap(*spans[0])
    start = block.place(offset + finding.start)
    return finding._replace(start=start, corrections=corrections, is_sure=is_sure)


def _stands_apart(text: str, start: int, end: int) -> bool:
    """Whether a word has only prose's punctuation at its sides, and not that of code."""
    if start and text[start - 1] in "'\"" and text[start - 1] == text[end : end + 1]:
        return False  # it is mentioned, not used
    before = text[max(start - 2, 0) : start].rjust(2)
    is_call = before[1] in "([" and before[0].isalnum()
    return bool(_APART.match(before[1]) and _APART_AFTER.match(text, end)) and not is_call


def _may_be_code(passage: str) -> bool:
    """It is indented, or has a shell's prompt."""
    lines = [line for line in passage.splitlines() if line.strip()]
    has_prompt = any(re.match(r"\s*\$ [a-z./]", line) for line in lines)
    return has_prompt or all(line.startswith(("    ", "\t")) for line in lines)


def _trimmed(token: str) -> str:
    """Without the signs at its ends."""
    if token.isalpha():
        return token
    inner = [at for at, sign in enumerate(token) if unicodedata.category(sign)[0] in "LMN"]
    return token[inner[0] : inner[-1] + 1] if inner else ""
