"""TeX: running text, with its accents composed, and the arguments that are text too."""

import re
import unicodedata

from wfst_tagger.documents.prose import OBJECT, Prose, Role
from wfst_tagger.documents.tex import macros as known
from wfst_tagger.documents.tex.groups import Groups, without_verbatim
from wfst_tagger.documents.tex.listings import end_of_listing
from wfst_tagger.documents.tex.macros import Argument, Macros

_TOKEN = re.compile(
    r"\\(?P<command>[a-zA-Z@]+|(?s:.))|(?P<math>\$\$?)|(?P<paragraph>\n[ \t]*\n|&)|(?P<brace>[{}])"
    r"|``|''|`|---?|~|!`|\?`|[\^_]"
    r'|(?<=[^\W\d_])"[-=~|"aouAOUs](?=[^\W\d_])'
)
_SIGNS = {"``": "“", "''": "”", "`": "‘", "--": "–", "---": "—", "~": " ", "!`": "¡", "?`": "¿"}
_SIGNS |= {  # inside a word, as babel has them for German
    f'"{sign}': meaning
    for sign, meaning in zip('=~aouAOUs-|"', [*"--äöüÄÖÜß", "", "", ""], strict=True)
}
_BLANK_LINE = re.compile(r"\n[ \t]*\n")
_SPACE = re.compile(r"[ \t]*(?:\n[ \t]*(?!\s))?")
_PHRASE = re.compile(r"[^\W\d_]{2}[,.]?\s+[^\W\d_]")
_WORD_END = re.compile(r"\s[^\W\d_]+[.,;:)]?\Z")
_TABLE = re.compile(r"tabu|longtable|tblr|tabbing")
_VALUE = re.compile(
    r"[ \t]*=?[ \t]*[-+]?[\d.]+[ \t]*(?:true)?(?:pt|[cm]m|in|e[mx]|[bs]p|pc|mu|fil+)\b"
)
_IN_BARS = re.compile(r"\|[^|\n]+\|")  # as `\verb` takes its code
_LETTER = re.compile(r"\s*(\{\s*)?(?:\\([ij])\b\s*|([^\W\d_]))(?(1)\s*\})")
_STAND_IN = "Qq{}q"  # for a macro's argument, to see whether its text comes through


def find(prose: Prose) -> None:
    with prose.through(without_verbatim(prose)):
        _Reader(prose, Macros()).read_file()


