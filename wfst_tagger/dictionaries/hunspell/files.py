"""Reads a `.aff` and a `.dic`. Flags are numbers, whichever way the files spell them."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from wfst_tagger.dictionaries.hunspell.settings import Joint, Settings
from wfst_tagger.errors import error_at

Flags: TypeAlias = frozenset[int]

_FLAGS = (
    "COMPOUNDFLAG COMPOUNDBEGIN COMPOUNDMIDDLE COMPOUNDEND COMPOUNDROOT COMPOUNDPERMITFLAG "
    "COMPOUNDFORBIDFLAG ONLYINCOMPOUND NEEDAFFIX CIRCUMFIX FORBIDDENWORD KEEPCASE NOSUGGEST "
    "FORCEUCASE WARN SUBSTANDARD"
)
_SWITCHES = (
    "COMPLEXPREFIXES FULLSTRIP CHECKSHARPS CHECKCOMPOUNDDUP CHECKCOMPOUNDREP CHECKCOMPOUNDCASE "
    "CHECKCOMPOUNDTRIPLE SIMPLIFIEDTRIPLE COMPOUNDMORESUFFIXES FORBIDWARN NOSPLITSUGS SYLLABLENUM"
)
_TABLES = (
    "REP",
    "MAP",
    "BREAK",
    "ICONV",
    "OCONV",
    "COMPOUNDRULE",
    "CHECKCOMPOUNDPATTERN",
    "AF",
    "AM",
)
# These tune hunspell's own search or its analyses; or hunspell itself passes them over.
_IDLE = (
    "TRY MAXNGRAMSUGS MAXCPDSUGS MAXDIFF ONLYMAXDIFF SUGSWITHDOTS NONGRAMSUGGEST LEMMA_PRESENT "
    "SET FLAG NAME HOME VERSION LANGCODE GENERATE ONLYROOT HU_KOTOHANGZO COMPOUNDFIRST COMPOUNDLAST"
)
_ENCODINGS = {"microsoft-cp1251": "cp1251", "tis620-2533": "tis-620"}
_ENTRY = re.compile(
    rb"((?:\\/|.)(?:\\/|[^/\t])*?)(?:/([^\t ]*)[^\t]*?)?([ \t]+\S\S:.*|\t.*)?", re.DOTALL
)


class Rule(NamedTuple):
    """One way to add an affix."""

    flag: int
    crosses: bool  # it goes with an affix at the other end
    strip: str
    add: str
    then: Flags  # the flags that it gives the word
    condition: tuple[str, ...]  # letters for each place; after a ^, any but those
    fields: str = ""  # such as `is:PLUR`


@dataclass
class Files:
    """Under COMPLEXPREFIXES all text is reversed, so that the prefixes are suffixes."""

    settings: Settings
    prefixes: list[Rule] = field(default_factory=list)
    suffixes: list[Rule] = field(default_factory=list)
    stems: dict[str, list[Flags]] = field(default_factory=dict)
    fields: dict[tuple[str, int], str] = field(default_factory=dict)  # by stem and its entry
    notices: list[str] = field(default_factory=list)


def read_files(name: str, aff: bytes, dic: bytes) -> Files:
    """`name` is the path of both files, less the ending."""
    reader = _Reader(name, _unwrapped(aff))
    reader.read_stems(_unwrapped(dic))
    return reader.files


def _unwrapped(data: bytes) -> list[bytes]:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8).splitlines()


class _Reader:
    def __init__(self, name: str, lines: list[bytes]):
        self.name, self.files = name, Files(Settings())
        rows = [(n, row) for n, line in enumerate(lines, 1) if (row := line.split())]
        first = {row[0]: (n, row[1:]) for n, row in reversed(rows)}
        self.spelling, self.aliases = b"".join(first.get(b"FLAG", (0, []))[1][:1]), list[Flags]()
        self._flag_sets: dict[bytes, Flags] = {}
        self._field_aliases: list[str] = []
        line, named = first.get(b"SET", (0, []))
        self.encoding = b"".join(named[:1]).decode("latin-1").lower() or "latin-1"
        try:
            self.encoding = codecs.lookup(_ENCODINGS.get(self.encoding, self.encoding)).name
        except LookupError:
            raise error_at(f"{name}.aff", line, f"unknown encoding {self.encoding}") from None
        self.step = -1 if b"COMPLEXPREFIXES" in first else 1
        self.files.settings.ignored = self.text(b"".join(first.get(b"IGNORE", (0, []))[1][:1]))
        self._ignored = dict.fromkeys(map(ord, self.files.settings.ignored))
        self._read_directives(rows)

    def text(self, data: bytes) -> str:
        return data.decode(self.encoding, "replace")

    def part(self, data: bytes) -> str:
        """Of a word."""
        return "" if data == b"0" else self.text(data).translate(self._ignored)[:: self.step]

    def fields(self, values: list[bytes]) -> str:
        if values and values[0].isdigit() and 0 < int(values[0]) <= len(self._field_aliases):
            return self._field_aliases[int(values[0]) - 1]
        return " ".join(self.text(value) for value in values if value[2:3] == b":")

    def flag_list(self, data: bytes) -> list[int]:
        if self.spelling == b"long":
            return [256 * one + other for one, other in zip(data[::2], data[1::2], strict=False)]
        if self.spelling == b"num":
            return [int(number[:9]) for number in re.findall(rb"\d+", data)]
        return list(map(ord, data.decode(errors="replace")) if self.spelling == b"UTF-8" else data)

    def flag(self, data: bytes) -> int:
        return next(iter(self.flag_list(data)), 0)

    def flags(self, data: bytes) -> Flags:
        if data not in self._flag_sets:
            if self.aliases:
                is_known = data.isdigit() and 0 < int(data) <= len(self.aliases)
                self._flag_sets[data] = self.aliases[int(data) - 1] if is_known else frozenset()
            else:
                self._flag_sets[data] = frozenset(self.flag_list(data))
        return self._flag_sets[data]

    def _read_directives(self, rows: list[tuple[int, list[bytes]]]) -> None:
        left, is_prefix, crosses, opened, unknown = 0, False, False, set[str](), dict[str, int]()
        for line, (written, *values) in rows:
            keyword = written.decode("latin-1").replace("PSEUDOROOT", "NEEDAFFIX")
            try:
                if left and keyword[0] != "#":  # as in hunspell, whatever its keyword
                    self._read_rule(is_prefix, crosses, values)
                    left -= 1
                elif keyword in ("PFX", "SFX"):
                    is_prefix, crosses, left = keyword == "PFX", values[1] == b"Y", int(values[2])
                elif keyword in _TABLES and keyword not in opened:
                    opened.add(keyword)
                    self.files.settings.breaks *= keyword != "BREAK"
                elif keyword in _TABLES:
                    self._read_row(keyword, values)
                elif not self._read_setting(keyword, values) and keyword.isupper():
                    unknown.setdefault(keyword, line)
            except (IndexError, ValueError):
                cause = f"{keyword} lacks a value, or has one of the wrong kind"
                raise error_at(f"{self.name}.aff", line, cause) from None
        for keyword, line in unknown.items():
            if keyword[0].isalpha() and keyword not in _IDLE.split():
                self.files.notices.append(f"{self.name}.aff:{line}: {keyword} is not supported")

    def _read_rule(self, is_prefix: bool, crosses: bool, values: list[bytes]) -> None:
        add, _, then = values[2].partition(b"/")
        places = re.findall(r"\[[^\]]*\]|.", self.text(values[3]) if values[3:] else "")
        condition = [{".": "^", "^": "^^"}.get(p, p.strip("[]") or p) for p in places]
        rule = Rule(
            self.flag(values[0]), crosses, self.part(values[1]), self.part(add), self.flags(then),
            tuple(condition[:: self.step]) if condition != ["^"] else (), self.fields(values[4:]),
        )  # fmt: skip
        (self.files.prefixes if is_prefix == (self.step > 0) else self.files.suffixes).append(rule)

    def _read_row(self, keyword: str, values: list[bytes]) -> None:
        settings, texts = self.files.settings, list(map(self.text, values))
        if keyword == "AF":
            self.aliases.append(frozenset(self.flag_list(values[0])))
        elif keyword == "AM":
            self._field_aliases.append(" ".join(text for text in texts if text[2:3] == ":"))
        elif keyword == "REP":
            settings.replacements.append([texts[0].replace("_", " "), texts[1].replace("_", " ")])
        elif keyword == "MAP":
            settings.alike.append([a or b for a, b in re.findall(r"\((.*?)\)|(.)", texts[0])])
        elif keyword == "BREAK":
            settings.breaks.append(texts[0])
        elif keyword in ("ICONV", "OCONV"):
            (settings.inward if keyword == "ICONV" else settings.outward)[texts[0]] = texts[1]
        elif keyword == "COMPOUNDRULE":
            settings.rules.append(list(self._steps(values[0])))
        else:
            (end, _, left), (start, _, right) = (value.partition(b"/") for value in values[:2])
            joined = texts[2] if texts[2:] and texts[2][0] != "#" else ""
            sides = self.text(end), self.flag(left), self.text(start), self.flag(right)
            settings.joints.append(Joint(*sides, joined))

    def _steps(self, rule: bytes) -> Iterator[tuple[int, str]]:
        one = rb"[^*?()][\x80-\xbf]*" if self.spelling == b"UTF-8" else rb"[^*?()]"
        for inner, plain, repeat in re.findall(rb"(?:\((.*?)\)|(%s))([*?]?)" % one, rule):
            yield self.flag(inner or plain), repeat.decode()

    def _read_setting(self, keyword: str, values: list[bytes]) -> bool:
        settings = self.files.settings
        if keyword in _FLAGS.split():
            settings.flags[keyword] = self.flag(values[0])
        elif keyword in _SWITCHES.split():
            settings.switches.append(keyword)
        elif keyword == "COMPOUNDMIN":
            settings.shortest_part = max(int(values[0]), 1)
        elif keyword == "COMPOUNDWORDMAX":
            settings.most_parts = int(values[0])
        elif keyword == "COMPOUNDSYLLABLE":
            settings.most_syllables = int(values[0])
            settings.vowels = self.text(values[1]) if values[1:] else "AEIOUaeiou"
        elif keyword in ("LANG", "KEY", "WORDCHARS"):
            name = {"LANG": "language", "KEY": "keyboard", "WORDCHARS": "word_signs"}[keyword]
            setattr(settings, name, self.text(values[0]))
        else:
            return keyword == "IGNORE"
        return True

    def read_stems(self, lines: list[bytes]) -> None:
        lines = lines[next((n for n, line in enumerate(lines) if line.strip()), 0) :]
        if not lines or not re.match(rb"\s*\d", lines[0]):
            raise error_at(f"{self.name}.dic", 1, "it does not start with its count of words")
        for line in lines[1:]:
            if (found := _ENTRY.fullmatch(line.rstrip(b" "))) and line[:1] != b"\t":
                stem = self.text(found[1].replace(b"\\/", b"/")).translate(self._ignored)
                flags = self.flags(found[2] or b"")
                entries = self.files.stems.setdefault(stem[:: self.step], [])
                if found[3] and (fields := self.fields(found[3].split())):
                    self.files.fields[stem[:: self.step], len(entries)] = fields
                entries.append(flags)
                for typed in re.findall(rb"\sph:(\S+)", found[3]) if found[3] else ():
                    self._add_misspelling(self.text(typed), stem)

    def _add_misspelling(self, typed: str, stem: str) -> None:
        typed, _, meant = typed.partition("->")
        pair = [typed[:-2], stem[:-1]] if typed.endswith("*") else [typed, meant or stem]
        if all(pair):
            self.files.settings.replacements.append(pair)
