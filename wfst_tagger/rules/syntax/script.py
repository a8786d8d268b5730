"""A parsed grammar. Sets, tests and rules refer to atoms, and to one another, by number."""

from collections.abc import Sequence
from typing import NamedTuple

from wfst_tagger.records import Record, field
from wfst_tagger.rules.syntax.numbers import NOTHING, Operation, SetKind

DEFAULT_WEIGHT = 2.0  # of a rule whose weight is yet to be learned


class Set(NamedTuple):
    kind: SetKind
    members: tuple[tuple[int, ...], ...] = ()  # of a list: the atoms that a reading must all have
    operands: tuple[int, ...] = ()
    operators: str = ""  # between the operands: | + - ^
    name: str = ""  # of a unified set, which is its variable


def union_of(operands: Sequence[int]) -> Set:
    if not operands:
        return Set(SetKind.LIST)
    return Set(SetKind.EXPRESSION, operands=tuple(operands), operators="|" * (len(operands) - 1))


class Test(NamedTuple):
    flags: int = 0
    offset: int = 0
    level: int = 0
    target: int = NOTHING
    barrier: int = NOTHING
    careful_barrier: int = NOTHING
    link: int = NOTHING
    jump: int = 0  # a `Jump`, if any
    follows: int = 0  # a `Link`
    relation: int = NOTHING  # the atom that names it
    alternatives: tuple[int, ...] = ()  # a template is one; then the test has no target


class Rule(NamedTuple):
    operation: Operation
    target: int
    tests: tuple[int, ...]
    flags: int  # `RuleFlag`s
    level: int  # the sub-reading that it acts on
    form: int  # the atom that the word form must match
    writes: int  # the set of tags to write
    takes: int  # the set of tags to take away; a variable's value; or the relation back
    beside: int  # the set of tags to write before or after; or the children that go along
    section: int
    parent: int  # the WITH that it stands in
    name: str
    file: str
    line: int
    weight: float | None = None  # None: hard
    learns: bool = False
    partners: tuple[int, ...] = ()  # the tests after TO or WITH: one finds a cohort, others try it
    partner_children: int = NOTHING  # the set of those that stay with that cohort


class Skipped(NamedTuple):
    file: str
    line: int
    reason: str


class Place(NamedTuple):
    file: str
    line: int


class Script(Record):
    atoms: list[str] = field(default_factory=lambda: [">>>", "<<<"])  # as `tags.py` spells them
    places: dict[int, Place] = field(default_factory=dict)  # where each atom was first written
    sets: list[Set] = field(default_factory=list)
    names: dict[str, int] = field(default_factory=dict)  # of sets
    tests: list[Test] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)  # statements that nothing here runs
    anchors: dict[str, int] = field(default_factory=dict)  # the rule that each name stands before
    parentheses: list[tuple[int, int]] = field(default_factory=list)
    reopened: list[int] = field(default_factory=list)  # mapping tags that close no reading
    mapping_prefix: str = "@"
    left_to_right: bool = False  # in `a+b`, `a` is the reading and `b` the sub-reading
    ordered: bool = False
    attaches_added: bool = False  # ADDCOHORT makes the new cohort a child
    arguments: str = ""  # CMDARGS: flags that the user's override
    overriding_arguments: str = ""

    def sets_in(self, *numbers: int) -> set[int]:
        """These sets, and all that they are made of."""
        found, pending = set[int](), [number for number in numbers if number != NOTHING]
        while pending:
            if (number := pending.pop()) not in found:
                found.add(number)
                pending += self.sets[number].operands
        return found

    def atoms_in(self, *numbers: int) -> set[int]:
        lists = (self.sets[number].members for number in self.sets_in(*numbers))
        return {atom for members in lists for member in members for atom in member}

    def tests_of(self, rule: Rule) -> list[Test]:
        """Every test that a rule may run, through links and templates."""
        found, pending = dict[int, Test](), [*rule.tests, *rule.partners]
        while pending:
            if (number := pending.pop()) != NOTHING and number not in found:
                test = found[number] = self.tests[number]
                pending += (test.link, *test.alternatives)
        return list(found.values())

    def sets_read_by(self, rule: Rule) -> set[int]:
        read = {n for t in self.tests_of(rule) for n in (t.target, t.barrier, t.careful_barrier)}
        return (read | {rule.target}) - {NOTHING}
