"""Compiles grammars into one program for the joint search, and accounts for all it leaves out."""

import os
from collections.abc import Iterable

from wfst_tagger.rules import notices
from wfst_tagger.rules.joint.copying import SetCopier
from wfst_tagger.rules.joint.program import Program, Rule, UnsupportedError
from wfst_tagger.rules.joint.unfolding import ContextCompiler
from wfst_tagger.rules.syntax import script as parsed
from wfst_tagger.rules.syntax.numbers import NOTHING, NULL_SECTION, Operation, RuleFlag, SetKind
from wfst_tagger.rules.syntax.parser import parse
from wfst_tagger.rules.syntax.script import Place, Set, Skipped
from wfst_tagger.rules.syntax.tags import text_of
from wfst_tagger.rules.syntax.texts import GrammarTexts

_HARMLESS: int = RuleFlag.SAFE | RuleFlag.REPEAT | RuleFlag.REMEMBERX
_HARMLESS |= RuleFlag.NEAREST | RuleFlag.ALLOWLOOP | RuleFlag.ALLOWCROSS | RuleFlag.OUTPUT


class JointGrammar:
    """The grammar that these make together. Each has its own names for sets."""

    def __init__(self, grammars: Iterable[GrammarTexts]):
        self.program = Program()
        self.skipped: list[Skipped] = []
        self.notices: list[str] = []
        self.hardened: list[str] = []  # a notice for each weight that cannot be honoured
        self.choosing_rules = 0  # SELECT, REMOVE and IFF, compiled or not
        self.places: dict[int, Place] = {}  # where each atom was first written
        for number, texts in enumerate(grammars):
            self._compile(parse(texts), number)

    def _compile(self, script: parsed.Script, grammar: int) -> None:
        sets = SetCopier(self.program, script)
        contexts, reasons = ContextCompiler(self.program, sets), notices.unsupported_rules(script)
        for number, rule in enumerate(script.rules):
            self.choosing_rules += rule.operation <= Operation.IFF
            try:
                if number not in reasons:
                    compiled = _rule(rule, sets, contexts)
                    self.program.rules.append(compiled._replace(grammar=grammar, number=number))
            except UnsupportedError as reason:
                reasons[number] = str(reason)
                if rule.weight is not None:
                    cause = f"not supported: a weight with {reason}; the rule is run as a hard one"
                    self.hardened.append(f"{rule.file}:{rule.line}: {cause}")
        if script.parentheses:
            script.skipped.append(Skipped(*script.places[script.parentheses[0][0]], "PARENTHESES"))
        self.skipped += notices.skipped_statements(script, reasons)
        self.notices += notices.summary(script, reasons)
        self.program.left_to_right |= script.left_to_right
        self.places = sets.places | self.places


def _rule(rule: parsed.Rule, sets: SetCopier, contexts: ContextCompiler) -> Rule:
    if rule.operation > Operation.IFF or rule.parent != NOTHING:
        raise UnsupportedError(rule.operation.name if rule.parent == NOTHING else "WITH")
    if rule.section == NULL_SECTION:
        raise UnsupportedError("NULL-SECTION, whose rules never run")
    for name, flag in RuleFlag.__members__.items():
        if rule.flags & flag & ~_HARMLESS:
            raise UnsupportedError(f"the flag {name}")
    target = sets.target(rule.target, rule.level)
    tests = contexts.compile(rule.tests)
    if rule.form != NOTHING:  # vislcg3 compares it with the word form, even if it is a lemma
        is_form = '"<' in text_of(sets.script.atoms[rule.form])[:7]
        form = sets.listed([(rule.form,)] if is_form else [])
        target = sets.add(Set(SetKind.EXPRESSION, operands=(form, target), operators="+"))
    return Rule(
        operation=int(rule.operation),
        target=target,
        level=rule.level,
        tests=tests,
        section=rule.section,
        weight=rule.weight,
        learns=rule.learns,
        name=rule.name,
        file=os.path.basename(rule.file),
        line=rule.line,
    )
