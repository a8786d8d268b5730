"""The arguments of `train`, in groups. Each group reads and checks its own."""

import os
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from wfst_tagger.arguments import listed
from wfst_tagger.documents.document import Document, contents_of
from wfst_tagger.documents.syntaxes import PLAIN, syntax_of
from wfst_tagger.equivalents import Equivalents
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Source
from wfst_tagger.files.folders import files_in
from wfst_tagger.formats.corpus import TaggedSentence, read_corpus
from wfst_tagger.formats.layouts import Columns
from wfst_tagger.lexicon.analyser import Analyser
from wfst_tagger.lexicon.wordlist import read_lexicon, unified
from wfst_tagger.model import Model
from wfst_tagger.model.additions import Transducer, open_transducer
from wfst_tagger.sentence import Sentence
from wfst_tagger.training.design import Design, parse_design, read_design, stock_design
from wfst_tagger.training.learned.weights import RECIPES
from wfst_tagger.training.lexicons import LexiconFile
from wfst_tagger.training.settings import COUNTED_METHODS, METHODS


class CorpusFormat(NamedTuple):
    format: str | None
    encoding: str | None  # of every other file too
    markup: bool
    columns: Columns

    def read(self, corpus: FilePath | Iterable[FilePath | TaggedSentence]) -> list[Sentence]:
        return read_corpus(listed(corpus), self.format, self.encoding, self.markup, self.columns)


class RawText(NamedTuple):
    files: Sequence[FilePath]
    teacher: FilePath | None

    def paragraphs(self, encoding: str | None) -> list[str]:
        return [text for path in self.files for text in _paragraphs(path, encoding)]


class Method(NamedTuple):
    """How the weights are estimated."""

    name: str | None
    design: FilePath | None
    stack: Sequence[str]
    encoder: FilePath | None
    old: Model | None  # the model that is updated

    def chosen_design(self, encoding: str | None) -> Design:
        name, old = self.name, self.old
        if self.design is not None:
            return read_design(self.design, name and _checked_method(name, old), encoding)
        if old and old.header.design and name in (None, old.method):
            source = f"the design of {old.name}"
            return parse_design(old.header.design, source, _checked_method(None, old))
        return stock_design(_checked_method(name, old))

    def check(self, design: Design, raw: RawText) -> None:
        name = _checked_method(design.method, self.old)
        for first in self.stack:
            _checked_method(first, None)
        if (self.stack or self.encoder) and name not in RECIPES:
            needed = "a learned method, such as crf"
            raise TaggerError(f"--stack and --encoder need {needed}; not {name}")
        if raw.teacher and not raw.files:
            raise TaggerError("--teacher needs text to tag; name it with --raw")
        if raw.teacher and self.old:
            raise TaggerError("--teacher cannot be used with --update")


class Lexical(NamedTuple):
    """What is known of words, beside the corpus."""

    lexicons: Sequence[FilePath]
    lexicon_columns: Columns
    analyser: Transducer | None
    guesser: Transducer | None
    tag_map: FilePath | None
    dictionary: FilePath | None

    def lexicon_files(
        self, tags: set[str], encoding: str | None, equivalents: Equivalents
    ) -> list[LexiconFile]:
        return [
            LexiconFile(
                os.fspath(path),
                unified(read_lexicon(path, tags, encoding, self.lexicon_columns), equivalents),
            )
            for path in self.lexicons
        ]

    def transducers(self, old: Model | None) -> list[Analyser]:
        given = {"analyser": self.analyser, "guesser": self.guesser}
        return [found for role in given if (found := open_transducer(role, given[role], old))]


def _paragraphs(path: FilePath, encoding: str | None) -> list[str]:
    """Of a file, or of a folder's files."""
    texts = list[str]()
    for name in files_in(os.fspath(path)) if os.path.isdir(path) else [path]:
        if (syntax := syntax_of(source := Source(name, encoding))) == PLAIN:
            texts += re.split(r"\n\s*\n", source.text())
        else:
            document = Document(contents_of(source, syntax).text, syntax, source.name)
            texts += (block.plain_text() for block in document.paragraphs())
    if not (found := [paragraph for paragraph in texts if paragraph.strip()]):
        raise TaggerError(f"{Source(path).name}: there is no text in it")
    return found


def _checked_method(method: str | None, old: Model | None) -> str:
    if method is not None and method not in METHODS:
        raise TaggerError(f"there is no method {method!r}; the methods are {', '.join(METHODS)}")
    method = method or (old.method if old else "crf")
    if old and method not in COUNTED_METHODS:
        raise TaggerError(
            f"{old.name}: a {method} model cannot be updated, since its weights are learned from "
            f"the sentences; train on both corpora, or use --method {' or '.join(COUNTED_METHODS)}"
        )
    return method
