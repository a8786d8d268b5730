"""The lexical side of TeX: comments, verbatim text, groups, and the parts of a definition."""

import re
from bisect import bisect_left
from typing import NamedTuple

from wfst_tagger.documents.excerpts import Excerpt, Span
from wfst_tagger.documents.prose import OBJECT, Prose

_VERBATIM = (
    r"[BLSF]?[Vv]erbatim\w*|lstlisting|minted|comment|filecontents|alltt|sagesilent"
    r"|code[a-zA-Z]*|[a-zA-Z]*(?<![Uu]ni)[Cc]ode|tcblisting|CCSXML|Sinput|Soutput|asy"
)
_NEW_VERBATIM = re.compile(
    r"\\(?:lstnewenvironment|DefineVerbatimEnvironment|newtcblisting|excludecomment)\s*\{(\w+)\}"
)
_NEW_MINTED = re.compile(r"\\newmint(ed|inline|)\s*(?:\[(\w+)\]\s*)?\{(\w+)\}")
BRACED = r"\{(?:[^{}\n]|\{(?:[^{}\n]|\{[^{}\n]*\})*\})*\}"
_UNREAD = (
    r"(?P<listing>\\begin\s*\{{(?P<name>(?:{names})\*?)\}}(?s:.*?)\\end\s*\{{(?P=name)\}})"
    r"|(?P<code>\\(?:[vV]erb\*?|(?:{commands})(?:\[[^\]\n]*\])?"
    r"|mint(?:inline)?(?:\[[^\]\n]*\])?\{{[^{{}}]*\}}"
    r"|url|nolinkurl|path(?=[{{|]))(?:{braced}|(?P<edge>[^\sa-zA-Z{{}}\\]).*?(?P=edge)))"
    r"|(?P<link>\\href\s*\{{[^{{}}]*\}})"
    r"|(?P<off>(?<!\\let)\\iffalse\b(?s:(?!\\if|\\fi\b|\\else\b).)*+\\(?:fi|else)\b)"
    r"|\\[\\%]|(?P<comment>%[^\r\n]*(?:(?:\r*\n|\r)[ \t]*(?=\S))?)|"
    r"(?P<line>\r+\n|\r)|(?P<mark>\ufeff)"
)
_MEANINGS = {
    "listing": r"\verbatim ", "code": OBJECT, "link": r"\href{}", "off": "", "comment": "",
    "line": "\n", "mark": "",
}  # fmt: skip
_BRACE = re.compile(r"\\.|[{}$]", re.DOTALL)
_OPTION_END = re.compile(r"\\.|[{\]]|\n[ \t]*\n", re.DOTALL)
_OVERLAY = re.compile(r"<[\d+.,|@:() a-z-]*[\d+.-][\d+.,|@:() a-z-]*>")
_TOKEN = re.compile(r"\\(?:[a-zA-Z@]+|.)")
_NAME = re.compile(r"\*?\s*(?:\{\s*\\?([^{}\s]+)\s*\}|\\([a-zA-Z@]+|.))")
_PARAMETERS = re.compile(r"[^{}\n]*\n?[ \t]*")
_ALIAS = re.compile(r"\s*=?\s*(\\(?:[a-zA-Z@]+|.)|.)")
_COMMAND_END = re.compile(r"(?<!\\)(?:\\\\)*\\[a-zA-Z@]+\Z")
_SWITCHES = re.compile(r"\{\s*(?:\\[a-zA-Z]+\s*)*\Z")
_OUTLINE = re.compile(
    r"\\(?P<edge>begin|end)\s*\{(?P<name>[^{}]*)\}|\\[a-zA-Z]+\|[^|$\n]+\||\\.|\{"
)
_SPACE = re.compile(r"\s*")


def without_verbatim(prose: Prose) -> Excerpt:
    """And without comments. In what is left, every brace and backslash is TeX's."""
    names, commands = [_VERBATIM, *_NEW_VERBATIM.findall(prose.source)], ["lstinline"]
    for kind, name, language in _NEW_MINTED.findall(prose.source):
        if kind == "ed":
            names.append(name or f"{language}code")
        else:
            commands.append(name or language + kind)
    pattern = _UNREAD.format(names="|".join(names), commands="|".join(commands), braced=BRACED)
    return Excerpt.replacing(prose.source, re.compile(pattern), _meaning)


def _meaning(found: re.Match[str]) -> str:
    source, start, is_comment = found.string, found.start(), found.lastgroup == "comment"
    if is_comment and source.endswith("\n", 0, start):
        return "" if found[0][-1] in "\n\r \t" else r"\relax"  # no blank line is made of it
    is_before_letter = is_comment and source[found.end() : found.end() + 1].isalpha()
    if is_before_letter and _COMMAND_END.search(source, max(start - 100, 0), start):
        return " "  # it ends the command's name
    return _MEANINGS.get(found.lastgroup or "", found[0])


class Definition(NamedTuple):
    name: str
    arguments: str  # `[` for each optional one, and `{` for each other
    bodies: list[Span]  # an environment has two
    end: int


