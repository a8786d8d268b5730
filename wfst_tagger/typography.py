"""The plain spelling of what people type: a model learns words, and looks them up, in this."""

import re
import unicodedata

_SIGNS = {
    **dict.fromkeys("’‘ʼʻ‛′´＇", "'"),
    **dict.fromkeys("“”„‟″", '"'),
    **dict.fromkeys("‐‑", "-"),
    **dict.fromkeys("\xa0\u202f\u2009", " "),
}
INVISIBLE = "\xad\u200b\u200e\u200f\u2060\ufeff"
_LETTERS = {sign: unicodedata.normalize("NFKC", sign) for sign in "ﬀﬁﬂﬃﬄﬅﬆĳĲ…"}
_PLAIN = str.maketrans(_SIGNS | _LETTERS | dict.fromkeys(INVISIBLE, ""))
_PLAIN_SIGNS = str.maketrans(_SIGNS)
# Joiners spell words in Persian and in India's scripts, and join emoji; in alphabets they do not.
_IDLE_JOINERS = re.compile("(?<=[\0-\u052f])[\u200c\u200d]+|^[\u200c\u200d]+(?=[\0-\u052f])")


def plain(text: str) -> str:
    """With accents composed, straight quotes, no ligatures and nothing invisible. Never empty."""
    if text.isascii():
        return text
    found = text.translate(_PLAIN)
    if "\u200c" in found or "\u200d" in found:
        found = _IDLE_JOINERS.sub("", found)
    return unicodedata.normalize("NFC", found or text)


def plain_signs(text: str) -> str:
    """With straight quotes and hyphens, and each character in its place."""
    return text.translate(_PLAIN_SIGNS)
