"""Lattices of words: their paths, their n best, their posteriors, and their files."""

import math
import sys
from collections import defaultdict

import pynini
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import ROOT, SAMPLE, cli, run
from tests.word_models.models import arpa_text, random_model, sentences_of
from wfst_tagger import Notice, Tagger, TaggerError, train
from wfst_tagger.automata.machine import BREACH
from wfst_tagger.tagging import choosing, rescoring

pytestmark = pytest.mark.filterwarnings("ignore:.*(breaks a hard rule|leaves them out)")

WORDS = ["The", "the", "THE", "Old", "old", "bridge", "close", "to", "glorped", ".", "I", "CITY"]
CONTRACTED = ["do", "n't", "don't", "old,", "IT'S"]
DESIGN = '[[ngram]]\nviews = ["form", "_", "upos"]\nweight = 0.8\n'
RULES = """
REMOVE (VERB) IF (-1 (DET)) ;
REMOVE (ADJ) IF (*1 (<<<) BARRIER (NOUN)) ; # weight=2.5
SELECT (NOUN) IF (-1 (ADJ)) ; # weight=1.5
REMOVE ("<glorped>") IF (-1 ("to")) ;
"""
CONSTRAINTS = '~$[DET DET] ; [ \\"<bridge>" | "<bridge>"::3 ]* ;'


def acceptor(arcs, finals=None):
    """Of (source, target, word, weight). By default the last state is the final one."""
    fst, table = pynini.Fst(), pynini.SymbolTable()
    table.add_symbol("<eps>")
    fst.add_states(1 + (last := max(target for _, target, _, _ in arcs)))
    fst.set_start(0)
    for source, target, word, weight in arcs:
        label = table.add_symbol(word) if word else 0
        fst.add_arc(source, pynini.Arc(label, label, weight, target))
    for state, weight in (finals or {last: 0}).items():
        fst.set_final(state, weight)
    return fst.set_input_symbols(table).set_output_symbols(table)


def sausage(*slots):
    slots = [dict.fromkeys(slot.split("|"), 0) if isinstance(slot, str) else slot for slot in slots]
    return acceptor([(at, at + 1, *way) for at, slot in enumerate(slots) for way in slot.items()])


def paths_of(fst, state=0):
    """Each path's words and weight."""
    if (final := float(fst.final(state))) < math.inf:
        yield (), final
    for arc in fst.arcs(state):
        word = (fst.output_symbols().find(arc.olabel),) if arc.olabel else ()
        for words, weight in paths_of(fst, arc.nextstate):
            yield word + words, weight + float(arc.weight)


def scored_apart(tagger, fst):
    costs = defaultdict(lambda: math.inf)
    for words, weight in paths_of(fst):
        costs[words] = min(costs[words], weight + tagger.score(words, rules=True))
    return dict(costs)


def forms(tagging):
    return tuple(word.form for word in tagging.words)


def text(tagger, fst, **options):
    return " ".join(word.form for word in tagger.tag(fst, **options))


@st.composite
def lattices(draw):
    """With epsilons, skips, several final states and negative weights."""
    size, word = draw(st.integers(1, 4)), st.sampled_from([*WORDS, *CONTRACTED, ""])
    weight, state = st.integers(-2, 6), st.integers(0, size - 1)
    spans = [(at, at + 1) for at in range(size)]
    spans += [(at, draw(st.integers(at + 1, size))) for at in draw(st.lists(state, max_size=5))]
    finals = {size: draw(weight)} | draw(st.dictionaries(state, weight, max_size=1))
    return acceptor([(*span, draw(word), draw(weight)) for span in spans], finals)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("knowledge")
    spoken = [" ".join(words).lower().replace(" n't", "n't").split() for words in sentences_of()]
    spoken = [[word for word in words if word != "."] for words in spoken]
    texts = {"d.toml": DESIGN, "r.cg3": RULES, "c.regex": CONSTRAINTS}
    for name, content in (texts | {"m.arpa": arpa_text(random_model(spoken, 3, 0), 3)}).items():
        (folder / name).write_text(content)
    for method in ("hmm", "crf"):
        train(SAMPLE, method=method, design=folder / "d.toml").save(folder / method)
    return folder


