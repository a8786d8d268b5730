"""What goes into a lattice, and what is read off its arcs."""

from typing import NamedTuple

from wfst_tagger.sentence import Tag


class WordSlot(NamedTuple):
    """A word between two positions, in a lattice that has words side by side."""

    source: int
    target: int
    form: str
    initial: bool
    cost: float
    is_context: bool


class ArcReading(NamedTuple):
    lemma: str
    tag: Tag
    choice: int | None  # which of the readings given with the word it is
