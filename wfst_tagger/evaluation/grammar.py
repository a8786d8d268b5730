"""What each rule does to a model's tagging of a gold corpus, and which tags it can never see."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from wfst_tagger.evaluation.accuracy import percent
from wfst_tagger.files import Json
from wfst_tagger.lexicon.mapping import LabelMap
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.rules.joint.program import Breach, Rule
from wfst_tagger.rules.joint.translation import JointGrammar
from wfst_tagger.rules.readings import labels_for_rules
from wfst_tagger.rules.ruleset import RuleSet
from wfst_tagger.rules.sets.compiler import SetCompiler
from wfst_tagger.rules.sets.matcher import CompiledSets, Matcher
from wfst_tagger.rules.syntax.numbers import Operation
from wfst_tagger.rules.syntax.parser import parse
from wfst_tagger.rules.syntax.tags import text_of, without_case_flag
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import Engine

CONTEXT_WORDS = 4
_spelt = lru_cache(1 << 14)(str)


class Example(NamedTuple):
    line: int  # in the corpus
    context: str
    gold: str
    before: str
    after: str


@dataclass
class Effect:
    rule: Rule
    fires: int = 0  # words where it removes the reading that the model alone chooses
    fixed: list[Example] = field(default_factory=list)
    broken: list[Example] = field(default_factory=list)
    gold_breaches: list[Example] = field(default_factory=list)


class Report(NamedTuple):
    words: int
    before: float | None
    after: float | None
    effects: list[Effect]
    errors: list[Example]  # that are left


def report(engine: Engine, gold: Iterable[Sentence]) -> Report:
    """A word that changes is put down to the nearest rule that fired in its sentence."""
    tally = _Tally(engine)
    for sentence in gold:
        tally.add(sentence)
    before, after = (percent(right, tally.words) for right in (tally.before, tally.after))
    return Report(tally.words, before, after, tally.effects, tally.errors)


class _Tally:
    def __init__(self, engine: Engine):
        self.engine, self.words, self.before, self.after = engine, 0, 0, 0
        self.errors: list[Example] = []
        self.alone = engine.replace(
            additions=engine.additions.replace(rules=RuleSet(), acceptors=[])
        )
        rules = engine.additions.rules
        self.effects = list(
            map(Effect, (rules.soft if engine.rules == "first" else rules.program).rules)
        )
        self.hard: dict[tuple[int, int], int] = {}  # among the effects, where rules run first
        for grammar, written in enumerate(rules.grammars if engine.rules == "first" else ()):
            idle = set(rules.idle(grammar))
            for number, rule in enumerate(parse(written.texts).rules):
                if rule.operation <= Operation.IFF and number not in idle:
                    self.hard[grammar, number] = len(self.effects)
                    place = rule.name, os.path.basename(rule.file), rule.line
                    self.effects.append(Effect(Rule(rule.operation, 0, (), 0, None, False, *place)))

    def add(self, sentence: Sentence) -> None:
        plain = self.alone.load(sentence.forms).best().arcs
        narrowed = self.engine.narrow(sentence.forms) if self.hard else []
        decoder = self.engine.load(sentence.forms, removed=[word.removed for word in narrowed])
        ruled, right, outcomes = decoder.best().arcs, list(plain), []
        for word, tag in enumerate(sentence.tags):
            arcs = decoder.lattice.arcs_of(word)
            tags, gold = list(map(_spelt, decoder.builder.tags_of(word))), _spelt(tag)
            right[word] = arcs[tags.index(gold)] if gold in tags else -1
            before, after = (tags[path[word] - arcs.start] for path in (plain, ruled))
            outcomes.append(_Outcome(sentence, word, before, after))
        self.words += len(plain) - len(sentence.allowed)
        self.before += sum(outcome.was_right for outcome in outcomes)
        self.after += sum(outcome.is_right for outcome in outcomes)

        wrong = (
            outcome
            for outcome in outcomes
            if not outcome.is_right and outcome.word not in sentence.allowed
        )
        self.errors += (outcome.shown() for outcome in wrong)

        def breaches(path: list[int]) -> list[Breach]:
            found = decoder.checker.breaches_of(path) if decoder.checker else []
            for word, (arc, left) in enumerate(zip(path, narrowed, strict=False)):
                if removal := left.removed.get(arc - decoder.lattice.arcs_of(word).start):
                    found.append(Breach(word, self.hard[removal]))
            return found

        fired = breaches(plain)
        for breach in fired:
            self.effects[breach.rule].fires += 1
        for word, outcome in enumerate(outcomes):
            if fired and outcome.was_right != outcome.is_right:
                effect = self.effects[_nearest(fired, word)]
                (effect.fixed if outcome.is_right else effect.broken).append(outcome.shown())
        for word, rule in breaches([g if g >= 0 else p for g, p in zip(right, plain, strict=True)]):
            if right[word] >= 0:
                self.effects[rule].gold_breaches.append(outcomes[word].shown())


class _Outcome(NamedTuple):
    sentence: Sentence
    word: int
    before: str
    after: str

    @property
    def was_right(self) -> bool:
        return self.before == _spelt(self.sentence.tags[self.word])

    @property
    def is_right(self) -> bool:
        return self.after == _spelt(self.sentence.tags[self.word])

    def shown(self) -> Example:
        forms, at = self.sentence.forms, self.word
        around = [
            *forms[max(0, at - CONTEXT_WORDS) : at],
            f"[{forms[at]}]",
            *forms[at + 1 :][:CONTEXT_WORDS],
        ]
        gold = str(self.sentence.tags[at])
        return Example(self.sentence.lines[at], " ".join(around), gold, self.before, self.after)


def _nearest(breaches: list[Breach], word: int) -> int:
    return min(breaches, key=lambda breach: abs(breach.word - word)).rule


def unknown_tags(grammar: JointGrammar, tagset: TagSet, label_map: LabelMap) -> list[Json]:
    """The grammar's tags that no tag of the model holds, with sub-labels that look like them."""
    atoms = grammar.program.atoms
    matcher = Matcher(CompiledSets(SetCompiler(atoms, ()).arrays()))
    labels = {label for tag in tagset.tags for label in labels_for_rules(tag, label_map)}
    emitted = {atom for label in labels for atom in matcher.atoms_of(label)}
    found = []
    for number, (file, line) in sorted(grammar.places.items()):
        text = without_case_flag(text_of(atoms[number]))[0]
        is_label = text not in (">>>", "<<<") and not text.startswith(('"', '^"'))
        if is_label and number not in emitted:
            found.append({"tag": text, "file": file, "line": line, "near": _near(text, tagset)})
    return found


def _near(text: str, tagset: TagSet) -> list[str]:
    labels = {label.lower(): label for label in tagset.label_numbers}
    value = text.lower().rpartition("=")[2]
    alike = [key for key in labels if key.strip("[]").rpartition("=")[2] == value]
    close = get_close_matches(text.lower(), labels, n=3, cutoff=0.7)
    return [labels[key] for key in dict.fromkeys(close[:1] + alike + close)][:3]
