"""Source code: its comments and docstrings, as Pygments finds them."""

import re

from pygments.lexers import find_lexer_class_by_name, find_lexer_class_for_filename
from pygments.token import Comment, Name, Punctuation, String
from pygments.util import ClassNotFound

from wfst_tagger.spelling.prose.pieces import OBJECT, Prose

_DIRECTIVES = (Comment.Hashbang, Comment.Preproc, Comment.PreprocFile)
# In a comment: quoted code, a session with its answer, and the orders of linters.
_CODE = (
    r"`+[^`\n]+`+|>>> .*(?:\n[ \t]*\S.*)*|\b(?:noqa|pragma|type: ignore|pylint:|fmt:|-\*-).*"
    r"|:\w+:(?=`)|\w+(?:[._]\w+)*\(|\w*(?:_\w+|\w\.[a-z_]\w+|[a-z][A-Z]\w*)+"
)
_IN_COMMENTS = re.compile(rf"(?<!\w)(?:{_CODE})|[@\\]\w+")
_IN_STRINGS = re.compile(
    rf"\A\s*[a-zA-Z]{{1,2}}(?=[\"'])|\\(?:N\{{.*?\}}|[xuU][0-9a-fA-F]+|.)|(?<!\w)(?:{_CODE})"
)


def language_of(file_name: str) -> str | None:
    lexer = find_lexer_class_for_filename(file_name)
    return lexer.aliases[0] if lexer and lexer.aliases else None


def is_language(name: str) -> bool:
    try:
        return bool(find_lexer_class_by_name(name))
    except ClassNotFound:
        return False


def find(prose: Prose, language: str) -> None:
    """A string in brackets is an argument, even if it starts a line as a docstring does."""
    source = re.sub(r"\r(?!\n)", "\n", prose.source.replace("\ufeff", " ")).replace("\r\n", " \n")
    depth, continues = 0, False
    for start, kind, text in find_lexer_class_by_name(language)().get_tokens_unprocessed(
        source + "\n"
    ):
        end = min(start + len(text), len(source))
        if kind in Comment and kind not in _DIRECTIVES:
            _add(prose, start, end, _IN_COMMENTS)
        elif kind in String.Doc and depth <= 0 and not continues:
            _add(prose, start, end, _IN_STRINGS)
        elif text.strip():
            prose.part(start)
            if kind in Name:
                prose.names.update(re.findall(r"[^\W_]+", text))
            elif kind in Punctuation:
                depth += sum(map(text.count, "([")) - sum(map(text.count, ")]"))
        if text.strip():
            continues = text.strip() == "\\"


def _add(prose: Prose, start: int, end: int, code: re.Pattern[str]) -> None:
    copied = start
    for found in code.finditer(prose.source[start:end]):
        prose.add(copied, start + found.start())
        prose.part(start + found.start(), "'" if found[0] == "\\'" else OBJECT)
        copied = start + found.end()
    prose.add(copied, end)
    prose.part(end, "\n")
