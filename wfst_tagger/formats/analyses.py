"""The notations in which analysers write a reading as one string."""

import re

from wfst_tagger.sentence import Reading, composed

_SILENT = re.compile(r"@[PNRDCUE]\.[^@]+@|@_EPSILON_SYMBOL_@|@0@")  # flag diacritics, epsilons
_ANGLED = re.compile(r"(?<!\\)<([^<>\s]+)>")
_BRACKETED = re.compile(r"\[[^\[\]=]+=.*?\](?!\])")
_PLUSSED = re.compile(r"(.+?)((?:\+[^+#]+)+)(#|$)")
_LEMMA_KEYS = ("[WORD_ID=", "[LEMMA=")


def parse_analysis(analysis: str, weight: float = 0.0) -> Reading:
    """Read `dog<n><pl>`, `koira+N+Pl` or `[WORD_ID=koira][POS=NOUN]`.

    A compound gets the tags of its last part, and units joined by `+` in Apertium's notation get
    those of all.
    """
    text = composed(_SILENT.sub("", analysis))
    if labels := _ANGLED.findall(text):
        first = _ANGLED.sub("", re.split(r"(?<=>)\+", text)[0])
        return Reading(first, "|".join(labels), weight)
    if labels := _BRACKETED.findall(text):
        heads = [at for at, label in enumerate(labels) if label.startswith(_LEMMA_KEYS)]
        lemma = "#".join(labels[at].partition("=")[2][:-1] for at in heads)
        tag = "|".join(labels[heads[-1] + 1 :] if heads else labels)
        return Reading(lemma or text[: text.index(labels[0])], tag or "?", weight)
    if parts := _PLUSSED.findall(text):
        lemma = "#".join(part[0] for part in parts)
        return Reading(lemma, parts[-1][1][1:].replace("+", "|"), weight)
    lemma, *labels = text.split() or [""]
    return Reading(lemma, "|".join(labels) or "?", weight)
