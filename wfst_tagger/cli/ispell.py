"""wfst-ispell: the speller with ispell's own flags, for editors.

  -a       speak the pipe protocol      -d NAME  dictionaries, with commas; by default, the locale's
  -l       list the misspelt words      -p FILE  the personal word list
  -v, -vv  show the version             -i NAME  the encoding of input and output
  -t, -H   read TeX, or HTML            -B, -C   refuse, or accept, words that are run together
  -m, -n, -P, -S, -T TYPE and -w SIGNS are taken, and change nothing

The model is the file that WFST_TAGGER_MODEL names. With none, context plays no part.
"""

import os
from collections.abc import Iterable

from wfst_tagger import cli
from wfst_tagger.cli import common
from wfst_tagger.dictionaries.places import hunspell_named
from wfst_tagger.documents.syntaxes import PLAIN
from wfst_tagger.errors import TaggerError
from wfst_tagger.rules.flags import Usage
from wfst_tagger.spelling import ispell
from wfst_tagger.spelling.checking import Checker
from wfst_tagger.spelling.speller import Speller

SUGGESTIONS = 10
USUAL_DICTIONARY = "en_US"  # hunspell's too
_USAGE = Usage(
    "wfst-ispell", "alvmBCtHnPShd:p:i:T:w:", {"help": "-h", "version": "-v"}, lists=("-d",)
)


@cli.program
def main(arguments: list[str]) -> None:
    flags, files = _USAGE.read(arguments)
    if "-v" in flags:
        common.write_lines([ispell.BANNER])
    elif "-h" in flags:
        common.write_lines([str(__doc__)])
    elif flags.keys() & {"-a", "-l"}:
        _check(flags, files)
    else:
        raise TaggerError("give -a or -l; --help lists the flags")


def _check(flags: dict[str, str], files: list[str]) -> None:
    names, encoding = (flags.get("-d") or _local_dictionary()).split(","), flags.get("-i")
    name = names[0]
    tagger = None
    if "-a" in flags and (model := os.environ.get("WFST_TAGGER_MODEL")):
        from wfst_tagger.tagger import Tagger

        tagger = Tagger.load(model, grammars=[])
    checker = Checker(Speller(tagger, names), False, SUGGESTIONS * ("-a" in flags))
    usual = f"~/.wfst-ispell_{os.path.splitext(os.path.basename(name))[0]}"
    personal = ispell.PersonalWords(os.path.expanduser(flags.get("-p") or usual))
    checker.accepted, checker.runs_together = set(personal.stored()), "-C" in flags
    checker.syntax = "html" if "-H" in flags else "tex" if "-t" in flags else PLAIN
    checker.checks_digits = True
    output: Iterable[str]
    if "-a" in flags:
        output = ispell.replies(checker, ispell.requests(encoding), personal, name)
    else:
        texts = (source.text() for source in common.sources(files, encoding))
        output = (finding.word for text in texts for finding in checker.check(text))
    common.write(f"{line}\n".encode(encoding or "utf-8", "replace") for line in output)


def _local_dictionary() -> str:
    variables = (os.environ.get(name, "") for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    locale = next(filter(None, variables), "").partition(".")[0].partition("@")[0]
    return os.environ.get("DICTIONARY") or (locale if hunspell_named(locale) else USUAL_DICTIONARY)
