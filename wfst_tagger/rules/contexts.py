"""Compiles CG-3 contexts. Templates and OR are unfolded, so each test knows what follows it."""

import re
from typing import NamedTuple

from lark import Token, Tree

from wfst_tagger import limits
from wfst_tagger.rules.program import NOTHING, Flag, Program, Test, UnsupportedError
from wfst_tagger.rules.sets import SetCompiler
from wfst_tagger.rules.syntax import GrammarFile, Node

MOST_TESTS_IN_A_RULE = 2_000
# After a scan, a machine must remember every word that the links may come back to.
MOST_WORDS_TO_REMEMBER = 16
FAR = 1 << 30

_POSITION_FLAGS = {
    "C": Flag.CAREFUL,
    "@": Flag.ABSOLUTE,
    "O": Flag.KEEPS_ORIGIN,
    "o": Flag.PASSES_ORIGIN,
}
_ONE_WINDOW = "<>W"  # a sentence is the only window, so spanning changes nothing
_UNSUPPORTED = {
    "r:": "relations",
    **dict.fromkeys("cpslr", "dependencies"),
    **dict.fromkeys("LR", "parentheses"),
    **dict.fromkeys("DdI", "contexts that see removed readings"),
    **{flag: f"the position flag {flag}" for flag in "SNXxAwfTtBj"},
}
_SCANS = Flag.SCAN | Flag.SCAN_ALL


class Override(NamedTuple):
    """The position and barriers that a template's first test takes from the template's user."""

    flags: Flag
    offset: int
    barriers: dict[str, int]


