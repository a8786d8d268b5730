"""How likely a word is, by the model's corpus, the dictionary and its letters."""

import math
from functools import lru_cache

from wfst_tagger.lexicon.lexicon import lower_case
from wfst_tagger.model import Model
from wfst_tagger.spelling.dictionary import Dictionary
from wfst_tagger.tokenising.multiwords import Expander
from wfst_tagger.typography import plain

CORPUS_SHARE = 0.5  # of a word's probability, beside a dictionary with counts
LISTED_SPELLINGS = 0.2  # the share of the letter model's mass that falls on real words
LETTER = 0.5  # what each costs, with no model and no counts


class WordCosts:
    """With no model, only the dictionary's counts tell words apart, or else their length."""

    def __init__(self, model: Model | None, dictionary: Dictionary, has_own_counts: bool):
        self._model, self._dictionary, self._has_own_counts = model, dictionary, has_own_counts
        multiwords = model and model.header.multiwords
        self._expander = model and multiwords and Expander(multiwords, model.lexicon.count)
        self.cost, self.parts = lru_cache(1 << 16)(self._cost), lru_cache(1 << 16)(self._parts)

    def count(self, word: str) -> float:
        """In the corpus, whatever its case."""
        if not self._model:
            return 0
        lower = lower_case(word)
        return sum(map(self._model.lexicon.count, {word, lower, lower.capitalize()}))

    def as_new_word(self, word: str) -> float:
        """-log p(a word that the corpus lacks, with these letters)."""
        if not self._model:
            return LETTER * len(word)
        lexicon = self._model.lexicon
        return lexicon.cost_of_spelling(lower_case(word)) - math.log(lexicon.unseen_share)

    def _parts(self, token: str) -> tuple[str, ...]:
        """Its usual words: `do` and `n't` for `don't`. A corpus's `dont` is left as it is."""
        options = self._expander.options(token) if self._expander and not token.isalpha() else None
        return tuple(options[0]) if options else (token,)

    def _cost(self, word: str) -> float:
        """-log p(word). A count of one is worth little."""
        word = plain(word)
        listed = self._dictionary.cost(word) if self._dictionary.has_counts else None
        if not self._model:
            return self.as_new_word(word) + (not word.islower()) if listed is None else listed
        size = self._model.lexicon.words
        in_corpus = max(self.count(word) - 0.5, 0) / size
        if listed is not None and self._has_own_counts:
            return -math.log(CORPUS_SHARE * in_corpus + (1 - CORPUS_SHARE) * math.exp(-listed))
        if in_corpus * size > 20:
            return -math.log(in_corpus)
        by_letters = self.as_new_word(word)
        if listed is not None or not self._dictionary.has_counts:
            # It is no likelier than a word that the corpus has once.
            by_letters = max(by_letters + math.log(LISTED_SPELLINGS), math.log(2 * size))
        return -math.log(in_corpus + math.exp(-by_letters)) if in_corpus else by_letters
