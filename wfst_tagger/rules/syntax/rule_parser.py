"""Parses one CG-3 rule, from after its keyword to before its block or its `;`."""

import re

from wfst_tagger.rules.syntax.context_parser import ContextParser
from wfst_tagger.rules.syntax.numbers import ANY_LEVEL, NOTHING, Operation, RuleFlag
from wfst_tagger.rules.syntax.positions import Look
from wfst_tagger.rules.syntax.scanner import NAME, WORD, Scanner
from wfst_tagger.rules.syntax.script import Rule

_FLAG = re.compile(
    r"(?:NEAREST|ALLOW(?:LOOP|CROSS)|(?:LOOK)?(?:DELAYED|IGNORED)|LOOKDELETED|IMMEDIATE|(?:UN)?SAFE"
    r"|RE(?:MEMBER|SET)X|(?:KEEP|VARY)ORDER|ENCL_(?:INNER|OUTER|FINAL|ANY)|(?:WITH|NO)CHILD"
    r"|(?:NO)?ITERATE|UNMAPLAST|REVERSE|OUTPUT|CAPTURE_UNIF|REPEAT|BEFORE|AFTER|NOMAPPED|NOPARENT"
    r"|DETACH|SUB:(?:\*|-?\d{1,9})[^\s(;]*)(?![^\s(;])",
    re.IGNORECASE,
)
# A section's flag yields to a rule's own from the same group.
_RIVAL_FLAGS = [
    {"SAFE", "UNSAFE"},
    {"ITERATE", "NOITERATE"},
    {"REMEMBERX", "RESETX"},
    {"DELAYED", "IMMEDIATE", "IGNORED"},
    {"ENCL_INNER", "ENCL_OUTER", "ENCL_FINAL", "ENCL_ANY"},
]
_LOOKS = {"LOOKDELETED": Look.REMOVED, "LOOKDELAYED": Look.DELAYED, "LOOKIGNORED": Look.IGNORED}
_SIDES = ("AFTER", "BEFORE")
_ITERATING = ("SELECT", "REMOVE", "IFF", "DELIMIT", "REMCOHORT", "MOVE", "SWITCH")
# The words that may lead from a rule's own contexts to those that find its partner.
_LEADS = {"MOVE": _SIDES, "SWITCH": ("WITH",), "MERGECOHORTS": ("WITH",)}


def flags_at(scanner: Scanner) -> set[str]:
    found = set()
    while scanner.peek(_FLAG):
        flag = scanner.take(_FLAG, "a flag").upper()
        found.add(re.sub(r"^(SUB:(\*|-?\d+)).*", r"\1", flag))
    return found


class RuleParser:
    def __init__(self, contexts: ContextParser):
        self.contexts, self.sets = contexts, contexts.sets
        self.section_flags: set[str] = set()
        self.keeps_parents = False  # SETPARENT is SAFE unless it says otherwise

    def rule(self, scanner: Scanner, operation: Operation) -> Rule:
        """The caller gives it its word form and its place."""
        keyword, sets, name = operation.name, self.sets, ""
        if scanner.takes(":") and scanner.at == scanner.last_end and scanner.peek(WORD):
            name = scanner.take(WORD, "a name")
        flags = self._with_defaults(keyword, flags_at(scanner))
        beside = sets.expression(scanner) if "WITHCHILD" in flags else NOTHING
        takes = sets.expression(scanner) if keyword == "SUBSTITUTE" else NOTHING
        writes = sets.expression(scanner) if operation.has_tags else NOTHING
        excepts = keyword in ("COPY", "COPYCOHORT", "REPLACE") and self._takes(scanner, "EXCEPT")
        if excepts or (operation.has_two_sets and takes == NOTHING):
            takes = sets.expression(scanner)
        if keyword == "ADDCOHORT":
            flags.add(self._one_of(scanner, _SIDES))
        elif keyword in ("MAP", "ADD", "SUBSTITUTE", "COPY", "COPYCOHORT"):
            flags |= {side for side in _SIDES if self._takes(scanner, side)}
            if keyword != "COPYCOHORT" and not flags.isdisjoint(_SIDES):
                beside = sets.expression(scanner)
        self._takes(scanner, "TARGET")
        beside = self._children(scanner, beside)
        target, looks = sets.expression(scanner), sum(_LOOKS.get(flag, 0) for flag in flags)
        scanner.takes("IF")
        tests, partners, partner_children = self._tests(scanner, looks), tuple[int, ...](), NOTHING
        if operation.has_partner:
            lead = self._one_of(scanner, _LEADS.get(keyword, ("TO", "FROM")))
            flags.add("REVERSE" if lead == "FROM" else lead)
            flags |= {side for side in _SIDES if keyword == "COPYCOHORT" and scanner.takes(side)}
            partner_children = self._children(scanner, NOTHING)
            if not (partners := self._tests(scanner, looks)):
                raise scanner.unexpected("a context that finds the other cohort")
        levels = (flag[4:] for flag in flags if flag.startswith("SUB:"))
        level = next((ANY_LEVEL if n == "*" else min(int(n), ANY_LEVEL) for n in levels), 0)
        bits = sum(RuleFlag.__members__.get(flag, 0) for flag in flags)
        return Rule(
            operation, target, tests, bits, level, NOTHING, writes, takes, beside,
            section=0, parent=NOTHING, name=name, file=scanner.name, line=0,
            partners=partners, partner_children=partner_children,
        )  # fmt: skip

    def _tests(self, scanner: Scanner, looks: int) -> tuple[int, ...]:
        tests = []
        while scanner.takes("("):
            tests.append(self.contexts.context(scanner, looks))
            scanner.expect(")")
        return tuple(tests)

    def _children(self, scanner: Scanner, otherwise: int) -> int:
        if self._takes(scanner, "WITHCHILD"):
            return self.sets.expression(scanner)
        return NOTHING if self._takes(scanner, "NOCHILD") else otherwise

    def _with_defaults(self, keyword: str, stated: set[str]) -> set[str]:
        overruled = {flag for group in _RIVAL_FLAGS if group & stated for flag in group}
        if any(flag.startswith("SUB:") for flag in stated):
            overruled |= {flag for flag in self.section_flags if flag.startswith("SUB:")}
        flags = stated | self.section_flags - overruled
        if keyword not in _ITERATING and "ITERATE" not in flags:
            flags.add("NOITERATE")
        if "UNMAPLAST" in flags:
            flags.add("UNSAFE")
        is_safe = keyword == "UNMAP" or (keyword == "SETPARENT" and self.keeps_parents)
        if is_safe and "UNSAFE" not in flags:
            flags.add("SAFE")
        return flags

    def _one_of(self, scanner: Scanner, keywords: tuple[str, ...]) -> str:
        for keyword in keywords:
            if scanner.takes(keyword):
                return keyword
        raise scanner.unexpected(" or ".join(keywords))

    def _takes(self, scanner: Scanner, keyword: str) -> bool:
        """A keyword, where a set whose name starts like it could also stand."""
        return scanner.peek(NAME) not in self.sets.script.names and scanner.takes(keyword)
