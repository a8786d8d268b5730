"""A word model's part in a sentence's cost, whatever its case, punctuation and contractions.

The tagger has its own idea of how common each word is. So the model's cost is added in full, less
its unigram's times the tagger's weight: a word's frequency then counts once, and its context twice.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple

from wfst_tagger.tagging.token_words import is_elided
from wfst_tagger.typography import plain
from wfst_tagger.word_models.table import NgramTable

MISSING = -1
_CACHED = 1 << 16


class _Host(NamedTuple):
    """A word that the next one may join, as `n't` does `do`."""

    before: int  # the model's state
    word: str
    paid: float
    after: int


class WordModel:
    """One thread's. A state is the table's own; or, if it is negative, a `_Host`."""

    def __init__(self, table: NgramTable, tagger_weight: float):
        self._table, self._tagger_weight, self.start = table, tagger_weight, table.start
        self._number = lru_cache(_CACHED)(self._find_number)
        self._joined = lru_cache(_CACHED)(self._find_joined)
        self.expect(())

    def tokens_for(self, token: str, words: tuple[str, ...]) -> tuple[str, ...]:
        """What it reads in the place of each of a token's words: the token, if it has that."""
        if len(words) > 1 and self._number(token) != MISSING:
            return token, *[""] * (len(words) - 1)
        return words

    def expect(self, words: Collection[str]) -> None:
        """Before a sentence or a lattice, which has these words."""
        self._may_host = set(filter(is_elided, words))
        for clitic in filter(_is_clitic, words):
            self._may_host.update(word for word in words if self._joined(word, clitic) != MISSING)
        self._hosts, self._host_states = list[_Host](), dict[_Host, int]()

    def along(self, words: Sequence[str], costs_alone: Iterable[float]) -> float:
        self.expect(set(words))
        state, total = self.start, 0.0
        for word, cost_alone in zip(words, costs_alone, strict=True):
            state, cost = self.step(state, word, cost_alone)
            total += cost
        return total + self.end(state)

    def step(self, state: int, word: str, cost_alone: float) -> tuple[int, float]:
        if not word:
            return state, 0
        if state < 0:
            host = self._hosts[~state]
            if (joined := self._joined(host.word, word)) != MISSING:
                state, cost = self._known(host.before, joined)
                return state, cost - host.paid
            state = host.after
        if (number := self._number(word)) != MISSING:
            after, cost = self._known(state, number)
        else:
            after, cost = self._unknown(state, word, cost_alone)
        if word not in self._may_host:
            return after, cost
        if (host := _Host(state, word, cost, after)) not in self._host_states:
            self._host_states[host] = ~len(self._hosts)
            self._hosts.append(host)
        return self._host_states[host], cost

    def end(self, state: int) -> float:
        if self._table.end_word == MISSING:
            return 0
        state = self._hosts[~state].after if state < 0 else state
        return self._known(state, self._table.end_word)[1]

    def _known(self, state: int, number: int) -> tuple[int, float]:
        state, cost = self._table.step(state, number)
        return state, cost - self._tagger_weight * self._table.unigram_cost(number)

    def _unknown(self, state: int, word: str, cost_alone: float) -> tuple[int, float]:
        """A sign is stepped over. `<unk>` says only how well any new word fits: how common this
        one is, the tagger says, though it can be no commoner than the model's rarest.
        """
        context = 0.0
        if any(map(str.isalnum, word)):
            state, context = self._table.step(state, MISSING)
            context -= self._table.unigram_cost(MISSING)
        if word.isalpha():
            cost_alone = max(cost_alone, self._table.rarest_cost)
        return state, context + (1 - self._tagger_weight) * cost_alone

    def _find_number(self, word: str) -> int:
        if word.lower() in ("<s>", "</s>", "<unk>"):
            return MISSING
        for text in dict.fromkeys([word, plain(word), plain(word).replace("'", "’")]):
            for spelling in (text, text.lower(), text.capitalize(), text.upper()):
                if (number := self._table.words.index(spelling)) != MISSING:
                    return number
        return MISSING

    def _find_joined(self, host: str, clitic: str) -> int:
        """The model's word for the two together, if that is commoner than they are apart."""
        if not (is_elided(host) or _is_clitic(clitic)) or not any(map(str.isalpha, host)):
            return MISSING
        apart = self._cost_alone(host) + self._cost_alone(clitic)
        return self._number(host + clitic) if self._cost_alone(host + clitic) < apart else MISSING

    def _cost_alone(self, word: str) -> float:
        number = self._number(word)
        return inf if number == MISSING else self._table.unigram_cost(number)


def _is_clitic(word: str) -> bool:
    return len(word) > 1 and ("'" in word[:2] or "’" in word[:2])
