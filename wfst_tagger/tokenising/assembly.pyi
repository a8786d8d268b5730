from collections.abc import Callable

from wfst_tagger.sentence import Sentence

def forms_of(text: str, spans: list[tuple[int, int]]) -> list[str]: ...
def assembled(
    text: str,
    spans: list[tuple[int, int]],
    tokens: list[str],
    words: dict[int, list[str]],
    offset: int,
) -> Sentence: ...
def joined(
    text: str,
    tokens: list[tuple[int, int]],
    most: int,
    before_space: set[str],
    is_entry: Callable[[str], bool],
) -> list[tuple[int, int]]: ...
