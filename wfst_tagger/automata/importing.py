"""Other toolkits' machines as graphs: pynini's and OpenFst's, foma's and lttoolbox's."""

import gzip
import math
import os
import shutil
import subprocess
import sys
import zlib
from collections.abc import Iterator, Sequence
from enum import Enum
from itertools import product

from wfst_tagger.automata.bridge import Fst, load_pynini
from wfst_tagger.automata.graph import EPSILON, IDENTITY, UNKNOWN, Arc, Graph, read_att
from wfst_tagger.automata.openfst_check import checked
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import FilePath, Source

OPENFST_MAGIC = (2125659606).to_bytes(4, "little")
FIRST_GENERATED = 0xF0000  # pynini numbers symbols such as [+N] from here

_FOMA_MAGIC = b"##foma-net"
_TO_VECTOR = "import pywrapfst as f; f.convert(f.Fst.read(''), 'vector').write('')"


class Toolkit(Enum):
    """What a file of machines is. The value is its name in messages."""

    HFST, OPENFST, FOMA, LTTOOLBOX = "HFST", "OpenFst", "foma", "lttoolbox"
    ATT, LEXC = "AT&T", "lexc"


def toolkit_of(path: FilePath) -> Toolkit | None:
    """By a binary file's first bytes, or a text file's name."""
    if not os.path.isfile(path):
        return None
    try:
        with open(path, "rb") as file:
            head = file.read(4096)
        if head.startswith(b"\x1f\x8b"):
            head = zlib.decompressobj(wbits=31).decompress(head, 100)
    except (OSError, zlib.error):
        return None
    magics = {b"HFST\0": Toolkit.HFST, OPENFST_MAGIC: Toolkit.OPENFST, _FOMA_MAGIC: Toolkit.FOMA}
    for magic, toolkit in (magics | {b"LTTB": Toolkit.LTTOOLBOX}).items():
        if head.startswith(magic):
            return toolkit
    suffixes = {".att": Toolkit.ATT, ".lexc": Toolkit.LEXC, ".bin": Toolkit.LTTOOLBOX}
    return None if head.startswith(b"CG3B") else suffixes.get(Source(path).suffix)


def read_graphs(path: FilePath, toolkit: Toolkit) -> list[Graph]:
    """Of any toolkit but HFST and lexc, which need a child process."""
    name = os.fspath(path)
    if toolkit is Toolkit.OPENFST:
        with open(path, "rb") as file:
            return [graph_of(read_openfst(file.read(), name), name)]
    if toolkit is Toolkit.FOMA:
        return list(_foma_graphs(name))
    source = _printed(name) if toolkit is Toolkit.LTTOOLBOX else Source(path)
    if not (graphs := list(read_att(source.lines(), name))):
        raise TaggerError(f"{name}: there is no machine in it")
    return graphs


def read_openfst(data: bytes, name: str) -> Fst:
    """Only the usual type, `vector`, has a check. A child process converts the others to it."""
    pynini = load_pynini()
    if not data.startswith(b"\6\0\0\0vector", len(OPENFST_MAGIC)):
        data = _run_reader([sys.executable, "-P", "-c", _TO_VECTOR], len(data), data)
    try:
        if not data:
            raise ValueError("OpenFst cannot read it")
        return pynini.Fst.read_from_string(checked(data))
    except (ValueError, OSError) as fault:
        raise TaggerError(f"{name}: the OpenFst file is damaged ({fault})") from None


def graph_of(fst: Fst, name: str) -> Graph:
    """A side with no symbol table has pynini's own labels: bytes or code points, and [symbols]."""
    pynini = load_pynini()
    if not isinstance(fst, pynini.Fst):
        raise TaggerError(f"{name} is a file or a pynini.Fst, not {type(fst).__name__}")
    if fst.input_symbols() is None:
        fst = pynini.invert(_in_code_points(pynini.invert(fst)))
    if fst.output_symbols() is None:
        fst = _in_code_points(fst)
    tables = [table and dict(table) for table in (fst.input_symbols(), fst.output_symbols())]
    if fst.properties(pynini.ACCEPTOR, True) and tables[0]:
        tables[1] = tables[0]
    generated = dict(pynini.generated_symbols())

    def spelt(label: int, table: dict[int, str] | None) -> str:
        if label == 0:
            return EPSILON
        if not table and 0 < label < FIRST_GENERATED and not 0xD800 <= label < 0xE000:
            return chr(label)
        if label not in (table := table or generated):
            advice = "attach symbol tables, as with fstcompile --keep_isymbols --keep_osymbols"
            raise TaggerError(f"{name}: its label {label} has no symbol; {advice}")
        return table[label]

    graph = Graph(max(fst.start(), 0), alphabet={s for n, s in (tables[0] or {}).items() if n})
    for state in fst.states():
        for arc in fst.arcs(state):
            sides = spelt(arc.ilabel, tables[0]), spelt(arc.olabel, tables[1])
            graph.arcs.append(Arc(state, arc.nextstate, *sides, float(arc.weight)))
        if (weight := float(fst.final(state))) != math.inf:
            graph.finals[state] = weight
    return graph


