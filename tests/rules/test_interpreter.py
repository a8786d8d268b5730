"""`grammar run` beside vislcg3 and cg-proc, on small cases and on random grammars."""

import re
from random import Random

import pytest

from tests.rules import generating
from tests.support import cli, need, run
from wfst_tagger import Grammar, Notice

WORDS = '"<a>"\n\t"a" N\n\t"a" V\n"<b>"\n\t"b" N\n\t"b" V\n'
STOP = '"<.>"\n\t"." CLB\n'
CG_CASES = {
    "no space before a parenthesis": ("REMOVE (V) IF(1 (N));", WORDS),
    "no space before a link": ("REMOVE (V) IF (1 (N)LINK 0 (V)) ;", WORDS),
    "a position with no number": ("REMOVE (V) IF (C (N) OR (V)) ;", WORDS),
    "a tag that a rule adds": ('ADD (x) ("b") ;\nSECTION\nREMOVE (V) IF (1 (x)) ;', WORDS),
    "two mappings": ("MAP (@S @O) (N) ; REMOVE (@O) IF (1 (*)) ;", WORDS),
    "windows": ('DELIMITERS = "<.>" ; REMOVE (V) IF (-1 (>>>)) ;', WORDS + STOP + WORDS),
    "across windows": ('DELIMITERS = "<.>" ; REMOVE (V) IF (*-1W (CLB)) ;', WORDS + STOP + WORDS),
    "a soft delimiter": ('SOFT-DELIMITERS = "<b>" ; REMOVE (V) IF (-1 (>>>)) ;', WORDS * 200),
    "a cohort with no readings": ('REMOVE (V) IF (-1 ("<z>")) ;', '"<z>"\n' + WORDS),
    "a lemma alone": ('REMOVE (V) IF (-1 ("z")) ;', '"<z>"\n\t"z"\n' + WORDS),
    "a quotation mark as a lemma": ("REMOVE (V) ;", '"<">"\n\t""" N\n\t""" V\n'),
    "cohort tags": ("REMOVE (V) IF (-1 (big)) ;", '"<z>" big\n\t"z" A\n' + WORDS),
    "text between words": (r"REMOVE (V) IF (-1 (META:/<p>/r)) ;", STOP + "<p>\n" + WORDS),
    "a set by its name": ('LIST a = V ; STATIC-SETS = a ; REMOVE ("(a)"r VSTR:SET:$1) ;', WORDS),
}
APERTIUM_CASES = {
    "the last part is the reading": "REMOVE (v) IF (-1 (adv)) ;",
    "sub-readings": "REMOVE (v) IF (-1/1 (mod)) ;",
    "the first part is the reading": "SUBREADINGS = LTR ; REMOVE (v) IF (-1 (mod)) ;",
    "an unknown word": 'REMOVE (v) IF (1 ("\\\\*.*"r)) ;',
    "a tag is added": "ADD (@x) (n) ;",
}
UNITS = "[<b>]^cannot/can<mod>+not<adv>$ [[t:i]]^go/go<n>/go<v>$ ^Zq/*Zq$^./.<sent><clb>$\n"
WRITTEN = ["(x)", "(x y)", "(@S)", "(@O)", "(@S @O)", "(<W:3>)"]
CONSTRUCTS = {
    "MAP": lambda r: f"MAP {r.choice(WRITTEN)}",
    "ADD": lambda r: f"ADD {r.choice(WRITTEN)}",
    "REPLACE": lambda r: f"REPLACE {r.choice(WRITTEN[:3])}",
    "SUBSTITUTE": lambda r: f"SUBSTITUTE ({r.choice(['sg', 'N pl', 'gen'])}) {r.choice(WRITTEN)}",
    "APPEND": lambda r: 'APPEND ("new" N x)',
    "COPY": lambda r: f"COPY (x) {r.choice(['', 'EXCEPT (sg)'])}",
    "UNMAP": lambda r: f"MAP (@S) (N) ; UNMAP {r.choice(['', 'UNSAFE'])}",
    "variable strings": lambda r: 'ADD (VSTR:<%u$1>) ("(.).*"r) +',
    "numeric tags": lambda r: f"REMOVE (<W{r.choice(['>1', '<2', '=MAX', '=MIN'])}>) +",
    "META": lambda r: "REMOVE (META:/p/r) +",
    "PARENTHESES": lambda r: f"REMOVE {r.choice(['', 'ENCL_INNER', 'ENCL_OUTER', 'ENCL_FINAL'])}",
    "regex unification": lambda r: "REMOVE KEEPORDER $$Lemma IF (-1 $$Lemma) ; SELECT",
    "choosing": lambda r: r.choice(["SELECT", "REMOVE", "IFF"]),
}


