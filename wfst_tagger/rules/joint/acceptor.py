"""A user's own pynini acceptor, as a machine over tags."""

import os

from wfst_tagger.automata.bridge import Fst, load_pynini
from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.machine import BREACH, Machine
from wfst_tagger.errors import TaggerError
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.sentence import sub_labels

ANY_OTHER_TAG = "*"
MOST_STATES = 5_000
_OPENFST_MAGIC = (2125659606).to_bytes(4, "little")


def is_acceptor(grammar: Fst) -> bool:
    """Whether a grammar is a pynini object or an OpenFst file, not CG-3."""
    if not isinstance(grammar, str | os.PathLike):
        return True
    if not os.path.isfile(grammar):
        return False
    with open(grammar, "rb") as file:
        return file.read(4) == _OPENFST_MAGIC


def acceptor_machine(acceptor: Fst, tagset: TagSet) -> Machine:
    """The machine that adds an acceptor's weights, and a breach for a path that it rejects.

    It reads a symbol for each word. A symbol is a tag or a part of one; a word is read as the
    longest symbol that its tag holds, or else as `*`.
    """
    pynini, name = load_pynini(), "acceptor"
    if isinstance(acceptor, str | os.PathLike):
        name = os.fspath(acceptor)
        try:
            acceptor = pynini.Fst.read(name)
        except OSError:
            raise TaggerError(f"{name}: the OpenFst file is damaged") from None
    if not isinstance(acceptor, pynini.Fst):
        raise TaggerError(f"a grammar is a file or a pynini.Fst, not {type(acceptor).__name__}")
    table = acceptor.input_symbols()
    if table is None:
        raise TaggerError(f"{name}: it needs an input symbol table, whose symbols are tags")
    if not acceptor.properties(pynini.ACCEPTOR, True) or acceptor.arc_type() != "standard":
        raise TaggerError(f"{name}: it must be an acceptor with tropical weights, not a transducer")
    label_of = _labels({symbol: label for label, symbol in table if label}, tagset, name)
    fst = pynini.determinize(pynini.rmepsilon(acceptor), delta=1e-6, nstate=MOST_STATES + 1)
    if fst.num_states() >= MOST_STATES:
        raise TaggerError(f"{name}: made deterministic, it is past {MOST_STATES:,} states")
    rejected = fst.num_states()
    states: list[tuple[int, dict[int, tuple[int, float]], tuple[int, float], float]] = []
    for state in fst.states():
        by_label = {arc.ilabel: (arc.nextstate, float(arc.weight)) for arc in fst.arcs(state)}
        arcs = {tag: by_label[label] for tag, label in enumerate(label_of) if label in by_label}
        states.append((View.TAG, arcs, (rejected, 0), min(float(fst.final(state)), BREACH)))
    states.append((View.TAG, {}, (rejected, 0), BREACH))
    return Machine.of(os.path.basename(name), states, [fst.start() if rejected else 0])


def _labels(symbols: dict[str, int], tagset: TagSet, name: str) -> list[int | None]:
    label_of = [symbols.pop(ANY_OTHER_TAG, None)] * len(tagset)
    for symbol in sorted(symbols, key=lambda symbol: (len(sub_labels(symbol)), -symbols[symbol])):
        holders = tagset.holding(sub_labels(symbol))
        if not holders:
            raise TaggerError(f"{name}: no tag of the model holds its symbol {symbol!r}")
        for tag in holders:
            label_of[tag] = symbols[symbol]
    return label_of
