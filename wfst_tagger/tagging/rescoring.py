"""A lattice of words with the tagger's costs on it."""

from math import inf

from wfst_tagger import limits
from wfst_tagger.automata.bridge import Fst, load_pynini, symbol_table
from wfst_tagger.automata.graph import EPSILON, Arc, Graph
from wfst_tagger.automata.importing import fst_of
from wfst_tagger.automata.word_lattice import WordLattice
from wfst_tagger.errors import notify
from wfst_tagger.tagging.choosing import word_arcs
from wfst_tagger.tagging.searched import NO_ARC
from wfst_tagger.tagging.sentence_costs import WIDENING, SentenceCosts

MOST_ARCS = limits.LATTICE_ARCS // 2  # so that it can be read again
# Past these, a sequence of words may have several paths. Its cheapest has the right cost.
MOST_EPSILONS = 200  # to remove them takes quadratic time
MOST_STATES = 50_000  # and to determinise may take exponential time
DELTA = 1e-4


def rescored(lattice: WordLattice, costs: SentenceCosts) -> Fst:
    """An acceptor of the sequences of words that are within the beam, each at its cost."""
    if costs.rules:
        notify("CG rules are no machine over words, so a rescored lattice leaves them out")
    arcs = word_arcs(lattice, costs)
    searched = costs.search(arcs, costs.beam and costs.beam + WIDENING)
    if costs.beam and searched.best().cost.breaches:
        searched = costs.search(arcs, None)
    graph, margin = Graph(), costs.beam + WIDENING if costs.beam else inf
    if costs.beam and (narrower := searched.margin_for(MOST_ARCS)) < margin:
        margin = narrower
        notify("a large rescored lattice keeps only its best paths; --beam none keeps all")
    for source, target, arc, weight in searched.edges(margin):
        if target is None:
            graph.finals[source] = weight
        else:
            text = EPSILON if arc == NO_ARC else lattice.steps[arc].text
            graph.arcs.append(Arc(source, target, text, text, weight))
    words = list(dict.fromkeys(step.text for step in lattice.steps if step.text))
    fst = fst_of(graph, {word: [label] for label, word in enumerate(words, 1)})
    if sum(not step.text for step in lattice.steps) <= MOST_EPSILONS:
        fst.rmepsilon()
    deterministic = load_pynini().determinize(fst, delta=DELTA, nstate=MOST_STATES)
    size = sum(map(deterministic.num_arcs, deterministic.states()))
    if deterministic.num_states() < MOST_STATES and size <= limits.LATTICE_ARCS:
        fst = deterministic
    table = symbol_table(words)
    return fst.connect().topsort().set_input_symbols(table).set_output_symbols(table)
