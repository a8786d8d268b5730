from collections.abc import Callable

from wfst_tagger.spelling.automaton import Automaton
from wfst_tagger.spelling.errors import ErrorModel

LONGEST_EDIT: int
LONGEST_WORD: int

class Search:
    def __init__(
        self, words: Automaton, errors: ErrorModel, accepts: Callable[[str], object] | None = None
    ) -> None: ...
    def near(
        self, word: str, margin: float = ..., most_error: float = ..., work: int = ...
    ) -> list[tuple[str, float, float]]: ...
