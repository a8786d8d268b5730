"""The output of hfst-lookup: a line for each analysis, and a blank line after each word."""

from collections.abc import Iterator
from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.errors import excerpt
from wfst_tagger.files import Source
from wfst_tagger.files.rows import parse_number
from wfst_tagger.formats.analyses import Notations, annotation_of, check_readings, respelt
from wfst_tagger.formats.base import Options, by_lines, each_tagging, lemma_or_form
from wfst_tagger.formats.batch import Batch
from wfst_tagger.sentence import UNANALYSED, Reading, Tagging, bounded, sub_labels
from wfst_tagger.typography import is_stop

CYCLIC = "[...cyclic...]"


class LookupBatch(Batch):
    """A sentence's source is the empty word that ended it, if one did."""

    def __init__(self, file: str):
        super().__init__(file)
        self.choices: list[list[str]] = []  # of each word: the lines of each reading

    def replace_readings(
        self, word: int, readings: list[Reading], sources: list[int | None]
    ) -> None:
        """With those that rules have made of them. `sources` says which each was."""
        choices = []
        for reading, source in zip(readings, sources, strict=True):
            line = self.choices[word][source or 0]
            if source is None or reading != self.readings[word][source]:
                form, analysis, *weight = line.rstrip("\n").split("\t")
                line = "\t".join([form, respelt(analysis, reading), *weight]) + "\n"
            choices.append(line)
        self.readings[word], self.choices[word] = tuple(readings), choices


class _Cohort(NamedTuple):
    form: str
    line: int
    readings: tuple[Reading, ...]
    choices: list[str]


class _Reader:
    """A sentence ends at a stop, or at the empty word that a blank line of input gives."""

    def __init__(self, source: Source, options: Options):
        self._source, self._options, self._notations = source, options, Notations(source.name)
        self._rows: list[tuple[int, str]] = []
        self._cohorts: list[_Cohort] = []

    def add(self, batch: LookupBatch, number: int, line: str) -> None:
        line = line if self._rows else line.removeprefix("> ")  # its prompt, when it writes one
        if line.strip():
            self._rows.append((number, line.rstrip()))
        elif self._rows:
            cohort, self._rows = self._cohort(), []
            self._cohorts += [cohort] if cohort.form else []
            if not cohort.form:
                self.end_sentence(batch, "".join(cohort.choices) + "\n")
            elif is_stop(cohort.form) or len(self._cohorts) >= limits.RAW_SENTENCE_WORDS:
                self.end_sentence(batch)

    def end_sentence(self, batch: LookupBatch, after: str = "") -> None:
        cohorts, self._cohorts = self._cohorts, []
        if cohorts or after:
            batch.add_sentence([c.form for c in cohorts], [c.line for c in cohorts], source=after)
            batch.readings.extend(cohort.readings or UNANALYSED for cohort in cohorts)
            batch.choices += (cohort.choices for cohort in cohorts)
            if self._options.annotated:
                batch.annotation.extend(annotation_of(cohort.readings) for cohort in cohorts)

    def _cohort(self) -> _Cohort:
        source, (first, _), readings, choices = self._source, self._rows[0], list[Reading](), []
        form = self._rows[0][1].partition("\t")[0]
        for number, line in self._rows:
            fields = line.split("\t")
            if CYCLIC in fields:
                continue
            if len(fields) not in (2, 3):
                cause = f"expected a word, an analysis and a weight, not {len(fields)} column(s)"
                raise source.error(number, cause)
            if fields[0] != form:
                cause = f"a blank line is missing after the word {excerpt(form)}"
                raise source.error(number, cause)
            weight = parse_number(fields[2]) if len(fields) == 3 else 0.0
            if fields[1].endswith("+?") or fields[-1] in ("inf", "+?"):
                continue
            if weight is None:
                raise source.error(number, f"the weight {excerpt(fields[2])} is not a number")
            readings.append(self._notations.parse(fields[1], weight))
            choices.append(line + "\n")
        check_readings(form, len(readings), source.name, first)
        least = min((reading.weight for reading in readings), default=0)
        readings = [r._replace(weight=bounded(r.weight - least)) for r in readings]
        if not (form and choices):
            choices = ["".join(line + "\n" for _, line in self._rows)]
        return _Cohort(form, first, tuple(readings), choices)


def read(source: Source, options: Options) -> Iterator[Batch]:
    reader = _Reader(source, options)
    yield from by_lines(source, LookupBatch, reader.add)
    reader.add(last := LookupBatch(source.name), 0, "")
    reader.end_sentence(last)
    yield last


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    """Of its own words, one with no tag keeps all its readings."""
    if not isinstance(batch, LookupBatch):
        return each_tagging(batch, sentences, _analyses)
    pieces = []
    for n in sentences:
        words = batch.taggings_of(n)[0].words
        for word, choices in zip(words, batch.choices[batch.words_of(n)], strict=True):
            pieces += [choices[word.choice or 0] if word.tag else "".join(choices), "\n"]
        pieces.append(batch.source(n))
    return "".join(pieces).encode()


def _analyses(tagging: Tagging, _: int) -> str:
    analyses = ((w.form, "+".join([lemma_or_form(w), *sub_labels(w.tag)])) for w in tagging.words)
    return "".join(f"{form}\t{text}\t0.000000\n\n" for form, text in analyses) + "\t+?\tinf\n\n"
