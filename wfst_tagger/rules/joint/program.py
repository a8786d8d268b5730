"""The rules that choose among readings, as lists of numbers: a model stores them, and `Checker`
runs them. Stored models depend on the numbers.
"""

from typing import TYPE_CHECKING, NamedTuple

from wfst_tagger.files import Json
from wfst_tagger.records import Record, field

if TYPE_CHECKING:
    from wfst_tagger.rules.syntax.script import Set

OWN_LINK = 256  # the link was written after this test, not after its template


class Test(NamedTuple):
    """A context. Sets and tests are given by number, and refer only to earlier ones."""

    flags: int  # `OWN_LINK`, and the `Look`s that are below it
    offset: int
    target: int
    barrier: int
    careful_barrier: int
    link: int
    stop: int  # if not 0, the offset at which a template with a fixed position should match
    alternatives: tuple[int, ...]  # if any, the test is their disjunction
    level: int = 0  # the sub-reading that the target is asked of


class Rule(NamedTuple):
    operation: int
    target: int
    tests: tuple[int, ...]
    section: int
    weight: float | None  # None: hard
    learns: bool
    name: str
    file: str
    line: int
    grammar: int = 0  # which of the grammars given together it is from
    number: int = -1  # among that one's rules
    level: int = 0

    @property
    def label(self) -> str:
        from wfst_tagger.rules.syntax.numbers import Operation

        name = f":{self.name}" if self.name else ""
        return f"{Operation(self.operation).name}{name} ({self.file}:{self.line})"


class Breach(NamedTuple):
    """A rule removes a path's reading of a word."""

    word: int
    rule: int


class Program(Record):
    atoms: list[str] = field(default_factory=lambda: [">>>", "<<<"])
    sets: list["Set"] = field(default_factory=list)
    tests: list[Test] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    left_to_right: bool = False

    def to_json(self) -> Json:
        return self.fields()

    @classmethod
    def from_json(cls, stored: Json) -> "Program":
        """Raises ValueError for a set that would lead the matcher astray."""
        from wfst_tagger.rules.syntax.numbers import SetKind
        from wfst_tagger.rules.syntax.script import Set

        atoms, sets = list(map(str, stored["atoms"])), list[Set]()
        for kind, members, operands, operators, name in stored["sets"]:
            is_sound = all(0 <= atom < len(atoms) for member in members for atom in member)
            is_sound &= all(0 <= operand < len(sets) for operand in operands)
            if not is_sound or (kind != SetKind.LIST and len(operands) != len(operators) + 1):
                raise ValueError("a grammar has a set that is out of range")
            members = tuple(map(tuple, members))
            sets.append(Set(SetKind(kind), members, tuple(operands), operators, name))
        tests = [Test(*test) for test in stored["tests"]]
        rules = [Rule(*rule) for rule in stored["rules"]]
        return cls(atoms, sets, tests, rules, bool(stored["left_to_right"]))


class UnsupportedError(ValueError):
    """Valid CG-3 that does not compile. Its rule is reported and skipped."""
