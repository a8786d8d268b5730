"""What every syntax's reader writes to: blocks of prose, each with its places in the file."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, IntEnum, auto

from wfst_tagger.documents.excerpts import Excerpt, Run, Span, Spelling
from wfst_tagger.errors import TaggerError, error_at, notify

OBJECT = "\ufffc"  # a reader may put this in its source, in place of what is no prose
GAP = OBJECT * 3  # in a block, for code or a formula; it is as long as a short word
MOST_NOTICES = 5  # of one file
_UNUSUAL = re.compile(r"[ \t\n\r\f\v]{2,}|[\t\n\r\f\v]|\A | \Z|\ufffc+|\ufeff")
_HYPHENS = "-‐\xad¬⸗="  # as editions write one at a line's end


class Role(Enum):
    RUNNING = auto()
    NOTE = auto()  # it stands inside a sentence, and is no part of it
    LABEL = auto()  # such as a picture's description: it is spelt, but is not the page's text
    VARIANT = auto()  # a paragraph again, with readings that an editor has set aside


class Tokens:
    """The words of a block that its file has cut, and the elements that each is made of."""

    def __init__(self) -> None:
        self.starts, self.ends, self._elements = array("I"), array("I"), array("i")
        self._later_parts = dict[int, list[int]]()

    def __len__(self) -> int:
        return len(self.starts)

    def add(self, span: Span, element: int) -> None:
        self.starts.append(span.start)
        self.ends.append(span.end)
        self._elements.append(element)

    def extend_last(self, end: int, element: int) -> None:
        self.ends[-1] = end
        self._later_parts.setdefault(len(self) - 1, []).append(element)

    def elements_at(self, at: int) -> list[int]:
        number = bisect_right(self.starts, at) - 1
        if number < 0 or at >= self.ends[number]:
            return []
        return [self._elements[number], *self._later_parts.get(number, ())]


class Block(Excerpt):
    """A paragraph, a heading or a cell. Its words have one space between them, or a line's end
    where that follows a hyphen.
    """

    def __init__(self, role: Role, floor: int):
        super().__init__()
        self.role = role
        self.floor = self.ceiling = floor  # where the markup that bounds it is, in the source
        self.document = ""  # in a file that has several, the name of its own
        self.is_sentence = False  # its file says so
        self.goes_on = False  # it is the next sentence or verse of a paragraph
        self.tokens = Tokens()
        self.branches: list[Span] = []  # of a variant: where its own readings are in the source
        self.has_words = self.has_gaps = False

    def touches_gap(self, start: int, end: int) -> bool:
        """Whether the source has no space between a stretch of the text and a gap."""
        spaces = [start - 1] if self.text.endswith(f"{GAP} ", 0, start) else []
        spaces += [end] if self.text.startswith(f" {GAP}", end) else []
        return any(self.span(at, at + 1).end == self.place(at) for at in spaces)

    def plain_text(self) -> str:
        """On one line, and with nothing for its gaps."""
        return " ".join(self.text.replace(GAP, " ").split())


class _Pause(IntEnum):
    """What comes before the next letter. The stronger one holds."""

    NONE = 0
    SEAM = 1
    EDGE = 2
    SPACE = 3
    LINE = 4
    JOIN = 5


class _Pen:
    """A block that is being written."""

    def __init__(self, role: Role, floor: int):
        self.block, self.asides = Block(role, floor), list[Block]()
        self.pause, self.pause_at, self.last = _Pause.NONE, Span(floor, floor), ""
        self.token_start: int | None = None
        self.held: Run | None = None  # a hyphen, until it is known whether a word goes on after it


class Prose:
    """Places are those of `source`, which `through` may swap for an excerpt of the file."""

    def __init__(self, source: str, name: str | None = None):
        self.source = self._whole = source
        self.blocks = list[Block]()  # that are finished
        self.names = set[str]()  # of a program, which are no errors in its comments
        self.is_frozen = self._is_fitted = False
        self._name, self._notices = name, 0
        self._views = list[Excerpt]()
        self._pen = _Pen(Role.RUNNING, 0)

    @property
    def block(self) -> Block:
        return self._pen.block

    def add(self, start: int, end: int, meaning: str | None = None) -> None:
        """A stretch of the source; or what it means, if it is written in other letters."""
        if meaning is not None:
            self._write(Run(meaning, *self._in_file(start, end), Spelling.MEANT))
            return
        runs = [Run(self.source[start:end], start, end, Spelling.LITERAL)]
        for view in reversed(self._views):
            runs = [inner for run in runs for inner in _seen_through(view, run)]
        for run in runs:
            self._write(run)

    def gap(self, start: int, end: int) -> None:
        self.add(start, end, OBJECT)

    def space(self, at: int) -> None:
        self._pause(_Pause.SPACE, *self._in_file(at, at))

    def line(self, at: int) -> None:
        self._pause(_Pause.LINE, *self._in_file(at, at))

    def seam(self, at: int) -> None:
        """Only a style says whether two elements touch. They do not if a capital follows."""
        self._pause(_Pause.SEAM, *self._in_file(at, at))

    def edge(self, at: int) -> None:
        """Any word ends here, but punctuation may cling to it."""
        self._pause(_Pause.EDGE, *self._in_file(at, at))

    def join(self) -> None:
        """The word goes on, over any white space, and any hyphen that broke it."""
        self._pen.pause = _Pause.JOIN

    def start_token(self) -> None:
        self._release()
        self._pen.token_start = None

    def end_token(self, element: int, is_later_part: bool) -> None:
        """All since `start_token` is one word, or the next part of the last one."""
        self._release()
        block, start = self.block, self._pen.token_start
        if is_later_part and block.tokens:
            block.tokens.extend_last(block.size, element)
        elif start is not None:
            block.tokens.add(Span(start, block.size), element)

    def part(self, start: int = 0, end: int = 0) -> None:
        """End the block. Only XML needs to say where the markup is that does so."""
        pen = self._pen
        if not pen.last:
            pen.block.floor, pen.pause = end, _Pause.NONE
            return
        self._release()
        pen.block.ceiling = start
        is_prose = pen.block.has_words or (pen.block.size and not pen.block.has_gaps)
        self.blocks += [pen.block, *pen.asides] if is_prose else pen.asides
        self._pen = _Pen(pen.block.role, end)

    @contextmanager
    def aside(self, role: Role, start: int = 0, end: int = 0) -> Iterator[None]:
        """Its blocks come after the one that it interrupts, which then goes on."""
        pen, blocks = self._pen, self.blocks
        self._pen, self.blocks = _Pen(role, start), pen.asides if pen.last else blocks
        yield
        self.part(end, end)
        self._pen, self.blocks = pen, blocks

    @contextmanager
    def frozen(self, is_frozen: bool = True) -> Iterator[None]:
        before = self.is_frozen
        self.is_frozen |= is_frozen
        yield
        self.is_frozen = before

    @contextmanager
    def fitted(self, is_fitted: bool = True) -> Iterator[None]:
        """For text that is laid out in columns."""
        before = self._is_fitted
        self._is_fitted |= is_fitted
        yield
        self._is_fitted = before

    @contextmanager
    def through(self, view: Excerpt) -> Iterator[None]:
        source, self.source = self.source, view.text
        self._views.append(view)
        yield
        self._views.pop()
        self.source = source

    def report(self, at: int, cause: str) -> None:
        """Say that the reader has lost its way, or leaves something out. Fragments are silent."""
        self._notices += 1
        if self._name and self._notices <= MOST_NOTICES:
            more = "; no more are listed" if self._notices == MOST_NOTICES else ""
            notify(str(self.error(at, cause + more)))

    def error(self, at: int, cause: str) -> TaggerError:
        line = len(re.findall(r"\r\n?|\n", self._whole[: self._in_file(at, at).start])) + 1
        return error_at(self._name or "the text", line, cause)

    def _in_file(self, start: int, end: int) -> Span:
        for view in reversed(self._views):
            start, end = view.span(start, end) if start < end else [view.place(start)] * 2
        return Span(start, end)

    def _write(self, run: Run) -> None:
        text, start, end, spelling = run
        if self.is_frozen or self._is_fitted:
            spelling = max(spelling, Spelling.FROZEN if self.is_frozen else Spelling.FITTED)
        is_meant, copied = spelling == Spelling.MEANT, 0

        def part_of(first: int, stop: int) -> Run:
            place = (start, end) if is_meant else (start + first, start + stop)
            return Run(text[first:stop], *place, spelling)

        for found in _UNUSUAL.finditer(text):
            self._add_letters(part_of(copied, found.start()))
            unusual, copied = part_of(*found.span()), found.end()
            if unusual.text[0] == OBJECT:
                self._add_gap(unusual)
            elif unusual.text != "\ufeff":
                pause = _Pause.LINE if unusual.text.strip(" \t") else _Pause.SPACE
                self._pause(pause, unusual.start, unusual.end)
        self._add_letters(part_of(copied, len(text)))

    def _pause(self, pause: _Pause, start: int, end: int) -> None:
        if pause > self._pen.pause:
            self._pen.pause, self._pen.pause_at = pause, Span(start, end)

    def _add_gap(self, run: Run) -> None:
        """Gaps that touch are one."""
        pen = self._pen
        if pen.last != OBJECT:
            self._add_letters(Run(GAP, run.start, run.end, Spelling.MEANT))
        pen.block.has_gaps, pen.pause = True, _Pause.NONE

    def _add_letters(self, run: Run) -> None:
        text, pen = run.text, self._pen
        if not text:
            return
        if pen.pause == _Pause.JOIN and pen.held and not text[0].isupper():
            pen.held = None
            if text[0] in _HYPHENS and text[1:] and run.spelling != Spelling.MEANT:  # it is doubled
                run = run._replace(text=(text := text[1:]), start=run.start + 1)
        self._release()
        if between := pen.last and _between(pen.last, pen.pause, text[0]):
            is_written = pen.pause in (_Pause.SPACE, _Pause.LINE)
            start, end = pen.pause_at if is_written else (run.start, run.start)
            is_literal = self._whole[start:end] == between and run.spelling != Spelling.MEANT
            pen.block.add(between, start, end, run.spelling if is_literal else Spelling.MEANT)
        pen.pause, pen.last = _Pause.NONE, text[-1]
        if pen.token_start is None:
            pen.token_start = pen.block.size
        pen.block.has_words = pen.block.has_words or any(map(str.isalnum, text))
        if text[-1] in _HYPHENS and (len(text) == 1 or text[-2].isalpha()):
            is_meant = run.spelling == Spelling.MEANT
            edge = run.end if is_meant else run.end - 1
            pen.held = Run(text[-1], run.start if is_meant else edge, run.end, run.spelling)
            run = Run(text[:-1], run.start, edge, run.spelling)
        pen.block.add(*run)

    def _release(self) -> None:
        if self._pen.held:
            self._pen.block.add(*self._pen.held)
            self._pen.held = None


def _between(last: str, pause: _Pause, following: str) -> str:
    """A gap is a word of its own, whatever touches it."""
    if pause == _Pause.LINE and last in "-‐\xad":
        return "\n"
    if pause in (_Pause.SPACE, _Pause.LINE):
        return " "
    if last == OBJECT:
        return " " if following.isalnum() else ""
    if following == OBJECT:
        return " " if last.isalnum() else ""
    is_capital = last.isupper() and pause == _Pause.SEAM  # which may be a dropped initial
    ends_word = (last.isalnum() and not is_capital) or last in ".,:;!?)"
    starts_word = following.isupper() if pause == _Pause.SEAM else following.isalnum()
    starts_word &= not following.isalpha() or following.lower() != following.upper()  # has spaces
    return " " if pause in (_Pause.SEAM, _Pause.EDGE) and ends_word and starts_word else ""


def _seen_through(view: Excerpt, run: Run) -> Iterator[Run]:
    if run.spelling == Spelling.MEANT:
        yield Run(run.text, *view.span(run.start, max(run.end, run.start + 1)), run.spelling)
    else:
        for inner in view.runs(run.start, run.end):
            yield inner._replace(spelling=max(inner.spelling, run.spelling))