@pytest.mark.parametrize("method", ["hmm", "crf"])
@pytest.mark.parametrize("grammars", [[], ["c.regex"], ["r.cg3", "c.regex"]], ids=len)
@pytest.mark.parametrize("has_word_model", [False, True])
def test_the_best_paths_are_those_of_scoring_each_apart(files, method, grammars, has_word_model):
    tagger = Tagger.load(
        files / method,
        grammars=[files / name for name in grammars],
        language_model=files / "m.arpa" if has_word_model else None,
        beam=None,
    )

    @settings(max_examples=40)
    @given(lattices())
    def holds(fst):
        costs = scored_apart(tagger, fst)
        for n in (1, 4):
            found = tagger.nbest(fst, n, distinct=True)
            totals = [tagging.cost + BREACH * tagging.breaches for tagging in found]
            assert totals == pytest.approx(sorted(costs.values())[:n], abs=2e-3)
            assert totals == pytest.approx([costs[forms(t)] for t in found], abs=2e-3)
            assert len(set(map(forms, found))) == len(found)

    holds()


@pytest.mark.parametrize("has_word_model", [False, True])
def test_posteriors_are_those_summed_over_all_tagged_paths(files, has_word_model):
    tagger = Tagger.load(
        files / "hmm",
        grammars=[files / "c.regex"],
        language_model=files / "m.arpa" if has_word_model else None,
        beam=None,
    )
    power = 0.5 if has_word_model else 1
    slot = st.dictionaries(st.sampled_from(WORDS), st.integers(0, 3), min_size=1, max_size=3)

    def odds(words, weight):
        """`score` has the best tags. Each other tagging is behind it by the tagger's weight."""
        taggings = tagger.nbest(words, 10_000)
        cost = weight + tagger.score(words, rules=True) - BREACH * taggings[0].breaches
        behind = (t.cost - taggings[0].cost for t in taggings if not t.breaches)
        return sum(math.exp(-cost - power * gap) for gap in behind)

    @settings(max_examples=20)
    @given(st.lists(slot, min_size=1, max_size=3))
    def holds(slots):
        shares = {words: odds(words, weight) for words, weight in paths_of(sausage(*slots))}
        for at, word in enumerate(tagger.tag(sausage(*slots), posteriors=True)):
            own = sum(share for words, share in shares.items() if words[at] == word.form)
            assert word.confidence == pytest.approx(own / sum(shares.values()), abs=1e-3)

    holds()


def test_a_rescored_lattice_has_each_sequence_once_at_its_score(files):
    tagger = Tagger.load(files / "crf", language_model=files / "m.arpa", beam=None)

    @settings(max_examples=25)
    @given(lattices())
    def holds(fst):
        found = list(paths_of(tagger.rescore(fst)))
        assert dict(found) == pytest.approx(scored_apart(tagger, fst), abs=5e-3)
        assert len(found) == len(dict(found))

    holds()


@pytest.mark.parametrize("method", ["hmm", "crf"])
def test_the_n_best_taggings_are_those_of_all_the_paths(model, method):
    tagger = Tagger.load(model(method), beam=None)
    fst, expected = sausage("the|to", "old|close", "bridge"), []
    for words, _ in paths_of(fst):
        taggings = tagger.nbest(words, 6)
        expected += (tagger.score(words) + t.cost - taggings[0].cost for t in taggings)
    assert [t.cost for t in tagger.nbest(fst, 6)] == pytest.approx(sorted(expected)[:6], abs=2e-3)


@pytest.mark.parametrize(
    ("name", "rule"), [("g.regex", '~$["<city>"] ;'), ("g.cg3", 'REMOVE ("<city>") ;')]
)
@pytest.mark.parametrize("weight", [12, 40, 1e8])
def test_a_hard_rule_reaches_past_many_better_paths(model, write, name, rule, weight):
    tagger = Tagger.load(model("crf"), grammars=[write(name, rule)])
    rest = ["and|or|but|with", "the|a|my|his", "book|house|river|door"]
    best = tagger.nbest(sausage("the", {"city": 0, "garden": weight}, *rest), 1)[0]
    assert (best.words[1].form, best.breaches) == ("garden", 0)
    assert best.cost == pytest.approx(weight + tagger.score(forms(best)), abs=0.01)


def test_a_breach_that_no_path_avoids_is_reported(model, write):
    tagger = Tagger.load(model(), grammars=[write("g.regex", '~$["<city>"] ;')])
    with pytest.warns(Notice, match="breaks a hard rule"):
        assert tagger.nbest(sausage("the|a", "city"), 1)[0].breaches == 1
    with pytest.warns(Notice, match="from rank 2 on"):
        tagger.nbest(sausage("the", "city|river"), 2, distinct=True)


def test_score_says_what_takes_a_lattice(tagger):
    with pytest.raises(TaggerError, match="nbest"):
        tagger.score(sausage("the"))


