"""The error transducer: what it costs to type one string for another."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from itertools import chain, permutations, product
from typing import NamedTuple

from wfst_tagger.files import Source
from wfst_tagger.files.places import data_file
from wfst_tagger.files.rows import read_rows
from wfst_tagger.spelling.search import LONGEST_EDIT

# Each is about -log p(this edit | the word is misspelt).
DOUBLING, UNDOUBLING, NEIGHBOUR, DIACRITIC, SIGN = 4.5, 3.5, 6.5, 3.0, 3.5
VOWELS, VOWEL_LEFT_OUT, VOWEL_PUT_IN = "aeiouyаеиоуыэюяαεηιουω", 4.5, 6.0
APOSTROPHE = 1.0  # left out
LISTED = 5.0  # by the dictionary, as a usual error
SPACE_LEFT_OUT, SPACE_PUT_IN = 6.0, 6.0
LONGEST_COMPARED = 60
PRIOR_OCCURRENCES = 100  # a default weight is worth this many occurrences in the pairs
KEYBOARDS = (
    ("qwertyuiopå", "asdfghjklöä", "zxcvbnm"),
    ("йцукенгшщзхъ", "фывапролджэ", "ячсмитьбю"),
    (" ςερτυθιοπ", "ασδφγηξκλ", "ζχψωβνμ"),
)

Edits = dict[tuple[str, str], float]  # (typed, meant): cost


class ErrorModel(NamedTuple):
    """One state, with an arc for each edit; and a start state, from which an edit costs more."""

    edits: Edits
    substitution: float = 9.5
    extra_letter: float = 7.5
    missing_letter: float = 4.8
    transposition: float = 5.5
    at_start: float = 1.5
    shuffle: float = 9.5  # of three letters

    @classmethod
    def default(
        cls, alphabet: Iterable[str], more: Iterable[tuple[str, str, float]] = ()
    ) -> "ErrorModel":
        letters = set(alphabet)
        edits: Edits = {}
        for typed, meant, cost in chain(_likely_edits(letters), more):
            if set(meant) <= letters and max(len(typed), len(meant)) <= LONGEST_EDIT:
                edits[typed, meant] = min(cost, edits.get((typed, meant), cost))
        return cls(edits)

    def learned(self, pairs: Iterable[tuple[str, str]]) -> "ErrorModel":
        """With the edits of these (wrong, right) pairs counted in (Brill and Moore 2000)."""
        seen, chances = Counter[tuple[str, str]](), Counter[str]()
        for wrong, right in pairs:
            wrong, right = wrong.lower(), right.lower()
            seen.update(_edits_between(wrong, right))
            sizes = range(LONGEST_EDIT + 1)
            chances.update(right[at : at + n] for n in sizes for at in range(len(right) - n + 1))
        edits = dict(self.edits)
        for typed, meant in sorted({*seen, *edits}):
            prior = PRIOR_OCCURRENCES * math.exp(-self.cost(typed, meant))
            count = max(seen[typed, meant] - 0.5, 0)
            cost = max(-math.log((count + prior) / (chances[meant] + PRIOR_OCCURRENCES)), 0.5)
            edits[typed, meant] = min(cost, self._replace(edits={}).cost(typed, meant))
        return self._replace(edits=edits)

    def distance(self, typed: str, meant: str) -> float:
        """The cheapest way to type one word for another, whatever their case."""
        typed, meant = typed.lower()[:LONGEST_COMPARED], meant.lower()[:LONGEST_COMPARED]
        best = {(0, 0): 0.0}
        for at, meant_at in list(product(range(len(typed) + 1), range(len(meant) + 1)))[1:]:
            best[at, meant_at] = min(
                best[start, meant_start]
                + self._step(typed[start:at], meant[meant_start:meant_at], start == 0)
                for start in range(max(at - LONGEST_EDIT, 0), at + 1)
                for meant_start in range(max(meant_at - LONGEST_EDIT, 0), meant_at + 1)
                if (start, meant_start) != (at, meant_at)
            )
        return best[len(typed), len(meant)]

    def _step(self, typed: str, meant: str, is_first: bool) -> float:
        """The weight of the transducer's arc for these strings, or infinity if it has none."""
        if typed == meant:
            return 0
        is_plain = max(len(typed), len(meant)) == 1 or (len(typed) == 2 and typed == meant[::-1])
        if is_plain or _is_shuffle(typed, meant) or (typed, meant) in self.edits:
            return self.cost(typed, meant) + self.at_start * is_first
        return math.inf

    def cost(self, typed: str, meant: str) -> float:
        """Of one edit. That of a longer one which is not listed is a rough upper bound."""
        if (typed, meant) in self.edits:
            return self.edits[typed, meant]
        if len(typed) == 2 and typed == meant[::-1]:
            return self.transposition
        if _is_shuffle(typed, meant):
            return self.shuffle
        extra = len(typed) - len(meant)
        substituted = min(len(typed), len(meant)) * self.substitution
        return substituted + abs(extra) * (self.extra_letter if extra > 0 else self.missing_letter)


def _is_shuffle(typed: str, meant: str) -> bool:
    return len(typed) == 3 and meant in (typed[::-1], typed[1:] + typed[0], typed[2] + typed[:2])


def _likely_edits(letters: set[str]) -> Iterator[tuple[str, str, float]]:
    variants: dict[str, set[str]] = {}
    for letter in letters:
        yield from ((letter * 2, letter, DOUBLING), (letter, letter * 2, UNDOUBLING))
        base = _base(letter)
        variants.setdefault(base, {base}).add(letter)
        if base in VOWELS:
            yield from (("", letter, VOWEL_LEFT_OUT), (letter, "", VOWEL_PUT_IN))
        if not letter.isalnum():
            yield "", letter, APOSTROPHE if letter in "'’" else SIGN
    yield from ((sign, "", SIGN + 2) for sign in "'-")
    for group in variants.values():
        yield from ((typed, meant, DIACRITIC) for typed, meant in permutations(group, 2))
    for rows in KEYBOARDS:
        keys = {key: (y, x + y / 3) for y, row in enumerate(rows) for x, key in enumerate(row)}
        for one, other in permutations(keys, 2):
            if math.dist(keys[one], keys[other]) < 1.3:
                yield one, other, NEIGHBOUR
    for _, (cost, spellings) in read_rows(Source(data_file("sounds.tsv"))):
        yield from ((*pair, float(cost)) for pair in permutations(spellings.split(), 2))


def _base(letter: str) -> str:
    """The letter without its accent, stroke or hook."""
    name = unicodedata.name(letter, "")
    try:
        return unicodedata.lookup(name.replace("DOTLESS ", "").partition(" WITH ")[0])
    except KeyError:
        return unicodedata.normalize("NFD", letter)[0]


def _edits_between(wrong: str, right: str) -> set[tuple[str, str]]:
    """Each stretch that differs: alone, and with a letter of context on either side."""
    found = set()
    if max(len(wrong), len(right)) > LONGEST_COMPARED:
        return set()
    stretches = SequenceMatcher(None, wrong, right).get_opcodes()
    for kind, start, end, right_start, right_end in stretches:
        for before, after in ((0, 0), (1, 0), (0, 1)) if kind != "equal" else ():
            if min(start, right_start) >= before and end + after <= len(wrong):
                typed = wrong[start - before : end + after]
                found.add((typed, right[right_start - before : right_end + after]))
    return {edit for edit in found if max(map(len, edit)) <= LONGEST_EDIT and edit[0] != edit[1]}
