"""The markup inside a paragraph of reStructuredText."""

import re

from wfst_tagger.documents.excerpts import Excerpt, Spelling
from wfst_tagger.documents.prose import Prose
from wfst_tagger.documents.rst.margins import Line

_BEFORE = r"(?<![\w`*|\\])"
_AFTER = r"(?![\w`*])"
_NAME = r"[^\W_]+(?:[-_+:.][^\W_]+)*"
_MARKUP = re.compile(
    rf"(?s)\\(?P<escaped>.)|{_BEFORE}(?:``(?!\s)(?P<literal>.{{1,2000}}?)(?<!\s)``"
    rf"|\*\*(?!\s)(?P<strong>.{{1,2000}}?)(?<![\s\\])\*\*"
    rf"|\*(?![\s*'\")\]])(?P<emphasis>.{{1,2000}}?)(?<![\s\\])\*"
    rf"|(?::(?P<role>{_NAME}):|(?P<target>_))?`(?![\s`])(?P<quoted>(?:\\.|[^`\\])+)(?<!\s)`"
    rf"(?:(?P<link>__?)|:(?P<later_role>{_NAME}):)?"
    rf"|\|(?!\s)(?P<substitution>[^|]+)(?<!\s)\|_{{0,2}}|(?P<footnote>\[(?:[#*]|#?{_NAME})\]_)"
    rf"|(?<![-./:@])(?P<word>{_NAME})__?(?![-/.]\w)){_AFTER}"
)
_TITLED = re.compile(r"(?s)(?P<title>.*?)\s*(?<!\\)<[^<>]+>$")
_TEXT_ROLES = re.compile(
    r"emphasis|strong|dfn|abbr|abbreviation|acronym|guilabel|menuselection|sub(?:script)?"
    r"|sup(?:erscript)?|title(?:-reference)?|t"
)
_CODE_ROLES = re.compile(
    r"(?:\w+:)?(?:func|meth|class|mod|attr|exc|data|const|obj|type|member|macro|var|struct|expr)"
    r"|code|literal|math|samp|file|command|option|envvar|kbd|keyword|token|program|raw.*"
)


def add_paragraph(prose: Prose, lines: list[Line]) -> None:
    paragraph = Excerpt()
    for start, _, text in lines:
        paragraph.copy(prose.source, start, start + len(text))
        paragraph.add("\n", start + len(text), start + len(text), Spelling.MEANT)
    with prose.through(paragraph):
        _add_text(prose, 0, paragraph.size)
    prose.part()


def _add_text(prose: Prose, start: int, end: int) -> None:
    for found in _MARKUP.finditer(prose.source, start, end):
        prose.add(start, found.start())
        start = found.end()
        if found["escaped"]:
            prose.add(found.start() + 1 + found["escaped"].isspace(), start)
        elif found["literal"] or found["substitution"]:
            prose.gap(*found.span())
        elif found["quoted"]:
            _add_quoted(prose, found)
        elif found["word"]:
            with prose.frozen():  # it is the name of a link's target
                prose.add(*found.span("word"))
        elif not found["footnote"]:
            _add_text(prose, *found.span("strong" if found["strong"] else "emphasis"))
    prose.add(start, end)


def _add_quoted(prose: Prose, found: re.Match[str]) -> None:
    """With no role it is most often a name from code, unless it is several words."""
    role, (start, end) = found["role"] or found["later_role"] or "", found.span("quoted")
    titled = _TITLED.match(prose.source, start, end) if role or found["link"] else None
    if _CODE_ROLES.fullmatch(role) or (titled and not titled["title"]):
        prose.gap(*found.span())
    elif titled or _TEXT_ROLES.fullmatch(role):
        with prose.frozen(found["link"] == "_"):  # which gives its target this name
            _add_text(prose, *(titled.span("title") if titled else (start, end)))
    elif found["link"] or found["target"] or role == "term" or _is_phrase(role, found["quoted"]):
        with prose.frozen():  # it is the name of what it refers to
            prose.add(start, end)
    else:
        prose.gap(*found.span())


def _is_phrase(role: str, text: str) -> bool:
    return not role and bool(re.fullmatch(r"[^\W\d_][\w'’,:-]*(?:\s+[\w'’,:.-]+)+", text))
