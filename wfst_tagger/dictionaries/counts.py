"""How common words are in text that has no tags."""

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, nested, part
from wfst_tagger.typography import plain

MOST_STORED, LEAST_STORED = 200_000, 2  # words, and uses of one
_WORD = re.compile(r"[^\W\d_]+(?:['-][^\W\d_]+)*")


def counted(texts: Iterable[str]) -> Counter[str]:
    """The words, in lower case."""
    return Counter(word for text in texts for word in _WORD.findall(plain(text).lower()))


class WordCounts:
    """As a model holds them."""

    def __init__(self, arrays: Arrays):
        self.arrays, self.words = arrays, Symbols(part("words", arrays))
        if len(self.words) != len(arrays["counts"]):
            raise ValueError("the words of raw text and their counts differ in number")

    @classmethod
    def of(cls, counts: Counter[str]) -> "WordCounts":
        kept = dict(
            sorted(pair for pair in counts.most_common(MOST_STORED) if pair[1] >= LEAST_STORED)
        )
        return cls(
            {**nested("words", Symbols.of(list(kept)).arrays), "counts": array("i", kept.values())}
        )

    def by_word(self) -> Mapping[str, float]:
        return dict(zip(self.words, self.arrays["counts"], strict=True))
