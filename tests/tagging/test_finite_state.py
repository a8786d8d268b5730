"""A sentence's machines."""

import pynini
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wfst_tagger import Tagger
from wfst_tagger.training.settings import METHODS

WORDS = st.sampled_from(["The", "the", "old", "bridge", "close", "to", "that", "glorped", ".", "I"])


def composed(tagger, words):
    fst = tagger.lattice(words)
    for machine in tagger.machines(words):
        fst @= machine
    return fst


def best_paths(fst, n):
    table = fst.output_symbols()
    paths = pynini.shortestpath(fst, nshortest=n).paths(table, table)
    found = []
    while not paths.done():
        found.append((float(paths.weight()), [table.find(x) for x in paths.olabels() if x]))
        paths.next()
    return sorted(found)


@pytest.mark.parametrize("method", METHODS)
def test_lattice_and_machines_give_the_paths_of_nbest(model, method):
    tagger = Tagger.load(model(method), beam=None)

    @settings(max_examples=12)
    @given(st.lists(WORDS, min_size=1, max_size=4))
    def holds(words):
        found, expected = best_paths(composed(tagger, words), 3), tagger.nbest(words, 3)
        assert [cost for cost, _ in found] == pytest.approx([t.cost for t in expected], abs=5e-3)
        if len(expected) == 1 or expected[1].cost - expected[0].cost > 0.01:
            assert found[0][1] == [f"{word.lemma}/{word.tag}" for word in expected[0].words]

    holds()


def test_rules_are_among_the_machines(model, write):
    grammar = write("no.cg3", "REMOVE (VERB) IF (-1 (PART)) ;")
    tagger, words = Tagger.load(model(), grammars=[grammar], beam=None), ["to", "glorp", "it"]
    cost, readings = best_paths(composed(tagger, words), 1)[0]
    assert cost == pytest.approx(tagger.nbest(words, 1)[0].cost, abs=5e-3)
    assert not ("/PART" in readings[0] and "/VERB" in readings[1])
