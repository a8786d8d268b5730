"""wfst-vislcg3 -g GRAMMAR [FLAG]...: a grammar, as text or compiled, with vislcg3's own flags."""

import textwrap
import warnings

from wfst_tagger import cli
from wfst_tagger.cli import common
from wfst_tagger.errors import Notice, TaggerError
from wfst_tagger.rules import flags as known
from wfst_tagger.rules.grammar import Grammar, report_skipped
from wfst_tagger.rules.syntax.texts import GrammarTexts

NEWER_CASING = 13898  # a pair that was built before this revision expects that time's -w
_OF_THE_PROGRAM = ("grammar", "stdin", "stdout")  # these leave the grammar as it is


@cli.program
def main(arguments: list[str]) -> None:
    flags = known.parse_flags(arguments)
    if "help" in flags:
        letters = {name: f"-{letter}/" for letter, name in known.LETTERS.items()}
        names = sorted([*known.SWITCHES, *known.VALUES, *known.OPTIONAL_VALUES])
        listed = "  ".join(f"{letters.get(name, '')}--{name}" for name in names)
        common.write_lines([str(__doc__), "", *textwrap.wrap(listed, 80, break_on_hyphens=False)])
    elif "version" in flags:
        common.write_lines([cli.banner("wfst-vislcg3")])
    elif "grammar" not in flags:
        raise TaggerError("give a grammar with -g; --help lists the flags")
    elif ("in-apertium" in flags) != ("out-apertium" in flags):
        raise TaggerError("--in-apertium and --out-apertium are supported only together")
    else:
        if "quiet" in flags:
            warnings.simplefilter("ignore", Notice)
        path, source, output = (flags.pop(name, None) for name in _OF_THE_PROGRAM)
        run(str(path), flags, "apertium" if "in-apertium" in flags else "cg", source, output)


def run(path: str, flags: known.Flags, stream: str, source: str | None, output: str | None) -> None:
    texts = GrammarTexts.open(path)
    if "wordform-case" in flags and 0 < texts.revision() < NEWER_CASING:
        flags = {**flags, "older-casing": ""}
    common.spare(output, path)
    grammar = Grammar(texts, flags)
    report_skipped(grammar.compiled.header["notices"], strict=False)
    if "grammar-only" not in flags:
        (opened,) = common.sources([source or "-"], "utf-8")
        common.write(grammar.stream(opened, stream, surface_case="wordform-case" in flags), output)
