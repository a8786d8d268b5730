import re
from urllib.parse import unquote

import pytest

from tests.support import cli, need, run
from wfst_tagger import Tagger

FORMS = ["Time", "flies", "like", "[a]", "<eps>", "@0@", "zorbs"]
TOOLS = {
    "fst": ("fstcompose - {}", "fstshortestpath | fsttopsort | fstprint"),
    "hfst": ("hfst-compose -2 {}", "hfst-fst2strings -N 1 -X print-space"),
}


@pytest.mark.parametrize("suffix", TOOLS)
@pytest.mark.parametrize("method", ["contextual", "crf"])
def test_a_sentences_files_compose_to_the_best_path(model, write, tmp_path, method, suffix):
    need("fstcompose", "hfst-compose")
    grammar = write("g.cg3", 'REMOVE (NOUN) IF (0 ("<zorbs>")) (*-1 (VERB)) ;')
    flags = ["--sentence", " ".join(FORMS), "--from", "horizontal", "--grammar", grammar]
    cli("export", "-m", model(method), "-o", tmp_path, *flags)
    compose, best = TOOLS[suffix]
    steps = [compose.format(path) for path in sorted(tmp_path.glob(f"machine-*.{suffix}"))]
    output = run("sh", "-c", " | ".join([f"cat {tmp_path}/lattice.{suffix}", *steps, best]))[0]
    found = list(dict.fromkeys(map(unquote, re.findall(r"\d:\S+/\S+", output))))
    words = Tagger.load(model(method), grammars=[grammar], beam=None).tag(FORMS)
    assert found == [f"{at}:{word.form}/{word.tag}" for at, word in enumerate(words, 1)]


def test_a_models_machines_open_in_the_tools(model, tmp_path):
    need("fstcompile", "fstequal", "hfst-lookup")
    names = cli("export", "-m", model(), "-o", tmp_path)[0].split()
    assert {"lexicon", "guesser", "bigram-even", "bigram-odd", "trigram-phase-3"} <= set(names)
    analyses = run("hfst-lookup", "-q", tmp_path / "lexicon.hfst", stdin="was\n")[0]
    assert "was\tbetag:AUX|VBD" in analyses
    for name in names:
        symbols = "--isymbols=symbols.txt --osymbols=symbols.txt --keep_state_numbering"
        run("sh", "-c", f"fstcompile {symbols} {name}.att | fstequal - {name}.fst", cwd=tmp_path)
    assert "<failure>" in (tmp_path / "bigram-odd.att").read_text()
