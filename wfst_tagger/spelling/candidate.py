"""A correction before it is ranked."""

from typing import NamedTuple


class Candidate(NamedTuple):
    words: tuple[str, ...]
    error: float
    span: tuple[int, int]  # the words that it replaces, as a slice
    is_callers: bool = False  # and not the dictionary's
    word_costs: tuple[float, ...] | None = None  # -log p of each, if not the usual
