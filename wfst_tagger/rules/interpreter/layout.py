"""Lays a script out as the flat tables of `tables.pxd`, with an index from tags to rules."""

import re
from array import array
from collections.abc import Iterable, Sequence
from enum import IntFlag
from functools import cache
from itertools import accumulate, chain

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import grouped
from wfst_tagger.files.cache import Compiled
from wfst_tagger.rules import notices
from wfst_tagger.rules.syntax.script import NOTHING, Look, Operation, Rule, Script, Set, SetKind
from wfst_tagger.rules.syntax.tags import Kind, comparison, kind_of, text_of, without_case_flag

_SPANS = Look.SPANS_LEFT | Look.SPANS_RIGHT | Look.SPANS_BOTH
# Kinds of atom that a single tag has or lacks, so that readings can be found by them.
_KEYS = (Kind.PLAIN, Kind.CASELESS, Kind.PATTERN, Kind.NUMERIC)
_PATTERN_PIECE = re.compile(
    r"\\[pPNx]\{.*?\}|\\[uUxc0-9]\w*|\\.|\[\^?\]?(?:\\.|\[[^\]]*\]|[^\]\\])*\]|\{.*?\}|.", re.DOTALL
)


class Trait(IntFlag):
    """Of a set, through all that it is made of."""

    SPECIAL = 1  # it has more than plain tags
    UNIFIES = 2
    CAPTURES = 4
    HAS_VARIABLE_STRINGS = 8
    HOLDS_ALL = 16  # it is a list with `*`


def compile_script(script: Script) -> Compiled:
    reasons = notices.unsupported_rules(script)
    layout = _Layout(script)
    sets = [layout.set_row(number, own) for number, own in enumerate(script.sets)]
    tests = [(*test[:8], *layout.run(test.alternatives)) for test in script.tests]
    inner: dict[int, list[int]] = {}
    for number, rule in enumerate(script.rules):
        inner.setdefault(rule.parent, []).extend([number] * (number not in reasons))
    rules = [layout.rule_row(rule, inner.get(n, [])) for n, rule in enumerate(script.rules)]
    by_atom, unindexed = [list[int]() for _ in script.atoms], []
    for number in inner.get(NOTHING, []):
        rule = script.rules[number]
        keys = layout.keys(rule.target)
        if rule.form != NOTHING and layout.kinds[rule.form] in _KEYS:
            keys = frozenset([rule.form])
        unindexed += [number] * (keys is None)
        for atom in keys or ():
            by_atom[atom].append(number)
    valid = [n for n, kind in enumerate(layout.kinds) if kind in (Kind.PATTERN, Kind.NUMERIC)]
    filters = {n: _filter(script.atoms[n]) for n in valid if not notices.fault_of(script.atoms[n])}
    tables = {
        "sets": chain(*sets),
        "tests": chain(*tests),
        "rules": chain(*rules),
        "pool": layout.pool,
        "rule_starts": accumulate(map(len, by_atom), initial=0),
        "rules_by_atom": chain(*by_atom),
        "unindexed": unindexed,
        "patterns": filters,
        "parentheses": chain(*script.parentheses),
        "reopened": script.reopened,
    }
    texts = {
        "atoms": script.atoms,
        "filters": list(chain(*filters.values())),
        "traces": [rule.trace for rule in script.rules],
    }
    arrays = {name: array("i", numbers) for name, numbers in tables.items()}
    arrays |= grouped({name: Symbols.of(table).arrays for name, table in texts.items()})
    named = {text_of(a) for a in script.atoms if kind_of(a) in (Kind.SET, Kind.VARIABLE_STRING)}
    wanted = "".join(named) + "_S_DELIMITERS_ _S_SOFT_DELIMITERS_ _S_TEXT_DELIMITERS_"
    wanted += " ".join(script.names) * ("SET:" in wanted)  # a variable string may name any
    has_jumps = any(rule.operation == Operation.JUMP for rule in script.rules)
    header = {
        "names": {name: number for name, number in script.names.items() if name in wanted},
        "anchors": script.anchors if has_jumps else {},
        "mapping_prefix": script.mapping_prefix,
        "left_to_right": script.left_to_right,
        "ordered": script.ordered,
        "spans_windows": any(test.flags & _SPANS for test in script.tests),
        "reads_text": Kind.META in layout.kinds,
        "has_weights": any(rule.weight is not None for rule in script.rules),
        "notices": notices.summary(script, reasons),
    }
    return Compiled(header, {name: memoryview(values) for name, values in arrays.items()})


class _Layout:
    """Rows of numbers. A list of any length is a run of the pool: where it starts and ends."""

    def __init__(self, script: Script):
        self.script, self.kinds = script, list(map(kind_of, script.atoms))
        self.pool: list[int] = []
        self.traits: list[int] = []
        self.keys = cache(self._keys)

    def run(self, numbers: Iterable[int]) -> tuple[int, int]:
        first = len(self.pool)
        self.pool += numbers
        return first, len(self.pool)

    def set_row(self, number: int, own: Set) -> Sequence[int]:
        """A list has its members, each a run; and its index: their keys in order, then which
        member each key is of. An expression has its operands, and then their operators.
        """
        self.traits.append(self._traits(own))
        if own.kind != SetKind.LIST:
            operands, operators = self.run(own.operands), self.run(map(ord, own.operators + "|"))
            return own.kind, self.traits[number], *operands, *operators
        members = self.run([edge for member in own.members for edge in self.run(member)])
        keyed = sorted((self._key(member), at) for at, member in enumerate(own.members))
        keys = self.run(key for key, _ in keyed)
        self.run(members[0] + 2 * at for _, at in keyed)
        return own.kind, self.traits[number], *members, *keys

    def rule_row(self, rule: Rule, inner: list[int]) -> Sequence[int]:
        written = {rule.writes, rule.takes, rule.beside} - {NOTHING}
        traits = 0
        for number in self.script.sets_read_by(rule) | written:
            traits |= self.traits[number]
        parts = (rule.target, rule.flags, rule.level, rule.form, rule.writes, rule.takes)
        runs = (*self.run(rule.tests), *self.run(inner))
        return rule.operation, *parts, rule.beside, rule.section, traits, *runs

    def _traits(self, own: Set) -> int:
        traits = Trait.SPECIAL | Trait.UNIFIES if own.kind >= SetKind.SAME_MEMBER else 0
        for operand in own.operands:
            traits |= self.traits[operand] & ~Trait.HOLDS_ALL
        for member in own.members:
            for atom in member:
                if kind := self.kinds[atom]:
                    traits |= Trait.SPECIAL
                    traits |= Trait.HOLDS_ALL * (kind == Kind.ANY and len(member) == 1)
                    traits |= Trait.HAS_VARIABLE_STRINGS * (kind == Kind.VARIABLE_STRING)
                    traits |= Trait.CAPTURES * (kind == Kind.SET or "(" in self.script.atoms[atom])
        return int(traits)

    def _key(self, member: Sequence[int]) -> int:
        """The atom to find a member by: a word or a lemma if it has one, since those are rare."""
        keys = [atom for atom in member if self.kinds[atom] in _KEYS]
        return max(keys, key=lambda atom: '"' in self.script.atoms[atom], default=NOTHING)

    def _keys(self, number: int) -> frozenset[int] | None:
        """Atoms of which a reading in the set has at least one; None if there are no such."""
        own = self.script.sets[number]
        if own.kind == SetKind.LIST:
            keys = frozenset(map(self._key, own.members))
            return None if NOTHING in keys else keys
        terms: list[frozenset[int] | None] = []
        for operator, operand in zip("|" + own.operators, own.operands, strict=True):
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
