"""The tags that take more than a look-up: patterns, comparisons and variable strings."""

import re
from collections.abc import Callable, Mapping, Sequence

from wfst_tagger.rules.syntax.numbers import Kind
from wfst_tagger.rules.syntax.tags import (
    EXTREME,
    comparison,
    kind_of,
    parse_tag,
    precedence,
    search_by,
    text_of,
    value_of,
)

Captures = Sequence[str]


def test_of(atom: str) -> Callable[[str], object]:
    """Whether one tag satisfies a pattern or a numeric atom."""
    if kind_of(atom) == Kind.PATTERN:
        return search_by(text_of(atom))
    return lambda tag: match(atom, [tag]) is not None


def match(atom: str, tags: Sequence[str], rivals: Sequence[str] = ()) -> Captures | None:
    """What an atom captures in a reading's tags; None if it does not match.

    MIN and MAX are taken over `rivals`, the tags of all the cohort's readings.
    """
    kind, text = kind_of(atom), text_of(atom)
    if kind in (Kind.NUMERIC, Kind.EXTREME):
        return () if _compares(text, tags, rivals) else None
    if kind in (Kind.PLAIN, Kind.CASELESS):
        return () if text in (map(str.casefold, tags) if kind else tags) else None
    if kind in (Kind.ANY_LEMMA, Kind.ANY_FORM):
        return ()
    if kind not in (Kind.PATTERN, Kind.LINE, Kind.META):
        return None
    try:
        search = search_by(text)
    except ValueError:  # a variable string has made it from the user's text
        return None
    found = [
        found for found in map(search, [" ".join(tags)] if kind == Kind.LINE else tags) if found
    ]
    if len(found) > 1:
        found.sort(key=lambda one: precedence(one.string))
    return found[0].groups("") if found else None


def _compares(text: str, tags: Sequence[str], rivals: Sequence[str]) -> bool:
    wanted = comparison(text)
    if wanted is None:
        return False
    present, others = (
        [c for c in map(comparison, t) if c and c.key == wanted.key] for t in (tags, rivals)
    )
    if wanted.formula:
        values = [other.value for other in others] or [0]
        wanted = wanted._replace(value=value_of(wanted.formula, min(values), max(values)) or 0)
    elif abs(wanted.value) == EXTREME:
        choose = max if wanted.value > 0 else min
        wanted = wanted._replace(value=choose((other.value for other in others), default=0))
    return any(map(wanted.overlaps, present))


def expanded(
    atom: str,
    captures: Captures,
    names: Mapping[str, int],
    tags_in: Callable[[int], Sequence[str]],
) -> str:
    """The atom that a variable string stands for: `$1` is a capture, `{Set}` the tags of a set,
    and `%u`, `%U`, `%l` and `%L` change the case of the next letter or of all the rest.
    """
    text = re.sub("%([uUlL])", "\0\\1", text_of(atom))
    text = re.sub(r"\{(.*?)\}", lambda name: "_".join(tags_in(names[name[1]])), text)
    for number, capture in enumerate(captures[:9], 1):
        text = text.replace(f"${number}", capture)
    while "\0" in text:
        before, _, rest = text.rpartition("\0")
        mode, rest = rest[:1], rest[1:]
        size = len(rest) if mode.isupper() else 1
        text = before + (str.upper if mode in "uU" else str.lower)(rest[:size]) + rest[size:]
    return parse_tag(text) if text.strip("\\") else atom
