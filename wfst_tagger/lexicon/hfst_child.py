"""The program that reads and writes HFST files, in an interpreter of its own.

`import hfst` hangs for ever once pynini is imported, and a user's program may import either.
So this file is run as a script, and imports nothing of the package. Given one file, it answers
each line of JSON on standard input with another. Given pairs of files, it converts them.
"""

import json
import os
import re
import resource
import signal
import sys
from contextlib import suppress
from types import ModuleType
from typing import Any, TypeAlias

Transducer: TypeAlias = Any  # hfst has no types

MOST_ANALYSES = 200  # the lightest of those that are found
MOST_FOUND = 100_000  # hfst finds them in no order of weight
MOST_OF_A_CYCLE = 1_000  # each is longer than the last, and 4,000 take a gigabyte
SECONDS_PER_WORD = 2.0
MOST_BYTES_FOR_FORMS = 3 << 30
ANY_LETTER = "<any letter>"
SILENT = ("@_EPSILON_SYMBOL_@", "")
ESCAPED = {"@0@": SILENT[0], "@_SPACE_@": " ", "@_TAB_@": "\t", "@_NEWLINE_@": "\n"}
ESCAPE = re.compile("|".join(["^@0@$", *list(ESCAPED)[1:]]))


def limit_memory(path: str) -> None:
    """hfst believes a damaged file's sizes and its states' numbers."""
    most = resource.getrlimit(resource.RLIMIT_AS)[1]
    with suppress(ValueError):  # the limit is lower already, or the system has none
        resource.setrlimit(resource.RLIMIT_AS, ((1 << 30) + 200 * os.path.getsize(path), most))


