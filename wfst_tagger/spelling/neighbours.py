"""The words that are a few edits from what was typed, under a model of errors."""

import math
import threading
from collections.abc import Callable
from functools import lru_cache

from wfst_tagger.automata.bridge import Fst, is_fst
from wfst_tagger.files import FilePath
from wfst_tagger.records import lazy
from wfst_tagger.sentence import MISSPELT
from wfst_tagger.spelling.dictionary import Dictionary, Finder, Near
from wfst_tagger.spelling.errors import ErrorModel
from wfst_tagger.spelling.known import KnownWords

MOST_CANDIDATES = 12
CLOSE = 10.0  # the largest error cost of a close neighbour: one edit
GOOD_ERROR, GOOD_COST = 8.0, 13.0  # the second is an error's and a word's together
FAR_ERROR = 20.0
FIRST_MARGIN, WIDE_MARGIN = 6.0, 13.0
COMMON_WORDS = 50_000  # only these can make up for several edits, so they are searched apart
# States of one search: the usual, the first where common words follow, theirs, and the last two.
WORK, FIRST_WORK, COMMON_WORK, WIDE_WORK, LAST_WORK = 2_000, 300, 1_500, 4_000, 15_000
OUT_OF_REACH = 100.0  # the error cost of a candidate that an edit transducer cannot make
TYPO_ODDS = 2.0  # by how much a slip must beat a word that the corpus has once


class Neighbours:
    """`errors` is a file of misspellings or an edit transducer. Each thread has its searches."""

    def __init__(self, known: KnownWords, errors: FilePath | Fst | None, encoding: str | None):
        self.known, self.dictionary = known, known.dictionary
        self._pairs: list[tuple[str, str]] | None = None
        if errors is not None:
            self._take_errors(errors, encoding)
        self._local = threading.local()
        self.is_typo = lru_cache(1 << 16)(self._looks_like_typo)

    def of(self, letters: str, margin: float, most_error: float) -> list[Near]:
        """The search goes on, more widely, for as long as it has found nothing good."""

        def is_good(limit: float, cost_of: Callable[[str], float]) -> bool:
            return any(error + cost_of(word) < limit for word, error, _ in near if "'" not in word)

        if most_error <= CLOSE:
            return self._near(letters, margin, most_error, WORK)
        common, work = self._near_common, 0
        if common and self.known.costs.has_counts:
            near = self._near(letters, FIRST_MARGIN, most_error, FIRST_WORK)
            work = 0 if is_good(GOOD_COST, self.known.costs.cost) else COMMON_WORK
        else:
            near = self._near(letters, margin, most_error, WORK)
            if not is_good(GOOD_ERROR, lambda _: 0):
                near += self._near(letters, WIDE_MARGIN, most_error, WIDE_WORK)
            work = 0 if is_good(FAR_ERROR, lambda _: 0) else LAST_WORK
        if common and work:
            far = common(letters, WIDE_MARGIN, most_error, work)
            if not (far or near) and work < LAST_WORK:
                far = common(letters, WIDE_MARGIN, most_error, LAST_WORK)
            near += ((word, error, error) for word, error, _ in far[: 2 * MOST_CANDIDATES])
        return near

    def distance(self, typed: str, meant: str) -> float:
        if not (edits := self.dictionary.edit_transducer):
            return self._errors.distance(typed, meant)
        from wfst_tagger.spelling.lists import ListedDictionary, from_words

        alone = ListedDictionary(from_words({meant: 1})).automaton
        found = edits.near(alone, None, typed, 0, math.inf, WORK)
        return found[0][1] if found else OUT_OF_REACH

    def _looks_like_typo(self, word: str) -> bool:
        """Whether the corpus marks a word as a typo, or has it once and as a likely slip."""
        assert self.known.model
        model, count = self.known.model, self.known.costs.count
        entries = model.lexicon.entries(model.lexicon.forms.index(word))
        if entries and all(MISSPELT in model.tagset.labels[entry.tag] for entry in entries):
            return True
        if count(word) > 1 or len(word) < 4 or not word.islower():
            return False
        slips = [cost for other, _, cost in self._near(word, 0, CLOSE, WORK) if count(other) >= 10]
        return min(slips, default=math.inf) + TYPO_ODDS < self.known.costs.as_new_word(word)

    @lazy
    def _errors(self) -> ErrorModel:
        errors = ErrorModel.default(self.dictionary.alphabet, self.dictionary.edits())
        return errors.learned(self._pairs) if self._pairs else errors

    @property
    def _near(self) -> Finder:
        if not hasattr(self._local, "near"):
            self._local.near = self.dictionary.finder(self._errors)
        near: Finder = self._local.near
        return near

    @lazy
    def _common_words(self) -> Dictionary | None:
        from wfst_tagger.spelling.lists import ListedDictionary

        if self.dictionary.has_counts or self.dictionary.edit_transducer:
            return None
        counts = self.known.costs.commonest(COMMON_WORDS)
        inward = self.dictionary.inward
        words = {inward(word): count for word, count in counts}
        return ListedDictionary.of_counts(words) if words else None

    @property
    def _near_common(self) -> Finder | None:
        if not hasattr(self._local, "near_common"):
            words = self._common_words
            self._local.near_common = words and words.finder(self._errors)
        near: Finder | None = self._local.near_common
        return near

    def _take_errors(self, errors: FilePath | Fst, encoding: str | None) -> None:
        from wfst_tagger.automata.importing import graph_of, toolkit_of
        from wfst_tagger.lexicon.analyser import graphs_in
        from wfst_tagger.spelling.edit_transducer import EditTransducer, states_of
        from wfst_tagger.spelling.typos import read_pairs

        if is_fst(errors) or toolkit_of(errors):
            graph = graph_of(errors, "errors") if is_fst(errors) else graphs_in(errors)[0]
            self.dictionary.edit_transducer = EditTransducer(states_of(graph))
        else:
            self._pairs = read_pairs(errors, encoding)