@pytest.mark.parametrize("trace", [False, True])
@pytest.mark.parametrize(("rules", "stream"), CG_CASES.values(), ids=CG_CASES)
def test_it_writes_what_vislcg3_writes(write, rules, stream, trace):
    need("vislcg3")
    path = write("g.cg3", rules + "\n")
    expected = run("vislcg3", "-g", path, *["--trace"] * trace, stdin=stream)[0]
    assert expected.split() != stream.split()
    assert Grammar.load(path).run(stream, trace=trace).split() == expected.split()


@pytest.mark.parametrize("rules", APERTIUM_CASES.values(), ids=APERTIUM_CASES)
def test_it_writes_what_cg_proc_writes(write, tmp_path, rules):
    need("cg-proc")
    run("cg-comp", path := write("g.cg3", rules + "\n"), tmp_path / "g.bin")
    expected = run("cg-proc", tmp_path / "g.bin", stdin=UNITS)[0]
    assert expected != UNITS
    assert cli("grammar", "run", path, stdin=UNITS)[0] == expected


def random_stream(random):
    lines = []
    for _ in range(30):
        for form, readings in zip(*generating.sentence(random, 7), strict=True):
            lines.append(f'"<{form}>"')
            for lemma, tag, *_ in readings:
                lines.append(f'\t"{lemma}" {tag.replace("|", " ")} <W:{random.randint(0, 3)}>')
            lines += ["<p>"] * (random.random() < 0.2)
        lines += ['"<END>"', '\t"END" CLB']
    return "\n".join(lines) + "\n"


def cohorts(stream):
    """Older releases of vislcg3 leave a mapping tag where it was added, and not last."""
    stream = re.sub(r"(?m)( @\S+)((?: [^@\s]+)+)$", r"\2\1", stream)
    return [sorted(filter(None, cohort.split("\n"))) for cohort in stream.split('"<')]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("construct", CONSTRUCTS)
def test_a_random_grammar_leaves_what_vislcg3_leaves(write, construct, seed):
    need("vislcg3")
    random = Random(f"{construct} {seed}")
    text = generating.grammar(random)[0] + 'LIST Lemma = ".*"r ;\n'
    text += 'PARENTHESES = ("<ab>" "<ba>") ;\n' * (construct == "PARENTHESES")
    for _ in range(2):
        start, target = CONSTRUCTS[construct](random), random.choice(["(N)", "Marked", "Mixed"])
        text += f"{start} {target} IF ({generating.place(random)}) ;\n"
    text += "SECTION\nREMOVE (V) IF (1 (x) OR (@S)) ;\nSELECT (@O) IF (-1C Nominal) ;\n"
    path, stream = write("g.cg3", text), random_stream(random)
    expected = run("vislcg3", "-g", path, stdin=stream)[0]
    assert cohorts(Grammar.load(path).run(stream)) == cohorts(expected), text


def test_nested_with_blocks_see_their_contexts(write):
    inner = 'WITH (N) { ADD (x) (N) IF (jT ("a")) ; } ;'
    rules = f'WITH ("a") IF (1 (N)) {{ REMOVE (_C1_ V) ; {inner} }} ;'
    found = Grammar.load(write("g.cg3", rules)).run(WORDS)
    assert found == '"<a>"\n\t"a" N x\n\t"a" V\n"<b>"\n\t"b" N\n\n'


def test_a_skipped_rule_is_named_with_those_that_depend_on_it(write):
    path = write("g.cg3", "ADD SUB:* (gap) (N) ;\nREMOVE (V) IF (1 (gap)) ;\n")
    with pytest.warns(Notice, match="refuses too; skipped line 1; the rules on line 2 depend"):
        Grammar.load(path)


def test_the_cache_notices_a_changed_include(write):
    path = write("g.cg3", "INCLUDE sets.cg3 ;\nREMOVE Bad ;\n")
    for bad, left in (("V", "N"), ("N", "V")):
        write("sets.cg3", f"LIST Bad = {bad} ;\n")
        assert Grammar.load(path).run(WORDS).split()[2] == left