class ContextCompiler:
    def __init__(self, program: Program, sets: SetCompiler):
        self.program, self.sets = program, sets
        self.templates: dict[str, tuple[GrammarFile, Tree[Token]]] = {}
        self._numbers: dict[Test, int] = {}
        self._unfolding: list[str] = []
        self._budget = 0

    def compile(self, file: GrammarFile, contexts: list[Tree[Token]]) -> tuple[int, ...]:
        self._budget, self._unfolding = MOST_TESTS_IN_A_RULE, []
        return tuple(self._context(file, context, NOTHING) for context in contexts)

    def _context(
        self, file: GrammarFile, tree: Node, then: int, override: Override | None = None
    ) -> int:
        """The test for a context, after which the test `then` must hold."""
        *modifiers, test, link = tree.children
        words = {modifier.upper() for modifier in modifiers}
        if words & {"ALL", "NONE"}:
            raise UnsupportedError("ALL and NONE")
        flags = Flag(0 if override else sum(Flag[word] for word in words))
        if link is not None:
            then, flags = self._context(file, link, then), flags | Flag.OWN_LINK
        if test.data == "choice":
            options = [node for node in test.children if isinstance(node, Tree)]
            return self._any([self._context(file, node, then, override) for node in options], flags)
        if test.data == "reference":
            return self._any([self._template(file, test, then, override)], flags)
        if test.data == "sequence":
            target, *later = (self.sets.expression(file, node).number for node in test.children)
            for following in reversed(later):
                then = self._place(flags & Flag.OWN_LINK, 1, following, {}, then)
                flags |= Flag.OWN_LINK
            own, offset, barriers = Flag(0), 1, {}
        else:
            position, expression, *written = test.children
            position, _, level = position.partition("/")
            own, offset = self._position(file, test.children[0].update(value=position), override)
            target = self.sets.expression(file, expression).number
            barriers = self._barriers(file, written)
            if level and not re.fullmatch(r"-?\d{1,9}|\*\*?", level):
                cause = f"expected a sub-reading's number or *, found `{level}`"
                raise file.error(test.children[0], cause)
            target = self.sets.of_sub_reading(target, level or "0")
        if override is None:
            return self._place(flags | own, offset, target, barriers, then)
        return self._overridden(flags, override, target, barriers, then)

    def _template(self, file: GrammarFile, test: Node, then: int, override: Override | None) -> int:
        position, token, *barriers = test.children
        name = token[2:]
        if name not in self.templates:
            raise file.error(token, f"the template {name} is not defined")
        if name in self._unfolding or len(self._unfolding) >= limits.GRAMMAR_NESTING:
            raise UnsupportedError("templates that use themselves, or nest too deep")
        if position is not None and override is None:
            flags, offset = self._position(file, position, None)
            override = Override(flags, offset, self._barriers(file, barriers))
        self._unfolding.append(name)
        number = self._context(*self.templates[name], then, override)
        self._unfolding.pop()
        return number

    def _overridden(
        self, flags: Flag, override: Override, target: int, barriers: dict[str, int], then: int
    ) -> int:
        """At a fixed offset, the template's near edge must stand there, whichever test is first."""
        flags, offset, stop = flags | override.flags, override.offset, 0
        if offset and not flags & (_SCANS | Flag.ABSOLUTE):
            low, high = self._extent(then)
            edge = low if offset > 0 else high
            if abs(edge) >= FAR // 2:
                raise UnsupportedError("a fixed position for a template of no fixed width")
            flags, stop = flags | Flag.SCAN_ALL, offset - edge
        return self._place(flags, offset, target, barriers | override.barriers, then, stop)

    def _extent(self, number: int) -> tuple[int, int]:
        """How far left and right a chain of links may look."""
        if number == NOTHING:
            return 0, 0
        test = self.program.tests[number]
        if test.alternatives or test.flags & (Flag.ABSOLUTE | Flag.NOT | Flag.NEGATE):
            return -FAR, FAR
        low, high = (test.offset + edge for edge in self._extent(test.link))
        if test.flags & _SCANS:
            low, high = -FAR if test.offset <= 0 else low, FAR if test.offset >= 0 else high
        return min(low, 0), max(high, 0)

    def _place(
        self,
        flags: Flag,
        offset: int,
        target: int,
        barriers: dict[str, int],
        then: int,
        stop: int = 0,
    ) -> int:
        if not flags & _SCANS:
            barriers = {}
        elif flags & Flag.SCAN_ALL and self._reach(then) > MOST_WORDS_TO_REMEMBER:
            far = f"** with links that reach over {MOST_WORDS_TO_REMEMBER} words"
            raise UnsupportedError(f"a machine that would explode: {far}")
        barrier, careful = (barriers.get(kind, NOTHING) for kind in ("BARRIER", "CBARRIER"))
        return self._number(Test(int(flags), offset, target, barrier, careful, then, stop, ()))

    def _reach(self, number: int) -> int:
        """How many words the fixed links from here span."""
        at = low = high = 0
        while number != NOTHING and not self.program.tests[number].flags & Flag.ABSOLUTE:
            test = self.program.tests[number]
            at, number = at + test.offset, test.link
            low, high = min(low, at), max(high, at)
            if test.flags & _SCANS:
                break
        return high - low

    def _any(self, alternatives: list[int], flags: Flag) -> int:
        if len(alternatives) == 1 and not flags & (Flag.NOT | Flag.NEGATE):
            return alternatives[0]
        test = Test(int(flags), 0, NOTHING, NOTHING, NOTHING, NOTHING, 0, tuple(alternatives))
        return self._number(test)

    def _barriers(self, file: GrammarFile, nodes: list[Node]) -> dict[str, int]:
        return {
            node.children[0].upper(): self.sets.expression(file, node.children[1]).number
            for node in nodes
        }

    def _position(
        self, file: GrammarFile, written: Token, override: Override | None
    ) -> tuple[Flag, int]:
        if written == "?" and override is None:
            raise file.error(written, "the position ? needs a position where its template is used")
        letters = re.sub(r"[-\d*?]", "", written)
        if not re.fullmatch(r"[-\d*?CcpsSN<>W@OoLRXxDdIAwfTtBlrj]+(r?:.*)?|r:.*", written) or (
            letters in ("O", "o") and letters == written
        ):
            raise file.error(written, f"expected a position such as -1 or *2C, found `{written}`")
        for letter, reason in _UNSUPPORTED.items():
            if letter in letters:
                raise UnsupportedError(reason)
        flags = Flag(sum(_POSITION_FLAGS[letter] for letter in set(letters) - set(_ONE_WINDOW)))
        flags |= Flag.SCAN_ALL if "**" in written else Flag.SCAN if "*" in written else 0
        distance = min(int(re.sub(r"\D", "", written)[:12] or 0), limits.SENTENCE_WORDS * 2)
        return flags, -distance if "-" in written else distance

    def _number(self, test: Test) -> int:
        self._budget -= 1
        if self._budget < 0:
            many = f"over {MOST_TESTS_IN_A_RULE:,} tests"
            raise UnsupportedError(f"a machine that would explode: {many}")
        if test not in self._numbers:
            self._numbers[test] = len(self.program.tests)
            self.program.tests.append(test)
        return self._numbers[test]
