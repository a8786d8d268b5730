"""The best-first search, against pynini's composition of the same machines."""

from itertools import permutations, product

import pynini
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wfst_tagger.spelling.errors import ErrorModel
from wfst_tagger.spelling.lists import ListedDictionary, from_words
from wfst_tagger.spelling.search import Search

LETTERS = "aephfä"
ERRORS = ErrorModel.default(LETTERS)
words = st.text(LETTERS, min_size=1, max_size=5)


def error_transducer(errors):
    """State 0 has read nothing yet."""
    edits = [(one, other, errors.substitution) for one, other in permutations(LETTERS, 2)]
    edits += [(a + b, b + a, errors.transposition) for a, b in permutations(LETTERS, 2)]
    for a, b, c in product(LETTERS, repeat=3):
        edits += [(a + b + c, meant, errors.shuffle) for meant in (b + c + a, c + a + b, c + b + a)]
    edits += [(letter, "", errors.extra_letter) for letter in LETTERS]
    edits += [("", letter, errors.missing_letter) for letter in LETTERS]
    edits += [(*edit, cost) for edit, cost in errors.edits.items()]

    def union(edits, extra=0):
        return pynini.union(*(pynini.cross(text(a, cost + extra), text(b)) for a, b, cost in edits))

    same = union([(letter, letter, 0) for letter in LETTERS])
    before = union([edit for edit in edits if not edit[0]], errors.at_start).star
    first = same | union([edit for edit in edits if edit[0]], errors.at_start)
    return (before + first + (same | union(edits)).star).rmepsilon().arcsort()


def text(letters, weight=0):
    return pynini.accep(letters, weight, token_type="utf8")


TRANSDUCER = error_transducer(ERRORS)


@given(words, st.dictionaries(words, st.integers(1, 50), min_size=1, max_size=6))
def test_search_finds_what_composition_does(typed, counts):
    dictionary = ListedDictionary(from_words(counts))
    found = Search(dictionary.automaton, ERRORS).near(typed, work=10**6)
    reached, expected = text(typed) @ TRANSDUCER, {}
    for word in counts:
        error = float(pynini.shortestpath(reached @ text(word)).paths().weight())
        assert ERRORS.distance(typed, word) == pytest.approx(error, abs=1e-3)
        expected[word] = error + dictionary.cost(word)
    assert {word: cost for word, _, cost in found} == pytest.approx(expected, abs=1e-3)
