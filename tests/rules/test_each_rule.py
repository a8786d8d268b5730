"""What each of the rarer rules and flags does. Where it is installed, vislcg3 must do the same."""

import re

import pytest

from tests.support import need, run
from wfst_tagger import Grammar
from wfst_tagger.rules.flags import parse_flags
from wfst_tagger.rules.syntax.texts import GrammarTexts

WORDS = '"<a>"\n\t"a" D\n"<b>"\n\t"b" N\n\t"b" V\n"<c>"\n\t"c" N\n'
# A grammar, and its readings in brief. What stands in [brackets] must make a difference.
RULES = {
    "PROTECT": ("[PROTECT (V) ;] REMOVE (V) ;", "a D; b N; b V; c N"),
    "UNPROTECT": ("PROTECT (V) ; [UNPROTECT (V) ;] REMOVE (V) ;", "a D; b N; c N"),
    "RESTORE": ('REMOVE (V) ; [RESTORE (V) ("b") ;]', "a D; b N; b V; c N"),
    "DELIMIT": ("[DELIMIT (D) ;] ADD (x) (*) (-1 (>>>)) ;", "a D x; b N x; b V x; c N"),
    "JUMP": ("[JUMP (on) (D) ;] REMOVE (V) ; ANCHOR on ; ADD (x) (V) ;", "a D; b N; b V x; c N"),
    "REMVARIABLE": (
        "SETVARIABLE (v) (1) (D) ; [REMVARIABLE (v) (D) ;] REMOVE (V) (NOT 0 (VAR:v)) ;",
        "a D; b N; c N",
    ),
    "SETCHILD": ("[SETCHILD (V) TO (-1 (D)) ;]", "a D #1->2; b N #2->2; b V #2->2; c N #3->3"),
    "ADDRELATION": (
        "ADDRELATION (r) (D) TO (1 (N)) ; [ADDRELATION (r) (D) TO (2 (N)) ;]",
        "a D r:b r:c; b N; b V; c N",
    ),
    "SETRELATION": (
        "ADDRELATION (r) (D) TO (1 (N)) ; [SETRELATION (r) (D) TO (2 (N)) ;]",
        "a D r:c; b N; b V; c N",
    ),
    "REMRELATION": (
        "ADDRELATION (r s) (D) TO (1 (N)) ; [REMRELATION (r) (D) TO (1 (N)) ;]",
        "a D s:b; b N; b V; c N",
    ),
    "SETRELATIONS": (
        "ADDRELATION (r) (D) TO (1 (N)) ; [SETRELATIONS (r) (s) (D) TO (2 (N)) ;]",
        "a D r:c; b N; b V; c N s:a",
    ),
    "REMRELATIONS": (
        "ADDRELATIONS (r t) (s) (D) TO (2 (N)) ; [REMRELATIONS (r) (s) (D) TO (2 (N)) ;]",
        "a D t:c; b N; b V; c N",
    ),
    "SAFE": ("CMDARGS += --unsafe ; REMOVE [SAFE] (D) ;", "a D; b N; b V; c N"),
    "NOITERATE": (
        "SECTION\nADD (x) (D) (1C (N)) (NOT 0 (x)) ; REMOVE [NOITERATE] (V) ;",
        "a D; b N; c N",
    ),
    "ITERATE": (
        "SECTION\nREMOVE (V) (-1 (x)) ; ADD [ITERATE] (x) (D) (NOT 0 (x)) ;",
        "a D x; b N; c N",
    ),
    "REPEAT": (
        'ADD (x) ("c") ; ADD [REPEAT] (x) (*) (1 (x)) (NOT 0 (x)) ;',
        "a D x; b N x; b V x; c N x",
    ),
    "DELAYED": ("REMOVE [DELAYED] (V) ; ADD (x) (D) (1d (V)) ;", "a D x; b N; c N"),
    "IGNORED": ("REMOVE [IGNORED] (V) ; ADD (x) (D) (1C (N)) ;", "a D x; b N; b V; c N"),
    "LOOKDELETED": ("REMOVE (V) ; ADD [LOOKDELETED] (x) (D) (1 (V)) ;", "a D x; b N; c N"),
    "LOOKDELAYED": ("REMOVE DELAYED (V) ; ADD [LOOKDELAYED] (x) (D) (1 (V)) ;", "a D x; b N; c N"),
    "LOOKIGNORED": (
        "REMOVE IGNORED (V) ; ADD [LOOKIGNORED] (x) (D) (1 (V)) ;",
        "a D x; b N; b V; c N",
    ),
    "REMEMBERX": (
        "ADD [REMEMBERX] (x) (D) (1X (N)) (1 (_MARK_)) ;",
        "a D x; b N; b V; c N",
    ),
    "UNMAPLAST": ("MAP (@x) (D) ; REMOVE UNSAFE [UNMAPLAST] (D) ;", "a D; b N; b V; c N"),
    "NOMAPPED": ("MAP (@x) (V) ; REMOVE [NOMAPPED] (V) ;", "a D; b N; b V @x; c N"),
    "CAPTURE_UNIF": (
        "LIST K = N V ; ADD [CAPTURE_UNIF] $$K (D) (NEGATE 1 $$K LINK 1 (D)) ;",
        "a D N; b N; b V; c N",
    ),
    "NOPARENT": (
        "SETPARENT (D) TO (1 (N)) ; SETPARENT [NOPARENT] (D) TO (2 (N)) ;",
        "a D #1->2; b N #2->2; b V #2->2; c N #3->3",
    ),
    "NEAREST": (
        "SETPARENT (V) TO (1 (N)) ; SETPARENT [NEAREST] (D) TO (1* (N)) (NOT 0 (V)) ;",
        "a D #1->1; b N #2->3; b V #2->3; c N #3->3",
    ),
    "ALLOWLOOP": (
        "SETPARENT (D) TO (1 (N)) ; SETPARENT [ALLOWLOOP] (V) TO (-1 (D)) ;",
        "a D #1->2; b N #2->1; b V #2->1; c N #3->3",
    ),
    "ALLOWCROSS": (
        'CMDARGS += --dep-no-crossing ; SETPARENT (V) TO (@0 (*)) ; SETPARENT ("c") TO (-1 (V)) ;'
        "SETPARENT [ALLOWCROSS] (D) TO (2 (N)) ;",
        "a D #1->3; b N #2->0; b V #2->0; c N #3->2",
    ),
    "REVERSE": ("ADDRELATION [REVERSE] (r) (D) TO (2 (N)) ;", "a D; b N; b V; c N r:a"),
    "OUTPUT": (
        "SETVARIABLE [OUTPUT] (v) (1) (D) ;",
        "<STREAMCMD:SETVAR:v=1>; a D; b N; b V; c N",
    ),
    "DETACH": (
        'SETPARENT (D) TO (2 (N)) ; MERGECOHORTS [DETACH] ("<m>" "m" M) (D) WITH (1 (V)) ;',
        "m M #1->1; c N #2->2",
    ),
}
# Debian's vislcg3 lacks these, or CMDARGS.
NEWER = {"NOMAPPED", "NOPARENT", "DETACH", "SAFE", "ALLOWCROSS", "--nrules one", "--nrules-v one"}
SECTIONS = "ADD (x) (D) ; SECTION\nREMOVE:one (V) ; AFTER-SECTIONS\nADD (y) (D) ;"
CHAIN = "SECTION\nADD (x) (D) (1C (N)) (NOT 0 (x)) ; REMOVE (V) ;"
WINDOWS = 'DELIMITERS = "<a>" "<b>" ;'
# The program's flags, a grammar, and its readings.
FLAGS = {
    "--no-before-sections": (SECTIONS, "a D y; b N; c N"),
    "--no-sections": (SECTIONS, "a D x y; b N; b V; c N"),
    "--no-after-sections": (SECTIONS, "a D x; b N; c N"),
    "--no-mappings": (SECTIONS, "a D; b N; c N"),
    "--nrules one": (SECTIONS, "a D; b N; c N"),
    "--nrules-v one": (SECTIONS, "a D x y; b N; b V; c N"),
    "--no-corrections": ("SUBSTITUTE (D) (x) (D) ;", "a D; b N; b V; c N"),
    "--unsafe": ('REMOVE SAFE (D) ; REMOVE ("c") ;', "a D; b N; b V"),
    "--single-run": (CHAIN, "a D; b N; c N"),
    "--max-runs 1": (CHAIN, "a D; b N; c N"),
    "--always-span": (WINDOWS + "REMOVE (V) (-1** (D)) ;", "a D; b N; c N"),
    "--num-windows 1": (WINDOWS + 'ADD (x) (D) (1*W ("c")) ;', "a D; b N; b V; c N"),
    "--no-pass-origin": ("REMOVE (V) (1 (N) LINK -1* (D)) ;", "a D; b N; b V; c N"),
    "--vislcg-compat": ("REMOVE (V) (NOT 1 (N) LINK 0 (D)) ;", "a D; b N; c N"),
    "--prefix %": ("ADD (%x y) (D) ;", "a D y %x; b N; b V; c N"),
    "--unique-tags": ("ADD (D) (D) ;", "a D; b N; b V; c N"),
    "--split-mappings": ("MAP (@x @y) (D) ;", "a D @x; a D @y; b N; b V; c N"),
    "--show-end-tags": ("REMOVE (V) ;", "a D; b N; c N <<<"),
    "--trace-no-removed": ("REMOVE (V) ; ADD (x) (D) ;", "a D x ADD:1; b N; c N"),
    "--unicode-tags": (
        "REMOVE (V) ; SETPARENT (D) TO (1 (N)) ;",
        "a D #1→2; b N #2→2; c N #3→3",
    ),
    "--dep-allow-loops": (
        "REMOVE (V) ; SETPARENT (D) TO (1 (N)) ; SETPARENT (N) TO (-1 (D)) ;",
        "a D #1->2; b N #2->1; c N #3->3",
    ),
}


