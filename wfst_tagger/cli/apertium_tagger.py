"""wfst-apertium-tagger -g [FLAG]... MODEL [INPUT [OUTPUT]]: a model with apertium-tagger's flags.

-g  tag; `wfst-tagger train` makes the model    -f  keep the other readings, after the chosen one
-p  write each word's surface form              -m  mark with = each word that had several
-z  answer at each NUL
-d, -e, -u N, -w and -x are taken, and change nothing: the model knows its own method
"""

from wfst_tagger import cli
from wfst_tagger.cli import common
from wfst_tagger.cli.memory import prepare_heap
from wfst_tagger.errors import TaggerError
from wfst_tagger.rules.flags import Usage

_LONG = {
    "tagger": "-g", "first": "-f", "mark": "-m", "show-superficial": "-p", "null-flush": "-z",
    "debug": "-d", "skip-on-error": "-e", "unigram=": "-u", "sliding-window": "-w",
    "perceptron": "-x", "help": "-h",
}  # fmt: skip


@cli.program
def main(arguments: list[str]) -> None:
    from wfst_tagger.tagging.pipeline import Pipeline
    from wfst_tagger.tagging.request import Request

    flags, files = Usage("wfst-apertium-tagger", "gfmpzdewxhu:", _LONG).read(arguments)
    if "-h" in flags:
        common.write_lines([str(__doc__)])
        return
    if "-g" not in flags or not 1 <= len(files) <= 3:
        raise TaggerError("give -g and a model, and at most an input and an output; -h says more")
    model, source, output = [*files, "-", "-"][:3]
    common.spare(output, model)
    if model.endswith(".prob"):
        raise TaggerError(
            f"{model}: this is apertium-tagger's; give a model of `wfst-tagger train`"
        )
    prepare_heap()
    request = Request(
        "apertium", "apertium", chooses_rules=True,
        surface="-p" in flags, keeps_rivals="-f" in flags, marks_choices="-m" in flags,
    )  # fmt: skip
    pipeline = Pipeline(common.load_engine(model, rules=None), request)
    common.write(pipeline.run(common.sources([source], "utf-8")), output)
