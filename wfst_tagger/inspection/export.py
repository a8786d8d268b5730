"""A model's machines, or one sentence's, as OpenFst, AT&T and HFST files."""

import math
import re
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from types import ModuleType
from urllib.parse import quote

from wfst_tagger.automata.bridge import Fst, expanded, lattice_fst, load_pynini, machine_fst
from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.tables import part
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath, replacing
from wfst_tagger.inspection.explain import phase_names
from wfst_tagger.lexicon.analyser import CHILD
from wfst_tagger.lexicon.guesser import RECASED
from wfst_tagger.lexicon.lexicon import SHAPE_NAMES
from wfst_tagger.model import Model
from wfst_tagger.tagging.engine import Engine

EPSILON, FAILURE, BOUNDARY, WORD_START = "@0@", "<failure>", "<boundary>", "<start>"
MODEL_NOTES = f"""\
Each machine is here as OpenFst (.fst), AT&T text (.att) and HFST (.hfst), with symbols.txt.

lexicon      the letters of a form : those of its lemma, then its tag; -log p(tag | form)
guesser      a shape, then a suffix in lower case from its end : a tag; -log of its share there.
             The tagger interpolates these along the suffix.
the others   one file for each phase of each transition machine. Each reads one symbol a word.

A failure arc has the label {FAILURE}. It takes, and consumes, any symbol for which its state has
no other arc: OpenFst's rho label. Plain composition does not know this; `export --sentence` spells
the arcs out. A state reads tag:TAG, common:TAG, pos:LABEL or entry:FORM/LEMMA/TAG.
A learned model's word features are not among these machines; they are in a sentence's lattice.
In symbols, white space, % and @ are percent-encoded; a space alone is @_SPACE_@.
"""


class Symbols(dict[str, int]):
    """Numbers names as they come. The empty name is epsilon."""

    def __init__(self) -> None:
        super().__init__({"": 0})

    def __missing__(self, name: str) -> int:
        return self.setdefault(name, len(self))

    def written(self) -> list[str]:
        special = {"": EPSILON, " ": "@_SPACE_@", "@": "@", "%": "%"}
        return [
            special.get(name) or re.sub(r"[\s%@\0-\x1f]", lambda m: quote(m[0]), name)
            for name in self
        ]


def export_model(model: Model, folder: FilePath) -> list[str]:
    """Write the files, and return the machines' names."""
    symbols, tags = Symbols(), [str(tag) or BOUNDARY for tag in model.tagset.tags]
    heads = dict.fromkeys(labels[0] if labels else BOUNDARY for labels in model.tagset.labels)
    entries = [
        f"{form}/{lemma}/{tags[tag]}"
        for number, form in enumerate(model.lexicon.forms)
        for lemma, tag, _ in model.lexicon.entries(number)
    ]
    views: dict[int, tuple[str, list[str]]] = {
        View.TAG: ("tag", tags),
        View.COMMON_TAG: ("common", tags),
        View.POS: ("pos", list(heads)),
        View.ENTRY: ("entry", entries),
    }

    def relabel(view: int, label: int) -> int:
        return symbols[f"{views[view][0]}:{views[view][1][label]}"]

    fsts = {"lexicon": _lexicon(model, symbols, tags), "guesser": _guesser(model, symbols, tags)}
    for machine in model.tagging.machines:
        for name, start in zip(phase_names(machine), machine.starts, strict=True):
            fsts[name] = machine_fst(machine, start, relabel, symbols[FAILURE])
    _save(Path(folder, "README.txt"), MODEL_NOTES.encode())
    return _write(folder, fsts.items(), symbols)


def export_sentence(engine: Engine, forms: Sequence[str], folder: FilePath) -> list[str]:
    """The lattice, and machines whose composition with it has the tagger's best path."""
    decoder = engine.exact().load(forms)
    decoder.graph()  # brings in the rules that matter
    builder, lattice, symbols = decoder.builder, decoder.builder.lattice, Symbols()
    for word, form in enumerate(forms):
        for tag in builder.tags_of(word):
            symbols[f"{word + 1}:{form}/{tag}"] = len(symbols)
    fsts = [("lattice", lattice_fst(lattice))]
    for machine in decoder.machines + decoder.constraints():
        for name, start in zip(phase_names(machine), machine.starts, strict=True):
            fsts.append((f"machine {len(fsts):02} {name}", expanded(machine, start, lattice)))
    for suffix in ("att", "fst", "hfst"):  # an earlier sentence's would spoil the composition
        for stale in Path(folder).glob(f"machine-[0-9][0-9]*-*.{suffix}"):
            stale.unlink()
    return _write(folder, fsts, symbols)


