from collections.abc import Sequence

from wfst_tagger.automata.machine import Machine
from wfst_tagger.automata.path import Path
from wfst_tagger.decoding.paths import Paths
from wfst_tagger.formats.batch import Batch
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.rules.joint.checker import Checker

CONFIDENCE_WIDENING: float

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
    def tag_batch(self, batch: Batch, temperature: float = 0) -> None: ...
