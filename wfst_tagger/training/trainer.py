"""From sentences to a model, by one method."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from wfst_tagger.automata.phases import Ints
from wfst_tagger.automata.tables import grouped
from wfst_tagger.errors import notify
from wfst_tagger.lexicon.analyser import Analyser
from wfst_tagger.lexicon.wordlist import WordList
from wfst_tagger.model import Model
from wfst_tagger.model.additions import Additions
from wfst_tagger.model.header import Header
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.rules.script import DEFAULT_WEIGHT
from wfst_tagger.scoring.hints import Hints, stacked_hints
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.bigram import bigram_machines
from wfst_tagger.training.compiler import Compiler, with_machines
from wfst_tagger.training.counts import Counts, Hidden
from wfst_tagger.training.learned import RECIPES, Lesson
from wfst_tagger.training.open_words import is_guessed
from wfst_tagger.training.progress import Progress, held_out, quietly
from wfst_tagger.training.rule_weights import learn_rule_weights
from wfst_tagger.training.tuning import Contextual, blended, fit_temperature, sample

STACK_FOLDS = 8
RULE_TRIAL_SHARE, RULE_TRIAL_WORDS = 4, 60_000  # rules are tried on a quarter of the corpus too


def _is_untagged(sentence: Sentence, word: int) -> bool:
    return not sentence.allowed[word]


class Fitted(NamedTuple):
    model: Model
    judge: Engine  # of that model, or of one like it, which is new to `held`
    held: Sequence[Sentence]


@dataclass
class Trainer:
    header: Header
    word_list: WordList
    analyser: Analyser | None
    old: Model | None
    progress: Progress
    stack: Sequence[str] = ()  # the methods of the first passes

    def fit(self, lesson: Lesson) -> Fitted:
        """The model, but for its tokeniser, its rules and its encoder."""
        method, corpus, dev = self.header.options.method, lesson.corpus, lesson.dev
        if self.stack:
            lesson = lesson._replace(hints=self._cross_fitted_hints(corpus))
        compiler, words = self._compiler(corpus)
        model, trial = self._with_passes(compiler.hmm(self.header), corpus), None

        def engine(own: Model) -> Engine:
            return replace(Engine.of(own), hinter=lesson.hinter)

        if method in RECIPES:
            model, trial = compiler.learned(model, RECIPES[method], lesson, words, self.progress)
            if dev and method != "guided":
                model = with_machines(model, blended(engine(model), sample(dev)))
        elif method == "bigram":
            model = with_machines(model, bigram_machines(compiler.counts))
        elif method == "contextual":
            exponents = self._exponents(model, compiler, corpus, dev)
            machines = Contextual(compiler.counts).machines(exponents)
            model = model.changed(replace(model.header, exponents=exponents))
            model = with_machines(model, machines)
        if trial and self.stack:  # its passes have seen what is held out, and their hints have not
            hints = dict(zip((tuple(s.forms) for s in corpus), lesson.hints, strict=True))
            lesson = lesson._replace(hinter=lambda forms: hints[tuple(forms)])
        held = held_out(lesson.gold)[1] if trial else dev
        judge, temperature = engine(trial or model), (self.old or model).temperature
        if any(len(sentence.allowed) < len(sentence.forms) for sentence in held):
            temperature = fit_temperature(judge, held)
        return Fitted(model.changed(replace(model.header, temperature=temperature)), judge, held)

    def _first_pass(self, method: str, corpus: Sequence[Sentence]) -> Model:
        header = replace(self.header, options=self.header.options._replace(method=method))
        trainer = replace(self, header=header, stack=(), progress=quietly)
        return trainer.fit(Lesson(corpus)).model

    def _cross_fitted_hints(self, corpus: Sequence[Sentence]) -> list[Hints]:
        """Each fold is tagged by first passes that have not seen it."""
        edges = sorted({len(corpus) * fold // STACK_FOLDS for fold in range(STACK_FOLDS + 1)})
        hints: list[Hints] = []
        for start, end in self.progress(list(pairwise(edges)), "running first passes"):
            rest = [*corpus[:start], *corpus[end:]] or corpus
            engines = [Engine.of(self._first_pass(method, rest)) for method in self.stack]
            for sentence in corpus[start:end]:
                hints.append(stacked_hints([engine.tag(sentence.forms) for engine in engines]))
        return hints

    def _with_passes(self, model: Model, corpus: Sequence[Sentence]) -> Model:
        passes = [self._first_pass(method, corpus) for method in self.stack]
        arrays = grouped({f"passes.{n}": own.arrays for n, own in enumerate(passes)})
        arrays = {name: own for name, own in arrays.items() if name.split(".")[2] != "counts"}
        headers = [own.header.to_json() for own in passes]
        return model.changed(replace(model.header, passes=headers), arrays) if passes else model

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
                trials.append(
                    (self.fit(Lesson(rest, dev or held)).model, sample(held, RULE_TRIAL_WORDS))
                )
            program = learn_rule_weights(trials, additions, self.progress)
        names = [machine.name for machine in additions.acceptors]
        arrays = grouped({f"acceptors.{n}": m.arrays for n, m in enumerate(additions.acceptors)})
        header = replace(model.header, acceptors=names)
        if grammars:
            header = replace(header, grammar=program, grammar_texts=[g.texts for g in grammars])
        return model.changed(header, arrays)
