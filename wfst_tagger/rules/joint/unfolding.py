"""A script's contexts, with templates and OR unfolded, so that each test knows what follows it."""

from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.rules.joint.copying import SetCopier
from wfst_tagger.rules.joint.program import OWN_LINK, Program, Test, UnsupportedError
from wfst_tagger.rules.syntax import script as parsed
from wfst_tagger.rules.syntax.numbers import NOTHING
from wfst_tagger.rules.syntax.positions import Look

MOST_TESTS_IN_A_RULE = 2_000
# After a scan, a machine must remember every word that the links may come back to.
MOST_WORDS_TO_REMEMBER = 16
FAR = 1 << 30

_SHARED = OWN_LINK - 1  # the `Look`s that a program keeps
_NEGATIONS = Look.NOT | Look.NEGATE
_SCANS = Look.SCAN | Look.SCAN_ALL
# A sentence is the only window, so spanning changes nothing.
_HARMLESS = Look.SPANS_LEFT | Look.SPANS_RIGHT | Look.SPANS_BOTH | Look.PLACES_TEMPLATE
_UNSUPPORTED = {
    Look.LEFT_PARENTHESIS | Look.RIGHT_PARENTHESIS: "parentheses",
    Look.REMOVED | Look.DELAYED | Look.IGNORED: "contexts that see removed readings",
    Look.ALL | Look.NONE: "ALL and NONE",
    ~(_HARMLESS | Look.UNPLACED | _SHARED): "the position flags S, N, X, A, T, t, B and w",
}


class Target(NamedTuple):
    number: int  # of a set
    level: int


class Override(NamedTuple):
    """The position and barriers that a template's first test takes from the template's user."""

    flags: int
    offset: int
    barriers: dict[str, int]


class ContextCompiler:
    def __init__(self, program: Program, sets: SetCopier):
        self.program, self.sets = program, sets
        self._numbers: dict[Test, int] = {}
        self._unfolding: list[int] = []
        self._budget = 0

    def compile(self, contexts: tuple[int, ...]) -> tuple[int, ...]:
        self._budget, self._unfolding = MOST_TESTS_IN_A_RULE, []
        return tuple(self._context(context, NOTHING) for context in contexts)

    def _context(self, number: int, then: int, override: Override | None = None) -> int:
        """The test for a context, after which the test `then` must hold."""
        if number in self._unfolding or len(self._unfolding) > 3 * limits.GRAMMAR_NESTING:
            raise UnsupportedError("templates that use themselves, or nest too deep")
        self._unfolding.append(number)
        found = self._unfolded(self.sets.script.tests[number], then, override)
        self._unfolding.pop()
        return found

    def _unfolded(self, test: parsed.Test, then: int, override: Override | None) -> int:
        for looks, reason in _UNSUPPORTED.items():
            if test.flags & looks:
                raise UnsupportedError(reason)
        if test.follows:
            raise UnsupportedError("relations" if test.relation != NOTHING else "dependencies")
        if test.jump:
            raise UnsupportedError("the position flags x and j")
        if test.flags & Look.UNPLACED and not override:
            raise UnsupportedError("the position ? where its template is given none")
        looks_for = test.flags & _SHARED
        flags = 0 if override else looks_for & _NEGATIONS
        if test.link != NOTHING:
            then, flags = self._context(test.link, then), flags | OWN_LINK
        written = {"BARRIER": test.barrier, "CBARRIER": test.careful_barrier}
        barriers = {kind: self.sets.copy(n) for kind, n in written.items() if n >= 0}
        if test.alternatives:
            if test.flags & Look.PLACES_TEMPLATE and not override:
                override = Override(looks_for & ~_NEGATIONS, test.offset, barriers)
            return self._any([self._context(n, then, override) for n in test.alternatives], flags)
        target = Target(self.sets.target(test.target, test.level), test.level)
        if override is None:
            return self._place(flags | looks_for, test.offset, target, barriers, then)
        return self._overridden(flags, override, target, barriers, then)

    def _overridden(
        self, flags: int, override: Override, target: Target, barriers: dict[str, int], then: int
    ) -> int:
        """At a fixed offset, the template's near edge must stand there, whichever test is first."""
        flags, offset, stop = flags | override.flags, override.offset, 0
        if offset and not flags & (_SCANS | Look.ABSOLUTE):
            low, high = self._extent(then)
            edge = low if offset > 0 else high
            if abs(edge) >= FAR // 2:
                raise UnsupportedError("a fixed position for a template of no fixed width")
            flags, stop = flags | Look.SCAN_ALL, offset - edge
        return self._place(flags, offset, target, barriers | override.barriers, then, stop)

    def _extent(self, number: int) -> tuple[int, int]:
        """How far left and right a chain of links may look."""
        if number == NOTHING:
            return 0, 0
        test = self.program.tests[number]
        if test.alternatives or test.flags & (Look.ABSOLUTE | Look.NOT | Look.NEGATE):
            return -FAR, FAR
        low, high = (test.offset + edge for edge in self._extent(test.link))
        if test.flags & _SCANS:
            low, high = -FAR if test.offset <= 0 else low, FAR if test.offset >= 0 else high
        return min(low, 0), max(high, 0)

    def _place(
        self,
        flags: int,
        offset: int,
        target: Target,
        barriers: dict[str, int],
        then: int,
        stop: int = 0,
    ) -> int:
        if not flags & _SCANS:
            barriers = {}
        elif flags & Look.SCAN_ALL and self._reach(then) > MOST_WORDS_TO_REMEMBER:
            far = f"** with links that reach over {MOST_WORDS_TO_REMEMBER} words"
            raise UnsupportedError(f"a machine that would explode: {far}")
        barrier, careful = (barriers.get(kind, NOTHING) for kind in ("BARRIER", "CBARRIER"))
        test = Test(flags, offset, target.number, barrier, careful, then, stop, ())
        return self._number(test._replace(level=target.level))

    def _reach(self, number: int) -> int:
        """How many words the fixed links from here span."""
        at = low = high = 0
        while number != NOTHING and not self.program.tests[number].flags & Look.ABSOLUTE:
            test = self.program.tests[number]
            at, number = at + test.offset, test.link
            low, high = min(low, at), max(high, at)
            if test.flags & _SCANS:
                break
        return high - low

    def _any(self, alternatives: list[int], flags: int) -> int:
        if len(alternatives) == 1 and not flags & (Look.NOT | Look.NEGATE):
            return alternatives[0]
        test = Test(flags, 0, NOTHING, NOTHING, NOTHING, NOTHING, 0, tuple(alternatives))
        return self._number(test)

    def _number(self, test: Test) -> int:
        self._budget -= 1
        if self._budget < 0:
            many = f"over {MOST_TESTS_IN_A_RULE:,} tests"
            raise UnsupportedError(f"a machine that would explode: {many}")
        if test not in self._numbers:
            self._numbers[test] = len(self.program.tests)
            self.program.tests.append(test)
        return self._numbers[test]
