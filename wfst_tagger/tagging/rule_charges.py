"""What a grammar charges a row of words, where words are being chosen."""

from collections.abc import Sequence
from typing import NamedTuple

from wfst_tagger.automata.machine import BREACH
from wfst_tagger.automata.path import Path
from wfst_tagger.decoding.decoder import Decoder
from wfst_tagger.rules.joint.program import Program, Rule

SPARED = 10.0  # a grammar's writer counts on being spared, so this is no breach


class Cost(NamedTuple):
    """Costs compare by breaches of hard rules, and then by weight."""

    breaches: int
    weight: float

    @classmethod
    def of(cls, decoder: Decoder, path: Path) -> "Cost":
        breaches = decoder.breaches(path)
        return cls(breaches, path.cost - breaches * BREACH)

    def plus(self, other: "Cost") -> "Cost":
        return Cost(self.breaches + other.breaches, self.weight + other.weight)

    def as_number(self) -> float:
        return self.breaches * BREACH + self.weight


class RuleCharges:
    """`ruled` is the decoder `free`, and the program's checker. They serve one thread."""

    def __init__(self, free: Decoder, ruled: Decoder, program: Program):
        self._free, self._ruled = free, ruled
        self._if_spared = [_if_spared(rule, program) for rule in program.rules]

    def of(self, words: Sequence[str]) -> Cost:
        """In tagging, REMOVE spares a word whose readings are all wrong. Here it objects to it."""
        self._free.load(words)
        free = Cost.of(self._free, self._free.best())
        self._ruled.load(words)
        ruled = Cost.of(self._ruled, path := self._ruled.best())
        charge = max(Cost(ruled.breaches - free.breaches, ruled.weight - free.weight), Cost(0, 0))
        assert self._ruled.checker
        for _, rule in self._ruled.checker.spared(path.arcs):
            charge = charge.plus(self._if_spared[rule])
        return charge


def _if_spared(rule: Rule, program: Program) -> Cost:
    """A hard rule whose target is words alone is always spared, so it is there to reject them."""
    if rule.weight is not None:
        return Cost(0, rule.weight)
    return Cost(1, 0) if _names_only_words(rule.target, program) else Cost(0, SPARED)


def _names_only_words(number: int, program: Program) -> bool:
    target = program.sets[number]
    atoms = (program.atoms[atom] for member in target.members for atom in member)
    inner = (_names_only_words(operand, program) for operand in target.operands)
    return all(atom.startswith('"') for atom in atoms) and all(inner)
