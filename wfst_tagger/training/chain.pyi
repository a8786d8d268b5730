from array import array

from wfst_tagger.automata.tables import Arrays
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.training.examples import Examples

POS_CLASSES: int

class Chain:
    def __init__(
        self,
        examples: Examples,
        tagset: TagSet,
        averaged: bool,
        rate: float,
        dropout: float,
        seed: int,
    ) -> None: ...
    def add(self, other: Chain, share: float) -> None: ...
    def transitions(self) -> tuple[array[float], array[float], array[float]]: ...
    def feature_arrays(self, least: float) -> Arrays: ...
