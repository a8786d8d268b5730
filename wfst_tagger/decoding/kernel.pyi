from collections.abc import Iterable

from wfst_tagger.automata.lattice import Lattice
from wfst_tagger.automata.machine import Machine

class Kernel:
    def run(
        self, lattice: Lattice, machines: Iterable[Machine], beam: float | None = None
    ) -> float: ...
