"""Parses a CG-3 file, with its includes and its `weight=` comments, into a script."""

import re

from wfst_tagger import limits
from wfst_tagger.errors import error_at
from wfst_tagger.rules.syntax.context_parser import ContextParser
from wfst_tagger.rules.syntax.numbers import (
    AFTER_SECTIONS,
    BEFORE_SECTIONS,
    NOTHING,
    NULL_SECTION,
    Kind,
    Operation,
    SetKind,
)
from wfst_tagger.rules.syntax.rule_parser import RuleParser, flags_at
from wfst_tagger.rules.syntax.scanner import INNER_TAG, TAG, Scanner
from wfst_tagger.rules.syntax.script import DEFAULT_WEIGHT, Script, Skipped
from wfst_tagger.rules.syntax.set_parser import SetParser
from wfst_tagger.rules.syntax.tags import kind_of, text_of
from wfst_tagger.rules.syntax.texts import GrammarTexts

_UNSUPPORTED = "EXTERNAL|EXECUTE"
_OPERATIONS = "|".join(sorted(Operation.__members__, key=len, reverse=True))
_HEADERS = "(?:BEFORE|AFTER)-SECTIONS|(?:NULL-)?SECTION|CONSTRAINTS|MAPPINGS|CORRECTIONS|ANCHOR"
_SETTINGS = (
    "(?:SOFT-|TEXT-)?DELIMITERS|MAPPING-PREFIX|PREFERRED-TARGETS|REOPEN-MAPPINGS|STATIC-SETS"
    "|UNDEF-SETS|(?:LIST|STRICT)-TAGS|SUBREADINGS|OPTIONS|PARENTHESES|CMDARGS(?:-OVERRIDE)?"
)
_STATEMENT = re.compile(
    rf"(?P<unsupported>{_UNSUPPORTED})|(?P<setting>{_SETTINGS})|(?P<header>{_HEADERS})"
    rf"|(?P<rule>{_OPERATIONS})|(?P<end>END(?!\S))"
    r"|(?P<idle>SETS|;)|(?P<definition>O?LIST|SET|TEMPLATE|INCLUDE)",
    re.IGNORECASE,
)
_SECTION_NAME = re.compile(r"(?:[^\s;:#][^\s;#]*)?(?=[ \t]*(?::[^;\n]*)?;)")
_DELIMITERS = {"DELIMITERS", "SOFT-DELIMITERS", "TEXT-DELIMITERS"}


def parse(texts: GrammarTexts) -> Script:
    if compiled := texts.compiled(texts.main):
        from wfst_tagger.rules.syntax.binary import read_binary

        return read_binary(compiled, texts.main)
    parser = _Parser(texts)
    scanner = parser.file(texts.main, ())
    parser.finish(scanner)
    return parser.script


