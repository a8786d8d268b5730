"""Accuracy and calibration against a gold corpus."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable

from wfst_tagger.files import Json
from wfst_tagger.lexicon.tagset import labels_of
from wfst_tagger.sentence import Sentence, Tag, Word, composed
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.threads import prepared
from wfst_tagger.typography import plain

MEASURES = ("tag", "upos", "lemma", "seen", "unseen", "in_lattice")
CONFIDENCE_BINS = 10
CONFUSIONS = 10


def percent(part: float, whole: int) -> float | None:
    return round(100 * part / whole, 2) if whole else None


def evaluate(engine: Engine, gold: Iterable[Sentence]) -> Json:
    """Accuracies in percent; None where there is nothing to score.

    The calibration error is the mean gap between confidence and accuracy, over ten equal bins.
    The label entropy is that of the corpus's tags given their words (Halácsy and others 2006).
    """
    asked, right, confusions = Counter[str](), Counter[str](), Counter[tuple[str, str]]()
    gaps, lexicon = [0.0] * CONFIDENCE_BINS, engine.model.lexicon
    labels = defaultdict[str, Counter[Tag]](Counter)
    for sentence in prepared(engine, gold):
        words = engine.tag(sentence.forms, confidence=True)
        tags_of, rows = engine.decoder().builder.tags_of, zip(words, sentence.tags, strict=True)
        for at, ((word, tag), lemma) in enumerate(zip(rows, sentence.lemmas, strict=True)):
            if not any(tag):  # the corpus leaves it open
                continue
            is_right = word.tag == str(tag)
            labels[word.form][tag] += 1
            results = {
                "in_lattice": is_right or str(tag) in map(str, tags_of(at)),
                "tag": is_right,
                "seen" if lexicon.count(plain(word.form)) else "unseen": is_right,
                "upos": _part_of_speech(word) == _part_of_speech(tag),
            }
            if lemma and engine.model.has_lemmas:
                results["lemma"] = word.lemma == composed(lemma)
            for name, result in results.items():
                asked[name] += 1
                right[name] += result
            if not is_right:
                confusions[str(tag), word.tag] += 1
            confidence = word.confidence or 0
            band = min(int(confidence * CONFIDENCE_BINS), CONFIDENCE_BINS - 1)
            gaps[band] += confidence - is_right
    return {
        "words": asked["tag"],
        "unseen_words": asked["unseen"],
        **{name: percent(right[name], asked[name]) for name in MEASURES},
        "calibration_error": percent(sum(map(abs, gaps)), asked["tag"]),
        "label_entropy": round(sum(map(_bits, labels.values())) / max(asked["tag"], 1), 3),
        "confusions": [
            {"gold": expected, "tagged": found, "count": count}
            for (expected, found), count in confusions.most_common(CONFUSIONS)
        ],
    }


def _bits(counts: Counter[Tag]) -> float:
    return sum(count * math.log2(counts.total() / count) for count in counts.values())


def _part_of_speech(tag: Tag | Word) -> str:
    return tag.upos or labels_of(Tag("", tag.xpos, tag.feats))[0]
