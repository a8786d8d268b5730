"""Parses CG-3 contexts: positions, barriers, links and templates."""

import re
from collections.abc import Iterator

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError
from wfst_tagger.rules.syntax.numbers import ANY_LEVEL, NOTHING
from wfst_tagger.rules.syntax.positions import Jump, Link, Look
from wfst_tagger.rules.syntax.scanner import NAME, WORD, Scanner
from wfst_tagger.rules.syntax.script import Script, Test
from wfst_tagger.rules.syntax.set_parser import SetParser
from wfst_tagger.rules.syntax.tags import parse_tag

_LETTERS = {
    "**": Look.SCAN_ALL,
    "*": Look.SCAN,
    "C": Look.CAREFUL,
    "@": Look.ABSOLUTE,
    "O": Look.KEEPS_ORIGIN,
    "o": Look.PASSES_ORIGIN,
    "<": Look.SPANS_LEFT,
    ">": Look.SPANS_RIGHT,
    "W": Look.SPANS_BOTH,
    "S": Look.SELF,
    "N": Look.NO_BARRIER,
    "L": Look.LEFT_PARENTHESIS,
    "R": Look.RIGHT_PARENTHESIS,
    "X": Look.MARKS,
    "A": Look.ATTACHES,
    "D": Look.REMOVED,
    "d": Look.DELAYED,
    "I": Look.IGNORED,
    "T": Look.ACTIVE,
    "t": Look.INACTIVE,
    "B": Look.BAG,
    "w": Look.WITH,
    "?": Look.UNPLACED,
}
_LINKS = {
    "p": Link.PARENT,
    "pp": Link.PARENT | Link.LINEAGE,
    "c": Link.CHILD,
    "cc": Link.LINEAGE,
    "s": Link.SIBLING,
    "l": Link.LEFT,
    "ll": Link.LEFTMOST,
    "r": Link.RIGHT,
    "rr": Link.RIGHTMOST,
}
_JUMPS = {"x": Jump.MARK, "jM": Jump.MARK, "jA": Jump.ATTACHED, "jT": Jump.TARGET}
_PIECE = re.compile(
    r"\*\*|r:.+|cc|pp|ll|rr(?!:)|jC[1-9]|j[MAT]|[0-9]+|/[-*0-9]*$|[-*C@Oo<>WSNLRXADdITtBw?xfcpslr]"
)
_MODIFIERS = {"NEGATE": Look.NEGATE, "ALL": Look.ALL, "NONE": Look.NONE, "NOT": Look.NOT}
_FARTHEST = 2 * limits.SENTENCE_WORDS


