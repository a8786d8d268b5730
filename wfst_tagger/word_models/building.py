"""From lists of n-grams to a table, whether they were read or estimated.

The n-grams make a trie, in which each node is linked to its longest suffix that is a node too (Aho
and Corasick 1975). Pruning may have left an n-gram without its suffix, and the link then skips it.
Or it may have taken its prefix, which is then put back at the cost that backing off gives it.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wfst_tagger.automata.phases import Ints
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import nested
from wfst_tagger.word_models.table import NgramTable

ROOT = 0  # the node of the empty history


class Ngrams(NamedTuple):
    """Those of one length, in any order. Costs are finite, and in nats."""

    words: NDArray[np.integer[Any]]  # a row for each
    costs: NDArray[np.floating[Any]]
    backoff_costs: NDArray[np.floating[Any]]


class RepeatedNgram(ValueError):
    def __init__(self, length: int, first_row: int, row: int):
        super().__init__(f"the {length}-grams in rows {first_row} and {row} are the same")
        self.length, self.first_row, self.row = length, first_row, row


def built_table(words: Symbols, ngrams: Sequence[Ngrams]) -> NgramTable:
    """`ngrams` has the unigrams, which list every word, then the bigrams, and so on."""
    trie = _Trie(len(words), ngrams)
    parents, labels = np.divmod(trie.keys[1:], len(words))
    degrees = np.bincount(parents, minlength=len(trie.keys))
    is_state = (degrees > 0) | (trie.backoff_costs != 0)
    is_state[trie.levels[-1]] = False
    states = np.cumsum(is_state, dtype=np.int32) - 1  # of each node's longest suffix that has one
    for level in trie.levels:
        states[level] = np.where(is_state[level], states[level], states[trie.suffixes[level]])
    return NgramTable(
        {
            **nested("words", words.arrays),
            "order": _ints([len(ngrams)]),
            "firsts": _ints(np.append(0, np.cumsum(degrees[is_state]))),
            "backoffs": _ints(states[trie.suffixes[is_state]]),
            "backoff_costs": trie.backoff_costs[is_state].data,
            "labels": _ints(labels),
            "targets": _ints(states[1:]),
            "costs": trie.costs[1:].data,
        }
    )


def _ints(values: ArrayLike) -> memoryview:
    return np.asarray(values, np.int32).data


class _Trie:
    """A node's key is its parent times the number of words, plus its last word.

    Nodes are numbered in the order of their keys. So those of one length make a level, and a node's
    children lie together, sorted by word.
    """

    def __init__(self, word_count: int, ngrams: Sequence[Ngrams]):
        self.word_count = word_count
        self.keys: Ints = np.array([-1], np.int64)  # the root's sorts first
        self.levels: list[slice] = []
        nodes = [np.full(len(listed.words), ROOT, np.int64) for listed in ngrams]
        for column in range(len(ngrams)):
            labels = [listed.words[:, column] for listed in ngrams[column:]]
            nodes[column:] = self._add_level(nodes[column:], labels)
            _refuse_repeats(column + 1, nodes[column])

        self.costs = np.full(len(self.keys), np.nan, np.float32)  # NaN until it is known
        self.backoff_costs = np.zeros(len(self.keys), np.float32)
        for own, listed in zip(nodes, ngrams, strict=True):
            self.costs[own], self.backoff_costs[own] = listed.costs, listed.backoff_costs
        self.suffixes = np.full(len(self.keys), ROOT, np.int32)
        for level in self.levels[1:]:
            self._link(level)

    def _add_level(self, parents: Sequence[Ints], labels: Sequence[NDArray[Any]]) -> list[Ints]:
        """For each list of parents, their children by these words."""
        wanted = np.concatenate(parents) * self.word_count + np.concatenate(labels)
        keys, children = np.unique(wanted, return_inverse=True)
        children += len(self.keys)
        self.levels.append(slice(len(self.keys), len(self.keys) + len(keys)))
        self.keys = np.concatenate([self.keys, keys])
        bounds = np.cumsum([0, *map(len, parents)])
        return [children[start:end].copy() for start, end in pairwise(bounds)]

    def _link(self, level: slice) -> None:
        """A node's parent backs off until it can read the node's word, as the root always can."""
        nodes = np.arange(level.start, level.stop)
        histories, labels = np.divmod(self.keys[level], self.word_count)
        paid = np.zeros(len(nodes), np.float32)
        while len(nodes):
            paid += self.backoff_costs[histories]
            histories = self.suffixes[histories].astype(np.int64)
            wanted = histories * self.word_count + labels
            found = np.searchsorted(self.keys, wanted)  # within the keys, being below the node's
            is_found = self.keys[found] == wanted
            self.suffixes[nodes[is_found]] = found[is_found]
            is_restored = is_found & np.isnan(self.costs[nodes])
            self.costs[nodes[is_restored]] = paid[is_restored] + self.costs[found[is_restored]]
            nodes, histories, labels, paid = (
                values[~is_found] for values in (nodes, histories, labels, paid)
            )


def _refuse_repeats(length: int, nodes: Ints) -> None:
    repeated = np.flatnonzero(np.bincount(nodes)[nodes] > 1)
    if len(repeated):
        rows = np.flatnonzero(nodes == nodes[repeated[0]])
        raise RepeatedNgram(length, int(rows[0]), int(rows[1]))
