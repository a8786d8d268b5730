"""A parsed grammar. Sets, tests and rules refer to atoms, and to one another, by number."""

from collections.abc import Sequence
from enum import IntEnum, IntFlag
from typing import NamedTuple

from wfst_tagger.records import Record, field

NOTHING = -1
DEFAULT_WEIGHT = 2.0  # of a rule whose weight is yet to be learned


class SetKind(IntEnum):
    LIST = 0
    EXPRESSION = 1
    SAME_MEMBER = 2  # $$
    SAME_SUBSET = 3  # &&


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


class Look(IntFlag):
    """How a test looks. The letters are those of CG-3's positions."""

    NOT = 1
    NEGATE = 2
    CAREFUL = 4  # C
    SCAN = 8  # *
    SCAN_ALL = 16  # **
    ABSOLUTE = 32  # @
    KEEPS_ORIGIN = 64  # O
    PASSES_ORIGIN = 128  # o
    PLACES_TEMPLATE = 1 << 8  # its position replaces that of the template's first test
    SPANS_LEFT = 1 << 9  # <
    SPANS_RIGHT = 1 << 10  # >
    SPANS_BOTH = 1 << 11  # W
    SELF = 1 << 12  # S
    NO_BARRIER = 1 << 13  # N
    LEFT_PARENTHESIS = 1 << 14  # L
    RIGHT_PARENTHESIS = 1 << 15  # R
    MARKS = 1 << 16  # X
    ATTACHES = 1 << 17  # A
    REMOVED = 1 << 18  # D
    DELAYED = 1 << 19  # d
    IGNORED = 1 << 20  # I
    ACTIVE = 1 << 21  # T
    INACTIVE = 1 << 22  # t
    BAG = 1 << 23  # B
    WITH = 1 << 24  # w
    ALL = 1 << 25
    NONE = 1 << 26
    UNPLACED = 1 << 27  # ?


class Link(IntFlag):
    """Which dependencies or relations a test follows."""

    PARENT = 1  # p
    CHILD = 2  # c
    SIBLING = 4  # s
    LINEAGE = 8  # pp, with PARENT: all ancestors; or cc: all descendants
    DEEP = 16  # c* and s*: on from each that fails
    RELATION = 32  # r:name
    LEFT = 64  # l
    RIGHT = 128  # r
    LEFTMOST = 256  # ll
    RIGHTMOST = 512  # rr


class Jump(IntEnum):
    """Where a test starts from. Numbers from 1 are the contexts of the enclosing WITH."""

    NONE = 0
    MARK = -1
    ATTACHED = -2
    TARGET = -3


class Test(NamedTuple):
    flags: int = 0
    offset: int = 0
    level: int = 0
    target: int = NOTHING
    barrier: int = NOTHING
    careful_barrier: int = NOTHING
    link: int = NOTHING
    jump: int = Jump.NONE
    follows: int = 0  # a `Link`
    relation: int = NOTHING  # the atom that names it
    alternatives: tuple[int, ...] = ()  # a template is one; then the test has no target


class Operation(IntEnum):
    SELECT = 0
    REMOVE = 1
    IFF = 2
    MAP = 3
    ADD = 4
    REPLACE = 5
    SUBSTITUTE = 6
    APPEND = 7
    COPY = 8
    UNMAP = 9
    PROTECT = 10
    UNPROTECT = 11
    RESTORE = 12
    DELIMIT = 13
    JUMP = 14
    WITH = 15
    SETVARIABLE = 16
    REMVARIABLE = 17
    ADDCOHORT = 18
    REMCOHORT = 19
    SPLITCOHORT = 20
    MERGECOHORTS = 21
    COPYCOHORT = 22
    MOVE = 23
    SWITCH = 24
    REMPARENT = 25
    SWITCHPARENT = 26
    SETPARENT = 27
    SETCHILD = 28
    ADDRELATION = 29
    SETRELATION = 30
    REMRELATION = 31
    ADDRELATIONS = 32
    SETRELATIONS = 33
    REMRELATIONS = 34

    @property
    def changes_cohorts(self) -> bool:
        return Operation.ADDCOHORT <= self <= Operation.SWITCH

    @property
    def has_tags(self) -> bool:
        """Whether a set of tags comes before its target."""
        return self.name in _WITH_TAGS or self.relates

    @property
    def has_two_sets(self) -> bool:
        return self.name in ("SUBSTITUTE", "SETVARIABLE") or self >= Operation.ADDRELATIONS

    @property
    def has_partner(self) -> bool:
        return Operation.MERGECOHORTS <= self <= Operation.SWITCH or self >= Operation.SETPARENT

    @property
    def relates(self) -> bool:
        return self >= Operation.ADDRELATION


_WITH_TAGS = {
    "MAP", "ADD", "REPLACE", "APPEND", "SUBSTITUTE", "COPY", "JUMP", "RESTORE", "SETVARIABLE",
    "REMVARIABLE", "ADDCOHORT", "SPLITCOHORT", "MERGECOHORTS", "COPYCOHORT",
}  # fmt: skip


class RuleFlag(IntFlag):
    UNSAFE = 1
    SAFE = 2
    NOITERATE = 4
    REPEAT = 8
    DELAYED = 16
    IGNORED = 32
    REMEMBERX = 64
    UNMAPLAST = 128
    NOMAPPED = 256
    CAPTURE_UNIF = 512
    AFTER = 1 << 10
    ENCL_INNER = 1 << 11
    ENCL_OUTER = 1 << 12
    ENCL_FINAL = 1 << 13
    NOPARENT = 1 << 14
    BEFORE = 1 << 15
    NEAREST = 1 << 16
    ALLOWLOOP = 1 << 17
    ALLOWCROSS = 1 << 18
    REVERSE = 1 << 19
    OUTPUT = 1 << 20
    DETACH = 1 << 21


class Rule(NamedTuple):
    operation: Operation
    target: int
    tests: tuple[int, ...]
    flags: RuleFlag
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
    partners: tuple[
        int, ...
    ] = ()  # the tests after TO or WITH: one finds a cohort, the rest try it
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
