"""Parses regular expressions in xfst's notation, over the words of a sentence."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError, error_at

MOST_REPEATS = 100

_TOKEN = re.compile(
    r"""(?P<blank>\s+|[!\#][^\n]*)
    | (?P<quoted>"(?:\\.|[^"\\\n])+")
    | (?P<sign>=>|\.\#\.|::[0-9]*\.?[0-9]+|\^(?:\{\d+,\d+\}|[<>]?\d+)
        |[][()|&*+~\\?;,]|-(?!>)|\$(?![.?]))
    | (?P<bare>(?:%.|[^][\s()|&*+^~\\$?/:;,"!\#%{}<>=.-]|=(?!>))+)""",
    re.VERBOSE,
)
_ENDS = {"|", "&", "-", "=>", "]", ")", ";", ",", "_", ""}


class Operator(Enum):
    SYMBOL, ANY_WORD, BOUNDARY = auto(), auto(), auto()
    CONCATENATION, UNION, INTERSECTION, DIFFERENCE = auto(), auto(), auto(), auto()
    REPETITION, COMPLEMENT, CONTAINS, WEIGHT = auto(), auto(), auto(), auto()
    RESTRICTION = auto()  # its operands: the centre, then each context's left and right


class Symbol(NamedTuple):
    text: str
    is_quoted: bool
    line: int


class Expression(NamedTuple):
    operator: Operator
    operands: tuple["Expression", ...] = ()
    symbol: Symbol | None = None
    least: int = 0  # times, of a repetition
    most: int | None = None
    weight: float = 0.0

    def parts(self) -> Iterator["Expression"]:
        yield self
        for operand in self.operands:
            yield from operand.parts()


class _Token(NamedTuple):
    kind: str
    text: str
    line: int


def parse_expressions(text: str, file: str) -> list[Expression]:
    """Each statement but the definitions. A sentence must be in all of them."""
    parser = _Parser(text, file)
    if not (found := list(parser.statements())):
        raise TaggerError(f"{file}: it has no expression but definitions; add one that uses them")
    return found


class _Parser:
    def __init__(self, text: str, file: str):
        self._file, self._tokens, self._defined = file, list[_Token](), dict[str, Expression]()
        self._depth = 0
        at, line = 0, 1
        while at < len(text):
            if not (found := _TOKEN.match(text, at)):
                advice = (
                    "quote a symbol that has signs in it; transducers and rewrites are not read"
                )
                raise error_at(file, line, f"cannot read `{text[at:].split()[0][:20]}`; {advice}")
            if found.lastgroup != "blank":
                self._tokens.append(_Token(str(found.lastgroup), found[0], line))
            at, line = found.end(), line + found[0].count("\n")
        self._tokens.append(_Token("end", "", self._tokens[-1].line if self._tokens else 1))
        self._tokens.reverse()

    def statements(self) -> Iterator[Expression]:
        while self._next.text:
            if self._takes("define"):
                if self._next.kind != "bare":
                    raise self._unexpected("a name")
                name = self._tokens.pop().text
                self._defined[name] = self._restriction()
            elif self._next.text != ";":
                self._takes("read")
                self._takes("regex")
                yield self._restriction()
            if self._next.text:
                self._expect(";")

    @property
    def _next(self) -> _Token:
        return self._tokens[-1]

    def _takes(self, text: str) -> bool:
        if found := self._next.text == text:
            self._tokens.pop()
        return found

    def _expect(self, text: str) -> None:
        if not self._takes(text):
            raise self._unexpected(f"`{text}`")

    def _unexpected(self, expected: str) -> TaggerError:
        found = f"`{self._next.text}`" if self._next.text else "the end of the file"
        return error_at(self._file, self._next.line, f"expected {expected}, found {found}")

    def _restriction(self) -> Expression:
        operands = [self._boolean()]
        if not self._takes("=>"):
            return operands[0]
        while len(operands) == 1 or self._takes(","):
            operands.append(self._boolean())
            self._expect("_")
            operands.append(self._boolean())
        return Expression(Operator.RESTRICTION, tuple(operands))

    def _boolean(self) -> Expression:
        """`|`, `&` and `-` bind alike, from the left."""
        operators = {"|": Operator.UNION, "&": Operator.INTERSECTION, "-": Operator.DIFFERENCE}
        left = self._concatenation()
        while self._next.text in operators:
            operator, right = operators[self._tokens.pop().text], self._concatenation()
            is_run = operator is left.operator and operator is Operator.UNION
            left = Expression(operator, (*left.operands, right) if is_run else (left, right))
        return left

    def _concatenation(self) -> Expression:
        operands = []
        while self._next.text not in _ENDS:
            operands.append(self._prefixed())
        if len(operands) == 1:
            return operands[0]
        return Expression(Operator.CONCATENATION, tuple(operands))

    def _prefixed(self) -> Expression:
        self._depth += 1
        if self._depth > limits.GRAMMAR_NESTING:
            cause = f"expressions nest past the limit of {limits.GRAMMAR_NESTING}"
            raise error_at(self._file, self._next.line, cause)
        if self._takes("~"):
            found = Expression(Operator.COMPLEMENT, (self._prefixed(),))
        elif self._takes("$"):
            found = Expression(Operator.CONTAINS, (self._prefixed(),))
        else:
            found = self._suffixed()
        self._depth -= 1
        return found

    def _suffixed(self) -> Expression:
        if self._takes("\\"):
            found = Expression(Operator.DIFFERENCE, (Expression(Operator.ANY_WORD), self._atom()))
        else:
            found = self._atom()
        while self._next.kind == "sign" and self._next.text[0] in "*+^:":
            _, sign, line = self._tokens.pop()
            if sign[0] == ":":
                weight = min(float(sign[2:]), limits.RULE_WEIGHT)
                found = Expression(Operator.WEIGHT, (found,), weight=weight)
                continue
            least, most = _times(sign)
            if not least <= (least if most is None else most) <= MOST_REPEATS:
                raise error_at(self._file, line, f"{sign}: repeat from 0 to {MOST_REPEATS} times")
            found = Expression(Operator.REPETITION, (found,), least=least, most=most)
        return found

    def _atom(self) -> Expression:
        kind, text, line = self._next
        if text in ("[", "("):
            self._tokens.pop()
            inner = self._restriction()
            self._expect("]" if text == "[" else ")")
            return inner if text == "[" else Expression(Operator.REPETITION, (inner,), most=1)
        simple = {"?": Operator.ANY_WORD, ".#.": Operator.BOUNDARY, "0": Operator.CONCATENATION}
        if text not in simple and (kind not in ("bare", "quoted") or text == "_"):
            raise self._unexpected("a symbol, `?` or `[`")
        self._tokens.pop()
        if text in simple:
            return Expression(simple[text])
        if text in self._defined:
            return self._defined[text]
        spelt = (
            re.sub(r"%(.)", r"\1", text) if kind == "bare" else re.sub(r"\\(.)", r"\1", text[1:-1])
        )
        return Expression(Operator.SYMBOL, symbol=Symbol(spelt, kind == "quoted", line))


def _times(sign: str) -> tuple[int, int | None]:
    """The least and the most of `*`, `+`, `^3`, `^<3`, `^>3` and `^{2,3}`."""
    numbers = list(map(int, re.findall(r"\d+", sign)))
    if not numbers:
        return int(sign == "+"), None
    if sign[1] in "<>":
        return (0, numbers[0] - 1) if sign[1] == "<" else (numbers[0] + 1, None)
    return numbers[0], numbers[-1]