class Groups:
    def __init__(self, prose: Prose):
        self._source, self._ends = prose.source, dict[int, int]()
        self._dollars, unclosed = list[int](), list[int]()
        for brace in _BRACE.finditer(self._source):
            if brace[0] == "{":
                unclosed.append(brace.start())
            elif brace[0] == "$":
                self._dollars.append(brace.start())
            elif brace[0] == "}" and unclosed:
                self._ends[unclosed.pop()] = brace.end()
        for start in unclosed:
            prose.report(start, "{ is not closed")

    def at(self, start: int, end: int, openings: str) -> Span | None:
        """The group that opens there with one of these signs."""
        if start >= end or self._source[start] not in openings:
            return None
        stop = self._ends.get(start) if self._source[start] == "{" else self._option_end(start, end)
        return Span(start, stop) if stop and stop <= end else None

    def end_of_switch(self, start: int, end: int) -> int | None:
        """Where the group closes that starts with this command, or with it and others."""
        opening = _SWITCHES.search(self._source, max(start - 100, 0), start)
        stop = self._ends.get(opening.start()) if opening else None
        return min(stop - 1, end) if stop else None

    def token(self, start: int, end: int) -> Span | None:
        """A command that is an argument, with no braces."""
        found = _TOKEN.match(self._source, start, end)
        return Span(*found.span()) if found else None

    def after_overlay(self, at: int, end: int) -> int:
        """beamer's `<2->`."""
        found = _OVERLAY.match(self._source, at, end)
        return found.end() if found else at

    def body(self) -> Span:
        """The content of `document`, or else the whole. One that is only shown does not count."""
        at, start, environments = 0, 0, list[str]()
        while found := _OUTLINE.search(self._source, at):
            at, name = self._ends.get(found.start(), found.end()), found["name"]
            if found["edge"] == "end" and name in environments:
                while environments.pop() != name:
                    pass
            elif found["edge"] == "end" and name == "document":
                return Span(start, found.start())
            elif name == "document" and not (start or environments):
                start = at
            elif found["edge"] == "begin":
                environments.append(name)
        return Span(start, len(self._source))

    def closing(self, opening: str, closing: str, at: int, end: int) -> int | None:
        """The end of the first match of `closing` that is in no group, and closes no other."""
        pattern = re.compile(rf"(?P<closing>{closing})|{re.escape(opening)}|\\.|\{{", re.DOTALL)
        depth = 0
        while found := pattern.search(self._source, at, end):
            at = self._ends.get(found.start(), found.end())
            if found["closing"] and not depth:
                return found.end()
            depth += (found[0] == opening and "{" in opening) - bool(found["closing"])
        return None

    def closing_dollar(self, at: int, end: int) -> int | None:
        """If one is missing before the `end`, there is no telling which."""
        first = bisect_left(self._dollars, at)
        if (bisect_left(self._dollars, end) - first) % 2 == 0:
            return None
        stop = self.closing("$", r"\$", at, end)
        is_paired = stop and (bisect_left(self._dollars, stop) - first) % 2
        return stop if is_paired else self._dollars[first] + 1

    def definition(self, command: str, at: int, end: int) -> Definition:
        source = self._source
        if not (named := _NAME.match(source, at, end)):
            return Definition("", "", [], at)
        name, at, arguments = named[1] or named[2], named.end(), ""
        if command == "let":
            alias = _ALIAS.match(source, at, end)
            return Definition(
                name, "", [Span(*alias.span(1))] if alias else [], (alias or named).end()
            )
        if command.endswith("def") and (parameters := _PARAMETERS.match(source, at, end)):
            at, arguments = parameters.end(), "{" * parameters[0].count("#")
        elif "Document" in command and (listed := self.at(self._after_space(at), end, "{")):
            kinds = re.findall(r"[moO]", re.sub(r"(?<=O)\{.*?\}", "", source[slice(*listed)]))
            at, arguments = listed.end, "".join("{" if kind == "m" else "[" for kind in kinds)
        while option := self.at(self._after_space(at), end, "["):
            at, count = option.end, source[option.start + 1 : option.end - 1].strip()
            is_count = not arguments and len(count) == 1 and count in "0123456789"
            arguments = "{" * int(count) if is_count else "[" + arguments[1:]
        bodies = list[Span]()
        for _ in range(2 if "environment" in command.lower() else 1):
            if body := self.at(self._after_space(at), end, "{"):
                at = body.end
                bodies.append(Span(body.start + 1, body.end - 1))
        return Definition(name, arguments, bodies, at)

    def _after_space(self, at: int) -> int:
        space = _SPACE.match(self._source, at)
        return space.end() if space else at

    def _option_end(self, at: int, end: int) -> int | None:
        while found := _OPTION_END.search(self._source, at, end):
            if found[0] == "]" or found[0][0] == "\n":
                return found.end() if found[0] == "]" else None
            at = self._ends.get(found.start(), found.end())
        return None
