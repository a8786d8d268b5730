"""Hard rules first, and then the model, in the place of cg-proc and apertium-tagger."""

import re
import shlex
import subprocess
from collections import Counter
from pathlib import Path

import pytest

from tests.support import APERTIUM, COMMAND, SAMPLE, cli, corpus, need, run
from wfst_tagger import Grammar, Notice, Reading, Tagger, train
from wfst_tagger.files import Source
from wfst_tagger.formats.analyses import Notations, parse_analysis
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request

MODE = Path("/usr/share/apertium/modes/eng-cat.mode")
FLIES = '"<The>"\n\t"the" DET\n"<flies>"\n\t"fly" NOUN\n\t"fly" VERB\n\n'
TEXT = "\n".join(re.findall(r"^# text = (.*)", SAMPLE.read_text(), re.MULTILINE)) + "\n"


@pytest.fixture(scope="module")
def english(tmp_path_factory):
    """Apertium's grammar as text, and the sample as its analyser reads it."""
    need("vislcg3", "lt-proc", APERTIUM)
    path = tmp_path_factory.mktemp("eng") / "eng.cg3"
    run("vislcg3", "-g", APERTIUM / "eng-cat.rlx.bin", "--grammar-only", "--grammar-out", path)
    text = run("apertium-destxt", stdin=TEXT)[0]
    return path, run("lt-proc", "-w", APERTIUM / "eng-cat.automorf.bin", stdin=text)[0]


def test_what_the_rules_wrote_is_on_the_chosen_reading(model, write):
    path = write("g.cg3", "MAP (@pred) (VERB) ;\nSECTION\nSELECT (@pred) ;\n")
    assert '\t"fly" VERB @pred\n' in cli("tag", "-m", model(), "--grammar", path, stdin=FLIES)[0]
    jointly = cli("tag", "-m", model(), "--grammar", path, "--rules", "joint", stdin=FLIES)[0]
    assert '\t"fly" NOUN\n' in jointly


def test_rules_run_first_from_python(model, write):
    path = write("g.cg3", "ADD (x) (DET) ;\nSECTION\nREMOVE (NOUN) IF (-1 (x)) ;\n")
    readings = [[Reading("the", "DET")], [Reading("fly", "NOUN"), Reading("fly", "VERB")]]
    tagger = Tagger.load(model(), grammars=[path], rules="first")
    assert tagger.tag(["The", "flies"], readings=readings)[1].choice == 1


def test_a_common_word_keeps_its_usual_reading_among_those_that_it_never_had():
    with pytest.warns(Notice, match="untagged"):
        tagger = train(corpus("apertium_eng", "train.tagged"), format="apertium")
    rivals = [Reading("be", "vbser|pres|p3|sg"), Reading("'s", "gen")]
    words = tagger.tag(["the", "country", "'s", "army"], readings=[None, None, rivals, None])
    assert words[2].tag == "gen"


def test_each_nul_gets_its_answer_at_once(model, write):
    flags = ["--from", "apertium", "-z", "--no-surface", "--grammar", write("g", "REMOVE (X) ;")]
    command = [*COMMAND, "tag", "-m", model(), *flags]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for _ in range(2):
            process.stdin.write(b"[[t:b]]^dog/dog<NOUN>/dog<X>$\0")
            process.stdin.flush()
            assert process.stdout.read(19) == b"[[t:b]]^dog<NOUN>$\0"


def test_a_real_grammar_leaves_what_cg_proc_leaves(english, tmp_path):
    path, analysed = english
    appended = re.search(r'\("Prpers"[^)]*\)', text := path.read_text())[0]
    # vislcg3 refuses the APPEND that it has itself written, unless the tags stand in the rule.
    (tmp_path / "g").write_text(re.sub(r"(APPEND \w+) \w+", rf"\1 {appended}", text))
    run("cg-comp", tmp_path / "g", tmp_path / "g.bin")
    expected = run("cg-proc", "-w", tmp_path / "g.bin", stdin=analysed)[0]
    assert Grammar.load(path).run(analysed, "apertium", surface_case=True) == expected


@pytest.mark.filterwarnings("ignore:the model knows few")
@pytest.mark.parametrize("name", ["apertium", "cg"])
def test_batches_are_tagged_as_single_sentences_are(english, tagger, write, name):
    stream = english[1] if name == "apertium" else run("cg-conv", "-a", stdin=english[1])[0]
    path = write("stream", stream)
    fast, slow = (
        Pipeline(tagger.engine, Request(name, markup=m)).run([Source(path)]) for m in (False, True)
    )
    assert b"".join(fast) == b"".join(slow)


def test_the_pair_translates_with_no_new_marked_word(english, tmp_path):
    need(MODE, "apertium-tagger")
    path, model = english[0], tmp_path / "eng.wfst"
    cli("train", corpus("apertium_eng", "train.tagged"), "--from", "apertium", "-o", model)
    flags = ["--from", "apertium", "--no-surface", "-w", "--grammar", path]
    ours = shlex.join(map(str, [*COMMAND, "tag", "-m", model, *flags]))
    theirs = MODE.read_text().replace("$1", "-g")
    swapped = re.sub(r"cg-proc [^|]*\| apertium-tagger [^|]*", ours + " ", theirs)
    text = run("apertium-destxt", stdin=TEXT)[0]
    before, after = (run("sh", "-c", mode, stdin=text)[0] for mode in (theirs, swapped))
    marks = [Counter(re.findall(r"(?<!\\)[@#*](?=\w)", output)) for output in (before, after)]
    assert swapped != theirs
    assert len(after) > 0.95 * len(before)
    assert not marks[1] - marks[0]


@pytest.mark.parametrize(
    ("analysis", "expected"),
    [
        ("run+V+<mv>+Inf", ("run", "V|<mv>|Inf")),
        ("goose[N]+N+PL", ("goose", "N|PL")),
        ("kutya[/N][Pl][Nom]", ("kutya", "/N|Pl|Nom")),
    ],
)
def test_an_analysers_notation_is_read(analysis, expected):
    assert parse_analysis(analysis)[:2] == expected


def test_a_notation_that_cannot_be_split_is_reported():
    with pytest.warns(Notice, match="cannot be split"):
        list(map(Notations("odd.hfst").parse, ["dog%N", "cat%N"]))


@pytest.mark.parametrize("rules", ["first", "joint"])
@pytest.mark.parametrize(
    ("grammar", "left"),
    [
        ("REMOVE SUB:1 (AUX) ;", "cannot<NOUN>"),
        ("SELECT SUB:1 (AUX) ;", "can<AUX>+not<PART>"),
        ('SELECT ("not" PART) ;', "can<AUX>+not<PART>"),
        ("SUBREADINGS = LTR ;\nREMOVE SUB:1 (PART) ;", "cannot<NOUN>"),
        ("SUBREADINGS = LTR ;\nSELECT (*) IF (0/1 (PART)) ;\nSELECT (AUX) ;", "can<AUX>+not<PART>"),
    ],
)
def test_a_rule_sees_apertiums_parts_however_it_runs(model, write, rules, grammar, left):
    tagger = Tagger.load(model(), grammars=[write("g.cg3", grammar)], rules=rules)
    source = Source.of([b"^cannot/can<AUX>+not<PART>/cannot<NOUN>$"], "x")
    output = b"".join(Pipeline(tagger.engine, Request("apertium")).run([source]))
    assert output.decode() == f"^cannot/{left}$"
