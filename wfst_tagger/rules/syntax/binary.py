"""Turns a grammar that cg-comp has compiled into a script, as the parser does its text."""

from wfst_tagger.errors import TaggerError
from wfst_tagger.rules.syntax import binary_records as records
from wfst_tagger.rules.syntax.binary_records import StoredRule, StoredSet, StoredTag, StoredTest
from wfst_tagger.rules.syntax.numbers import (
    AFTER_SECTIONS,
    BEFORE_SECTIONS,
    NOTHING,
    NULL_SECTION,
    Kind,
    Operation,
    RuleFlag,
    SetKind,
)
from wfst_tagger.rules.syntax.positions import Jump, Link, Look
from wfst_tagger.rules.syntax.script import Place, Rule, Script, Set, Skipped, Test
from wfst_tagger.rules.syntax.set_parser import SetParser
from wfst_tagger.rules.syntax.tags import ANYTHING, atom_of, unflagged_atom

# What each bit, or each number, means in the file.
_VARIABLE, _META, _BARRED, _CASELESS, _ANYTHING, _VARIABLE_STRING = 3, 4, 10, 11, 15, 16
_LOCAL_VARIABLE, _SET, _LINE = 22, 23, 31
_SAME_MEMBER, _SAME_SUBSET = 2, 3
_JUMPS_BIT = 21
_LOOKS = {
    0: "CAREFUL", 1: "NEGATE", 2: "NOT", 3: "SCAN", 4: "SCAN_ALL", 5: "ABSOLUTE",
    6: "SPANS_RIGHT", 7: "SPANS_LEFT", 8: "SPANS_BOTH", 12: "PASSES_ORIGIN", 13: "KEEPS_ORIGIN",
    14: "LEFT_PARENTHESIS", 15: "RIGHT_PARENTHESIS", 16: "SELF", 17: "NONE", 18: "ALL",
    20: "MARKS", 22: "REMOVED", 23: "DELAYED", 24: "PLACES_TEMPLATE", 25: "UNPLACED",
    27: "ATTACHES", 29: "BAG", 36: "NO_BARRIER", 37: "WITH", 38: "IGNORED", 39: "INACTIVE",
    40: "ACTIVE",
}  # fmt: skip
_LINKS = {
    9: "PARENT", 10: "SIBLING", 11: "CHILD", 19: "DEEP", 26: "RELATION", 30: "LINEAGE",
    32: "LEFT", 33: "RIGHT", 34: "LEFTMOST", 35: "RIGHTMOST",
}  # fmt: skip
_RULE_FLAGS = {
    0: "NEAREST", 1: "ALLOWLOOP", 2: "DELAYED", 6: "UNSAFE", 7: "SAFE", 8: "REMEMBERX",
    12: "ENCL_INNER", 13: "ENCL_OUTER", 14: "ENCL_FINAL", 16: "ALLOWCROSS", 20: "NOITERATE",
    21: "UNMAPLAST", 22: "REVERSE", 24: "OUTPUT", 25: "CAPTURE_UNIF", 26: "REPEAT", 27: "BEFORE",
    28: "AFTER", 29: "IGNORED", 31: "NOMAPPED", 32: "NOPARENT", 33: "DETACH",
}  # fmt: skip
_KEYWORDS = {
    15: "ADD", 16: "MAP", 17: "REPLACE", 18: "SELECT", 19: "REMOVE", 20: "IFF", 21: "APPEND",
    22: "SUBSTITUTE", 26: "EXECUTE", 27: "JUMP", 28: "REMVARIABLE", 29: "SETVARIABLE",
    30: "DELIMIT", 32: "SETPARENT", 33: "SETCHILD", 34: "ADDRELATION", 35: "SETRELATION",
    36: "REMRELATION", 37: "ADDRELATIONS", 38: "SETRELATIONS", 39: "REMRELATIONS",
    42: "MOVE AFTER", 43: "MOVE BEFORE", 44: "SWITCH", 45: "REMCOHORT", 47: "UNMAP", 48: "COPY",
    50: "ADDCOHORT AFTER", 51: "ADDCOHORT BEFORE", 53: "EXTERNAL", 54: "EXTERNAL",
    59: "SPLITCOHORT", 60: "PROTECT", 61: "UNPROTECT", 62: "MERGECOHORTS", 63: "RESTORE",
    64: "WITH", 69: "COPYCOHORT", 70: "REMPARENT", 71: "SWITCHPARENT",
}  # fmt: skip
_OPERATORS = {3: "|", 4: "+", 5: "-", 8: "^"}
_SECTIONS = {-1: BEFORE_SECTIONS, -2: AFTER_SECTIONS, -3: NULL_SECTION}
_JUMPS = {0: Jump.MARK, -1: Jump.ATTACHED, -2: Jump.TARGET, **{n: n for n in range(1, 10)}}
_FARTHEST = 1 << 20  # of an offset or a section


