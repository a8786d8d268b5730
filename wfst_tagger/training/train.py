"""From files to a tagger: the order in which the parts of a model are made."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from wfst_tagger.automata.phases import Ints
from wfst_tagger.automata.tables import grouped
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath, Source
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.formats.layouts import Columns
from wfst_tagger.lexicon.analyser import Analyser
from wfst_tagger.lexicon.mapping import read_label_map
from wfst_tagger.lexicon.wordlist import WordList, read_lexicon
from wfst_tagger.model import Model
from wfst_tagger.model.additions import Additions, GrammarSource, listed, open_analyser, open_rules
from wfst_tagger.model.header import AnalyserFile, Header, Options
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.rules.script import DEFAULT_WEIGHT
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagger import Tagger
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.bigram import bigram_machines
from wfst_tagger.training.compiler import Compiler, with_machines
from wfst_tagger.training.counts import Counts, Hidden
from wfst_tagger.training.learned import RECIPES
from wfst_tagger.training.open_words import completed, is_guessed
from wfst_tagger.training.progress import Progress, held_out, quietly
from wfst_tagger.training.rule_weights import learn_rule_weights
from wfst_tagger.training.tokens import with_tokeniser
from wfst_tagger.training.tuning import Contextual, blended, fit_temperature, sample

COUNTED_METHODS = ("hmm", "contextual", "bigram")
METHODS = (*RECIPES, *COUNTED_METHODS)
RULE_TRIAL_SHARE, RULE_TRIAL_WORDS = 4, 60_000  # rules are tried on a quarter of the corpus too


def train(
    corpus: FilePath | Iterable[FilePath],
    *,
    method: str | None = None,
    dev: FilePath | None = None,
    lexicons: Iterable[FilePath] = (),
    analyser: FilePath | None = None,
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
) -> Tagger:
    """Train a tagger on one or more annotated files. The same arguments give the same model.

    `method` is `crf` unless said, or that of the model that `update` names, whose counts the
    corpus is added to. `dev` is held-out text to tune on; without it a tenth of the corpus serves.
    `columns` and `lexicon_columns` name the columns of those files, as in `_,tag,form`.
    With `learn_rules`, every hard rule becomes one whose weight is learned.
    `progress(steps, label)` may wrap each long loop, as `rich.progress.track` does.
    """
    old = Model.load(update) if update else None
    method = _checked_method(method, old)
    sentences = read_corpus(listed(corpus), format, encoding, markup, columns)
    if not sentences:
        raise TaggerError("no corpus was given")
    held = read_corpus([dev], format, encoding, markup, columns) if dev else []
    paragraphs = [own for path in listed(raw) for own in _paragraphs(Source(path, encoding))]
    tags = _unified_tags(sentences, held)
    lists = (read_lexicon(path, tags, encoding, lexicon_columns) for path in listed(lexicons))
    entries = list(chain.from_iterable(lists))
    source = open_analyser(old, analyser) if old else Analyser(analyser) if analyser else None
    header = Header(
        Options(method, seed, bool(dev), learn_rules),
        AnalyserFile(source.path, source.checksum) if source else None,
        read_label_map(tag_map, encoding) if tag_map else old.header.tag_map if old else {},
    )
    word_list = WordList.of([*(old.word_list.entries() if old else ()), *entries])
    trainer = _Trainer(header, word_list, source, old, progress)
    grammars = None if grammars is None else listed(grammars)
    rules = open_rules(grammars or (), encoding)
    is_analysed = any(len(own) > 1 for sentence in sentences for own in sentence.readings)
    rules.report("first" if is_analysed else "joint", strict)  # now, and not after training
    sentences = completed(sentences, rules, trainer.hmm_of_settled, progress)

    model = with_tokeniser(trainer.fit(sentences, held), sentences, paragraphs, old)
    if grammars:
        additions = Additions.of(model, grammars, encoding=encoding)
        model = trainer.with_rules(model, additions, learn_rules, sentences, held)
    elif old and grammars is None:
        model = _with_old_rules(model, old)
    return Tagger(Engine.of(model))


def _paragraphs(source: Source) -> list[str]:
    found = [own for own in re.split(r"\n\s*\n", source.text()) if own.strip()]
    if not found:
        raise TaggerError(f"{source.name}: there is no text in it")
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


def _unified_tags(corpus: Sequence[Sentence], dev: Sequence[Sentence]) -> set[str]:
    """The corpus's tags. One that a file has as a string and another in columns is made one."""
    own, others = (set(chain.from_iterable(s.tags for s in part)) for part in (corpus, dev))
    spelt = {str(tag): tag for tag in [*sorted(others), *sorted(own)]}
    if len(spelt) < len(own | others):
        for sentence in chain(corpus, dev):
            sentence.tags = [spelt[str(tag)] for tag in sentence.tags]
    tags = set(map(str, own)) - {""}
    if dev and tags and tags.isdisjoint(map(str, others)):
        raise TaggerError(f"{dev[0].file}: it has none of the corpus's tags, so it cannot tune")
    return tags


