"""The prose of one comment or docstring: without its signs, and without the code that it quotes."""

import re
from collections.abc import Iterator

from wfst_tagger.documents.excerpts import Span
from wfst_tagger.documents.prose import Prose
from wfst_tagger.documents.templates import TAG

_LEADER = re.compile(
    r"""[ \t]*(?:/[/*]+[!<]*|\*+(?!/)(?!\w.*\*)|\#+['!:|]?|%+[!{}]?|;+"""
    r"""|--+(?:\[=*\[| ?[|^])?|\(\*+|\{-+\|?|<!--|<\#|!+|'+(?=\s)|"(?=\s)|(?i:rem|dnl)\b|\.\\")?"""
)
_TRAILER = re.compile(r"(?:\*+[/)]|-+\}|-->|\#>|\]=*\]|\s[*#%]+)?\s*$")
_QUOTES = re.compile(r"""\s*[a-zA-Z]{0,2}("{3}|'{3}|["'])""")
_RULE = re.compile(r"[-=~*#_+/^]{3,}")
_ITEM = re.compile(
    r"(?:[-*+•]|\#+|=head\d|=item(?: \*)?)\s+|[@\\](?:brief|details|note|returns?)\b"
    r"|@ts-[\w-]+"
)
# A tag of Javadoc, Doxygen or Sphinx, with the type and the name that it may have.
_FIELD = re.compile(
    r"[@\\](?:t?param|arg|throws|exception|property|raise|retval|field|var)\b(?:\[[\w, ]*\])?"
    r"(?:\s+\{.*?\})?\s+\S+|@[a-z]+(?:\s+\{.*?\})?(?=\s|$)|:(?:param|arg|raises?|returns?|var)[^:]*:"
)
_ORDER = re.compile(
    r"(?:noqa|pragma|noinspection |usethis namespace:|nolint|NOLINT|NOSONAR|pylint:|fmt:|type:"
    r"|mypy:|ruff:|isort:|flake8:|vim?:|-\*-"
    r"|eslint[- ]|jshint |jslint |istanbul |prettier-|go:\w|\+build |shellcheck |syntax=|SPDX-"
    r"|clang-format |cython:|distutils:|rubocop:|frozen_string_literal:|(?:en)?coding[:=]"
    r"|=(?:cut|pod|over|back|begin|end|encoding|for)\b|:r?type\b|\.\. [\w:-]+::|\.\. _"
    r"|@(?:import|export|rdname|aliases|name|keywords|inherit|type|class|module|file|see|since))"
)
_STATEMENT = re.compile(
    r"(?:import [\w.]+(?: as \w+)?(?:, *\w+)*$|from [\w.]+ import |\#\s*(?:include|define|if|endif)"
    r"|(?:def|class|function|fn|func|sub|if|elif|for|while|switch|catch)\b.*(?:\):|\{)$"
    r"|(?:(?:var|let|const|my|int|local|export|set) )?[$@%*]?[\w.$:>-]+(?:\[.*\])?(?:, *\w+)*"
    r"\s*(?:[-+*/|&:]?=|<-)(?!=)(?!(?:\s+[A-Za-z]+){4})"
    r"|(?:return |await |new )?[\w.:>$-]+\(.*[),(](?: +\#.*)?$"
    r"|[$%>] \w|[\])}]+[,;]?$|\} ?else|(?:use|using|package|require) [\w.:]+;|return \S*;$"
    r"|\w+ +: +\S|print [\"'$]|echo [\"'$])|.*(?:[=(\[].*;|[)=] ?\{)$"
)
_PHRASE = re.compile(r"(?<!\S)(?:[^\W\d_]+(?:['’][a-z]+)?,? ){4}[^\W\d_]")
_EXAMPLE = re.compile(r"```|~~~(?!~)|<pre>|[@\\](?:code|verbatim|examples?|usage)\b")
# What programs read, up to a blank line: a doctest, docopt's usage, an annotation.
_SESSION = re.compile(r">>>|(?i:usage):|@[A-Z][\w\\]*\(")
_EXAMPLE_END = re.compile(r"```|~~~|.*</pre>|[@\\]end|@[a-z]")
_EXAMPLE_REMARK = re.compile(r"(?://+|\#+) +")
_IN_LINE = (
    r"(?P<address>\b[a-z]+://[^\s<>\"`]+)|(?P<tag></?(?:p|br|li|[uo]l|b|i|em|strong|a|h\d|summary|remarks|param|returns|para)\b[^<>]*>)"
    rf"|(?P<gap>{TAG}|<(?P<element>code|tt|c)>.*?</(?P=element)>|<see [^<>]*>|\{{@\w+[^{{}}]*\}}"
    r"|(?::[\w:]+:)?`+[^`\n]+`+|\b[CFL]<+.*?>+|\\\w+\{[^{}]*\}+|\b(?:noqa|type: ignore)\b[^#]*"
    r"|\[default: [^\]]*\]"
    r"|(?<![\w/.:@-])(?:[@\\$]\w+|--[a-z][\w-]+"
    r"|(?!(?:e\.g|i\.e|www)\.)\w++(?:(?:\.|::|->)\w++)*+\((?!e?s\))(?:[^()]*\))?"
    r"|(?!(?:e\.g|i\.e|www)\.)(?=\w*?(?:_|[a-z][A-Z]|\w(?:\.[a-z_]\w|::\w|->\w)))"
    r"\w++(?:(?:\.|::|->)\w++)*+(?!@)))"
)
_IN_COMMENTS = re.compile(_IN_LINE)
_IN_STRINGS = re.compile(rf"(?P<escape>\\(?:N\{{.*?\}}|[xuU][0-9a-fA-F]+|[ntr'\"\\]|$))|{_IN_LINE}")


