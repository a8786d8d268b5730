"""What in a file is somebody's spelling. A module for each kind of file, around its parser."""

import os
from importlib import import_module

from wfst_tagger.errors import TaggerError
from wfst_tagger.spelling.prose.pieces import Prose

__all__ = ["PLAIN", "SYNTAXES", "Prose", "checked_syntax", "prose_in", "syntax_of"]

PLAIN = "text"
SYNTAXES = (PLAIN, "markdown", "html", "tex")  # any other is a language that Pygments knows
_SUFFIXES = {
    **dict.fromkeys(["", ".txt", ".text", ".rst", ".adoc", ".org", ".csv", ".tsv", ".srt"], PLAIN),
    **dict.fromkeys([".md", ".markdown", ".mdx", ".qmd", ".rmd"], "markdown"),
    **dict.fromkeys([".html", ".htm", ".xhtml", ".xml"], "html"),
    **dict.fromkeys([".tex", ".ltx", ".latex"], "tex"),
}
_ALIASES = {"plain": PLAIN, "txt": PLAIN, "md": "markdown", "latex": "tex", "xml": "html"}


def syntax_of(path: str, suffix: str) -> str:
    """By a file's name. A number for a suffix is a version's, as in `GPL-3.0`."""
    name = os.path.basename(path)
    if name != "Makefile" and (suffix in _SUFFIXES or suffix[1:].isdigit()):
        return _SUFFIXES.get(suffix, PLAIN)
    from wfst_tagger.spelling.prose.code import language_of

    return language_of(name) or PLAIN


def checked_syntax(name: str) -> str:
    if (name := _ALIASES.get(name.lower(), name.lower())) in SYNTAXES:
        return name
    from wfst_tagger.spelling.prose.code import is_language

    if not is_language(name):
        known = f"{', '.join(SYNTAXES)}, or a programming language such as python"
        raise TaggerError(f"there is no syntax {name!r}; give {known}")
    return name


def prose_in(source: str, syntax: str) -> Prose:
    prose = Prose(source)
    if syntax == PLAIN:
        prose.add(0, len(source))
    elif syntax in SYNTAXES:
        import_module(f"{__name__}.{syntax}").find(prose)
    else:
        import_module(f"{__name__}.code").find(prose, syntax)
    return prose