def test_drawing_is_cut_short_with_a_notice(model, write, monkeypatch):
    monkeypatch.setattr(choosing, "MOST_DRAWN", 20)
    tagger = Tagger.load(model(), grammars=[write("g.cg3", 'REMOVE ("<city>") ;')])
    with pytest.warns(Notice, match="the rest were not tried"):
        tagger.tag(sausage({"city": 0, "garden": 50}, *["the|a|my"] * 4))


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("g.regex", '[ \\"<city>" | "<city>"::9 ]* ;'),
        ("g.cg3", 'REMOVE ("<city>") ; # weight=9'),
        ("g.cg3", "REMOVE (Number=Sing) IF (-1 (DET)) ;"),
    ],
)
def test_a_rule_chooses_words_and_moves_their_posteriors(model, write, name, rule):
    fst = sausage("the", "city|results")
    assert text(Tagger.load(model("crf")), fst) == "the city"
    ruled = Tagger.load(model("crf"), grammars=[write(name, rule)]).tag(fst, posteriors=True)
    assert ruled[1].form == "results"
    assert ruled[1].confidence > 0.9


def test_a_toss_has_a_confidence_of_a_half(model):
    tagger = Tagger.load(model("crf"))
    lead = tagger.score(["the", "garden"]) - tagger.score(["the", "river"])
    the, tossed = tagger.tag(sausage("the", {"garden": 0, "river": lead}), confidence=True)
    assert (the.confidence, tossed.confidence) == pytest.approx((1, 0.5), abs=0.06)


def test_a_word_on_several_paths_has_all_their_probability(tagger):
    arcs = [(0, 1, "the", 0), (1, 3, "river", 0), (0, 2, "the", 0), (2, 3, "garden", 0)]
    assert tagger.tag(acceptor(arcs), posteriors=True)[0].confidence == pytest.approx(1)


def test_the_scale_weighs_the_lattice_against_the_tagger(tagger):
    fst = sausage({"the": 100, "tlie": 0}, "city")
    assert [text(tagger, fst, scale=scale) for scale in (1, 0.01)] == ["tlie city", "the city"]
    with pytest.raises(TaggerError, match="scale"):
        tagger.tag(fst, scale=-1)


def test_epsilons_are_not_spelt_out(tagger):
    """Without its epsilons, this lattice would have millions of arcs."""
    fst = sausage(*[{"the": 0, "": 9}, {"city": 0, "": 9}] * 1500)
    assert text(tagger, fst).startswith("the city the city")


def test_ties_do_not_multiply(tagger):
    assert len(tagger.nbest(sausage(*["中|文"] * 60), 3, distinct=True)) == 3


def test_a_token_is_weighed_and_tagged_as_its_words(tagger):
    fst = sausage("I", "don't", {"know,": 0, "know.": 3}, "but", "they", "do.")
    found = [(word.form, word.lemma, word.upos) for word in tagger.tag(fst)][1:3]
    assert found == [("don't", "do", "AUX"), ("know,", "know", "VERB")]


def test_a_word_model_tells_a_contraction_from_its_words(french, write, tmp_path):
    model = {
        (word,): (-2, 0) for word in ["<s>", "</s>", "porte", "du", "de", "le", "jardin", "faire"]
    }
    model |= {tuple(pair.split()): (-0.1, 0) for pair in ("du jardin", "le faire")}
    french.save(tmp_path / "fr")
    tagger = Tagger.load(tmp_path / "fr", language_model=write("m.arpa", arpa_text(model, 2)))
    arcs = [(0, 1, "porte", 0), (1, 2, "de", 0), (2, 3, "le", 0), (1, 3, "du", 0)]
    found = [text(tagger, acceptor([*arcs, (3, 4, last, 0)])) for last in ("jardin", "faire")]
    assert found == ["porte du jardin", "porte de le faire"]


def test_a_large_rescored_lattice_keeps_its_best_paths(tagger, monkeypatch):
    monkeypatch.setattr(rescoring, "MOST_ARCS", 60)
    fst = sausage(*["the|a|my", "old|new|close", "city|river|bridge"] * 2)
    with pytest.warns(Notice, match="only its best paths"):
        paths = dict(paths_of(tagger.rescore(fst)))
    assert 1 < len(paths) < 3**6 / 2
    assert " ".join(min(paths, key=paths.get)) == text(tagger, fst)


