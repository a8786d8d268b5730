"""What is a word: conversions, capitals, numbers and breaks, around stems and compounds."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import islice, product

from wfst_tagger.dictionaries.hunspell.affixes import Affixes
from wfst_tagger.dictionaries.hunspell.compounds import Asked, Compounds
from wfst_tagger.dictionaries.hunspell.parses import Parse
from wfst_tagger.dictionaries.hunspell.settings import ONLY_IN_CAPITALS, Settings, has_only_capitals
from wfst_tagger.files.cache import Compiled

LONGEST_WORD = 300  # bytes
MOST_BREAKS = 10
_NUMBER = re.compile(r"[0-9]+(?:[-,.][0-9]+)*")
_SMALL = Asked(False, False), Asked(False, True)


class _Forbidden(Exception):
    """The word is listed as wrong, so no other case of it and no break in it can help."""


class Words:
    def __init__(self, compiled: Compiled):
        header = compiled.header
        self.settings = settings = Settings(header["settings"])
        self._affixes, self._flag = Affixes(compiled.arrays, settings), settings.flag
        self._compounds = Compounds(self._affixes, settings, header)
        self.inward, self.outward = _converter(settings.inward), _converter(settings.outward)
        self._ignored = dict.fromkeys(map(ord, settings.ignored))
        bound = self._flag("ONLYINCOMPOUND")
        self._unfit = {bound}, {bound, ONLY_IN_CAPITALS}
        self._forbidden, self._needy = self._flag("FORBIDDENWORD"), self._flag("NEEDAFFIX")
        warned = {self._flag("WARN")} if "FORBIDWARN" in settings.switches else set()
        self._barred = warned, warned | {self._flag("NOSUGGEST"), self._flag("SUBSTANDARD")}
        self._break = re.compile("|".join(re.escape(sign.strip("^$")) for sign in settings.breaks))
        self.step = -1 if "COMPLEXPREFIXES" in settings.switches else 1

    def accepts(self, word: str, is_suggestion: bool = False) -> bool:
        if len(word.encode()) >= LONGEST_WORD:
            return False
        stopped = self.inward(word).translate(self._ignored).lstrip(" ")
        if not (word := stopped.rstrip(".")) or _NUMBER.fullmatch(word):
            return True
        try:
            found = self._in_any_case(word, word != stopped, is_suggestion)
        except _Forbidden:
            return False
        if not found:
            if has_only_capitals(word):  # as hunspell has by now made it
                word = word[0] + self.settings.lower(word[1:])
            return self._is_broken(word, is_suggestion)
        return found.flags.isdisjoint(self._barred[is_suggestion])

    def _in_any_case(self, word: str, has_stop: bool, is_suggestion: bool) -> Parse | None:
        if not has_stop and word.islower():
            return self._find(word, _SMALL[is_suggestion], False)
        settings, lower = self.settings, self.settings.lower(word)
        asked, keeps_case = Asked(word != lower, is_suggestion), self._flag("KEEPCASE")

        def find(text: str, is_capitalised: bool = False) -> Parse | None:
            found = self._find(text, asked, is_capitalised)
            return found or (self._find(text + ".", asked, is_capitalised) if has_stop else None)

        is_capitalised = word[0] != lower[0] and word[1:] == lower[1:]
        if not is_capitalised:
            if not has_only_capitals(word):
                return find(word)
            for text in [word, *self._capitalisations(word, lower)]:
                with suppress(_Forbidden):
                    if found := find(text):
                        return found
        found = find(word[0] + lower[1:], is_capitalised)
        if found and (is_capitalised or keeps_case not in found.flags):
            return found
        if word[0] == "İ" and not settings.has_dotless_i:
            return None
        found = find(lower)
        is_sharp = is_capitalised and "ß" in word and "CHECKSHARPS" in settings.switches
        return found if found and (is_sharp or keeps_case not in found.flags) else None

    def _capitalisations(self, word: str, lower: str) -> Iterator[str]:
        """What else a word in capitals may be: Sant'Elia for SANT'ELIA, and Maße for MASSE."""
        capitalised, (before, sign, after) = self.settings.capitalised, lower.partition("'")
        if after:
            for start in (before, capitalised(before)):
                yield start + sign + capitalised(after)
        if "SS" in word and "CHECKSHARPS" in self.settings.switches:
            first, *pieces = lower.split("ss")
            for joints in islice(product(("ß", "ss"), repeat=len(pieces)), 32):
                if "ß" in (text := first + "".join(map(str.__add__, joints, pieces))):
                    yield from (text, capitalised(text))

    def _find(self, word: str, asked: Asked, is_capitalised: bool) -> Parse | None:
        word, forbidden, unfit = word[:: self.step], self._forbidden, self._unfit[is_capitalised]
        stems = self._affixes.stems(word)
        if stems and forbidden in stems[0].flags:
            raise _Forbidden
        for stem in stems:
            if unfit.isdisjoint(stem.flags) and self._needy not in stem.flags:
                return stem
        if (found := self._affixes.affixed(word)) and unfit.isdisjoint(found.flags):
            if forbidden in found.flags:
                raise _Forbidden
            return found
        return self._compounds.first_part(word, asked)

    def _is_broken(self, word: str, is_suggestion: bool) -> bool:
        """Whether it is words, with the signs of BREAK between them or at an end."""

        def accepts(text: str) -> bool:
            return self.accepts(text, is_suggestion)

        breaks = self.settings.breaks
        if not self._break.search(word) or sum(map(word.count, breaks)) >= MOST_BREAKS:
            return False
        for sign in breaks:
            if len(sign) > len(word):
                continue
            if sign[1:] and sign[0] == "^" and word.startswith(sign[1:]):
                if accepts(word[len(sign) - 1 :]):
                    return True
            elif sign[1:] and sign[-1] == "$" and word.endswith(sign[:-1]):
                if accepts(word[: 1 - len(sign)]):
                    return True
            elif (first := word.find(sign)) > 0:
                for at in {first, word.find(sign, first + 1)}:
                    keeps_sign = sign == "-" and self.settings.is_hungarian
                    starts = [word[:at], *[word[: at + 1]] * keeps_sign]
                    is_inside = 0 < at < len(word) - len(sign)
                    if is_inside and accepts(word[at + len(sign) :]) and any(map(accepts, starts)):
                        return True
        return False


def _converted(table: Mapping[str, str], longest: int, word: str) -> str:
    pieces, at = [], 0
    while at < len(word):
        texts = (word[at : at + size] for size in range(longest, 0, -1))
        text = next(filter(table.__contains__, texts), word[at])
        pieces.append(table.get(text, text))
        at += len(text)
    return "".join(pieces)


def _converter(table: Mapping[str, str]) -> Callable[[str], str]:
    """The longest text that is listed goes first. An `_` at its edge stands for the word's."""
    if not table:
        return str
    if not any("_" in key for key in table):  # Korean's has thousands of rows
        meanings = {key: text.replace("_", " ") for key, text in table.items()}
        letters = {ord(key): text for key, text in meanings.items() if len(key) == 1}
        if len(letters) == len(table):
            return lambda word: word.translate(letters)
        return partial(_converted, meanings, max(map(len, table)))
    keys = sorted(table, key=lambda key: (-len(key.strip("_")), -len(key)))
    written = (
        "^" * key.startswith("_") + re.escape(key.strip("_") or key) + "$" * key.endswith("_")
        for key in keys
    )
    pattern = re.compile("|".join(f"({spelling})" for spelling in written))
    texts = ["", *(table[key].replace("_", " ") for key in keys)]
    return partial(pattern.sub, lambda found: texts[found.lastindex or 0])
