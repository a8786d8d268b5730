"""What the flags of vislcg3 change in a script."""

import re
import shlex

from wfst_tagger.errors import TaggerError
from wfst_tagger.rules.flags import Flags, parse_flags
from wfst_tagger.rules.syntax.numbers import AFTER_SECTIONS, BEFORE_SECTIONS, NULL_SECTION, RuleFlag
from wfst_tagger.rules.syntax.positions import Look
from wfst_tagger.rules.syntax.script import Rule, Script


def in_force(script: Script, given: Flags, name: str) -> dict[str, str]:
    """The user's flags, between the grammar's defaults and what it insists on."""
    try:
        usual = parse_flags(shlex.split(script.arguments))
        return {**usual, **given, **parse_flags(shlex.split(script.overriding_arguments))}
    except (TaggerError, ValueError) as fault:
        raise TaggerError(f"{name}: in CMDARGS, {fault}") from None


def adjust(script: Script, flags: Flags) -> None:
    """Make the changes to a script that stand for some flags. The interpreter reads the others."""

    def changed(number: int) -> int:
        test = script.tests[number]
        looks = test.flags
        if "vislcg-compat" in flags and looks & Look.NOT:
            looks = looks & ~Look.NOT | Look.NEGATE
        if "no-pass-origin" in flags and not looks & Look.PASSES_ORIGIN:
            looks |= Look.KEEPS_ORIGIN
        if looks == test.flags:
            return number
        script.tests.append(test._replace(flags=int(looks)))
        return len(script.tests) - 1

    script.ordered |= "ordered" in flags
    script.mapping_prefix = flags.get("prefix", script.mapping_prefix)[0]
    if "always-span" in flags:
        for number, test in enumerate(script.tests):
            if test.flags & (Look.SCAN | Look.SCAN_ALL):
                script.tests[number] = test._replace(flags=int(test.flags | Look.SPANS_BOTH))
    for number, rule in enumerate(script.rules if flags else ()):
        added = RuleFlag.UNSAFE * ("unsafe" in flags and not rule.flags & RuleFlag.SAFE)
        added |= RuleFlag.ALLOWLOOP * ("dep-allow-loops" in flags)
        script.rules[number] = rule._replace(
            flags=rule.flags | added,
            tests=tuple(map(changed, rule.tests)),
            section=_section(rule, flags) if _is_chosen(rule, flags) else NULL_SECTION,
        )


def _numbers(ranges: str) -> list[int]:
    """One number alone stands for all up to it."""
    if ranges.isdecimal():
        return list(range(1, int(ranges) + 1))
    ends = (list(map(int, part.split("-"))) for part in ranges.split(","))
    return [number for pair in ends for number in range(pair[0], pair[-1] + 1)]


def _section(rule: Rule, flags: Flags) -> int:
    ends = {BEFORE_SECTIONS: "no-before-sections", AFTER_SECTIONS: "no-after-sections"}
    if ends.get(rule.section, "no-sections") in flags:
        return NULL_SECTION
    if rule.section in ends or "sections" not in flags:
        return rule.section
    order = _numbers(flags["sections"])
    return order.index(rule.section) + 1 if rule.section in order else NULL_SECTION


def _is_chosen(rule: Rule, flags: Flags) -> bool:
    keyword = rule.operation.name
    if "no-mappings" in flags and keyword in ("MAP", "ADD", "REPLACE"):
        return False
    if "no-corrections" in flags and keyword in ("SUBSTITUTE", "APPEND"):
        return False
    if "rules" in flags and rule.line not in _numbers(flags["rules"]):
        return False
    if "rule" in flags and flags["rule"] not in (rule.name, str(rule.line)):
        return False
    try:
        is_barred = "nrules-v" in flags and re.search(flags["nrules-v"], rule.name)
        return not is_barred and bool(re.search(flags.get("nrules", ""), rule.name))
    except re.error as fault:
        raise TaggerError(f"the pattern for rules' names is bad: {fault}") from None
