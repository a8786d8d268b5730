"""F1 from raw text, as in the CoNLL 2018 shared task (Zeman and others 2018)."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple

from wfst_tagger.errors import notify
from wfst_tagger.evaluation.accuracy import percent
from wfst_tagger.files import Json
from wfst_tagger.sentence import Sentence, Tag
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.threads import prepared

# The only features that the shared task's scorer compares.
UNIVERSAL_FEATURES = {
    "Abbr", "Animacy", "Aspect", "Case", "Definite", "Degree", "Evident", "Foreign", "Gender",
    "Mood", "Number", "NumType", "Person", "Polarity", "Polite", "Poss", "PronType", "Reflex",
    "Tense", "VerbForm", "Voice",
}  # fmt: skip


class _Placed(NamedTuple):
    """A word. Places count the characters that are not white space."""

    start: int
    end: int
    is_part: bool  # of a multiword token, whose span this is
    form: str
    tag: Tag
    lemma: str


Pair = tuple[_Placed, _Placed]  # the gold word first


def raw_text(corpus: Iterable[Sentence]) -> str:
    pieces = (
        "\n\n" * s.opens_paragraph + s.text() + " " * (s.spacing.get(len(s.forms) - 1) != "")
        for s in corpus
    )
    return "".join(pieces).strip() + "\n"


def evaluate_raw(engine: Engine, gold: Sequence[Sentence]) -> Json:
    """In percent. A tag or a lemma is right only on a word that is. Under `conll18` are the
    columns of published tables, in which features that are not universal count for nothing.
    """
    if len(gold) > 1 and sum(sentence.opens_paragraph for sentence in gold) > 0.9 * len(gold):
        notify(f"{gold[0].file}: nearly every sentence opens a paragraph, so their ends are given")
    found = engine.split(raw_text(gold))
    for sentence in prepared(engine, found):
        words = engine.tag(sentence.forms)
        sentence.lemmas = [word.lemma for word in words]
        sentence.tags = [Tag(w.upos, w.xpos, w.feats) for w in words]
    (right, right_spans), (placed, placed_spans) = _placed(gold), _placed(found)
    pairs, size = _aligned(right, placed), len(right) + len(placed)
    tokens = [{(word.start, word.end) for word in words} for words in (right, placed)]

    def tag_f1(view: Callable[[Tag], object]) -> float | None:
        return percent(2 * sum(view(a.tag) == view(b.tag) for a, b in pairs), size)

    def column_f1(name: str) -> float | None:
        return tag_f1(attrgetter(name)) if any(getattr(w.tag, name) for w in right) else None

    scores = {
        "tokens": _f1(*tokens),
        "words": percent(2 * len(pairs), size),
        "sentences": _f1(right_spans, placed_spans),
        "tag": tag_f1(str),
        **{column: column_f1(column) for column in Tag._fields},
        "lemma": percent(2 * sum(a.lemma in ("", b.lemma) for a, b in pairs), size),
    }
    columns = {
        "Tokens": scores["tokens"],
        "Sentences": scores["sentences"],
        "Words": scores["words"],
        "UPOS": tag_f1(attrgetter("upos")),
        "XPOS": tag_f1(attrgetter("xpos")),
        "UFeats": tag_f1(_universal),
        "AllTags": tag_f1(lambda tag: (tag.upos, tag.xpos, _universal(tag))),
        "Lemmas": scores["lemma"],
    }
    return {**scores, "conll18": columns}


def _universal(tag: Tag) -> set[str]:
    return {
        feature
        for feature in tag.feats.split("|")
        if feature.partition("=")[0] in UNIVERSAL_FEATURES
    }


def _f1(one: set[tuple[int, int]], other: set[tuple[int, int]]) -> float | None:
    return percent(2 * len(one & other), len(one) + len(other))


def _placed(corpus: Iterable[Sentence]) -> tuple[list[_Placed], set[tuple[int, int]]]:
    words, spans, end = list[_Placed](), set[tuple[int, int]](), 0
    for sentence in corpus:
        opening = end
        for token, first, last in sentence.tokens():
            start, end = end, end + len("".join(token.split()))
            for at in range(first, last + 1):
                form = "".join(sentence.forms[at].split()).lower()
                annotation = form, sentence.tags[at], sentence.lemmas[at]
                words.append(_Placed(start, end, last > first, *annotation))
        spans.add((opening, end))
    return words, spans


def _aligned(gold: list[_Placed], found: list[_Placed]) -> list[Pair]:
    """Words match by their spans; or, in a stretch of multiword tokens, by their forms."""
    pairs, left, right = list[Pair](), deque(gold), deque(found)
    while left and right:
        one, other = left[0], right[0]
        if not one.is_part and not other.is_part and one[:2] == other[:2]:
            pairs.append((left.popleft(), right.popleft()))
        elif not one.is_part and (
            one.start < other.start or (not other.is_part and one.start == other.start)
        ):
            left.popleft()
        elif not other.is_part and other.start < one.start:
            right.popleft()
        else:
            pairs += _common_subsequence(*_stretch(left, right))
    return pairs


def _stretch(left: deque[_Placed], right: deque[_Placed]) -> tuple[list[_Placed], list[_Placed]]:
    """Take the multiword tokens that overlap the first one, and the words that lie within them."""
    end, taken = (
        left[0].end if left[0].is_part else right[0].end,
        (list[_Placed](), list[_Placed]()),
    )
    while True:
        reached = end
        for words, kept in zip((left, right), taken, strict=True):
            while words and (words[0].start < end if words[0].is_part else words[0].end <= end):
                kept.append(words.popleft())
                end = max(end, kept[-1].end)
        if end == reached:
            return taken


def _common_subsequence(gold: list[_Placed], found: list[_Placed]) -> list[Pair]:
    """A longest one, by their forms."""
    best: list[list[Pair]] = [[]] * (len(found) + 1)  # for each end of `found`, and `gold` so far
    for word in reversed(gold):
        without, best = best, [[]] * len(best)
        for at, other in reversed(list(enumerate(found))):
            if word.form == other.form:
                best[at] = [(word, other), *without[at + 1]]
            else:
                best[at] = max(without[at], best[at + 1], key=len)
    return best[0]
