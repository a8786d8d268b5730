"""A model's machines, or one sentence's, as OpenFst, AT&T and HFST files."""

import math
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from types import ModuleType

from wfst_tagger.automata.bridge import Fst, expanded, lattice_fst, load_pynini, machine_fst
from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.tables import part
from wfst_tagger.errors import excerpt, notify
from wfst_tagger.files import FilePath
from wfst_tagger.inspection.machine_files import Symbols, remove_machines, save, write_machines
from wfst_tagger.inspection.plain_constraints import PlainConstraints
from wfst_tagger.lexicon.lexicon import RECASED, SHAPE_NAMES
from wfst_tagger.model import Model
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.tagging.sentence_machines import phase_names

FAILURE, BOUNDARY, WORD_START = "<failure>", "<boundary>", "<start>"
MODEL_NOTES = f"""\
Each machine is here as OpenFst (.fst), AT&T text (.att) and HFST (.hfst), with symbols.txt.

lexicon      the letters of a form : those of its lemma, then its tag; -log p(tag | form)
guesser      a shape, then a suffix in lower case from its end : a tag; -log of its share there.
             The tagger interpolates these along the suffix.
the others   one file for each phase of each transition machine. Each reads one symbol a word.

A failure arc has the label {FAILURE}. It takes, and consumes, any symbol for which its state has
no other arc: OpenFst's rho label. Plain composition does not know this; `export --sentence` spells
the arcs out. A state reads tag:TAG, common:TAG, pos:LABEL or entry:FORM/LEMMA/TAG.
Under a design it may read form:FORM, or viewN:LABEL. `export --standalone` needs none of this.
A learned model's word features are not among these machines; they are in a sentence's lattice.
In symbols, white space, % and @ are percent-encoded; a space alone is @_SPACE_@.
"""


def report_omissions(engine: Engine, is_standalone: bool) -> None:
    """Say what the tagger has that an export of the whole model lacks.

    Whether all of a transducer's words fit is known, and said, only as they are listed.
    """
    model, additions = engine.model, engine.additions
    entries = [entry for words in engine.sources.word_lists for entry in words.entries()]
    omitted = []
    if additions.rules:
        omitted.append("the CG-3 grammar; --sentence gives its machines")
    if additions.acceptors and not is_standalone:
        omitted.append("the regular constraints; --standalone has them")
    elif lemmas := PlainConstraints(engine).named("lemmas"):
        named = f"a constraint's lemmas, such as {excerpt(lemmas[0])}"
        omitted.append(f"the matching of {named}, on the words that it does not list")
    if engine.sources.has_child and not is_standalone:
        omitted.append("the analyser and guesser; --standalone lists their words")
    if model.header.dictionary and is_standalone:
        omitted.append("the Hunspell dictionary, but for the words that it lists")
    if entries and not is_standalone:
        omitted.append("the added lexicons; --standalone has them")
    elif any(entry.is_pattern for entry in entries):
        omitted.append("the lexicons' patterns, but for the words that it lists")
    if model.is_learned and is_standalone:
        omitted.append(f"the {model.method} weights, which are no machine; this is the model's HMM")
    elif model.is_learned:
        omitted.append("the weights of the words' features; --sentence has them in its lattice")
    if is_standalone:
        omitted.append("lemmas of guessed readings, and the mending of typography and capitals")
    if is_standalone and part("lexicon.fronts", model.arrays):
        omitted.append("guesses from a known word that starts otherwise, as by a mutation")
    for part_of_tagger in omitted:
        notify(f"the export leaves out {part_of_tagger}")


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
        View.WORD: ("form", [form or BOUNDARY for form in model.lexicon.forms]),
    }

    def relabel(view: int, label: int) -> int:
        if view not in views:
            return symbols[f"view{view}:{label}"]
        return symbols[f"{views[view][0]}:{views[view][1][label]}"]

    fsts = {"lexicon": _lexicon(model, symbols, tags), "guesser": _guesser(model, symbols, tags)}
    for machine in model.tagging.machines:
        for name, start in zip(phase_names(machine), machine.starts, strict=True):
            fsts[name] = machine_fst(machine, start, relabel, symbols[FAILURE])
    save(Path(folder, "README.txt"), MODEL_NOTES.encode())
    return write_machines(folder, fsts.items(), symbols)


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
    remove_machines(folder, "machine-[0-9][0-9]*-*")
    return write_machines(folder, fsts, symbols)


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