def brief(stream):
    """Releases of CG-3 number cohorts differently, so a relation names its target's lemma."""
    lemmas = {number: lemma for lemma, number in re.findall(r'"(\w)".* ID:(\d+)', stream)}
    stream = re.sub(r"R:(\w+):(\d+)", lambda found: f"{found[1]}:{lemmas[found[2]]}", stream)
    lines = re.sub(r'(?m)^"<.*|"| ID:\d+', "", stream).split("\n")
    return "; ".join(line.strip() for line in lines if line.strip())


def ours(path, flags=""):
    return brief(Grammar(GrammarTexts.open(path), parse_flags(flags.split())).run(WORDS))


def written(write, rules, brackets=r"\1"):
    return write("g.cg3", re.sub(r"\[(.*?)\]", brackets, rules) + "\n")


@pytest.mark.parametrize(("rules", "expected"), RULES.values(), ids=RULES)
def test_a_rule_or_its_flag_has_its_effect(write, rules, expected):
    assert ours(written(write, rules)) == expected
    assert ours(written(write, rules, brackets="")) != expected


@pytest.mark.parametrize("flags", FLAGS)
def test_a_flag_of_the_program_has_its_effect(write, flags):
    rules, expected = FLAGS[flags]
    assert ours(written(write, rules), flags) == expected
    assert ours(written(write, rules)) != expected


@pytest.mark.parametrize("name", [name for name in RULES | FLAGS if name not in NEWER])
def test_vislcg3_does_the_same(write, name):
    need("vislcg3")
    (rules, expected), flags = (RULES | FLAGS)[name], name.split() if name in FLAGS else []
    found = run("vislcg3", "-g", written(write, rules), *flags, stdin=WORDS)[0]
    assert brief(found) == expected
