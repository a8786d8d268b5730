from collections.abc import Collection, Iterable, Sequence
from enum import IntEnum

from wfst_tagger.automata.lattice import Lattice
from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.path import Path
from wfst_tagger.decoding.decoder import Decoder, Wanted
from wfst_tagger.formats.batch import Batch
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.rules.joint.checker import Checker

class Kernel:
    def run(
        self, lattice: Lattice, machines: Iterable[Machine], beam: float | None = None
    ) -> float: ...

class Paths:
    def __init__(self, kernel: Kernel, arc_count: int) -> None: ...
    def size(self) -> int: ...
    def detached(self) -> Paths: ...
    def shortest(self, n: int) -> list[Path]: ...
    def costs_through(self) -> list[float]: ...
    def path_through(self, arc: int) -> list[int]: ...
    def posteriors(self, temperature: float) -> list[float]: ...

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

class Stages:
    def __init__(self, search: Relaxation) -> None: ...
    def run(
        self,
        batch: Batch,
        decoder: Decoder,
        wanted: Wanted,
        given: Sequence[Sequence[object]],
        removed: Sequence[Sequence[Collection[int]]],
    ) -> None: ...
