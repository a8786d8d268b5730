"""Reads CG-3 files into statements, with their includes and their `weight=` comments."""

import os
import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from wfst_tagger import limits
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Source
from wfst_tagger.sentence import composed

Node: TypeAlias = Any  # lark does not type a tree's children

_WEIGHT = re.compile(
    r"(?<![\w-])weight(=[ \t]*\S*|[ \t]+=[ \t]*(learn|[\d.]+)(?!\S))", re.IGNORECASE
)
_EXPECTED = {
    "SEMICOLON": "`;`",
    "RPAR": "`)`",
    "ASSIGN": "`=`",
    "POSITION": "a position",
    "NAME": "a set",
    "TAG": "a tag",
    "OPERATION": "a rule or a definition",
}


class GrammarFile(NamedTuple):
    name: str
    lines: list[str]

    def error(self, at: Token, cause: str) -> TaggerError:
        """An error that shows the line, with a mark under the column."""
        line, column = min(at.line or 1, len(self.lines)), at.column or 1
        start = max(0, column - 80)
        text = self.lines[line - 1][start : column + 80].replace("\t", " ")
        mark = " " * (column - 1 - start) + "^"
        return TaggerError(f"{self.name}:{line}:{column}: {cause}\n  {text}\n  {mark}")


class Statement(NamedTuple):
    file: GrammarFile
    node: Node  # a lark Tree, or a Token for a statement that has no parts
    weight: float | str | None = None  # a number, "learn", or None for a hard rule


@cache
def _parser() -> Lark:
    return Lark.open("cg3.lark", rel_to=__file__, parser="lalr")


def statements(
    path: FilePath, encoding: str | None, parents: tuple[str, ...] = ()
) -> Iterator[Statement]:
    source = Source(path, encoding)
    text = composed(source.text())
    file = GrammarFile(source.name, text.split("\n"))
    nodes, comments = _parse(file, text)
    weights = _weights(file, nodes, comments)
    for node in nodes:
        if not isinstance(node, Tree) or node.data != "include":
            yield Statement(file, node, weights.get(id(node)))
            continue
        name: Node = node.children[0]
        relative = re.sub(r"^STATIC\s+", "", name.strip())
        included = os.path.join(os.path.dirname(source.path), relative)
        chain = (*parents, os.path.realpath(path))
        if os.path.realpath(included) in chain or len(chain) > limits.GRAMMAR_NESTING:
            raise file.error(name, f"{relative} includes itself, or includes go too deep")
        if not os.path.isfile(included):
            raise file.error(name, f"cannot include {included}: no such file")
        for statement in statements(included, encoding, chain):
            if not (name.startswith("STATIC") and getattr(statement.node, "data", "") == "rule"):
                yield statement


def _parse(file: GrammarFile, text: str) -> tuple[list[Node], list[Token]]:
    """The statements, and the comments that mention a weight, as found between the tokens."""
    parser, comments, depth, end, last = _parser().parse_interactive(text), [], 0, 0, None
    try:
        for token in parser.iter_parse():
            comments += _weight_comments(text, end, token.start_pos or 0)
            end, last = token.end_pos or 0, token
            depth = 0 if token.type == "SEMICOLON" else depth + (token.type in ("LPAR", "_LINK"))
            depth -= token.type == "RPAR"
            if depth > limits.GRAMMAR_NESTING:
                limit = limits.GRAMMAR_NESTING
                raise file.error(token, f"contexts nest or link past the limit of {limit}")
            if token.type in ("TAG", "NAME") and _WEIGHT.match(token):
                comments.append(token)
        tree = parser.feed_eof(last)
    except UnexpectedInput as fault:
        raise _syntax_error(file, text, fault) from None
    return list(tree.children), comments + _weight_comments(text, end, len(text))


def _weight_comments(text: str, start: int, end: int) -> list[Token]:
    found = []
    for match in _WEIGHT.finditer(text, start, end) if end - start > 6 else ():
        at = match.start()
        line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
        found.append(Token("COMMENT", match[0].partition("\n")[0], at, line, column))
    return found


def _syntax_error(file: GrammarFile, text: str, fault: UnexpectedInput) -> TaggerError:
    allowed = getattr(fault, "expected", None) or getattr(fault, "allowed", None) or ()
    expected = " or ".join([words for name, words in _EXPECTED.items() if name in allowed][:3])
    if isinstance(fault, UnexpectedToken) and fault.token.type == "$END":
        found = "the end of the file"
    else:
        found = "`" + re.split(r"\s", text[fault.pos_in_stream :][:40])[0] + "`"
    place = Token("ERROR", "", 0, fault.line, fault.column)
    return file.error(place, f"expected {expected or 'something else'}, found {found}")


def _weights(file: GrammarFile, nodes: list[Node], comments: list[Token]) -> dict[int, float | str]:
    """The weight of each rule that has one, by the identity of its node."""
    trees: list[Node] = [
        node for node in nodes if isinstance(node, Tree) and node.data != "section"
    ]
    ending_on = {tree.children[-1].line: tree for tree in trees}
    weights: dict[int, float | str] = {}
    for comment in comments:
        rule = ending_on.get(comment.line)
        is_rule = rule is not None and rule.data in ("rule", "unsupported_rule")
        if comment.type != "COMMENT" or not is_rule or id(rule) in weights:
            cause = "a weight goes in a comment after a rule's `;`, on the same line, once"
            raise file.error(comment, f"{cause}; take it out of a rule that is commented out")
        value = comment.partition("=")[2].strip().rstrip(",;.").lower()
        is_number = re.fullmatch(r"\+?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", value)
        if value != "learn" and not (is_number and float(value) <= limits.RULE_WEIGHT):
            cause = f"a weight is `learn` or a number from 0 to {limits.RULE_WEIGHT}"
            raise file.error(comment, f"{cause}, not `{value}`")
        weights[id(rule)] = float(value) if is_number else value
    return weights
