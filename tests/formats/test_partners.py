"""Each stream comes from its real producer, and goes to the program that would come next."""

import re
import sys
from collections import defaultdict

import pytest

from tests.support import APERTIUM, SAMPLE, cli, corpus, need, run
from wfst_tagger import Tagger, train
from wfst_tagger.formats.corpus import read_corpus

TEXT = "The old dog can't see [two] flies at 5/6 zorbs. They walk home.\n"


@pytest.fixture(scope="module")
def analysed():
    need("lt-proc", "apertium-destxt", APERTIUM)
    escaped = run("apertium-destxt", stdin=TEXT)[0]
    return run("lt-proc", APERTIUM / "eng-cat.automorf.bin", stdin=escaped)[0]


@pytest.fixture(scope="module")
def tag(apertium_analyser, tmp_path_factory):
    path = tmp_path_factory.mktemp("partners") / "model.wfst"
    train(SAMPLE, analyser=apertium_analyser).save(path)
    return lambda name, stream: cli("tag", "-m", path, "--from", name, stdin=stream)[0]


def test_between_lt_proc_and_apertiums_transfer(analysed, tag):
    output = tag("apertium", analysed)
    assert "^walk/walk<vblex>" in output
    assert not re.search(r">/", output)
    lemmas = run("cg-conv", "-a", "-C", stdin=output)[0]
    assert len(re.findall(r'^\t"', lemmas, re.MULTILINE)) == lemmas.count('"<')
    translated = run("lt-proc", "-o", APERTIUM / "eng-cat.autobil.bin", stdin=output)[0]
    assert "gos<n>" in translated


def test_between_two_runs_of_vislcg3(analysed, tag, write):
    need("cg-conv", "vislcg3")
    cohorts = run("cg-conv", "-a", "-C", stdin=analysed)[0]
    traced = run("vislcg3", "--trace", "-g", APERTIUM / "eng-cat.rlx.bin", stdin=cohorts)[0]
    output = tag("cg", traced)
    assert re.findall(r"^;.*", output, re.MULTILINE) == re.findall(r"^;.*", traced, re.MULTILINE)
    mapped = run("vislcg3", "-g", write("next.cg3", "MAP (@x) (*) ;"), stdin=output)[0]
    assert mapped.count("@x") == mapped.count('"<') == cohorts.count('"<')


def test_between_hfst_lookup_and_cg_conv(apertium_analyser, tag):
    need("hfst-lookup", "cg-conv")
    analyses = run("hfst-lookup", "-q", apertium_analyser, stdin="they\nwalk\nzorbs\n.\n")[0]
    output = tag("lookup", analyses)
    assert len(output.split("\n\n")) == len(analyses.split("\n\n"))
    assert "walk\twalk<vblex>" in output
    assert run("cg-conv", "-f", stdin=output)[0].count('\n\t"') == 4


def test_conllu_from_raw_text_is_valid_at_level_1(model, write):
    text = "\n\n".join(sentence.text() for sentence in read_corpus([SAMPLE])) + " a\xa0b  c\td"
    path = write("output.conllu", cli("tag", "-m", model(), stdin=text)[0])
    validator = [sys.executable, "-m", "udtools.cli", "--lang", "en", "--level", 1]
    assert "PASSED" in "".join(run(*validator, path))


def test_readings_in_a_stream_do_as_well_as_in_a_hard_lexicon(model, write):
    rows, readings = corpus("fi_ftb1", "omorfi.tsv").read_text().splitlines(), defaultdict(str)
    for form, lemma, tag in (row.split("\t") for row in rows):
        readings[form] += f'\t"{lemma}" {tag.replace("|", " ")}\n'
    gold, path = read_corpus([corpus("fi_ftb1", "test")]), model("hmm", "fi_ftb1")
    expected = [str(tag) for sentence in gold for tag in sentence.tags]
    stream = "\n".join("".join(f'"<{f}>"\n{readings[f]}' for f in s.forms) for s in gold)
    output = cli("tag", "-m", path, "--from", "cg", "--to", "vertical", stdin=stream)[0]
    streamed = [line.split("\t")[-1] for line in output.splitlines() if line]
    hard = Tagger.load(path, lexicons=[write("hard.tsv", "\thard\n".join([*rows, ""]))])
    listed = [word.tag for sentence in gold for word in hard.tag(sentence.forms)]
    right = [sum(map(str.__eq__, found, expected)) for found in (streamed, listed)]
    assert abs(right[0] - right[1]) <= 0.003 * len(expected)
