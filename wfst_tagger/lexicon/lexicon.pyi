from collections.abc import Mapping, Sequence
from typing import NamedTuple

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays

class ContextTrie:
    def __init__(self, arrays: Arrays, label_count: int) -> None: ...

SHAPE_NAMES: tuple[str, ...]
SPELLING_ORDER: int

class Entry(NamedTuple):
    lemma: str
    tag: int
    occurrences: float

class Lexicon:
    arrays: Arrays
    forms: Symbols
    lemmas: Symbols
    tag_count: int
    words: float
    unseen_share: float
    def __init__(self, forms: Symbols, lemmas: Symbols, tag_count: int, arrays: Arrays) -> None: ...
    def count(self, form: str) -> float: ...
    def cost_of_spelling(self, form: str) -> float: ...
    def entries(self, form: int) -> list[Entry]: ...

def shape_of(form: str, initial: bool) -> int: ...
def lower_case(text: str) -> str: ...

RECASED: int

class Guesser:
    def __init__(self, lexicon: Lexicon, settings: Mapping[str, float]) -> None: ...
    def guesses(self, shape: int, letters: Sequence[int]) -> list[tuple[int, float]]: ...
