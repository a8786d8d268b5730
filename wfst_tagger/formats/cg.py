"""The stream of VISL CG-3: a `"<form>"` line, then an indented line for each reading."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from wfst_tagger import limits
from wfst_tagger.files import Source
from wfst_tagger.formats.base import FINAL_PUNCTUATION, Options, lemma_or_form
from wfst_tagger.formats.analysed import Cohort, Layout, add_word, rewritten
from wfst_tagger.sentence import Reading, Sentence, Tagging, Word, bounded, composed, sub_labels

_FORM, _ENDING = r'"<.*?>"(?=\s|$)', r"[^\S\n]*\n|<STREAMCMD:.*\n"
# A line that ends a sentence; or any other, with those after it that go on with the same word.
_PIECE = re.compile(rf"(({_ENDING})|({_FORM})?.*\n(?:(?!{_FORM}|{_ENDING}).*\n)*)")
_READING = re.compile(r'(\s+)"(.*?)"(?=\s|$)(?!.*\S"(?:\s|$))(.*)|(\s+)"(.*?)"(?=\s|$)(.*)')
_WEIGHT = re.compile(r"<W:(-?\d+(?:\.\d+)?)>")
_BOOKKEEPING = re.compile(r"[A-Z]+(\(.*\))?:\d+(:.*)?|#\d+(->|→)\d+|R:.+:\d+|<W:.*>|\".*\"")
_IGNORE, _RESUME = "<STREAMCMD:IGNORE>", "<STREAMCMD:RESUME>"


def read(source: Source, options: Options) -> Iterator[Sentence]:
    """A sentence ends at a blank line, at a stream command, or between a stop and a capital."""
    words: list[tuple[int, str]] = []  # each one's first line, and all its lines
    form, ignoring = "", False
    for number, block in source.blocks():
        for text, ending, opened in _PIECE.findall(block.decode().removesuffix("\n") + "\n"):
            if ignoring or not (words or opened):
                yield Sentence(layout=Layout("cg", text))
            elif ending:
                yield _sentence(source, words, text)
                words, form = [], ""
            elif opened:
                stopped = opened[2].isupper() and FINAL_PUNCTUATION.fullmatch(form)
                if stopped or len(words) >= limits.RAW_SENTENCE_WORDS:
                    yield _sentence(source, words)
                    words = []
                words.append((number, text))
                form = opened[2:-2]
            else:
                words[-1] = (words[-1][0], words[-1][1] + text)
            if ending:
                ignoring = text.strip() != _RESUME if ignoring else text.strip() == _IGNORE
            number += text.count("\n")
    if words:
        yield _sentence(source, words)


def _sentence(source: Source, words: list[tuple[int, str]], ending: str = "") -> Sentence:
    sentence = Sentence(file=source.name, layout=Layout("cg"))
    for number, text in words:
        try:
            form, readings, cohort = _word(text)
        except _UnclosedError as fault:
            cause = "the reading's lemma has no closing quotation mark"
            raise source.error(number + fault.args[0], cause) from None
        add_word(sentence, form, number, readings)
        sentence.layout.cohorts.append(cohort)
    sentence.layout.pass_through(ending)
    return sentence


class _UnclosedError(Exception):
    """Holds the faulty line's distance from its cohort's first."""


@lru_cache(maxsize=1 << 15)
def _word(text: str) -> tuple[str, tuple[Reading, ...], Cohort]:
    opening, *lines = text[:-1].split("\n")
    readings, choices, closing, depth = list[Reading](), list[str](), "", 0
    for distance, line in enumerate(lines, 1):
        if not (found := _reading(line)):
            if re.fullmatch(r'\s+"[^"\s][^"]*', line):
                raise _UnclosedError(distance)
            closing += line + "\n"
        elif choices and found[0] > depth:  # a sub-reading goes with its reading
            choices[-1] += line + "\n"
            below = (*readings[-1].sub_readings, found[1][:2])
            readings[-1] = readings[-1]._replace(sub_readings=below)
        else:
            depth = found[0]
            choices.append(line + "\n")
            readings.append(found[1])
    is_unknown = all(reading.tag == "?" for reading in readings)
    form = re.findall(_FORM, opening)[0][2:-2]
    return form, () if is_unknown else tuple(readings), Cohort(opening + "\n", choices, closing)


@lru_cache(maxsize=1 << 15)
def _reading(line: str) -> tuple[int, Reading] | None:
    found = _READING.match(line)
    if not found:
        return None
    indent, lemma, rest = map(composed, found.groups()[:3] if found[1] else found.groups()[3:])
    weight = bounded(float(found[1])) if (found := _WEIGHT.search(rest)) else 0.0
    tag = "|".join(label for label in rest.split() if not _BOOKKEEPING.fullmatch(label))
    return len(indent), Reading(lemma.replace("\t", " "), tag or "?", weight)


def parse_choice(text: str) -> Reading:
    """The lines of one reading and its sub-readings."""
    first, *below = (found[1] for found in map(_reading, text.split("\n")) if found)
    return first._replace(sub_readings=tuple((level.lemma, level.tag) for level in below))


def spelt(tag: str) -> str:
    return " ".join(label.replace(" ", "_") for label in sub_labels(tag))


def _own_reading(word: Word) -> str:
    return f'\t"{lemma_or_form(word)}" {spelt(word.tag)}\n'


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    if isinstance(sentence.layout, Layout) and sentence.layout.format == "cg":
        return rewritten(sentence.layout, taggings, _own_reading)
    return "".join(
        "".join(f'"<{word.form}>"\n{_own_reading(word)}' for word in tagging.words) + "\n"
        for tagging in taggings
        if tagging.words
    )
