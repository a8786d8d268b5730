from typing import Annotated

from wfst_tagger.cli import common
from wfst_tagger.cli.options import Argument, Value


def command(
    more: Annotated[list[str] | None, Argument("[MODEL]...", "As -m.")] = None,
    model: Annotated[
        list[str] | None, Value("FILE", "Repeatable; the first is the default.", "--model", "-m")
    ] = None,
    host: Annotated[str, Value("", "The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, Value("N", "With 0, any that is free.", min=0, max=65535)] = 8001,
    grammar: Annotated[str | None, Value("FILE", "A CG-3 file to edit in the workbench.")] = None,
    gold: Annotated[str | None, Value("FILE", "Annotated text to measure it on.")] = None,
    dictionary: Annotated[
        list[str] | None, Value("NAME|FILE", "For spelling, as in the command spell. Repeatable.")
    ] = None,
    errors: Annotated[
        str | None, Value("FILE", "Wrong and right spellings, or an edit transducer.")
    ] = None,
    words: Annotated[list[str] | None, Value("FILE", "Further right words. Repeatable.")] = None,
    counts: Annotated[
        str | None, Value("FILE|LANGUAGE", "How common words are: a list, raw text, or such as en.")
    ] = None,
    encoding: Annotated[str | None, Value("NAME", "Of these files for spelling.")] = None,
) -> None:
    """Serve tagging over HTTP, in UDPipe's protocol and in JSON; and a workbench for grammars."""
    from wfst_tagger.service import serve

    named = map(common.model_path, [*(model or ()), *(more or ())] or [None])
    models = list(filter(None, named))
    serve(
        models, host=host, port=port, grammar=grammar, gold=gold,
        dictionary=dictionary, errors=errors, words=words or (), counts=counts, encoding=encoding,
    )  # fmt: skip
