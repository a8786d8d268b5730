"""Words, readings and taggings: what goes into the tagger and what comes out."""

import re
import unicodedata
from functools import lru_cache
from itertools import count
from typing import NamedTuple, TypeAlias

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError, excerpt
from wfst_tagger.records import Record, field

HEAVIEST_READING = 30.0
ABBREVIATED, MISSPELT = "Abbr=Yes", "Typo=Yes"  # UD's features
MISSING = "_"  # in a column of a tag that a corpus leaves open
# A `+` parts sub-labels only between two of them: `N+Sg` has two, and `@+FMAINV` is one.
_SEPARATOR = re.compile(r"\||(?<=[^|@])\+(?=[^|+])")


def sub_labels(tag: str) -> list[str]:
    """The parts of a tag, in order: `N+Sg|Case=Gen` has `N`, `Sg` and `Case=Gen`."""
    labels = _SEPARATOR.split(tag[1:] if re.match(r"\+\w", tag) else tag)
    return list(dict.fromkeys(filter(None, labels))) or [tag]


def composed(text: str) -> str:
    """`text` with its accents composed, which is how all words are matched."""
    return unicodedata.normalize("NFC", text)


def bounded(weight: float) -> float:
    """An analyser's weight, cut off where it would leave the model no say."""
    return min(max(weight, -HEAVIEST_READING), HEAVIEST_READING)


class Tag(NamedTuple):
    """The three tag columns of CoNLL-U. An unfilled one is empty; a plain tag is an XPOS."""

    upos: str = ""
    xpos: str = ""
    feats: str = ""

    def __str__(self) -> str:
        return "|".join(filter(None, self))

    def allows(self, tag: "Tag") -> bool:
        """Whether `tag` is this one, but for any columns that are `MISSING` here."""
        return all(column in (MISSING, other) for column, other in zip(self, tag, strict=True))


@lru_cache(maxsize=1 << 14)
def plain_tag(text: str) -> Tag:
    """A tag that came as one string."""
    return Tag(xpos=composed(text))


class Reading(NamedTuple):
    """An analysis that comes from outside the corpus, in its source's own tags."""

    lemma: str
    tag: str
    weight: float = 0.0
    hard: bool = False  # the word has no readings but its hard ones
    sub_readings: tuple[tuple[str, str], ...] = ()  # CG-3's, as (lemma, tag); only rules see them


# In place of readings: the analyser that made the input did not know the word.
UNANALYSED = (Reading("", "?"),)


class Level(NamedTuple):
    """A reading or a sub-reading, as a stream writes it and as rules see it."""

    lemma: str
    labels: tuple[str, ...]


Levels: TypeAlias = tuple[Level, ...]


class Parts(tuple[tuple[str, str], ...]):
    """In place of sub-readings: every part of Apertium's `can<vaux>+not<adv>`, in that order.

    A model sees one reading with all their tags. A grammar's SUBREADINGS says which is on top.
    """


def joined_reading(parts: Levels) -> Reading:
    """The reading that Apertium's parts make. A `+` before the first tag is in the lemma."""
    tagged = [at for at, part in enumerate(parts) if part.labels]
    lemma = "+".join(part.lemma for part in parts[: tagged[0] + 1 if tagged else None])
    tag = "|".join(label for part in parts for label in part.labels)
    reading = Reading(composed(lemma), composed(tag) or "?")
    if len(parts) == 1 or not tagged:
        return reading
    pairs = ((composed(part.lemma), composed("|".join(part.labels))) for part in parts)
    return reading._replace(sub_readings=Parts(pairs))


class Word(NamedTuple):
    """A tagged word. Columns that the model's corpus did not fill are empty."""

    form: str
    lemma: str
    tag: str
    upos: str
    xpos: str
    feats: str
    confidence: float | None = None  # the tag's posterior probability, if it was asked for
    start: int | None = None  # character offsets, if the word came from raw text
    end: int | None = None
    choice: int | None = None  # which of the readings given with the word was chosen


class Tagging(NamedTuple):
    """One path through a sentence. Paths compare by breaches of hard rules, then by cost."""

    words: list[Word]
    cost: float
    breaches: int = 0


class Sentence(Record):
    """A sentence of a corpus, as training and evaluation take it."""

    forms: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)  # where each word stands in its file
    lemmas: list[str] = field(default_factory=list)  # the file's own annotation
    tags: list[Tag] = field(default_factory=list)
    readings: list[tuple[Reading, ...]] = field(default_factory=list)  # to choose among
    # For each word that a corpus leaves open, the tags that it may have; none means any.
    allowed: dict[int, tuple[Tag, ...]] = field(default_factory=dict)
    spacing: dict[int, str] = field(default_factory=dict)  # after a word, if not one space
    multiwords: dict[int, tuple[int, str]] = field(default_factory=dict)  # first: (last, token)
    opens_paragraph: bool = False
    file: str = ""

    def tokens(self) -> list[tuple[str, int, int]]:
        """Each token as it was written, with the indexes of its first and last word."""
        if not self.multiwords:
            return list(zip(self.forms, count(), count()))
        tokens, first = [], 0
        while first < len(self.forms):
            last, text = self.multiwords.get(first) or (first, self.forms[first])
            tokens.append((text, first, last))
            first = last + 1
        return tokens

    def text(self) -> str:
        """The sentence on one line, with a space wherever it had white space."""
        pieces = [" "] * (2 * len(self.forms))
        pieces[::2] = self.forms
        for first, (last, token) in self.multiwords.items():
            pieces[2 * first : 2 * last + 1] = [token] + [""] * (2 * (last - first))
        for at, space in self.spacing.items():
            if not space and at < len(self.forms):
                pieces[2 * at + 1] = ""
        return "".join(pieces).rstrip(" ")


def check_size(form: str, words: int, place: str = "") -> None:
    """Refuse a word that is empty or too long, or that stands in too long a sentence."""
    if not form:
        raise TaggerError(f"{place}empty word")
    if len(form) > limits.WORD_LETTERS:
        raise TaggerError(
            f"{place}the word {excerpt(form)} has {len(form):,} letters; "
            f"the limit is {limits.WORD_LETTERS:,}"
        )
    if words > limits.SENTENCE_WORDS:
        raise TaggerError(
            f"{place}the sentence is past the limit of {limits.SENTENCE_WORDS:,} words; "
            "are the blank lines between sentences missing?"
        )
