"""The marks of notes after a stop, as in `turned.[3]` and `it.²`.

They are blanked out while a passage is cut, since no corpus shows them, and then put back in the
sentence before them. It is one pass over the stops.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence

from wfst_tagger.tokenising.cutting import Spans, crowded_stops
from wfst_tagger.tokenising.mending import Span
from wfst_tagger.tokenising.uncut import is_in_address

_RAISED = "[⁰¹²³⁴-⁹]+(?:[,⁻–][⁰¹²³⁴-⁹]+)*"
_NUMBERED = r"\[\^?\d{1,3}(?:[,–-] ?\d{1,3})*\]"
_CLINGING = rf"\[\^?\w[\w ,.–-]{{0,24}}\]|\((?:\d{{1,3}}|[a-z]|\*+)\)|(?:{_RAISED}|[*†‡]{{1,3}})\)?"
_CLOSERS = r"(?: ?»|[\"')«›‹])*"
_NOTES = re.compile(rf"{_CLOSERS}((?: ?(?:{_NUMBERED}|{_RAISED})|{_CLINGING})+)(?![^\s\"')»«])")
# Plain digits, as a raised number comes out of a PDF. They follow no word that may be clipped.
_DIGITS = re.compile(rf"(?<=[^\W\d_]{{5}}.){_CLOSERS}(\d{{1,3}}\)?)(?=\s+\W?(\w)|\s*$)")
_TOKEN = re.compile(rf"{_RAISED}|\w+|\*+|\S")


def note_marks(text: str) -> list[Span]:
    """In a text of plain typography."""
    found = list[Span]()
    for after in crowded_stops(text):
        marks = _NOTES.match(text, after)
        if not marks and (digits := _DIGITS.match(text, after)):
            marks = digits if (digits[2] or "A").isupper() else None
        is_new = marks and not (found and marks.start(1) < found[-1][1])
        if marks and is_new and not is_in_address(text, after):
            found.append(marks.span(1))
    return found


def blanked(text: str, notes: Sequence[Span]) -> str:
    letters = list(text)
    for start, end in notes:
        letters[start:end] = " " * (end - start)
    return "".join(letters)


def with_notes(
    text: str, notes: Sequence[Span], tokens: Spans, ends: list[int]
) -> tuple[Spans, list[int]]:
    """The tokens and the ends of sentences, with each note in the sentence before it."""
    starts = [start for start, _ in tokens]
    marks = (mark.span() for note in notes for mark in _TOKEN.finditer(text, *note))
    outside = [mark for mark in marks if tokens[bisect_right(starts, mark[0]) - 1][1] <= mark[0]]
    places = [start for start, _ in outside]
    added = (
        bisect_right(places, starts[end]) if end < len(starts) else len(places) for end in ends
    )
    return Spans(sorted([*tokens, *outside])), [end + n for end, n in zip(ends, added, strict=True)]
