"""wfst-cg-proc [FLAG]... GRAMMAR [INPUT [OUTPUT]]: a grammar with cg-proc's own flags.

-w  give lemmas their words' capitals    -s N     run only the first N sections
-n  write no word forms                  -r NAME  run only this rule
-g  write lemmas alone, with no ^ or $   -f N     the stream: 1 is Apertium's, 0 is CG-3's
-1  write only the first reading         -t       name the rules that acted
-z and -d are taken; each NUL is always answered
"""

from wfst_tagger import cli
from wfst_tagger.cli import common, vislcg3
from wfst_tagger.errors import TaggerError
from wfst_tagger.rules.flags import Usage, parse_flags

_SWITCHES = {
    "-w": "wordform-case",
    "-n": "no-word-forms",
    "-g": "generation",
    "-1": "first",
    "-t": "trace",
}
_LONG = {
    **{name: letter for letter, name in _SWITCHES.items()},
    "disambiguation": "-d",
    "null-flush": "-z",
    "version": "-v",
    "help": "-h",
    "sections=": "-s",
    "rule=": "-r",
    "stream-format=": "-f",
}
_STREAMS = {"0": "cg", "1": "apertium"}


@cli.program
def main(arguments: list[str]) -> None:
    given, files = Usage("wfst-cg-proc", "dtwng1zvhs:r:f:", _LONG).read(arguments)
    if "-h" in given or "-v" in given:
        common.write_lines([str(__doc__) if "-h" in given else cli.banner("wfst-cg-proc")])
        return
    if not 1 <= len(files) <= 3:
        raise TaggerError("give a grammar, and at most an input and an output; -h lists the flags")
    if (stream := _STREAMS.get(given.get("-f", "1"))) is None:
        raise TaggerError(f"-f {given['-f']} is not supported; the streams are 0 and 1")
    flags = {name: "" for letter, name in _SWITCHES.items() if letter in given}
    flags |= parse_flags(["--unicode-tags", *(["-s", given["-s"]] if "-s" in given else [])])
    flags |= {"rule": given["-r"]} if "-r" in given else {}
    grammar, source, output = [*files, "-", "-"][:3]
    vislcg3.run(grammar, flags, stream, source, output)
