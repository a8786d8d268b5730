"""Hunspell dictionaries, read by spylls."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from wfst_tagger.errors import TaggerError
from wfst_tagger.sentence import composed

MOST_FORMS = 3_000_000


@cache
def _load(stem: str) -> Any:
    from spylls.hunspell import Dictionary

    try:
        return Dictionary.from_files(stem)
    except Exception as fault:  # spylls raises whatever its parser trips over
        raise TaggerError(f"{stem}.dic: it or its .aff is not a Hunspell file ({fault})") from None


def compound_check(stem: str, aff: bytes) -> Callable[[str], bool] | None:
    """A test of any word, if the dictionary allows compounds. It loads on first use."""
    if not re.search(rb"^COMPOUND(FLAG|BEGIN)\s", aff, re.MULTILINE):
        return None
    return lambda word: bool(_load(stem).lookup(word))


def forms(stem: str) -> set[str]:
    """Every stem with up to two suffixes and a prefix."""
    hunspell, found, forbidden = _load(stem), set[str](), set[str]()
    aff = hunspell.aff
    for word in hunspell.dic.words:
        (forbidden if aff.FORBIDDENWORD in word.flags else found).update(_inflections(aff, word))
        if len(found) > MOST_FORMS:
            raise TaggerError(
                f"{stem}.dic: it has more forms than the limit of {MOST_FORMS:,}; give an HFST "
                "acceptor instead, or let hunspell propose and `spell --candidates` rank"
            )
    return set(map(composed, found - forbidden))


def _inflections(aff: Any, word: Any) -> Iterator[str]:
    if aff.ONLYINCOMPOUND in word.flags:
        return
    # Each: the text, the flags that it may go on with, and whether it takes a prefix.
    suffixed = [(word.stem, word.flags, True)]
    for depth in range(2):
        for text, flags, crosses in suffixed[depth:]:
            for suffix in (s for flag in flags for s in aff.SFX.get(flag, ())):
                if text.endswith(suffix.strip) and suffix.cond_regexp.search(text):
                    form = text.removesuffix(suffix.strip) + suffix.add
                    suffixed.append((form, suffix.flags, crosses and suffix.crossproduct))
    for text, flags, crosses in suffixed:
        if not {aff.NEEDAFFIX, aff.CIRCUMFIX, aff.ONLYINCOMPOUND} & flags:
            yield text
        for prefix in (p for flag in word.flags | flags for p in aff.PFX.get(flag, ())):
            allowed = text == word.stem or (crosses and prefix.crossproduct)
            allowed &= (aff.CIRCUMFIX in prefix.flags) == (aff.CIRCUMFIX in flags)
            if allowed and text.startswith(prefix.strip) and prefix.cond_regexp.search(text):
                yield prefix.add + text[len(prefix.strip) :]
