from collections.abc import Sequence
from enum import IntEnum

from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.path import Path
from wfst_tagger.decoding.paths import Paths
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.rules.joint.checker import Checker

class Widening(IntEnum):
    CONFIDENCE_WIDENING = 2
    HARD_RULE_WIDENING = 8

class Relaxation:
    def __init__(
        self,
        builder: LatticeBuilder,
        machines: Sequence[Machine],
        beam: float,
        checker: Checker | None,
        acceptors: Sequence[Machine],
    ) -> None: ...
    def begin(self) -> None: ...
    def best(self) -> Path: ...
    def graph(self, widening: float = 0) -> Paths: ...
    def tighten(self, path: Sequence[int]) -> int: ...
    def tighten_all(self) -> None: ...
