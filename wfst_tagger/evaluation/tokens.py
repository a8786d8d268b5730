"""F1 from raw text, as in the CoNLL 2018 shared task (Zeman and others 2018)."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from wfst_tagger.evaluation.accuracy import percent
from wfst_tagger.files import Json
from wfst_tagger.sentence import Sentence, Tag
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.threads import prepared


class _Placed(NamedTuple):
    """A word. Places count the characters that are not white space."""

    start: int
    end: int
    is_part: bool  # of a multiword token, whose span this is
    form: str
    tag: Tag
    lemma: str


def raw_text(corpus: Iterable[Sentence]) -> str:
    pieces = (
        "\n\n" * s.opens_paragraph + s.text() + " " * (s.spacing.get(len(s.forms) - 1) != "")
        for s in corpus
    )
    return "".join(pieces).strip() + "\n"


def evaluate_raw(engine: Engine, gold: Sequence[Sentence]) -> Json:
    """In percent. A tag or a lemma is right only on a word that is."""
    found = engine.split(raw_text(gold))
    for sentence in prepared(engine, found):
        words = engine.tag(sentence.forms)
        sentence.lemmas = [word.lemma for word in words]
        sentence.tags = [Tag(w.upos, w.xpos, w.feats) for w in words]
    (right, right_spans), (placed, placed_spans) = _placed(gold), _placed(found)
    pairs, size = _aligned(right, placed), len(right) + len(placed)
    tokens = [{(word.start, word.end) for word in words} for words in (right, placed)]

    def column_f1(name: str) -> float | None:
        if not any(getattr(word.tag, name) for word in right):
            return None
        agreeing = sum(getattr(a.tag, name) == getattr(b.tag, name) for a, b in pairs)
        return percent(2 * agreeing, size)

    return {
        "tokens": _f1(*tokens),
        "words": percent(2 * len(pairs), size),
        "sentences": _f1(right_spans, placed_spans),
        "tag": percent(2 * sum(str(a.tag) == str(b.tag) for a, b in pairs), size),
        **{column: column_f1(column) for column in Tag._fields},
        "lemma": percent(2 * sum(a.lemma in ("", b.lemma) for a, b in pairs), size),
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
                annotation = sentence.forms[at].lower(), sentence.tags[at], sentence.lemmas[at]
                words.append(_Placed(start, end, last > first, *annotation))
        spans.add((opening, end))
    return words, spans


def _aligned(gold: list[_Placed], found: list[_Placed]) -> list[tuple[_Placed, _Placed]]:
    """Words match by their spans; or, where either is of a multiword token, by their forms."""
    pairs, first, taken = list[tuple[_Placed, _Placed]](), 0, -1
    for word in gold:
        while first < len(found) and found[first].end <= word.start:
            first += 1
        for at in range(max(first, taken + 1), len(found)):
            if (other := found[at]).start >= word.end:
                break
            if other.form == word.form if word.is_part or other.is_part else other[:2] == word[:2]:
                pairs.append((word, other))
                taken = at
                break
    return pairs
