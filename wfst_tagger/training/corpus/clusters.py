"""What untagged text says of a word: the company that it keeps, and the forms that share its stem.

Words are clustered by their neighbours and those neighbours' endings (Schütze 1995).
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from wfst_tagger.automata.phases import Floats, Ints
from wfst_tagger.scoring.hints import Hints
from wfst_tagger.typography import plain

CONTEXTS, MOST_WORDS, LEAST_USES = 300, 30_000, 2
DIMENSIONS, CLUSTER_COUNTS, ROUNDS = 50, (20, 80, 300), 8
SHORTEST_STEM, LONGEST_ENDING, MOST_RELATIVES = 4, 6, 8


class CountedHints:
    """A `Hinter`."""

    def __init__(self, sentences: Sequence[Sequence[str]]):
        text = [plain(form).lower() for forms in sentences for form in ("", *forms)]
        self._uses = Counter(text)
        self._capitals = Counter(f.lower() for forms in sentences for f in forms[1:] if f.istitle())
        words = [word for word, n in self._uses.most_common(MOST_WORDS) if n >= LEAST_USES]
        vectors = _vectors(text, words)
        clusters = np.array([_clusters(vectors, count) for count in CLUSTER_COUNTS]).T.tolist()
        self._clusters = dict(zip(words, clusters, strict=True))
        self._endings = defaultdict[str, list[str]](list)
        for word, _ in self._uses.most_common():
            for kept in range(max(SHORTEST_STEM, len(word) - LONGEST_ENDING), len(word) + 1):
                self._endings[word[:kept]].append(word[kept:])
        self._own = lru_cache(1 << 16)(self._find_own)

    def __call__(self, forms: Sequence[str]) -> Hints:
        words = [plain(form).lower() for form in forms]
        hints = [list(self._own(word)) for word in words]
        for at, word in enumerate(words):
            for side, other in (("<", at - 1), (">", at + 1)):
                if 0 <= other < len(words):
                    found = enumerate(self._clusters.get(word, ()))
                    hints[other] += (f"{side}{size} {cluster}" for size, cluster in found if size)
        return hints

    def _find_own(self, word: str) -> list[str]:
        hints = [f"{size} {cluster}" for size, cluster in enumerate(self._clusters.get(word, ()))]
        capitals, uses = self._capitals[word], self._uses[word]
        hints.append(f"capitals {round(2 * capitals / max(uses, 1))} {min(uses, 3)}")
        stems = 0
        for kept in range(len(word), max(SHORTEST_STEM, len(word) - LONGEST_ENDING) - 1, -1):
            stem, suffix = word[:kept], word[kept:]
            others = [end for end in self._endings.get(stem, ()) if end[:1] != suffix[:1]]
            for ending in others[:MOST_RELATIVES]:
                hints += (f"+{ending}", f"-{suffix}+{ending}")
                for cluster in self._clusters.get(stem + ending, ())[1:2]:
                    hints.append(f"-{suffix} {cluster}")
            if (stems := stems + bool(others)) == 2:
                break
        return list(dict.fromkeys(hints))


def _vectors(text: list[str], words: list[str]) -> Floats:
    """Unit vectors: positive mutual information with contexts, in its main directions."""
    numbers = {word: number for number, word in enumerate(words)}
    rows = np.array([numbers.get(word, -1) for word in text])
    blocks = []
    for view in (text, [word[-2:] for word in text]):
        common = {key: n for n, (key, _) in enumerate(Counter(view).most_common(CONTEXTS))}
        columns = np.array([common.get(key, -1) for key in view])
        for shift in (-1, 1):
            beside = np.roll(columns, shift)
            cells = (rows * CONTEXTS + beside)[(rows >= 0) & (beside >= 0)]
            blocks.append(np.bincount(cells, minlength=len(words) * CONTEXTS).reshape(-1, CONTEXTS))
    counts = np.hstack(blocks).astype(np.float32)
    expected = counts.sum(1, keepdims=True) * counts.sum(0) / max(counts.sum(), 1)
    gains = _unit(np.log((counts + 0.1) / (expected + 0.1)).clip(min=0))
    return _unit(gains @ np.linalg.eigh(gains.T @ gains)[1][:, -DIMENSIONS:])


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9))


def _clusters(vectors: Floats, count: int) -> Ints:
    """By k-means, from the commonest words."""
    centres, nearest = vectors[:count], np.zeros(len(vectors), np.int64)
    if not len(vectors):
        return nearest
    for _ in range(ROUNDS):
        nearest, centres = (vectors @ centres.T).argmax(1), np.zeros_like(centres)
        np.add.at(centres, nearest, vectors)
        centres = _unit(centres)
    return nearest
