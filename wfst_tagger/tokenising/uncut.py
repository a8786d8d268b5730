"""Stretches of text that are one token in any language: addresses, handles, emoticons and emoji."""

import re
from collections.abc import Iterator

from wfst_tagger.typography import first_break

LONGEST_ADDRESS = 500
ADDRESS = re.compile(
    r"\b(?:[a-z][a-z+]{1,15}://|www\.|mailto:)[^\s<>\"]*[\w/=]"
    r"|(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)*",
    re.IGNORECASE,
)
_PICTURE = "[\u231a-\u23ff\u2600-\u27bf\u2b00-\u2bff\U0001f000-\U0001faff]|[^\\s\\ufe0f]\ufe0f"
_EMOJI = re.compile(f"(?:(?:{_PICTURE})[\u200d\ufe0e\ufe0f\u20e3\U000e0020-\U000e007f]*)+")
_BEYOND_ALPHABETS = re.compile("[^\0-\u2319]")  # as each emoji has; this is far quicker to find
_EMOTICON = re.compile(r"[:;=](?<!\S.)-?[()DP]+(?![^\s.,!?])")
_HANDLE = re.compile(r"[@#](?<![\w@#&/.-].)(?=\d*[^\W\d])\w++(?![@#])")
_FRACTION = re.compile(r"\.(?<![^\s(\[=<>+±−-].)\d+(?!\.?\d)")
_INITIALS = re.compile(r"\.(?<=[^\W\d_].)[^\W\d_]{1,2}\.(?='s\b)")
_LETTERS_AND_STOPS = re.compile(r"(?:[^\W\d_]{1,3}\.)+$")
_PATH = re.compile(r"/(?<=[a-z]{2}/)[^\s<>\"]*[\w/=]")
_HOST_BEFORE = re.compile(r"(?<![\w./@-])(?:[a-z\d-]{2,}\.)+[a-z]{2,4}$")
# Not between numbers, nor in `--option`.
_DASH = re.compile(r"(?:--|—)(?<![\d—-]--)(?<![\d—]—)(?![—>-])(?!(?<=\s--)[a-z])")
_NEXT_ADDRESS = re.compile(r"[,;|](?=[a-z]{2,15}://|www\.)")


def uncut(text: str, everyday: bool) -> Iterator[tuple[int, int]]:
    """With `everyday`, handles, hashtags, the like of `.5` and of `Ph.D.` in `Ph.D.'s` too."""
    if "@" in text or "://" in text or "www." in text:
        yield from _addresses(text, everyday)
    if everyday:
        if "@" in text or "#" in text:
            yield from (found.span() for found in _HANDLE.finditer(text))
        yield from (found.span() for found in _FRACTION.finditer(text))
        for found in _INITIALS.finditer(text) if ".'" in text else ():
            if letters := _LETTERS_AND_STOPS.search(text, max(found.end() - 20, 0), found.end()):
                yield letters.span()
    yield from (found.span() for found in _EMOTICON.finditer(text))
    if not text.isascii() and _BEYOND_ALPHABETS.search(text):
        yield from (found.span() for found in _EMOJI.finditer(text))


def uncut_in_books(text: str) -> Iterator[tuple[int, int]]:
    """Addresses with no scheme, as in `example.org/a?b`; then dashes, even with no spaces."""
    for found in _PATH.finditer(text) if "/" in text else ():
        if host := _HOST_BEFORE.search(text, max(found.start() - 80, 0), found.start()):
            yield host.start(), found.start() + len(found[0][: first_break(found[0])].rstrip(".,"))
    if "--" in text or "—" in text:
        yield from (found.span() for found in _DASH.finditer(text))


def is_in_address(text: str, at: int) -> bool:
    start = max(text.rfind(" ", 0, at), at - LONGEST_ADDRESS, 0)
    found = ADDRESS.search(text, start, at + 1)
    return bool(found and found.end() > at)


def _addresses(text: str, are_parted: bool) -> Iterator[tuple[int, int]]:
    end = 0
    while found := ADDRESS.search(text, end):
        if are_parted and (stop := _end_of_first(found[0])) < len(found[0]):
            found = ADDRESS.match(text, found.start(), found.start() + stop) or found
        end = found.end()
        for opening, closing in ("()", "[]"):
            if found[0].count(opening) > found[0].count(closing):
                end += text.startswith(closing, end)
        yield found.start(), end


def _end_of_first(addresses: str) -> int:
    """An address ends at a bracket that it did not open, at a dash, or where a list goes on."""
    following = _NEXT_ADDRESS.search(addresses)
    return first_break(addresses[: following.start()] if following else addresses)
