"""Annotated files, for training and for evaluation."""

import gc
from collections.abc import Iterable

from wfst_tagger import formats
from wfst_tagger.errors import TaggerError, excerpt, notify
from wfst_tagger.files import FilePath, Source
from wfst_tagger.formats import vertical
from wfst_tagger.sentence import Sentence, Tag

UNKNOWN_WORD = Tag(xpos="?")


def read_corpus(
    paths: Iterable[FilePath],
    format: str | None = None,
    encoding: str | None = None,
    markup: bool = False,
) -> list[Sentence]:
    """The sentences of all the files. Every word has a tag."""
    collecting = gc.isenabled()
    gc.disable()  # nothing here is garbage, and looking for it doubles the time
    try:
        return [s for path in paths for s in _read(Source(path, encoding), format, markup)]
    finally:
        if collecting:
            gc.enable()


def _read(source: Source, format: str | None, markup: bool) -> list[Sentence]:
    name = format or formats.guess(source)
    if name == "text" and not format:  # not a corpus: `vertical` says best what is wrong with it
        name = "vertical"
    sentences = [s for s in formats.named(name).read(source, formats.Options(markup)) if s.forms]
    if not sentences:
        raise TaggerError(f"{source.name}: the corpus is empty")
    if name == "vertical":
        _check_columns(source, sentences)
    has_tags = any(any(tag) for sentence in sentences for tag in sentence.tags)
    if not has_tags and not any(any(sentence.readings) for sentence in sentences):
        line = (sentences[0].lines or [1])[0]
        raise source.error(line, f"the corpus has no tags (it was read as {name})")
    for sentence in sentences:
        if Tag() in sentence.tags:
            _fill_or_refuse(source, sentence)
        if any(last >= len(sentence.forms) for last, _ in sentence.multiwords.values()):
            raise source.error(sentence.lines[-1], "a range goes past the sentence's last word")
        sentence.layout = None
    if all(lemma in ("", "_") for sentence in sentences for lemma in sentence.lemmas):
        for sentence in sentences:
            sentence.lemmas = [""] * len(sentence.forms)
    return sentences


def _fill_or_refuse(source: Source, sentence: Sentence) -> None:
    for at, (form, line) in enumerate(zip(sentence.forms, sentence.lines, strict=True)):
        if any(sentence.tags[at]):
            continue
        if not sentence.readings:
            raise source.error(line, f"the word {excerpt(form)} has no tag")
        if sentence.readings[at]:
            cause = f"{excerpt(form)} has {len(sentence.readings[at])} readings"
            raise source.error(line, f"{cause}; a corpus has one a word")
        sentence.tags[at] = UNKNOWN_WORD


def _check_columns(source: Source, sentences: list[Sentence]) -> None:
    expected = None
    for sentence in sentences:
        rows = zip(sentence.forms, sentence.lines, sentence.layout.columns, strict=True)
        for form, line, columns in rows:
            if columns == 1 and vertical.MARKUP.fullmatch(form):
                raise source.error(line, f"{excerpt(form)} has no tag; for markup, use --markup")
            if columns == 1 and " " in form:
                raise source.error(line, "there are no tags here, or spaces where tabs are needed")
            if columns > 3 or (columns != (expected := expected or columns) and columns > 1):
                shape = "form and tag, or form, lemma and tag, alike on every line"
                raise source.error(line, f"this line has {columns} columns; a corpus has {shape}")
    if len(sentences) == 1 and len(sentences[0].forms) > 1000:
        notify(f"{source.name}: it is one sentence; are the blank lines between sentences missing?")
