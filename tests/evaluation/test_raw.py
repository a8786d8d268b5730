"""`eval --raw`, beside the scorer of the CoNLL 2018 shared task."""

import io
import json

import pytest

from tests.support import SAMPLE, cli, corpus, need_module
from wfst_tagger.evaluation.tokens import raw_text
from wfst_tagger.formats.corpus import read_corpus


def loaded(udeval, conllu):
    """The scorer wants a tree."""
    rows = [line.split("\t") for line in conllu.split("\n")]
    rows = [row for row in rows if len(row) == 1 or "." not in row[0]]
    for row in rows:
        if row[0].isdigit():
            row[6:9] = "0" if row[0] == "1" else "1", "dep", "_"
    return udeval.load_conllu(io.StringIO("\n".join(map("\t".join, rows))), "a file", {})


@pytest.mark.parametrize("name", [None, "cy_ccg", "hy_armtdp", "fr_sequoia"])
def test_the_columns_are_the_scorers(model, name):
    need_module("udtools")
    from udtools import udeval

    gold, path = corpus(name, "test") if name else SAMPLE, model("hmm", name)
    text = raw_text(read_corpus([gold]))
    tagged = cli("tag", "-m", path, "--from", "text", "--to", "conllu", stdin=text.encode())[0]
    scores = udeval.evaluate(loaded(udeval, gold.read_text()), loaded(udeval, tagged))
    found = json.loads(cli("eval", gold, "-m", path, "--raw", "--json")[0])["conll18"]
    assert len(found) == 8
    assert found == pytest.approx({name: 100 * scores[name].f1 for name in found}, abs=0.006)


def test_they_are_shown_under_the_other_figures(model):
    lines = cli("eval", SAMPLE, "-m", model(), "--raw")[0].splitlines()
    assert lines[0].startswith("tokens")
    assert lines[-2].split()[3:] == ["UPOS", "XPOS", "UFeats", "AllTags", "Lemmas"]
