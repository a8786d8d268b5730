"""The notations in which analysers write a reading as one string."""

import re
from collections.abc import Sequence

from wfst_tagger import limits
from wfst_tagger.errors import error_at, excerpt, notify
from wfst_tagger.sentence import Reading, Tag, composed, plain_tag

# Flag diacritics, epsilons, and the numbers that tell an exported lexicon's entries apart.
_SILENT = re.compile(r"@[PNRDCUE]\.[^@]+@|@_EPSILON_SYMBOL_@|@\d+@")
_ANGLED = re.compile(r"(?<!\\)<([^<>\s]+)>")
_BRACKETED = re.compile(r"\[[^\[\]=]+=.*?\](?!\])")
_PLUSSED = re.compile(r"(.+?)((?:\+[^+#]+)+)(#|$)")
_PLUS_AND_ANGLED = re.compile(r"[^+>]\+[^+<>]+\+<|\+<[^<>]+>\+[^+<>]+(\+|$)")  # run+V+<mv>+Inf
_WORD_CLASS = re.compile(r"(?<=.)\[[A-Z/]+\]$")  # after the lemma, in HFST's English
# One of emMorph's, maybe with its surface form.
_MORPH = re.compile(r"\+?([^\[\]]*)\[([^\[\]]+)\](?:=[^+\[\]]*)?")
LEAST_SAMPLE = 2  # by so many must those that cannot be split outnumber the others
_LEMMA_KEYS = ("[WORD_ID=", "[LEMMA=")


def parse_analysis(analysis: str, weight: float = 0.0) -> Reading:
    """Read `dog<n><pl>`, `koira+N`, `goose[N]+N+PL`, `kutya[/N][Pl]` or `[WORD_ID=koira][POS=N]`.

    A compound gets the tags of its last part, and units joined by `+` in Apertium's notation get
    those of all. What cannot be split has the tag `?`.
    """
    text = composed(_SILENT.sub("", analysis))
    if "[/" in text and (morphs := _MORPH.findall(text)):
        last = max((at for at, (_, label) in enumerate(morphs) if "/" in label), default=0)
        lemma = "".join(stem for stem, _ in morphs[: last + 1])
        return Reading(lemma, "|".join(label for _, label in morphs[last:]), weight)
    if (labels := _ANGLED.findall(text)) and not _PLUS_AND_ANGLED.search(text):
        first = _ANGLED.sub("", re.split(r"(?<=>)\+", text)[0])
        return Reading(first, "|".join(labels), weight)
    if labels := _BRACKETED.findall(text):
        heads = [at for at, label in enumerate(labels) if label.startswith(_LEMMA_KEYS)]
        lemma = "#".join(labels[at].partition("=")[2][:-1] for at in heads)
        tag = "|".join(labels[heads[-1] + 1 :] if heads else labels)
        return Reading(lemma or text[: text.index(labels[0])], tag or "?", weight)
    if parts := _PLUSSED.findall(text):
        lemma = "#".join(_WORD_CLASS.sub("", part[0]) for part in parts)
        return Reading(lemma, parts[-1][1][1:].replace("+", "|"), weight)
    lemma, *labels = text.split() or [""]
    return Reading(lemma, "|".join(labels) or "?", weight)


def respelt(analysis: str, reading: Reading) -> str:
    """`reading`, which rules have made of an analysis, in that one's notation."""
    old, labels = parse_analysis(analysis), reading.tag.split("|")
    start, old_labels = reading.lemma, old.tag.split("|")
    if reading.lemma == old.lemma and labels[: len(old_labels)] == old_labels:
        start, labels = analysis, labels[len(old_labels) :]
    if analysis.endswith("]"):
        return start + "".join(label if label[0] == "[" else f"[{label}]" for label in labels)
    is_angled = _ANGLED.search(analysis) and not _PLUS_AND_ANGLED.search(analysis)
    return start + "".join(f"<{label}>" if is_angled else f"+{label}" for label in labels)


class Notations:
    """Parses one source's analyses, and says once if most of them cannot be split."""

    def __init__(self, name: str):
        self._name, self._surplus, self._warned = name, 0, False

    def parse(self, analysis: str, weight: float = 0.0) -> Reading:
        reading = parse_analysis(analysis, weight)
        self._surplus += 1 if reading.tag == "?" else -1
        if self._surplus >= LEAST_SAMPLE and not self._warned:
            self._warned = True
            cause = (
                f"most analyses, such as {excerpt(analysis)}, cannot be split into lemma and tags"
            )
            notify(f"{self._name}: {cause}; the manual lists the notations that are read")
        return reading


def check_readings(form: str, count: int, file: str, line: int) -> None:
    if count > limits.READINGS_PER_WORD:
        cause = f"{excerpt(form)} has {count:,} readings"
        raise error_at(file, line, f"{cause}; the limit is {limits.READINGS_PER_WORD:,}")


def annotation_of(readings: Sequence[Reading]) -> tuple[str, Tag]:
    """A word's only reading is also its lemma and tag, for training."""
    lemma, tag = readings[0][:2] if len(readings) == 1 else ("", "")
    return lemma, plain_tag(tag)
