"""What each rule does to a model's tagging of a gold corpus, and which tags it can never see."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import NamedTuple

from wfst_tagger.evaluation.accuracy import percent
from wfst_tagger.files import Json
from wfst_tagger.lexicon.mapping import LabelMap
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.rules.atoms import AtomMatcher
from wfst_tagger.rules.compiler import Grammar
from wfst_tagger.rules.program import Breach, Rule
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import Engine

CONTEXT_WORDS = 4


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


def report(engine: Engine, gold: Iterable[Sentence]) -> Report:
    """A word that changes is put down to the nearest rule that fired in its sentence."""
    program = engine.additions.program
    effects = [Effect(rule) for rule in (program.rules if program else ())]
    no_rules = replace(engine.additions, program=None, acceptors=[])
    alone = replace(engine, additions=no_rules)
    words = right_before = right_after = 0
    for sentence in gold:
        plain = alone.load(sentence.forms).best().arcs
        decoder = engine.load(sentence.forms)
        builder, ruled = decoder.builder, decoder.best().arcs
        tags, right = {}, list(plain)
        for word, tag in enumerate(sentence.tags):
            arcs = builder.lattice.arcs_of(word)
            for arc, own in zip(arcs, builder.tags_of(word), strict=True):
                tags[arc] = str(own)
                if tags[arc] == str(tag):
                    right[word] = arc
        examples = [
            _Outcome(sentence, word, tags[plain[word]], tags[ruled[word]])
            for word in range(len(plain))
        ]
        words += len(plain)
        right_before += sum(example.was_right for example in examples)
        right_after += sum(example.is_right for example in examples)
        if decoder.checker is None:
            continue
        fired = decoder.checker.breaches_of(plain)
        for _, rule in fired:
            effects[rule].fires += 1
        for word, example in enumerate(examples):
            if fired and example.was_right != example.is_right:
                effect = effects[_nearest(fired, word)]
                (effect.fixed if example.is_right else effect.broken).append(example.shown())
        for word, rule in decoder.checker.breaches_of(right):
            if tags[right[word]] == str(sentence.tags[word]):
                effects[rule].gold_breaches.append(examples[word].shown())
    return Report(words, percent(right_before, words), percent(right_after, words), effects)


class _Outcome(NamedTuple):
    sentence: Sentence
    word: int
    before: str
    after: str

    @property
    def was_right(self) -> bool:
        return self.before == str(self.sentence.tags[self.word])

    @property
    def is_right(self) -> bool:
        return self.after == str(self.sentence.tags[self.word])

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


def unknown_tags(grammar: Grammar, tagset: TagSet, label_map: LabelMap) -> list[Json]:
    """The grammar's tags that no tag of the model holds, with sub-labels that look like them."""
    atoms = grammar.program.atoms
    matcher = AtomMatcher(atoms, label_map)
    emitted = {atom for tag in tagset.tags for atom in matcher.of_tag(tag)}
    found = []
    for number, (file, line) in sorted(grammar.places.items()):
        text = atoms[number].text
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
