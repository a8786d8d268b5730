"""Stems and affix classes as small automata, joined by flags (Pirinen and Lindén 2010).

No form is listed: a stem's path ends in a link to the suffixes whose conditions it meets, and
each of those links on to its own. A prefix sets a flag, which the stem's link must pass. The
machine accepts a little more than the dictionary does, so what it finds is checked.
"""

from array import array
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from wfst_tagger.automata.tables import Arrays
from wfst_tagger.dictionaries.hunspell.files import Files, Flags, Rule
from wfst_tagger.spelling.hunspell.lazy import MAY_END, MAY_JOIN, PART

_FIRST_PARTS = ("COMPOUNDFLAG", "COMPOUNDBEGIN", "COMPOUNDMIDDLE")


class _Group(NamedTuple):
    """The suffixes of one class that ask the same of a word's end."""

    strip: int  # letters
    ending: int  # a bit, for what they ask
    rules: tuple[Rule, ...]


class _Trie(dict[str, int]):
    """The state that each start of a string leads to."""


class MachineBuilder:
    def __init__(self, files: Files, number_of: Callable[[Flags], int]):
        self._number_of, settings = number_of, files.settings
        self._arcs, self._links, self._ends = array("i"), array("i"), array("i")
        ruled = {flag for rule in settings.rules for flag, _ in rule}
        self._first_parts = {*map(settings.flag, _FIRST_PARTS), *ruled}
        self._parts = self._first_parts | {settings.flag("COMPOUNDEND")}
        self._permit = settings.flag("COMPOUNDPERMITFLAG")
        self._barred = set(map(settings.flag, ("FORBIDDENWORD", "NOSUGGEST", "SUBSTANDARD")))
        self._group_suffixes(files.suffixes)
        self._prefix_flags = {rule.flag for rule in files.prefixes}
        self._exits, self._suffixes = cache(self._find_exits), cache(self._add_suffixes)
        self._guard, self._asked = cache(self._find_guard), cache(self._find_asked)
        self._fitting = cache(self._find_fitting)
        start, stems = self._trie(), self._trie()
        self._link(start[""], stems[""])
        for stem, entries in files.stems.items():
            for flags in entries:
                if stem and " " not in stem and self._barred.isdisjoint(flags):
                    self._add(stems, stem, flags, 2, self._guard(flags))
        for rule in files.prefixes:
            if rule.strip in stems and (rule.add or rule.strip):
                self._link(self._state(start, rule.add), stems[rule.strip], sets=rule.flag)

    def alphabet(self) -> str:
        return "".join(sorted({chr(letter).lower()[0] for letter in set(self._arcs[1::3])}))

    def arrays(self) -> Arrays:
        arrays = {"ends": self._ends}
        for name, cells, width in (("arcs", self._arcs, 3), ("links", self._links, 4)):
            rows = np.array(cells, np.int32).reshape(-1, width)
            rows = rows[np.argsort(rows[:, 0], kind="stable")]
            firsts = np.searchsorted(rows[:, 0], np.arange(len(self._ends) + 1))
            arrays[f"{name}.firsts"] = array("i", firsts.astype(np.int32).tobytes())
            arrays[f"{name}.items"] = array("i", rows[:, 1:].tobytes())
        return arrays

    def _group_suffixes(self, suffixes: list[Rule]) -> None:
        endings: dict[tuple[str, ...], int] = {}  # each from its last letter back
        grouped = defaultdict[tuple[int, int, int], list[Rule]](list)
        for rule in suffixes:
            ending = (*rule.strip[::-1], *rule.condition[::-1][len(rule.strip) :])
            bit = endings.setdefault(ending, 1 << len(endings))
            if self._barred.isdisjoint(rule.then):
                grouped[rule.flag, len(rule.strip), bit].append(rule)
        self._endings, self._longest = endings, max(map(len, endings), default=0)
        self._groups = defaultdict[int, list[_Group]](list)
        for (flag, strip, bit), rules in grouped.items():
            self._groups[flag].append(_Group(strip, bit, tuple(rules)))

    def _find_fitting(self, back: int, letter: str) -> int:
        """The endings that allow a letter so far from a word's end."""
        places = ((ending[back : back + 1] or ("^",), bit) for ending, bit in self._endings.items())
        return sum(bit for (letters,), bit in places if (letter in letters) != (letters[0] == "^"))

    def _find_asked(self, flags: Flags) -> int:
        return sum({group.ending for flag in flags for group in self._groups.get(flag, ())})

    def _find_guard(self, flags: Flags) -> int:
        """The flags that a stem has or that its suffixes can give it, among those that are set."""
        reached = set(flags)
        for _ in range(2):
            groups = [group for flag in reached for group in self._groups.get(flag, ())]
            reached.update(*{rule.then for group in groups for rule in group.rules})
        guards = [PART] * bool(reached & self._parts)
        return self._number_of(frozenset([*reached & self._prefix_flags, *guards]))

    def _trie(self) -> _Trie:
        return _Trie({"": self._new_state()})

    def _new_state(self, ends: int = 0) -> int:
        self._ends.append(ends)
        return len(self._ends) - 1

    def _state(self, trie: _Trie, text: str) -> int:
        known = len(text)
        while text[:known] not in trie:
            known -= 1
        state = trie[text[:known]]
        for end in range(known, len(text)):
            trie[text[: end + 1]] = target = self._new_state()
            self._arcs.extend((state, ord(text[end]), target))
            state = target
        return state

    def _link(self, source: int, target: int, guard: int = -1, sets: int = 0) -> None:
        self._links.extend((source, target, guard, sets))

    def _add(self, trie: _Trie, text: str, flags: Flags, suffixes: int, guard: int = -1) -> None:
        """A stem or a suffix, after which so many suffixes may come."""
        fits = self._asked(flags) if suffixes else 0
        for back, letter in enumerate(text[: -self._longest - 1 : -1] if fits else ""):
            fits &= self._fitting(back, letter)
        for strip, state in self._exits(flags, fits, suffixes).items():
            if strip <= len(text):
                self._link(self._state(trie, text[: len(text) - strip]), state, guard)

    def _find_exits(self, flags: Flags, fits: int, suffixes: int) -> dict[int, int]:
        """For each number of letters to strip, the state from which the word goes on."""
        joins = self._permit in flags or not self._first_parts.isdisjoint(flags)
        exits = {0: self._new_state(MAY_END | MAY_JOIN * joins)}
        for flag in sorted(flags):
            for number, group in enumerate(self._groups.get(flag, ())):
                if group.ending & fits:
                    if group.strip not in exits:
                        exits[group.strip] = self._new_state()
                    self._link(exits[group.strip], self._suffixes(flag, number, suffixes - 1))
        return exits

    def _add_suffixes(self, flag: int, group: int, more: int) -> int:
        trie = self._trie()
        for rule in self._groups[flag][group].rules:
            self._add(trie, rule.add, rule.then, more)
        return trie[""]
