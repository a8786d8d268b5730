from collections.abc import Callable

from wfst_tagger.sentence import Sentence
from wfst_tagger.tokenising.spans import Spans

def forms_of(text: str, spans: Spans, first: int, end: int) -> list[str]: ...
def assembled(
    text: str, spans: Spans, first: int, tokens: list[str], words: dict[int, list[str]], offset: int
) -> Sentence: ...
def joined(
    text: str, tokens: Spans, most: int, before_space: set[str], is_entry: Callable[[str], bool]
) -> Spans: ...
