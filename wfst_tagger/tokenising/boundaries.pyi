from collections.abc import Container, Iterable, Mapping, Sequence

from wfst_tagger.automata.ranker import Ranker
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.tokenising.spans import Spans

class Boundaries:
    def __init__(
        self, ranker: Ranker, text: str, lexicon: Lexicon | None, cutting: Mapping[str, object]
    ) -> None: ...
    def keep_whole(self, spans: Iterable[tuple[int, int]]) -> None: ...
    def tokens(self, ends: Container[int] | None = None) -> Spans: ...
    def sentences(
        self,
        tokens: Spans,
        pos_of: Sequence[int],
        ends: Container[int] | None = None,
    ) -> list[int]: ...