class _Reader:
    def __init__(self, prose: Prose, macros: Macros):
        self._prose, self._source, self._macros = prose, prose.source, macros
        self._groups = Groups(prose)
        self._in_preamble = False
        self._tables = 0  # that are open

    def read_file(self) -> None:
        start, end = self._groups.body()
        self._in_preamble = True
        self.read(0, start)
        self._in_preamble = False
        self.read(start, end)

    def read(self, at: int, end: int) -> None:
        prose = self._prose
        while token := _TOKEN.search(self._source, at, end):
            self._add_words(at, token.start())
            at = token.end()
            if token["command"]:
                at = self._command(token["command"], token.start(), at, end)
            elif token["math"]:
                at = self._skip(token.start(), at, end, re.escape(token[0]), token[0])
            elif token["paragraph"]:
                prose.part()
            elif token[0] in _SIGNS and not self._in_preamble:
                prose.add(*token.span(), _SIGNS[token[0]])
        self._add_words(at, end)

    def _add_words(self, start: int, end: int) -> None:
        if start < end and not self._in_preamble:
            self._prose.add(start, end)

    def _command(self, name: str, start: int, at: int, end: int) -> int:
        """Each of these methods says where the text goes on."""
        macros = self._macros
        if name in known.DEFINITIONS:
            return self._define(name, at, end)
        if name in ("begin", "end"):
            return self._environment(name, start, at, end)
        if name in macros.openers or name in ("(", "["):
            return self._skip(start, at, end, macros.closing(name), f"\\{name}")
        is_accent = name in known.ACCENTS and name not in macros.defined
        if is_accent and (letter := _LETTER.match(self._source, at, end)):
            accented = (letter[2] or letter[3]) + known.ACCENTS[name]
            self._add_meaning(start, letter.end(), unicodedata.normalize("NFC", accented))
            return letter.end()
        at += name[-1].isalpha() and self._source.startswith("*", at, end)
        if name in macros.meanings:
            if name in known.LETTERS:  # the space after it only ends its name
                at = self._after_space(at, end)
            self._add_meaning(start, at, macros.meanings[name])
            return at
        if name in ("tt", "ttfamily") and (stop := self._groups.end_of_switch(start, end)):
            self._add_meaning(start, stop, OBJECT)
            return stop
        if name in ("\\", "tabularnewline") and self._tables > 0:
            return self._arguments("/o", start, at, end)
        if name in macros.arguments:
            return self._arguments(macros.arguments[name], start, at, end)
        return self._unknown(name, start, at, end)

    def _add_meaning(self, start: int, end: int, meaning: str) -> None:
        if not self._in_preamble:
            self._prose.add(start, end, meaning)

    def _arguments(self, kinds: str, start: int, at: int, end: int) -> int:
        prose = self._prose
        for kind in map(Argument, kinds):
            if kind in known.EFFECTS:
                self._take_effect(kind, start, at)
                continue
            is_optional = kind in (Argument.OPTION, Argument.OPTIONAL_TEXT)
            at = self._groups.after_overlay(at, end)
            first = self._after_space(at, end)
            group = self._groups.at(first, end, "[" if is_optional else "{")
            if group is None:
                if kind == Argument.SKIPPED and (bare := self._groups.token(first, end)):
                    at = bare.end
                continue
            at, (first, last) = group.end, (group.start + 1, group.end - 1)
            if kind == Argument.NOTE and not self._in_preamble:
                with prose.aside(Role.NOTE):
                    self.read(first, last)
            elif kind in (Argument.HEADING, Argument.OPTIONAL_TEXT):
                self._add_heading(first, last, kind == Argument.OPTIONAL_TEXT)
            elif kind == Argument.TEXT:
                self.read(first, last)
        return at

    def _take_effect(self, kind: Argument, start: int, end: int) -> None:
        if kind == Argument.ENDS_BLOCK:
            self._prose.part()
        else:
            self._add_meaning(start, end, OBJECT if kind == Argument.GAP else " ")

    def _add_heading(self, start: int, end: int, may_be_settings: bool) -> None:
        """A title is read in the preamble too."""
        written = self._source[start:end]
        if may_be_settings and ("=" in written.partition("$")[0] or self._in_preamble):
            return
        in_preamble, self._in_preamble = self._in_preamble, False
        self._prose.part()
        self.read(start, end)
        self._prose.part()
        self._in_preamble = in_preamble

    def _unknown(self, name: str, start: int, at: int, end: int) -> int:
        """Its arguments are the groups that touch it. One is text if it reads as a phrase; or
        a note, if the command clings to the word before it.
        """
        if value := _VALUE.match(self._source, at, end):
            return value.end()
        if name[-1].isalpha() and (code := _IN_BARS.match(self._source, at, end)):
            self._add_meaning(start, code.end(), OBJECT)
            return code.end()
        has_text, may_have_text = False, not (self._in_preamble or known.NAMING.fullmatch(name))
        at = self._groups.after_overlay(at, end)
        while group := self._groups.at(at, end, "[{"):
            at, written = group.end, self._source[group.start + 1 : group.end - 1]
            is_settings = self._source[group.start] == "[" or "=" in written.split("$")[0][:40]
            if _PHRASE.search(written) and not is_settings and may_have_text:
                if _WORD_END.search(self._source, max(start - 30, 0), start):
                    with self._prose.aside(Role.NOTE):
                        self.read(group.start + 1, group.end - 1)
                else:
                    self._prose.space(group.start)
                    self.read(group.start + 1, group.end - 1)
                has_text = True
                if self._source[at : at + 1].isalnum():
                    self._prose.space(at)
        if not has_text:
            is_word = name[-1].isalpha() and self._prose.block.has_words
            is_word &= not known.SETTING.fullmatch(name) and "index" not in name
            self._add_meaning(start, at, OBJECT if is_word else " ")
        return at

    def _environment(self, edge: str, start: int, at: int, end: int) -> int:
        group = self._groups.at(self._after_space(at, end), end, "{")
        if group is None:
            return at
        name, at = self._source[group.start + 1 : group.end - 1].strip(), group.end
        plain = name.rstrip("*")
        if edge == "begin" and self._macros.is_no_prose(plain):
            return self._skip(start, at, end, self._macros.closing(name), f"\\begin{{{name}}}")
        self._prose.part()
        self._tables += bool(_TABLE.search(plain)) * (1 if edge == "begin" else -1)
        if edge == "end":
            return at
        if plain in known.ENVIRONMENTS:
            return self._arguments(known.ENVIRONMENTS[plain], start, at, end)
        if stop := end_of_listing(self._source, name, at, end):
            self._prose.report(start, f"this {name} looks like code, so it is not read")
            return stop
        while group := self._groups.at(at, end, "[{"):
            at, written = group.end, self._source[group.start + 1 : group.end - 1]
            if _PHRASE.search(written) or written.istitle():
                self._add_heading(group.start + 1, group.end - 1, may_be_settings=True)
        return at

    def _skip(self, start: int, at: int, end: int, closing: str, opening: str) -> int:
        """Past a formula or a picture. If it is not closed, it ends with its paragraph."""
        blank = _BLANK_LINE.search(self._source, at, end)
        limit = blank.start() if blank else end
        if opening == "$":
            stop = self._groups.closing_dollar(at, limit)
        else:
            stop = self._groups.closing(opening, closing, at, limit if opening == "$$" else end)
        if stop is None:
            cause = f"{opening} is not closed; the rest of its paragraph is not read"
            self._prose.report(start, cause)
        self._add_meaning(start, stop or limit, OBJECT)
        return stop or limit

    def _define(self, command: str, at: int, end: int) -> int:
        definition = self._groups.definition(command, at, end)
        if definition.name:
            bodies = [self._source[slice(*body)] for body in definition.bodies]
            if command in known.NEW_VERBATIM or "environment" in command.lower():
                self._macros.add_environment(definition.name, bodies)
            elif bodies and not self._macros.add_delimiter(definition.name, bodies[0]):
                self._add_macro(definition.name, definition.arguments, bodies[0])
        return definition.end

    def _add_macro(self, name: str, arguments: str, body: str) -> None:
        """The body is read once, to find what it says and which of its arguments it shows."""
        prose = Prose(re.sub(r"#(\d)", lambda number: _STAND_IN.format(number[1]), body))
        _Reader(prose, self._macros).read(0, len(prose.source))
        prose.part()
        self._macros.add(name, arguments, prose.blocks, prose.source, _STAND_IN)

    def _after_space(self, at: int, end: int) -> int:
        space = _SPACE.match(self._source, at, end)
        return space.end() if space else at
