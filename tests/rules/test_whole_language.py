"""Compiled grammars, the rules that link and reshape cohorts, and the programs' own flags."""

import os
import re
import sys
from pathlib import Path
from random import Random

import pytest

from tests.support import APERTIUM, cli, corpus, need, run
from wfst_tagger import Grammar, Tagger, TaggerError, train

BIN = Path(sys.executable).parent
WORDS = (
    '"<the>"\n\t"the" det sg\n"<old>"\n\t"old" adj\n"<fish>"\n\t"fish" n sg\n\t"fish" n pl\n'
    '\t"fish" v\n"<swim>"\n\t"swim" v\n"<.>"\n\t"." sent\n'
)
TREE = (
    "SETPARENT (det) OR (adj) TO (*1 (n)) ; SETPARENT (n) TO (1 (v)) ; SETPARENT (v) TO (@0 (*)) ;"
)
RULES = {
    "unification": "LIST N = sg pl ; SELECT (n) + $$N IF (-2 (det) + $$N) ;",
    "a template": "TEMPLATE np = (-1 (adj)) OR (-1 (det)) ; REMOVE (v) IF (T:np) ;",
    "patterns": 'ADD (VSTR:<$1>) ("(f.).*"r) ; ADD (x) ("THE"i) ;',
    "a set named twice": "SET A = (n) ; SET A = (n) OR (v) ; SELECT A ;",
    "ADDCOHORT": 'ADDCOHORT ("<to>" "to" pr) BEFORE ("swim") ;',
    "REMCOHORT": "REMCOHORT (adj) ; ADD (x) (n) IF (-1 (det)) ;",
    "MERGECOHORTS": 'MERGECOHORTS ("<the old>" "the old" det) (det) WITH (1 (adj)) ;',
    "SPLITCOHORT": 'SPLITCOHORT ("<o>" "o" x 1->2 "<ld>" "ld" * c->p) (adj) ;',
    "MOVE": "MOVE (adj) IF (1 (n)) AFTER (1 (n)) ;",
    "SWITCH": "SWITCH (det) IF (1 (adj)) WITH (1 (*)) ;",
    "a parent": TREE + "ADD (x) (*) IF (p (n)) ;",
    "children": TREE + "ADD (x) (*) IF (c (det)) ; ADD (y) (*) IF (cc (adj)) ;",
    "siblings": TREE + "ADD (x) (*) IF (s (adj)) ; ADD (y) (*) IF (NONE c (*)) ;",
    "a subtree moves": TREE + 'MOVE WITHCHILD (*) (n) IF (1 ("swim")) AFTER (1 ("swim")) ;',
    "relations": "ADDRELATIONS (a) (b) (det) TO (*1 (n)) ; ADD (x) (*) IF (r:b (det)) ;",
    "variables": "SETVARIABLE (a) (b) (adj) ; ADD (x) (v) IF (0 (VAR:a=b)) ;",
}


def readings(stream):
    """Releases of CG-3 differ in how they number cohorts."""
    return re.sub(r"\b(ID|R:\w+):\d+", r"\1", stream).split()


@pytest.fixture
def compiled(write, tmp_path):
    def both(rules):
        need("cg-comp")
        run(
            "cg-comp",
            text := write("g.cg3", f'DELIMITERS = "<.>" ;\n{rules}\n'),
            tmp_path / "g.bin",
        )
        return text, tmp_path / "g.bin"

    return both


@pytest.mark.parametrize("rules", RULES.values(), ids=RULES)
def test_text_and_compiled_agree_with_vislcg3(compiled, rules):
    text, binary = compiled(rules)
    expected = readings(run("vislcg3", "-g", text, stdin=WORDS * 2)[0])
    assert expected != readings(WORDS * 2)
    for path in (text, binary):
        assert readings(Grammar.load(path, strict=True).run(WORDS * 2)) == expected


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("COPYCOHORT (x) (adj) TO AFTER (1 (n)) ;", '"fish" v\n"<old>"\n\t"old" adj x\n'),
        (TREE + "SWITCHPARENT (det) ;", '"fish" n sg #3->1'),
        (TREE + "REMPARENT (det) ;", '"the" det sg #1->1'),
        ("CMDARGS += --unsafe ; REMOVE (adj) ;", '"<old>"\n"<fish>"'),
        ("SUBSTITUTE (*) (x) (adj) ;", '"old" adj x'),
    ],
)
def test_rules_that_debians_release_lacks(write, rules, expected):
    assert expected in Grammar.load(write("g.cg3", rules), strict=True).run(WORDS)


