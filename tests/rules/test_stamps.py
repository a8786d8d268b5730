"""A cached file goes with the code that wrote it."""

import os

import pytest

from wfst_tagger import Grammar, Speller
from wfst_tagger.files import stamps
from wfst_tagger.rules import grammar
from wfst_tagger.spelling import lists
from wfst_tagger.spelling.hunspell import dictionary

PLACES = sorted({*grammar.COMPILERS, *lists.COMPILERS, *dictionary.COMPILERS})


@pytest.mark.parametrize("place", PLACES)
def test_each_place_that_is_stamped_has_code(place):
    assert stamps.stamp_of(place) != stamps.stamp_of()


@pytest.mark.parametrize("folder", ["rules/syntax", "dictionaries/hunspell"])
def test_a_change_to_the_compiler_misses_the_cache(write, tmp_path, monkeypatch, folder):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(stamps, "_PACKAGE", str(tmp_path))
    (tmp_path / folder).mkdir(parents=True)
    rules, words = write("g.cg3", "REMOVE (V) ;"), write("d.dic", "1\ncat\n")
    write("d.aff", "SET UTF-8\n")
    counts = []
    for code in ("old = 1", "old = 1", "new = 1"):
        write(f"{folder}/compiler.py", code)
        Grammar.load(rules)
        Speller(None, words)
        counts.append(len(os.listdir(tmp_path / "cache/wfst-tagger")))
    assert counts == [2, 2, 3]
