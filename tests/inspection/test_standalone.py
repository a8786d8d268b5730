import shutil
import sys

import pytest

from tests.support import ROOT, SAMPLE, cli, need, run
from wfst_tagger import Tagger

SENTENCES = [
    ["The", "council", "glorped", "to", "close", "Zanzibar", "."],
    ['"', "Bridges", "are", "unsnarkable", "in", "2031", "."],
]


@pytest.mark.parametrize("method", ["hmm", "contextual", "bigram"])
def test_pynini_alone_gives_our_tags(method, model, tmp_path):
    cli("export", "--standalone", "-m", model(method), "-o", tmp_path)
    words = "".join("\n".join(sentence) + "\n\n" for sentence in SENTENCES)
    out, _ = run(sys.executable, ROOT / "examples/tag_with_pynini.py", tmp_path, stdin=words)
    tagger = Tagger.load(model(method), beam=None)
    expected = [f"{w.form}\t{w.tag}" for sentence in SENTENCES for w in tagger.tag(sentence)]
    assert list(filter(None, out.splitlines())) == expected


def test_the_lexicon_answers_hfst_and_is_read_back(model, write, tmp_path):
    need("hfst-lookup")
    added, folder = write("more.tsv", "zorka\tmoose\tNOUN\thard\n"), tmp_path / "out"
    options = ["--lexicon", added, "--grammar", "en"]
    _, err = cli("export", "--standalone", "-m", model("crf"), "-o", folder, *options)
    assert "HMM" in err and "grammar" in err
    assert "vote<VERB>" in run("hfst-lookup", "-q", folder / "lexicon.hfst", stdin="voted\n")[0]
    for name in ("lexicon.hfst", "lexicon.fst"):
        assert Tagger.load(model(), analyser=folder / name).tag(["zorka"])[0].lemma == "moose"


@pytest.mark.parametrize("option", ["--grammar", "--lexicon"])
def test_a_missing_file_is_an_error(option, model, tmp_path):
    assert "gone" in cli("export", "-m", model(), "-o", tmp_path, option, "gone", status=2)[1]


def test_make_finds_a_design_a_lexc_file_and_a_constraint(tmp_path):
    shutil.copytree(ROOT / "examples/finite-state", tmp_path, dirs_exist_ok=True)
    (tmp_path / "corpora/birds").mkdir(parents=True)
    shutil.copy(SAMPLE, tmp_path / "corpora/birds/train.conllu")
    options = [
        "-f",
        ROOT / "Makefile",
        "-o",
        ".venv/installed",
        f"TAGGER={sys.executable} -m wfst_tagger",
    ]
    run("make", *options, "models/birds.wfst", cwd=tmp_path)
    tagger = Tagger.load(tmp_path / "models/birds.wfst")
    assert [word.lemma for word in tagger.tag(["Puffins", "preened"])] == ["puffin", "preen"]
    assert all(t.breaches for t in tagger.nbest(["preens"], 20) if t.words[0].xpos == "VBZ")
