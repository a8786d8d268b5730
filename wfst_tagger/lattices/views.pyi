from collections.abc import Iterable, Mapping, Sequence

from wfst_tagger.automata.tables import Arrays

class LabelView:
    arrays: Arrays
    reads_words: bool
    def __init__(self, arrays: Arrays, tag_count: int) -> None: ...
    @staticmethod
    def of(
        tag_classes: Sequence[int],
        forms: Mapping[str, int] = ...,
        lemmas: Mapping[str, int] = ...,
        combinations: Iterable[Sequence[int]] = ...,
        keeps_case: bool = False,
    ) -> LabelView: ...
