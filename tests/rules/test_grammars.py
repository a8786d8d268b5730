import json
from random import Random

import pynini
import pytest

from tests.support import APERTIUM, ROOT, SAMPLE, cli, need, run, same_paths
from wfst_tagger import Notice, Reading, Tagger, TaggerError, train
from wfst_tagger.rules.joint.translation import JointGrammar
from wfst_tagger.rules.syntax.texts import GrammarTexts

FLIES = ["The", "flies", "are", "here"]


@pytest.fixture
def ruled(model, write):
    return lambda text, **options: Tagger.load(model(), grammars=[write("g.cg3", text)], **options)


def test_a_hard_rule_gets_its_reading_whatever_the_beam(ruled, tagger):
    assert tagger.tag(FLIES)[1].upos == "NOUN"
    words = ruled('SELECT (VERB) IF (-1 ("<the>"i)) ;', beam=0.01).tag(FLIES)
    assert words[1].upos == "VERB"


def test_a_soft_rule_adds_its_weight(ruled, tagger):
    best = ruled('"<flies>" REMOVE (NOUN) ; # why not: weight=0.25').nbest(FLIES, 1)[0]
    assert (best.cost, best.breaches) == (pytest.approx(tagger.nbest(FLIES, 1)[0].cost + 0.25), 0)
    assert ruled('"<flies>" REMOVE (NOUN) ; # weight=50', beam=0.01).tag(FLIES)[1].upos != "NOUN"


def test_with_no_path_left_the_fewest_breaches_win(ruled):
    rules = '"<a>" IFF (NOUN) (1 (NOUN)) ;\n"<b>" IFF (NOUN) (-1 (VERB)) ;'
    readings = [[Reading("x", "NOUN|NN|Number=Sing"), Reading("x", "VERB|VB|VerbForm=Inf")]] * 2
    assert [t.breaches for t in ruled(rules).nbest(["a", "b"], 4, readings=readings)] == [1] * 4


def test_a_tag_map_lets_a_foreign_grammar_run(ruled, write):
    tag_map = write("map.tsv", "det\tDET\nvblex\tAUX\nvblex\tVERB\n")
    assert (
        ruled('"<flies>" SELECT (vblex) IF (-1 ("<The>")) ;', tag_map=tag_map).tag(FLIES)[1].upos
        == "VERB"
    )


@pytest.mark.parametrize(
    ("rule", "choices"),
    [
        ("SUB:1 (x)", {1}),
        ("SUB:-1 (x)", {1}),
        ("SUB:* (x)", {1}),
        ("(x)", {0, 1}),
        ("(NOUN) (0/1 (x))", {1}),
    ],
)
def test_rules_see_sub_readings(ruled, rule, choices):
    readings = [[Reading("a", "NOUN", sub_readings=(("b", "x"),)), Reading("a", "VERB")]]
    assert {
        t.words[0].choice
        for t in ruled(f"REMOVE {rule} ;").nbest(["a"], 2, readings=readings)
        if not t.breaches
    } == choices


def test_a_model_stores_its_grammar_and_a_given_one_replaces_it(write, tmp_path):
    train(SAMPLE, method="hmm", grammars=[write("g.cg3", '"<flies>" SELECT (VERB) ;')]).save(
        path := tmp_path / "m"
    )
    (tmp_path / "g.cg3").unlink()
    assert Tagger.load(path).tag(FLIES)[1].upos == "VERB"
    assert (
        Tagger.load(path, grammars=[write("other.cg3", "REMOVE (X) ;")]).tag(FLIES)[1].upos
        == "NOUN"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "LIST N = n ;\nREMOVE N IF (1 N ;",
            r"g.cg3:2:18: expected .*`\)`.*\n  REMOVE N IF \(1 N ;\n {19}\^",
        ),
        ("REMOVE (n", "g.cg3:1:.*end of the file"),
        ("REMOVE Nouns ;", "1:8: the set Nouns is not defined"),
        ("REMOVE (n) (T:x) ;", "the template x is not defined"),
        ("REMOVE (n) (one (v)) ;", "expected a position"),
        ("# weight=2\nREMOVE (n) ;", "1:3: a weight goes"),
        ("REMOVE (n) # weight=2\n;", "a weight goes"),
        ("LIST N = n ; # weight=2", "a weight goes"),
        ("REMOVE (n) ; # weight=-1", "not `-1`"),
        ("REMOVE (n) ; # weight=2,5", "not `2,5`"),
        ("INCLUDE g.cg3 ;", "includes itself"),
        ("INCLUDE none.cg3 ;", "no such file"),
        ("REMOVE (n) " + "(" * 500 + "1 (v)" + ")" * 500 + " ;", "limit of 64"),
    ],
)
def test_an_error_shows_its_place(ruled, text, message):
    with pytest.raises(TaggerError, match=message):
        ruled(text)


