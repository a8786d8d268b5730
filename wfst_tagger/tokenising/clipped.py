"""The abbreviations that lexicons list, where they stand in a text.

It is one pass over the stops.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from wfst_tagger.lexicon.lexicon import Lexicon

LONGEST = 40  # characters
LEAST_USES = 3  # of a full word that is spelt like one
_STOP = re.compile(r"\.(?<=[^\W\d_].)(?!\.\.)")
_WORD_BACKWARDS = re.compile(r"\.[^\W\d_]+")
_NEXT_WORD = re.compile(r"\W*(\w*)")


class Abbreviations:
    """`may_end` has the last say on a text that spells one of the `forms`: None if it is not
    listed, and otherwise whether it may end a sentence.
    """

    def __init__(
        self,
        forms: Iterable[str],
        may_end: Callable[[str], bool | None],
        lexicon: Lexicon,
        abbreviated_tags: Iterable[int],
    ):
        self._may_end, self._lexicon, self._tags = may_end, lexicon, set(abbreviated_tags)
        self._by_last_word = defaultdict[str, list[str]](list)  # which is spelt backwards
        for form in sorted((form for form in forms if form[-1] == "."), key=len, reverse=True):
            if last := _WORD_BACKWARDS.match(form[::-1]):
                self._by_last_word[last[0].lower()].append(form)

    def spans(self, text: str) -> Iterator[tuple[int, int]]:
        """In order; of two that overlap, the longer."""
        found = list[tuple[int, int]]()
        for stop in _STOP.finditer(text) if self._by_last_word else ():
            end = stop.end()
            backwards = text[max(end - LONGEST, 0) : end][::-1]
            last = _WORD_BACKWARDS.match(backwards)
            for form in self._by_last_word.get(last[0].lower(), ()) if last else ():
                if (match := _pattern(form).match(backwards)) and self._is_meant(
                    match[0][::-1], form, text, end
                ):
                    while found and found[-1][1] > end - match.end():
                        found.pop()
                    found.append((end - match.end(), end))
                    break
        return iter(found)

    def _is_meant(self, written: str, form: str, text: str, end: int) -> bool:
        is_in_capitals = written.isupper() and len(written) > 2
        may_end = self._may_end(form if is_in_capitals else written)
        return may_end is not None and not (may_end and self._is_full_word(written, text, end))

    def _is_full_word(self, written: str, text: str, end: int) -> bool:
        """French `vol.` is a volume; but at a sentence's end it is a flight, and a stop."""
        lexicon, following = self._lexicon, _NEXT_WORD.match(text, end)
        word, count = following[1] if following else "", lexicon.count
        if count(written[:-1]) < max(LEAST_USES, count(written)) or written[1:2] == ".":
            return False
        usual = max(lexicon.entries(lexicon.forms.index(written[:-1])), key=lambda e: e.occurrences)
        if usual.lemma.endswith(".") or usual.tag in self._tags:
            return False
        return not word or (
            word[0].isupper() and word[1:] == word[1:].lower() and written.islower()
        )


@lru_cache(maxsize=1 << 10)
def _pattern(form: str) -> re.Pattern[str]:
    """For a text that is spelt backwards."""
    spaced = r"\s+".join(map(re.escape, form[::-1].split()))
    return re.compile(rf"{spaced}(?![\w@/]|[.-]\w|:\S)", re.IGNORECASE)