class _Parser:
    def __init__(self, texts: GrammarTexts):
        self.texts, self.script = texts, Script()
        self.sets = SetParser(self.script)
        self.contexts = ContextParser(self.script, self.sets)
        self.rules = RuleParser(self.contexts)
        self.section, self.sections = BEFORE_SECTIONS, 0
        self.only_sets = False

    def file(self, name: str, parents: tuple[str, ...]) -> Scanner:
        scanner = Scanner(name, self.texts.text(name))
        while not scanner.has_ended and self.statement(scanner, (*parents, name), NOTHING):
            pass
        if scanner.weights:
            raise scanner.misplaced_weight(scanner.weights[0].start())
        return scanner

    def finish(self, scanner: Scanner) -> None:
        for error in self.contexts.undefined_templates():
            raise error
        script = self.script
        script.anchors |= {"START": 0, "END": max(len(script.rules) - 1, 0)}
        for number, rule in enumerate(script.rules):
            script.anchors.setdefault(rule.name, number)
        ordered = [n for rule in script.rules for n in (rule.writes, rule.takes, rule.beside)]
        for number, atom in enumerate(script.atoms):
            kind, text = kind_of(atom), text_of(atom)
            script.ordered |= kind == Kind.LINE
            names = re.findall(r"\{(.*?)\}", text) if kind == Kind.VARIABLE_STRING else []
            for name in [text] if kind == Kind.SET else names:
                try:
                    script.names[name] = self.sets.named(scanner, name, 0)
                except ValueError:
                    raise error_at(
                        *script.places[number], f"the set {name} is not defined"
                    ) from None
                ordered.append(script.names[name])
        ordered += [
            n for n, written in enumerate(script.sets) if written.kind == SetKind.SAME_MEMBER
        ]
        self.sets.put_in_order(script.sets_in(*ordered))
        appended = (rule.writes for rule in script.rules if rule.operation == Operation.APPEND)
        self.sets.keep_lemmas_first(script.sets_in(*appended))

    def statement(self, scanner: Scanner, files: tuple[str, ...], parent: int) -> bool:
        """Returns whether the file goes on."""
        line, form = scanner.line(), NOTHING
        if scanner.sees('"'):
            form = self.sets.tag(scanner)
            while scanner.sees('"') and scanner.line() == line:
                self.sets.tag(scanner)
        start, found = scanner.at, _STATEMENT.match(scanner.text, scanner.at)
        kind = found and found.lastgroup
        if form != NOTHING and (scanner.line() != line or kind not in ("rule", "unsupported")):
            self.script.skipped.append(Skipped(scanner.name, line, "a word form with no rule"))
            return True
        if not found or (parent != NOTHING and kind not in ("rule", "unsupported", "idle")):
            raise scanner.unexpected("a rule or a definition" if parent == NOTHING else "a rule")
        if kind == "end":
            return False
        keyword = found[0].upper()
        scanner.takes(keyword)
        if kind == "rule":
            self.rule(scanner, Operation[keyword], form, start, parent)
        elif kind == "unsupported":
            self.unsupported(scanner, keyword, line)
        elif kind == "setting":
            self.setting(scanner, keyword, start)
        elif kind == "header":
            self.header(scanner, keyword, line)
        elif keyword == "INCLUDE":
            self.include(scanner, files)
        elif kind == "definition":
            self.definition(scanner, keyword)
        return True

    def definition(self, scanner: Scanner, keyword: str) -> None:
        start = scanner.at
        name = scanner.take(TAG, "a name").rstrip(",]")
        extends = scanner.takes("+")
        scanner.expect("=")
        if keyword == "LIST":
            self.sets.define_list(scanner, name, start, extends)
            return
        if keyword == "OLIST":
            members = filter(None, self.sets.members(scanner))
            self.sets.define(scanner, name, start, extends, self.sets.listed(members))
            return
        if keyword == "SET":
            self.sets.define_set(scanner, name, start, extends)
        else:
            self.contexts.template(scanner, name)
        scanner.expect(";")

    def include(self, scanner: Scanner, files: tuple[str, ...]) -> None:
        start = scanner.at
        written = scanner.take(re.compile(r"[^;\n]+"), "a file").strip()
        scanner.expect(";")
        relative = re.sub(r"(?i)^STATIC\s+", "", written)
        try:
            name = self.texts.included(scanner.name, relative)
        except FileNotFoundError as fault:
            raise scanner.error(f"cannot include {fault}", start) from None
        if name in files or len(files) > limits.GRAMMAR_NESTING:
            raise scanner.error(f"{relative} includes itself, or includes go too deep", start)
        if self.texts.compiled(name):
            raise scanner.error(f"{relative} is compiled, and only text can be included", start)
        before, self.only_sets = self.only_sets, self.only_sets or relative != written
        self.file(name, files)
        self.only_sets = before

    def setting(self, scanner: Scanner, keyword: str, start: int) -> None:
        script, extends = self.script, scanner.takes("+")
        scanner.expect("=")
        if keyword in _DELIMITERS:
            self.sets.define_list(scanner, f"_S_{keyword.replace('-', '_')}_", start, extends)
        elif keyword == "PARENTHESES":
            pairs = self.sets.members(scanner)
            if any(len(pair) != 2 for pair in pairs):
                raise scanner.error('expected pairs of tags, such as ("<(>" "<)>")', start)
            script.parentheses += [(left, right) for left, right in pairs]
        elif keyword == "REOPEN-MAPPINGS":
            script.reopened += [atom for member in self.sets.members(scanner) for atom in member]
        else:
            self.option(keyword, _words(scanner))

    def option(self, keyword: str, words: list[str]) -> None:
        script, lower = self.script, [word.lower() for word in words]
        if keyword == "MAPPING-PREFIX" and words:
            script.mapping_prefix = words[0][0]
        elif keyword == "SUBREADINGS" and words:
            script.left_to_right = lower[0][0] == "l"
        elif keyword == "OPTIONS":
            script.ordered |= "ordered" in lower
            script.attaches_added |= "addcohort-attach" in lower
            self.rules.keeps_parents |= "safe-setparent" in lower
            self.contexts.self_is_no_barrier |= "self-no-barrier" in lower
        elif keyword == "UNDEF-SETS":
            for name in words:
                self.sets.undefine(name)
        elif keyword.endswith("-TAGS"):
            self.sets.tag_names.update(words)
        elif keyword == "CMDARGS":
            script.arguments = " ".join(words)
        elif keyword == "CMDARGS-OVERRIDE":
            script.overriding_arguments = " ".join(words)

    def header(self, scanner: Scanner, keyword: str, line: int) -> None:
        flags = self.rules.section_flags
        if scanner.line() == line and (found := _SECTION_NAME.match(scanner.text, scanner.at)):
            scanner.move_to(found.end())
            self.script.anchors.setdefault(found[0], len(self.script.rules))
            flags = flags_at(scanner) if scanner.takes(":") else flags
            scanner.expect(";")
        if keyword == "ANCHOR" or self.only_sets:
            return
        self.rules.section_flags = flags
        self.sections += keyword in ("SECTION", "CONSTRAINTS")
        others = {"AFTER-SECTIONS": AFTER_SECTIONS, "NULL-SECTION": NULL_SECTION}
        is_proper = keyword in ("SECTION", "CONSTRAINTS")
        self.section = self.sections if is_proper else others.get(keyword, BEFORE_SECTIONS)

    def unsupported(self, scanner: Scanner, keyword: str, line: int) -> None:
        while not scanner.has_ended and not scanner.sees("}") and not scanner.takes(";"):
            if not scanner.takes(")") and not scanner.takes("("):
                scanner.take(INNER_TAG, "`;`")
        scanner.weight()
        if not self.only_sets:
            self.script.skipped.append(Skipped(scanner.name, line, keyword))

    def rule(
        self, scanner: Scanner, operation: Operation, form: int, start: int, parent: int
    ) -> None:
        rules, number = self.script.rules, len(self.script.rules)
        rule, line = self.rules.rule(scanner, operation), scanner.line(start)
        rules.append(rule._replace(form=form, section=self.section, parent=parent, line=line))
        if operation == Operation.WITH and scanner.takes("{"):
            self._block(scanner, number)
        # vislcg3 goes on without the `;`, if another statement or the end comes next.
        if scanner.takes(";") and (weight := scanner.weight()) is not None:
            fixed = DEFAULT_WEIGHT if isinstance(weight, str) else weight
            rules[number] = rules[number]._replace(weight=fixed, learns=weight == "learn")
        if self.only_sets:
            del rules[number:]

    def _block(self, scanner: Scanner, number: int) -> None:
        depth, outer = 0, number
        while (outer := self.script.rules[outer].parent) != NOTHING:
            depth += 1
        if depth > limits.GRAMMAR_NESTING:
            raise scanner.error(f"blocks nest past the limit of {limits.GRAMMAR_NESTING}")
        while not scanner.takes("}"):
            self.statement(scanner, (), number)


def _words(scanner: Scanner) -> list[str]:
    found = []
    while not scanner.takes(";"):
        found.append(scanner.take(TAG, "`;`"))
    return found
