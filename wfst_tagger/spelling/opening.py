"""From a dictionary's name or path to the dictionary."""

import os
from typing import cast

from wfst_tagger.automata.bridge import Fst, is_fst
from wfst_tagger.dictionaries.lists import read_word_list
from wfst_tagger.dictionaries.places import contents_of, hunspell_files
from wfst_tagger.files import FilePath
from wfst_tagger.spelling.dictionary import Dictionary


def open_dictionary(path: FilePath | Fst | Dictionary, encoding: str | None = None) -> Dictionary:
    """A word list, a Hunspell dictionary, an acceptor or analyser, or a `.zhfst` speller.

    One that is open already is given back, so that spellers can share it.
    """
    if isinstance(path, Dictionary):
        return path
    if is_fst(path):
        from wfst_tagger.lexicon.transducers import portable
        from wfst_tagger.spelling.lists import ListedDictionary, from_transducer

        text = cast(bytes, portable(path, "dictionary"))
        return ListedDictionary.cached(text, lambda: from_transducer(text))
    if files := hunspell_files(path := os.fspath(path)):
        from wfst_tagger.spelling.hunspell.dictionary import HunspellDictionary

        return HunspellDictionary(files)
    from wfst_tagger.spelling.lists import ListedDictionary, from_transducer, from_words

    if not os.path.isfile(path) and not os.path.isdir(path):  # a pipe can be read only once
        return ListedDictionary(from_words(read_word_list(path, encoding)))
    from wfst_tagger.automata.importing import toolkit_of

    data = contents_of(path)
    if path.endswith((".zhfst", ".tar.xz")):
        from wfst_tagger.spelling.zhfst import open_archive

        return open_archive(path, data)
    if toolkit_of(path):
        return ListedDictionary.cached(data, lambda: from_transducer(path))
    key = data + str(encoding).encode()
    return ListedDictionary.cached(key, lambda: from_words(read_word_list(path, encoding)))
