from array import array

from wfst_tagger.automata.tables import Arrays
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.sentence import Sentence

POS_CLASSES: int

class Examples:
    def __len__(self) -> int: ...
    def add(self, builder: LatticeBuilder, sentence: Sentence) -> None: ...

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
    def transitions(self) -> tuple[array[float], array[float], array[float]]: ...
    def feature_arrays(self, least: float) -> Arrays: ...
