"""A dictionary as a model holds it. A word list or a UniMorph table is one with no affixes."""

import os
import zlib
from array import array
from collections.abc import Mapping

from wfst_tagger.automata.symbols import Symbols
from wfst_tagger.automata.tables import Arrays, grouped
from wfst_tagger.dictionaries.hunspell.files import read_files
from wfst_tagger.dictionaries.hunspell.tables import compile_files
from wfst_tagger.dictionaries.lists import read_unimorph, read_word_list
from wfst_tagger.dictionaries.morphology import Morphology
from wfst_tagger.dictionaries.places import HunspellFiles, hunspell_files
from wfst_tagger.files import FilePath
from wfst_tagger.typography import plain


def open_morphology(path: FilePath, encoding: str | None) -> Morphology:
    """Its arrays have the dictionary's own files too, from which the speller compiles it."""
    given = hunspell_files(path) or _as_hunspell(path, encoding)
    files = read_files(*given)
    settings = files.settings
    compounding = {"COMPOUNDFLAG", "COMPOUNDBEGIN"}
    switches = [name in settings.switches for name in ("FULLSTRIP", "COMPLEXPREFIXES")]
    switches.append(not compounding.isdisjoint(settings.flags))
    flags = map(settings.flag, ("NEEDAFFIX", "FORBIDDENWORD", "ONLYINCOMPOUND"))
    outward = {stored: plain(written) for stored, written in settings.outward.items()}
    return Morphology(
        {
            **compile_files(files).arrays,
            **grouped({"inward": _conversion(settings.inward), "outward": _conversion(outward)}),
            "settings": array("i", [*switches, *flags]),
            "aff": zlib.compress(given.aff),
            "dic": zlib.compress(given.dic),
        }
    )


def _conversion(table: Mapping[str, str]) -> Arrays:
    changed = {old: new for old, new in table.items() if old != new}
    sides = {"sources": list(changed), "targets": list(changed.values())}
    return grouped({side: Symbols.of(texts).arrays for side, texts in sides.items()})


def _as_hunspell(path: FilePath, encoding: str | None) -> HunspellFiles:
    def escaped(form: str) -> str:
        return form.replace("/", "\\/")

    lines = []
    for lemma, form, features in read_unimorph(path, encoding):
        fields = [f"is:{feature}" for feature in features] + [f"st:{lemma}"] * (lemma != form)
        lines.append(f"{escaped(form)}\t" + " ".join(f.replace(" ", "\xa0") for f in fields))
    lines = lines or list(map(escaped, read_word_list(path, encoding)))
    dic = "\n".join([str(len(lines)), *lines])
    return HunspellFiles(os.fspath(path), b"SET UTF-8\n", dic.encode())
