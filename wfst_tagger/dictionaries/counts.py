"""How common words are in text that has no tags."""

import math
import os
import re
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, nested, part
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Source
from wfst_tagger.typography import plain
from wfst_tagger.word_models.marks import LEAST_PLACEHOLDER_COST, MARKS

MOST_STORED, LEAST_STORED = 200_000, 2  # words, and uses of one
_COUNTED_WORD = re.compile(r"[^\t]{1,60}[\s,;]\d[\d.,eE -]*|\d[\d.,]*[\s,;]+\S+([\s,;]+[\d.,]+)?")
_WORD = re.compile(r"[^\W\d_]+(?:['-][^\W\d_]+)*")


def counted(texts: Iterable[str]) -> Counter[str]:
    """The words, in lower case."""
    return Counter(word for text in texts for word in _WORD.findall(plain(text).lower()))


def read_counts(name: FilePath, encoding: str | None = None) -> Mapping[str, float]:
    """From a list of words with counts, an ARPA model, raw text, or `wordfreq` by a language."""
    from wfst_tagger.dictionaries.lists import read_word_list
    from wfst_tagger.word_models.arpa import is_arpa

    if not os.path.exists(name):
        return _of_language(os.fspath(name))
    source = Source.beside_input(name, encoding)
    lines = [line.strip() for line in source.head().split("\n") if line.strip()]
    counts: Mapping[str, float]
    if is_arpa(source):
        counts = _unigram_probabilities(source, encoding)
    elif 2 * sum(bool(_COUNTED_WORD.fullmatch(line)) for line in lines) > len(lines):
        counts = read_word_list(source, encoding)
    else:
        counts = counted(line for _, line in source.lines())
    if not counts:
        raise TaggerError(f"{name}: there are no words in it")
    return counts


def _unigram_probabilities(source: Source, encoding: str | None) -> Mapping[str, float]:
    from wfst_tagger.word_models.arpa import open_arpa, read_arpa

    table = open_arpa(source.path, encoding) if source.is_file else read_arpa(source)
    costs = {word: table.unigram_cost(number) for number, word in enumerate(table.words)}
    return {
        word: math.exp(-cost)
        for word, cost in costs.items()
        if word not in MARKS and cost < LEAST_PLACEHOLDER_COST
    }


def _of_language(code: str) -> Mapping[str, float]:
    if not re.fullmatch(r"[a-zA-Z]{2,3}([-_][a-zA-Z]+)?", code):
        raise TaggerError(f"{code}: No such file, and it is no language's code")
    try:
        import wordfreq
    except ImportError:
        raise TaggerError(
            f'{code}: no such file; for a language, `pip install ".[counts]"`'
        ) from None
    language = re.split("[-_]", code)[0].lower()
    if language not in (known := sorted(wordfreq.available_languages())):
        raise TaggerError(f"{code}: no such file; wordfreq's languages are {', '.join(known)}")
    counts: Mapping[str, float] = wordfreq.get_frequency_dict(language)
    return counts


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
