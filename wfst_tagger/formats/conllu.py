"""CoNLL-U. Tagging changes LEMMA, UPOS, XPOS and FEATS, and no other byte."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from wfst_tagger.errors import excerpt
from wfst_tagger.files import Source
from wfst_tagger.formats import conllu_plus
from wfst_tagger.formats.base import Options
from wfst_tagger.formats.untagged import untagged_rows
from wfst_tagger.sentence import Sentence, Tag, Tagging, Word, composed

COLUMNS = 10
UNNUMBERED = -1
_ESCAPES = str.maketrans({" ": r"\s", "\t": r"\t", "\n": r"\n", "\r": r"\r"})
_OWN_COMMENT = re.compile(r"# (rank|cost|breaches) = -?[\d.]+")


class Layout(NamedTuple):
    lines: list[str]
    first: int  # the number of the first line in its file
    plus: conllu_plus.Table | None = None


def read(source: Source, options: Options) -> Iterator[Sentence]:
    table = conllu_plus.Table.of(source, options.columns)
    if table is None:
        yield from parse(source, source.lines())
        return
    for sentence in parse(source, table.standard(source.lines())):
        sentence.layout = sentence.layout._replace(
            plus=table.taken(sentence.layout.first, len(sentence.layout.lines))
        )
        yield sentence


def parse(source: Source, lines: Iterable[tuple[int, str]]) -> Iterator[Sentence]:
    sentence = None
    for number, line in lines:
        row = line.split("\t")
        if sentence and len(row) == COLUMNS and row[0] == str(len(sentence.forms) + 1) and row[9]:
            _add_word(sentence, number, row)
            sentence.layout.lines.append(line)
            continue
        if sentence and sentence.forms and line.startswith(("# sent_id", "1\t", "1-")):
            yield sentence  # the blank line is missing
            sentence = None
        if not row[0].isdigit() and not line.strip():
            if sentence:
                yield sentence
            sentence = None
            continue
        if sentence is None:
            sentence = Sentence(file=source.name, layout=Layout([], number))
        if line[0] == "#":
            sentence.opens_paragraph |= line.startswith(("# newpar", "# newdoc"))
            line = line.rstrip("\t")
        else:
            if len(row) != COLUMNS or not row[-1]:
                line, row = _repaired(source, number, line)
            _add_row(source, sentence, number, row)
        sentence.layout.lines.append(line)
    if sentence:
        yield sentence


def _repaired(source: Source, number: int, line: str) -> tuple[str, list[str]]:
    line = line.rstrip("\t ")
    row = line.split("\t")
    if len(row) == COLUMNS:
        return line, row
    if len(row) < COLUMNS <= len(line.split()):
        raise source.error(number, "there are spaces between columns, where CoNLL-U needs tabs")
    raise source.error(number, f"CoNLL-U has {COLUMNS} columns, and this line has {len(row)}")


def _add_row(source: Source, sentence: Sentence, number: int, row: list[str]) -> None:
    at = len(sentence.forms)
    if row[0] == str(at + 1):
        _add_word(sentence, number, row)
    elif span := re.fullmatch(r"(\d+)-(\d+)", row[0]):
        last = int(span[2]) - 1
        if not at + 1 == int(span[1]) <= last or not row[1]:
            raise source.error(number, f"the range {row[0]} is empty, or not before its words")
        sentence.multiwords[at] = (last, row[1])
        if _is_unspaced(row[9]):
            sentence.spacing[last] = ""
    elif row[0].isdigit():
        advice = "; is there a blank line inside the sentence?" * (at == 0)
        raise source.error(number, f"expected word {at + 1}, found word {row[0]}{advice}")
    elif not re.fullmatch(r"\d+\.\d+", row[0]):
        raise source.error(number, f"{excerpt(row[0])} is not a word's number")


def _add_word(sentence: Sentence, number: int, row: list[str]) -> None:
    _, form, lemma, upos, xpos, feats, _, _, _, misc = row
    if misc != "_" and _is_unspaced(misc):
        sentence.spacing[len(sentence.forms)] = ""
    sentence.add(form, number)
    sentence.lemmas.append("" if lemma == "_" != form else lemma)
    sentence.tags.append(_tag(upos, xpos, feats))


def _is_unspaced(misc: str) -> bool:
    return "SpaceAfter=No" in misc and "SpaceAfter=No" in misc.split("|")


@lru_cache(maxsize=1 << 14)
def _tag(*columns: str) -> Tag:
    return Tag(*("" if column == "_" else composed(column.strip()) for column in columns))


def tag_columns(tag: Tag | Word) -> str:
    return f"{tag.upos or '_'}\t{tag.xpos or '_'}\t{tag.feats or '_'}"


def write(sentence: Sentence, taggings: Sequence[Tagging], options: Options) -> str:
    blocks = []
    for rank, tagging in enumerate(taggings, 1):
        if isinstance(sentence.layout, Layout):
            lines = _retagged(sentence.layout, sentence.lines, tagging.words)
        elif sentence.forms:
            lines = _new_lines(sentence, tagging.words, options)
        else:
            return ""
        if sentence.guessed:
            lines = [_marked(line, sentence.guessed) for line in lines]
        if options.ranked and sentence.forms:
            lines = _ranked(lines, rank, tagging)
        blocks.append("\n".join(lines) + "\n\n")
    return "".join(blocks)


def _retagged(layout: Layout, places: list[int], words: list[Word]) -> list[str]:
    lines = list(layout.lines)
    for place, word in zip(places, words, strict=True):
        at = place - layout.first
        number, form, _, _, _, _, rest = lines[at].split("\t", 6)
        if word.confidence is not None:
            rest = _with_confidence(rest, word.confidence)
        lines[at] = f"{number}\t{form}\t{word.lemma or '_'}\t{tag_columns(word)}\t{rest}"
    return layout.plus.restored(lines, layout.first) if layout.plus else lines


def numbered(written: str, number: int) -> str:
    """A sentence that was written as `UNNUMBERED`, with its place in the whole text."""
    return re.sub(f"(?m)^# sent_id = {UNNUMBERED}", f"# sent_id = {number}", written)


def _with_confidence(line: str, confidence: float) -> str:
    return _with_misc(line, "Confidence", f"{confidence:.4f}")


def _marked(line: str, guessed: Collection[int]) -> str:
    number = line.partition("\t")[0]
    is_guessed = number.isdecimal() and int(number) - 1 in guessed
    return _with_misc(line, "Unknown", "Yes") if is_guessed else line


def _with_misc(line: str, key: str, value: str) -> str:
    start, _, misc = line.rpartition("\t")
    kept = [item for item in misc.split("|") if item != "_" and not item.startswith(f"{key}=")]
    return f"{start}\t{'|'.join([*kept, f'{key}={value}'])}"


def _ranked(lines: list[str], rank: int, tagging: Tagging) -> list[str]:
    """A file that was ranked before loses its old ranks. Later taggings get ids of their own."""
    if any(line.startswith("# rank = ") for line in lines):
        lines = [line for line in lines if not _OWN_COMMENT.fullmatch(line)]
    if rank > 1:
        lines = [f"{line}-{rank}" if line.startswith("# sent_id") else line for line in lines]
    comments = next(at for at, line in enumerate(lines) if not line.startswith("#"))
    added = [f"# rank = {rank}", f"# cost = {tagging.cost:.4f}"]
    added += [f"# breaches = {tagging.breaches}"] * bool(tagging.breaches)
    return lines[:comments] + added + lines[comments:]


def _new_lines(sentence: Sentence, words: list[Word], options: Options) -> list[str]:
    """Of a sentence from another format. The taggings of a lattice may differ in their words."""
    if len(words) != len(sentence.forms):
        sentence = Sentence([word.form for word in words])
    lines = untagged(sentence, options).split("\n")[:-2]
    places = [at for at, line in enumerate(lines) if line.partition("\t")[0].isdigit()]
    return _retagged(Layout(lines, 0), places, words)


def untagged(sentence: Sentence, options: Options) -> str:
    """A sentence from another format, with `_` where its tags will go."""
    if sentence.multiwords and not options.multiwords:
        sentence = _without_multiwords(sentence)
    rows = untagged_rows(
        sentence.forms, _misc_column(sentence, options.ranges), sentence.multiwords
    )
    return "\n".join([*_comments(sentence), rows, ""])


def _comments(sentence: Sentence) -> list[str]:
    comments = (
        [f"# newdoc id = {_on_one_line(sentence.document)}"] if sentence.opens_document else []
    )
    comments += ["# newpar"] * sentence.opens_paragraph
    if sentence.offsets:
        comments += [f"# sent_id = {sentence.number}"] * bool(sentence.number)
        comments.append(f"# text = {sentence.text()}")
    for name, cell in (sentence.row or {}).items():
        comments.append(_on_one_line(f"# row {name} = {cell}"))
    return comments


def _on_one_line(text: str) -> str:
    return " ".join(text.splitlines())


def _misc_column(sentence: Sentence, with_ranges: bool) -> dict[int, str]:
    """A token's MISC stands at its last word."""
    misc = {}
    for at, space in sentence.spacing.items():
        if space != " ":
            misc[at] = f"SpacesAfter={_escaped(space)}" if space else "SpaceAfter=No"
    for _, first, last in sentence.tokens() if with_ranges and sentence.offsets else ():
        span = f"TokenRange={sentence.offsets[first][0]}:{sentence.offsets[last][1]}"
        misc[last] = f"{misc[last]}|{span}" if last in misc else span
    return misc


def _without_multiwords(sentence: Sentence) -> Sentence:
    """Words that spell their token cling together. The others are written apart."""
    spacing = dict(sentence.spacing)
    for first, (last, token) in sentence.multiwords.items():
        if "".join(sentence.forms[first : last + 1]) == token:
            spacing |= dict.fromkeys(range(first, last), "")
    return sentence.replace(spacing=spacing, multiwords={})


@lru_cache
def _escaped(space: str) -> str:
    return re.sub(r"\s", lambda found: f"\\u{ord(found[0]):04X}", space.translate(_ESCAPES))
