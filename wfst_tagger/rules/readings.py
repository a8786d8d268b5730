"""Readings as a grammar sees them, and what it does to each."""

from typing import NamedTuple, TypeAlias


class Level(NamedTuple):
    lemma: str
    labels: tuple[str, ...]


Levels: TypeAlias = tuple[Level, ...]  # a reading, and then its sub-readings


class Outcome(NamedTuple):
    levels: Levels  # as the rules have left it
    source: int  # the index of the reading that it was, or is a copy of; -1 if a rule added it
    removed_by: int  # a rule's number, or -1 if it is kept
