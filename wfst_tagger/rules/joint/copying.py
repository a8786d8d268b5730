"""Copies into a program the sets that its rules use, if the joint search can follow them."""

from collections.abc import Sequence
from functools import cache

from wfst_tagger.rules.joint.program import Program, UnsupportedError
from wfst_tagger.rules.syntax.numbers import Kind, SetKind
from wfst_tagger.rules.syntax.script import Place, Script, Set, union_of
from wfst_tagger.rules.syntax.tags import kind_of

Member = tuple[int, ...]

_PATTERNS = (Kind.PATTERN, Kind.ANY_LEMMA, Kind.ANY_FORM, Kind.ANY_SECONDARY)
_UNSUPPORTED = {
    Kind.NUMERIC: "numeric tags",
    Kind.EXTREME: "numeric tags",
    Kind.BARRED: "fail-fast tags inside a composite tag",
}


class SetCopier:
    """Equal sets get one number. A set that is unsupported makes its users so too."""

    def __init__(self, program: Program, script: Script):
        self.program, self.script = program, script
        self.places: dict[int, Place] = {}  # where each atom was first written
        self._atoms = {atom: number for number, atom in enumerate(program.atoms)}
        self._numbers: dict[Set, int] = {}
        self.copy = cache(self._copy)

    def target(self, number: int, level: int) -> int:
        """The copy of a set that is asked of a sub-reading."""
        copied, sets = self.copy(number), self.script.sets
        if level and any(sets[part].name for part in self.script.sets_in(number)):
            raise UnsupportedError("unification on sub-readings")
        return copied

    def listed(self, members: Sequence[Member]) -> int:
        return self.add(Set(SetKind.LIST, tuple(tuple(map(self._atom, m)) for m in members)))

    def add(self, new: Set) -> int:
        if new not in self._numbers:
            self._numbers[new] = len(self.program.sets)
            self.program.sets.append(new)
        return self._numbers[new]

    def _copy(self, number: int) -> int:
        """A variable ranges over the operands of its operand, so $$ gets a list for each member."""
        written, sets = self.script.sets[number], self.script.sets
        if written.kind == SetKind.LIST:
            return self.listed(written.members)
        operands = tuple(map(self.copy, written.operands))
        if written.kind == SetKind.SAME_MEMBER:
            members = list(dict.fromkeys(self._members(written.operands[0])))
            if any(kind_of(self.script.atoms[atom]) in _PATTERNS for m in members for atom in m):
                raise UnsupportedError("$$ on a regular expression")
            operands = (self.add(union_of([self.listed([member]) for member in members])),)
        elif written.name and any(sets[part].name for part in sets[written.operands[0]].operands):
            raise UnsupportedError("unification inside a unified set")
        return self.add(written._replace(operands=operands))

    def _members(self, number: int) -> list[Member]:
        written = self.script.sets[number]
        if written.name or written.operators.strip("|"):
            raise UnsupportedError("$$ on a set that is not a plain list")
        return [*written.members, *(m for part in written.operands for m in self._members(part))]

    def _atom(self, number: int) -> int:
        atom = self.script.atoms[number]
        if (kind := kind_of(atom)) not in (Kind.PLAIN, Kind.CASELESS, Kind.ANY, *_PATTERNS):
            raise UnsupportedError(_UNSUPPORTED.get(kind, "variable and magic tags"))
        if atom not in self._atoms:
            self._atoms[atom] = len(self.program.atoms)
            self.program.atoms.append(atom)
        if number in self.script.places and kind != Kind.ANY:
            self.places.setdefault(self._atoms[atom], self.script.places[number])
        return self._atoms[atom]
