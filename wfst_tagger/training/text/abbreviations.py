"""Clipped words, from raw text alone, by a scaled log-likelihood ratio (Orosz and others 2013).

The ratio tests whether a word and a stop go together by chance (Dunning 1993). It is scaled down
for a long word, one with a hyphen, and one that the corpus has as a whole word.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence

from wfst_tagger.files import Source
from wfst_tagger.files.places import data_file
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.sentence import Sentence
from wfst_tagger.typography import plain

LEAST_RATIO = 3.0  # once it is scaled
LEAST_STOPPED = 0.6  # of a word's uses
# A word, a single stop after it, and what comes next.
_WORD = re.compile(r"(?<![\w.-])([^\W\d_][\w-]{0,20}+(?:\.[^\W\d_]{1,3})*+)(\.(?!\.))?(?=\s*(\S?))")


def learn_abbreviations(
    raw: Sequence[str], corpus: Sequence[Sentence], lexicon: Lexicon
) -> dict[str, bool]:
    """Each in lower case and without its stop, and whether it may end a sentence."""
    uses, stopped, inside = Counter[str](), Counter[str](), Counter[str]()
    for paragraph in raw:
        for word, stop, following in _WORD.findall(plain(paragraph)):
            uses[word := word.lower()] += 1
            stopped[word] += bool(stop)
            inside[word] += bool(stop and following) and (following.islower() or following in ",;:")
    words, stops, found = uses.total(), stopped.total(), {}
    has_capitals = sum(s.forms[0].istitle() for s in corpus) > len(corpus) / 2
    for word, count in sorted((+stopped).items()):
        ratio = _log_likelihood_ratio(count, uses[word], stops, words)
        ratio *= math.exp(1 - len(word.replace(".", "")) / 3 - len(word) * ("-" in word))
        if lexicon.count(word) > lexicon.count(word + ".") or 2 * len(word) > count * count:
            ratio *= inside[word] / count  # it needs the sentence to go on after it
        is_collocation = ratio >= LEAST_RATIO and count >= LEAST_STOPPED * uses[word]
        if is_collocation or (has_capitals and inside[word] >= max(2, 0.6 * count)):
            found[word] = True
    lines = Source(data_file("abbreviations.tsv")).text().splitlines()
    endings = {s.forms[-2].lower() for s in corpus if s.forms[1:] and s.forms[-1] == "."}
    return found | {word: False for word in lines if word[0] != "#" and word not in endings}


def _log_likelihood_ratio(both: int, uses: int, stops: int, words: int) -> float:
    """0 for a word that has fewer stops than chance would give it."""

    def likelihood(hits: int, trials: int) -> float:
        return sum(n * math.log(n / trials) for n in (hits, trials - hits) if n)

    apart = likelihood(both, uses) + likelihood(stops - both, words - uses)
    return 2 * (apart - likelihood(stops, words)) * (both * words > uses * stops)
