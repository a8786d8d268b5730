"""Compounds, by flags and by COMPOUNDRULE. `LANG hu` has rules of its own in hunspell, and here."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from wfst_tagger.dictionaries.hunspell.affixes import Affixes, Place
from wfst_tagger.dictionaries.hunspell.parses import NO_AFFIX, Parse
from wfst_tagger.dictionaries.hunspell.settings import ONLY_IN_CAPITALS, Joint, Settings
from wfst_tagger.files import Json

MOST_PARTS = 30
MOVED_PARTS = -5  # what a Hungarian compound starts its count at, before a hyphen


class Asked(NamedTuple):
    has_capital: bool
    is_suggestion: bool
    is_moved: bool = False


class Size(NamedTuple):
    """Of the parts so far."""

    parts: int = 0
    syllables: int = 0


class Split(NamedTuple):
    head: str
    tail: str
    joint: Joint | None = None  # the one that spells the two otherwise


class _Forbidden(Exception):
    """What is left of the word is no compound, however else it might be split."""


class Compounds:
    def __init__(self, affixes: Affixes, settings: Settings, header: Json):
        self._affixes, self._settings, self._flag = affixes, settings, settings.flag
        self._has_phrases, self._continues = header["has_phrases"], header["has_continuations"]
        self._rule_starts = header["rule_starts"]  # the first letters of the stems in rules
        self._on = {name.removeprefix("CHECKCOMPOUND") for name in settings.switches}
        self._by_flags = lru_cache(1 << 12)(self._find_by_flags)
        self._has_flags = bool({"COMPOUNDFLAG", "COMPOUNDBEGIN"} & settings.flags.keys())

    def first_part(self, word: str, asked: Asked) -> Parse | None:
        """None if the word is no compound."""
        found = self._by_flags(word, Size(), asked) if self._has_flags else None
        for rule in self._settings.rules if word[0] in self._rule_starts else ():
            found = found or self._by_rule(word, rule, asked)
        if not found and self._settings.is_hungarian and word.endswith("-"):
            return self._by_flags(word[:-1], Size(MOVED_PARTS), asked._replace(is_moved=True))
        return found

    def _is_barred(self, part: Parse, asked: Asked) -> bool:
        barred = {self._flag("FORBIDDENWORD"), ONLY_IN_CAPITALS}
        return bool(barred & part.flags) or (
            asked.is_suggestion and self._flag("NOSUGGEST") in part.flags
        )

    def _by_rule(self, word: str, rule: list[tuple[int, str]], asked: Asked) -> Parse | None:
        def skipping(step: int) -> Iterator[int]:
            yield step
            while step < len(rule) and rule[step][1]:
                yield (step := step + 1)

        least, needy = self._settings.shortest_part, self._flag("NEEDAFFIX")
        reached: dict[int, dict[int, Parse | None]] = {0: {0: None}}  # by place and step
        for start in range(len(word)):
            ends = range(start + least, len(word) + bool(start)) if start in reached else ()
            for end in ends:
                parts = [p for p in self._affixes.stems(word[start:end]) if needy not in p.flags]
                if end == len(word):
                    parts += filter(None, [self._affixes.affixed(word[start:], Place.LAST)])
                for part in (part for part in parts if not self._is_barred(part, asked)):
                    for step, first in reached[start].items():
                        for at in skipping(step):
                            if at < len(rule) and rule[at][0] in part.flags:
                                after = at + (rule[at][1] != "*")
                                reached.setdefault(end, {})[after] = first or part
        ended = reached.get(len(word), {}).items()
        return next((first for step, first in ended if len(rule) in skipping(step)), None)

    def _find_by_flags(self, word: str, size: Size, asked: Asked) -> Parse | None:
        with suppress(_Forbidden):
            for split in self._splits(word):
                first = self._first(split, size, asked)
                if first and self._follows(word, split, first, size, asked):
                    return first
        return None

    def _splits(self, word: str) -> Iterator[Split]:
        least = self._settings.shortest_part
        for at in range(least, len(word) - least + 1):
            head, tail = word[:at], word[at:]
            is_tripled = head[-1] == tail[0] and head[-1] in (head[-2:-1], tail[1:2])
            has_capital = any(sign == sign.upper() for sign in (head[-1], tail[0]))
            has_capital &= "-" not in (head[-1], tail[0])
            is_tripled &= head[-1].isascii()  # hunspell compares bytes
            if not (("TRIPLE" in self._on and is_tripled) or ("CASE" in self._on and has_capital)):
                yield Split(head, tail)
                if "SIMPLIFIEDTRIPLE" in self._on and at > 2 and head[-1] == head[-2]:
                    yield Split(head, head[-1] + tail)
            for joint in self._settings.joints:
                if joint.joined and tail.startswith(joint.joined):
                    yield Split(head + joint.end, joint.start + tail[len(joint.joined) :], joint)

    def _first(self, split: Split, size: Size, asked: Asked) -> Parse | None:
        flag, stems = self._flag, self._affixes.stems(split.head)
        wanted = [flag("COMPOUNDFLAG"), flag("COMPOUNDMIDDLE" if size.parts else "COMPOUNDBEGIN")]
        if asked.is_moved and stems:
            fits = not stems[0].flags.isdisjoint([wanted[0], *b"FGH"])
            return stems[0] if fits and not self._is_barred(stems[0], asked) else None
        if stems and flag("COMPOUNDFORBIDFLAG") in stems[0].flags:
            return None
        for stem in stems:
            if _fits(stem, wanted, flag("NEEDAFFIX"), split.joint and split.joint.left_flag):
                return None if self._is_barred(stem, asked) else stem
        place = Place.ANYWHERE if asked.is_moved else Place.FIRST
        twice = "COMPOUNDMORESUFFIXES" in self._on
        for needed_flag in wanted[: 2 - asked.is_moved]:
            if part := self._affixes.affixed(split.head, place, needed_flag, twice):
                given = part.prefix.then | part.suffix.then
                stops = [flag("COMPOUNDFORBIDFLAG")]
                if needed_flag == wanted[0]:
                    stops.append(flag("COMPOUNDEND"))
                if asked.is_moved or given.isdisjoint(stops):
                    if self._is_barred(part, asked):
                        raise _Forbidden
                    needed = split.joint and split.joint.left_flag
                    return part if not needed or needed in part.flags else None
        part = self._affixes.affixed(split.head) if asked.is_moved else None
        return part if part and part.outer is not NO_AFFIX and {*b"x%"} & part.suffix.then else None

    def _follows(self, word: str, split: Split, first: Parse, size: Size, asked: Asked) -> bool:
        """Whether the tail is a last part, or is itself a compound."""
        size = self._grown(size, first, split.head)
        for last, whole in self._last_parts(split, size, asked):
            parts, syllables = self._settings.most_parts, self._settings.most_syllables
            is_short = not parts or whole.parts + 1 < parts or 0 < syllables >= whole.syllables
            is_double = "DUP" in self._on and last.entry == first.entry
            if is_short and not is_double and not self._is_bad_joint(split, first, last):
                if self._is_misspelt(word):
                    raise _Forbidden
                return True
        if size.parts + 2 >= MOST_PARTS:
            return False
        more, asked = size._replace(parts=size.parts + 1), asked._replace(is_moved=False)
        second = self._by_flags(split.tail, more, asked)
        if not second or self._is_bad_joint(split, first, second):
            return False
        if split.joint and split.joint.right_flag and split.joint.right_flag not in second.flags:
            return False
        if self._is_misspelt(word):
            raise _Forbidden
        if not split.tail.startswith(second.stem):
            return True
        if self._is_misspelt(both := split.head + second.stem):
            return False
        listed = next(iter(self._affixes.stems(word)), None) or self._affixes.affixed(word)
        if listed and self._flag("FORBIDDENWORD") in listed.flags and listed.stem.startswith(both):
            raise _Forbidden
        return True

    def _last_parts(self, split: Split, size: Size, asked: Asked) -> Iterator[tuple[Parse, Size]]:
        """The tail as a bare stem, and then with affixes; each with the size of the whole."""
        flag, needed = self._flag, split.joint and split.joint.right_flag
        wanted = [flag("COMPOUNDFLAG"), flag("COMPOUNDEND")]
        stems = self._affixes.stems(split.tail)
        bare = (stem for stem in stems if _fits(stem, wanted, flag("NEEDAFFIX"), needed))
        affixed = (self._affixes.affixed(split.tail, Place.LAST, mark) for mark in wanted)
        for part in (next(bare, None), next(filter(None, affixed), None)):
            if not part or (needed and needed not in part.flags):
                continue
            # With one suffix and no prefix, hunspell has forgotten the suffix by now.
            is_kept = not self._continues or {part.prefix, part.outer} != {NO_AFFIX}
            if is_kept and flag("COMPOUNDFORBIDFLAG") in part.prefix.then | part.suffix.then:
                continue
            if asked.has_capital or flag("FORCEUCASE") not in part.flags:
                if self._is_barred(part, asked):
                    raise _Forbidden
                parts, syllables = self._grown(size, part, split.tail)
                yield part, Size(parts, syllables - self._inflection(part, split.tail))

    def _grown(self, size: Size, part: Parse, text: str) -> Size:
        parts = size.parts + (self._flag("COMPOUNDROOT") in part.flags)
        if not self._settings.is_hungarian:
            return Size(parts, size.syllables)
        parts += self._syllables(part.prefix.text) > 1
        return Size(parts, size.syllables + self._syllables(text))

    def _inflection(self, part: Parse, text: str) -> int:
        """The syllables of a last part that do not count."""
        is_bare = part.suffix is NO_AFFIX and part.prefix is NO_AFFIX
        if not self._settings.is_hungarian:
            return -self._syllables(text) * is_bare
        if is_bare:
            return ord("I") in part.flags and ord("J") not in part.flags
        last = part.suffix if part.outer is NO_AFFIX else part.outer
        count = self._syllables(next((a.text for a in (last, part.suffix) if not a.then), ""))
        ending = part.suffix.text[-2:]
        count += bool(part.suffix.then) and ending[-1:] == "i" and ending not in ("yi", "ti")
        extra = {ord("c"): 2, ord("J"): 1, ord("I"): int(ord("J") in part.flags)}
        return count - extra.get(last.flag, 0) * ("SYLLABLENUM" in self._on)

    def _syllables(self, text: str) -> int:
        return sum(map(text.count, self._settings.vowels))

    def _is_bad_joint(self, split: Split, first: Parse, second: Parse) -> bool:
        tail = split.tail
        return not split.joint and any(
            split.head.endswith(first.stem if joint.end[:1] == "0" else joint.end)
            and len(tail) >= len(joint.start)
            and all(
                letter in (".", other) for letter, other in zip(joint.start, tail, strict=False)
            )
            and (not joint.left_flag or joint.left_flag in first.flags)
            and (not joint.right_flag or joint.right_flag in second.flags)
            for joint in self._settings.joints
        )

    def _is_misspelt(self, word: str) -> bool:
        """Whether it is a usual error for a simple word, or a listed phrase without its space."""
        for typed, meant in self._settings.replacements if "REP" in self._on else ():
            at = word.find(typed)
            while at >= 0:
                if self._affixes.has(word[:at] + meant + word[at + len(typed) :]):
                    return True
                at = word.find(typed, at + 1)
        places = range(1, len(word)) if self._has_phrases else ()
        return any(self._affixes.has(f"{word[:at]} {word[at:]}") for at in places)


def _fits(stem: Parse, wanted: list[int], needy: int, needed: int | None) -> bool:
    is_part = needy not in stem.flags and not stem.flags.isdisjoint(wanted)
    return is_part and (not needed or needed in stem.flags)