def test_what_is_unsupported_is_reported_once_with_its_lines(ruled):
    text = 'MAP (@S) (n) ;\n"<a;>" MAP (@O) (n) # a; b\n (1 ("c;")) ;\n'
    text += "REMOVE (n) (p (v)) ;\nREMOVE (n) ;"
    with pytest.warns(Notice) as notices:
        assert len(ruled(text).engine.additions.rules.program.rules) == 1
    assert [str(n.message).partition("supported: ")[2] for n in notices] == [
        "MAP; skipped lines 1, 2",
        "dependencies; skipped line 4",
    ]
    with pytest.raises(TaggerError, match="--strict refuses"):
        ruled(text, strict=True)


def test_a_rule_that_would_explode_is_refused_by_line(write):
    doubling = "".join(f"TEMPLATE t{n + 1} = (T:t{n}) OR (T:t{n}) ;\n" for n in range(40))
    text = "REMOVE (n) (**1 (a) LINK 30 (b)) ;\nREMOVE (n) (T:t40) ;\nTEMPLATE t0 = 1 (a) ;\n"
    text += doubling
    assert [
        (s.line, "explode" in s.reason)
        for s in JointGrammar([GrammarTexts.open(write("g.cg3", text))]).skipped
    ] == [
        (1, True),
        (2, True),
    ]


@pytest.mark.parametrize("size", [290, 3000])
def test_a_long_run_of_unseen_words_gets_a_tagging(model, size):
    random = Random(0)
    words = ["".join(random.choices("abcdeginorst", k=6)) for _ in range(size)]
    assert len(Tagger.load(model(), grammars=["en"]).nbest(words, 2)[1].words) == size


def test_a_grammar_holds_on_a_very_long_sentence(model):
    assert (
        len(Tagger.load(model(), grammars=["en"]).tag(["I", "have", "flies", "and", "Dogs"] * 400))
        == 2000
    )


@pytest.mark.parametrize("name", ["en", "fi", "hu"])
def test_vislcg3_accepts_the_shipped_grammars(name):
    need("vislcg3")
    run("vislcg3", "--grammar-only", "--grammar", ROOT / "grammars" / f"{name}.cg3")
    assert JointGrammar([GrammarTexts.open(name)]).skipped == []


def test_apertiums_grammar_compiles(tmp_path):
    need("vislcg3", APERTIUM)
    run(
        "vislcg3",
        "-g",
        APERTIUM / "eng-cat.rlx.bin",
        "--grammar-only",
        "--grammar-out",
        tmp_path / "g",
    )
    result = json.loads(cli("grammar", "check", tmp_path / "g", "--json")[0])
    assert result["compiled"] >= 0.95 * result["rules"] > 190


def test_check_suggests_near_tags(model, write):
    assert (
        "g.cg3:2: the model never gives the tag Plur; did you mean Number=Plur?"
        in cli("grammar", "check", write("g.cg3", "\nREMOVE (NOUN Plur) ;"), "-m", model())[0]
    )


def test_report_counts_what_a_rule_fixes_and_breaks(model, write):
    gold = write(
        "gold.tt",
        "".join(
            f"The\tDET|DT|Definite=Def|PronType=Art\nflies\t{tag}\n\n"
            for tag in ["NOUN|NNS|Number=Plur"] * 2
            + ["VERB|VBZ|Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin"]
        ),
    )
    arguments = (
        "grammar",
        "report",
        write("g.cg3", '"<flies>" SELECT:verb (VBZ) ;'),
        gold,
        "-m",
        model(),
    )
    rule = json.loads(cli(*arguments, "--json")[0])["rules"][0]
    assert [rule[key] for key in ("name", "fires", "fixes", "breaks", "gold_breaches")] == [
        "verb",
        3,
        1,
        2,
        2,
    ]
    assert "gold.tt:8: The [flies]" in cli(*arguments)[0]


def test_an_acceptor_constrains_the_whole_sentence(model, tmp_path):
    table = pynini.SymbolTable()
    for symbol in ("<eps>", "NOUN", "*"):
        table.add_symbol(symbol)
    noun, other = (pynini.accep(symbol, token_type=table) for symbol in ("NOUN", "*"))
    one_noun = (other.star + noun + other.star).set_input_symbols(table)
    one_noun.write(tmp_path / "one.fst")
    forms = ["Time", "flies", "walk", "work"]
    found = Tagger.load(model(), grammars=[one_noun], beam=0.01).nbest(forms, 4)
    assert all([word.upos for word in tagging.words].count("NOUN") == 1 for tagging in found)
    same_paths(
        Tagger.load(model(), grammars=[tmp_path / "one.fst"], engine="openfst").nbest(forms, 4),
        found,
    )
    assert Tagger.load(model(), grammars=[one_noun]).nbest(["."], 1)[0].breaches == 1
