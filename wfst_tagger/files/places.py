"""Where the package's own data and the user's cache are. `pathlib` would slow every start."""

import os

from wfst_tagger.files.reading import FilePath

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def data_file(name: str) -> str:
    return os.path.join(_PACKAGE, "data", name)


def or_shipped(name: FilePath, folder: str, suffix: str) -> FilePath:
    """`name` if it is a file; else the shipped file that `en` or `grammars/en.cg3` stands for."""
    parent, file = os.path.split(os.path.normpath(name))
    stem, ending = os.path.splitext(file)
    if not os.path.isfile(name) and parent in ("", folder) and ending in ("", suffix):
        installed, checked_out = data_file(folder), os.path.join(os.path.dirname(_PACKAGE), folder)
        for root in (installed, checked_out):
            if os.path.isfile(shipped := os.path.join(root, stem + suffix)):
                return shipped
    return name


def cache_folder() -> str:
    root = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.path.join(root, "wfst-tagger")
