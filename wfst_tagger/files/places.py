"""Where the package's own data and the user's cache are. `pathlib` would slow every start."""

import os

from wfst_tagger.files.reading import FilePath

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def data_file(name: str) -> str:
    return os.path.join(_PACKAGE, "data", name)


def shipped(folder: str, file: str) -> str:
    """A design, a grammar or their like: in the installed package, or else in the checkout."""
    installed = os.path.join(data_file(folder), file)
    checked_out = os.path.join(os.path.dirname(_PACKAGE), folder, file)
    return installed if os.path.isfile(installed) else checked_out


def or_shipped(name: FilePath, folder: str, suffix: str) -> FilePath:
    """`name` if it is a file; else the shipped file that `en` or `grammars/en.cg3` stands for."""
    parent, file = os.path.split(os.path.normpath(name))
    stem, ending = os.path.splitext(file)
    is_bare = not os.path.isfile(name) and parent in ("", folder) and ending in ("", suffix)
    return found if is_bare and os.path.isfile(found := shipped(folder, stem + suffix)) else name


def cache_folder() -> str:
    root = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.path.join(root, "wfst-tagger")
