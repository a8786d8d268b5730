"""What a grammar has that is not run, and which of its rules may go wrong for lack of that."""

from collections.abc import Iterable, Mapping
from functools import cache

from wfst_tagger.rules.syntax.numbers import ANY_LEVEL, NOTHING, Kind, Operation
from wfst_tagger.rules.syntax.positions import Look
from wfst_tagger.rules.syntax.script import Place, Rule, Script, Skipped
from wfst_tagger.rules.syntax.tags import fault_of, kind_of

_ON_ONE_LEVEL = {Operation[name] for name in ("MAP", "ADD", "REPLACE", "SUBSTITUTE", "COPY")}


def unsupported_rules(script: Script) -> dict[int, str]:
    """Why each rule that nothing here can run cannot be."""
    faulty = {n: reason for n, atom in enumerate(script.atoms) if (reason := fault_of(atom))}

    @cache
    def fault_in(number: int) -> str:
        atoms = script.atoms_in(number) if faulty else ()
        return next((faulty[atom] for atom in sorted(atoms) if atom in faulty), "")

    found: dict[int, str] = {}
    for number, rule in enumerate(script.rules):
        reasons = [found.get(rule.parent), faulty.get(rule.form)]
        if rule.level == ANY_LEVEL and rule.operation in _ON_ONE_LEVEL:
            reasons.append(f"SUB:* with {rule.operation.name}, which vislcg3 refuses too")
        reasons += map(fault_in, sorted(script.sets_read_by(rule)))
        if any(script.tests[test].flags & Look.UNPLACED for test in rule.tests):
            reasons.append("the position ? outside a template")
        if first := next(filter(None, reasons), None):
            found[number] = first
    return found


def skipped_statements(script: Script, reasons: Mapping[int, str]) -> list[Skipped]:
    rules = ((script.rules[number], reason) for number, reason in reasons.items())
    found = script.skipped + [Skipped(rule.file, rule.line, reason) for rule, reason in rules]
    files = list(dict.fromkeys(skipped.file for skipped in found))
    return sorted(found, key=lambda skipped: (files.index(skipped.file), skipped.line))


def summary(script: Script, reasons: Mapping[int, str]) -> list[str]:
    """A line for each reason in each file, with the rules that read what the skipped ones write."""
    lines: dict[tuple[str, str], list[int]] = {}
    for file, line, reason in skipped_statements(script, reasons):
        lines.setdefault((file, reason), []).append(line)
    readers, found = _readers(script, reasons), []
    for (file, reason), numbers in lines.items():
        text = f"{file}:{numbers[0]}: not supported: {reason}; skipped {_lines(numbers)}"
        if rules := {rule for line in numbers for rule in readers.get(Place(file, line), ())}:
            places = sorted({(rule.file != file, rule.file, rule.line) for rule in rules})
            names = [f"{name}:{line}" if elsewhere else line for elsewhere, name, line in places]
            text += f"; the rules on {_lines(names)} depend on that, and may go wrong"
        found.append(text)
    return found


def _lines(numbers: Iterable[object]) -> str:
    listed = list(map(str, dict.fromkeys(numbers)))
    return f"line{'s' * (len(listed) > 1)} {', '.join(listed)}"


def _readers(script: Script, reasons: Mapping[int, str]) -> dict[Place, list[Rule]]:
    """For each skipped statement, the rules that are run and that ask for a tag which it writes."""
    writers: dict[int, list[Place]] = {}
    for rule in (script.rules[number] for number in reasons):
        for written in script.atoms_in(rule.writes, rule.takes):
            writers.setdefault(written, []).append(Place(rule.file, rule.line))
    writers = {n: places for n, places in writers.items() if kind_of(script.atoms[n]) != Kind.ANY}

    @cache
    def writers_for(number: int) -> set[Place]:
        return {place for atom in script.atoms_in(number) for place in writers.get(atom, ())}

    found: dict[Place, list[Rule]] = {}
    for number, rule in enumerate(script.rules if writers else ()):
        read = script.sets_read_by(rule) - {NOTHING} if number not in reasons else ()
        for place in {place for asked in read for place in writers_for(asked)}:
            found.setdefault(place, []).append(rule)
    return found
