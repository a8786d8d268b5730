"""The grammars that a tagger has, in the two ways that it can use them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias

from wfst_tagger.files import Json
from wfst_tagger.records import lazy
from wfst_tagger.rules.joint.program import Program

if TYPE_CHECKING:
    from wfst_tagger.files.cache import Compiled
    from wfst_tagger.rules.grammar import Grammar


Mode: TypeAlias = Literal["first", "joint"]
MODES = ("first", "joint")


class RuleSet:
    """Jointly, the rules that choose among readings are machines in the model's search. With hard
    rules first, the interpreter runs every rule but the soft ones, which stay machines.

    A model stores its `program`, with the weights that it has learned. If it lacks the grammar's
    text, it can only search jointly.
    """

    def __init__(self, grammars: Sequence[Grammar] = (), program: Program | None = None):
        self.grammars, self._stored = list(grammars), program

    def __bool__(self) -> bool:
        return bool(self.grammars or self._stored)

    def __reduce__(self) -> tuple[object, ...]:
        return RuleSet, (self.grammars, self._stored)

    @lazy
    def program(self) -> Program:
        if self._stored or not self.grammars:
            return self._stored or Program()
        return Program.from_json(self._joint.header["program"])

    @lazy
    def soft(self) -> Program:
        if not self._stored and not self._has_weights:
            return Program()
        return self.program.replace(rules=[r for r in self.program.rules if r.weight is not None])

    def idle(self, grammar: int) -> list[int]:
        """The rules of one grammar that the interpreter leaves to the search."""
        return [rule.number for rule in self.soft.rules if rule.grammar == grammar]

    def report(self, mode: Mode, strict: bool = False) -> None:
        """Say what is skipped in this mode. Training has said it of a model's own grammar."""
        if self._stored or not self.grammars:
            return
        from wfst_tagger.rules.grammar import report_skipped

        if mode == "joint":
            notices = self._joint.header["notices"]
            if not self.program.rules:
                cause = "the grammar has no rules that choose among readings"
                report_skipped([f"{self.grammars[0].texts.main}: {cause}"], False)
        else:
            notices = [
                line for grammar in self.grammars for line in grammar.compiled.header["notices"]
            ]
            notices += self._joint.header["hardened"] if self._has_weights else []
        report_skipped(notices, strict)

    @property
    def _has_weights(self) -> bool:
        return any(grammar.compiled.header["has_weights"] for grammar in self.grammars)

    @lazy
    def _joint(self) -> Compiled:
        from wfst_tagger.files.cache import Compiled
        from wfst_tagger.rules.grammar import from_cache

        texts = [grammar.texts for grammar in self.grammars]

        def build() -> Compiled:
            from wfst_tagger.rules.joint.translation import JointGrammar

            joint = JointGrammar(texts)
            header: Json = {"notices": joint.notices, "hardened": joint.hardened}
            return Compiled(header | {"program": joint.program.to_json()}, {})

        return from_cache("joint", texts, build)
