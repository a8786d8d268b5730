"""Where the package's own data and the user's cache are."""

import os
from pathlib import Path

from wfst_tagger.files.reading import FilePath

DATA = Path(__file__).parents[1] / "data"


def or_shipped(name: FilePath, folder: str, suffix: str) -> FilePath:
    """`name` if it is a file; else the shipped file that `en` or `grammars/en.cg3` stands for."""
    path = Path(name)
    if not path.is_file() and str(path.parent) in (".", folder) and path.suffix in ("", suffix):
        for root in (DATA, DATA.parents[1]):  # installed, or in a checkout
            if (shipped := root / folder / (path.stem + suffix)).is_file():
                return shipped
    return name


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "wfst-tagger")
