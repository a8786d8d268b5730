"""A folder of machines as OpenFst, AT&T and HFST files, with one table of symbols."""

import math
import re
import tempfile
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

from wfst_tagger.automata.bridge import Fst, load_pynini
from wfst_tagger.automata.graph import att_line, att_symbol
from wfst_tagger.errors import notify
from wfst_tagger.files import FilePath, replacing
from wfst_tagger.lexicon.transducers import convert


class Symbols(dict[str, int]):
    """Numbers names as they come. The empty name is epsilon."""

    def __init__(self) -> None:
        super().__init__({"": 0})

    def __missing__(self, name: str) -> int:
        return self.setdefault(name, len(self))

    def written(self) -> list[str]:
        special = {name: att_symbol(name) for name in ("", " ", "@", "%")}
        return [
            special.get(name) or re.sub(r"[\s%@\0-\x1f]", lambda m: quote(m[0]), name)
            for name in self
        ]


def _att_lines(fst: Fst, names: list[str]) -> Iterator[str]:
    for state in fst.states():
        for arc in fst.arcs(state):
            sides = names[arc.ilabel], names[arc.olabel]
            yield att_line(state, arc.nextstate, *sides, weight=float(arc.weight))
        if (weight := float(fst.final(state))) != math.inf:
            yield att_line(state, weight=weight)


def write_machines(
    folder: FilePath, fsts: Iterable[tuple[str, Fst]], symbols: Symbols
) -> list[str]:
    table, names, stems = load_pynini().SymbolTable(), symbols.written(), []
    for label, name in enumerate(names):
        table.add_symbol(name, label)
    listing = "".join(f"{name}\t{label}\n" for label, name in enumerate(names))
    save(Path(folder, "symbols.txt"), listing.encode())
    for name, fst in fsts:
        stems.append(stem := re.sub(r"\W+", "-", name).strip("-"))
        fst.arcsort().set_input_symbols(table).set_output_symbols(table)
        save(Path(folder, f"{stem}.fst"), fst.write_to_string())
        save(Path(folder, f"{stem}.att"), "".join(_att_lines(fst, names)).encode())
    if not find_spec("hfst"):
        notify("the hfst package is missing; hfst-txt2fst makes HFST files from the .att ones")
        return stems
    with tempfile.TemporaryDirectory() as scratch:
        pairs = [p for stem in stems for p in (Path(folder, f"{stem}.att"), Path(scratch, stem))]
        convert(pairs, folder)
        for stem in stems:
            save(Path(folder, f"{stem}.hfst"), Path(scratch, stem).read_bytes())
    return stems


def save(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


def remove_machines(folder: FilePath, pattern: str) -> None:
    """Those of an earlier export would spoil a composition of all that the folder has."""
    for suffix in ("att", "fst", "hfst"):
        for stale in Path(folder).glob(f"{pattern}.{suffix}"):
            stale.unlink()
