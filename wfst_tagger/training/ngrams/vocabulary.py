"""Compiles the lexicon, the suffix guessers and the model of spellings from counted words."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from wfst_tagger.automata.phases import Floats, Ints, distinct
from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, nested
from wfst_tagger.lexicon.lexicon import RECASED, SPELLING_ORDER, Lexicon, lower_case, shape_of
from wfst_tagger.training.ngrams.counts import Counts, Table

LONGEST_SUFFIX = 10
LEAST_SHARE = 0.005
RARE = 10  # unseen words behave like words that are no commoner than this


class LexiconCompiler:
    """Builds lexicons over one vocabulary, from all of its words or from some."""

    def __init__(self, counts: Counts):
        self.counts = counts
        self.forms, self.lemmas = Symbols.of(counts.forms), Symbols.of(counts.lemmas)
        self.lower = [lower_case(form) for form in counts.forms]
        others = (
            low if low != form else form[:1].upper() + form[1:]
            for form, low in zip(counts.forms, self.lower, strict=True)
        )
        variants = np.array([self.forms.index(form) for form in others])
        self._variants = np.where(variants == np.arange(len(variants)), -1, variants)
        shapes = [[shape_of(form, initial) for form in counts.forms] for initial in (False, True)]
        self._shapes = np.array(shapes)
        self._suffixes = reversed_letters(self.lower)

    def compile(self, words: Table, fronts: Arrays, unguessed: Sequence[int]) -> Lexicon:
        """The guesser proposes none of the `unguessed` tags."""
        form, tag, lemma, _ = words.rows.T
        # Row 0 is the boundary's entry.
        padded = np.pad([form, tag, lemma], ((0, 0), (1, 0)))
        readings = Table.of(*padded, counts=np.r_[1, words.counts])
        entries, counts, entry = distinct(readings.rows[:, :2], readings.counts)
        commonest = _heaviest(entry, np.where(readings.rows[:, 2] > 0, readings.counts, 0))
        firsts = np.searchsorted(entries[:, 0], np.arange(len(self.forms) + 1))
        arrays = {
            "firsts": firsts.astype(np.int32),
            "tags": entries[:, 1].astype(np.int32),
            "lemmas": readings.rows[commonest, 2].astype(np.int32),
            "counts": counts.astype(np.float32),
        }
        arrays |= nested(
            "suffixes", self._guesser(words.without(1, unguessed), Table(entries, counts))
        )
        arrays |= nested("fronts", fronts)
        arrays |= nested("spellings", self._spellings)
        return Lexicon(self.forms, self.lemmas, len(self.counts.tags), arrays)

    def _guesser(self, words: Table, entries: Table) -> Arrays:
        """Each rare form counts once, shared among its tags."""
        form, tag, _, initial = words.rows.T
        frequency = words.totals(0)
        shape, share = self._shapes[initial, form], words.counts / frequency
        # Common words count for a little, so that no shape is left without a guess.
        share = np.where(frequency <= RARE, share, share / 20)
        contexts = np.column_stack([shape, self._suffixes[form]])

        likeliest = np.zeros(len(self.forms) + 1, np.int64)  # the last is for no form
        best = entries.rows[_heaviest(entries.rows[:, 0], entries.counts)]
        likeliest[best[:, 0]] = best[:, 1]
        variant_tag = likeliest[self._variants[form]]
        has = variant_tag > 0
        recased = np.full((has.sum(), contexts.shape[1]), -1)
        recased[:, 0], recased[:, 1] = RECASED + shape[has], variant_tag[has]
        return context_trie(
            np.r_[contexts, recased], np.r_[tag, tag[has]], np.r_[share, share[has]], LEAST_SHARE
        )

    @cached_property
    def _spellings(self) -> Arrays:
        """Each letter of each form after its history, with 0 for the word's edge."""
        history = SPELLING_ORDER - 1
        forms = [form.replace("\0", "") for form in self.counts.forms[1:]]
        text = _code_points(("\0" * history).join(["", *forms]) + "\0")
        text = np.where(text > 0, text + 1, 0)
        at = np.flatnonzero((text > 0) | (np.roll(text, 1) > 0)) if text.any() else np.r_[history]
        windows = np.stack([text[at - back] for back in range(history + 1)], axis=1)
        grams, counts, _ = distinct(windows)
        return context_trie(grams[:, 1:], grams[:, 0], counts)


def context_trie(contexts: Ints, labels: Ints, counts: Floats, least: float = 0) -> Arrays:
    """The arrays of a `ContextTrie`. A context is a row of symbols, and ends at its first -1.

    A node leaves out the labels that have less than `least` of the count of its commonest.
    """
    node, size = np.zeros(len(labels), np.int64), 1
    parents, symbols = [np.array([-1])], [np.array([0])]
    tables = [Table.of(node, labels, counts=counts)]
    alive = np.arange(len(labels))
    for column in contexts.T:
        goes_on = column[alive] >= 0
        alive = alive[goes_on]
        children, _, child = distinct(np.stack([node[goes_on], column[alive]], axis=1))
        node, size = size + child, size + len(children)
        parents.append(children[:, 0])
        symbols.append(children[:, 1])
        tables.append(Table.of(node, labels[alive], counts=counts[alive]))
    rows = np.concatenate([table.rows for table in tables])
    sums = np.concatenate([table.counts for table in tables])
    nodes, most = np.arange(size + 1), np.zeros(size)
    np.maximum.at(most, rows[:, 0], sums)
    kept = sums >= least * most[rows[:, 0]]
    rows, sums = rows[kept], sums[kept]
    return {
        "children": np.searchsorted(np.concatenate(parents), nodes).astype(np.int32),
        "symbols": np.concatenate(symbols).astype(np.int32),
        "firsts": np.searchsorted(rows[:, 0], nodes).astype(np.int32),
        "labels": rows[:, 1].astype(np.int32),
        "counts": sums.astype(np.float32),
        "totals": np.bincount(rows[:, 0], sums, size).astype(np.float32),
    }


def _heaviest(groups: Ints, weights: Floats) -> Ints:
    """The index of the heaviest item of each group, or of the first such."""
    order = np.lexsort((-weights, groups))
    return order[np.flatnonzero(np.diff(groups[order], prepend=-1))]


def _code_points(text: str) -> Ints:
    return np.frombuffer(text.encode("utf-32-le"), np.uint32).astype(np.int64)


def reversed_letters(forms: list[str]) -> Ints:
    """Each form from its end, as 1 + code point with all digits alike; then 0; then -1."""
    text = "".join(forms)
    text = text.translate({ord(letter): "0" for letter in set(text) if letter.isdecimal()})
    letters = np.r_[_code_points(text), 0]
    lengths = np.array([len(form) for form in forms])[:, None]
    back = np.arange(LONGEST_SUFFIX)
    found = letters[np.maximum(np.cumsum(lengths)[:, None] - 1 - back, 0)] + 1
    return np.where(back < lengths, found, np.where(back == lengths, 0, -1))
