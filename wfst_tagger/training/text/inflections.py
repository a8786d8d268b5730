"""Counts what becomes of a lemma's end, by the tag and the lemma's last letters."""

from array import array
from collections.abc import Iterable

import numpy as np

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, nested
from wfst_tagger.lemmas.lemmatiser import change_of
from wfst_tagger.training.ngrams.vocabulary import context_trie, reversed_letters
from wfst_tagger.training.text.edits import Pair

LONGEST_SUFFIX = 4
WORDLIKE_SHARE = 0.1  # of the inflected words' lemmas, that are words of the corpus too


def learn_inflections(tagged_pairs: Iterable[tuple[int, Pair]]) -> Arrays:
    """Each pair counts once with each of its tags."""
    tags, pairs = zip(*dict.fromkeys(tagged_pairs), strict=True)
    changes = [change_of(pair.lemma, pair.form) for pair in pairs]
    numbers = {change: number for number, change in enumerate(dict.fromkeys(changes))}
    suffixes = reversed_letters([pair.lemma for pair in pairs])[:, :LONGEST_SUFFIX]
    labels = np.array([numbers[change] for change in changes])
    trie = context_trie(np.column_stack([tags, suffixes]), labels, np.ones(len(labels)))
    lemmas = {pair.lemma for pair in pairs if pair.lemma != pair.form}
    as_words = lemmas.intersection(pair.form for pair in pairs)
    return {
        **nested("changes", Symbols.of(list(numbers)).arrays),
        **nested("trie", trie),
        "wordlike": array("i", [len(as_words) >= WORDLIKE_SHARE * len(lemmas)]),
    }
