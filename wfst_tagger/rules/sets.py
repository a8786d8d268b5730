"""Compiles CG-3 lists and set expressions."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from lark import Token, Tree

from wfst_tagger import limits
from wfst_tagger.rules.atoms import parse_atom
from wfst_tagger.rules.program import Atom, Program, SetKind, UnsupportedError
from wfst_tagger.rules.syntax import GrammarFile, Node

ANY_SUB_READING = "32767"  # how vislcg3 writes SUB:* back
Composite = frozenset[int]  # atoms that one reading must all have


class CompiledSet(NamedTuple):
    number: int  # in the program
    members: tuple[Composite, ...] | None  # its alternatives, if it is nothing but a list of them
    operands: tuple[int, ...] = ()
    depth: int = 0


class SetCompiler:
    """Equal sets get one number. A set that is unsupported makes its users so too."""

    def __init__(self, program: Program):
        self.program = program
        self.tag_names: set[str] = set()  # tags that may stand for a set of their own
        self.places: dict[int, tuple[str, int]] = {}  # where each atom was first written
        self._named: dict[str, CompiledSet | UnsupportedError] = {}
        self._atoms = {atom: number for number, atom in enumerate(program.atoms)}
        self._numbers: dict[Node, int] = {}

    def define(self, file: GrammarFile, name: Token, extends: bool, body: Node) -> None:
        """`body` is a list's members or a set's expression."""
        old = self._named.get(str(name))
        if extends and old is None:
            raise file.error(name, f"the set {name} is not defined, so += cannot add to it")
        try:
            new = self.expression(file, body) if isinstance(body, Tree) else self.listed(file, body)
            if extends:
                new = self._union([self.named(file, name), new])
        except UnsupportedError as reason:
            self._named[str(name)] = reason
            return
        if isinstance(old, CompiledSet) and not extends and old.number != new.number:
            raise file.error(name, f"the set {name} is already defined as something else")
        self._named[str(name)] = new

    def listed(self, file: GrammarFile, members: Sequence[Node]) -> CompiledSet:
        wanted, barred = [], []
        for member in members:
            tags: list[Node] = member.children if isinstance(member, Tree) else [member]
            if len(tags) == 1 and re.match(r"\^.", tags[0]):
                barred.append(self._composite(file, [tags[0].update(value=tags[0][1:])]))
            elif any(re.match(r"\^.", tag) for tag in tags):
                raise UnsupportedError("fail-fast tags inside a composite tag")
            else:
                wanted.append(self._composite(file, tags))
        found = self._list(wanted)
        return self.joined(SetKind.DIFFERENCE, [found, self._list(barred)]) if barred else found

    def named(self, file: GrammarFile, name: Token) -> CompiledSet:
        if name[:2] in ("$$", "&&") and name[2:]:
            inner = self.named(file, name.update(value=re.sub(r"^\d+:", "", name[2:])))
            return self._unified(name, inner)
        found = self._named.get(str(name))
        if found is None and str(name) in self.tag_names:
            return self.listed(file, [name])
        if found is None:
            raise file.error(name, f"the set {name} is not defined; for a tag, write ({name})")
        if isinstance(found, UnsupportedError):
            raise found
        return found

    def expression(self, file: GrammarFile, tree: Tree[Token]) -> CompiledSet:
        """`\\`, `∩` and `∆` bind tightest, then `+`, `-` and `^` from the left, then OR."""
        nodes: list[Node] = tree.children
        operators: list[str] = []
        operands = [self._operand(file, nodes[0])]
        for operator, node in zip(nodes[1::2], nodes[2::2], strict=True):
            if operator in "\\∩∆":
                operands[-1] = self._of_members(operator, operands[-1], self._operand(file, node))
            else:
                operators.append("|" if operator.upper() == "OR" else operator)
                operands.append(self._operand(file, node))
        terms: list[tuple[CompiledSet, list[CompiledSet]]] = [(operands[0], [])]
        for operator, operand in zip(operators, operands[1:], strict=True):
            if operator == "|":
                terms.append((operand, []))
            elif operator == "^":
                terms[-1][1].append(operand)
            else:
                kind = SetKind.INTERSECTION if operator == "+" else SetKind.DIFFERENCE
                terms[-1] = (self.joined(kind, [terms[-1][0], operand]), terms[-1][1])
        rest: list[CompiledSet] = []
        for term, fail_fast in reversed(terms):  # `^` bars its own term and all later ones
            rest.insert(0, term)
            if fail_fast:
                rest = [self.joined(SetKind.DIFFERENCE, [self._union(rest), *fail_fast])]
        found = self._union(rest)
        if found.depth > limits.GRAMMAR_NESTING * 4:
            raise UnsupportedError(f"sets nested past the limit of {limits.GRAMMAR_NESTING * 4}")
        return found._replace(operands=tuple(operand.number for operand in operands))

    def of_sub_reading(self, number: int, level: str) -> int:
        """The set of readings whose sub-reading at `level` is in the set `number`."""
        level = "*" if level in ("*", "**", ANY_SUB_READING) else str(int(level))
        if level == "0":
            return number
        moved = self._at_level(number, level)
        exists = self._list([frozenset([self._atom(Atom("", level=level))])]).number
        return moved if level == "*" else self._number(SetKind.INTERSECTION, (exists, moved))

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

    def joined(self, kind: SetKind, operands: Sequence[CompiledSet]) -> CompiledSet:
        number = self._number(kind, tuple(operand.number for operand in operands))
        return CompiledSet(number, None, depth=1 + max(o.depth for o in operands))

    def _operand(self, file: GrammarFile, node: Node) -> CompiledSet:
        return self.listed(file, [node]) if isinstance(node, Tree) else self.named(file, node)

    def _union(self, operands: Sequence[CompiledSet]) -> CompiledSet:
        if len(operands) == 1:
            return operands[0]
        if any(operand.members is None for operand in operands):
            return self.joined(SetKind.UNION, operands)
        return self._list([member for operand in operands for member in operand.members or ()])

    def _of_members(self, operator: str, left: CompiledSet, right: CompiledSet) -> CompiledSet:
        if left.members is None or right.members is None:
            raise UnsupportedError(f"{operator} on a set that is not a plain list")
        one, other = set(left.members), set(right.members)
        kept = {"\\": one - other, "∩": one & other, "∆": one ^ other}[operator]
        return self._list([member for member in left.members + right.members if member in kept])

    def _unified(self, name: str, inner: CompiledSet) -> CompiledSet:
        if name.startswith("&&"):
            if any(self.program.sets[n][0] >= SetKind.SAME_MEMBER for n in inner.operands):
                raise UnsupportedError("unification inside a unified set")
            return CompiledSet(self._number(SetKind.SAME_SUBSET, inner.operands, name), None)
        if inner.members is None:
            raise UnsupportedError("$$ on a set that is not a plain list")
        if any(self.program.atoms[a].is_pattern for member in inner.members for a in member):
            raise UnsupportedError("$$ on a regular expression")
        members = tuple(self._list([member]).number for member in inner.members)
        return CompiledSet(self._number(SetKind.SAME_MEMBER, members, name), None)

    def _composite(self, file: GrammarFile, tags: Sequence[Token]) -> Composite:
        atoms = []
        for tag in tags:
            if tag != "*":
                atoms.append(self._atom(parse_atom(tag)))
                self.places.setdefault(atoms[-1], (file.name, tag.line or 0))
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
        key = (kind, operands, str(variable))
        if key not in self._numbers:
            self._numbers[key] = len(self.program.sets)
            self.program.sets.append((int(kind), operands))
        return self._numbers[key]
