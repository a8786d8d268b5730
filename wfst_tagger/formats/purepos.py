"""PurePos's format: a sentence a line, of `word#lemma#tag` or `word{{lemma[tag]$$score||…}}`."""

import math
import re
from collections.abc import Iterator
from os.path import commonprefix

from wfst_tagger.errors import excerpt
from wfst_tagger.files import Source
from wfst_tagger.files.rows import parse_number
from wfst_tagger.formats.analyses import annotation_of, check_readings
from wfst_tagger.formats.base import Options, by_lines, each_tagging, lemma_or_form
from wfst_tagger.formats.batch import Batch
from wfst_tagger.sentence import Reading, Tagging, bounded, composed

_ANALYSIS = re.compile(r"(.+?)(\[.+\])(?:\$\$(.*))?")


def read(source: Source, options: Options) -> Iterator[Batch]:
    def add(batch: Batch, number: int, line: str) -> None:
        if words := [_word(source, number, token) for token in re.findall(r"[^ \t]+", line)]:
            batch.add_sentence([form for form, _ in words], number)
            batch.readings.extend(readings for _, readings in words)
            batch.annotation.extend(annotation_of(r) for _, r in words if options.annotated)

    return by_lines(source, Batch, add)


def _word(source: Source, line: int, token: str) -> tuple[str, tuple[Reading, ...]]:
    """A form and a lemma may hold `#` too. They part where they are most alike."""
    if listed := re.fullmatch(r"(.*?)\{\{(.*)\}\}", token):
        analyses = list(filter(None, listed[2].split("||")))
        check_readings(listed[1], len(analyses), source.name, line)
        return listed[1], tuple(_reading(source, line, analysis) for analysis in analyses)
    if re.search(r".\{\{.*\[", token):
        raise source.error(line, f"{excerpt(token)} has no closing }}}}")
    if not (found := re.fullmatch(r"(.+#.+)#(.+)", token)):
        return token, ()
    both = found[1]
    splits = [(both[:at], both[at + 1 :]) for at in range(1, len(both) - 1) if both[at] == "#"]
    form, lemma = max(splits[:50], key=lambda pair: len(commonprefix([p.lower() for p in pair])))
    return form, (Reading(composed(lemma), composed(found[2])),)


def _reading(source: Source, line: int, analysis: str) -> Reading:
    """A score is a probability or, if it is negative, the logarithm of one."""
    found = _ANALYSIS.fullmatch(composed(analysis))
    score = parse_number(found[3] or "1") if found else None
    if not found or score is None:
        cause = f"expected lemma[tag] or lemma[tag]$$score, not {excerpt(analysis)}"
        raise source.error(line, cause)
    weight = -score if score < 0 else -math.log(max(score, 1e-13))
    return Reading(found[1], found[2], bounded(weight))


def write(batch: Batch, sentences: range, options: Options) -> bytes:
    def line(tagging: Tagging, _: int) -> str:
        words = (f"{w.form}#{lemma_or_form(w)}#{w.tag}".replace(" ", "\xa0") for w in tagging.words)
        return " ".join(words) + f"$${-tagging.cost:.4f}$$" * options.ranked + "\n"

    return each_tagging(batch, sentences, line)
