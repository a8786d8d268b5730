"""The marks of notes after a stop, as in `turned.[3]` and `it.²`; and the `_` that ends italics.

They are blanked out while a passage is cut, since no corpus shows them, and then put back in the
sentence before them. It is one pass over the stops.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence

from wfst_tagger.tokenising.cutting import Spans, crowded_stops
from wfst_tagger.tokenising.mending import Span
from wfst_tagger.tokenising.uncut import is_in_address

LONGEST_CLIPPED, LEAST_USES = 4, 10  # a short word is a full one if the corpus has it so often
_RAISED = "[⁰¹²³⁴-⁹]+(?:[,⁻–][⁰¹²³⁴-⁹]+)*"
_NUMBERED = r"\[\^?\d{1,3}(?:[,–-] ?\d{1,3})*\](?::\s?\d+(?:[–-]\d+)?)?"
_BRACKETED = r"\[\^?\w[\w ,.–-]{0,24}\]|\((?:\d{1,3}|[a-z]|\*+)\)"
_CLINGING = rf"{_BRACKETED}|(?:{_RAISED}|[*†‡_]{{1,3}})\)?"
_CLOSERS = r"(?: ?»|[\"')«›‹])*"
_NOTES = re.compile(rf"{_CLOSERS}((?: ?(?:{_NUMBERED}|{_RAISED})|{_CLINGING})+)(?![^\s\"')»«])")
# Plain digits, as a raised number comes out of a PDF.
_DIGITS = re.compile(rf"(?<=[^\W\d_]{{2}}.){_CLOSERS}(\d{{1,3}}\)?)(?=\s+\W?(\w)|\s*$)")
_LAST_WORD = re.compile(r"\w+$")
_TOKEN = re.compile(rf"{_RAISED}|\w+|\*+|\S")


def note_marks(text: str, count: Callable[[str], float]) -> list[Span]:
    """In a text of plain typography, for a corpus that has each word `count` times."""
    found = list[Span]()
    for after in crowded_stops(text):
        marks = _NOTES.match(text, after) or _digits(text, after, count)
        is_new = marks and not (found and marks.start(1) < found[-1][1])
        if marks and is_new and not is_in_address(text, after):
            found.append(marks.span(1))
    return found


def _digits(text: str, after: int, count: Callable[[str], float]) -> re.Match[str] | None:
    """Before a capital, and after no word that may be clipped, as `vol` is in `vol.3`."""
    digits = _DIGITS.match(text, after)
    last = digits and _LAST_WORD.search(text, max(after - LONGEST_CLIPPED - 2, 0), after - 1)
    if not digits or not last or not (digits[2] or "A").isupper():
        return None
    is_common = last[0].islower() and count(last[0]) >= LEAST_USES and not count(f"{last[0]}.")
    return digits if is_common or len(last[0]) > LONGEST_CLIPPED else None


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