def read_binary(data: bytes, name: str) -> Script:
    try:
        return _Translator(records.read_grammar(data, name), name).script
    except (LookupError, ValueError, RecursionError) as fault:
        cause = fault if isinstance(fault, ValueError) else "it refers to something that it lacks"
        raise TaggerError(f"{name}: the compiled grammar is damaged: {cause}") from None


def _has(bits: int, place: int) -> bool:
    return bool(bits >> place & 1)


def _named(bits: int, names: dict[int, str], flags: type[Look | Link | RuleFlag]) -> int:
    return sum(flags[name] for place, name in names.items() if bits >> place & 1)


def _atom_of(tag: StoredTag) -> str:
    text, bits = tag.text, tag.bits
    if not text or text[0] < " ":
        return f" {text}"  # as the file's dummy tag; no input has it
    if _has(bits, _BARRED):
        return atom_of(Kind.BARRED, _atom_of(tag._replace(bits=bits & ~(1 << _BARRED))))
    if _has(bits, _VARIABLE_STRING):
        return atom_of(Kind.VARIABLE_STRING, text + "i" * _has(bits, _CASELESS))
    prefixed = {_SET: Kind.SET, _VARIABLE: Kind.VARIABLE, _LOCAL_VARIABLE: Kind.LOCAL_VARIABLE}
    for place, kind in prefixed.items():
        if _has(bits, place):
            return atom_of(kind, text)
    pattern = tag.pattern and "(?i)" * _has(bits, _CASELESS) + tag.pattern
    if _has(bits, _META):
        return atom_of(Kind.META, pattern or "(?!)")
    if pattern:
        return atom_of(Kind.LINE if _has(bits, _LINE) else Kind.PATTERN, pattern)
    if _has(bits, _CASELESS):
        return atom_of(Kind.CASELESS, text.casefold())
    return atom_of(ANYTHING[text], text) if _has(bits, _ANYTHING) else unflagged_atom(text)


