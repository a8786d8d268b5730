"""How likely a word is, by the tagger's estimate and the speller's own counts."""

import math
import threading
from collections.abc import Mapping
from functools import lru_cache
from operator import itemgetter

from wfst_tagger.lattices.builder import Estimate, Voucher
from wfst_tagger.lexicon.lexicon import lower_case
from wfst_tagger.model.header import PAIR_POWER
from wfst_tagger.spelling.dictionary import Dictionary
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.sentence_costs import Knowledge, SentenceCosts
from wfst_tagger.tokenising.multiwords import Expander
from wfst_tagger.typography import plain

CORPUS_SHARE = 0.5  # of a word's probability, beside a dictionary with counts
HYPHEN = 2.0  # what one adds to its words, if nothing has counted the whole
UNCOUNTED = 0.1  # the share of a word that the counts lack, beside their rarest
FUNCTION_WORD = 1e-3  # of running text
FOREIGN_LETTER = 7.0
LETTER = 0.5  # what each costs, with no model and no counts


class WordCosts:
    """With no model, only the dictionary's counts tell words apart, or else their length."""

    def __init__(
        self,
        engine: Engine | None,
        dictionary: Dictionary,
        has_own_counts: bool,
        counts: Mapping[str, float],
    ):
        self._counts, self._total = counts, sum(counts.values()) or 1
        self.has_counts = bool(counts)
        self._least = min(filter(None, counts.values()), default=0) / self._total
        self._engine, self._model = engine, engine.model if engine else None
        self._dictionary, self._has_own_counts = dictionary, has_own_counts
        self._expander, self._local = None, threading.local()
        if (model := self._model) and (multiwords := model.header.multiwords):
            self._expander = Expander(multiwords, model.lexicon.count, model.equivalents)
        self.cost, self.parts = lru_cache(1 << 16)(self._cost), lru_cache(1 << 16)(self._parts)

    def count(self, word: str) -> float:
        """In the corpus, whatever its case."""
        if not self._model:
            return 0
        lower = lower_case(word)
        return sum(map(self._model.lexicon.count, {word, lower, lower.capitalize()}))

    def share(self, word: str) -> float:
        """Of running text, by the counts; 0 without them."""
        lower, count = lower_case(word), self._counts.get
        return (count(lower) or count(word) or count(lower.capitalize(), 0)) / self._total

    def commonest(self, most: int) -> list[tuple[str, float]]:
        """Words with their counts, or the corpus's if there are no others."""
        counts = self._counts
        if not counts and self._model:
            counts = {lower_case(form): self.count(form) for form in self._model.lexicon.forms}
        words = (item for item in counts.items() if item[0].isalpha())
        return sorted(words, key=itemgetter(1), reverse=True)[:most]

    def is_odd_part(self, word: str) -> bool:
        """Dictionaries have every letter, and many abbreviations of two."""
        return len(word) < 3 and not self.is_function_word(word)

    def is_function_word(self, word: str) -> bool:
        return self.cost(word) < -math.log(FUNCTION_WORD)

    def is_new_contraction(self, token: str) -> bool:
        """Whether it is a word with a clitic that any word may take, such as a possessive."""
        parts, multiwords = self.parts(token), self._model and self._model.header.multiwords
        if not multiwords or len(parts) < 2:
            return False
        bare = plain(token).replace("'", "").lower()
        return (
            bare not in multiwords["tokens"] and self.count(parts[0]) < FUNCTION_WORD * self._size
        )

    @property
    def _size(self) -> float:
        return self._model.lexicon.words if self._model else 0

    def as_new_word(self, word: str) -> float:
        """-log p(a word that the corpus lacks, with these letters)."""
        if not self._model:
            return LETTER * len(word)
        lexicon = self._model.lexicon
        by_letters = lexicon.cost_of_spelling(lower_case(word))
        if by_letters > FOREIGN_LETTER * (len(word) + 1):  # the model says nothing of this script
            by_letters = math.log(self._size) + LETTER * len(word)
        return by_letters - math.log(lexicon.unseen_share)

    def _parts(self, token: str) -> tuple[str, ...]:
        """Its usual words: `do` and `n't` for `don't`. A corpus's `dont` is left as it is."""
        options = self._expander.options(token) if self._expander and not token.isalpha() else None
        return tuple(options[0]) if options else (token,)

    @property
    def sentences(self) -> SentenceCosts:
        """This thread's. A speller weighs words by today's estimates, whatever its model's age."""
        assert self._engine
        if not hasattr(self._local, "costs"):
            knowledge = Knowledge(self._engine.model.generative, Estimate.LEMMAS, PAIR_POWER)
            self._local.costs = SentenceCosts(self._engine, knowledge)
        costs: SentenceCosts = self._local.costs
        return costs

    def counted(self, words: tuple[str, ...]) -> tuple[float, ...] | None:
        """Their costs, if the speller knows more of them than its tagger does."""
        has_counts = self._counts or (self._dictionary.has_counts and self._has_own_counts)
        return tuple(map(self.cost, words)) if has_counts or "-" in words[0] else None

    def _cost(self, word: str) -> float:
        """-log p(word)."""
        cost = self._whole_cost(word := plain(word))
        if "-" in word.strip("-"):
            return min(cost, HYPHEN + sum(map(self.cost, filter(None, word.split("-")))))
        return cost

    def _whole_cost(self, word: str) -> float:
        if self._counts and (share := self.share(word)) and word[0].isalpha():
            return self._beside_corpus(word, share)
        cost = self._uncounted_cost(word)
        if self._least and not self.count(word):
            return max(cost, -math.log(UNCOUNTED * self._least))
        return cost

    def _beside_corpus(self, word: str, share: float) -> float:
        """A count of one is worth little."""
        in_corpus = max(self.count(word) - 0.5, 0) / self._size if self._model else share
        return -math.log(CORPUS_SHARE * in_corpus + (1 - CORPUS_SHARE) * share)

    def _uncounted_cost(self, word: str) -> float:
        listed = self._dictionary.cost(word) if self._dictionary.has_counts else None
        if not self._model:
            return self.as_new_word(word) + (not word.islower()) if listed is None else listed
        if listed is not None and self._has_own_counts:
            return self._beside_corpus(word, math.exp(-listed))
        is_listed = listed is not None or not self._dictionary.has_counts
        lower = lower_case(word)
        usual = max(lower, lower.capitalize(), word, key=self._model.lexicon.count)
        return self.sentences.of_word(usual, Voucher.WORD_LIST if is_listed else Voucher.NOBODY)
