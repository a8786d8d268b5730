"""Lays sets out as the flat tables of `matcher.pxd`, with an index from tags to members."""

import re
from array import array
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Array, grouped
from wfst_tagger.rules.syntax.numbers import NOTHING, Kind, SetKind, Trait
from wfst_tagger.rules.syntax.script import Set
from wfst_tagger.rules.syntax.tags import comparison, fault_of, kind_of, text_of, without_case_flag

# Kinds of atom that a single tag has or lacks, so that readings can be found by them.
KEY_KINDS = (Kind.PLAIN, Kind.CASELESS, Kind.PATTERN, Kind.NUMERIC)
_PATTERN_PIECE = re.compile(
    r"\\[pPNx]\{.*?\}|\\[uUxc0-9]\w*|\\.|\[\^?\]?(?:\\.|\[[^\]]*\]|[^\]\\])*\]|\{.*?\}|.", re.DOTALL
)


class SetCompiler:
    """Rows of numbers. A list of any length is a run of the pool: where it starts and ends.

    A set refers only to those before it.
    """

    def __init__(self, atoms: Sequence[str], sets: Sequence[Set]):
        self.atoms, self.sets, self.kinds = atoms, sets, list(map(kind_of, atoms))
        self.pool: list[int] = []
        self.traits: list[int] = []
        self.keys = cache(self._keys)
        self._rows = list(map(self._row, sets))

    def arrays(self) -> dict[str, Array]:
        """What `CompiledSets` reads. Ask when the pool is complete."""
        filters = {
            number: _filter(atom)
            for number, atom in enumerate(self.atoms)
            if self.kinds[number] in (Kind.PATTERN, Kind.NUMERIC) and not fault_of(atom)
        }
        numbers = {"sets": chain(*self._rows), "pool": self.pool, "patterns": filters}
        texts = {"atoms": self.atoms, "filters": list(chain(*filters.values()))}
        arrays = {name: array("i", values) for name, values in numbers.items()}
        return arrays | grouped({name: Symbols.of(table).arrays for name, table in texts.items()})

    def run(self, numbers: Iterable[int]) -> tuple[int, int]:
        first = len(self.pool)
        self.pool += numbers
        return first, len(self.pool)

    def _row(self, written: Set) -> Sequence[int]:
        """A list has its members, each a run; and its index: their keys in order, then which
        member each key is of. An expression has its operands, and then their operators.
        """
        self.traits.append(self._traits(written))
        if written.kind != SetKind.LIST:
            operands, operators = (
                self.run(written.operands),
                self.run(map(ord, written.operators + "|")),
            )
            return written.kind, self.traits[-1], *operands, *operators
        members = self.run([edge for member in written.members for edge in self.run(member)])
        keyed = sorted((self._key(member), at) for at, member in enumerate(written.members))
        keys = self.run(key for key, _ in keyed)
        self.run(members[0] + 2 * at for _, at in keyed)
        return written.kind, self.traits[-1], *members, *keys

    def _traits(self, written: Set) -> int:
        traits = Trait.SPECIAL | Trait.UNIFIES if written.kind >= SetKind.SAME_MEMBER else 0
        for operand in written.operands:
            traits |= self.traits[operand] & ~Trait.HOLDS_ALL
        for member in written.members:
            for atom in member:
                if kind := self.kinds[atom]:
                    traits |= Trait.SPECIAL
                    traits |= Trait.HOLDS_ALL * (kind == Kind.ANY and len(member) == 1)
                    traits |= Trait.HAS_VARIABLE_STRINGS * (kind == Kind.VARIABLE_STRING)
                    traits |= Trait.CAPTURES * (kind == Kind.SET or "(" in self.atoms[atom])
        return traits

    def _key(self, member: Sequence[int]) -> int:
        """The atom to find a member by: a word or a lemma if it has one, since those are rare."""
        keys = [atom for atom in member if self.kinds[atom] in KEY_KINDS]
        return max(keys, key=lambda atom: '"' in self.atoms[atom], default=NOTHING)

    def _keys(self, number: int) -> frozenset[int] | None:
        """Atoms of which a reading in the set has at least one; None if there are no such."""
        written = self.sets[number]
        if written.kind == SetKind.LIST:
            keys = frozenset(map(self._key, written.members))
            return None if NOTHING in keys else keys
        terms: list[frozenset[int] | None] = []
        for operator, operand in zip("|" + written.operators, written.operands, strict=True):
            if operator == "|":
                terms.append(self.keys(operand))
            elif operator == "+" and terms[-1] is None:
                terms[-1] = self.keys(operand)
        known = [term for term in terms if term is not None]
        return frozenset[int]().union(*known) if len(known) == len(terms) else None


def _filter(atom: str) -> tuple[str, str]:
    """What a tag must start with, and what it must hold, if it is to match; both case-folded."""
    if compared := kind_of(atom) == Kind.NUMERIC and comparison(text_of(atom)):
        return "<", compared.key.casefold()
    pattern = without_case_flag(text_of(atom))[0]
    runs, depth = [""], 0
    if "\\Q" in pattern or re.search(r"\(\?[a-z]*x|\[[^\]]*\[[^\]]*\[", pattern):
        return "", ""
    for piece in _PATTERN_PIECE.findall(pattern.removeprefix("^")):
        depth += (piece == "(") - (piece == ")")
        if piece == "|" and not depth:
            return "", ""
        is_escaped = len(piece) == 2 and piece[0] == "\\" and not piece[1].isalnum()
        if not depth and (is_escaped or (len(piece) == 1 and piece not in ".^$*+?)")):
            runs[-1] += piece[-1]
        else:
            runs[-1:] = [runs[-1][:-1] if piece[0] in "*?{" else runs[-1], ""]
    start = runs.pop(0) if pattern.startswith("^") else ""
    return start.casefold(), max(runs, key=len, default="").casefold()
