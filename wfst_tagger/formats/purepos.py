"""PurePos's format: a sentence a line, of `word#lemma#tag` or `word{{lemma[tag]$$score||…}}`."""

import math
import re
from collections.abc import Iterator, Sequence
from os.path import commonprefix

from wfst_tagger.errors import excerpt
from wfst_tagger.files import Source
from wfst_tagger.files.rows import parse_number
from wfst_tagger.formats.analysed import add_word
from wfst_tagger.formats.base import Options, lemma_or_form
from wfst_tagger.sentence import Reading, Sentence, Tagging, bounded, composed

_ANALYSIS = re.compile(r"(.+?)(\[.+\])(?:\$\$(.*))?")


def read(source: Source, options: Options) -> Iterator[Sentence]:
    for number, line in source.lines():
        sentence = Sentence(file=source.name)
        for token in re.findall(r"[^ \t]+", line):
            if listed := re.fullmatch(r"(.*?)\{\{(.*)\}\}", token):
                analyses = filter(None, listed[2].split("||"))
                readings = [_reading(source, number, analysis) for analysis in analyses]
                add_word(sentence, listed[1], number, readings)
            elif re.search(r".\{\{.*\[", token):
                raise source.error(number, f"{excerpt(token)} has no closing }}}}")
            else:
                add_word(sentence, *_annotated(token, number))
        if sentence.forms:
            yield sentence


def _annotated(token: str, line: int) -> tuple[str, int, list[Reading]]:
    """A form and a lemma may hold `#` too. They part where they are most alike."""
    found = re.fullmatch(r"(.+#.+)#(.+)", token)
    if not found:
        return token, line, []
    both = found[1]
    splits = [(both[:at], both[at + 1 :]) for at in range(1, len(both) - 1) if both[at] == "#"]
    form, lemma = max(splits[:50], key=lambda pair: len(commonprefix([p.lower() for p in pair])))
    return form, line, [Reading(composed(lemma), composed(found[2]))]


def _reading(source: Source, line: int, analysis: str) -> Reading:
    """A score is a probability or, if it is negative, the logarithm of one."""
    found = _ANALYSIS.fullmatch(composed(analysis))
    score = parse_number(found[3] or "1") if found else None
    if not found or score is None:
        cause = f"expected lemma[tag] or lemma[tag]$$score, not {excerpt(analysis)}"
        raise source.error(line, cause)
    weight = -score if score < 0 else -math.log(max(score, 1e-13))
    return Reading(found[1], found[2], bounded(weight))


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    return "".join(
        " ".join(f"{w.form}#{lemma_or_form(w)}#{w.tag}".replace(" ", "\xa0") for w in tagging.words)
        + f"$${-tagging.cost:.4f}$$" * options.ranked
        + "\n"
        for tagging in taggings
        if tagging.words
    )
