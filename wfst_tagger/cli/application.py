"""The commands as a typer application, for help, completion and mistakes."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from types import FunctionType
from typing import Annotated, Any, get_args

import typer
from typer.core import TyperCommand

from wfst_tagger.cli.commands import COMMANDS, module_of
from wfst_tagger.cli.options import Argument

MANY_FLAGS = 12
GROUPS = {
    "Input and output": "output reads writes encoding markup columns text_column tags "
    "syntax as_json null_flush no_surface surface_case ranges no_multiwords keep "
    "wrap_sentences no_formula_guard",
    "Added knowledge": "grammar no_grammar strict rules lexicon lexicon_columns analyser guesser "
    "tag_map dictionary words counts errors raw teacher corrections learn_rules",
    "Search": "beam engine jobs no_encoder",
}


class Grouped(TyperCommand):
    """Help with the flags under headings, if they are many, and with no Python types."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        parameters = self.get_params(ctx)
        group_of = {name: group for group, names in GROUPS.items() for name in names.split()}
        sections: dict[str, list[tuple[str, str]]] = {
            name: [] for name in ("Arguments", "Options", *GROUPS)
        }
        for parameter in parameters:
            if record := parameter.get_help_record(ctx):
                group = group_of.get(str(parameter.name)) if len(parameters) > MANY_FLAGS else None
                group = "Arguments" if parameter.param_type_name == "argument" else group
                name = re.sub(r"<(int|float).*>", "N", record[0])
                sections[group or "Options"].append((re.sub(r" ?<.*>", "", name), record[1]))
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        pieces = super().collect_usage_pieces(ctx)
        return [re.sub(r"^\[(\[\w+\]\.\.\.)\](\.\.\.)?$", r"\1", piece) for piece in pieces]


def application(commands: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback()(_root)
    for name in commands:
        module = module_of(name)
        if hasattr(module, "COMMANDS"):
            group = typer.Typer(help=module.__doc__, no_args_is_help=True, rich_markup_mode=None)
            for subcommand, command in module.COMMANDS.items():
                group.command(subcommand, cls=Grouped)(_for_typer(command))
            app.add_typer(group, name=name)
        else:
            app.command(name, cls=Grouped)(_for_typer(module.command))
    return app


def _for_typer(command: Callable[..., None]) -> Callable[..., None]:
    copy = FunctionType(command.__code__, command.__globals__, argdefs=command.__defaults__)
    for name, annotated in command.__annotations__.items():
        if name != "return":
            kind, option = get_args(annotated)
            is_argument = isinstance(option, Argument)
            make = typer.Argument if is_argument else partial(typer.Option, *option.names_for(name))
            copy.__annotations__[name] = Annotated[kind, make(**option.settings)]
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
