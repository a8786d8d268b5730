"""The alphabet of a constraint: a letter for each way in which its symbols can hold of a word.

Symbols overlap: one word is a NOUN, is plural and has the lemma "dog". Over these letters each
word is exactly one, so determinising, complement and restriction mean what they should.
"""

import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import product
from typing import NamedTuple, TypeVar

from wfst_tagger.errors import TaggerError
from wfst_tagger.lattices.views import LabelView
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.sentence import composed, sub_labels

T = TypeVar("T", bound=Hashable)

MOST_LETTERS = 20_000


class Property(NamedTuple):
    """It holds of a word that has any of these."""

    tags: frozenset[int] = frozenset()
    forms: frozenset[str] = frozenset()
    lemmas: frozenset[str] = frozenset()

    def __or__(self, other: "Property") -> "Property":
        return Property(
            self.tags | other.tags, self.forms | other.forms, self.lemmas | other.lemmas
        )


def property_of(symbol: str, tagset: TagSet) -> Property | None:
    """A symbol is a tag or a part of one, a `"<form>"` or a `"lemma"`."""
    if holders := tagset.holding(sub_labels(symbol)):
        return Property(tags=frozenset(holders))
    if quoted := re.fullmatch(r'"<(.+)>"|"(.+)"', composed(symbol), re.DOTALL):
        if quoted[1]:
            return Property(forms=frozenset([quoted[1]]))
        return Property(lemmas=frozenset([quoted[2]]))
    return None


class Alphabet:
    """Letters count from 1. A lattice has each, less 1, as its label in `view`."""

    def __init__(self, properties: Iterable[Property], tagset: TagSet, name: str):
        distinct = list(dict.fromkeys(properties))
        self._tags = _classes([p.tags for p in distinct])
        self._forms = _classes([p.forms for p in distinct])
        self._lemmas = _classes([p.lemmas for p in distinct])
        sizes = [max(c.values(), default=0) + 1 for c in (self._tags, self._forms, self._lemmas)]
        if sizes[0] * sizes[1] * sizes[2] > MOST_LETTERS:
            cause = f"its tags, forms and lemmas combine in over {MOST_LETTERS:,} ways"
            raise TaggerError(f"{name}: {cause}; split it into several constraints")
        self._combinations = list(product(*map(range, sizes)))
        self.letters = list(range(1, len(self._combinations) + 1))
        self.by_tag = [self._tags.get(tag, 0) for tag in range(len(tagset))]
        self.view = None  # where tags alone decide, `by_tag` does the same
        if self._forms or self._lemmas:
            self.view = LabelView.of(
                self.by_tag, self._forms, self._lemmas, self._combinations, keeps_case=True
            )

    def letters_of(self, asked: Property) -> list[int]:
        tags = {self._tags[tag] for tag in asked.tags}
        forms = {self._forms[form] for form in asked.forms}
        lemmas = {self._lemmas[lemma] for lemma in asked.lemmas}
        return [
            letter
            for letter, (tag, form, lemma) in enumerate(self._combinations, 1)
            if tag in tags or form in forms or lemma in lemmas
        ]


def _classes(sets: Sequence[frozenset[T]]) -> dict[T, int]:
    """Items that are in the same sets have one class. Class 0 is for those that are in none."""
    memberships: dict[T, tuple[int, ...]] = {}
    for number, items in enumerate(sets):
        for item in sorted(items, key=str):
            memberships[item] = (*memberships.get(item, ()), number)
    numbers = {key: n for n, key in enumerate(dict.fromkeys(memberships.values()), 1)}
    return {item: numbers[key] for item, key in memberships.items()}
