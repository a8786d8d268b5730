"""Files of lattices of words, and advice on those that only look like them."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

from wfst_tagger.automata.graph import read_att
from wfst_tagger.automata.importing import OPENFST_MAGIC, read_openfst
from wfst_tagger.automata.word_lattice import WordLattice, lattice_of, ordered
from wfst_tagger.errors import notify
from wfst_tagger.files import Source

Lines = list[tuple[int, str]]

_FOREIGN = {
    re.compile(r"\s*(#.*\n\s*)*(VERSION|UTTERANCE|N|NODES)="): (
        "this is an HTK lattice; examples/slf_to_att.py makes AT&T text of it"
    ),
    re.compile(r"(.*\n)?\d+\s+\d+(\s+\S+){1,2}\s+-?[\d.e+-]+,-?[\d.e+-]+,[\d_]*\s"): (
        "this is a Kaldi lattice, with two weights an arc; lattice-to-fst makes one of them"
    ),
}


def read_lattices(source: Source, scale: float) -> Iterator[WordLattice]:
    """An OpenFst file has one. In AT&T text, a blank line or `--` stands between two."""
    if (data := source.binary(OPENFST_MAGIC)) is not None:
        yield lattice_of(read_openfst(data, source.name), source.name, scale)
        return
    head = source.head()
    for sign, cause in _FOREIGN.items():
        if sign.match(head):
            raise source.error(1, cause)
    groups = groupby(source.lines(), key=lambda line: line[1].strip() not in ("", "--"))
    for number, lines in enumerate((list(lines) for has_text, lines in groups if has_text), 1):
        key = lines.pop(0)[1].strip() if _has_key(lines) else number
        (graph,) = read_att(((at, _unpadded(line)) for at, line in lines), source.name)
        lattice = ordered(graph, f"{source.name}: lattice {key}", scale)
        if line := _second_start(lines):
            notify(f"{source.name}:{line}: if another lattice starts here, put a blank line first")
        if number == 1 and _has_only_numbers(lattice):
            notify(f"{lattice.name}: its words are all numbers; print it with its symbols")
        yield lattice


def _has_only_numbers(lattice: WordLattice) -> bool:
    texts = [step.text for step in lattice.steps if step.text]
    return len(texts) > 1 and "".join(texts).isdecimal()


def _has_key(lines: Lines) -> bool:
    """As in Kaldi's archives. A number alone is a final state."""
    first = lines[0][1].split()
    return len(lines) > 1 and len(first) == 1 and not first[0].isdecimal()


def _unpadded(line: str) -> str:
    if " " not in line or "\t" not in line:
        return line
    return "\t".join(field.strip(" ") for field in line.split("\t"))


def _second_start(lines: Lines) -> int | None:
    """The line of an arc that leaves the start again, right after another state's being final."""
    start = lines[0][1].split()[0]
    for (_, before), (number, line) in pairwise(lines):
        leaves_start = line.startswith(start) and line.split()[0] == start
        if leaves_start and len(before.split()) <= 2 and before.split()[0] != start:
            return number
    return None
