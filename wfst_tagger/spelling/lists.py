"""Dictionaries that are one automaton: word lists, and acceptors."""

import math
from array import array
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import accumulate

from wfst_tagger.automata.tables import Arrays
from wfst_tagger.files import FilePath
from wfst_tagger.files.cache import Compiled, cached
from wfst_tagger.files.stamps import stamp_of
from wfst_tagger.lexicon.lexicon import lower_case
from wfst_tagger.spelling.dictionary import Dictionary, Finder
from wfst_tagger.spelling.errors import ErrorModel
from wfst_tagger.spelling.search import NOT_FINAL, Automaton, Search
from wfst_tagger.typography import plain

# The code that compiles a dictionary. Its stamp is part of each cached one's key.
COMPILERS = (
    "spelling/lists", "spelling/zhfst", "spelling/edit_transducer", "dictionaries/lists",
    "lexicon/analyser", "automata",
)  # fmt: skip
LAYOUT = stamp_of(*COMPILERS)
# A state: the cost of ending there, and (letter, target, cost) for each arc.
States = Sequence[tuple[float, Sequence[tuple[str, int, float]]]]


class ListedDictionary(Dictionary):
    def __init__(self, compiled: Compiled):
        self.automaton, header = Automaton(compiled.arrays), compiled.header
        self.has_counts, self.alphabet = bool(header["has_counts"]), str(header["alphabet"])

    @classmethod
    def cached(cls, key: bytes, build: Callable[[], Compiled]) -> "ListedDictionary":
        return cls(cached("dictionary", LAYOUT + key, build))

    @classmethod
    def of_counts(cls, counts: Mapping[str, float]) -> "ListedDictionary":
        key = "\n".join(f"{word}\t{count}" for word, count in counts.items()).encode()
        return cls.cached(key, lambda: from_words(counts))

    def cost(self, word: str) -> float | None:
        if word.isascii() and word.islower():
            return self.automaton.cost(word)
        for text in dict.fromkeys([plain(word), word]):
            cost = self.automaton.cost(text, text.isupper() and len(text) > 1)
            if cost is None and not text.islower():
                cost = self.automaton.cost(lower_case(text))
            if cost is not None:
                return cost
        return None

    def finder(self, errors: ErrorModel) -> Finder:
        if self.edit_transducer:
            return partial(self.edit_transducer.near, self.automaton, None)
        return Search(self.automaton, errors).near


def from_words(counts: Mapping[str, float]) -> Compiled:
    """A trie. A state costs what the likeliest word through it does, for best-first search."""
    has_counts, total = len(set(counts.values())) > 1, sum(counts.values())
    least = min((count for count in counts.values() if count), default=1) / 2
    arcs: list[list[tuple[str, int, float]]] = [[]]
    reached, finals, states = [0.0], [NOT_FINAL], {"": 0}
    for word in sorted(filter(None, counts), key=lambda word: (-counts[word], word)):
        cost, known = math.log(total / max(counts[word], least)) if has_counts else 0.0, len(word)
        while word[:known] not in states:
            known -= 1
        state = states[word[:known]]
        for end in range(known + 1, len(word) + 1):
            arcs[state].append((word[end - 1], len(arcs), cost - reached[state]))
            state = states[word[:end]] = len(arcs)
            arcs.append([])
            reached.append(cost)
            finals.append(NOT_FINAL)
        finals[state] = cost - reached[state]
    return _packed(list(zip(finals, arcs, strict=True)), has_counts)


def from_transducer(source: FilePath | bytes) -> Compiled:
    from wfst_tagger.lexicon.analyser import Analyser

    found = Analyser(source, "dictionary").acceptor()
    states = [(NOT_FINAL if final is None else final, arcs) for final, arcs in found]
    return _packed(states, any(final or any(arc[2] for arc in arcs) for final, arcs in found))


def _packed(states: States, has_counts: bool) -> Compiled:
    keys = {letter: lower_case(letter) for letter in {arc[0] for _, arcs in states for arc in arcs}}
    ordered = [
        arc
        for _, arcs in states
        for arc in (sorted(arcs, key=lambda arc: (keys[arc[0]], arc)) if len(arcs) > 1 else arcs)
    ]
    arrays: Arrays = {
        "firsts": array("i", accumulate((len(arcs) for _, arcs in states), initial=0)),
        "letters": array("i", [ord(arc[0]) for arc in ordered]),
        "keys": array("i", [ord(keys[arc[0]]) for arc in ordered]),
        "targets": array("i", [arc[1] for arc in ordered]),
        "weights": array("f", [arc[2] for arc in ordered]),
        "finals": array("f", [final for final, _ in states]),
    }
    header = {"has_counts": has_counts, "alphabet": "".join(sorted(set(keys.values())))}
    return Compiled(header, {name: memoryview(values) for name, values in arrays.items()})