def test_a_lattice_with_no_words_keeps_its_line(model):
    given = "0 1 yes\n1\n\nutterance-2\n0 1 <sil>\n1\n\n0 1 no\n1\n"
    out, err = cli("tag", "-m", model(), "--from=fst", "--to=lines", stdin=given)
    assert out == "yes\n\nno\n"
    assert "lattice utterance-2: its best path has no words" in err


HTK = "# A lattice\nVERSION=1.0\nN=3 L=3\nI=0 W=!NULL\nI=1 W=the(2)\nI=2 W=city\n"
HTK += "J=0 S=1 E=2 a=-2\nJ=1 S=0 E=1 a=-1\nJ=2 S=0 E=2 a=-90\n"


@pytest.mark.parametrize(
    ("given", "status", "message"),
    [
        ("key\n0 1 the 1.5,20.3,1_2_3\n1\n", 2, ":1: this is a Kaldi lattice"),
        (HTK, 2, ":1: this is an HTK lattice"),
        ("0 1 one\n1\n0 1 two\n1\n", 0, ":3: if another lattice starts here"),
        ("0 1 4 4\n1 2 2 2\n2\n", 0, "all numbers"),
    ],
)
def test_what_is_not_quite_a_lattice_gets_advice(model, given, status, message):
    assert message in cli("tag", "-m", model(), "--from=fst", stdin=given, status=status)[1]


def test_a_number_among_sentences_gets_no_advice(model):
    given = "0 1 in\n1\n\n0 1 20\n1 2 27\n2\n"
    assert cli("tag", "-m", model(), "--from=fst", "--to=lines", stdin=given) == ("in\n20 27\n", "")


def test_the_example_converts_an_htk_lattice(model, write):
    att, _ = run(sys.executable, ROOT / "examples/slf_to_att.py", write("a.slf", HTK))
    assert cli("tag", "-m", model(), "--from=fst", "--to=text", stdin=att)[0] == "the city\n"


def test_a_clitic_in_capitals_does_not_hide_that_all_are(tagger):
    shouted, plain = (tagger.score(s.split()) for s in ("IT'S AN OLD BRIDGE", "It's an old bridge"))
    assert shouted == pytest.approx(plain, abs=0.01)


def test_a_cycle_is_refused(tagger):
    with pytest.raises(TaggerError, match="cycle"):
        tagger.tag(sausage("the").closure())


def transducer():
    fst, numbers = sausage("the|tlie", "city"), pynini.SymbolTable()
    for state in fst.states():
        arcs = fst.mutable_arcs(state)
        while not arcs.done():
            arcs.set_value(pynini.Arc(7, arcs.value().olabel, 0, state + 1))
            arcs.next()
    numbers.add_symbol("frame", 7)
    return fst.set_input_symbols(numbers)


@pytest.mark.parametrize(
    "data",
    [
        sausage("the|tlie", "city").write_to_string(),
        transducer().write_to_string(),
        transducer().set_input_symbols(None).write_to_string(),
        "0\t1\tthe\tthe\n0\t1\ttlie\ttlie\n1\t2\tcity\tcity\n2\n",
        "0\t1\tthe\tthe \n1\t2\tcity \tcity\n2 \n",
        "0 1 7 <s>\n1 2 DH the 1.5\n2 3 AH <eps>\n3 4 S city\n4 5 8 </s>\n5\n",
    ],
    ids=["acceptor", "transducer", "no input table", "AT&T", "spaces", "AT&T transducer"],
)
def test_the_command_reads_the_output_side(model, write, data):
    out, _ = cli("tag", write("in", data), "-m", model(), "--from", "fst", "--to", "text")
    assert out == "the city\n"


def test_the_command_writes_lattices_that_it_reads(model, write, tmp_path):
    given = write("in.att", "0 1 the\n0 1 tlie\n1 2 city\n2\n")
    for name in ("out.att", "out.fst"):
        cli("tag", given, "-m", model(), "-o", tmp_path / name)
        assert cli("tag", tmp_path / name, "-m", model(), "--to", "text")[0] == "the city\n"
    assert pynini.Fst.read(str(tmp_path / "out.fst")).output_symbols().member("city")
    flags = ["--nbest", "5", "--distinct", "--to", "horizontal"]
    lines = cli("tag", given, "-m", model(), *flags)[0].strip().splitlines()
    assert [line.partition("/")[0] for line in lines] == ["the", "tlie"]


@pytest.mark.parametrize("flag", ["--posteriors", "--lattice-scale=2", "--to=fst"])
def test_a_flag_for_lattices_is_refused_on_text(model, flag):
    assert "needs a lattice" in cli("tag", "-m", model(), flag, stdin="Hello.", status=2)[1]