def _lexicon(model: Model, symbols: Symbols, tags: list[str]) -> Fst:
    pynini, fst = _started(2)
    fst.set_final(1)
    following: dict[tuple[int, int, int], int] = {}
    for number, form in enumerate(model.lexicon.forms):
        entries = model.lexicon.entries(number) if number else []
        for lemma, tag, count in entries:
            state = 0
            for at in range(max(len(form), len(lemma))):
                key = (state, symbols[form[at : at + 1]], symbols[lemma[at : at + 1]])
                if key not in following:
                    following[key] = fst.add_state()
                    fst.add_arc(state, pynini.Arc(*key[1:], 0, following[key]))
                state = following[key]
            cost = math.log(sum(entry.occurrences for entry in entries) / count)
            fst.add_arc(state, pynini.Arc(0, symbols[f"tag:{tags[tag]}"], cost, 1))
    return fst


def _guesser(model: Model, symbols: Symbols, tags: list[str]) -> Fst:
    trie = part("lexicon.suffixes", model.arrays)
    final = len(trie["symbols"])
    pynini, fst = _started(final + 1)
    fst.set_final(final)
    for node, children in enumerate(pairwise(trie["children"])):
        for child in range(*children):
            symbol = trie["symbols"][child]
            if node or symbol < RECASED:
                letter = chr(symbol - 1) if symbol else WORD_START
                name = letter if node else f"<{SHAPE_NAMES[symbol]}>"
                fst.add_arc(node, pynini.Arc(symbols[name], 0, 0, child))
        for at in range(trie["firsts"][node], trie["firsts"][node + 1]):
            cost = math.log(trie["totals"][node] / trie["counts"][at])
            tag = symbols[f"tag:{tags[trie['labels'][at]]}"]
            fst.add_arc(node, pynini.Arc(0, tag, cost, final))
    return fst.connect()


def _started(states: int) -> tuple[ModuleType, Fst]:
    pynini = load_pynini()
    fst = pynini.Fst()
    fst.add_states(states)
    fst.set_start(0)
    return pynini, fst


def _att_lines(fst: Fst, names: list[str]) -> Iterator[str]:
    for state in fst.states():
        for arc in fst.arcs(state):
            labels = f"{names[arc.ilabel]}\t{names[arc.olabel]}"
            yield f"{state}\t{arc.nextstate}\t{labels}\t{float(arc.weight):.7g}\n"
        if (weight := float(fst.final(state))) != math.inf:
            yield f"{state}\t{weight:.7g}\n"


def _write(folder: FilePath, fsts: Iterable[tuple[str, Fst]], symbols: Symbols) -> list[str]:
    table, names, stems = load_pynini().SymbolTable(), symbols.written(), []
    for label, name in enumerate(names):
        table.add_symbol(name, label)
    listing = "".join(f"{name}\t{label}\n" for label, name in enumerate(names))
    _save(Path(folder, "symbols.txt"), listing.encode())
    for name, fst in fsts:
        stems.append(stem := re.sub(r"\W+", "-", name).strip("-"))
        fst.arcsort().set_input_symbols(table).set_output_symbols(table)
        _save(Path(folder, f"{stem}.fst"), fst.write_to_string())
        _save(Path(folder, f"{stem}.att"), "".join(_att_lines(fst, names)).encode())
    if not find_spec("hfst"):
        notify("the hfst package is missing; hfst-txt2fst makes HFST files from the .att ones")
        return stems
    with tempfile.TemporaryDirectory() as scratch:
        pairs = [p for stem in stems for p in (Path(folder, f"{stem}.att"), Path(scratch, stem))]
        child = subprocess.run([*CHILD, *pairs], capture_output=True, text=True, check=False)
        if child.returncode:
            cause = child.stderr.strip()[-200:]
            raise TaggerError(f"{folder}: hfst could not write its files ({cause})")
        for stem in stems:
            _save(Path(folder, f"{stem}.hfst"), Path(scratch, stem).read_bytes())
    return stems


def _save(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)
