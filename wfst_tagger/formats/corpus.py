"""Annotated files, for training and for evaluation. A word's annotation may be left open."""

import gc
import math
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from wfst_tagger import formats
from wfst_tagger.arguments import checked_text
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Source
from wfst_tagger.formats import mishaps
from wfst_tagger.formats.layouts import Columns, parse_columns
from wfst_tagger.formats.vertical import VerticalBatch
from wfst_tagger.sentence import MISSING, Sentence, Tag, Word, check_size, composed, plain_tag

# A column is missing from a sentence if it would be empty by chance less often than this,
LEAST_CHANCE = 1e-3
# and from a corpus if that holds for this share of its sentences.
LEAST_LACKING = 0.01
SPARSE = 0.75  # of the words: a column that is blank so often says nothing by being blank
_NO_TAG = Tag()

# Each word is a `Word`, (form, tag) or (form, lemma, tag).
TaggedSentence: TypeAlias = Sequence[Word | Sequence[str]]


def read_corpus(
    paths: Iterable[FilePath | TaggedSentence],
    format: str | None = None,
    encoding: str | None = None,
    markup: bool = False,
    columns: Columns = None,
) -> list[Sentence]:
    """The sentences of all the files. A word has a tag, or else is in its sentence's `allowed`."""
    options = formats.Options(
        markup, columns=parse_columns(columns), annotated=True, is_corpus=True
    )
    collecting = gc.isenabled()
    gc.disable()  # nothing here is garbage, and looking for it doubles the time
    try:
        sentences = []
        for number, item in enumerate(paths, 1):
            if isinstance(item, str | os.PathLike):
                sentences += _read(Source(item, encoding), format, options)
            elif words := list(item):
                sentences.append(_from_memory(words, number))
        _open_missing_columns(sentences)
        return sentences
    finally:
        if collecting:
            gc.enable()


def _from_memory(words: TaggedSentence, number: int) -> Sentence:
    sentence = Sentence(file=f"sentence {number}")
    for at, word in enumerate(words, 1):
        if isinstance(word, Word):
            fields = [word.form, word.lemma, word.upos, word.xpos, word.feats]
            fields[3] = word.xpos if any(fields[2:]) else word.tag
        elif isinstance(word, tuple | list) and len(word) in (2, 3):
            fields = [word[0], word[1] if len(word) == 3 else "", "", word[-1], ""]
        else:
            fields = []
        if not fields or not all(isinstance(f, str) and not {*f} & {*"\t\r\n"} for f in fields):
            shape = "a Word, (form, tag) or (form, lemma, tag), of strings with no tab or line end"
            raise TaggerError(f"sentence {number}, word {at}: expected {shape}")
        fields = [checked_text(text, f"sentence {number}, word {at}") for text in fields]
        check_size(fields[0], at, f"{sentence.file}:{at}: ")
        sentence.forms.append(fields[0])
        sentence.lines.append(at)
        sentence.lemmas.append(fields[1])
        sentence.tags.append(Tag(*map(composed, fields[2:])))
        if not any(fields[2:]):
            sentence.allowed[at - 1] = ()
    return sentence


def _read(source: Source, format: str | None, options: formats.Options) -> list[Sentence]:
    name = format or formats.guess(source, may_be_whole=False)
    if name in ("conllu", "vertical") or (name == "text" and not format):
        source = mishaps.with_tabs(mishaps.unquoted(source))
        source, named = mishaps.without_heading(source)
        options = options._replace(columns=options.columns or named)
        name = format or formats.guess(source, may_be_whole=False)
    if name == "text" and not format:  # not a corpus: `vertical` says best what is wrong with it
        name = "vertical"
    if options.columns and name != "conllu":
        if format and name != "vertical":
            raise TaggerError(f"{source.name}: --columns needs vertical, and this is {name}")
        name = "vertical"
    sentences, widths = list[Sentence](), list[int]()
    for batch in formats.named(name).read(source, options):
        sentences += batch.to_sentences()
        if isinstance(batch, VerticalBatch) and len(batch):
            widths += batch.widths[: batch.words_of(len(batch) - 1).stop]
    if not sentences:
        raise TaggerError(f"{source.name}: the corpus is empty")
    if name == "vertical" and not options.columns:
        mishaps.check_rows(source, sentences, widths)
    if name in ("vertical", "horizontal"):
        _blank_placeholders(sentences)
    has_tags = any(any(tag) for sentence in sentences for tag in sentence.tags)
    if not has_tags and not any(any(sentence.readings) for sentence in sentences):
        line = (sentences[0].lines or [1])[0]
        raise source.error(line, f"the corpus has no tags (it was read as {name})")
    mishaps.check_forms(source, sentences)
    if name in ("conllu", "vertical") and not options.columns:
        mishaps.check_columns(source, sentences, name == "conllu")
    for sentence in sentences:
        for at, tag in enumerate(sentence.tags if _NO_TAG in sentence.tags else ()):
            if tag == _NO_TAG:
                readings = sentence.readings[at] if sentence.readings else ()
                sentence.allowed[at] = tuple(dict.fromkeys(plain_tag(r.tag) for r in readings))
    if all(lemma in ("", "_") for sentence in sentences for lemma in sentence.lemmas):
        for sentence in sentences:
            sentence.lemmas = [""] * len(sentence.forms)
    return sentences


