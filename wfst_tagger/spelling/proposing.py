"""Candidates for a word: its neighbours as they would be written, and other places for a space."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from wfst_tagger.sentence import composed
from wfst_tagger.spelling.candidate import Candidate
from wfst_tagger.spelling.dictionary import Near
from wfst_tagger.spelling.errors import LISTED, SPACE_LEFT_OUT, SPACE_PUT_IN
from wfst_tagger.spelling.neighbours import Neighbours
from wfst_tagger.typography import plain

MARGIN, REAL_WORD_MARGIN = 9.0, 10.0  # context seldom makes up more than this
NEW_CONTRACTION = 5.0  # added to the error, since an apostrophe is cheap to leave out
ODD_PART = 5.0  # added to the error of a cut that leaves a stray letter or two
LONGEST_SPLIT = 60  # letters


class Proposer:
    def __init__(self, neighbours: Neighbours):
        self.neighbours, self.known = neighbours, neighbours.known
        self.dictionary = neighbours.dictionary

    def knows(self, word: str) -> bool:
        """Whether the dictionary has the word, and not only by a slip in the corpus."""
        is_listed = self.dictionary.cost(word) is not None
        if is_listed and self.known.uses_corpus and self.neighbours.is_typo(plain(word)):
            return any(words.cost(word) is not None for words in self.known.further)
        return is_listed

    def candidates(
        self, words: Sequence[str], index: int, most: int, most_error: float = math.inf
    ) -> list[Candidate]:
        word, span, dictionary = words[index], (index, index + 1), self.dictionary
        typed, cost = plain(word), self.known.costs.cost
        if set((letters := dictionary.inward(typed)).lower()).isdisjoint(dictionary.alphabet):
            return []
        margin = MARGIN if dictionary.cost(word) is None else REAL_WORD_MARGIN
        near = self.neighbours.of(letters, margin, most_error)
        near += ((text, LISTED, LISTED) for text in dictionary.replaced(letters))
        near = list(map(self._surcharged, dict.fromkeys(near)))
        if not dictionary.has_counts:
            near.sort(key=lambda item: item[2] + sum(map(cost, self.known.costs.parts(item[0]))))
        found: dict[str, Candidate] = {}  # of those that differ only in case, the commonest
        for spelling, error, weight in islice(near, 4 * most):
            form = dictionary.recased(word, spelling)
            if form.lower() in found or (
                self.known.uses_corpus and self.neighbours.is_typo(spelling)
            ):
                continue
            if (offered := dictionary.offered(spelling, form)) and plain(offered) != typed:
                error = error if dictionary.has_counts else weight  # a compound's joints count
                found[form.lower()] = Candidate(tuple(offered.split(" ")), error, span)
                if len(found) >= most:
                    break
        if respaced := list(self.respaced(words, index)):
            new = (
                c
                for c in respaced
                if c.words[1:] or c.span != span or c.words[0].lower() not in found
            )
            return sorted([*found.values(), *new], key=self.cost_alone)[:most]
        return list(found.values())

    def respaced(self, words: Sequence[str], index: int) -> Iterator[Candidate]:
        """The word cut in two, by a space or a hyphen; and joined to either neighbour."""
        word, may_have = composed(words[index]), self.dictionary.may_have

        def is_offered(text: str) -> bool:
            return may_have(text) and self.knows(text) and bool(self.dictionary.offered(text, text))

        if len(word) < LONGEST_SPLIT and self.dictionary.splits:
            for at in range(1, len(word)):
                parts = word[:at], word[at:]
                if may_have(parts[0]) and may_have(parts[1]) and all(map(is_offered, parts)):
                    error = SPACE_LEFT_OUT + ODD_PART * any(
                        map(self.known.costs.is_odd_part, parts)
                    )
                    yield Candidate(parts, error, (index, index + 1))
                    if min(map(len, parts)) > 1:
                        yield Candidate(("-".join(parts),), SPACE_LEFT_OUT, (index, index + 1))
        for start in range(max(index - 1, 0), min(index + 1, len(words) - 1)):
            if (joined := words[start] + words[start + 1]).isalpha() and is_offered(joined):
                yield Candidate((joined,), SPACE_PUT_IN, (start, start + 2))

    def cost_alone(self, candidate: Candidate) -> float:
        parts = chain.from_iterable(map(self.known.costs.parts, candidate.words))
        return candidate.error + sum(candidate.word_costs or map(self.known.costs.cost, parts))

    def _surcharged(self, found: Near) -> Near:
        spelling, error, weight = found
        if "'" in spelling and self.known.costs.is_new_contraction(spelling):
            return spelling, error + NEW_CONTRACTION, weight + NEW_CONTRACTION
        return found