def add_comment(prose: Prose, start: int, end: int, is_string: bool) -> None:
    example, in_session = "", False  # what opened the example that is being read
    was_code = False
    is_pod = prose.source.startswith("=", start)  # where an indented line is code
    literal_indent: int | None = None  # lines that go further in than this are code
    for first, last in _lines(prose.source, start, end, is_string):
        line = prose.source[first:last]
        text = line.strip()
        indent = len(line) - len(line.lstrip())
        in_session = bool(text) and (in_session or bool(_SESSION.match(text)))
        if text and literal_indent is not None and indent <= literal_indent:
            literal_indent = None
        if example and _EXAMPLE_END.match(text):
            example, text = "", text if _FIELD.match(text) and "@end" not in text else ""
        elif _EXAMPLE.match(text):
            example, text = "" if "</pre>" in text else text, ""
        is_quoted = example or in_session or literal_indent is not None or (is_pod and indent)
        if example.startswith("@example") and (sign := _EXAMPLE_REMARK.match(text)):
            is_quoted, indent, text = False, indent + sign.end(), text[sign.end() :]
        was_code = _is_code(text) or (was_code and text[0] == "|")  # a grammar's rule goes on
        if is_quoted or _ORDER.match(text) or was_code:
            prose.part()
        else:
            _add_line(prose, first + indent, first + indent + len(text), is_string)
        if not is_quoted and (text.endswith("::") or text.startswith((".. code", ".. math"))):
            literal_indent = indent
    prose.part()


def _is_code(text: str) -> bool:
    if not any(map(str.isalpha, text)):
        return True
    unquoted = re.sub(r"""(?<!\w)\w?(["']).*?\1|\s(?:\#|//).*""", '""', text[:500])
    return bool(_STATEMENT.match(text[:500])) and not _PHRASE.search(unquoted)


def _lines(source: str, start: int, end: int, is_string: bool) -> Iterator[Span]:
    quotes = _QUOTES.match(source, start, end)
    if quotes and source.endswith(quotes[1], quotes.end(), end):
        start, end, is_string = quotes.end(), end - len(quotes[1]), True
    is_bare = is_string or source.startswith("=", start)
    for line in re.compile(r"[^\n]+|(?<=\n)(?=\n)").finditer(source, start, end):
        first, last = line.span()
        if not is_bare:
            leader = _LEADER.match(source, first, last)
            first = leader.end() if leader and leader[0].strip() else first
            trailer = _TRAILER.search(source, max(first, last - 100), last)
            last = trailer.start() if trailer else last
        yield Span(first, last)


def _add_line(prose: Prose, start: int, end: int, is_string: bool) -> None:
    source = prose.source
    if opening := _ITEM.match(source, start, end) or _FIELD.match(source, start, end):
        prose.part()
        start = opening.end()
    for found in (_IN_STRINGS if is_string else _IN_COMMENTS).finditer(source, start, end):
        _add_words(prose, start, found.start())
        if found["gap"]:
            prose.gap(*found.span())
        elif found["address"]:
            prose.add(*found.span())
        elif found["tag"]:
            prose.space(found.start())
        else:
            prose.add(*found.span(), found[0][1] if found[0][1:] in ("'", '"') else " ")
        start = found.end()
    _add_words(prose, start, end)
    prose.line(end)


def _add_words(prose: Prose, start: int, end: int) -> None:
    for rule in _RULE.finditer(prose.source, start, end):
        prose.add(start, rule.start())
        prose.space(start := rule.end())
    prose.add(start, end)
