from collections.abc import Mapping, Sequence

from wfst_tagger.lexicon.lexicon import Lexicon

RECASED: int

class Guesser:
    def __init__(self, lexicon: Lexicon, settings: Mapping[str, float]) -> None: ...
    def guesses(self, shape: int, letters: Sequence[int]) -> list[tuple[int, float]]: ...
