"""A user's own constraint, from an acceptor or a regular expression, as a machine over words."""

import os

from wfst_tagger.automata.bridge import Fst, load_pynini
from wfst_tagger.automata.graph import EPSILON, IDENTITY, UNKNOWN, Graph
from wfst_tagger.automata.importing import Toolkit, fst_of, graph_of, read_openfst, toolkit_of
from wfst_tagger.automata.lattice import View
from wfst_tagger.automata.machine import BREACH, Machine
from wfst_tagger.errors import TaggerError, notify
from wfst_tagger.files import FilePath, Source
from wfst_tagger.lattices.views import LabelView
from wfst_tagger.lexicon.analyser import graphs_in
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.rules.joint.expressions import ExpressionCompiler, deterministic
from wfst_tagger.rules.joint.letters import Alphabet, property_of

ANY_OTHER = ("*", IDENTITY, UNKNOWN)


def compile_constraint(
    constraint: FilePath | Fst, tagset: TagSet, free_view: int, encoding: str | None
) -> tuple[Machine, LabelView | None]:
    """The machine that adds its weights, and a breach for a path that it rejects.

    If it asks about forms or lemmas, it reads a view of its own, under the number `free_view`.
    """
    is_file = isinstance(constraint, str | os.PathLike)
    name = os.fspath(constraint) if is_file else "acceptor"
    if is_file and toolkit_of(name) is None:
        compiler = ExpressionCompiler(Source.beside_input(name, encoding).text(), name, tagset)
        fst, alphabet = compiler.acceptor(), compiler.alphabet
    else:
        fst, alphabet = _over_letters(_graph(constraint, name), tagset, name)
    fst = deterministic(fst, name)
    rejected, view = fst.num_states(), View.TAG if alphabet.view is None else free_view
    if not rejected:
        notify(f"{name}: it accepts no sentence at all")
    classes = alphabet.by_tag if alphabet.view is None else range(len(alphabet.letters))
    states: list[tuple[int, dict[int, tuple[int, float]], tuple[int, float], float]] = []
    for state in fst.states():
        steps = {arc.ilabel - 1: (arc.nextstate, float(arc.weight)) for arc in fst.arcs(state)}
        arcs = {label: steps[number] for label, number in enumerate(classes) if number in steps}
        states.append((view, arcs, (rejected, 0), min(float(fst.final(state)), BREACH)))
    states.append((view, {}, (rejected, 0), BREACH))
    return Machine.of(os.path.basename(name), states, [max(fst.start(), 0)]), alphabet.view


def _graph(constraint: FilePath | Fst, name: str) -> Graph:
    if isinstance(constraint, str | os.PathLike):
        if toolkit_of(name) is not Toolkit.OPENFST:
            graph, *others = graphs_in(name)
            if others:
                raise TaggerError(f"{name}: it has several machines; give each its own file")
            return graph
        with open(name, "rb") as file:
            constraint = read_openfst(file.read(), name)
    if isinstance(constraint, load_pynini().Fst) and constraint.input_symbols() is None:
        raise TaggerError(f"{name}: it needs an input symbol table, whose symbols are tags")
    return graph_of(constraint, name if name != "acceptor" else "a grammar")


def _over_letters(graph: Graph, tagset: TagSet, name: str) -> tuple[Fst, Alphabet]:
    """A word takes the arcs of every symbol that holds of it; or, if none does, those of `*`."""
    if not graph.is_acceptor():
        raise TaggerError(f"{name}: it must be an acceptor, not a transducer")
    symbols, properties = graph.alphabet | {arc.input for arc in graph.arcs}, {}
    for symbol in sorted(symbols - {EPSILON, *ANY_OTHER}):
        if not (found := property_of(symbol, tagset)):
            advice = 'a lemma is "dog" and a form "<dogs>", with their quotation marks'
            raise TaggerError(f"{name}: no tag of the model holds its symbol {symbol!r}; {advice}")
        properties[symbol] = found
    alphabet = Alphabet(properties.values(), tagset, name)
    letters = {symbol: alphabet.letters_of(found) for symbol, found in properties.items()}
    named = [letter for of_symbol in letters.values() for letter in of_symbol]
    if IDENTITY in symbols and len(named) > len(set(named)):
        advice = "a complement or => that was compiled elsewhere may miss; give its .regex instead"
        notify(f"{name}: a word may have several of its symbols, so {advice}")
    others = sorted(set(alphabet.letters) - set(named))
    return fst_of(graph, letters | dict.fromkeys(ANY_OTHER, others)), alphabet
