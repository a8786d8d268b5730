"""A word as a stem and its affixes."""

from typing import NamedTuple


class Affix(NamedTuple):
    flag: int
    text: str
    then: frozenset[int]  # the flags that it gives the word


NO_AFFIX = Affix(-2, "", frozenset())


class Parse(NamedTuple):
    entry: int  # in the `.dic`
    stem: str
    flags: frozenset[int]
    prefix: Affix = NO_AFFIX
    suffix: Affix = NO_AFFIX
    outer: Affix = NO_AFFIX  # a second suffix