def fst_of(graph: Graph, labels: dict[str, list[int]]) -> Fst:
    """An acceptor of the input side, with an arc for each label that a symbol stands for."""
    pynini = load_pynini()
    fst, named = pynini.Fst(), [graph.start, *graph.finals]
    named += (state for arc in graph.arcs for state in (arc.source, arc.target))
    states = {state: fst.add_state() for state in dict.fromkeys(named)}
    fst.set_start(0)
    for arc in graph.arcs:
        for label in labels[arc.input] if arc.input else [0]:
            added = pynini.Arc(label, label, arc.weight, states[arc.target])
            fst.add_arc(states[arc.source], added)
    for state, weight in graph.finals.items():
        fst.set_final(states[state], weight)
    return fst


def _in_code_points(fst: Fst) -> Fst:
    """With any UTF-8 on the output side decoded. Labels are taken for bytes if some could start
    a letter and others could go on with one, and none is too large for a byte.
    """
    pynini = load_pynini()
    labels = {arc.olabel for state in fst.states() for arc in fst.arcs(state)} - {0}
    leads, tails = labels & set(range(0xC2, 0xF5)), sorted(labels & set(range(0x80, 0xC0)))
    if not (leads and tails) or any(0xFF < label < FIRST_GENERATED for label in labels):
        return fst
    decoder = pynini.Fst(fst.arc_type())
    states = {b"": decoder.add_state()}
    one = pynini.Weight.one(fst.weight_type())
    decoder.set_start(0).set_final(0)
    for label in labels - leads - set(tails):
        decoder.add_arc(0, pynini.Arc(label, label, one, 0))
    for lead in leads:
        for rest in product(tails, repeat=1 + (lead >= 0xE0) + (lead >= 0xF0)):
            if not (letter := (code := bytes([lead, *rest])).decode(errors="ignore")):
                continue
            for size in range(1, len(code)):
                if code[:size] not in states:
                    states[code[:size]] = decoder.add_state()
                    step = pynini.Arc(code[size - 1], 0, one, states[code[:size]])
                    decoder.add_arc(states[code[: size - 1]], step)
            decoder.add_arc(states[code[:-1]], pynini.Arc(code[-1], ord(letter), one, 0))
    return pynini.compose(fst, decoder.arcsort())


def _foma_graphs(name: str) -> Iterator[Graph]:
    """foma's binary file is packed text. A line of states leaves out what the last one said."""
    try:
        with open(name, "rb") as file:
            data = file.read()
        text = (data if data.startswith(_FOMA_MAGIC) else gzip.decompress(data)).decode()
        for network in text.split("##sigma##\n")[1:] or [""]:
            sigma, _, states = network.partition("##states##\n")
            listed = (line.partition(" ") for line in sigma.split("\n") if line)
            symbols = {int(number): symbol for number, _, symbol in listed}
            graph, source = Graph(alphabet={s for n, s in symbols.items() if n > 2}), 0
            symbols |= {0: EPSILON, 1: UNKNOWN, 2: IDENTITY}
            for line in states[: states.index("-1 -1 -1 -1 -1")].splitlines():
                *labels, target = numbers = list(map(int, line.split()))
                if len(numbers) > 3:
                    source, *labels, target, is_final = numbers
                    if is_final == 1:
                        graph.finals[source] = 0
                if target >= 0:
                    graph.arcs.append(Arc(source, target, symbols[labels[0]], symbols[labels[-1]]))
            yield graph
    except (OSError, EOFError, zlib.error, ValueError, LookupError):
        raise TaggerError(f"{name}: the foma file is damaged") from None


def _run_reader(command: Sequence[str], size: int, given: bytes = b"") -> bytes:
    """What a program makes of a file of this size; nothing if it fails. Damage could send it
    through all the time and memory there is, so it gets far more than it should need, and no more.
    """
    limits = f"ulimit -c 0; ulimit -t {5 + size // 20_000}; ulimit -v {500_000 + size}"  # s, kB
    limited = ["sh", "-c", f'{limits}; exec "$@"', "sh", *command]
    done = subprocess.run(limited, input=given, capture_output=True)
    return b"" if done.returncode else done.stdout


def _printed(name: str) -> Source:
    if not shutil.which("lt-print"):
        raise TaggerError(f"{name}: an lttoolbox file needs lt-print; install lttoolbox-dev")
    command = ["lt-print", "-H", os.path.abspath(name)]
    if not (printed := _run_reader(command, os.path.getsize(name))):
        raise TaggerError(f"{name}: lt-print cannot read it; is it an lttoolbox analyser?")
    return Source.of([printed], name)