def test_a_damaged_compiled_grammar_is_refused_or_runs(compiled, write):
    data, random = compiled(" ".join(list(RULES.values())[:8]))[1].read_bytes(), Random(0)
    refused = 0
    for _ in range(300):
        at = random.randrange(8, len(data))
        damaged = write(
            "d.bin", data[:at] + bytes([random.choice([0, 1, 7, 255])]) + data[at + 1 :]
        )
        try:
            Grammar.load(damaged, strict=True).run(WORDS)
        except TaggerError:
            refused += 1
    assert refused > 100
    with pytest.raises(TaggerError, match="cut short"):
        Grammar.load(write("d.bin", data[:-3]))
    with pytest.raises(TaggerError, match="revision 99999"):
        Grammar.load(write("d.bin", data[:4] + (99999).to_bytes(4, "big") + data[8:]))


@pytest.mark.parametrize("flags", ["-1", "-n", "-w", "-1 -n -g", "-z -w", "-t", "-s 1"])
def test_cg_procs_flags(compiled, flags):
    rules = "SECTION\nSELECT (short) IF (0 (VAR:brief)) ;\nSECTION\n"
    rules += "REMOVE SUB:1:name (v) ; REMOVE (adj) ;"
    units = "[<STREAMCMD:SETVAR:brief>]^TV/tv<short>/telly<n>$ ^Rose/Rose<n>/rose<n>/rose<adj>$\n\0"
    arguments = [*flags.split(), compiled(rules)[1]]
    assert (
        run(BIN / "wfst-cg-proc", *arguments, stdin=units)[0]
        == run("cg-proc", *arguments, stdin=units)[0]
    )


def test_surface_case_leaves_a_word_of_mixed_case_alone(write):
    units = "^ABcs/*ABcs$ ^McLeran/*McLeran$ ^ABcs/Abc<n>$"
    assert Grammar.load(write("g.cg3", "")).run(units, "apertium", surface_case=True) == units


@pytest.mark.parametrize(
    ("program", "flag"), [("vislcg3", "--dump-ast"), ("cg-proc", "-q"), ("apertium-tagger", "-t")]
)
def test_a_flag_that_we_lack_is_refused_by_name(program, flag):
    assert flag in run(BIN / f"wfst-{program}", flag, status=2)[1]


def test_a_model_tags_what_the_rules_leave(write, model):
    grammar = write("g.cg3", RULES["ADDCOHORT"] + "REMCOHORT (adj) ;")
    out, _ = cli("-z", "tag", "-m", model(), "--grammar", grammar, "--from", "cg", stdin=WORDS)
    assert re.findall('"<(.*)>"', out) == ["the", "fish", "to", "swim", "."]
    assert out.count("\t") == 5


def test_a_pair_translates_html_with_our_programs(tmp_path):
    need("apertium", APERTIUM)
    model, grammar = tmp_path / "eng.wfst", APERTIUM / "eng-cat.rlx.bin"
    gold = corpus("apertium_eng", "train.tagged")
    cli("train", gold, "--grammar", grammar, "--learn-rules", "-o", model)
    mode = Path("/usr/share/apertium/modes/eng-cat.mode").read_text()
    mode = re.sub(r"apertium-tagger [^|]*", f"wfst-apertium-tagger -g {model} ", mode)
    (tmp_path / "modes").mkdir()
    (tmp_path / "modes/eng-cat.mode").write_text(mode.replace("cg-proc", "wfst-cg-proc"))
    env = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}"}
    page = "<p>The dog <b>didn't bark</b>.</p>"
    out, _ = run("apertium", "-d", tmp_path, "-f", "html", "eng-cat", stdin=page, env=env)
    assert re.fullmatch(r"<p>El gos <b>.*</b>.*</p>\s*", out)
    text = "The dog didn't bark. It doesn't matter. It didn't work.\n"
    analysed = run("lt-proc", "-w", APERTIUM / "eng-cat.automorf.bin", stdin=text)[0]
    tagged = run(BIN / "wfst-apertium-tagger", "-gfm", model, stdin=analysed)[0]
    assert re.findall(r"\^=(?:bark|matter|work)<(\w+)>", tagged) == ["vblex"] * 3


def test_corrections_and_settled_words_outweigh_em(write):
    text = "^a/a<det>$ ^cat/cat<n>$^./.<sent>$\n^he/he<prn>$ ^cat/cat<n>$^./.<sent>$\n" * 2
    text += (
        "^he/he<prn>$ ^dog/dog<n>$^./.<sent>$\n^un/un<det>/un<prn>$ ^dog/dog<n>$^./.<sent>$\n" * 6
    )

    def tag_of_un(text, **options):
        with pytest.warns(match=r"EM chose|one reading"):
            tagger: Tagger = train(write("a.txt", text), method="hmm", format="apertium", **options)
        return tagger.tag(["un", "dog"])[0].tag

    assert tag_of_un(text) == "prn"
    assert tag_of_un(text, corrections=write("c.tsv", "un\t<det>\n")) == "det"
    assert tag_of_un(text + "^un/un<det>$ ^cat/cat<n>$^./.<sent>$\n") == "det"
