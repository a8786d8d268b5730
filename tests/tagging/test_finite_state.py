"""A sentence's machines, and lattices of words as input."""

from itertools import product

import pynini
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import cli
from wfst_tagger import Tagger, TaggerError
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


def sausage(slots):
    fst, table = pynini.Fst(), pynini.SymbolTable()
    table.add_symbol("<eps>")
    fst.add_states(len(slots) + 1)
    fst.set_start(0).set_final(len(slots))
    for at, slot in enumerate(slots):
        for word, weight in slot.items():
            label = table.add_symbol(word)
            fst.add_arc(at, pynini.Arc(label, label, weight, at + 1))
    return fst.set_input_symbols(table).set_output_symbols(table)


@pytest.mark.parametrize("method", ["hmm", "crf"])
def test_a_lattice_gives_the_words_that_score_best(model, method):
    tagger = Tagger.load(model(method), beam=None)
    slot = st.dictionaries(WORDS, st.integers(0, 5), min_size=1, max_size=3)

    @settings(max_examples=25)
    @given(st.lists(slot, min_size=1, max_size=4))
    def holds(slots):
        costs = {
            words: tagger.score(words) + sum(s[w] for s, w in zip(slots, words, strict=True))
            for words in product(*slots)
        }
        best = tagger.nbest(sausage(slots), 1)[0]
        assert best.cost == pytest.approx(min(costs.values()), abs=5e-3)
        assert costs[tuple(w.form for w in best.words)] == pytest.approx(best.cost, abs=5e-3)

    holds()


def test_a_cycle_is_refused(tagger):
    with pytest.raises(TaggerError, match="cycle"):
        tagger.tag(sausage([{"the": 0}]).closure())


def test_the_command_reads_openfst_and_att(model, write):
    slots = [{"the": 0, "tlie": 0}, {"city": 0}]
    att = "0\t1\tthe\tthe\n0\t1\ttlie\ttlie\n1\t2\tcity\tcity\n2\n"
    for data in (sausage(slots).write_to_string(), att):
        out, _ = cli("tag", write("in", data), "-m", model(), "--from", "fst", "--to", "text")
        assert out == "the city\n"
