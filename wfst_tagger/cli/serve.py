from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Argument, Option


def command(
    more: Annotated[list[str] | None, Argument(metavar="[MODEL]...", help="As -m.")] = None,
    model: Annotated[
        list[str] | None,
        Option("--model", "-m", metavar="FILE", help="Repeatable; the first is the default."),
    ] = None,
    host: Annotated[str, Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, help="With 0, any that is free.")] = 8001,
    grammar: Annotated[
        str | None, Option(metavar="FILE", help="A CG-3 file to edit in the workbench.")
    ] = None,
    gold: Annotated[
        str | None, Option(metavar="FILE", help="Annotated text to measure it on.")
    ] = None,
    dictionary: Annotated[
        str | None, Option(metavar="NAME|FILE", help="For spelling, as in the command spell.")
    ] = None,
) -> None:
    """Serve tagging over HTTP, in UDPipe's protocol and in JSON; and a workbench for grammars."""
    from wfst_tagger.service import serve

    named = map(common.model_path, [*(model or ()), *(more or ())] or [None])
    models = list(filter(None, named))
    serve(models, host=host, port=port, grammar=grammar, gold=gold, dictionary=dictionary)
