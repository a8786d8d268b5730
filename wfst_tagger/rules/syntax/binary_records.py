"""The records of a compiled CG-3 grammar, as they lie in its file.

Numbers are big-endian. A record starts with a mask that says which of its fields follow. Tags and
sets are referred to by their numbers, and tests by their hashes.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from wfst_tagger.errors import TaggerError
from wfst_tagger.files.cursor import Cursor

OLDEST, NEWEST = 10373, 13898  # revisions of the format
WITH_ARGUMENTS = 13898  # the first that has CMDARGS
MOST_TAGS_IN_A_MEMBER = 200


class StoredTag(NamedTuple):
    hash: int
    bits: int
    text: str
    pattern: str


class StoredSet(NamedTuple):
    bits: int
    members: list[tuple[int, ...]]
    operators: list[int]
    operands: list[int]


class StoredTest(NamedTuple):
    bits: int
    offset: int
    target: int
    relation: int
    barrier: int
    careful_barrier: int
    level: int
    jump: int
    alternatives: list[int]
    link: int


class StoredRule(NamedTuple):
    section: int
    keyword: int
    line: int
    bits: int
    name: str
    target: int
    form: int | None
    level: int
    beside: int
    partner_children: int
    writes: int
    takes: int
    partners: list[int]
    tests: list[int]
    block: list[int]


@dataclass
class StoredGrammar:
    left_to_right: bool
    ordered: bool
    attaches_added: bool
    mapping_prefix: str
    arguments: str = ""
    overriding_arguments: str = ""
    tags: dict[int, StoredTag] = field(default_factory=dict)
    reopened: list[int] = field(default_factory=list)
    parentheses: list[tuple[int, int]] = field(default_factory=list)
    anchors: list[tuple[int, int]] = field(default_factory=list)
    sets: dict[int, StoredSet] = field(default_factory=dict)
    named_sets: dict[str, int] = field(default_factory=dict)
    tests: dict[int, StoredTest] = field(default_factory=dict)
    rules: dict[int, StoredRule] = field(default_factory=dict)


class _Record:
    """Each method reads the field of one bit of the mask, or gives nothing if that is clear."""

    def __init__(self, cursor: Cursor):
        self.cursor, self._mask = cursor, cursor.number()

    def has(self, bit: int | None) -> bool:
        """A field with no bit is always there."""
        return bit is None or bool(self._mask >> bit & 1)

    def number(self, bit: int | None, size: int = 4, signed: bool = False) -> int:
        return self.cursor.number(size, signed) if self.has(bit) else 0

    def numbers(self, bit: int | None, width: int = 1) -> list[int]:
        count = self.number(bit) * width
        return list(struct.unpack(f">{count}I", self.cursor.take(4 * count))) if count else []

    def pairs(self, bit: int) -> list[tuple[int, int]]:
        numbers = self.numbers(bit, width=2)
        return list(zip(numbers[::2], numbers[1::2], strict=True))

    def text(self, bit: int | None) -> str:
        return self.cursor.text() if self.has(bit) else ""

    def records(self, bit: int) -> Iterator["_Record"]:
        return (_Record(self.cursor) for _ in range(self.number(bit)))


def read_grammar(data: bytes, name: str) -> StoredGrammar:
    """Raises ValueError if the file is damaged."""
    cursor = Cursor(data, "big")
    cursor.take(len("CG3B"))
    if not OLDEST <= (revision := cursor.number()) <= NEWEST:
        raise TaggerError(
            f"{name}: this compiled grammar is of revision {revision}, and those from {OLDEST} to "
            f"{NEWEST} can be read; give its source instead"
        )
    head = _Record(cursor)
    grammar = StoredGrammar(
        left_to_right=head.has(2),
        ordered=head.has(15),
        attaches_added=head.has(17),
        mapping_prefix=head.text(1),
    )
    if revision >= WITH_ARGUMENTS:
        grammar.arguments, grammar.overriding_arguments = head.text(None), head.text(None)
    for record in head.records(3):
        _add_tag(record, grammar)
    grammar.reopened = head.numbers(4)
    head.numbers(5)  # PREFERRED-TARGETS, which do nothing
    grammar.parentheses, grammar.anchors = head.pairs(6), head.pairs(7)
    for record in head.records(8):
        _add_set(record, grammar)
    for bit, kind in {9: "", 10: "SOFT_", 16: "TEXT_"}.items():
        if head.has(bit):
            grammar.named_sets[f"_S_{kind}DELIMITERS_"] = head.number(bit)
    grammar.tests = dict(map(_test, head.records(11)))
    grammar.rules = dict(map(_rule, head.records(12)))
    if cursor.at < len(data):
        raise ValueError("it goes on after its last rule")
    return grammar


def _add_tag(record: _Record, grammar: StoredGrammar) -> None:
    number, key, _, _, bits, _, _, _ = map(record.number, range(8))
    record.number(12, size=12)  # a comparison's value, which its text has too
    grammar.tags[number] = StoredTag(key, bits, text=record.text(8), pattern=record.text(9))
    sets = record.numbers(10)
    names = [record.text(None)[1:-1] for _ in range(record.number(11))]
    grammar.named_sets.update(zip(names, sets, strict=True))
    record.number(13)  # a variable's value and a context's number, likewise
    record.number(14)


def _add_set(record: _Record, grammar: StoredGrammar) -> None:
    number, bits = record.number(0), record.number(1) | record.number(2, size=1)
    members = [*_members(record.cursor, ()), *_members(record.cursor, ())] if record.has(3) else []
    grammar.sets[number] = StoredSet(bits, members, record.numbers(4), record.numbers(5))
    if (name := record.text(6)) and number:
        grammar.named_sets[name] = number


def _members(cursor: Cursor, start: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """Those of a trie: each branch is a tag, whether a member ends there, and a trie."""
    if len(start) > MOST_TAGS_IN_A_MEMBER:
        raise ValueError("a composite tag is too long")
    for _ in range(cursor.number()):
        member = (*start, cursor.number())
        if cursor.number(size=1):
            yield member
        yield from _members(cursor, member)


def _test(record: _Record) -> tuple[int, StoredTest]:
    key, bits = record.number(0), record.number(1)
    if bits >> 31:
        bits |= record.number(None) << 32
    offset = record.number(2, signed=True)
    template, target, _, relation, barrier, careful_barrier = map(record.number, range(3, 9))
    level, jump = record.number(9, signed=True), record.number(12, size=1, signed=True)
    alternatives = [template] * bool(template) + record.numbers(10)
    return key, StoredTest(
        bits, offset, target, relation, barrier, careful_barrier, level, jump, alternatives,
        link=record.number(11),
    )  # fmt: skip


def _rule(record: _Record) -> tuple[int, StoredRule]:
    section, keyword, line = record.number(0, signed=True), record.number(1), record.number(2)
    bits, name = record.number(3, size=8 if record.has(16) else 4), record.text(4)
    target, form, _, _, level = map(record.number, range(5, 10))
    beside, partner_children, writes, takes, number = map(record.number, range(10, 15))
    finder = record.number(None)
    partners = [finder] * bool(finder) + record.numbers(None)[::-1]
    return number, StoredRule(
        section, keyword, line, bits, name, target, form if record.has(6) else None,
        (1 << 31) - level if level >> 31 else level, beside, partner_children, writes, takes,
        partners, tests=record.numbers(None)[::-1], block=record.numbers(15),
    )  # fmt: skip
