"""Where a Hunspell dictionary is, and its two files' bytes."""

import os
from typing import NamedTuple

from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath

FOLDERS = (
    "/usr/share/hunspell",
    "/usr/local/share/hunspell",
    "/usr/share/myspell",
    "/usr/share/myspell/dicts",
    "~/Library/Spelling",
    "/Library/Spelling",
)


def hunspell_named(name: str) -> str | None:
    """The path of its two files, less the ending: here, in `DICPATH`, or in the usual folders."""
    folders = ["", *filter(None, os.environ.get("DICPATH", "").split(os.pathsep)), *FOLDERS]
    paths = (os.path.join(os.path.expanduser(folder), name) for folder in folders)
    return next((p for p in paths if all(os.path.isfile(p + e) for e in (".aff", ".dic"))), None)


class HunspellFiles(NamedTuple):
    name: str  # the path of both, less the ending
    aff: bytes
    dic: bytes


def hunspell_files(path: FilePath) -> HunspellFiles | None:
    """Those that a name or a path stands for; None if it is another kind of file."""
    stem, suffix = os.path.splitext(path := os.fspath(path))
    is_pair = suffix == ".aff" or (suffix == ".dic" and os.path.exists(stem + ".aff"))
    is_file = os.path.exists(path) and not os.path.isdir(path)
    if name := stem if is_pair else None if is_file else hunspell_named(path):
        return HunspellFiles(name, contents_of(f"{name}.aff"), contents_of(f"{name}.dic"))
    if not os.path.exists(path):
        cause = "No such file, and no such Hunspell dictionary in DICPATH or the system's folders"
        raise TaggerError(f"{path}: {cause}")
    return None


def contents_of(path: FilePath) -> bytes:
    try:
        with open(path, "rb") as opened:
            return opened.read()
    except OSError as fault:
        raise TaggerError(f"{path}: {fault.strerror}") from None
