r"""The frame of an ARPA file: any comment, `\data\` and its counts, the sections, and `\end\`."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.files import Source
from wfst_tagger.word_models.building import Ngrams, RepeatedNgram, built_table
from wfst_tagger.word_models.entries import EntryReader
from wfst_tagger.word_models.mistaken import MAKE_ONE, not_arpa, refuse_other_kinds
from wfst_tagger.word_models.table import NgramTable

MOST_COMMENT_LINES = 10_000  # so that a corpus is not read to its end before it is refused
HIGHEST_ORDER = 100  # building takes time by its square
DATA, END = "\\data\\", "\\end\\"
_COUNT = re.compile(r"ngram\s+(\d{1,18})\s*=\s*(\d{1,18})")


class _Count(NamedTuple):
    ngrams: int
    line: int


class _Section(NamedTuple):
    ngrams: Ngrams
    lines: NDArray[np.uint32]


class _Lines:
    """A place in the text, from which either a line or a run of entries is read."""

    def __init__(self, source: Source):
        self.source, self._blocks = source, source.blocks()
        self._block, self._start = b"", 0
        self.number = 0  # of the last line that was read

    def _has_more(self) -> bool:
        if self._start == len(self._block):
            self._block, self._start = next(self._blocks, (0, b""))[1], 0
        return bool(self._block)

    def next(self) -> str | None:
        """The next that is not blank, stripped; or None at the end."""
        while self._has_more():
            end = self._block.find(b"\n", self._start) + 1 or len(self._block)
            line, self._start = self._block[self._start : end].decode().strip(), end
            self.number += 1
            if line:
                return line
        return None

    def next_in_model(self) -> str:
        """Only the last line of a model may lack its end."""
        line = self.next()
        if line is None or (line != END and not self._block.endswith(b"\n")):
            raise self.error(f"the file is cut short, before its {END}; copy it or make it again")
        return line

    def pass_entries(self, reader: EntryReader) -> None:
        reader.line = self.number + 1
        while self._has_more() and self._block.endswith(b"\n"):
            self._start = reader.read(self._block, self._start)
            if self._start < len(self._block):
                break
        self.number = reader.line - 1

    def error(self, cause: str) -> TaggerError:
        return self.source.error(self.number, cause)


def compiled_table(source: Source) -> NgramTable:
    refuse_other_kinds(source)
    vocabulary, sections = _read(_Lines(source))
    try:
        return built_table(Symbols.of(vocabulary), [section.ngrams for section in sections])
    except RepeatedNgram as repeat:
        ngrams, lines = sections[repeat.length - 1]
        text = excerpt(" ".join(vocabulary[word] for word in ngrams.words[repeat.row]))
        cause = f"the {repeat.length}-gram {text} is a duplicate of line {lines[repeat.first_row]}"
        raise source.error(int(lines[repeat.row]), cause) from None


def _read(lines: _Lines) -> tuple[list[str], list[_Section]]:
    _pass_comment(lines)
    counts, heading = _counts(lines)
    reader, sections = EntryReader(lines.source, len(counts)), []
    for length, count in enumerate(counts, 1):
        if count.ngrams or heading != END:  # an empty section at the end may be left out
            _expect(f"\\{length}-grams:", heading, lines)
            lines.pass_entries(reader)
            heading = lines.next_in_model()
        sections.append(_section(reader, length))
        if (found := len(sections[-1].lines)) != count.ngrams:
            cause = (
                f"the count of {length}-grams is {count.ngrams:,}, but {found:,} are listed "
                f"before {excerpt(heading)} on line {lines.number}"
            )
            raise lines.source.error(count.line, cause)
    _expect(END, heading, lines)
    if (extra := lines.next()) is not None:
        raise lines.error(f"{excerpt(extra)} comes after {END}; a file holds one model and no more")
    return reader.vocabulary, sections


def _pass_comment(lines: _Lines) -> None:
    """CMU's comment describes the format, so it may well hold what looks like a heading."""
    first_count = None
    while (line := lines.next()) is not None and lines.number <= MOST_COMMENT_LINES:
        if line == DATA:
            return
        if first_count is None and _COUNT.fullmatch(line):
            first_count = lines.number
    if first_count is not None:
        raise lines.source.error(first_count, f"the line {DATA} is missing before the counts")
    raise not_arpa(lines.source, f"plain text with no line {DATA}", MAKE_ONE)


def _counts(lines: _Lines) -> tuple[list[_Count], str]:
    """Also the heading that follows them."""
    counts: list[_Count] = []
    while not (line := lines.next_in_model()).startswith("\\") or not counts:
        length, stated = len(counts) + 1, _COUNT.fullmatch(line)
        if not stated or int(stated[1]) != length:
            raise lines.error(f"expected a count such as `ngram {length}=5`, not {excerpt(line)}")
        if length > HIGHEST_ORDER:
            raise lines.error(f"the model's order is past the limit of {HIGHEST_ORDER}")
        counts.append(_Count(int(stated[2]), lines.number))
    if not counts[0].ngrams:
        raise lines.source.error(counts[0].line, "the count of 1-grams is 0, so there are no words")
    return counts, line


def _expect(expected: str, heading: str, lines: _Lines) -> None:
    if heading != expected:
        cause = "a section is out of order, missing, or not among the counts"
        raise lines.error(f"expected {expected} but found {heading[:40]}; {cause}")


def _section(reader: EntryReader, length: int) -> _Section:
    words, costs, backoff_costs, lines = reader.end_section()
    ngrams = Ngrams(
        words=np.frombuffer(words, np.int32).reshape(-1, length),
        costs=np.frombuffer(costs, np.float32),
        backoff_costs=np.frombuffer(backoff_costs, np.float32),
    )
    return _Section(ngrams, np.frombuffer(lines, np.uint32))
