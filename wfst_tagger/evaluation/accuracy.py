"""Accuracy and calibration against a gold corpus."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable

from wfst_tagger.files import Json
from wfst_tagger.lexicon.tagset import labels_of
from wfst_tagger.sentence import Sentence, Tag, Word, composed
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.threads import prepared

MEASURES = ("tag", "upos", "xpos", "feats", "lemma", "seen", "unseen", "unseen_lemma", "in_lattice")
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
    plain = engine.model.equivalents.plain
    wrong_lemmas, pairs = Counter[tuple[str, str, str]](), Counter[tuple[str, str]]()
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
            for column, is_filled in zip(Tag._fields, engine.model.tagset.filled, strict=True):
                if is_filled and column != "upos":
                    results[column] = getattr(word, column) == getattr(tag, column)
            if lemma and engine.model.has_lemmas:
                results["lemma"] = word.lemma == composed(lemma)
                if "unseen" in results:
                    results["unseen_lemma"] = results["lemma"]
                if not results["lemma"]:
                    wrong_lemmas[word.form, lemma, word.lemma] += 1
            pairs[str(tag), word.tag] += 1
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
        "wrong_lemmas": [
            {"form": form, "gold": expected, "tagged": found, "count": count}
            for (form, expected, found), count in wrong_lemmas.most_common(CONFUSIONS)
        ],
        "tags": _by_tag(pairs),
    }


def _by_tag(pairs: Counter[tuple[str, str]]) -> list[Json]:
    """Each tag's precision and recall, from the counts of (gold, tagged). The commonest first."""
    in_gold, given = Counter[str](), Counter[str]()
    for (expected, found), count in pairs.items():
        in_gold[expected] += count
        given[found] += count
    return [
        {
            "tag": tag,
            "count": in_gold[tag],
            "precision": percent(pairs[tag, tag], given[tag]),
            "recall": percent(pairs[tag, tag], in_gold[tag]),
        }
        for tag in sorted({*in_gold, *given}, key=lambda tag: (-in_gold[tag], tag))
    ]


def _bits(counts: Counter[Tag]) -> float:
    return sum(count * math.log2(counts.total() / count) for count in counts.values())


def _part_of_speech(tag: Tag | Word) -> str:
    return tag.upos or labels_of(Tag("", tag.xpos, tag.feats))[0]
