"""Apertium's stream: `^form/lemma<tag>/lemma<tag>$`, with blanks and [superblanks] between."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from wfst_tagger import limits
from wfst_tagger.files import Source
from wfst_tagger.formats.analyses import parse_analysis
from wfst_tagger.formats.base import Options, lemma_or_form
from wfst_tagger.formats.analysed import Cohort, Layout, add_word, rewritten
from wfst_tagger.sentence import Reading, Sentence, Tagging, Word, sub_labels

_ITEM = re.compile(
    r"""\^(?P<unit>(?:\\.|[^\\^$\0])*+)\$
    | \[\[(?:\\.|[^\\\]\0])*+\]\] | \[(?!\[)(?:\\.|[^\\\]\0])*+\]
    | (?:\\.|[^\\^\[\0\n])++ | \n | \0""",
    re.VERBOSE | re.DOTALL,
)
_FIELD = re.compile(r"((?:\\.|[^\\/])*)/", re.DOTALL)


def read(source: Source, options: Options) -> Iterator[Sentence]:
    """A sentence ends after a `<sent>` unit, at a blank line, or at a NUL."""
    sentence = Sentence(file=source.name, layout=Layout("apertium"))
    line, on_blank_line = source.first_line, False
    for item in _items(source):
        if item["unit"] is None:
            sentence.layout.pass_through(item[0])
            ends = item[0] == "\0" or (item[0] == "\n" and on_blank_line) or not sentence.forms
        else:
            ends = _add_unit(sentence, item["unit"], line, options.surface)
            ends |= len(sentence.forms) >= limits.RAW_SENTENCE_WORDS
        line += item[0].count("\n")
        on_blank_line = item[0] == "\n" or (on_blank_line and item[0].isspace())
        if ends:
            yield sentence
            sentence = Sentence(file=source.name, layout=Layout("apertium"))
    if sentence.forms:
        yield sentence


def _items(source: Source) -> Iterator[re.Match[str]]:
    held, line = "", source.first_line
    for chunk in source.chunks():
        held, at = held + chunk.decode(), 0
        while item := _ITEM.match(held, at):
            yield item
            at = item.end()
        held, line = held[at:], line + held.count("\n", 0, at)
        if "\0" in held or len(held) > limits.LINE_BYTES or re.match(r"\^(\\.|[^\\^])*\^", held):
            break
    if held:
        what = {"^": "a unit has no closing $", "[": "a superblank has no closing ]"}
        raise source.error(line, what.get(held[0], "a backslash has nothing to escape"))


def _add_unit(sentence: Sentence, unit: str, line: int, surface: bool) -> bool:
    """Returns whether the unit ends its sentence."""
    fields = _FIELD.findall(unit + "/")
    if len(fields) == 1:  # as apertium-tagger writes it, with no surface form
        opening, analyses, choices = "^", fields, fields
        form = _reading(fields[0]).lemma.removeprefix("*")
    else:
        opening, analyses, form = "^" + fields[0], fields[1:], _unescaped(fields[0])
        choices = ["/" + analysis for analysis in analyses]
    if not surface:
        opening, choices = "^", analyses
    readings = [_reading(analysis) for analysis in analyses]
    add_word(sentence, form, line, [] if all(r.tag == "?" for r in readings) else readings)
    sentence.layout.cohorts.append(Cohort(opening, choices, "$"))
    return any("<sent>" in analysis for analysis in analyses)


def parse_choice(text: str) -> Reading:
    """One analysis, with the slash before it."""
    return _reading(text[1:])


@lru_cache(maxsize=1 << 15)
def _reading(analysis: str) -> Reading:
    if not re.search(r"(?<!\\)<[^<>\s]+>", analysis.replace("\\\\", "")):
        return Reading(_unescaped(analysis), "?")
    lemma, tag, *_ = parse_analysis(analysis.replace("\\\\", "\\\0"))
    return Reading(_unescaped(lemma).replace("\0", "\\"), _unescaped(tag))


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text, flags=re.DOTALL) if "\\" in text else text


def _escaped(text: str) -> str:
    return re.sub(r"[\^$/<>\[\]{}\\@*+#]", r"\\\g<0>", text)


def _unit(word: Word, surface: bool) -> str:
    labels = (re.sub(r"[<>\s]", "_", label) for label in sub_labels(word.tag))
    tags = "".join(f"<{_escaped(label)}>" for label in labels)
    return "^" + f"{_escaped(word.form)}/" * surface + f"{_escaped(lemma_or_form(word))}{tags}$"


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    if isinstance(sentence.layout, Layout) and sentence.layout.format == "apertium":
        return rewritten(sentence.layout, taggings)
    return "".join(
        " ".join(_unit(w, options.surface) for w in t.words) + "\n\n" for t in taggings if t.words
    )
