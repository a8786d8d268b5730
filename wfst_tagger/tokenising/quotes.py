"""Single quotation marks, which look like the apostrophes that a corpus keeps in its words.

A pair of them round a word or a phrase is punctuation. It is one pass over the marks.
"""

import re
from collections.abc import Callable, Iterator

LONGEST_QUOTATION = 300  # letters, unless its closing mark follows a sign
LONGEST_WORD = 40
_LETTER = r"[^\s'.,;:!?\"()\[\]{}<>«»—–/]"
# It opens at the start of a word, and closes at the end of one or after a sign.
_MARK = re.compile(
    r"'(?:(?P<opens>(?<![^\s(\[{\"«—–/:].)(?=[\w\[(.\"#@¿¡]))|(?<=[^\s'].)(?![\w']))"
)
_WORD_AFTER = re.compile(rf"'{_LETTER}{{1,{LONGEST_WORD}}}")
_WORD_BACKWARDS = re.compile(rf"'(?:{_LETTER}++'?)++")


def paired_quotes(text: str, is_word: Callable[[str], bool]) -> Iterator[int]:
    """Their places in a text of plain typography. `is_word` says whether a word is known with an
    apostrophe on it, as `'s` and `po'` may be.
    """
    opener = elided = None  # the last mark that opens; and the last that starts a known word
    for mark in _MARK.finditer(text) if text.count("'") > 1 else ():
        at = mark.start()
        if mark["opens"] is not None:
            word = _WORD_AFTER.match(text, at)
            if word and (is_word(word[0]) or _is_year(word[0])):
                elided = at
            else:
                opener = at
            continue
        if opener is None and elided is None:
            continue
        word = _WORD_BACKWARDS.match(text[max(at - LONGEST_WORD, 0) : at + 1][::-1])
        start = at + 1 - word.end() if word else at
        if word and start in (opener, elided):  # both are on one word
            if not is_word(text[start : at + 1]):
                yield from (start, at)
                opener = None if opener == start else opener
        elif opener is not None and not (word and is_word(text[start : at + 1])):
            if not word or at - opener <= LONGEST_QUOTATION:
                yield from (opener, at)
            opener = None
        elif opener is None and elided is not None and not word:  # no apostrophe follows a sign
            if at - elided <= LONGEST_QUOTATION and text[elided + 1].isupper():
                yield from (elided, at)
            elided = None


def _is_year(word: str) -> bool:
    return re.match(r"'\d\d(?!\d)", word) is not None
