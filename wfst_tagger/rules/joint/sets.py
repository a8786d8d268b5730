"""A script's sets, as the joint search has them: unions, intersections and differences of lists."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from wfst_tagger.rules.joint.program import Atom, Program, SetKind, UnsupportedError
from wfst_tagger.rules.syntax import script as parsed
from wfst_tagger.rules.syntax.script import ANY_LEVEL, Place, Script
from wfst_tagger.rules.syntax.tags import Kind, kind_of, text_of, without_case_flag

Composite = frozenset[int]  # atoms that one reading must all have
_ANYTHING = (Kind.ANY_LEMMA, Kind.ANY_FORM, Kind.ANY_SECONDARY)
_UNSUPPORTED = {
    Kind.NUMERIC: "numeric tags",
    Kind.EXTREME: "numeric tags",
    Kind.BARRED: "fail-fast tags inside a composite tag",
}


class CompiledSet(NamedTuple):
    number: int  # in the program
    members: tuple[Composite, ...] | None  # its alternatives, if it is nothing but a list of them


class SetCompiler:
    """Equal sets get one number. A set that is unsupported makes its users so too."""

    def __init__(self, program: Program, script: Script):
        self.program, self.script = program, script
        self.places: dict[int, Place] = {}  # where each atom was first written
        self._atoms = {atom: number for number, atom in enumerate(program.atoms)}
        self._numbers: dict[tuple[object, ...], int] = {}
        self._compiled: dict[int, CompiledSet] = {}

    def compile(self, number: int) -> CompiledSet:
        if number not in self._compiled:
            own = self.script.sets[number]
            if own.kind == parsed.SetKind.LIST:
                self._compiled[number] = self.listed(own.members)
            elif own.kind == parsed.SetKind.EXPRESSION:
                self._compiled[number] = self._expression(own)
            else:
                self._compiled[number] = self._unified(own)
        return self._compiled[number]

    def listed(self, members: Sequence[Sequence[int]]) -> CompiledSet:
        return self._list([self._composite(member) for member in members])

    def of_sub_reading(self, number: int, depth: int) -> int:
        """The set of readings whose sub-reading at `depth` is in the set `number`."""
        if depth == 0:
            return number
        level = "*" if depth == ANY_LEVEL else str(depth)
        moved = self._at_level(number, level)
        exists = self._list([frozenset([self._atom(Atom("", level=level))])]).number
        return moved if level == "*" else self._number(SetKind.INTERSECTION, (exists, moved))

    def joined(self, kind: SetKind, operands: Sequence[CompiledSet]) -> CompiledSet:
        return CompiledSet(self._number(kind, tuple(operand.number for operand in operands)), None)

    def _expression(self, own: parsed.Set) -> CompiledSet:
        operands = list(map(self.compile, own.operands))
        terms: list[tuple[CompiledSet, list[CompiledSet]]] = [(operands[0], [])]
        for operator, operand in zip(own.operators, operands[1:], strict=True):
            term, fail_fast = terms[-1]
            if operator == "|":
                terms.append((operand, []))
            elif operator == "^":
                fail_fast.append(operand)
            else:
                kind = SetKind.INTERSECTION if operator == "+" else SetKind.DIFFERENCE
                terms[-1] = (self.joined(kind, [term, operand]), fail_fast)
        rest: list[CompiledSet] = []
        for term, fail_fast in reversed(terms):  # `^` bars its own term and all later ones
            rest.insert(0, term)
            if fail_fast:
                rest = [self.joined(SetKind.DIFFERENCE, [self._union(rest), *fail_fast])]
        return self._union(rest)

    def _at_level(self, number: int, level: str) -> int:
        kind, operands = self.program.sets[number]
        if kind >= SetKind.SAME_MEMBER:
            raise UnsupportedError("unification on sub-readings")
        if (number, level) not in self._numbers:
            moved, rest = [], iter(operands)
            for operand in rest:
                if kind != SetKind.LIST:
                    moved.append(self._at_level(operand, level))
                    continue
                atoms = (self.program.atoms[atom] for atom in islice(rest, operand))
                atoms = (a if a.text == "<<<" else a._replace(level=level) for a in atoms)
                moved += [operand, *map(self._atom, atoms)]
            self._numbers[number, level] = self._number(SetKind(kind), tuple(moved))
        return self._numbers[number, level]

    def _union(self, operands: Sequence[CompiledSet]) -> CompiledSet:
        if len(operands) == 1:
            return operands[0]
        if any(operand.members is None for operand in operands):
            return self.joined(SetKind.UNION, operands)
        return self._list([member for operand in operands for member in operand.members or ()])

    def _unified(self, own: parsed.Set) -> CompiledSet:
        if own.kind == parsed.SetKind.SAME_SUBSET:
            subsets = self.script.sets[own.operands[0]].operands
            numbers = tuple(self.compile(subset).number for subset in subsets)
            if any(self.program.sets[n][0] >= SetKind.SAME_MEMBER for n in numbers):
                raise UnsupportedError("unification inside a unified set")
            return CompiledSet(self._number(SetKind.SAME_SUBSET, numbers, own.name), None)
        members = self.compile(own.operands[0]).members
        if members is None:
            raise UnsupportedError("$$ on a set that is not a plain list")
        if any(self.program.atoms[a].is_pattern for member in members for a in member):
            raise UnsupportedError("$$ on a regular expression")
        numbers = tuple(self._list([member]).number for member in members)
        return CompiledSet(self._number(SetKind.SAME_MEMBER, numbers, own.name), None)

    def _composite(self, member: Sequence[int]) -> Composite:
        atoms = []
        for number in member:
            if kind_of(written := self.script.atoms[number]) != Kind.ANY:
                atoms.append(self._atom(_as_atom(written)))
                if number in self.script.places:
                    self.places.setdefault(atoms[-1], self.script.places[number])
        return frozenset(atoms)

    def _atom(self, atom: Atom) -> int:
        if atom not in self._atoms:
            self._atoms[atom] = len(self.program.atoms)
            self.program.atoms.append(atom)
        return self._atoms[atom]

    def _list(self, members: Sequence[Composite]) -> CompiledSet:
        distinct = tuple(dict.fromkeys(members))
        rows = sorted(sorted(member) for member in distinct)
        operands = tuple(number for row in rows for number in (len(row), *row))
        return CompiledSet(self._number(SetKind.LIST, operands), distinct)

    def _number(self, kind: SetKind, operands: tuple[int, ...], variable: str = "") -> int:
        key = (kind, operands, variable)
        if key not in self._numbers:
            self._numbers[key] = len(self.program.sets)
            self.program.sets.append((int(kind), operands))
        return self._numbers[key]


def _as_atom(written: str) -> Atom:
    kind, text = kind_of(written), text_of(written)
    if kind in (Kind.PLAIN, Kind.CASELESS):
        return Atom(text, False, kind == Kind.CASELESS)
    if kind == Kind.PATTERN:
        pattern, ignores_case = without_case_flag(text)
        return Atom(pattern, True, ignores_case)
    if kind in _ANYTHING:
        return Atom(f"^{text}$", True)
    raise UnsupportedError(_UNSUPPORTED.get(kind, "variable and magic tags"))
