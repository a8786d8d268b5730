"""Lays a script out as the flat tables of `tables.pxd`, with an index from tags to rules."""

from array import array
from collections.abc import Sequence
from itertools import accumulate, chain

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import nested
from wfst_tagger.files.cache import Compiled
from wfst_tagger.rules import notices
from wfst_tagger.rules.sets.compiler import KEY_KINDS, SetCompiler
from wfst_tagger.rules.syntax.script import NOTHING, Look, Operation, Rule, Script
from wfst_tagger.rules.syntax.tags import Kind, kind_of, text_of

_SPANS = Look.SPANS_LEFT | Look.SPANS_RIGHT | Look.SPANS_BOTH


def compile_script(script: Script) -> Compiled:
    reasons = notices.unsupported_rules(script)
    sets = SetCompiler(script.atoms, script.sets)
    tests = [(*test[:8], *sets.run(test.alternatives)) for test in script.tests]
    inner: dict[int, list[int]] = {}
    for number, rule in enumerate(script.rules):
        inner.setdefault(rule.parent, []).extend([number] * (number not in reasons))
    rules = [_rule_row(script, sets, rule, inner.get(n, [])) for n, rule in enumerate(script.rules)]
    by_atom, unindexed = [list[int]() for _ in script.atoms], []
    for number in inner.get(NOTHING, []):
        rule = script.rules[number]
        keys = sets.keys(rule.target)
        if rule.form != NOTHING and sets.kinds[rule.form] in KEY_KINDS:
            keys = frozenset([rule.form])
        unindexed += [number] * (keys is None)
        for atom in keys or ():
            by_atom[atom].append(number)
    tables = {
        "tests": chain(*tests),
        "rules": chain(*rules),
        "rule_starts": accumulate(map(len, by_atom), initial=0),
        "rules_by_atom": chain(*by_atom),
        "unindexed": unindexed,
        "parentheses": chain(*script.parentheses),
        "reopened": script.reopened,
    }
    arrays = sets.arrays() | {name: array("i", numbers) for name, numbers in tables.items()}
    arrays |= nested("traces", Symbols.of(rule.trace for rule in script.rules).arrays)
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
        "reads_text": Kind.META in sets.kinds,
        "has_weights": any(rule.weight is not None for rule in script.rules),
        "notices": notices.summary(script, reasons),
    }
    return Compiled(header, {name: memoryview(values) for name, values in arrays.items()})


def _rule_row(script: Script, sets: SetCompiler, rule: Rule, inner: list[int]) -> Sequence[int]:
    written = {rule.writes, rule.takes, rule.beside} - {NOTHING}
    traits = 0
    for number in script.sets_read_by(rule) | written:
        traits |= sets.traits[number]
    parts = (rule.target, rule.flags, rule.level, rule.form, rule.writes, rule.takes)
    runs = (*sets.run(rule.tests), *sets.run(inner))
    return rule.operation, *parts, rule.beside, rule.section, traits, *runs
