"""A corpus's misspelt words. `the` for `to` says nothing of `the`; `recieve` is worth knowing."""

import numpy as np

from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.sentence import MISSPELT
from wfst_tagger.training.ngrams.counts import Counts, Table

FORM, TAG = 0, 1  # columns of the table of words
# So short a form that is so often a typo is a piece of one, as `nt` is of `dont`.
LONGEST_PIECE, PIECE_SHARE = 2, 0.2


class Typos:
    def __init__(self, counts: Counts, tagset: TagSet, sources: Sources):
        self.tags = tagset.holding([MISSPELT])
        words, forms = counts.tables["words"], counts.forms
        is_typo, form_of = np.isin(words.rows[:, TAG], self.tags), words.rows[:, FORM]
        uses, typos = (np.bincount(form_of, words.counts * kept) for kept in (True, is_typo))
        right = {forms[form].lower() for form in np.flatnonzero(uses > typos) if self.tags}
        self._of_right_spellings = [
            form
            for form in np.flatnonzero(typos).tolist()
            if forms[form].lower() in right or sources.foreign_tags(forms[form], True)
            if len(forms[form]) > LONGEST_PIECE or typos[form] < PIECE_SHARE * uses[form]
        ]

    def spared(self, words: Table) -> Table:
        """Less the typos that are also a right spelling, by the corpus or by another source."""
        is_typo = np.isin(words.rows[:, TAG], self.tags)
        return words.where(~(is_typo & np.isin(words.rows[:, FORM], self._of_right_spellings)))

    def removed(self, words: Table) -> Table:
        return words.without(TAG, self.tags)
