"""The suffix guesser as a transducer that reads a word from left to right.

The guesser takes the longest suffix that it knows. Here a path reads any letters, and then a known
suffix, provided that this is no longer known with the letter before it. So a word has one path.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import product

from wfst_tagger.automata.bridge import Fst, load_pynini
from wfst_tagger.automata.graph import IDENTITY
from wfst_tagger.automata.tables import part
from wfst_tagger.lexicon.lexicon import SHAPE_NAMES, Guesser, lower_case, shape_of
from wfst_tagger.model import Model

WORD_START = "\0"
FOREIGN = "\U0010fffd"  # in no suffix

Guesses = Sequence[tuple[int, float]]  # tags, with their probabilities


@dataclass(eq=False, slots=True)
class _Node:
    """Of a trie of suffixes, from their first letters."""

    children: dict[str, "_Node"] = field(default_factory=dict)
    suffix: str | None = None


class PlainGuesser:
    """`letters` has the label of each letter of the alphabet, and of `IDENTITY` for all others."""

    def __init__(self, model: Model, letters: dict[str, int]):
        self._trie, self._letters = part("lexicon.suffixes", model.arrays), letters
        self._guesser = Guesser(model.lexicon, model.header.hmm.guesser)
        self._spellings: dict[str, list[str]] = {}
        for letter in letters:
            self._spellings.setdefault(_folded(letter), []).append(letter)

    def transducer(self, shape: str, add_readings: Callable[[Fst, Guesses], int]) -> Fst:
        """For words of one shape. `add_readings` gives a state from which it writes those."""
        pynini, root = load_pynini(), self._suffixes(shape)
        fst, number = pynini.Fst(), SHAPE_NAMES.index(shape)
        start, stem = fst.add_state(), fst.add_state()
        fst.set_start(start)
        # In these shapes a capital inside a word ends the suffix, for a third of the size.
        has_few_capitals = shape in ("lower", "capitalised", "initial")

        def link(source: int, letter: str, target: int) -> None:
            fst.add_arc(source, pynini.Arc(self._letters[letter] if letter else 0, 0, 0, target))

        @cache
        def readings(suffix: str) -> int:
            text = suffix[1:] if suffix.startswith(WORD_START) else FOREIGN + suffix
            return add_readings(fst, self._guesser.guesses(number, list(map(ord, text))))

        @cache
        def state(node: _Node, longer: _Node | None, is_first: bool = False) -> int:
            """`longer` is where the same letters lead with the one before them."""
            source = int(fst.add_state())
            if node.suffix is not None and (longer is None or longer.suffix is None):
                link(source, "", readings(node.suffix))
            for folded, child in node.children.items():
                for letter in self._spellings.get(folded, ()):
                    if is_first or not has_few_capitals or not letter.isupper():
                        link(source, letter, state(child, longer and longer.children.get(folded)))
            return source

        whole = root.children.pop(WORD_START, None)
        link(start, "", state(root, whole, True))
        if whole:
            link(start, "", state(whole, None, True))
        for source, letter in product((start, stem), self._letters):
            ends_suffix = source == stem and has_few_capitals and letter.isupper()
            longer = None if ends_suffix else root.children.get(_folded(letter))
            link(source, letter, stem)
            link(source, letter, state(root, longer))
        return pynini.compose(self._words_of(shape), fst.arcsort())

    def _suffixes(self, shape: str) -> _Node:
        """Words that open a sentence, or are in capitals, also learn from those in lower case."""
        shapes = [shape, "lower"] if shape in ("initial", "capitals") else [shape]
        root = _Node(suffix="")
        for child in range(*self._trie["children"][:2]):
            if self._trie["symbols"][child] in map(SHAPE_NAMES.index, shapes):
                for suffix in self._suffixes_below(child, ""):
                    node = root
                    for letter in suffix:
                        node = node.children.get(letter) or node.children.setdefault(
                            letter, _Node()
                        )
                    node.suffix = suffix
        return root

    def _suffixes_below(self, node: int, suffix: str) -> Iterator[str]:
        yield suffix
        for child in range(*self._trie["children"][node : node + 2]):
            symbol = self._trie["symbols"][child]
            yield from self._suffixes_below(
                child, (chr(symbol - 1) if symbol else WORD_START) + suffix
            )

    def _words_of(self, shape: str) -> Fst:
        """A state is a short word that stands for all those with the same kinds of letter."""
        pynini = load_pynini()
        fst, states, pending = pynini.Fst(), {"": 0}, [""]
        fst.set_start(fst.add_state())
        while pending:
            word = pending.pop()
            if word and SHAPE_NAMES[shape_of(word, shape == "initial")] == shape:
                fst.set_final(states[word])
            for letter, label in self._letters.items():
                kind = _kind(letter)
                longer = word + kind if word.count(kind) < 1 + (kind == "X") else word
                if (longer := longer[0] + "".join(sorted(longer[1:]))) not in states:
                    states[longer] = fst.add_state()
                    pending.append(longer)
                fst.add_arc(states[word], pynini.Arc(label, label, 0, states[longer]))
        return fst.connect().minimize()


def _folded(letter: str) -> str:
    return "0" if letter.isdecimal() else lower_case(letter)


def _kind(letter: str) -> str:
    if letter == IDENTITY or letter.isalpha():
        return "x" if letter == IDENTITY or lower_case(letter) == letter else "X"
    return "0" if letter.isdecimal() else "-"
