"""What the guesser learns of words that inflect at their start, by mutation or by a prefix.

Such a change mostly stands for one sub-label, its *marker*. So an unseen word that is a known one
but for the change has a tag like that one's, with the marker.
"""

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, nested
from wfst_tagger.lexicon.lexicon import lower_case
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.training.ngrams.counts import Counts
from wfst_tagger.training.ngrams.vocabulary import context_trie

LEAST_FIT = 0.6  # a marker's F1 at telling the changed words from the others that start alike
MOST_SHARE = 0.9  # of a guess
MOST_TARGETS = 4
UNLIKE = 0.2  # the chance of a tag, for each sub-label in which it differs from the known word's


class Word(NamedTuple):
    form: str  # both are in lower case
    lemma: str
    tag: int


def learn_fronts(fronts: Sequence[tuple[str, str]], counts: Counts, tagset: TagSet) -> Arrays:
    """Each of `fronts` is the start of some inflected words, and that of their lemmas."""
    if not fronts:
        return {}
    rows = counts.tables["words"].rows.tolist()
    forms, lemmas = (list(map(lower_case, texts)) for texts in (counts.forms, counts.lemmas))
    words = sorted({Word(forms[form], lemmas[lemma], tag) for form, tag, lemma, _ in rows if lemma})
    known = {text for word in words for text in word[:2]}
    markers, groups, shares = dict[str, int](), array("i"), array("f")
    for old, new in fronts:
        alike = {w: new + w.form[len(old) :] for w in words if w.form.startswith(old)}
        changed = {word for word in alike if _has_change(word, old, new)}
        marker = _marker(list(alike), changed, tagset)
        with_kin = [
            w in changed
            for w, plain in alike.items()
            if plain in known and len(w.form) > len(old) + 2
        ]
        groups.append(markers.setdefault(marker, len(markers)))
        shares.append(MOST_SHARE * sum(with_kin) / (len(with_kin) + 1) if marker else 0)
    sizes = Counter(word.tag for word in words)
    found = [
        (group, *row)
        for marker, group in markers.items()
        for row in _targets(marker, sizes, tagset)
    ]
    table = np.array(found or [(0, 0, 0, 1)])
    numbers = table[:, :3].astype(np.int64)
    return {
        **nested("texts", Symbols.of([f"{old}\t{new}" for old, new in fronts]).arrays),
        **nested("tags", context_trie(numbers[:, :2], numbers[:, 2], table[:, 3])),
        "groups": groups,
        "shares": shares,
    }


def _has_change(word: Word, old: str, new: str) -> bool:
    """Whether the lemma starts as the change says, and not as the form does."""
    after = word.form[len(old) : len(old) + 1]
    return word.lemma.startswith(new + after) and not word.lemma.startswith(old + after)


def _marker(alike: list[Word], changed: set[Word], tagset: TagSet) -> str:
    """Or nothing, if no sub-label fits."""
    of_all, of_changed = (
        Counter(label for word in group for label in tagset.labels[word.tag][1:])
        for group in (alike, sorted(changed))
    )
    fits = {
        label: 2 * count / (of_all[label] + len(changed)) for label, count in of_changed.items()
    }
    best = max(fits, key=fits.__getitem__, default="")
    return best if fits.get(best, 0) >= LEAST_FIT else ""


def _targets(marker: str, sizes: Counter[int], tagset: TagSet) -> Iterator[tuple[int, int, float]]:
    """A known word's tag, a tag of its changed form, and the chance of that."""
    labels, marked = list(map(set, tagset.labels)), tagset.holding([marker])
    for known in range(1, len(tagset)):
        kin = (tag for tag in marked if tagset.labels[tag][0] == tagset.labels[known][0])
        differences = {tag: len((labels[tag] ^ labels[known]) - {marker}) for tag in kin}
        weights = {tag: (sizes[tag] + 1) ** 0.5 * UNLIKE**n for tag, n in differences.items()}
        best = sorted(weights.items(), key=lambda pair: -pair[1])[:MOST_TARGETS]
        total = sum(weight for _, weight in best)
        yield from ((known, tag, max(weight / total, 1e-6)) for tag, weight in best)
