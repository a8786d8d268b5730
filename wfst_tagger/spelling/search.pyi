from collections.abc import Callable

from wfst_tagger.automata.tables import Arrays
from wfst_tagger.spelling.errors import ErrorModel

NOT_FINAL: float

class Automaton:
    arrays: Arrays
    def __init__(self, arrays: Arrays) -> None: ...
    def cost(self, word: str, any_case: bool = False) -> float | None: ...
    def steps(self, state: int, letter: str) -> list[tuple[int, float]]: ...
    def final_weight(self, state: int) -> float: ...

LONGEST_EDIT: int
LONGEST_WORD: int

class Search:
    def __init__(
        self, words: Automaton, errors: ErrorModel, accepts: Callable[[str], object] | None = None
    ) -> None: ...
    def near(
        self, word: str, margin: float = ..., most_error: float = ..., work: int = ...
    ) -> list[tuple[str, float, float]]: ...
