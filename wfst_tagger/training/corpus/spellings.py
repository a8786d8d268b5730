"""Gives a corpus one of each set of equal spellings."""

from collections.abc import Sequence

from wfst_tagger.equivalents import Equivalents, preferred_signs
from wfst_tagger.sentence import Sentence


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
