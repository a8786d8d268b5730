"""The plain spelling of what people type: a model learns words, and looks them up, in this."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Callable
from itertools import accumulate

STOPS = ".!?…。！？؟।۔։።"  # which may end a sentence; the tokeniser's features depend on them
_SIGNS = {
    **dict.fromkeys("’‘ʼʻ‛′´＇", "'"),
    **dict.fromkeys("“”„‟″", '"'),
    **dict.fromkeys("‐‑", "-"),
    **dict.fromkeys("\xa0\u202f\u2009", " "),
}
INVISIBLE = "\xad\u200b\u200e\u200f\u2060\ufeff"
_LETTERS = {sign: unicodedata.normalize("NFKC", sign) for sign in "ﬀﬁﬂﬃﬄﬅﬆĳĲ…"}
_PLAIN = str.maketrans(_SIGNS | _LETTERS | dict.fromkeys(INVISIBLE, ""))
_PLAIN_LETTERS = str.maketrans(_LETTERS | dict.fromkeys(INVISIBLE, ""))
# These patterns are slow to compile, and ASCII never needs them.
_SIGN = f"[{''.join(_SIGNS)}]"
_RESIZED = f"[{''.join(_LETTERS)}{INVISIBLE}\u200c\u200d]"
# Joiners spell words in Persian and in India's scripts, and join emoji; in alphabets they do not.
_IDLE_JOINERS = "(?<=[\0-\u052f])[\u200c\u200d]+|^[\u200c\u200d]+(?=[\0-\u052f])"


def is_stop(token: str) -> bool:
    return token != "" and not token.strip(STOPS)


def first_break(token: str) -> int:
    """Where a bracket closes that it did not open, or a dash or a guillemet stands; or its end."""
    depth = 0
    for sign in re.finditer(r"[][(){}—«»]", token):
        depth += 1 if sign[0] in "([{" else -1
        if depth < 0 or sign[0] in "—«»":
            return sign.start()
    return len(token)


def plain(text: str) -> str:
    """With accents composed, straight quotes, no ligatures and nothing invisible. Never empty."""
    if text.isascii():
        return text
    found = text.translate(_PLAIN)
    if "\u200c" in found or "\u200d" in found:
        found = re.sub(_IDLE_JOINERS, "", found)
    return unicodedata.normalize("NFC", found or text)


def unbroken(word: str, is_broken: Callable[[str, str], bool] = lambda head, tail: True) -> str:
    """`exam- ined`, which was broken at a line's end, as `examined`; `e- mail` as `e-mail`."""

    def mended(found: re.Match[str]) -> str:
        return found[1] + "-" * (not found[1] or not is_broken(found[1], found[2]))

    return re.sub(r"(^|-?[^\W\d]++)- (?=([^\W\d]+))", mended, word) if "- " in word else word


def plain_letters(text: str) -> str:
    """With no ligatures and nothing invisible, and with its own signs."""
    return text.translate(_PLAIN_LETTERS) or text


def respelt(text: str, is_plain: bool = True) -> tuple[str, list[int] | None]:
    """The text in plain typography, or only composed; and, unless every character stays in its
    place, where each offset of that is in the text as it came.
    """
    if text.isascii():
        return text, None
    places, signed = None, re.sub(_SIGN, lambda sign: _SIGNS[sign[0]], text) if is_plain else text
    if is_plain and re.search(_RESIZED, text):
        signed = re.sub(_IDLE_JOINERS, lambda found: INVISIBLE[0] * len(found[0]), signed)
        pieces = [letter.translate(_PLAIN) for letter in signed]
        signed = "".join(pieces)
        places = [*(at for at, piece in enumerate(pieces) for _ in piece), len(text)]
    if unicodedata.is_normalized("NFC", signed):
        return signed, places

    def decomposed_offsets(letters: str) -> list[int]:
        sizes = (len(unicodedata.normalize("NFD", letter)) for letter in letters)
        return list(accumulate(sizes, initial=0))

    matched, signed_offsets = unicodedata.normalize("NFC", signed), decomposed_offsets(signed)
    inner = [bisect_left(signed_offsets, offset) for offset in decomposed_offsets(matched)]
    return matched, [places[at] for at in inner] if places else inner
