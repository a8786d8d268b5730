"""Which of a word's parses hold: alone, or at some place in a compound."""

from enum import Enum
from functools import lru_cache

from wfst_tagger.automata.tables import Arrays
from wfst_tagger.dictionaries.hunspell.parses import NO_AFFIX, Parse
from wfst_tagger.dictionaries.hunspell.settings import Settings
from wfst_tagger.dictionaries.hunspell.stripping import Stripper


class Place(Enum):
    ALONE, FIRST, LAST, ANYWHERE = range(4)


class Affixes:
    def __init__(self, arrays: Arrays, settings: Settings):
        stripper = Stripper(arrays, "FULLSTRIP" in settings.switches)
        self.stems, self._parses = stripper.stems, lru_cache(1 << 14)(stripper.affixed)
        self._needy, self._circumfix = settings.flag("NEEDAFFIX"), settings.flag("CIRCUMFIX")
        self._bound = settings.flag("ONLYINCOMPOUND")
        self._permit = settings.flag("COMPOUNDPERMITFLAG")

    def affixed(
        self, word: str, place: Place = Place.ALONE, flag: int | None = None, twice: bool = True
    ) -> Parse | None:
        """The first parse that holds, and whose stem or affix has `flag`."""
        for parse in self._parses(word):
            if parse.outer is NO_AFFIX:
                holds = self._holds(parse, place)
            else:  # hunspell judges two suffixes as if the word stood alone
                holds = twice and self._holds(parse, Place.ALONE)
            affix = parse.prefix if parse.suffix is NO_AFFIX else parse.suffix
            if holds and (flag is None or flag in parse.flags or flag in affix.then):
                return parse
        return None

    def has(self, word: str) -> bool:
        return bool(self.stems(word) or self.affixed(word))

    def _holds(self, parse: Parse, place: Place) -> bool:
        prefix, suffix = parse.prefix.then, parse.suffix.then
        has_prefix = parse.prefix is not NO_AFFIX
        if has_prefix and parse.outer is NO_AFFIX:
            if place is Place.ALONE and self._bound in prefix:
                return False
            if place is Place.LAST and self._permit not in prefix:
                return False
        if parse.suffix is NO_AFFIX:
            return self._needy not in prefix
        if place is Place.FIRST and self._permit not in suffix:
            return False
        if place is Place.ALONE and (self._bound in suffix or self._bound in parse.flags):
            return False
        if place is Place.LAST and self._bound in suffix and parse.suffix.text and not has_prefix:
            return False
        is_complete = parse.outer is not NO_AFFIX or self._needy not in suffix
        is_complete |= has_prefix and self._needy not in prefix
        return is_complete and (self._circumfix in prefix) == (self._circumfix in suffix)
