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
    dictionary: FilePath | Iterable[FilePath] | None = None,
    errors: FilePath | None = None,
    words: FilePath | Iterable[FilePath] = (),
    counts: FilePath | None = None,
    encoding: str | None = None,
) -> None:
    """Answer requests until SIGTERM or Ctrl-C, and then finish those in hand.

    With a `grammar`, the page at `/` is a workbench for it, which measures it on `gold`.
    The arguments from `dictionary` on are for spelling, and are files as `Speller` takes them.
    """
    if not all(map(find_spec, ("fastapi", "uvicorn", "python_multipart"))):
        raise TaggerError('serving needs an extra; in a clone, run `pip install ".[serve]"`')
    if gold and not grammar:
        raise TaggerError("--gold needs the --grammar to measure; it may be a new file")
    from wfst_tagger.arguments import listed
    from wfst_tagger.service.server import run
    from wfst_tagger.service.spellers import SpellingFiles

    spelling = SpellingFiles(listed(dictionary or ()), errors, listed(words), counts, encoding)
    run(listed(models), host, port, grammar, gold, spelling)
