"""Parses CG-3 lists and set expressions."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from wfst_tagger import limits
from wfst_tagger.rules.syntax.numbers import Kind, SetKind
from wfst_tagger.rules.syntax.scanner import INNER_TAG, NAME, TAG, Scanner
from wfst_tagger.rules.syntax.script import Place, Script, Set
from wfst_tagger.rules.syntax.tags import MAGIC, kind_of, parse_tag, precedence, text_of

Member = tuple[int, ...]
_OPERATOR = re.compile(r"(?i)(?:OR|[-+^|\\∩∆])(?![^\s(])")
DEEPEST = 4 * limits.GRAMMAR_NESTING


class SetParser:
    """Equal sets get one number."""

    def __init__(self, script: Script):
        self.script = script
        self.tag_names: set[str] = set()  # tags that may stand for a set of their own
        self.unordered: set[int] = set()  # lists whose composite tags are in no given order
        self._atoms = {atom: number for number, atom in enumerate(script.atoms)}
        self._written: dict[str, int] = {}
        self._numbers: dict[Set, int] = {}
        self._depths: list[int] = []
        self._aliases: set[str] = set()
        self._lists: dict[str, list[Member]] = {}  # as they were written, for +=
        self._with_lemma_first: dict[Member, Member] = {}  # as they were written, for APPEND

    def tag(self, scanner: Scanner, pattern: re.Pattern[str] = TAG) -> int:
        start = scanner.at
        written = scanner.take(pattern, "a tag")
        if written not in self._written:
            if written[0] == "(" or written == "\\":
                raise scanner.error("expected a tag; write a parenthesis as `\\(`", start)
            self._written[written] = atom = self.atom(parse_tag(written))
            self.script.places.setdefault(atom, Place(scanner.name, scanner.line(start)))
        return self._written[written]

    def atom(self, atom: str) -> int:
        if atom not in self._atoms:
            self._atoms[atom] = len(self.script.atoms)
            self.script.atoms.append(atom)
        return self._atoms[atom]

    def members(self, scanner: Scanner) -> list[Member]:
        """The tags and composite tags up to a `;`."""
        found = []
        while not scanner.takes(";"):
            found.append(self._composite(scanner) if scanner.takes("(") else (self.tag(scanner),))
        return found

    def define_list(self, scanner: Scanner, name: str, at: int, extends: bool) -> None:
        written = {tuple(sorted(set(member))): member for member in self.members(scanner) if member}
        members = list(written)
        self._with_lemma_first |= {
            member: as_written
            for member, as_written in written.items()
            if self._starts_with_lemma(as_written)
        }
        if extends and name in self._lists:
            members, extends = self._lists[name] + members, False
            del self.script.names[name]
        self.unordered.add(number := self.listed(sorted(members)))
        self.define(scanner, name, at, extends, number)
        if not extends:
            self._lists[name] = members

    def define_set(self, scanner: Scanner, name: str, at: int, extends: bool) -> None:
        """As in vislcg3, a name for one other set outlives a later definition, unless that is such
        a name too.
        """
        operands, operators = self._terms(scanner)
        number = self.joined(operands, operators)
        if not operators and not extends:
            self._aliases.add(name)
            self.script.names[name] = number
        elif extends or name not in self._aliases:
            self.define(scanner, name, at, extends, number)

    def define(self, scanner: Scanner, name: str, at: int, extends: bool, number: int) -> None:
        old = self.script.names.get(name)
        if extends:
            if old is None:
                raise scanner.error(f"the set {name} is not defined, so += cannot add to it", at)
            number = self.joined([old, number], "|")
            self._lists.pop(name, None)
        elif name in self._aliases:
            return
        elif old is not None and old != number:
            raise scanner.error(f"the set {name} is already defined as something else", at)
        self.script.names[name] = number

    def undefine(self, name: str) -> None:
        self.script.names.pop(name, None)
        self._aliases.discard(name)
        self._lists.pop(name, None)

    def listed(self, members: Iterable[Member]) -> int:
        """A member with a `^` bars the readings that have its tag."""
        atoms, wanted, barred = self.script.atoms, list[Member](), list[Member]()
        for member in dict.fromkeys(members):
            if len(member) == 1 and kind_of(atoms[member[0]]) == Kind.BARRED:
                barred.append((self.atom(text_of(atoms[member[0]])),))
            else:
                wanted.append(member)
        found = self.number(Set(SetKind.LIST, tuple(wanted)))
        return self.joined([found, self.listed(barred)], "-") if barred else found

    def named(self, scanner: Scanner, name: str, at: int) -> int:
        if name[:2] in ("$$", "&&") and name[2:]:
            inner = self.named(scanner, re.sub(r"^\d+:", "", name[2:]), at)
            kind = SetKind.SAME_MEMBER if name[0] == "$" else SetKind.SAME_SUBSET
            return self.number(Set(kind, operands=(inner,), name=name))
        if name in self.script.names:
            return self.script.names[name]
        if name == "_PAREN_":
            return self.joined([self.named(scanner, n, at) for n in ("_LEFT_", "_RIGHT_")], "|")
        if name in self.tag_names or (name in MAGIC and name != "*"):
            return self.listed([(self.atom(parse_tag(name)),)])
        raise scanner.error(f"the set {name} is not defined; for a tag, write ({name})", at)

    def expression(self, scanner: Scanner) -> int:
        return self.joined(*self._terms(scanner))

    def is_too_deep(self, number: int) -> bool:
        return self._depths[number] >= DEEPEST

    def _terms(self, scanner: Scanner) -> tuple[list[int], str]:
        """`\\`, `∩` and `∆` bind tightest, then `+`, `-` and `^` from the left, then OR."""
        start, operators, operands = scanner.at, "", [self._operand(scanner)]
        while operator := scanner.peek(_OPERATOR):
            scanner.takes(operator.upper())
            if operator in "\\∩∆":
                operands[-1] = self._of_members(operator, operands[-1], self._operand(scanner))
            else:
                operators += "|" if operator.upper() == "OR" else operator
                operands.append(self._operand(scanner))
        if any(map(self.is_too_deep, operands)):
            raise scanner.error(f"sets nest past the limit of {DEEPEST}", start)
        return operands, operators

    def without_numeric_tags(self, number: int) -> int:
        whole, numeric = self.script.sets[number], (Kind.NUMERIC, Kind.EXTREME)
        if whole.kind != SetKind.LIST:
            operands = tuple(map(self.without_numeric_tags, whole.operands))
            return self.number(whole._replace(operands=operands))
        atoms = self.script.atoms
        members = (tuple(a for a in m if kind_of(atoms[a]) not in numeric) for m in whole.members)
        return self.listed(list(filter(None, members)) or [(self.atom(parse_tag("*")),)])

    def put_in_order(self, numbers: Iterable[int]) -> None:
        """Give these lists vislcg3's order, where it matters: to write them, or to unify them."""
        atoms, sets = self.script.atoms, self.script.sets

        def place(member: Member) -> tuple[bool, list[int]]:
            texts = [atoms[atom] for atom in member]
            return any(map(kind_of, texts)), [precedence(text_of(text)) for text in texts]

        for number in numbers:
            members = sets[number].members
            if number in self.unordered:
                uses = Counter(atom for member in members for atom in member)
                rank = {atom: (-count, place((atom,))[1]) for atom, count in uses.items()}
                members = tuple(tuple(sorted(member, key=rank.__getitem__)) for member in members)
            sets[number] = sets[number]._replace(members=tuple(sorted(members, key=place)))

    def keep_lemmas_first(self, numbers: Iterable[int]) -> None:
        """vislcg3 writes a binary grammar's APPEND as a LIST, and then refuses its own order."""
        sets, written = self.script.sets, self._with_lemma_first
        for number in self.unordered.intersection(numbers):
            members = sets[number].members
            if members and not self._starts_with_lemma(members[0]):
                members = tuple(written.get(tuple(sorted(member)), member) for member in members)
                sets[number] = sets[number]._replace(members=members)

    def _starts_with_lemma(self, member: Member) -> bool:
        return text_of(self.script.atoms[member[0]]).startswith('"')

    def _composite(self, scanner: Scanner) -> Member:
        tags = []
        while not scanner.takes(")"):
            if scanner.sees(";") or scanner.has_ended:
                raise scanner.unexpected("`)`")
            tags.append(self.tag(scanner, INNER_TAG))
        return tuple(tags)

    def _operand(self, scanner: Scanner) -> int:
        start = scanner.at
        if not scanner.takes("("):
            return self.named(scanner, scanner.take(NAME, "a set"), start)
        if not (member := self._composite(scanner)):
            raise scanner.error("the set is empty; for any reading, write (*)", start)
        return self.listed([member])

    def joined(self, operands: Sequence[int], operators: str) -> int:
        """As in vislcg3, a choice among single members is itself a list."""
        if not operators:
            return operands[0]
        members = [self.script.sets[operand].members for operand in operands]
        if set(operators) == {"|"} and all(len(listed) == 1 for listed in members):
            return self.listed(listed[0] for listed in members)
        return self.number(Set(SetKind.EXPRESSION, operands=tuple(operands), operators=operators))

    def _of_members(self, operator: str, left: int, right: int) -> int:
        sets = self.script.sets
        one, other = (
            {tuple(sorted(m)) for number in self.script.sets_in(side) for m in sets[number].members}
            for side in (left, right)
        )
        return self.listed(
            sorted({"\\": one - other, "∩": one & other, "∆": one ^ other}[operator])
        )

    def number(self, new: Set) -> int:
        if new not in self._numbers:
            self._numbers[new] = len(self.script.sets)
            self.script.sets.append(new)
            self._depths.append(1 + max((self._depths[n] for n in new.operands), default=0))
        return self._numbers[new]
