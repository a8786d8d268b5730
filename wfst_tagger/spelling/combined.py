"""Several dictionaries as one. The first says how words are written, and has any counts."""

from collections.abc import Iterable, Sequence
from itertools import chain

from wfst_tagger.spelling.dictionary import Dictionary, Finder
from wfst_tagger.spelling.errors import ErrorModel

UNCOUNTED = 13.0  # the weight of another dictionary's word, beside those with counts


class Combined(Dictionary):
    def __init__(self, members: Sequence[Dictionary]):
        self._members, first = members, members[0]
        self.alphabet = "".join(
            sorted({letter for member in members for letter in member.alphabet})
        )
        self.has_counts, self.word_signs = first.has_counts, first.word_signs
        self.splits, self._other_weight = first.splits, UNCOUNTED * first.has_counts

    def cost(self, word: str) -> float | None:
        first, *others = self._members
        if (cost := first.cost(word)) is not None:
            return cost
        return self._other_weight if any(d.cost(word) is not None for d in others) else None

    def finder(self, errors: ErrorModel) -> Finder:
        for member in self._members:
            member.edit_transducer = self.edit_transducer or member.edit_transducer
        finders = [member.finder(errors) for member in self._members]

        def near(
            word: str, margin: float, most: float, work: int
        ) -> list[tuple[str, float, float]]:
            first, *others = (
                finder(member.inward(word), margin, most, work)
                for member, finder in zip(self._members, finders, strict=True)
            )
            added = [(text, error, error + self._other_weight) for text, error, _ in chain(*others)]
            return sorted(first + added, key=lambda found: found[2])

        return near

    def may_have(self, word: str) -> bool:
        return any(member.may_have(word) for member in self._members)

    def offered(self, spelling: str, form: str) -> str | None:
        holders = [member for member in self._members if member.cost(spelling) is not None]
        offers = (member.offered(spelling, form) for member in holders or self._members[:1])
        return next(filter(None, offers), None)

    def recased(self, typed: str, spelling: str) -> str:
        return self._members[0].recased(typed, spelling)

    def edits(self) -> Iterable[tuple[str, str, float]]:
        return chain.from_iterable(member.edits() for member in self._members)

    def replaced(self, typed: str) -> Iterable[str]:
        return chain.from_iterable(member.replaced(typed) for member in self._members)
