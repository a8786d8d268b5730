"""The commands as a typer application, for help, completion and mistakes."""

from collections.abc import Callable, Iterable
from types import FunctionType
from typing import Annotated, get_args

import typer

from wfst_tagger.cli.commands import COMMANDS, module_of
from wfst_tagger.cli.options import Argument


def application(commands: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_root)
    for name in commands:
        module = module_of(name)
        if hasattr(module, "COMMANDS"):
            group = typer.Typer(help=module.__doc__, no_args_is_help=True, rich_markup_mode=None)
            for subcommand, command in module.COMMANDS.items():
                group.command(subcommand)(_for_typer(command))
            app.add_typer(group, name=name)
        else:
            app.command(name)(_for_typer(module.command))
    return app


def _for_typer(command: Callable[..., None]) -> Callable[..., None]:
    copy = FunctionType(command.__code__, command.__globals__, argdefs=command.__defaults__)
    for name, annotated in command.__annotations__.items():
        if name != "return":
            kind, option = get_args(annotated)
            make = typer.Argument if isinstance(option, Argument) else typer.Option
            copy.__annotations__[name] = Annotated[kind, make(*option.names, **option.settings)]
    return copy


def _print_version(asked: bool) -> None:
    if asked:
        from wfst_tagger.cli import banner

        print(banner("wfst-tagger"))
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True),
    ] = False,
) -> None:
    """A weighted finite-state tagger, lemmatiser and speller."""
