"""The `wfst-tagger` command. Each command imports what it needs when it runs, to start fast."""

import os
import signal
import sys
import warnings
from typing import Annotated

import typer

from wfst_tagger.cli import download, evaluate, explain, export, grammar, info, score, spell, tag, train
from wfst_tagger.cli.common import say
from wfst_tagger.errors import Notice, TaggerError

FAILED = 2  # 1 is for `spell` finding errors

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command("train")(train.command)
app.command("tag")(tag.command)
app.command("eval")(evaluate.command)
app.command("score")(score.command)
app.command("explain")(explain.command)
app.command("spell")(spell.command)
app.add_typer(grammar.app, name="grammar")
app.command("export")(export.command)
app.command("info")(info.command)
app.command("download")(download.command)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"wfst-tagger {version('wfst-tagger')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[bool, typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True)] = False,
) -> None:
    """A weighted finite-state tagger, lemmatiser and speller."""


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads slow numpy's start
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so files are tidied
    warnings.simplefilter("default", Notice)
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    try:
        app(prog_name="wfst-tagger")
    except (TaggerError, OSError, MemoryError) as fault:
        say(f"error: {str(fault) or 'out of memory'}")
        sys.exit(FAILED)