def _is_untagged(sentence: Sentence, word: int) -> bool:
    return not sentence.allowed[word]


@dataclass
class _Trainer:
    header: Header
    word_list: WordList
    analyser: Analyser | None
    old: Model | None
    progress: Progress

    def fit(self, corpus: Sequence[Sentence], dev: Sequence[Sentence]) -> Model:
        """The model, but for its tokeniser and rules."""
        method = self.header.options.method
        compiler, words = self._compiler(corpus)
        model = compiler.hmm(self.header)
        if method in RECIPES:
            model = compiler.learned(model, RECIPES[method], corpus, words, dev, self.progress)
            model = with_machines(model, blended(Engine.of(model), sample(dev)))
        elif method == "bigram":
            model = with_machines(model, bigram_machines(compiler.counts))
        elif method == "contextual":
            exponents = self._exponents(model, compiler, corpus, dev)
            machines = Contextual(compiler.counts).machines(exponents)
            model = with_machines(
                model.changed(replace(model.header, exponents=exponents)), machines
            )
        temperature = (self.old or model).temperature
        if dev:
            temperature = fit_temperature(Engine.of(model), dev)
        return model.changed(replace(model.header, temperature=temperature))

    def hmm_of_settled(self, corpus: Sequence[Sentence]) -> Engine:
        return Engine.of(self._compiler(corpus, is_guessed)[0].hmm(self.header))

    def _compiler(
        self, corpus: Sequence[Sentence], hidden: Hidden = _is_untagged
    ) -> tuple[Compiler, Ints]:
        counts, words = Counts.of(corpus, hidden)
        if self.old:
            counts += Counts.stored_in(self.old)
        if self.analyser:
            self.analyser.prepare(counts.forms[1:])
        return Compiler(counts, self.word_list, self.analyser, self.header.tag_map), words

    def _exponents(
        self, model: Model, compiler: Compiler, corpus: Sequence[Sentence], dev: Sequence[Sentence]
    ) -> dict[str, float]:
        if not dev and self.old and self.old.header.exponents:
            notify(f"{self.old.name}: its exponents are kept; --dev would tune them again")
            return dict(self.old.header.exponents)
        if not dev:
            rest, dev = held_out(corpus)
            compiler = self._compiler(rest)[0]
            model = compiler.hmm(self.header)
        return Contextual(compiler.counts).tuned(Engine.of(model), sample(dev), self.progress)

    def with_rules(
        self,
        model: Model,
        additions: Additions,
        learn_all: bool,
        corpus: Sequence[Sentence],
        dev: Sequence[Sentence],
    ) -> Model:
        grammars, program = additions.rules.grammars, additions.rules.program
        if learn_all:
            rules = [
                rule._replace(weight=DEFAULT_WEIGHT, learns=True) if rule.weight is None else rule
                for rule in program.rules
            ]
            program = replace(program, rules=rules)
            additions.rules = RuleSet(grammars, program)
        if any(rule.learns for rule in program.rules):
            # A model knows its own corpus too well to need a rule there, and `dev` is small.
            trials, (rest, held) = [(model, dev)], held_out(corpus, RULE_TRIAL_SHARE)
            if held:
                trials.append((self.fit(rest, dev or held), sample(held, RULE_TRIAL_WORDS)))
            program = learn_rule_weights(trials, additions, self.progress)
        names = [machine.name for machine in additions.acceptors]
        arrays = grouped({f"acceptors.{n}": m.arrays for n, m in enumerate(additions.acceptors)})
        header = replace(model.header, acceptors=names)
        if grammars:
            header = replace(header, grammar=program, grammar_texts=[g.texts for g in grammars])
        return model.changed(header, arrays)


def _with_old_rules(model: Model, old: Model) -> Model:
    if old.header.acceptors:
        raise TaggerError(f"{old.name}: its acceptors are tied to its tags; give --grammar again")
    if old.header.grammar:
        notify(f"{old.name}: its grammar's weights are kept; --grammar would learn them again")
    texts = old.header.grammar_texts
    return model.changed(replace(model.header, grammar=old.header.grammar, grammar_texts=texts))
