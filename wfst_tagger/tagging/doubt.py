"""Which sentences to annotate next: those that settle most doubt for each word to be read."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from wfst_tagger.formats import Format, Options
from wfst_tagger.formats.batch import Batch
from wfst_tagger.sentence import Word
from wfst_tagger.typography import plain

SURE = 0.9  # a word with less confidence is left open
ENDING, STEM = 3, 5  # letters; words that share either teach much the same


def most_doubtful(sentences: Sequence[Sequence[Word]], n: int) -> list[int]:
    """Greedily, the best first. A word is worth more the more doubt hangs on its likes in all the
    sentences, and less each time that one of those is chosen.
    """
    doubts, chosen = defaultdict[str, float](float), Counter[str]()
    features: list[list[str]] = []
    for words in sentences:
        keys: list[str] = []
        for word in words:
            if (doubt := 1 - (word.confidence or 0)) > 1 - SURE:
                form = plain(word.form).lower()
                for key in (form, "\t" + form[-ENDING:], form[:STEM] + "\t"):
                    doubts[key] += doubt
                    keys.append(key)
        features.append(list(dict.fromkeys(keys)))

    def worth(number: int) -> float:
        gain = sum(math.sqrt(doubts[key]) / (1 + chosen[key]) ** 2 for key in features[number])
        return gain / len(sentences[number])

    heap = sorted((-worth(number), number) for number, words in enumerate(sentences) if words)
    found: list[int] = []
    while heap and len(found) < n:  # a sentence's worth only falls, so few are weighed again
        _, number = heapq.heappop(heap)
        if heap and (now := -worth(number)) > heap[0][0]:
            heapq.heappush(heap, (now, number))
        else:
            found.append(number)
            chosen.update(features[number])
    return found


def left_open(word: Word) -> Word:
    """Without its tags and its choice of reading, if they are in doubt."""
    if (word.confidence or 0) >= SURE:
        return word._replace(confidence=None)
    return Word(word.form, "", "", "", "", "")


def written_in_doubt(
    batches: Iterable[tuple[Batch, Format]], n: int, options: Options
) -> Iterator[bytes]:
    """The most doubtful sentences of all the batches, with their doubts left open."""
    places = [(batch, at, writer) for batch, writer in batches for at in range(len(batch))]
    taggings = [batch.taggings_of(at)[0] for batch, at, _ in places]
    for number in most_doubtful([tagging.words for tagging in taggings], n):
        (batch, at, writer), tagging = places[number], taggings[number]
        batch.set_taggings(at, [tagging._replace(words=list(map(left_open, tagging.words)))])
        yield writer.write(batch, range(at, at + 1), options).strip(b"\n\0") + b"\n\n"
