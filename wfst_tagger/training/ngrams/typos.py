"""A corpus's misspelt words. `the` for `to` says nothing of `the`; `recieve` is worth knowing."""

import numpy as np

from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.sentence import MISSPELT
from wfst_tagger.training.ngrams.counts import Counts, Table

FORM, TAG = 0, 1  # columns of the table of words


class Typos:
    def __init__(self, counts: Counts, tagset: TagSet, sources: Sources):
        self.tags = tagset.holding([MISSPELT])
        rows, forms = counts.tables["words"].rows, counts.forms
        is_typo = np.isin(rows[:, TAG], self.tags)
        right = (
            {forms[form].lower() for form in np.unique(rows[~is_typo, FORM])} if self.tags else ()
        )
        self._of_right_spellings = [
            form
            for form in np.unique(rows[is_typo, FORM]).tolist()
            if forms[form].lower() in right or sources.foreign_tags(forms[form], True)
        ]

    def spared(self, words: Table) -> Table:
        """Less the typos that are also a right spelling, by the corpus or by another source."""
        is_typo = np.isin(words.rows[:, TAG], self.tags)
        return words.where(~(is_typo & np.isin(words.rows[:, FORM], self._of_right_spellings)))

    def removed(self, words: Table) -> Table:
        return words.without(TAG, self.tags)
