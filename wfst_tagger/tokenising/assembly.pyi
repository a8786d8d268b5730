from collections.abc import Callable

from wfst_tagger.formats.batch import Batch
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.tokenising.multiwords import Words
from wfst_tagger.tokenising.spans import Spans
from wfst_tagger.tokenising.tokeniser import Cut, WordsOf

class Assembler:
    def __init__(self, options_of: Callable[[str], list[Words] | None] | None) -> None: ...
    def cut(self, batch: Batch, cut: Callable[[str, bool], Cut], words_of: WordsOf) -> None: ...

class Joiner:
    def __init__(
        self, sources: Sources, most: int, before_space: set[str], is_entry: Callable[[str], bool]
    ) -> None: ...
    def joined(self, text: str, tokens: Spans) -> Spans: ...
