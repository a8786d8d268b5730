from collections.abc import Mapping

from wfst_tagger.lexicon.lexicon import Lexicon

RECASED: int

class Guesser:
    def __init__(self, lexicon: Lexicon, settings: Mapping[str, float]) -> None: ...
