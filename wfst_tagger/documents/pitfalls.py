"""Places where a lexer of Pygments would see a comment that is none, or miss those that follow."""

import re
from bisect import bisect_left
from collections import defaultdict

_C_DIRECTIVE = re.compile(r"(?m)^[ \t]*#[ \t]*(?!include|import)(?:.*\\\n)*.*")
_C_STRING = re.compile(r'"(?:\\.|[^"\\\n])*"')
_CELL_OPTION = re.compile(r"(?m)^#\|.*")  # for Quarto, knitr or nbdev
_SHELL_LINE = re.compile(r"(?m)^[ \t]*[!%]\S.*?(?= #|$)")
_HAVE_HERE_DOCUMENTS = ("bash", "perl", "docker")
_HERE_DOCUMENT = re.compile(
    r"""(?<!\S)#.*|(?<!<)<<[-~]?[ \t]*\\?(?P<quote>["']?)(?P<name>\w+)(?P=quote)"""
)
_TEXT_OF_JSX = r"""(?<=\w)'(?=\w)|(?<=[\w"}]>)[^<>{}\n"`*]+(?=</)"""
_INTERPOLATION = r"\$\{[^{}\n]*\}"
_STRINGS = {
    "javascript": _TEXT_OF_JSX,
    "typescript": _TEXT_OF_JSX,
    "kotlin": _INTERPOLATION,
    "groovy": _INTERPOLATION,
    "perl": r"(?<![\w$@%#])(?:(?:s|tr|y)#[^#\n]*|m|q[qrw]?)#[^#\n]*#",
    "postscript": r"(?m)^%[%!].*",
    "make": r"(?ms)^define\s.*?^endef\b",
    "go": r'(?m)(?:^/\*(?:[^*]|\*(?!/))*+\*/\n|(?:^//.*\n){1,200}+)(?=import "C")'
    r"|^[ \t]*// *(?:Unordered o|O)utput:.*\n(?:[ \t]*//.*\n)*+(?=\s*\})",
    # After AS or DO, dollars hold a function, whose comments are real.
    "sql": r"(?is)(?P<kept>\b(?:as|do)\s+(\$\w*\$).*?\2)|(\$\w*\$).*?\3|\\'(?=\w)",
}


def without_pitfalls(source: str, language: str, is_like_c: bool, has_shell_lines: bool) -> str:
    """Every other letter keeps its place. A notebook's cell `has_shell_lines`."""
    if is_like_c:
        source = _C_DIRECTIVE.sub(lambda line: _C_STRING.sub(_blanked, line[0]), source)
    if has_shell_lines:
        source = _SHELL_LINE.sub(_blanked, source)
    if language in ("python", "r", "julia"):
        source = _CELL_OPTION.sub(_blanked, source)
    if language in _HAVE_HERE_DOCUMENTS and "<<" in source:
        source = _without_here_documents(source)
    if language in _STRINGS:
        source = re.sub(_STRINGS[language], _blanked, source)
    return re.sub(r"\b(https?:)//", r"\1~~", source)


def _blanked(found: re.Match[str]) -> str:
    return found[0] if found.lastgroup == "kept" else re.sub(".", " ", found[0])


def _without_here_documents(source: str) -> str:
    """A line may start several. One that never ends is a shift."""
    lines, numbers = source.split("\n"), defaultdict[str, list[int]](list)
    for number, line in enumerate(lines):
        numbers[line.strip()].append(number)
    for number, line in enumerate(lines):
        first = number + 1
        for found in _HERE_DOCUMENT.finditer(line):
            ends = numbers[found["name"]] if found["name"] else []
            if (at := bisect_left(ends, first)) < len(ends):
                start, end = found.span()
                lines[number] = lines[number][:start] + _blanked(found) + lines[number][end:]
                body = slice(first, first := ends[at] + 1)
                lines[body] = [" " * len(inside) for inside in lines[body]]
    return "\n".join(lines)
