"""The words that a speller knows, and how common they are."""

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from wfst_tagger.automata.bridge import Fst
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath
from wfst_tagger.records import lazy
from wfst_tagger.spelling.combined import Combined
from wfst_tagger.spelling.dictionary import Dictionary
from wfst_tagger.spelling.opening import open_dictionary

if TYPE_CHECKING:  # a speller with no model, or with nothing to suggest, starts without these
    from wfst_tagger.spelling.words import WordCosts
    from wfst_tagger.tagging.engine import Engine


class KnownWords:
    """With no `dictionaries`, they are the model's dictionary or else its corpus's words."""

    def __init__(
        self,
        engine: "Engine | None",
        dictionaries: Iterable[FilePath | Fst],
        further: Iterable[FilePath],
        counts: FilePath | Mapping[str, float] | None,
        encoding: str | None,
    ):
        self._engine, self.model = engine, engine.model if engine else None
        stored = self.model and self.model.dictionary_files()
        members = [open_dictionary(name, encoding) for name in dictionaries]
        self.uses_corpus = not members and not stored
        if stored and not members:
            from wfst_tagger.spelling.hunspell.dictionary import HunspellDictionary

            members = [HunspellDictionary(stored)]
        self.further = [open_dictionary(path, encoding) for path in further]
        members = (members or [self._corpus_words()]) + self.further
        self.dictionary = Combined(members) if members[1:] else members[0]
        if isinstance(counts, Mapping):
            if not all(0 <= count < math.inf for count in counts.values()):
                raise TaggerError("a word's count must be a finite number, from 0 up")
            counts = {word: float(count) for word, count in counts.items()}  # numpy's overflow
        elif counts is not None:
            from wfst_tagger.dictionaries.counts import read_counts

            counts = read_counts(counts, encoding)
        self._counts = counts

    @lazy
    def costs(self) -> "WordCosts":
        from wfst_tagger.spelling.words import WordCosts

        model = self.model
        counts = self._counts or (model.raw_words.by_word() if model and model.raw_words else {})
        return WordCosts(self._engine, self.dictionary, not self.uses_corpus, counts)

    def _corpus_words(self) -> Dictionary:
        from wfst_tagger.spelling.lists import ListedDictionary

        if not self.model:
            raise TaggerError("a speller needs a model or a dictionary")
        lexicon = self.model.lexicon
        forms = (form for form in lexicon.forms if " " not in form and any(map(str.isalpha, form)))
        return ListedDictionary.of_counts({form: lexicon.count(form) for form in forms})
