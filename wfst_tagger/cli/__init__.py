"""The `wfst-tagger` command. Each command imports what it needs when it runs, to start fast."""

import gc
import os
import signal
import sys
import warnings
from collections.abc import Iterable
from importlib import import_module
from typing import Annotated

import typer

from wfst_tagger.cli.common import say
from wfst_tagger.errors import Notice, TaggerError

FAILED = 2  # 1 is for `spell` finding errors

COMMANDS = (
    "train", "tag", "eval", "score", "explain", "spell", "grammar", "export", "info", "download"
)  # fmt: skip


def application(commands: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_root)
    for name in commands:
        module = import_module(f"{__name__}.{'evaluate' if name == 'eval' else name}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name)
        else:
            app.command(name)(module.command)
    return app


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"wfst-tagger {version('wfst-tagger')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True),
    ] = False,
) -> None:
    """A weighted finite-state tagger, lemmatiser and speller."""


def main() -> None:
    gc.set_threshold(100_000)  # little here is garbage
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads slow numpy's start
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so files are tidied
    warnings.simplefilter("default", Notice)
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    asked = [name for name in sys.argv[1:2] if name in COMMANDS]
    try:
        application(asked or COMMANDS)(prog_name="wfst-tagger")
    except (TaggerError, OSError, MemoryError) as fault:
        say(f"error: {str(fault) or 'out of memory'}")
        sys.exit(FAILED)
