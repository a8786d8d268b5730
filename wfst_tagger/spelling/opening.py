"""From a dictionary's name or path to the dictionary."""

import os
from typing import cast

from wfst_tagger.automata.bridge import Fst, is_fst
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath
from wfst_tagger.spelling.dictionary import Dictionary, contents_of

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


def open_dictionary(path: FilePath | Fst, encoding: str | None = None) -> Dictionary:
    """A word list, a Hunspell dictionary, an acceptor or analyser, or a `.zhfst` speller."""
    if is_fst(path):
        from wfst_tagger.lexicon.transducers import portable
        from wfst_tagger.spelling.lists import ListedDictionary, from_transducer

        text = cast(bytes, portable(path, "dictionary"))
        return ListedDictionary.cached(text, lambda: from_transducer(text))
    stem, suffix = os.path.splitext(path := os.fspath(path))
    is_pair = suffix == ".aff" or (suffix == ".dic" and os.path.exists(stem + ".aff"))
    is_file = os.path.exists(path) and not os.path.isdir(path)
    if name := stem if is_pair else None if is_file else hunspell_named(path):
        from wfst_tagger.spelling.hunspell.dictionary import HunspellDictionary

        return HunspellDictionary(name)
    if not os.path.exists(path):
        cause = "No such file, and no such Hunspell dictionary in DICPATH or the system's folders"
        raise TaggerError(f"{path}: {cause}")
    from wfst_tagger.spelling.lists import (
        ListedDictionary,
        from_transducer,
        from_words,
        read_word_list,
    )

    if not os.path.isfile(path) and is_file:  # a pipe can be read only once
        return ListedDictionary(from_words(read_word_list(path, encoding)))
    from wfst_tagger.automata.importing import toolkit_of

    data = contents_of(path)
    if toolkit_of(path):
        return ListedDictionary.cached(data, lambda: from_transducer(path))
    if suffix == ".zhfst":
        from wfst_tagger.spelling.zhfst import open_archive

        return open_archive(path, data)
    key = data + str(encoding).encode()
    return ListedDictionary.cached(key, lambda: from_words(read_word_list(path, encoding)))
