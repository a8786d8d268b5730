"""Gives a corpus one of each set of equal spellings."""

import unicodedata
from collections import Counter
from collections.abc import Sequence

from wfst_tagger.equivalents import Equivalents, preferred_signs
from wfst_tagger.sentence import Sentence

LEAST_ACCENTED = 3  # words


def accents_of(corpus: Sequence[Sentence]) -> dict[str, str]:
    """For each bare letter, those that the corpus's words make of it, the commonest first."""
    words = {form for sentence in corpus for form in sentence.forms if not form.isascii()}
    uses = Counter(letter for word in sorted(words) if word.islower() for letter in sorted({*word}))
    accents: dict[str, str] = {}
    for letter, count in uses.most_common():
        bare = unicodedata.normalize("NFD", letter)[0]
        if bare != letter and bare.islower() and count >= LEAST_ACCENTED:
            accents[bare] = accents.get(bare, "") + letter
    return accents


def signs_of(corpus: Sequence[Sentence]) -> list[str]:
    return preferred_signs(" ".join(" ".join(sentence.forms) for sentence in corpus))


def unified_corpus(corpus: Sequence[Sentence], equivalents: Equivalents) -> list[Sentence]:
    return [_unified(sentence, equivalents) for sentence in corpus]


def _unified(sentence: Sentence, equivalents: Equivalents) -> Sentence:
    unified, tokens = equivalents.unified, sentence.multiwords.items()
    text = " ".join([*sentence.forms, *sentence.lemmas, *(token for _, (_, token) in tokens)])
    if unified(text) == text:
        return sentence
    return sentence.replace(
        forms=list(map(unified, sentence.forms)),
        lemmas=list(map(equivalents.lemma, sentence.lemmas)),
        multiwords={first: (last, unified(token)) for first, (last, token) in tokens},
    )
