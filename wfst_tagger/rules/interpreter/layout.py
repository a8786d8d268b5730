"""Lays a script out as the flat tables of `tables.pxi`, with an index from tags to rules."""

from array import array
from collections.abc import Sequence
from itertools import accumulate, chain

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import nested
from wfst_tagger.files.cache import Compiled
from wfst_tagger.rules import notices
from wfst_tagger.rules.flags import Flags
from wfst_tagger.rules.interpreter.adjusting import adjust, in_force
from wfst_tagger.rules.sets.compiler import KEY_KINDS, SetCompiler
from wfst_tagger.rules.syntax.numbers import NOTHING, NULL_SECTION, Kind, Operation, RuleFlag, Trait
from wfst_tagger.rules.syntax.positions import Jump, Link, Look
from wfst_tagger.rules.syntax.script import Rule, Script
from wfst_tagger.rules.syntax.tags import kind_of, text_of

_SPANS = Look.SPANS_LEFT | Look.SPANS_RIGHT | Look.SPANS_BOTH
_DEPENDENCIES = Link.PARENT | Link.CHILD | Link.SIBLING | Link.LINEAGE
_NEEDING_PARENTS = (
    Operation.SETPARENT,
    Operation.SETCHILD,
    Operation.SPLITCOHORT,
    Operation.MERGECOHORTS,
)
_VARIABLES = {Kind.VARIABLE, Kind.LOCAL_VARIABLE}


def compile_script(script: Script, given: Flags, name: str) -> Compiled:
    adjust(script, flags := in_force(script, given, name))
    reasons = notices.unsupported_rules(script)
    sets = SetCompiler(script.atoms, script.sets)
    tests = [(*test[:-1], *sets.run(test.alternatives)) for test in script.tests]
    inner: dict[int, list[int]] = {}
    for number, rule in enumerate(script.rules):
        is_run = number not in reasons and (rule.section != NULL_SECTION or rule.parent != NOTHING)
        inner.setdefault(rule.parent, []).extend([number] * is_run)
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
    traces = (_trace(script, rule, "trace-name-only" in flags) for rule in script.rules)
    arrays |= nested("traces", Symbols.of(traces).arrays)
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
        "attaches_added": script.attaches_added,
        "flags": flags,
        "reshaping": [n for n, rule in enumerate(script.rules) if rule.operation.changes_cohorts],
        "has_dependencies": "dep-delimit" in flags
        or any(test.follows & _DEPENDENCIES for test in script.tests)
        or any(map(_reads_dependencies, script.rules)),
        "has_relations": any(test.follows & Link.RELATION for test in script.tests)
        or any(r.operation.relates or r.operation == Operation.MERGECOHORTS for r in script.rules),
        "has_variables": not _VARIABLES.isdisjoint(sets.kinds)
        or any("VARIABLE" in rule.operation.name for rule in script.rules),
        "reads_text": Kind.META in sets.kinds,
        "has_weights": any(rule.weight is not None for rule in script.rules),
        "notices": notices.summary(script, reasons),
    }
    return Compiled(header, {name: memoryview(values) for name, values in arrays.items()})


def _reads_dependencies(rule: Rule) -> bool:
    has_children = (
        rule.operation.changes_cohorts and max(rule.beside, rule.partner_children) != NOTHING
    )
    return (
        has_children or rule.operation in _NEEDING_PARENTS or bool(rule.flags & RuleFlag.NOPARENT)
    )


def _trace(script: Script, rule: Rule, is_name_enough: bool) -> str:
    """How `vislcg3 --trace` names a rule."""
    keyword = rule.operation.name
    if rule.operation in (Operation.ADDCOHORT, Operation.MOVE):
        keyword += "-BEFORE" if rule.flags & RuleFlag.BEFORE else "-AFTER"
    if rule.operation.relates:
        lists = (
            script.sets[number].members for number in (rule.writes, rule.takes) if number != NOTHING
        )
        keyword += (
            f"({','.join(text_of(script.atoms[members[0][0]]) for members in lists if members)})"
        )
    line = "" if rule.name and is_name_enough else str(rule.line)
    return ":".join(filter(None, [keyword, line, rule.name]))


def _rule_row(script: Script, sets: SetCompiler, rule: Rule, inner: list[int]) -> Sequence[int]:
    written = {rule.writes, rule.takes, rule.beside, rule.partner_children} - {NOTHING}
    traits = 0
    for number in script.sets_read_by(rule) | written:
        traits |= sets.traits[number]
    tests = script.tests_of(rule)
    if any(t.relation != NOTHING and sets.kinds[t.relation] == Kind.VARIABLE_STRING for t in tests):
        traits |= Trait.HAS_VARIABLE_STRINGS
    flags = rule.flags
    if any(script.tests[test].jump == Jump.MARK for test in (*rule.tests, *rule.partners)):
        flags |= RuleFlag.REMEMBERX
    parts = (rule.target, flags, rule.level, rule.form, rule.writes, rule.takes)
    runs = (*sets.run(rule.tests), *sets.run(inner), *sets.run(rule.partners))
    return rule.operation, *parts, rule.beside, rule.partner_children, rule.section, traits, *runs
