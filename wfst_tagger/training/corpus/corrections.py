"""What a user says of ambiguous words, and what settled words say: both outweigh EM's guesses."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from wfst_tagger.errors import excerpt, notify
from wfst_tagger.files import FilePath, Source
from wfst_tagger.files.rows import read_rows
from wfst_tagger.sentence import Reading, Sentence, composed, sub_labels

SHOWN_WORDS, LEAST_SHOWN_USES = 20, 5
CORRECTION_USES = 50  # as so many settled words
UNSEEN_USES = 0.05  # of a reading that no settled word has

# For a form in lower case, the sub-labels of its usual reading.
Corrections: TypeAlias = Mapping[str, frozenset[str]]


def read_corrections(path: FilePath, encoding: str | None) -> Corrections:
    """Rows of a form and a tag, which may be partial. Any further column is a comment."""
    source, found = Source.beside_input(path, encoding), {}
    for line, row in read_rows(source):
        if len(row) < 2 or not all(row[:2]):
            raise source.error(line, "expected a form and its usual tag, with a tab between")
        tag = composed(row[1]).replace("><", "|").strip("<>")
        found[composed(row[0]).lower()] = frozenset(sub_labels(tag))
    return found


class Preferences:
    """How often each reading of a form is the right one, as far as anyone has said."""

    def __init__(self, corpus: Sequence[Sentence], corrections: Corrections):
        self._corrections, self._settled = corrections, defaultdict[str, Counter[str]](Counter)
        rivals = defaultdict[str, set[str]](set)
        for sentence in corpus:
            for at, form in enumerate(sentence.forms):
                if at not in sentence.allowed:
                    self._settled[form][str(sentence.tags[at])] += 1
                rivals[form.lower()].update(map(str, sentence.allowed.get(at, ())))
        for form, labels in corrections.items():
            if not any(labels.issubset(sub_labels(tag)) for tag in rivals[form]):
                cause = f"no ambiguous {excerpt(form)} has {'|'.join(sorted(labels))}"
                notify(f"a correction changes nothing: {cause}")

    def of(self, form: str, readings: Sequence[Reading]) -> list[float]:
        """A factor for each reading's probability."""
        settled, labels = self._settled.get(form), self._corrections.get(form.lower())
        if len(readings) < 2 or not (settled or labels):
            return [1.0] * len(readings)
        uses = [UNSEEN_USES + (settled[r.tag] if settled else 0) for r in readings]
        for at, reading in enumerate(readings):
            uses[at] += CORRECTION_USES * bool(labels and labels.issubset(sub_labels(reading.tag)))
        return [count / max(uses) for count in uses]


def report_choices(corpus: Sequence[Sentence], open_words: Sequence[Sequence[int]]) -> None:
    """The commonest words that EM had to choose for, as rows that a user can correct."""
    chosen, rivals = defaultdict[str, Counter[str]](Counter), defaultdict[str, set[str]](set)
    for sentence, words in zip(corpus, open_words, strict=True):
        for at in words:
            form = sentence.forms[at].lower()
            chosen[form][str(sentence.tags[at])] += 1
            rivals[form].update(reading.tag for reading in sentence.readings[at])
    rows = []
    common = [form for form in chosen if chosen[form].total() >= LEAST_SHOWN_USES]
    for form in sorted(common, key=lambda form: -chosen[form].total())[:SHOWN_WORDS]:
        ((tag, count),) = chosen[form].most_common(1)
        others = ", ".join(sorted(rivals[form] - {tag}))
        rows.append(f"\n{form}\t{tag}\t{count:,} of {chosen[form].total():,} times; or {others}")
    if rows:
        advice = "put the wrong ones right in a file, and give it with --corrections"
        notify(f"EM chose these for the commonest ambiguous words; {advice}{''.join(rows)}")
