"""Cuts that follow from which words exist: a lexicon's entries, clitics, and broken words."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

from wfst_tagger.lexicon.known import KnownForms
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.sources import Sources
from wfst_tagger.sentence import ABBREVIATED
from wfst_tagger.tokenising.clipped import Abbreviations
from wfst_tagger.tokenising.cutting import Joiner, Spans
from wfst_tagger.tokenising.quotes import paired_quotes

Span: TypeAlias = tuple[int, int]

MOST_JOINED = 12  # tokens in one entry
LONGEST_HOST, LONGEST_ELIDED, LONGEST_NUMBER = 40, 20, 20  # letters
CACHED_TEXTS = 1 << 14
UNITS = "%‰§°$€£¥"
_SIGN_BEFORE = re.compile(rf"(?:\d+(?:[.,]\d+)*\.?)?(?:[{UNITS}](?:(?<=°)[CF])?)?$")
_REST = r"(?P<rest>(?P<tail>[^\W\d_]+)(?:-[^\W\d_]+)*)"
_LINE_END = re.compile(rf"-(?<=[^\W\d_].)[ \t]*(?:\r*\n|\r)[ \t]*{_REST}")
_HYPHEN_AND_WORD = re.compile(r"-[^\W\d_][\w'-]*")
_ELIDED = re.compile(r"-?[^\W\d_]+'")
_INNER_APOSTROPHE = re.compile(r"'(?<=[^\W\d_].)(?=(\w+))")
_ELIDED_BACKWARDS = re.compile(r"'\w++(?:-|(?!'))")
_SHORT_TAIL = re.compile(r"-([^\W\d_]{2})(?![\w'-])")
_LETTERS_BEFORE = re.compile(r"-?[^\W\d_]+$")
_WORD_BEFORE = re.compile(r"[\w-]+$")


def _before(
    pattern: re.Pattern[str], found: re.Match[str], reach: int = LONGEST_HOST
) -> re.Match[str] | None:
    """What a pattern that ends in `$` matches just before another match."""
    return pattern.search(found.string, max(found.start() - reach, 0), found.start())


class Mender:
    """`clitics` are the words that cling to another by a hyphen, each with its hyphen; a
    lexicon may add to them. `joints` are the signs that join an ending to a number, in one word.
    """

    def __init__(self, lexicon: Lexicon, sources: Sources, clitics: Sequence[str], joints: str):
        self._lexicon, self._sources, self._known = lexicon, sources, KnownForms(lexicon, sources)
        self._ending = re.compile(rf"[{re.escape(joints)}][^\W\d_]+") if joints else None
        ending = rf"[{re.escape(joints)}](?<=[\d{UNITS}CF].)[^\W\d_]+"
        self._after_sign = re.compile(ending) if joints else None
        forms = [form for words in sources.word_lists for form in words.forms if not form.isalnum()]
        self._has_clitics, hyphened = bool(clitics), filter(_HYPHEN_AND_WORD.fullmatch, forms)
        clitics = [*clitics, *(form for form in hyphened if clitics or self._is_hard(form))]
        listed = "|".join(re.escape(c[1:]) for c in sorted(clitics, key=len, reverse=True))
        self._clitic = re.compile(rf"-(?:{listed})(?![\w'])", re.IGNORECASE) if clitics else None
        self._clitics = re.compile(rf"(?:-(?:{listed}))+(?![\w'-])", re.IGNORECASE)
        self._elided = {form.lower() for form in filter(_ELIDED.fullmatch, forms)}
        before_space = {form.partition(" ")[0].lower() for form in forms if " " in form}
        self._is_entry = lru_cache(CACHED_TEXTS)(self._is_listed)
        self.may_end = lru_cache(CACHED_TEXTS)(self._may_end)
        self._joiner = Joiner(sources, MOST_JOINED, before_space, self._is_joined)
        tags = sources.mapping.tagset.holding([ABBREVIATED])
        self._abbreviations = Abbreviations(forms, self.may_end, lexicon, tags)
        self._abbreviated = {
            form.lower() for form in forms if form[-2:-1].isalpha() and form[-1] == "."
        }

    def wrapped(self, text: str, cut: Callable[[str], Iterable[Span]]) -> Iterator[Span]:
        """The tokens round a hyphen at a line's end. A word's own is `cut` as on one line."""
        for found in _LINE_END.finditer(text) if "-" in text else ():
            hyphen, resumed = found.start(), found.start("rest")
            head = _before(_LETTERS_BEFORE, found)
            if head and self._known.is_broken(head[0], found["tail"]):
                yield head.start() + head[0].startswith("-"), found.end("tail")
            elif whole := _before(_WORD_BEFORE, found):
                places = [*range(whole.start(), hyphen + 1), *range(resumed, found.end())]
                for start, end in cut(f"{whole[0]}-{found['rest']}"):
                    yield places[start], places[end - 1] + 1

    def clitics(self, text: str) -> Iterator[Span]:
        if self._clitic is None or "-" not in text:
            return
        for found in self._clitics.finditer(text):
            host = _before(_WORD_BEFORE, found)
            if host and host[0][-1].isalpha() and not self._known.is_in_corpus(host[0] + found[0]):
                yield from (one.span() for one in self._clitic.finditer(text, *found.span()))

    def abbreviations(self, text: str) -> Iterator[Span]:
        """Those that a lexicon has, each with any ending, as in `Kft.-nek`."""
        for start, end in self._abbreviations.spans(text):
            ending = self._ending and self._ending.match(text, end)
            yield start, ending.end() if ending and ending[0].islower() else end

    def new_clitics(self, text: str) -> Iterator[Span]:
        """Where the corpus has clitics, a very short word that it lacks is one after a hyphen."""
        for found in _SHORT_TAIL.finditer(text) if self._has_clitics and "-" in text else ():
            host = _before(_WORD_BEFORE, found)
            if host and found[1].islower() and not self._known.is_in_corpus(found[1]):
                are_words = not self._sources.dictionary or all(
                    map(self._known.is_word, (host[0], found[1]))
                )
                if (
                    are_words
                    and host[0][-1].islower()
                    and not self._known.is_known(host[0] + found[0])
                ):
                    yield found.span()

    def elisions(self, text: str) -> Iterator[Span]:
        """A lexicon's words that end in an apostrophe, before one in lower case."""
        for found in _INNER_APOSTROPHE.finditer(text) if self._elided else ():
            end = found.end()
            before = _ELIDED_BACKWARDS.match(text[max(end - LONGEST_ELIDED, 0) : end][::-1])
            word = before[0][::-1] if before else ""
            is_listed = word.lower() in self._elided and found[1].islower()
            if is_listed and not self._known.is_known(word + found[1]):
                yield end - len(word), end

    def inflected_signs(self, text: str) -> Iterator[Span]:
        """The like of `15%-kal`, `§-ban`, `5:s` and `20°C:ssa`."""
        for found in self._after_sign.finditer(text) if self._after_sign else ():
            sign = _before(_SIGN_BEFORE, found, LONGEST_NUMBER)
            if sign and sign[0] and found[0].islower():
                yield sign.start(), found.end()

    def quotes(self, text: str, is_token: Callable[[str], bool]) -> Iterator[Span]:
        """The single quotation marks. `is_token` knows the corpus's tokens of several words."""
        places = paired_quotes(text, lambda word: is_token(word) or self._known.is_known(word))
        return ((at, at + 1) for at in places)

    def joined(self, text: str, tokens: Spans) -> Spans:
        """With the tokens that spell a lexicon's entry as one. The longest entry wins."""
        return self._joiner.joined(text, tokens) if self._sources.word_lists else tokens

    def _may_end(self, token: str) -> bool | None:
        """Whether a listed token that ends in a full stop may end a sentence; None if unlisted."""
        is_in_capitals = token.isupper() and token.lower() in self._abbreviated
        if not is_in_capitals and not self._is_entry(token):
            return None
        form = " ".join(token.split())
        return not any(map(self._is_hard, (form, form.lower(), form.capitalize())))

    def _is_hard(self, form: str) -> bool:
        return any(words.has(form, only_hard=True) for words in self._sources.word_lists)

    def _is_joined(self, written: str) -> bool:
        """Abbreviations have been judged already, in their context."""
        return self._is_entry(written) and written.lower() not in self._abbreviated

    def _is_listed(self, written: str) -> bool:
        form = " ".join(written.split())
        if not self._sources.lists(form):
            return False
        count = self._lexicon.count
        has_final_stop = form[-1] == "." and count(form[:-1]) > count(form)
        return not has_final_stop or self._sources.lists(form, against_corpus=True)
