"""The tagger over HTTP. Only this file may be imported without the extra `serve`."""

from collections.abc import Iterable
from importlib.util import find_spec

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath


def serve(
    models: FilePath | Iterable[FilePath],
    *,
    host: str = "127.0.0.1",
    port: int = 8001,
    grammar: FilePath | None = None,
    gold: FilePath | None = None,
    dictionary: FilePath | None = None,
) -> None:
    """Answer requests until SIGTERM or Ctrl-C, and then finish those in hand.

    With a `grammar`, the page at `/` is a workbench for it, which measures it on `gold`.
    """
    if not all(map(find_spec, ("fastapi", "uvicorn", "python_multipart"))):
        raise TaggerError('serving needs an extra; in a clone, run `pip install ".[serve]"`')
    if gold and not grammar:
        raise TaggerError("--gold needs the --grammar to measure; it may be a new file")
    from wfst_tagger.arguments import listed
    from wfst_tagger.service.server import run

    run(listed(models), host, port, grammar, gold, dictionary)
