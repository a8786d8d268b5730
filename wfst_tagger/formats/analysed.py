"""What the pre-analysed formats share: one reading is picked, and the rest passes through."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.errors import error_at, excerpt
from wfst_tagger.records import Record, field
from wfst_tagger.sentence import Reading, Sentence, Tagging, Word, check_size, plain_tag

OPEN = -1  # in place of a choice: every reading stays


class Cohort(NamedTuple):
    """A word as it was written: its opening, one text for each reading, and all until the next."""

    opening: str
    choices: Sequence[str]
    closing: str = ""


class Layout(Record):
    format: str
    before: str = ""
    cohorts: list[Cohort] = field(default_factory=list)

    def pass_through(self, text: str) -> None:
        if self.cohorts:
            opening, choices, closing = self.cohorts[-1]
            self.cohorts[-1] = Cohort(opening, choices, closing + text)
        else:
            self.before += text


def check_word(form: str, readings: int, file: str, line: int) -> None:
    check_size(form, 1, f"{file}:{line}: ")
    if readings > limits.READINGS_PER_WORD:
        cause = f"{excerpt(form)} has {readings:,} readings"
        raise error_at(file, line, f"{cause}; the limit is {limits.READINGS_PER_WORD:,}")


def add_word(sentence: Sentence, form: str, line: int, readings: Sequence[Reading]) -> None:
    """Add a word. If it has one reading, that is also its annotation, for training."""
    check_word(form, len(readings), sentence.file, line)
    sentence.add(form.replace("\t", " ").replace("\n", " "), line)
    sentence.readings.append(tuple(readings))
    lemma, tag = readings[0][:2] if len(readings) == 1 else ("", "")
    sentence.lemmas.append(lemma)
    sentence.tags.append(plain_tag(tag))


def rewritten(
    layout: Layout, taggings: Sequence[Tagging], line_for: Callable[[Word], str] | None = None
) -> str:
    """The input with one reading for each word. `own` writes one for a word that came with none."""
    pieces = [layout.before]
    for tagging in taggings:
        for cohort, word in zip(layout.cohorts, tagging.words, strict=True):
            if word.choice == OPEN or (word.choice is None and not word.tag):
                chosen = "".join(cohort.choices)
            elif word.choice is not None:
                chosen = cohort.choices[word.choice]
            else:
                chosen = "".join(cohort.choices[:1]) or (line_for(word) if line_for else "")
            pieces += (cohort.opening, chosen, cohort.closing)
    return "".join(pieces)
