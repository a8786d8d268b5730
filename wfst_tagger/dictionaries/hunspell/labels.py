"""What a stem and an affix say of a word, as the sub-labels of a foreign tag."""

import re
from contextlib import suppress
from functools import lru_cache

from wfst_tagger.dictionaries.hunspell.files import Rule

_TELLING = ("po:", "is:", "ts:", "ds:", "ip:", "dp:")
DERIVATION = "ds:"  # what comes before one no longer says what the word is


@lru_cache(maxsize=1 << 15)
def labels_in(fields: str) -> str:
    labels = [re.sub("[|+]", "/", field) for field in fields.split() if field.startswith(_TELLING)]
    starts = [at for at, label in enumerate(labels) if label.startswith(DERIVATION)]
    return "|".join(dict.fromkeys(labels[max(starts, default=0) :]))


def labels_of_rule(rule: Rule) -> str:
    """With no fields, an affix is known by its flag and its text."""
    text = re.sub("[|+]", "/", rule.add)
    if "ip:" in rule.fields and "sp:" not in rule.fields:  # a prefix that is no part of the lemma
        return labels_in(rule.fields) + "|inflects"
    return labels_in(rule.fields) or f"fl:{rule.flag}|af:{text}"


def lemma_in(fields: str) -> str:
    found = re.search(r"(?:^| )st:(\S+)", fields) if "st:" in fields else None
    lemma = found[1] if found else ""
    if "Â" in lemma:  # some dictionaries have UTF-8 that was encoded twice
        with suppress(UnicodeError):
            lemma = lemma.encode("latin-1").decode()
    return lemma.replace("\xa0", " ")
