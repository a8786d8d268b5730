"""From files to a tagger: the order in which the parts of a model are made."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from wfst_tagger.dictionaries.counts import WordCounts, counted
from wfst_tagger.dictionaries.teacher import open_morphology
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath, Source
from wfst_tagger.formats.corpus import TaggedSentence, read_corpus
from wfst_tagger.formats.layouts import Columns
from wfst_tagger.lexicon.mapping import read_label_map
from wfst_tagger.lexicon.wordlist import WordList, read_lexicon
from wfst_tagger.model import Model
from wfst_tagger.model.additions import (
    Additions,
    GrammarSource,
    Transducer,
    listed,
    open_rules,
    open_transducer,
)
from wfst_tagger.model.header import AnalyserFile, Header, Options
from wfst_tagger.scoring.encoder.info import require_extra
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagger import Tagger
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.corpus.corrections import read_corrections
from wfst_tagger.training.corpus.open_words import completed
from wfst_tagger.training.corpus.teaching import taught
from wfst_tagger.training.design import Design, parse_design, read_design, stock_design
from wfst_tagger.training.inputs import Dataset, Setup
from wfst_tagger.training.learned.weights import RECIPES
from wfst_tagger.training.methods import fit
from wfst_tagger.training.progress import Progress, quietly
from wfst_tagger.training.rule_weights import with_rules
from wfst_tagger.training.settings import COUNTED_METHODS, METHODS
from wfst_tagger.training.text.cuts import with_tokeniser

if TYPE_CHECKING:
    from wfst_tagger.scoring.encoder.vectors import Vectors


def train(
    corpus: FilePath | Iterable[FilePath | TaggedSentence],
    *,
    method: str | None = None,
    dev: FilePath | Iterable[TaggedSentence] | None = None,
    lexicons: Iterable[FilePath] = (),
    analyser: Transducer | None = None,
    grammars: Iterable[GrammarSource] | None = None,
    tag_map: FilePath | None = None,
    learn_rules: bool = False,
    strict: bool = False,
    update: FilePath | None = None,
    seed: int = 0,
    format: str | None = None,
    encoding: str | None = None,
    markup: bool = False,
    progress: Progress = quietly,
    columns: Columns = None,
    lexicon_columns: Columns = None,
    raw: FilePath | Iterable[FilePath] = (),
    teacher: FilePath | None = None,
    encoder: FilePath | None = None,
    stack: str | Iterable[str] = (),
    design: FilePath | None = None,
    guesser: Transducer | None = None,
    dictionary: FilePath | None = None,
    corrections: FilePath | None = None,
) -> Tagger:
    """Train a tagger on one or more annotated files. The same arguments give the same model.

    In place of files, `corpus` and `dev` may be sentences: lists of `Word`s, of (form, tag) or of
    (form, lemma, tag).

    `method` is `crf` unless said, or that of the model that `update` names, whose counts the
    corpus is added to. `dev` is held-out text to tune on; without it a tenth of the corpus serves.
    `columns` and `lexicon_columns` name the columns of those files, as in `_,tag,form`.
    With `learn_rules`, every hard rule becomes one whose weight is learned.
    `raw` is untagged text to learn from too, as the model `teacher` tags it if there is one.
    `encoder` names a Hugging Face encoder or its folder. `stack` has the methods of first passes.
    `design` is a TOML file that changes a method. `analyser` and `guesser` are transducers' files,
    or `pynini.Fst`s, which the model then holds. It also holds the `dictionary`: Hunspell's, by its
    name or file, a word list or a UniMorph table. That dictionary's licence applies to it.
    `corrections` lists the usual tags of words that analysed text leaves ambiguous.
    `progress(steps, label)` may wrap each long loop, as `rich.progress.track` does.
    """
    old = Model.load(update) if update else None
    designed = _chosen_design(method, design, old, encoding)
    method, stack = _checked_method(designed.method, old), listed(stack)
    _check_together(method, stack, old, bool(raw := listed(raw)), teacher, encoder)
    sentences = read_corpus(listed(corpus), format, encoding, markup, columns)
    if not sentences:
        raise TaggerError("no corpus was given")
    held = read_corpus(listed(dev), format, encoding, markup, columns) if dev else []
    paragraphs = [paragraph for path in raw for paragraph in _paragraphs(Source(path, encoding))]
    tags = _unified_tags(sentences, held)
    lists = (read_lexicon(path, tags, encoding, lexicon_columns) for path in listed(lexicons))
    entries = list(chain.from_iterable(lists))
    given = {"analyser": analyser, "guesser": guesser}
    transducers = [t for role in given if (t := open_transducer(role, given[role], old))]
    files = {
        t.role: AnalyserFile(t.source if isinstance(t.source, str) else "", t.checksum)
        for t in transducers
    }
    header = Header(
        Options(method, seed, bool(dev), learn_rules),
        analyser=files.get("analyser"),
        guesser=files.get("guesser"),
        tag_map=read_label_map(tag_map, encoding) if tag_map else old.header.tag_map if old else {},
        dictionary=Path(dictionary).stem if dictionary else old.header.dictionary if old else None,
        design=designed.text,
        templates=list(designed.templates) or None,
    )
    word_list = WordList.of([*(old.word_list.entries() if old else ()), *entries])
    setup = Setup(
        header, word_list, transducers, designed, old, progress, stack,
        dictionary=old.dictionary if old else None, raw_words=old.raw_words if old else None,
    )  # fmt: skip
    if dictionary:
        setup = replace(setup, dictionary=open_morphology(dictionary, encoding))
    if corrections:
        setup = replace(setup, corrections=read_corrections(corrections, encoding))
    if paragraphs:
        setup = replace(setup, raw_words=WordCounts.of(counted(paragraphs)))
    grammars = None if grammars is None else listed(grammars)
    rules = open_rules(grammars or (), encoding)
    is_analysed = any(len(cohort) > 1 for sentence in sentences for cohort in sentence.readings)
    rules.report("first" if is_analysed else "joint", strict)  # now, and not after training
    vectors = _open_encoder(encoder) if encoder else None

    # The order of training. Each step goes on from the one before it, and none comes back here.
    gold = data = Dataset(completed(sentences, rules, setup), held)
    if teacher or (paragraphs and method in RECIPES):
        data = taught(gold, paragraphs, teacher, setup)
    fitted = fit(data, setup)
    model = with_tokeniser(fitted.model, gold.corpus, paragraphs, old)
    if grammars:
        model = with_rules(model, Additions.of(model, grammars, encoding=encoding), gold, setup)
    elif old and grammars is None:
        model = _with_old_rules(model, old)
    if vectors:
        from wfst_tagger.training.learned.encoder import with_encoder

        model = with_encoder(fitted._replace(model=model), gold.corpus, vectors, progress)
    return Tagger(Engine.of(model))


def _open_encoder(name: FilePath) -> "Vectors":
    require_extra()
    from wfst_tagger.scoring.encoder.vectors import Vectors

    return Vectors(os.fspath(name))


def _check_together(
    method: str,
    stack: Sequence[str],
    old: Model | None,
    has_raw: bool,
    teacher: FilePath | None,
    encoder: FilePath | None,
) -> None:
    for first in stack:
        _checked_method(first, None)
    if (stack or encoder) and method not in RECIPES:
        raise TaggerError(f"--stack and --encoder need a learned method, such as crf; not {method}")
    if teacher and not has_raw:
        raise TaggerError("--teacher needs text to tag; name it with --raw")
    if teacher and old:
        raise TaggerError("--teacher cannot be used with --update")


def _paragraphs(source: Source) -> list[str]:
    found = [paragraph for paragraph in re.split(r"\n\s*\n", source.text()) if paragraph.strip()]
    if not found:
        raise TaggerError(f"{source.name}: there is no text in it")
    return found


def _chosen_design(
    method: str | None, path: FilePath | None, old: Model | None, encoding: str | None
) -> Design:
    if path is not None:
        return read_design(path, method and _checked_method(method, old), encoding)
    if old and old.header.design and method in (None, old.method):
        return parse_design(
            old.header.design, f"the design of {old.name}", _checked_method(None, old)
        )
    return stock_design(_checked_method(method, old))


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


def _unified_tags(corpus: Sequence[Sentence], dev: Sequence[Sentence]) -> set[str]:
    """The corpus's tags. One that a file has as a string and another in columns is made one."""
    trained, others = (set(chain.from_iterable(s.tags for s in part)) for part in (corpus, dev))
    spelt = {str(tag): tag for tag in [*sorted(others), *sorted(trained)]}
    if len(spelt) < len(trained | others):
        for sentence in chain(corpus, dev):
            sentence.tags = [spelt[str(tag)] for tag in sentence.tags]
    tags = set(map(str, trained)) - {""}
    if dev and tags and tags.isdisjoint(map(str, others)):
        raise TaggerError(f"{dev[0].file}: it has none of the corpus's tags, so it cannot tune")
    return tags


def _with_old_rules(model: Model, old: Model) -> Model:
    if old.header.acceptors:
        raise TaggerError(f"{old.name}: its acceptors are tied to its tags; give --grammar again")
    if old.header.grammar:
        notify(f"{old.name}: its grammar's weights are kept; --grammar would learn them again")
    texts = old.header.grammar_texts
    return model.changed(model.header.replace(grammar=old.header.grammar, grammar_texts=texts))
