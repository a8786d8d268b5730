from collections.abc import Sequence

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays

class NgramTable:
    arrays: Arrays
    words: Symbols
    order: int
    start: int
    end_word: int
    unknown_word: int
    rarest_cost: float
    def __init__(self, arrays: Arrays) -> None: ...
    def step(self, state: int, word: int) -> tuple[int, float]: ...
    def unigram_cost(self, word: int) -> float: ...
    def sentence_cost(self, words: Sequence[str]) -> float: ...
