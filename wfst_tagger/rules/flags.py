"""The flags of vislcg3, from its command line or from a grammar's CMDARGS."""

import re
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from wfst_tagger.errors import TaggerError

Flags: TypeAlias = Mapping[str, str]  # by their long names; one that takes no value has ""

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
    **dict.fromkeys(["grammar", "stdin", "stdout", "nrules", "nrules-v", "rule", "prefix"], ".+"),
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


def parse_flags(words: Iterable[str]) -> dict[str, str]:
    flags, rest = dict[str, str](), list(words)
    while rest:
        word = rest.pop(0)
        if word.startswith("--"):
            name, _, value = word[2:].partition("=")
        elif word.startswith("-") and word[1:2] in LETTERS:
            name, value = LETTERS[word[1]], word[2:]
            if value and name in SWITCHES:
                rest, value = [f"-{value}", *rest], ""
        else:
            name, value = "", ""
        if name in VALUES:
            flags[name] = value or (rest.pop(0) if rest else "")
        elif name in OPTIONAL_VALUES:
            is_next = not value and rest and rest[0].isdecimal()
            flags[name] = rest.pop(0) if is_next else value or OPTIONAL_VALUES[name]
        elif name in SWITCHES and not value:
            flags[name] = ""
            continue
        else:
            raise TaggerError(f"{word} is not supported; `wfst-vislcg3 --help` lists the flags")
        if not re.fullmatch(VALUES.get(name, _NUMBER), flags[name]):
            raise TaggerError(f"--{name} cannot be {flags[name]!r}")
    return flags