class _Translator:
    """A look-up that fails, here or in `records`, means that the file is damaged."""

    def __init__(self, stored: records.StoredGrammar, name: str):
        self.stored, self.name = stored, name
        self.script = script = Script(
            mapping_prefix=stored.mapping_prefix[:1] or "@",
            left_to_right=stored.left_to_right,
            ordered=stored.ordered or any(_has(t.bits, _LINE) for t in stored.tags.values()),
            attaches_added=stored.attaches_added,
            arguments=stored.arguments,
            overriding_arguments=stored.overriding_arguments,
        )
        self._builder = SetParser(script)
        self._by_hash = {tag.hash: number for number, tag in stored.tags.items()}
        self._sets = {0: NOTHING}
        for number in sorted(stored.sets.keys() - {0}):
            self._sets[number] = self._set(stored.sets[number], number)
        script.names |= {name: self._set_at(n) for name, n in stored.named_sets.items()}
        self._tests = {key: number for number, key in enumerate(stored.tests)}
        script.tests = list(map(self._test, stored.tests.values()))
        self._add_rules()
        script.parentheses = [(self._hashed(a), self._hashed(b)) for a, b in stored.parentheses]
        script.reopened = list(map(self._hashed, stored.reopened))
        script.places = dict.fromkeys(range(len(script.atoms)), Place(name, 1))

    def _atom(self, number: int) -> int:
        return self._builder.atom(_atom_of(self.stored.tags[number]))

    def _hashed(self, key: int) -> int:
        return self._atom(self._by_hash[key])

    def _set_at(self, number: int) -> int:
        """A set that must be there."""
        if not number:
            raise KeyError(number)
        return self._sets[number]

    def _set(self, stored: StoredSet, number: int) -> int:
        operands = tuple(map(self._set_at, stored.operands))
        if any(map(self._builder.is_too_deep, operands)):
            raise ValueError("its sets nest too deep")
        if stored.members or not operands:
            return self._builder.listed(tuple(map(self._atom, tags)) for tags in stored.members)
        for place, kind in {
            _SAME_MEMBER: SetKind.SAME_MEMBER,
            _SAME_SUBSET: SetKind.SAME_SUBSET,
        }.items():
            if _has(stored.bits, place):
                return self._builder.number(Set(kind, operands=operands[:1], name=str(number)))
        if len(stored.operators) != len(operands) - 1:
            raise ValueError("a set has the wrong number of operators")
        return self._builder.joined(operands, "".join(_OPERATORS[n] for n in stored.operators))

    def _test(self, stored: StoredTest) -> Test:
        if max(abs(stored.offset), abs(stored.level)) > _FARTHEST:
            raise ValueError("a position is out of range")
        follows = _named(stored.bits, _LINKS, Link)
        return Test(
            flags=_named(stored.bits, _LOOKS, Look),
            offset=stored.offset,
            level=stored.level,
            target=NOTHING if stored.alternatives else self._set_at(stored.target),
            barrier=self._sets[stored.barrier],
            careful_barrier=self._sets[stored.careful_barrier],
            link=self._tests[stored.link] if stored.link else NOTHING,
            jump=int(_JUMPS[stored.jump]) if _has(stored.bits, _JUMPS_BIT) else 0,
            follows=follows,
            relation=self._hashed(stored.relation) if follows & Link.RELATION else NOTHING,
            alternatives=tuple(self._tests[key] for key in stored.alternatives),
        )

    def _add_rules(self) -> None:
        """The file has a block's rules before their WITH; a script has them after it."""
        stored, rules = self.stored.rules, self.script.rules
        inner = [number for rule in stored.values() for number in rule.block]
        if len(set(inner)) < len(inner):
            raise ValueError("a rule is in two blocks")
        starts = {}
        for number in sorted(stored.keys() - set(inner)):
            starts[number] = len(rules)
            self._add_rule(stored[number], NOTHING)
        for key, number in self.stored.anchors:
            start = next((at for old, at in starts.items() if old >= number), len(rules))
            self.script.anchors[self.stored.tags[self._by_hash[key]].text] = start

    def _add_rule(self, stored: StoredRule, parent: int) -> None:
        keyword, *side = _KEYWORDS[stored.keyword].split()
        if keyword not in Operation.__members__:
            self.script.skipped.append(Skipped(self.name, stored.line, keyword))
            return
        if not -3 <= stored.section < _FARTHEST - 1 or abs(stored.level) > _FARTHEST:
            raise ValueError("a section or a sub-reading is out of range")
        flags = _named(stored.bits, _RULE_FLAGS, RuleFlag) | sum(RuleFlag[name] for name in side)
        rule = Rule(
            operation=Operation[keyword],
            target=self._set_at(stored.target),
            tests=tuple(self._tests[key] for key in stored.tests),
            flags=RuleFlag(flags),
            level=stored.level,
            form=NOTHING if stored.form is None else self._atom(stored.form),
            writes=self._sets[stored.writes],
            takes=self._sets[stored.takes],
            beside=self._sets[stored.beside],
            section=_SECTIONS.get(stored.section, stored.section + 1),
            parent=parent,
            name=stored.name,
            file=self.name,
            line=stored.line,
            partners=tuple(self._tests[key] for key in stored.partners),
            partner_children=self._sets[stored.partner_children],
        )
        if not _is_whole(rule):
            raise ValueError(f"the rule on line {rule.line} lacks a part")
        number = len(self.script.rules)
        self.script.rules.append(rule)
        for inner in stored.block:
            self._add_rule(self.stored.rules[inner], number)


def _is_whole(rule: Rule) -> bool:
    operation = rule.operation
    if operation.has_tags and rule.writes == NOTHING:
        return False
    if operation.has_two_sets and rule.takes == NOTHING:
        return False
    return bool(rule.partners) or not operation.has_partner