class ContextParser:
    def __init__(self, script: Script, sets: SetParser):
        self.script, self.sets = script, sets
        self.self_is_no_barrier = False
        self._numbers: dict[Test, int] = {}
        self._templates: dict[str, int] = {}
        self._undefined: dict[str, tuple[Scanner, int]] = {}

    def template(self, scanner: Scanner, name: str) -> None:
        self.script.tests[self._slot(name)] = self.script.tests[self.context(scanner, 0, 0, True)]
        self._undefined.pop(name, None)

    def undefined_templates(self) -> Iterator[TaggerError]:
        for name, (scanner, at) in self._undefined.items():
            yield scanner.error(f"the template {name} is not defined", at)

    def context(
        self, scanner: Scanner, looks: int = 0, depth: int = 0, in_template: bool = False
    ) -> int:
        """A test and its links. Each also gets the flags `looks`."""
        if depth > limits.GRAMMAR_NESTING:
            raise scanner.error(f"contexts nest or link past the limit of {limits.GRAMMAR_NESTING}")
        flags = looks
        while modifier := next((flag for w, flag in _MODIFIERS.items() if scanner.takes(w)), 0):
            flags |= modifier
        start, branches = scanner.at, False
        if scanner.sees("("):
            chain = [Test(alternatives=self._alternatives(scanner, looks, depth, in_template))]
        elif scanner.takes("["):
            chain = [Test(offset=1, target=self.sets.expression(scanner))]
            while scanner.takes(","):
                chain.append(Test(offset=1, target=self.sets.expression(scanner)))
            scanner.expect("]")
        else:
            branches, chain = "f" in scanner.peek(WORD).partition(":")[0], [self._placed(scanner)]
        if chain[0].flags & Look.UNPLACED and not in_template:
            raise scanner.error("the position ? needs a position where its template is used", start)
        chain[0] = chain[0]._replace(flags=int(chain[0].flags | flags))
        link = NOTHING
        if scanner.takes("LINK"):
            link = self.context(scanner, looks, depth + 1, in_template)
        for test in reversed(chain):
            link = self._number(test._replace(link=link))
        return self._branched(link) if branches and chain[0].target != NOTHING else link

    def _alternatives(
        self, scanner: Scanner, looks: int, depth: int, in_template: bool
    ) -> tuple[int, ...]:
        found: list[int] = []
        while not found or scanner.takes("OR"):
            scanner.expect("(")
            found.append(self.context(scanner, looks, depth + 1, in_template))
            scanner.expect(")")
        return tuple(found)

    def _placed(self, scanner: Scanner) -> Test:
        is_bare = scanner.sees("T:")
        test, start = Test() if is_bare else self._position(scanner), scanner.at
        if scanner.sees("T:"):
            name = scanner.take(NAME, "a template")[2:]
            if name not in self._templates:
                self._undefined[name] = (scanner, start)
            flags = test.flags | Look.PLACES_TEMPLATE * (not is_bare)
            test = test._replace(flags=flags, alternatives=(self._slot(name),))
        else:
            test = test._replace(target=self.sets.expression(scanner))
        while (is_careful := scanner.takes("CBARRIER")) or scanner.takes("BARRIER"):
            barrier = self.sets.expression(scanner)
            is_deep = test.follows & (Link.DEEP | Link.LINEAGE)
            if test.flags & (Look.SCAN | Look.SCAN_ALL | Look.SELF) or is_deep:
                test = (
                    test._replace(careful_barrier=barrier)
                    if is_careful
                    else test._replace(barrier=barrier)
                )
        return test

    def _position(self, scanner: Scanner) -> Test:
        written = scanner.peek(WORD)
        pieces = _PIECE.findall(written)
        if "".join(pieces) != written or written in ("", "O", "o"):
            raise scanner.unexpected("a position such as -1 or *2C")
        scanner.take(WORD, "a position")
        flags, level, jump, follows, relation = 0, 0, 0, 0, NOTHING
        for piece in pieces:
            flags |= _LETTERS.get(piece, 0)
            follows |= _LINKS.get(piece, 0)
            if piece[0] == "/":
                level = ANY_LEVEL if "*" in piece else _signed(piece, ANY_LEVEL)
            elif piece[0] in "xj":
                jump = _JUMPS.get(piece) or int(piece[2])
            elif piece[:2] == "r:":
                follows, relation = follows | Link.RELATION, self.sets.atom(parse_tag(piece[2:]))
        if follows & (Link.CHILD | Link.SIBLING) and flags & (Look.SCAN | Look.SCAN_ALL):
            flags, follows = flags & ~(Look.SCAN | Look.SCAN_ALL), follows | Link.DEEP
        if self.self_is_no_barrier and flags & Look.SELF:
            flags ^= Look.NO_BARRIER
        number = "".join(piece for piece in pieces if piece == "-" or piece.isdigit())
        offset = _signed(number, _FARTHEST)
        return Test(
            int(flags), offset, level, jump=int(jump), follows=int(follows), relation=relation
        )

    def _branched(self, number: int) -> int:
        """`f`: a careful test without the numeric tags, or else the test as it stands."""
        test = self.script.tests[number]
        target = self.sets.without_numeric_tags(test.target)
        careful = self._number(test._replace(flags=int(test.flags | Look.CAREFUL), target=target))
        return self._number(Test(alternatives=(careful, number)))

    def _slot(self, name: str) -> int:
        """A template's place among the tests, which it may get before it is defined."""
        if name not in self._templates:
            self._templates[name] = len(self.script.tests)
            self.script.tests.append(Test())
        return self._templates[name]

    def _number(self, test: Test) -> int:
        if test not in self._numbers:
            self._numbers[test] = len(self.script.tests)
            self.script.tests.append(test)
        return self._numbers[test]


def _signed(text: str, most: int) -> int:
    size = min(int(re.sub(r"\D", "", text)[:12] or 0), most)
    return -size if "-" in text else size
