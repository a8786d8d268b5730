"""A user's transducers, from each toolkit."""

import pynini
import pytest

from tests.support import SAMPLE, cli, need, run
from wfst_tagger import Tagger, TaggerError, train
from wfst_tagger.lexicon.analyser import Analyser

LEXC = """Multichar_Symbols +NOUN +NNS +VERB +VBD @P.V.ON@ @R.V.ON@ @D.V@
LEXICON Root
moose:zork Ending ;
@P.V.ON@go:@P.V.ON@blick Ending ;
LEXICON Ending
@D.V@+NOUN+NNS:@D.V@a # ;
@R.V.ON@+VERB+VBD:@R.V.ON@a # ;
"""
ATT = "0\t1\tz\tm\n1\t2\ta\t+NOUN\n2\n"


def lemmas(tagger, *words):
    return [tagger.tag([word])[0].lemma for word in words]


@pytest.mark.parametrize("toolkit", ["lexc", "foma"])
def test_flag_diacritics_are_obeyed(toolkit, model, write, tmp_path):
    path = write("a.lexc", LEXC)
    if toolkit == "foma":
        need("foma")
        saved = tmp_path / "a.foma"
        run("foma", "-e", f"read lexc {path}", "-e", f"save stack {saved}", "-s")
        path = saved
    assert lemmas(Tagger.load(model(), analyser=path), "zorka", "blicka") == ["moose", "go"]
    found = [Analyser(path).readings(form) for form in ("zorka", "blicka")]
    assert [[reading.tag for reading in word] for word in found] == [["NOUN|NNS"], ["VERB|VBD"]]


def test_att_openfst_and_lttoolbox_files(model, write, tmp_path):
    need("lt-comp")
    entry = '<e><p><l>za</l><r>m<s n="NOUN"/></r></p></e>'
    dix = f"""<dictionary><alphabet/><sdefs><sdef n="NOUN"/></sdefs>
        <section id="main" type="standard">{entry}</section></dictionary>"""
    run("lt-comp", "lr", write("a.dix", dix), tmp_path / "a.bin")
    fst = write("a.fst", pynini.cross("za", "m+NOUN").write_to_string())
    for path in (write("a.att", ATT), fst, tmp_path / "a.bin"):
        assert lemmas(Tagger.load(model(), analyser=path), "za") == ["m"]


def test_a_model_holds_a_pynini_analyser(tmp_path):
    analyser = pynini.string_map([("zä", "m+NOUN"), ("city", "city+NOUN")])
    train(SAMPLE, method="hmm", analyser=analyser).save(tmp_path / "m.wfst")
    assert lemmas(Tagger.load(tmp_path / "m.wfst"), "zä") == ["m"]


def test_a_guesser_is_for_words_that_nothing_else_knows(model, write):
    guesser = pynini.string_map([(form, "guess+NOUN") for form in ("za", "zu", "city")])
    tagger = Tagger.load(model(), analyser=write("a.att", ATT), guesser=guesser)
    assert lemmas(tagger, "za", "zu", "city") == ["m", "guess", "city"]


def test_a_wrong_lexc_file_names_its_line(model, write):
    path = write("a.lexc", "LEXICON Root\ncat # ;\ndog Noun Verb Three ;\n")
    with pytest.raises(TaggerError, match=r"a\.lexc:3"):
        lemmas(Tagger.load(model(), analyser=path), "cat")


def test_the_speller_takes_an_acceptor_and_an_edit_transducer(model, write):
    words = write("words.fst", pynini.union("fone", "phone", "bone").optimize().write_to_string())
    letter = pynini.union(*"abcdefghijklmnopqrstuvwxyz")
    edits = (letter | pynini.cross("q", "ph") + pynini.accep("", 1)).closure()
    options = ["--dictionary", words, "--errors", write("edits.fst", edits.write_to_string())]
    out, _ = cli("spell", "-m", model(), *options, stdin="bone qone\n", status=1)
    assert "phone" in out and "fone" not in out and out.count("\n") == 1
