from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.training.learned.examples import Examples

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
