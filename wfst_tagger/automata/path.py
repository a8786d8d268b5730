"""A path through a lattice."""

from typing import NamedTuple


class Path(NamedTuple):
    cost: float  # with `machine.BREACH` for each breach of a hard constraint
    arcs: list[int]
