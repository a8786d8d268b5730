"""From files to a tagger: the order in which the parts of a model are made."""

import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from wfst_tagger.arguments import checked_count, checked_text, listed
from wfst_tagger.dictionaries.counts import WordCounts, counted
from wfst_tagger.dictionaries.teacher import open_morphology
from wfst_tagger.equivalents import Equivalents
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath
from wfst_tagger.formats.corpus import TaggedSentence
from wfst_tagger.formats.layouts import Columns
from wfst_tagger.lexicon.analyser import Analyser
from wfst_tagger.lexicon.mapping import read_label_map
from wfst_tagger.model import Model
from wfst_tagger.model.additions import (
    Additions,
    GrammarSource,
    LanguageModel,
    Transducer,
    open_rules,
    open_word_model,
)
from wfst_tagger.model.header import AnalyserFile, Header, Options
from wfst_tagger.scoring.encoder.info import require_extra
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagger import Tagger
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.arguments import CorpusFormat, Lexical, Method, RawText
from wfst_tagger.training.corpus.corrections import read_corrections
from wfst_tagger.training.corpus.open_words import completed
from wfst_tagger.training.corpus.spellings import accents_of, signs_of, unified_corpus
from wfst_tagger.training.corpus.teaching import taught
from wfst_tagger.training.design import Design
from wfst_tagger.training.inputs import Dataset, Setup
from wfst_tagger.training.learned.weights import RECIPES
from wfst_tagger.training.lexicons import sorted_lexicons
from wfst_tagger.training.methods import fit
from wfst_tagger.training.progress import Progress, quietly
from wfst_tagger.training.rule_weights import with_rules
from wfst_tagger.training.text.cuts import with_tokeniser
from wfst_tagger.training.word_model import with_word_model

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
    language_model: LanguageModel = None,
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
    `language_model` is an ARPA file for the model to hold. By default one is estimated from any
    `raw` text, and False is for none.
    `progress(steps, label)` may wrap each long loop, as `rich.progress.track` does.
    """
    old = Model.load(update) if update else None
    seed = seed if type(seed) is int else checked_count(seed or 0, "the seed", -math.inf)
    method, format = (name and checked_text(name, "a name") for name in (method, format))
    files, texts = CorpusFormat(format, encoding, markup, columns), RawText(listed(raw), teacher)
    fitting = Method(
        method, design, [checked_text(m, "a method") for m in listed(stack)], encoder, old
    )
    lexical = Lexical(listed(lexicons), lexicon_columns, analyser, guesser, tag_map, dictionary)
    grammars = None if grammars is None else listed(grammars)
    fitting.check(chosen := fitting.chosen_design(encoding), texts)
    if not (sentences := files.read(corpus)):
        raise TaggerError("no corpus was given")
    held, paragraphs = files.read(dev) if dev else [], texts.paragraphs(encoding)
    signs = old.header.preferred_signs if old else signs_of(sentences)
    equivalents = Equivalents(signs)
    sentences, held = unified_corpus(sentences, equivalents), unified_corpus(held, equivalents)
    paragraphs = list(map(equivalents.unified, paragraphs))
    lexicon_files = lexical.lexicon_files(_unified_tags(sentences, held), encoding, equivalents)
    transducers = lexical.transducers(old)
    options = Options(chosen.method, seed, bool(dev), bool(learn_rules))
    header = _header(options, chosen, transducers, lexical, old, encoding).replace(
        preferred_signs=signs, accents=old.header.accents if old else accents_of(sentences)
    )
    setup = Setup(
        header, sorted_lexicons(lexicon_files, sentences, header.tag_map, old),
        transducers, chosen, old, progress, fitting.stack,
        dictionary=old.dictionary if old else None, raw_words=old.raw_words if old else None,
    )  # fmt: skip
    if dictionary:
        setup = replace(setup, dictionary=open_morphology(dictionary, encoding))
    if corrections:
        setup = replace(setup, corrections=read_corrections(corrections, encoding))
    if paragraphs:
        setup = replace(setup, raw_words=WordCounts.of(counted(paragraphs)))
    rule_set = open_rules(grammars or (), encoding)
    is_analysed = any(len(cohort) > 1 for sentence in sentences for cohort in sentence.readings)
    rule_set.report("first" if is_analysed else "joint", strict)  # not only after training
    vectors = _open_encoder(encoder) if encoder else None
    word_model = open_word_model(language_model, encoding)

    # The order of training. Each step goes on from the one before it, and none comes back here.
    gold = data = Dataset(completed(sentences, rule_set, setup), held)
    if teacher or (paragraphs and setup.method in RECIPES):
        data = taught(gold, paragraphs, teacher, setup)
    fitted = fit(data, setup)
    model = with_tokeniser(fitted.model, gold.corpus, paragraphs, old)
    if grammars:
        model = with_rules(model, Additions.of(model, grammars, encoding=encoding), gold, setup)
    elif old and grammars is None:
        model = _with_old_rules(model, old)
    if word_model is not False:
        model = with_word_model(model, word_model, gold, paragraphs, old)
    if vectors:
        from wfst_tagger.training.learned.encoder import with_encoder

        model = with_encoder(fitted._replace(model=model), gold.corpus, vectors, progress)
    return Tagger(Engine.of(model))


def _header(
    options: Options,
    design: Design,
    transducers: Sequence[Analyser],
    lexical: Lexical,
    old: Model | None,
    encoding: str | None,
) -> Header:
    tag_map, dictionary = lexical.tag_map, lexical.dictionary
    files = {
        t.role: AnalyserFile(t.source if isinstance(t.source, str) else "", t.checksum)
        for t in transducers
    }
    return Header(
        options,
        analyser=files.get("analyser"),
        guesser=files.get("guesser"),
        tag_map=read_label_map(tag_map, encoding) if tag_map else old.header.tag_map if old else {},
        dictionary=Path(dictionary).stem if dictionary else old.header.dictionary if old else None,
        design=design.text,
        templates=list(design.templates) or None,
    )


def _open_encoder(name: FilePath) -> "Vectors":
    require_extra()
    from wfst_tagger.scoring.encoder.vectors import Vectors

    return Vectors(os.fspath(name))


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
