"""The output of hfst-lookup: a line for each analysis, and a blank line after each word."""

from collections.abc import Iterator, Sequence
from itertools import chain

from wfst_tagger import limits
from wfst_tagger.errors import excerpt
from wfst_tagger.files import Source
from wfst_tagger.files.rows import parse_number
from wfst_tagger.formats.analysed import Cohort, Layout, add_word, rewritten
from wfst_tagger.formats.analyses import Notations, respelt
from wfst_tagger.formats.base import FINAL_PUNCTUATION, Options, lemma_or_form
from wfst_tagger.sentence import Reading, Sentence, Tagging, Word, bounded, sub_labels

CYCLIC = "[...cyclic...]"


def read(source: Source, options: Options) -> Iterator[Sentence]:
    """A sentence ends at a stop, or at the empty word that a blank line of input gives."""
    sentence = Sentence(file=source.name, layout=Layout("lookup"))
    rows: list[tuple[int, str]] = []
    notations = Notations(source.name)
    for number, line in chain(source.lines(), [(0, "")]):
        line = line.removeprefix("> ") if not rows else line  # its prompt, when it writes one
        if line.strip():
            rows.append((number, line.rstrip()))
        elif rows:
            form = _add_word(source, sentence, rows, notations)
            rows = []
            ends = not form or FINAL_PUNCTUATION.fullmatch(form)
            if ends or len(sentence.forms) >= limits.RAW_SENTENCE_WORDS:
                yield sentence
                sentence = Sentence(file=source.name, layout=Layout("lookup"))
    if sentence.forms:
        yield sentence


def _add_word(
    source: Source, sentence: Sentence, rows: list[tuple[int, str]], notations: Notations
) -> str:
    form, readings, choices = rows[0][1].partition("\t")[0], list[Reading](), []
    for number, line in rows:
        fields = line.split("\t")
        if CYCLIC in fields:
            continue
        if len(fields) not in (2, 3):
            cause = f"expected a word, an analysis and a weight, not {len(fields)} column(s)"
            raise source.error(number, cause)
        if fields[0] != form:
            raise source.error(number, f"a blank line is missing after the word {excerpt(form)}")
        weight = parse_number(fields[2]) if len(fields) == 3 else 0.0
        if fields[1].endswith("+?") or fields[-1] in ("inf", "+?"):
            continue
        if weight is None:
            raise source.error(number, f"the weight {excerpt(fields[2])} is not a number")
        readings.append(notations.parse(fields[1], weight))
        choices.append(line + "\n")
    whole = "".join(line + "\n" for _, line in rows)
    if not form:
        sentence.layout.pass_through(whole + "\n")
        return form
    least = min((reading.weight for reading in readings), default=0)
    readings = [r._replace(weight=bounded(r.weight - least)) for r in readings]
    add_word(sentence, form, rows[0][0], readings)
    sentence.layout.cohorts.append(Cohort("", choices or [whole], "\n"))
    return form


def replace_readings(
    sentence: Sentence, word: int, readings: list[Reading], sources: list[int | None]
) -> None:
    """Give a word the readings that rules have made of its own. `sources` says which each was."""
    cohort, old, choices = sentence.layout.cohorts[word], sentence.readings[word], []
    for reading, source in zip(readings, sources, strict=True):
        line = cohort.choices[source or 0]
        if source is None or reading != old[source]:
            form, analysis, *weight = line.rstrip("\n").split("\t")
            line = "\t".join([form, respelt(analysis, reading), *weight]) + "\n"
        choices.append(line)
    sentence.readings[word] = tuple(readings)
    sentence.layout.cohorts[word] = cohort._replace(choices=choices)


def _analysis(word: Word) -> str:
    return f"{word.form}\t{'+'.join([lemma_or_form(word), *sub_labels(word.tag)])}\t0.000000\n\n"


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    if isinstance(sentence.layout, Layout) and sentence.layout.format == "lookup":
        return rewritten(sentence.layout, taggings)
    return "".join("".join(map(_analysis, t.words)) + "\t+?\tinf\n\n" for t in taggings if t.words)
