import sys
from importlib.util import find_spec

import pytest

from tests.support import SAMPLE, corpus, run
from wfst_tagger import Notice, Speller, Tagger, TaggerError, train
from wfst_tagger.evaluation.accuracy import evaluate
from wfst_tagger.formats.analyses import parse_analysis
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.lexicon import analyser
from wfst_tagger.lexicon.analyser import Analyser

pytestmark = pytest.mark.skipif(not find_spec("hfst"), reason="the hfst package is not installed")


def path(*pairs, weight=0):
    """AT&T text for one path."""
    arcs = [f"{at}\t{at + 1}\t{one}\t{other}\n" for at, (one, other) in enumerate(pairs)]
    return "".join(arcs) + f"{len(pairs)}\t{weight}\n"


ZOG = [*zip("zog", "zug", strict=True)]
FLAGS = [("@P.A.B@",) * 2, *ZOG]


@pytest.mark.parametrize(
    ("analysis", "expected"),
    [
        ("dog<n><pl>", ("dog", "n|pl")),
        ("do<vbdo><pres>+not<adv>", ("do", "vbdo|pres|adv")),
        ("take<vblex># out", ("take# out", "vblex")),
        ("@P.X.Y@talo+N+Sg#poika+N+Pl", ("talo#poika", "N|Pl")),
        ("++Sym", ("+", "Sym")),
        ("[WORD_ID=talo][POS=NOUN][NUM=SG]", ("talo", "[POS=NOUN]|[NUM=SG]")),
    ],
)
def test_notations(analysis, expected):
    assert parse_analysis(analysis)[:2] == expected


def test_several_transducers_flags_and_weights(transducer):
    parts = [
        path(*ZOG, ("@0@", "+N"), weight=3),
        path(*FLAGS, ("@R.A.B@",) * 2, ("@0@", "+V"), weight=1),
        path(*FLAGS, ("@D.A.B@",) * 2, ("@0@", "+A")),
    ]
    found = Analyser(transducer("--\n".join(parts))).readings("zog")
    assert [reading[:3] for reading in found] == [("zug", "V", 0), ("zug", "N", 2)]


@pytest.mark.parametrize("lightest", [0, 1499])
def test_the_lightest_of_many_analyses_is_found(transducer, lightest):
    arcs = "".join(f"4\t5\t@0@\t+T{n}\t{int(n != lightest)}\n" for n in range(1500))
    text = path(*ZOG, ("@0@", "+N"), weight=2) + arcs + "5\t0\n"
    assert Analyser(transducer(text)).readings("zog")[0].tag.endswith(f"T{lightest}")


def test_an_epsilon_cycle_ends(transducer):
    found = Analyser(transducer(path(*ZOG, ("@0@", "+N")) + "4\t4\t@0@\t+X\n")).readings("zog")
    assert found[0][:2] == ("zug", "N")


@pytest.mark.parametrize(
    ("script", "cause"),
    [("import time; time.sleep(60)", "gave no answer"), ("import os; os._exit(3)", "crashed")],
)
def test_a_child_that_hangs_or_crashes_gives_an_error(transducer, monkeypatch, script, cause):
    monkeypatch.setattr(analyser, "CHILD", (sys.executable, "-c", script))
    monkeypatch.setattr(analyser, "LOADING_SECONDS", 1.0)
    with pytest.raises(TaggerError, match=cause):
        Analyser(transducer(path(*ZOG))).readings("zog")


def test_a_damaged_file_gives_an_error(transducer, write):
    with pytest.raises(TaggerError, match="crashed"):
        Analyser(write("cut.hfst", transducer(path(*ZOG)).read_bytes()[:70])).readings("zog")


def test_a_model_says_when_its_analyser_is_changed_or_missing(transducer, tmp_path):
    file, model = transducer(path(*ZOG, ("@0@", "+ADV"))), tmp_path / "m"
    train(SAMPLE, method="hmm", analyser=file).save(model)
    assert Tagger.load(model).tag(["They", "went", "zog"])[2][1:4:2] == ("zug", "ADV")
    file.write_bytes(transducer(path(*ZOG)).read_bytes())
    with pytest.warns(Notice, match="has changed"):
        Tagger.load(model)
    file.unlink()
    with pytest.raises(TaggerError, match="is missing"):
        Tagger.load(model)


def test_an_analyser_is_a_dictionary_too(transducer, tagger):
    speller = Speller(tagger, transducer(path(*FLAGS, ("@0@", "+N")) + "5\t1\t-\t-\n"))
    assert speller.knows("zog-zog-zog")
    assert speller.suggest(["zog-zgo"], 0)[0].form == "zog-zog"


def test_apertiums_analyser_helps_unseen_words_even_beside_pynini(
    apertium_analyser, write, tmp_path
):
    blocks = corpus("en_ewt", "train").read_text().split("\n\n")
    small = write("small.conllu", "\n\n".join(blocks[:930]))
    script = f"""
import pynini
from wfst_tagger import train
train({str(small)!r}, analyser={str(apertium_analyser)!r}).save({str(tmp_path / "m")!r})"""
    run(sys.executable, write("script.py", script))
    dev = read_corpus([corpus("en_ewt", "dev")])
    assert (
        evaluate(Tagger.load(tmp_path / "m").engine, dev)["unseen"]
        > evaluate(train(small).engine, dev)["unseen"] + 3
    )
