"""The formats of files that are tagged together, so that one result is in one format."""

import os
from collections import Counter, defaultdict
from collections.abc import Sequence

from wfst_tagger import formats
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import Source
from wfst_tagger.tagging.request import Request

_KEEP_THEIR_TEXT = ("text", "lines", "horizontal", "vertical")  # in any format that they become


def guessed_together(
    request: Request, paths: Sequence[str], encoding: str | None
) -> dict[str, str]:
    """A short text may look like a word a line. It is read as most files of its suffix are.

    A pipe can be read only once, so it is not among them; nor is a file that reading will refuse.
    """
    guesses, by_suffix = dict[str, str](), defaultdict[str, list[str]](list)
    for path in filter(os.path.isfile, paths if len(paths) > 1 and not request.reads else ()):
        source = Source(path, encoding)
        try:
            guesses[path] = request.guessed(source)
            is_bare = guesses[path] == "vertical" and "\t" not in source.head()
        except TaggerError:
            continue
        if guesses[path] == "text" or (is_bare and not formats.named_by_suffix(source)):
            by_suffix[source.suffix].append(path)
    for alike in by_suffix.values():
        votes = Counter(guesses[path] for path in alike)
        if votes["text"] >= votes["vertical"]:
            guesses |= dict.fromkeys(alike, "text")
    return guesses


def with_one_output(request: Request, guesses: dict[str, str]) -> Request:
    written = {request.written_for(reads): path for path, reads in reversed(guesses.items())}
    if len(written) < 2:
        return request
    kinds = " and ".join(f"{path} as {guesses[path]}" for path in sorted(written.values())[:2])
    notify(f"the files are of several formats ({kinds}), so all are written as conllu")
    return request.replace(writes="conllu")


def check_overwriting(path: str, reads: str, writes: str) -> None:
    """A result may take its input's place only if it holds all of that."""
    if (reads != writes or reads == "csv") and reads not in _KEEP_THEIR_TEXT:
        raise TaggerError(f"{path}: the result would overwrite its own input, and lose part of it")
