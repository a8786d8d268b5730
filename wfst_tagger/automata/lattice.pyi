from collections.abc import Iterable, Sequence
from enum import IntEnum

class View(IntEnum):
    TAG = 0
    ENTRY = 1
    COMMON_TAG = 2
    POS = 3
    WORD = 4
    ARC = 5

class Lattice:
    def __init__(self, words: Iterable[Iterable[tuple[float, Sequence[int]]]] = ()) -> None: ...
    def __len__(self) -> int: ...
    def arcs_of(self, slot: int) -> range: ...
    def weight(self, arc: int) -> float: ...
    def labels(self, arc: int) -> tuple[int, ...]: ...
