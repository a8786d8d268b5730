"""A user's transducer as plain arcs with their symbols spelt out, and as AT&T text."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from wfst_tagger.errors import error_at, excerpt

EPSILON = ""
IDENTITY, UNKNOWN = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"  # HFST's and foma's `?`
FLAG = re.compile(r"@[PNRDCUE]\.[^@]+@")

_EPSILONS = {"@0@", "@_EPSILON_SYMBOL_@", "<eps>", "<epsilon>"}
_ESCAPES = str.maketrans({" ": "@_SPACE_@", "\t": "@_TAB_@", "\n": "@_NEWLINE_@"})


class Arc(NamedTuple):
    source: int
    target: int
    input: str
    output: str
    weight: float = 0.0


@dataclass
class Graph:
    start: int = 0
    arcs: list[Arc] = field(default_factory=list)
    finals: dict[int, float] = field(default_factory=dict)
    alphabet: set[str] = field(default_factory=set)  # it may have symbols that no arc has

    def is_acceptor(self) -> bool:
        return all(arc.input == arc.output for arc in self.arcs)

    def inverted(self) -> "Graph":
        arcs = [arc._replace(input=arc.output, output=arc.input) for arc in self.arcs]
        return Graph(self.start, arcs, self.finals, self.alphabet)


def att_lines(graph: Graph) -> Iterator[str]:
    """In HFST's dialect, where the start is state 0."""
    swapped = {graph.start: 0, 0: graph.start}
    for source, target, *sides, weight in sorted(graph.arcs, key=lambda a: a.source != graph.start):
        states = swapped.get(source, source), swapped.get(target, target)
        yield att_line(*states, *(att_symbol(str(side)) for side in sides), weight=weight)
    for state, weight in graph.finals.items():
        yield att_line(swapped.get(state, state), weight=weight)


def att_line(*fields: int | str, weight: float) -> str:
    """The fields are an arc's states and symbols, or a final state."""
    return "\t".join(map(str, fields)) + f"\t{weight:.7g}\n"


def att_symbol(symbol: str) -> str:
    return symbol.translate(_ESCAPES) or "@0@"


def read_att(lines: Iterable[tuple[int, str]], file: str) -> Iterator[Graph]:
    """Each machine, up to a line `--`.

    An arc has one symbol or two, and maybe a weight. The first line's state is the start.
    """
    rows: list[tuple[int, list[str]]] = []
    for number, line in lines:
        fields = line.rstrip("\t").split("\t") if "\t" in line else line.split()
        if fields == ["--"]:
            if rows:
                yield _graph(rows, file)
            rows = []
        elif line.strip():
            rows.append((number, fields))
    if rows:
        yield _graph(rows, file)


def _graph(rows: list[tuple[int, list[str]]], file: str) -> Graph:
    """Four columns are two symbols, as in HFST, unless the fourth is a weight, as in OpenFst."""
    fourths = [fields[2:] for _, fields in rows if len(fields) == 4]
    is_weighted = all(_is_number(last) for _, last in fourths) and any(a != b for a, b in fourths)
    is_weighted &= all(len(fields) < 5 for _, fields in rows)
    symbols = {symbol for _, fields in rows for symbol in fields[2:4]}
    is_transducer = not is_weighted and any(len(f) > 3 and f[2] != f[3] for _, f in rows)
    epsilons = {"ε"} if is_transducer and symbols.isdisjoint(_EPSILONS) else _EPSILONS  # lt-print
    spelt = {symbol: EPSILON if symbol in epsilons else _unescaped(symbol) for symbol in symbols}
    graph = Graph()
    for line, fields in rows:
        has_weight = len(fields) in (2, 5) or (len(fields) == 4 and is_weighted)
        states = fields[: 2 if len(fields) > 2 else 1]
        if len(fields) > 5 or not all(re.fullmatch(r"[0-9]{1,9}", state) for state in states):
            shape = "source, target, symbols and weight, or a final state and its weight"
            raise error_at(file, line, f"this is not AT&T text, whose lines are {shape}")
        if has_weight and not _is_number(fields[-1]):
            raise error_at(file, line, f"the weight {excerpt(fields[-1])} is not a number")
        weight = float(fields.pop().replace(",", ".")) if has_weight else 0.0
        if weight == math.inf:
            continue
        if len(fields) == 1:
            graph.finals[int(fields[0])] = weight
        else:
            source, target = map(int, states)
            graph.arcs.append(Arc(source, target, spelt[fields[2]], spelt[fields[-1]], weight))
    graph.start = int(rows[0][1][0])
    return graph


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"(?i)[-+]?(\d+[.,]?\d*|\.\d+)(e[-+]?\d{1,2})?|inf(inity)?", text))


def _unescaped(symbol: str) -> str:
    for name, sign in {"SPACE": " ", "TAB": "\t", "COLON": ":", "NEWLINE": "\n"}.items():
        symbol = symbol.replace(f"@_{name}_@", sign)
    return symbol
