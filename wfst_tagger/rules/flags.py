"""The flags of the programs that ours stand in for. A grammar's CMDARGS may have vislcg3's."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeAlias

from wfst_tagger.errors import TaggerError

Flags: TypeAlias = Mapping[str, str]  # by their long names; one that takes no value has ""


class Usage(NamedTuple):
    """A program's flags, which are read as GNU's getopt does it."""

    program: str
    letters: str  # each with a colon if it takes a value
    long: Mapping[str, str]  # each with = if it takes a value, and the flag that it stands for
    optional: Mapping[str, str] = {}  # those that may take a number, and what it is if they do not
    lists: tuple[str, ...] = ()  # those whose values add up, with commas

    def read(self, words: Iterable[str]) -> tuple[dict[str, str], list[str]]:
        """The flags with their values, and the other words."""
        flags, others, rest = dict[str, str](), list[str](), list(words)
        while rest and (word := rest.pop(0)) != "--":
            if word == "-" or not word.startswith("-"):
                others.append(word)
                continue
            is_long = word.startswith("--")
            written, _, value = word.partition("=") if is_long else (word[:2], "", word[2:])
            flag, takes_value = self._meaning(written)
            if flag in self.optional:
                is_next = rest and rest[0].isdecimal()
                value = value or (rest.pop(0) if is_next else self.optional[flag])
            elif takes_value and word == written:
                if not rest:
                    raise self.refusal(written, "needs a value")
                value = rest.pop(0)
            elif value and not takes_value:
                if is_long:
                    raise self.refusal(word)
                rest, value = [f"-{value}", *rest], ""  # more letters
            is_added = flag in self.lists and flag in flags
            flags[flag] = f"{flags[flag]},{value}" if is_added else value
        return flags, others + rest

    def refusal(self, word: str, cause: str = "is not supported") -> TaggerError:
        return TaggerError(f"{word} {cause}; `{self.program} --help` lists the flags")

    def _meaning(self, written: str) -> tuple[str, bool]:
        """Which flag this is, and whether it takes a value. A long name may be cut short."""
        if not written.startswith("--"):
            if written[1] not in self.letters.replace(":", ""):
                raise self.refusal(written)
            return written, f"{written[1]}:" in self.letters
        names = [name for name in self.long if name.startswith(written[2:])]
        names = [name for name in names if name.rstrip("=") == written[2:]] or names
        if len(names) != 1:
            raise self.refusal(written)
        return self.long[names[0]], names[0].endswith("=")


SWITCHES = (
    "always-span", "dep-absolute", "dep-allow-loops", "dep-no-crossing", "dep-original",
    "grammar-only", "help", "in-apertium", "in-cg", "no-after-sections", "no-before-sections",
    "no-break", "no-corrections", "no-mappings", "no-pass-origin", "no-sections", "ordered",
    "out-apertium", "out-cg", "print-dep", "print-ids", "quiet", "show-end-tags", "single-run",
    "split-mappings", "trace", "trace-encl", "trace-name-only", "trace-no-removed", "unicode-tags",
    "unique-tags", "unsafe", "version", "vislcg-compat",
)  # fmt: skip
_NUMBER, _RANGES = r"\d{1,6}", r"\d{1,6}(-\d{1,6})?(,\d{1,6}(-\d{1,6})?)*"
VALUES = {
    **dict.fromkeys(["grammar", "stdin", "stdout"], ".+"),
    **dict.fromkeys(["nrules", "nrules-v", "rule", "prefix"], "[^\n\ud800-\udfff]+"),
    **dict.fromkeys(["max-runs", "num-windows", "soft-limit", "hard-limit"], _NUMBER),
    **dict.fromkeys(["sections", "rules"], _RANGES),
    "codepage-all": "(?i)utf-?8",
}
OPTIONAL_VALUES = {"dep-delimit": "10", "verbose": "1"}  # numbers, and what each is if not given
LETTERS = {
    "2": "vislcg-compat", "?": "help", "B": "no-break", "C": "codepage-all", "D": "dep-delimit",
    "I": "stdin", "O": "stdout", "V": "version", "e": "show-end-tags", "g": "grammar", "h": "help",
    "o": "no-pass-origin", "p": "prefix", "s": "sections", "t": "trace", "u": "unsafe",
    "v": "verbose",
}  # fmt: skip
_SHORT = {name: f"-{letter}" for letter, name in LETTERS.items()}
_VISLCG3 = Usage(
    "wfst-vislcg3",
    letters="".join(letter + ":" * (name in VALUES) for letter, name in LETTERS.items()),
    long={
        name + "=" * (name in VALUES): _SHORT.get(name, name)
        for name in (*SWITCHES, *VALUES, *OPTIONAL_VALUES)
    },
    optional={_SHORT[name]: number for name, number in OPTIONAL_VALUES.items()},
)


def parse_flags(words: Iterable[str]) -> dict[str, str]:
    """Those of vislcg3, by their long names."""
    given, others = _VISLCG3.read(words)
    if others:
        raise _VISLCG3.refusal(others[0])
    flags = {LETTERS.get(flag[1:], flag): value for flag, value in given.items()}
    for name, value in flags.items():
        if name not in SWITCHES and not re.fullmatch(VALUES.get(name, _NUMBER), value):
            raise TaggerError(f"--{name} cannot be {value!r}")
    return flags
