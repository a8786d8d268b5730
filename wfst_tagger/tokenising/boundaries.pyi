import re
from collections.abc import Container

from wfst_tagger.automata.ranker import Ranker

ADDRESS: re.Pattern[str]

class Boundaries:
    def __init__(self, ranker: Ranker, text: str) -> None: ...
    def tokens(self, ends: Container[int] | None = None) -> list[tuple[int, int]]: ...
    def sentences(
        self, tokens: list[tuple[int, int]], ends: Container[int] | None = None
    ) -> list[int]: ...
