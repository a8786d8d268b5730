"""Which programming language a file is in, under the name that Pygments has for it."""

import os
import re
from fnmatch import fnmatchcase
from functools import cache

from pygments.lexers import find_lexer_class_by_name, get_all_lexers

_INTERPRETERS = {
    "dash": "bash", "ash": "bash", "bats": "bash", "openrc-run": "bash", "node": "javascript",
    "nodejs": "javascript", "deno": "typescript", "bun": "typescript", "rscript": "r",
    "swipl": "prolog", "tclsh": "tcl", "wish": "tcl", "expect": "tcl", "guile": "scheme",
    "runhaskell": "haskell", "runghc": "haskell", "pypy": "python", "uv": "python",
    "escript": "erlang", "osascript": "applescript", "sbcl": "lisp", "luajit": "lua",
}  # fmt: skip
# Names that Pygments does not list, or has for something rarer.
_NAMES = {
    r"(docker|container)file([._-].*)?|.*\.(docker|container)file": "docker",
    r"(gnu)?makefile(\..*)?|.*\.makefile|justfile": "make",
    r"jenkinsfile(\..*)?": "groovy",
    r"(requirements|constraints).*\.(txt|in)|procfile|codeowners|.*\.(conf|env|list)": "unixconfig",
    r".*\.(tsx|mts|cts)": "typescript",
    r".*\.(jsx|cjs)": "javascript",
    r".*\.(xs|h|inl)": "cpp",
    r".*\.sql": "sql",
    r".*\.pm": "perl",
    r".*\.f(77|95|08|18)": "fortran",
}
# For a suffix that languages share. The first whose sign is in the file is its language.
_SHARED = {
    ".pl": {
        "perl": r"^\s*(use \w|my [$@%(]|sub \w|package \w|=head|print\b)",
        "prolog": r"^\s*:-|:-\s*$|^[a-z]\w*\(.*\)\s*(\.\s*$|:-)|^%",
    },
    ".m": {
        "objective-c": r"^\s*(#\s*(import|include)|@(interface|implementation|protocol|end)\b|//)",
        "mathematica": r"^\s*\(\*|\w\[.*\]\s*:=",
        "octave": r"^\s*(#|end(function|if|for)\b)",
        "matlab": "",
    },
    ".r": {"rebol": r"(?i:\bREBOL\s*\[)", "r": ""},
}


def language_of(name: str, start: str) -> str | None:
    """By a file's `#!` line, or else its name. Its `start` decides between rivals for that."""
    if language := _of_script(start):
        return language
    name = os.path.basename(name)
    if found := [language for sign, language in _NAMES.items() if re.fullmatch(sign, name.lower())]:
        return found[0]
    if signs := _SHARED.get(os.path.splitext(name)[1].lower()):
        fitting = (language for language, sign in signs.items() if re.search(f"(?m){sign}", start))
        return next(fitting, next(iter(signs)))
    rivals = _fitting(name) or _fitting(name.lower())
    return max(rivals, key=lambda language: _rating(language, start)) if rivals else None


def is_language(name: str) -> bool:
    return any(name in aliases for aliases, _ in _lexers())


def _of_script(start: str) -> str | None:
    """One that Pygments does not know is still no prose, and its comments start with #."""
    if not (line := re.match(r"#! ?(/.*)", start)):
        return None
    words = (os.path.basename(word).lower() for word in line[1].split())
    program = next((word for word in words if word != "env" and not re.search("^-|=", word)), "")
    names = (_INTERPRETERS.get(name, name) for name in (program, program.rstrip("0123456789.")))
    return next(
        (aliases[0] for name in names for aliases, _ in _lexers() if name in aliases), "bash"
    )


def _fitting(name: str) -> list[str]:
    """Compiling each of the thousand patterns would take longer than tagging a book's chapter."""
    return [
        aliases[0]
        for aliases, patterns in _lexers()
        for pattern in patterns
        if aliases[0] != "text" and _could_fit(name, pattern) and fnmatchcase(name, pattern)
    ]


def _could_fit(name: str, pattern: str) -> bool:
    return "[" in pattern or all(part in name for part in pattern.split("*"))


def _rating(language: str, start: str) -> float:
    lexer = find_lexer_class_by_name(language)
    return float(lexer.analyse_text(start) + lexer.priority)


@cache
def _lexers() -> list[tuple[tuple[str, ...], tuple[str, ...]]]:
    return [(aliases, patterns) for _, aliases, patterns, _ in get_all_lexers(False) if aliases]
