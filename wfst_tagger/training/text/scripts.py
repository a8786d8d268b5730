"""Which signs may follow which: Unicode says what kind each is, and the corpus which kinds meet."""

import re
import unicodedata
from array import array
from collections import Counter
from collections.abc import Collection
from enum import IntEnum
from functools import cache
from itertools import chain, pairwise

from wfst_tagger.automata.tables import Arrays
from wfst_tagger.sentence import composed

BLOCK = 128  # code points; a script's signs lie together
LEAST_WORDS, LEAST_SHARE = 2, 0.002  # of the rarer kind's uses; fewer are slips
USUAL_SHARE = 0.05  # of the words; with fewer, they are from another script
EXCEPTIONS = 0.1  # to the rule of final forms, which loans and abbreviations break
SECOND_STRESSES = 0.05  # of the words with one accent: so many may have one more, for a clitic
_STRESS = re.compile("[\u0300\u0301\u0342]")  # grave, acute and circumflex
_VOWEL = re.compile(r" (?:[AEIOU]{1,2}|VOCALIC \w+)$|(?:SMALL|CAPITAL) LETTER Y(?:[AIU]|ERU)$")


class Kind(IntEnum):
    """Stored models depend on the first two."""

    OTHER = 0  # a consonant, and any letter of an alphabet
    EDGE = 1  # of a word
    VOWEL = 2  # that stands alone, in a script that has vowel signs or a soft sign
    VOWEL_SIGN = 3
    VIRAMA = 4
    NUKTA = 5
    MARK = 6
    FINAL = 7
    NOT_FINAL = 8  # it has a final form
    SOFT_SIGN = 9  # or a hard one


# By Unicode's combining class: Hebrew's vowel points, Arabic's, and the sukun.
_COMBINING = dict.fromkeys([*range(10, 21), *range(27, 33), 34], Kind.VOWEL_SIGN)
_COMBINING |= {7: Kind.NUKTA, 9: Kind.VIRAMA}


def learn_script(words: Collection[str]) -> Arrays:
    """Nothing, unless many words have signs of some kind other than letters and accents."""
    blocks = sorted({ord(sign) // BLOCK for sign in set("".join(words))})
    signs = [chr(code) for block in blocks for code in range(block * BLOCK, (block + 1) * BLOCK)]
    kinds = {sign: kind for sign in signs if (kind := _kind(sign)) > Kind.EDGE}
    special = {sign for sign, kind in kinds.items() if kind != Kind.MARK}
    if not special or sum(not special.isdisjoint(w) for w in words) < USUAL_SHARE * len(words):
        return {}
    pairs, uses = Counter[tuple[Kind, Kind]](), Counter[Kind]()
    for word in words:
        of_word = [Kind.EDGE, *map(_kind, word), Kind.EDGE]
        pairs.update(set(pairwise(of_word)))
        uses.update(set(of_word))

    def is_allowed(one: Kind, other: Kind) -> bool:
        least = max(LEAST_WORDS, LEAST_SHARE * min(uses[one], uses[other]))
        if (one == Kind.NOT_FINAL and other == Kind.EDGE) or (
            one == Kind.FINAL and other != Kind.EDGE
        ):
            least = max(least, EXCEPTIONS * uses[Kind.FINAL])
        return max(one, other) <= Kind.EDGE or pairs[one, other] >= least

    partners = (ord(_partner(sign) or sign) for sign in kinds)
    return {
        "stresses": _stresses(signs, words),
        "signs": array("i", chain(*zip(map(ord, kinds), kinds.values(), partners, strict=True))),
        "followers": array("i", [sum(is_allowed(a, b) << b for b in Kind) for a in Kind]),
    }


def _stresses(signs: list[str], words: Collection[str]) -> "array[int]":
    """Each letter with an accent, and itself without; if a word as a rule has one such."""
    bare = {sign: _STRESS.sub("", unicodedata.normalize("NFD", sign)) for sign in signs}
    bare = {sign: composed(rest) for sign, rest in bare.items() if len(composed(rest)) == 1}
    bare = {sign: rest for sign, rest in bare.items() if rest != composed(sign) and sign.isalpha()}
    counts = Counter(min(sum(map(bare.__contains__, word)), 2) for word in words if word.isalpha())
    is_stress = counts[1] > counts[0] and counts[2] < SECOND_STRESSES * counts[1]
    return array("i", map(ord, chain(*bare.items())) if is_stress else ())


@cache
def _kind(sign: str) -> Kind:
    name, category = unicodedata.name(sign, ""), unicodedata.category(sign)
    if category[0] == "M":
        by_class = _COMBINING.get(unicodedata.combining(sign), Kind.MARK)
        return Kind.VOWEL_SIGN if "VOWEL SIGN" in name else by_class
    if category[0] != "L":
        return Kind.OTHER if category == "Cf" else Kind.EDGE
    if _partner(sign):
        return Kind.FINAL if " FINAL " in name else Kind.NOT_FINAL
    if name.endswith(("SOFT SIGN", "HARD SIGN")):
        return Kind.SOFT_SIGN
    script = name.partition(" LETTER ")[0]
    has_signs = _named(f"{script} VOWEL SIGN I") or _named(f"{script} LETTER SOFT SIGN")
    return Kind.VOWEL if has_signs and _VOWEL.search(name) else Kind.OTHER


def _partner(sign: str) -> str:
    """A letter's final form, or the other form of a final one; or nothing."""
    name = unicodedata.name(sign, "")
    other = name.replace(" LETTER FINAL ", " LETTER ")
    other = name.replace(" LETTER ", " LETTER FINAL ") if other == name else other
    return _named(other) if other != name else ""


def _named(name: str) -> str:
    try:
        return unicodedata.lookup(name)
    except KeyError:
        return ""