def _blank_placeholders(sentences: Sequence[Sentence]) -> None:
    """`_` is a tag like any other, unless a word that has it also has another, or no lemma."""
    blank = plain_tag("_")
    if not (marked := [sentence for sentence in sentences if blank in sentence.tags]):
        return
    rows = [row for s in sentences for row in zip(s.forms, s.lemmas, s.tags, strict=True)]
    tagged = {form for form, _, tag in rows if tag != blank}
    if any(form in tagged or lemma == "_" for form, lemma, tag in rows if tag == blank):
        for sentence in marked:
            pairs = zip(sentence.lemmas, sentence.tags, strict=True)
            sentence.lemmas = ["" if pair == ("_", blank) else pair[0] for pair in pairs]
            sentence.tags = [_NO_TAG if tag == blank else tag for tag in sentence.tags]


def _open_missing_columns(sentences: Sequence[Sentence]) -> None:
    """A word whose sentence lacks a column may have any tag that agrees in the others."""
    tags = {tag for sentence in sentences for tag in sentence.tags} - {_NO_TAG}
    missing: dict[int, set[int]] = {}
    for column in range(len(_NO_TAG)):
        if any(tag[column] for tag in tags) and not all(tag[column] for tag in tags):
            for number in _lacking(sentences, column):
                missing.setdefault(number, set()).add(column)
    spelt = {str(tag) for tag in tags if tag.upos}  # another file may have these as strings
    no_upos = {tag for tag in tags if spelt and not tag.upos and tag.xpos not in spelt}
    for number, sentence in enumerate(sentences if missing or no_upos else ()):
        lacks = missing.get(number, set())
        for at, tag in enumerate(sentence.tags):
            if tag in no_upos or (lacks and any(tag) and (tag.upos or not spelt)):
                values = (MISSING if n in lacks else value for n, value in enumerate(tag))
                partial = Tag(*values)._replace(upos=MISSING) if tag in no_upos else Tag(*values)
                sentence.allowed[at], sentence.tags[at] = (partial,), _NO_TAG


def _lacking(sentences: Sequence[Sentence], column: int) -> list[int]:
    """The sentences with nothing in a column, if the other sentences make that too unlikely."""
    empty = [n for n, s in enumerate(sentences) if not any(tag[column] for tag in s.tags)]
    if len(empty) < LEAST_LACKING * len(sentences):
        return []

    def kind(tag: Tag) -> str:
        return tag.xpos if column == 0 else tag.upos or tag.xpos

    others = set(range(len(sentences))) - set(empty)
    seen, blank = Counter[str](), Counter[str]()
    for tag, count in Counter(tag for n in others for tag in sentences[n].tags).items():
        seen[kind(tag)] += count
        blank[kind(tag)] += count * (not tag[column])
    if blank.total() > SPARSE * seen.total():
        return []
    costs = {name: -math.log((blank[name] + 0.5) / (seen[name] + 0.5)) for name in seen}
    surprises = (sum(costs.get(kind(t), 0) for t in sentences[n].tags if any(t)) for n in empty)
    unlikely = sum(surprise > -math.log(LEAST_CHANCE) for surprise in surprises)
    return empty if unlikely >= LEAST_LACKING * len(sentences) else []
