"""TeX: running text, with its accents composed, and the arguments that are text too."""

import re
from collections.abc import Iterable
from typing import Any

from pylatexenc import latexwalker as tex
from pylatexenc.latex2text import LatexNodes2Text

from wfst_tagger.sentence import composed
from wfst_tagger.spelling.prose.pieces import OBJECT, Prose

_LETTERS = {*"'`^\"~=.cHkrvubd", "ss", "o", "O", "l", "L", "ae", "AE", "oe", "OE", "aa", "AA", "i"}
_IN_WORDS = {"-", "/", "@"}
_WITH_TEXT = re.compile(
    r"text(bf|it|sl|sc|rm|sf|up|md|normal)?|emph|underline|[mf]box|footnote|thanks|caption|title"
    r"|part|chapter|(sub)*(section|paragraph)|item|frametitle|enquote"
)
_ENDING_IN_TEXT = {"textcolor": 2, "href": 2, "multicolumn": 3, "newtheorem": 2, "colorbox": 2}
_WITHOUT_TEXT = re.compile(
    r"(re)?new(command|environment)|providecommand|[egx]?def|let|verb|texttt|lstinline|url|label"
    r"|\w*cite\w*|\w*ref|usepackage|documentclass|include\w*|input|\w+set(up)?|Declare\w+"
)
_NOT_PROSE = re.compile(
    r"(equation|align(at|ed)?|gather|multline|eqnarray|(display)?math|flalign|array|[Vv]erbatim"
    r"|lstlisting|minted|tikzpicture|tikzcd|picture|algorithmic|comment|filecontents)\*?"
)
_CODE = re.compile(r"(?s)\\begin\{([Vv]erbatim|lstlisting|minted)\}(.*?)\\end\{\1\}")
_OPTIONS = re.compile(r"\*?(\[[^\]\[]*\])*")
_PHRASE = re.compile(r"[^\W\d_]{2}[,.]?\s+[^\W\d_]{2}")


def find(prose: Prose) -> None:
    # The parser knows only some of the environments whose content is not TeX.
    source = _CODE.sub(lambda code: " " * len(code[0]), prose.source)
    _add(prose, tex.LatexWalker(source, tolerant_parsing=True).get_latex_nodes()[0])


def _add(prose: Prose, nodes: Iterable[Any], command: str | None = None) -> None:
    """Groups that follow a `command` directly are its arguments, though the parser may not know."""
    arguments = 0
    for node in filter(None, nodes):
        start, end = node.pos, node.pos + node.len
        if isinstance(node, tex.LatexCharsNode):
            options = _OPTIONS.match(node.chars) if command is not None else None
            skipped = options.end() if options and not _is_text(command, 0, options[0]) else 0
            _add_letters(prose, start, skipped, node.chars)
            command = command if options and options.end() == len(node.chars) else None
        elif isinstance(node, tex.LatexGroupNode):
            arguments += node.delimiters[0] == "{"
            if command is None or _is_text(command, arguments, prose.source[start:end]):
                _add(prose, node.nodelist)
            if command is not None:
                prose.part(end, " ")
        elif isinstance(node, tex.LatexMacroNode):
            command, arguments = _add_macro(prose, node), 0
        elif isinstance(node, tex.LatexEnvironmentNode):
            prose.part(start)
            if not _NOT_PROSE.fullmatch(node.environmentname):
                _add(prose, [*_arguments(node), *node.nodelist], "begin")
            prose.part(end)
            command = None
        elif isinstance(node, tex.LatexSpecialsNode):
            prose.add(start, end, {"``": "“", "''": "”", "~": " "}.get(node.specials_chars, " — "))
            command = None
        else:
            prose.part(start, OBJECT if isinstance(node, tex.LatexMathNode) else "\n")
            command = None


def _add_letters(prose: Prose, start: int, skipped: int, letters: str) -> None:
    """Where code was blanked, the parser's letters are not the source's."""
    for run in re.finditer(r"( {8,})|(?:(?! {8}).)+", letters[skipped:], re.DOTALL):
        first, end = (start + skipped + edge for edge in run.span())
        prose.add(first, end, " " if run[1] else None)


def _add_macro(prose: Prose, node: Any) -> str | None:
    """Returns its name, if groups after it may be its arguments."""
    name, start = str(node.macroname), node.pos
    if name in _LETTERS:
        prose.add(start, start + node.len, composed(LatexNodes2Text().node_to_text(node)).strip())
    elif name not in _IN_WORDS:
        prose.part(start, " " if _WITH_TEXT.fullmatch(name) else OBJECT)
        groups = (a for a in _arguments(node) if isinstance(a, tex.LatexGroupNode))
        _add(prose, groups, name)
        return name
    return None


def _arguments(node: Any) -> list[Any]:
    return list(node.nodeargd.argnlist or ()) if node.nodeargd else []


def _is_text(command: str | None, argument: int, written: str) -> bool:
    """Of a command that is not listed, an argument is text if it reads as a phrase."""
    if command in _ENDING_IN_TEXT:
        return argument == _ENDING_IN_TEXT[command]
    if command is None or _WITH_TEXT.fullmatch(command):
        return True
    return (
        not _WITHOUT_TEXT.fullmatch(command)
        and "=" not in written
        and bool(_PHRASE.search(written))
    )
