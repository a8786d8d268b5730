"""Stretches of text that are one token in any language: addresses, emoticons and emoji."""

import re
from collections.abc import Iterator

ADDRESS = re.compile(
    r"\b(?:[a-z][a-z+]{1,15}://|www\.|mailto:)[^\s<>\"]*[\w/=]"
    r"|(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)*",
    re.IGNORECASE,
)
_PICTURE = "[\u231a-\u23ff\u2600-\u27bf\u2b00-\u2bff\U0001f000-\U0001faff]|[^\\s\\ufe0f]\ufe0f"
_EMOJI = re.compile(f"(?:(?:{_PICTURE})[\u200d\ufe0e\ufe0f\u20e3\U000e0020-\U000e007f]*)+")
_EMOTICON = re.compile(r"[:;=](?<!\S.)-?[()DP]+(?![^\s.,!?])")


def wholes(text: str) -> Iterator[tuple[int, int]]:
    if "@" in text or "://" in text or "www." in text:
        for found in ADDRESS.finditer(text):
            end = found.end()
            for opening, closing in ("()", "[]"):
                if found[0].count(opening) > found[0].count(closing):
                    end += text.startswith(closing, end)
            yield found.start(), end
    yield from (found.span() for found in _EMOTICON.finditer(text))
    if not text.isascii():
        yield from (found.span() for found in _EMOJI.finditer(text))
