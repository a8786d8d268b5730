"""Source code: its comments and docstrings, as Pygments finds them."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from pygments.lexers import find_lexer_class_by_name
from pygments.lexers.c_cpp import CFamilyLexer
from pygments.token import Comment, Error, Keyword, Name, Operator, Punctuation, String

from wfst_tagger.documents.comments import add_comment
from wfst_tagger.documents.excerpts import Excerpt
from wfst_tagger.documents.pitfalls import without_pitfalls
from wfst_tagger.documents.prose import Prose

LOST = 0.05  # a lexer that can make nothing of this share of a file has the wrong language
FARTHEST_TOKEN = 1000  # letters after the one before it
_DIRECTIVES = (Comment.Hashbang, Comment.Preproc, Comment.PreprocFile)
_PYTHONS = ("python", "python2", "cython", "numpy")
_DOCSTRING = re.compile(
    r"""(?:[uU]|[rR](?="{3}|'{3}))?"""  # a short raw string is a parser's pattern
    r"""(?P<quotes>"{3}|'{3}|["'])(?s:(?!(?P=quotes))[^\\]|\\.)*+(?P=quotes)"""
    r"(?=[ \t]*(?:#|$))",
    re.MULTILINE,
)
# In these, a sign starts a comment at the start of a line alone; and there, always.
_LINE_BY_LINE = ("docker", "ini", "properties")
_COMMENT_LINE = re.compile(r"(?m)^[ \t]*([#;].*)")
_POD = re.compile(r"(?ms)^=[a-z].*?(?:^=cut\b|\Z)")
_LINE_ENDS = re.compile(r"\r+\n|\r|\ufeff")


class Remark(NamedTuple):
    """A docstring, or comments that follow each other line by line."""

    start: int
    end: int
    is_string: bool


def find(prose: Prose, language: str, is_fragment: bool = False) -> None:
    view = Excerpt.replacing(prose.source, _LINE_ENDS, lambda end: "\n" * (end[0] != "\ufeff"))
    with prose.through(view):
        for start, end, is_string in _joined(prose.source, _remarks(prose, language, is_fragment)):
            add_comment(prose, start, end, is_string)


def _remarks(prose: Prose, language: str, is_fragment: bool) -> Iterator[Remark]:
    lexer, source = find_lexer_class_by_name(language)(), prose.source
    name, is_like_c = lexer.aliases[0], isinstance(lexer, CFamilyLexer)
    code = without_pitfalls(source, name, is_like_c, is_fragment and name in _PYTHONS)
    if name in _LINE_BY_LINE:
        yield from (Remark(*line.span(1), False) for line in _COMMENT_LINE.finditer(code))
        return
    statements = _Statements() if name in _PYTHONS else None
    errors = list[int]()
    for start, kind, text in _tokens(lexer, code):
        end = min(start + len(text), len(source))
        if statements and kind not in Comment:
            may_be_docstring = statements.takes_docstring and kind in String
            if may_be_docstring and (docstring := _DOCSTRING.match(source, start)):
                yield Remark(*docstring.span(), True)
            statements.see(kind, text)
        if _is_comment(kind, lexer) or (kind in String.Doc and not statements):
            yield Remark(start, end, False)
        elif kind in Comment and name == "perl":  # what follows `__END__`
            yield from (Remark(*pod.span(), False) for pod in _POD.finditer(source, start, end))
        elif kind in Name:
            prose.names.update(re.findall(r"[^\W_]+", text))
        elif kind in Error:
            errors += range(start, end)
    if len(errors) > max(LOST * len(source), 10) and not is_fragment:
        prose.report(errors[0], f"this does not read as {language}; name its syntax with --syntax")


def _tokens(lexer: Any, source: str) -> Iterator[tuple[int, Any, str]]:
    """A lexer within a lexer counts from its own start, and some drop or add white space."""
    end = 0
    for start, kind, text in lexer.get_tokens_unprocessed(source := source + "\n"):
        if text.strip() and not (start >= end and source.startswith(text, start)):
            start = source.find(text, end, end + len(text) + FARTHEST_TOKEN)
        if text.strip() and start >= 0:
            end = start + len(text)
            yield start, kind, text


def _is_comment(kind: Any, lexer: Any) -> bool:
    """To the lexers of C's family, a comment of no special kind is code under `#if 0`."""
    is_disabled = kind is Comment and isinstance(lexer, CFamilyLexer)
    return kind in Comment and kind not in _DIRECTIVES and not is_disabled


class _Statements:
    """Follows Python far enough to know where a string is the first thing in a body."""

    def __init__(self) -> None:
        self.takes_docstring, self._depth, self._in_header = True, 0, False

    def see(self, kind: Any, text: str) -> None:
        self.takes_docstring = False
        if kind in Keyword and text in ("def", "class", "cdef", "cpdef", "property"):
            self._in_header = True
        elif kind in Punctuation or kind in Operator:
            self._depth += sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
            if self._depth <= 0 and text[-1] in ":=":
                self.takes_docstring, self._in_header = self._in_header and text[-1] == ":", False


def _joined(source: str, remarks: Iterator[Remark]) -> Iterator[Remark]:
    held = None
    for remark in remarks:
        if held and held.is_string == remark.is_string and _follows(source, held, remark):
            held = held._replace(end=remark.end)
            continue
        if held:
            yield held
        held = remark
    if held:
        yield held


def _follows(source: str, before: Remark, remark: Remark) -> bool:
    between = source[before.end : remark.start]
    ends_line = source[before.end - 1 : before.end] == "\n"
    return not between.strip() and between.count("\n") + ends_line <= 1
