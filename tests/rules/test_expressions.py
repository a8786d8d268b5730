"""Constraints as regular expressions and acceptors, whose symbols overlap."""

import pynini
import pytest

from tests.support import need, run
from wfst_tagger import Reading, Tagger, TaggerError

READINGS = [
    [Reading("a", "DET"), Reading("a", "ADJ")],
    [Reading("dog", "NOUN|NNS|Number=Plur"), Reading("cat", "NOUN|NN|Number=Sing")],
]


def allowed(model, grammar):
    taggings = Tagger.load(model(), grammars=[grammar], beam=None).nbest(
        ["a", "b"], 9, readings=READINGS
    )
    return {f"{t.words[0].upos} {t.words[1].lemma}" for t in taggings if not t.breaches}


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("DET ?", {"DET dog", "DET cat"}),
        ("? [NOUN & Number=Plur]", {"DET dog", "ADJ dog"}),
        ("? [NOUN - Number=Plur]", {"DET cat", "ADJ cat"}),
        ('~$[ADJ "dog"]', {"DET dog", "DET cat", "ADJ cat"}),
        ("Number=Sing => DET _", {"DET dog", "DET cat", "ADJ dog"}),
        ('NOUN => [ADJ & "<a>"] _ .#.', {"ADJ dog", "ADJ cat"}),
        ("define Bare \\DET ; Bare NOUN", {"ADJ dog", "ADJ cat"}),
    ],
)
def test_an_expression_allows_what_it_says(expression, expected, model, write):
    assert allowed(model, write("c.regex", f"{expression} ;")) == expected


@pytest.mark.parametrize("order", [1, -1])
def test_a_word_matches_every_symbol_that_holds_of_it(order, model):
    table = pynini.SymbolTable()
    for symbol in ["<eps>", *["DET", "ADJ", "NOUN", '"dog"'][::order]]:
        table.add_symbol(symbol)
    fst = pynini.union(*(pynini.accep(s, token_type=table) for s in ["DET NOUN", 'ADJ "dog"']))
    fst.set_input_symbols(table).set_output_symbols(table)
    assert allowed(model, fst) == {"DET dog", "DET cat", "ADJ dog"}


def test_an_hfst_file_is_a_grammar(model, tmp_path):
    need("hfst-regexp2fst")
    run("hfst-regexp2fst", "-o", tmp_path / "c.hfst", stdin="ADJ ?\n")
    assert allowed(model, tmp_path / "c.hfst") == {"ADJ dog", "ADJ cat"}


def test_a_wrong_expression_names_its_line(model, write):
    with pytest.raises(TaggerError, match=r"c\.regex:2: "):
        allowed(model, write("c.regex", "DET ? ;\n[ DET ? ;\n"))
