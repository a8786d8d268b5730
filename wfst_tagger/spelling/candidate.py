"""A correction before it is ranked."""

from typing import NamedTuple


class Candidate(NamedTuple):
    words: tuple[str, ...]
    error: float
    span: tuple[int, int]  # the words that it replaces, as a slice
