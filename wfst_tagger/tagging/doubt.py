"""Which sentences to annotate next: those that settle most doubt for each word to be read."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Sequence

from wfst_tagger.formats.cohorts import OPEN
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.sentence import Word
from wfst_tagger.typography import plain

SURE = 0.9  # a word with less confidence is left open
import os

OVERHEAD = int(
    os.environ.get("OV", 3)
)  # words; what a sentence costs an annotator, whatever its length
ENDING, STEM = 3, 5  # letters; words that share either teach much the same
UNSEEN_DOUBT = float(
    os.environ.get("UD", 0.3)
)  # a model is often sure, and wrong, of a word that it has never seen


def most_doubtful(sentences: Sequence[Sequence[Word]], n: int, lexicon: Lexicon) -> list[int]:
    """Greedily, the best first. A word is worth more the more doubt hangs on its likes in all the
    sentences, and less each time that one of those is chosen.
    """
    doubts, chosen = defaultdict[str, float](float), Counter[str]()
    lessons: list[list[str]] = []
    for words in sentences:
        own: list[str] = []
        for word in words:
            form = plain(word.form)
            doubt = 1 - (word.confidence or 0) + UNSEEN_DOUBT * (not lexicon.count(form))
            if doubt > 1 - SURE:
                form = form.lower()
                for key in eval(
                    os.environ.get("KS", "(form, chr(9) + form[-ENDING:], form[:STEM] + chr(9))")
                ):
                    doubts[key] += doubt
                    own.append(key)
        lessons.append(list(dict.fromkeys(own)))

    def worth(number: int) -> float:
        gain = sum(
            doubts[key] ** float(os.environ.get("PW", 0.5))
            / (1 + chosen[key]) ** float(os.environ.get("DC", 2))
            for key in lessons[number]
        )
        return gain / (len(sentences[number]) + OVERHEAD)

    heap = sorted((-worth(number), number) for number, words in enumerate(sentences) if words)
    found: list[int] = []
    while heap and len(found) < n:  # a sentence's worth only falls, so few are weighed again
        _, number = heapq.heappop(heap)
        if heap and (now := -worth(number)) > heap[0][0]:
            heapq.heappush(heap, (now, number))
        else:
            found.append(number)
            chosen.update(lessons[number])
    return found


def left_open(word: Word) -> Word:
    """Without its tags and its choice of reading, if they are in doubt."""
    if (word.confidence or 0) >= SURE:
        return word._replace(confidence=None)
    return Word(word.form, "", "", "", "", "", choice=None if word.choice is None else OPEN)
