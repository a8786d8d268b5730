"""The rules that choose among readings, as lists of numbers: a model stores them, and `Checker`
runs them. Stored models depend on the numbers.
"""

from dataclasses import dataclass, field
from enum import IntEnum, IntFlag
from typing import NamedTuple

from wfst_tagger.files import Json
from wfst_tagger.rules.syntax.script import Operation


class SetKind(IntEnum):
    LIST = 0  # operands: for each alternative, its number of atoms and then the atoms
    UNION = 1
    INTERSECTION = 2
    DIFFERENCE = 3
    SAME_MEMBER = 4  # $$: operands are the members
    SAME_SUBSET = 5  # &&


class Flag(IntFlag):
    NOT = 1
    NEGATE = 2
    CAREFUL = 4
    SCAN = 8
    SCAN_ALL = 16
    ABSOLUTE = 32
    KEEPS_ORIGIN = 64  # O
    PASSES_ORIGIN = 128  # o
    OWN_LINK = 256  # the link was written after this test, not after its template


class Atom(NamedTuple):
    """A tag as the grammar writes it: a sub-label, a `"lemma"` or a `"<form>"`."""

    text: str
    is_pattern: bool = False
    ignores_case: bool = False
    # The sub-reading that must have it: a number or `*`. With no text, that one must exist.
    level: str = ""


class Test(NamedTuple):
    """A context. Sets and tests are given by number, and refer only to earlier ones."""

    flags: int
    offset: int
    target: int
    barrier: int
    careful_barrier: int
    link: int
    stop: int  # if not 0, the offset at which a template with a fixed position should match
    alternatives: tuple[int, ...]  # if any, the test is their disjunction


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

    @property
    def label(self) -> str:
        name = f":{self.name}" if self.name else ""
        return f"{Operation(self.operation).name}{name} ({self.file}:{self.line})"


class Breach(NamedTuple):
    """A rule removes a path's reading of a word."""

    word: int
    rule: int


@dataclass
class Program:
    atoms: list[Atom] = field(default_factory=lambda: [Atom(">>>"), Atom("<<<")])
    sets: list[tuple[int, tuple[int, ...]]] = field(default_factory=list)
    tests: list[Test] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)

    def to_json(self) -> Json:
        return dict(vars(self))

    @classmethod
    def from_json(cls, stored: Json) -> "Program":
        return cls(
            [Atom(*atom) for atom in stored["atoms"]],
            [(kind, tuple(operands)) for kind, operands in stored["sets"]],
            [Test(*test) for test in stored["tests"]],
            [Rule(*rule) for rule in stored["rules"]],
        )


class UnsupportedError(ValueError):
    """Valid CG-3 that does not compile. Its rule is reported and skipped."""
