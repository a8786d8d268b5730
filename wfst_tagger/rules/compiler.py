"""Compiles CG-3 files into one program, and accounts for all that it leaves out."""

import os
import re
from collections.abc import Iterable
from typing import NamedTuple

from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath
from wfst_tagger.files.places import or_shipped
from wfst_tagger.rules.contexts import ContextCompiler
from wfst_tagger.rules.program import (
    AFTER_SECTIONS,
    BEFORE_SECTIONS,
    DEFAULT_WEIGHT,
    Operation,
    Program,
    Rule,
    SetKind,
    UnsupportedError,
)
from wfst_tagger.rules.sets import SetCompiler
from wfst_tagger.rules.syntax import Statement, statements

_HARMLESS_FLAGS = {"SAFE", "KEEPORDER", "VARYORDER", "ITERATE", "REPEAT", "RESETX", "IMMEDIATE"}
_HARMLESS_FLAGS |= {"REMEMBERX", "NEAREST", "ALLOWLOOP", "ALLOWCROSS", "ENCL_ANY", "OUTPUT"}
_DELIMITER_SETS = {"DELIMITERS": "_S_DELIMITERS_", "SOFT-DELIMITERS": "_S_SOFT_DELIMITERS_"}


class Skipped(NamedTuple):
    file: str
    line: int
    reason: str


class Grammar:
    """The grammar that these files make together. Each has its own names for sets."""

    def __init__(self, paths: Iterable[FilePath], encoding: str | None = None):
        self.program = Program()
        self.skipped: list[Skipped] = []
        self.choosing_rules = 0  # SELECT, REMOVE and IFF, compiled or not
        self.places: dict[int, tuple[str, int]] = {}  # where each atom was first written
        self._sections = 0
        for path in paths:
            self._compile(list(statements(or_shipped(path, "grammars", ".cg3"), encoding)))

    def summary_of_skipped(self) -> list[str]:
        """A line for each reason in each file."""
        lines: dict[tuple[str, str], list[int]] = {}
        for file, line, reason in self.skipped:
            lines.setdefault((file, reason), []).append(line)
        return [
            f"{file}:{found[0]}: not supported: {reason}; skipped "
            f"line{'s' * (len(found) > 1)} {', '.join(map(str, found))}"
            for (file, reason), found in lines.items()
        ]

    def report_skipped(self, strict: bool) -> None:
        summary = self.summary_of_skipped()
        if strict and summary:
            raise TaggerError("\n".join(summary).replace("; skipped ", "; --strict refuses "))
        for line in summary:
            notify(line)

    def _compile(self, found: list[Statement]) -> None:
        sets = SetCompiler(self.program)
        contexts = ContextCompiler(self.program, sets)
        rules, section = [], BEFORE_SECTIONS
        for statement in found:
            file, node, _ = statement
            kind, parts = getattr(node, "data", None) or node.type, getattr(node, "children", [])
            if kind in ("list", "set"):
                body = parts[2:-1] if kind == "list" else parts[2]
                sets.define(file, parts[0], parts[1] == "+=", body)
            elif kind == "delimiters" and parts[0].upper() in _DELIMITER_SETS:
                name = parts[0].update(value=_DELIMITER_SETS[parts[0].upper()])
                sets.define(file, name, False, parts[2:-1])
            elif kind == "tag_names":
                sets.tag_names.update(str(tag) for tag in parts[1:-1] if isinstance(tag, str))
            elif kind == "template":
                contexts.templates[parts[0]] = (file, parts[2])
            elif kind == "section":
                section = self._section(parts[0].split()[0].upper())
            elif kind == "rule":
                rules.append((statement, section))
            elif kind == "lone_form":
                self.skipped.append(Skipped(file.name, parts[0].line, "a word form with no rule"))
            elif kind in ("unsupported_rule", "UNSUPPORTED"):
                token = parts[1] if parts else node
                keyword = re.split(r"[^\w-]", token)[0].upper()
                self.skipped.append(Skipped(file.name, token.line, keyword))
        self.choosing_rules += len(rules)
        for statement, section in rules:  # last, since a template may be defined after its use
            try:
                self.program.rules.append(self._rule(statement, section, sets, contexts))
            except UnsupportedError as reason:
                line = statement.node.children[1].line
                self.skipped.append(Skipped(statement.file.name, line, str(reason)))
        self.places = sets.places | self.places

    def _section(self, header: str) -> int:
        if header in ("SECTION", "CONSTRAINTS"):
            self._sections += 1
            return self._sections
        return {"AFTER-SECTIONS": AFTER_SECTIONS, "NULL-SECTION": -1}.get(header, BEFORE_SECTIONS)

    def _rule(
        self, statement: Statement, section: int, sets: SetCompiler, contexts: ContextCompiler
    ) -> Rule:
        file, node, weight = statement
        form, keyword, *parts = node.children[:-1]
        flags = [part.upper() for part in parts if isinstance(part, str)]
        expression, *tests = parts[len(flags) :]
        target = sets.expression(file, expression)
        numbers = contexts.compile(file, tests)
        if section < 0:
            raise UnsupportedError("NULL-SECTION, whose rules never run")
        for flag in sorted(set(flags) - _HARMLESS_FLAGS):
            if not re.fullmatch(r"SUB:(-?\d{1,9}|\*)", flag):
                raise UnsupportedError(f"the flag {flag}")
            target = target._replace(number=sets.of_sub_reading(target.number, flag[4:]))
        if form is not None:  # vislcg3 compares it with the word form, even if it is a lemma
            wanted = [form] if form.startswith('"<') else []
            target = sets.joined(SetKind.INTERSECTION, [sets.listed(file, wanted), target])
        operation, _, name = keyword.partition(":")
        return Rule(
            operation=int(Operation[operation.upper()]),
            target=target.number,
            tests=numbers,
            section=section,
            weight=DEFAULT_WEIGHT if isinstance(weight, str) else weight,
            learns=weight == "learn",
            name=name,
            file=os.path.basename(file.name),
            line=keyword.line,
        )
