"""A Hunspell dictionary, as the speller uses it."""

import threading
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import pairwise, permutations
from typing import TYPE_CHECKING

from wfst_tagger.automata.tables import part
from wfst_tagger.dictionaries.hunspell.words import Words
from wfst_tagger.dictionaries.places import HunspellFiles
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files.cache import Compiled, cached
from wfst_tagger.files.stamps import stamp_of
from wfst_tagger.records import lazy
from wfst_tagger.sentence import composed
from wfst_tagger.spelling.dictionary import Dictionary, Finder
from wfst_tagger.spelling.errors import DIACRITIC, LISTED, NEIGHBOUR, ErrorModel
from wfst_tagger.spelling.search import LONGEST_EDIT, Search
from wfst_tagger.typography import plain_letters

if TYPE_CHECKING:
    from wfst_tagger.spelling.hunspell.lazy import LazyAutomaton

# The code that compiles a dictionary. Its stamp is part of each cached one's key.
COMPILERS = ("dictionaries/hunspell", "spelling/hunspell", "automata/symbols")


class HunspellDictionary(Dictionary):
    def __init__(self, files: HunspellFiles):
        def build() -> Compiled:
            from wfst_tagger.dictionaries.hunspell.files import read_files
            from wfst_tagger.dictionaries.hunspell.tables import compile_files
            from wfst_tagger.spelling.hunspell.machine import MachineBuilder

            return compile_files(read_files(*files), MachineBuilder)

        key = b"\0".join([stamp_of(*COMPILERS), files.aff, files.dic])
        self._compiled = cached("hunspell", key, build)
        self._words, self.alphabet = Words(self._compiled), self._compiled.header["alphabet"]
        self._accepts, settings = lru_cache(1 << 16)(self._words.accepts), self._words.settings
        self.word_signs, self.splits = settings.word_signs, "NOSPLITSUGS" not in settings.switches
        self._local = threading.local()
        for line in self._compiled.header["notices"]:
            notify(line)

    def cost(self, word: str) -> float | None:
        is_known = self._accepts(word, False)
        if not is_known and not word.isascii():
            is_known = self._accepts(plain_letters(composed(word)), False)
        return 0.0 if is_known else None

    def inward(self, typed: str) -> str:
        return self._words.inward(typed)

    def offered(self, spelling: str, form: str) -> str | None:
        if not self._accepts(spelling, True):
            return None
        return self._words.outward(form if self._accepts(form, True) else spelling)

    def recased(self, typed: str, spelling: str) -> str:
        if self._words.settings.has_dotless_i and typed[0].isupper():
            spelling = self._words.settings.capitalised(spelling)
            spelling = spelling.replace("i", "İ") if typed.isupper() else spelling
        return super().recased(typed, spelling)

    def edits(self) -> Iterator[tuple[str, str, float]]:
        settings = self._words.settings
        for typed, meant in settings.replacements:
            yield typed.strip("^$").lower(), meant.lower(), LISTED
        for group in settings.alike:
            yield from ((*pair, DIACRITIC) for pair in permutations(map(str.lower, group), 2))
        for row in settings.keyboard.split("|"):
            for one, other in pairwise(row.lower()):
                yield from ((one, other, NEIGHBOUR), (other, one, NEIGHBOUR))

    def replaced(self, typed: str) -> Iterator[str]:
        for old, new in (pair for text, pair in self._long_replacements if text in typed):
            start = 0 if old[0] == "^" else len(typed) - len(old) + 1 if old[-1] == "$" else None
            at = typed.find(text := old.strip("^$"), max(start or 0, 0))
            if at >= 0 and start in (None, at) and (old[-1] != "$" or typed.endswith(text)):
                yield typed[:at] + new + typed[at + len(text) :]

    @lazy
    def _long_replacements(self) -> list[tuple[str, list[str]]]:
        pairs = ((pair[0].strip("^$"), pair) for pair in self._words.settings.replacements)
        return [
            (text, pair)
            for text, pair in pairs
            if max(len(text), len(pair[1])) > LONGEST_EDIT or not pair[1].replace("'", "").isalpha()
        ]

    def may_have(self, word: str) -> bool:
        return self._automaton().cost(self.inward(word)[:: self._words.step], True) is not None

    def _automaton(self) -> "LazyAutomaton":
        """This thread's."""
        if not hasattr(self._local, "automaton"):
            from wfst_tagger.spelling.hunspell.lazy import LazyAutomaton

            arrays = self._compiled.arrays
            self._local.automaton = LazyAutomaton(part("machine", arrays), part("flags", arrays))
        automaton: LazyAutomaton = self._local.automaton
        return automaton

    def finder(self, errors: ErrorModel) -> Finder:
        automaton = self._automaton()
        if self.edit_transducer:
            if self._words.step < 0:
                raise TaggerError("an edit transducer needs a dictionary without COMPLEXPREFIXES")
            return partial(self.edit_transducer.near, automaton, lambda w: self._accepts(w, True))
        if self._words.step > 0:
            return Search(automaton, errors, lambda word: self._accepts(word, True)).near
        mirrored = {(a[::-1], b[::-1]): cost for (a, b), cost in errors.edits.items()}
        errors = errors._replace(edits=mirrored, at_start=0)
        near = Search(automaton, errors, lambda word: self._accepts(word[::-1], True)).near
        return lambda word, *limits: [(w[::-1], a, b) for w, a, b in near(word[::-1], *limits)]
