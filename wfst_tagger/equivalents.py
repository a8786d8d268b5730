"""Spellings that Unicode calls equal: ligatures, presentation forms and other variant letters.

A model knows each word in one of them. That is the spelt-out one, unless its corpus prefers the
single sign. Signs that mean more than their letters do, such as `²` and `™`, are left alone.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache

from wfst_tagger import typography

# Unicode's kinds of decomposition. A corpus may prefer a sign of the second kinds.
_SHAPES = ("<initial>", "<medial>", "<final>", "<isolated>", "<font>", "<narrow>")
_VARIANTS = ("<compat>", "<wide>", "<small>", "<vertical>")
# Unicode keeps these apart, but keyboards do not: the apostrophes of two scripts; and letters that
# look alike, of which most languages have only one.
_APOSTROPHES = {"\u055a": "'", "\u05f3": "'", "\u05f4": '"'}
_TWINS = {"\u06cc": "\u064a", "\u064a": "\u06cc", "\u06a9": "\u0643", "\u0643": "\u06a9"}
_APOSTROPHE = f"([{''.join(_APOSTROPHES)}])"
_QUOTATION_MARKS, FEW_MARKS = '"«»', 5
TWIN_SHARE = 0.05  # a letter that is rarer than this beside its twin is a slip for it


@lru_cache(maxsize=1 << 14)
def spelt_out(sign: str) -> str:
    """The letters that a sign stands for; or itself."""
    if sign in _APOSTROPHES:
        return _APOSTROPHES[sign]
    kind, category = unicodedata.decomposition(sign).partition(" ")[0], unicodedata.category(sign)
    name, letters = unicodedata.name(sign, ""), unicodedata.normalize("NFKC", sign)
    if kind == "<compat>":  # Hangul's lone letters would join into syllables
        is_equal = "RADICAL" in name or (category[0] in "LM" and "HANGUL" not in name)
    else:
        is_equal = kind in _SHAPES + _VARIANTS and category[0] != "Z" and "HANGUL" not in name
    letters = letters.lstrip(" ") if kind in _SHAPES else letters  # a vowel sign, shown alone
    return letters if is_equal and " " not in letters else sign


def preferred_signs(text: str) -> list[str]:
    """Those that a corpus's text has more often than it spells them out."""
    twins = [
        sign for sign, twin in _TWINS.items() if text.count(twin) < TWIN_SHARE * text.count(sign)
    ]
    if unicodedata.is_normalized("NFKC", text):
        return twins
    text = typography.plain(text)
    return twins + [
        sign
        for sign, count in sorted(Counter(text).items())
        if _may_be_preferred(sign) and count > text.count(spelt_out(sign))
    ]


def _may_be_preferred(sign: str) -> bool:
    """ASCII is never respelt, so a variant of its letters must be."""
    kind, letters = unicodedata.decomposition(sign).partition(" ")[0], spelt_out(sign)
    return letters != sign and kind in _VARIANTS and not (kind == "<compat>" and letters.isascii())


class Equivalents:
    """`preferred` is None for a model that tells all such spellings apart."""

    def __init__(self, preferred: Sequence[str] | None = None):
        self._unifies, self._preferred = preferred is not None, frozenset(preferred or ())
        # ASCII stays as it is: beside a wide comma, the narrow one has other uses.
        pairs = ((_TWINS.get(sign) or spelt_out(sign), sign) for sign in preferred or ())
        self._signs = {letters: sign for letters, sign in pairs if not letters.isascii()}
        longest_first = sorted(self._signs, key=len, reverse=True)
        self._runs = re.compile("|".join(map(re.escape, longest_first))) if self._signs else None

    def unified(self, text: str) -> str:
        """In the model's spelling."""
        if self._is_unified(text):
            return text
        return unicodedata.normalize("NFC", "".join(self._pieces(text)))

    def lemma(self, text: str) -> str:
        """As `unified`, but a lemma keeps its script's apostrophes."""
        return "".join(
            part if part in _APOSTROPHES else self.unified(part)
            for part in re.split(_APOSTROPHE, text)
        )

    def plain(self, text: str) -> str:
        """And in plain typography."""
        return text if text.isascii() else typography.plain(self.unified(text))

    def word(self, form: str, count: Callable[[str], float]) -> str:
        """As `plain`, for a corpus that has each word `count` times. A sign that has no capital is
        spelt out for one, and may be a known word. A single quotation mark that the corpus hardly
        has is its usual one.
        """
        found = self.plain(form)
        if found == "'" and self._unifies and count(found) < FEW_MARKS:
            return max([found, *_QUOTATION_MARKS], key=count)
        if not self._runs or (small := found.lower()) == found or count(found):
            return found
        unified = self.unified(small)
        return unified if unified != small and count(unified) else found

    def respelt(self, text: str, is_plain: bool = True) -> tuple[str, list[int] | None]:
        """As `typography.respelt`, and in the model's spelling."""
        if self._is_unified(text):
            return typography.respelt(text, is_plain)
        pieces = self._pieces(text)
        places = [*(at for at, piece in enumerate(pieces) for _ in piece), len(text)]
        matched, inner = typography.respelt("".join(pieces), is_plain)
        return matched, [places[at] for at in inner] if inner else places

    def _is_unified(self, text: str) -> bool:
        if not self._unifies or text.isascii():
            return True
        if self._runs and self._runs.search(text):
            return False
        if unicodedata.is_normalized("NFKC", text):
            return not any(map(text.__contains__, _APOSTROPHES))
        return all(sign in self._preferred or spelt_out(sign) == sign for sign in set(text))

    def _pieces(self, text: str) -> list[str]:
        """What each character becomes."""
        pieces = [sign if sign in self._preferred else spelt_out(sign) for sign in text]
        for run in self._runs.finditer(text) if self._runs else ():
            pieces[run.start() : run.end()] = [self._signs[run[0]], *[""] * (len(run[0]) - 1)]
        return [self._signs.get(piece, piece) for piece in pieces]
