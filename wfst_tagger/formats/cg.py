"""The stream of VISL CG-3: a `"<form>"` line, then an indented line for each reading."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from wfst_tagger import limits
from wfst_tagger.files import Source
from wfst_tagger.formats.base import FINAL_PUNCTUATION, Options, lemma_or_form
from wfst_tagger.formats.cohorts import Cohort, Layout, add_word, rewritten
from wfst_tagger.sentence import Reading, Sentence, Tagging, Word, bounded, composed, sub_labels

_COHORT = re.compile(r'"<(.*?)>"(?=\s|$)')
_READING = re.compile(r'(\s+)"(.*?)"(?=\s|$)(?!.*\S"(?:\s|$))(.*)|(\s+)"(.*?)"(?=\s|$)(.*)')
_WEIGHT = re.compile(r"<W:(-?\d+(?:\.\d+)?)>")
_BOOKKEEPING = re.compile(r"[A-Z]+(\(.*\))?:\d+(:.*)?|#\d+(->|→)\d+|R:.+:\d+|<W:.*>|\".*\"")
_IGNORE, _RESUME = "<STREAMCMD:IGNORE>", "<STREAMCMD:RESUME>"


def read(source: Source, options: Options) -> Iterator[Sentence]:
    """A sentence ends at a blank line, at a stream command, or between a stop and a capital."""
    lines: list[tuple[int, str]] = []
    form, words, ignoring = "", 0, False
    for number, line in source.lines():
        cohort = None if ignoring or line[:1] != '"' else _COHORT.match(line)
        if cohort:
            stopped = cohort[1][:1].isupper() and FINAL_PUNCTUATION.fullmatch(form)
            if stopped or words >= limits.RAW_SENTENCE_WORDS:
                yield _sentence(source, lines)
                lines, words = [], 0
            form, words = cohort[1], words + 1
        if ignoring:
            yield Sentence(layout=Layout("cg", line + "\n"))
        else:
            lines.append((number, line))
        ignoring = line.strip() != _RESUME if ignoring else line.strip() == _IGNORE
        if lines and (not words or not line.strip() or line.startswith("<STREAMCMD:")):
            yield _sentence(source, lines)
            lines, form, words = [], "", 0
    if lines:
        yield _sentence(source, lines)


def _sentence(source: Source, lines: list[tuple[int, str]]) -> Sentence:
    layout = Layout("cg")
    sentence = Sentence(file=source.name, layout=layout)
    words: list[tuple[str, int, list[Reading]]] = []
    depth = 0
    for number, line in lines:
        if line[:1] == '"' and (cohort := _COHORT.match(line)):
            words.append((cohort[1], number, []))
            layout.cohorts.append(Cohort(line + "\n"))
        elif words and (found := _reading(line)):
            indent, reading = found
            choices = layout.cohorts[-1].choices
            if choices and indent > depth:  # a sub-reading goes with its reading
                choices[-1] += line + "\n"
                above = words[-1][2][-1]
                words[-1][2][-1] = above._replace(sub_readings=(*above.sub_readings, reading[:2]))
            else:
                depth = indent
                choices.append(line + "\n")
                words[-1][2].append(reading)
        elif words and re.match(r'\s+"', line):
            raise source.error(number, "the reading's lemma has no closing quotation mark")
        else:
            layout.pass_through(line + "\n")
    for form, number, readings in words:
        add_word(sentence, form, number, [] if all(r.tag == "?" for r in readings) else readings)
    return sentence


@lru_cache(maxsize=1 << 16)
def _reading(line: str) -> tuple[int, Reading] | None:
    found = _READING.match(line)
    if not found:
        return None
    indent, lemma, rest = map(composed, found.groups()[:3] if found[1] else found.groups()[3:])
    weight = bounded(float(found[1])) if (found := _WEIGHT.search(rest)) else 0.0
    tag = "|".join(label for label in rest.split() if not _BOOKKEEPING.fullmatch(label))
    return len(indent), Reading(lemma.replace("\t", " "), tag or "?", weight)


def _own_reading(word: Word) -> str:
    labels = " ".join(label.replace(" ", "_") for label in sub_labels(word.tag))
    return f'\t"{lemma_or_form(word)}" {labels}\n'


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    if isinstance(sentence.layout, Layout) and sentence.layout.format == "cg":
        return rewritten(sentence.layout, taggings, _own_reading)
    return "".join(
        "".join(f'"<{word.form}>"\n{_own_reading(word)}' for word in tagging.words) + "\n"
        for tagging in taggings
        if tagging.words
    )
