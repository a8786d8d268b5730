from collections.abc import Sequence

from wfst_tagger.training.learned.chain import Chain

class Trellis:
    def __init__(self, chain: Chain, margin: float) -> None: ...
    def train(self, sentences: Sequence[int]) -> None: ...
