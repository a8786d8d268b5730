from collections.abc import Iterable

from wfst_tagger.automata.machine import Machine

def fused(machines: Iterable[Machine]) -> list[Machine]: ...