def read(hfst: ModuleType, path: str) -> list[Transducer]:
    limit_memory(path)
    signal.setitimer(signal.ITIMER_PROF, 5 + os.path.getsize(path) // 100_000)
    stream, transducers = hfst.HfstInputStream(path), []
    while not stream.is_eof():
        transducers.append(stream.read())
    signal.setitimer(signal.ITIMER_PROF, 0)
    return transducers


def for_lookup(hfst: ModuleType, transducer: Transducer) -> Transducer:
    types = hfst.ImplementationType
    if transducer.get_type() not in (types.HFST_OL_TYPE, types.HFST_OLW_TYPE):
        transducer.convert(types.HFST_OLW_TYPE)
    return transducer


def looked_up(transducer: Transducer, form: str) -> list[tuple[str, float]]:
    found = transducer.lookup(form, max_number=MOST_OF_A_CYCLE, time_cutoff=SECONDS_PER_WORD)
    has_cycle = any(len(analysis) >= MOST_OF_A_CYCLE for analysis, _ in found)
    if len(found) >= MOST_OF_A_CYCLE and not has_cycle:
        found = transducer.lookup(form, max_number=MOST_FOUND, time_cutoff=SECONDS_PER_WORD)
    return list(found)


def analyses(transducers: list[Transducer], form: str) -> list[tuple[str, float]]:
    """The union of all transducers' analyses, the lightest first."""
    found = (pair for transducer in transducers for pair in looked_up(transducer, form))
    return sorted(found, key=lambda pair: (pair[1], len(pair[0]), pair[0]))[:MOST_ANALYSES]


def acceptor(
    hfst: ModuleType, transducers: list[Transducer], only_forms: bool = False
) -> list[tuple[float | None, list[tuple[str, int, float]]]]:
    """The input side as a minimal acceptor: each state's final weight and arcs.

    With `only_forms` it keeps `?` as `ANY_LETTER`, and has no weights, with which a cyclic machine
    may never become deterministic.
    """
    union = hfst.empty_fst()
    for transducer in transducers:
        transducer.convert(hfst.ImplementationType.TROPICAL_OPENFST_TYPE)
        transducer.input_project()
        transducer.eliminate_flags()
        union.disjunct(transducer)
    spelt = hfst.HfstBasicTransducer(union)
    letters, size = hfst.HfstBasicTransducer(), len(spelt.states())
    for state in spelt.states():
        letters.add_state(state)
        if spelt.is_final_state(state):
            letters.set_final_weight(state, 0 if only_forms else spelt.get_final_weight(state))
        for arc in spelt.transitions(state):
            symbol, source = arc.get_input_symbol(), state
            target, weight = arc.get_target_state(), 0 if only_forms else arc.get_weight()
            if symbol.startswith("@_") and symbol not in SILENT:
                if only_forms:
                    letters.add_transition(source, target, ANY_LETTER, ANY_LETTER, 0)
                continue
            *before, last = [SILENT[0]] if symbol in SILENT else symbol
            for letter in before:
                letters.add_transition(source, size, letter, letter, 0)
                source, size = size, size + 1
            letters.add_transition(source, target, last, last, weight)
    union = hfst.HfstTransducer(letters)
    union.minimize()
    union.push_weights_to_start()
    minimal = hfst.HfstBasicTransducer(union)
    states = []
    for state in minimal.states():
        arcs = [
            (arc.get_input_symbol(), arc.get_target_state(), max(arc.get_weight(), 0))
            for arc in minimal.transitions(state)
        ]
        states.append((final_weight(minimal, state), arcs))
    return states


def final_weight(transducer: Transducer, state: int) -> float | None:
    return max(transducer.get_final_weight(state), 0) if transducer.is_final_state(state) else None


def graph(hfst: ModuleType, transducer: Transducer) -> list[object]:
    """Its arcs, its final states and its alphabet, with no flag diacritics. State 0 starts."""
    transducer.convert(hfst.ImplementationType.TROPICAL_OPENFST_TYPE)
    transducer.eliminate_flags()
    basic, arcs = hfst.HfstBasicTransducer(transducer), []
    for state in basic.states():
        for arc in basic.transitions(state):
            sides = arc.get_input_symbol(), arc.get_output_symbol()
            symbols = ("" if symbol in SILENT else symbol for symbol in sides)
            arcs.append((state, arc.get_target_state(), *symbols, arc.get_weight()))
    finals = [(s, basic.get_final_weight(s)) for s in basic.states() if basic.is_final_state(s)]
    return [arcs, finals, [symbol for symbol in basic.get_alphabet() if symbol[:1] != "@"]]


def from_att(hfst: ModuleType, path: str) -> list[Transducer]:
    limit_memory(path)
    machines = [hfst.HfstBasicTransducer()]
    with open(path, encoding="utf-8", newline="\n") as lines:
        for line in lines:
            fields = line.rstrip("\n").split("\t")
            if "@" in line:
                fields = [ESCAPE.sub(lambda found: ESCAPED[found[0]], field) for field in fields]
            if fields == ["--"]:
                machines.append(hfst.HfstBasicTransducer())
            elif len(fields) == 5:
                source, target, read, written, weight = fields
                machines[-1].add_transition(int(source), int(target), read, written, float(weight))
            else:
                machines[-1].add_state(int(fields[0]))
                machines[-1].set_final_weight(int(fields[0]), float(fields[1]))
    return list(map(hfst.HfstTransducer, machines))


def from_lexc(hfst: ModuleType, path: str) -> list[Transducer]:
    """lexc has the analysis on its upper side, so it is turned round."""
    transducer = hfst.compile_lexc_file(path, verbosity=1, output=sys.stderr)
    if transducer is None:
        sys.exit(1)
    transducer.invert()
    return [transducer]


def convert(text_path: str, hfst_path: str) -> None:
    """Write AT&T text, with all its weights, or lexc as an HFST file."""
    import hfst

    transducers = (from_lexc if text_path.endswith(".lexc") else from_att)(hfst, text_path)
    stream = hfst.HfstOutputStream(filename=hfst_path)
    for transducer in transducers:
        stream.write(transducer)
    stream.close()


def serve(path: str) -> None:
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # the library prints warnings
    import hfst

    usual, transducers = resource.getrlimit(resource.RLIMIT_AS), read(hfst, path)
    for line in sys.stdin:
        forms = json.loads(line)
        if forms == "acceptor":
            resource.setrlimit(resource.RLIMIT_AS, usual)  # a sound machine may need much more
            reply: object = acceptor(hfst, transducers)
        elif forms == "forms":
            with suppress(ValueError):
                resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES_FOR_FORMS, usual[1]))
            reply = acceptor(hfst, transducers, only_forms=True)
        elif forms == "graphs":
            reply = [graph(hfst, transducer) for transducer in transducers]
        else:
            transducers = [for_lookup(hfst, transducer) for transducer in transducers]
            reply = [analyses(transducers, form) for form in forms]
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    if len(sys.argv) == 2:
        serve(sys.argv[1])
    for text, output in zip(sys.argv[1::2], sys.argv[2::2], strict=False):
        convert(text, output)
