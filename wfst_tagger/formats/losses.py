"""What tagging would lose of an input, as far as its start shows. Each case names its remedy."""

import re

from wfst_tagger.errors import TaggerError, excerpt, notify
from wfst_tagger.files import Source
from wfst_tagger.formats import conllu_plus, vertical

_LABEL = re.compile(r"\d+\.?|.*\w:|\d[\d:.]+")  # a line's number, a speaker or a time
_ADVICE = "--from text tags it all, --text-column one column, and --from vertical the first"


def check_vertical(source: Source, is_guessed: bool, has_markup: bool) -> None:
    lines = list(enumerate(source.head().split("\n"), 1))
    marked = (line for _, line in lines if line.startswith(("</", "<s>", "<s ", "<doc ")))
    if not has_markup and any(map(vertical.MARKUP.fullmatch, marked)):
        notify(
            f"{source.name}: lines such as <s> are tagged as words; --markup passes them through"
        )
    cut = ((number, line.rstrip().partition("\t")) for number, line in lines)
    rows = [(number, first, rest) for number, (first, _, rest) in cut if first and rest]
    are_labelled = 2 * sum(bool(_LABEL.fullmatch(first)) for _, first, _ in rows) > len(rows)
    for number, first, rest in rows if is_guessed else ():
        spaces = max(field.strip().count(" ") for field in rest.split("\t"))
        if are_labelled or spaces > first.count(" ") + 1:
            raise source.error(number, f"{excerpt(rest)} would be lost; {_ADVICE}")
    if rows:
        notify(f"{source.name}: the columns after the first are replaced")


def check_conllu(source: Source, needs_misc: bool) -> None:
    table = conllu_plus.Table.of(source)
    if table and not {"lemma", "upos", "xpos", "feats"} & {*table.names}:
        advice = "add LEMMA, UPOS, XPOS or FEATS to global.columns, or choose a format with --to"
        raise TaggerError(f"{source.name}:1: no column takes the tags; {advice}")
    if table and needs_misc and "misc" not in table.names:
        notify(f"{source.name}:1: it has no MISC column, so confidences and marks are left out")
