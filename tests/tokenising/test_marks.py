"""Marks inside words, and single quotation marks."""

import pytest

from wfst_tagger import Tagger, train
from wfst_tagger.tokenising.quotes import paired_quotes


def words(tagger, text):
    return [word for sentence in tagger.tag_text(text) for word in sentence]


def test_a_mark_inside_a_word_follows_it(write):
    def sentence(token, mark):
        rows = [
            ("1", "սա"),
            ("2-3", token),
            ("2", token.replace(mark, "")),
            ("3", mark),
            ("4", "։"),
        ]
        tagged = ((n, f, *((f, "X") if n.isdigit() else "__")) for n, f in rows)
        return "".join("\t".join([*row, *"______"]) + "\n" for row in tagged) + "\n"

    seen = [("ո՞վ", "՞"), ("ինչո՞ւ", "՞"), ("ե՛կ", "՛")]
    tagger = train(write("c.conllu", "".join(sentence(*pair) for pair in seen)), method="hmm")
    found = [word.form for word in words(tagger, "Փակի՛ր կարդացե՞լ գնա՞ ո՛՞վ ՞ ի՜նչ")]
    assert found == ["Փակիր", "՛", "կարդացել", "՞", "գնա", "՞", "ով", "՛", "՞", "՞", "ինչ", "՜"]


def test_armenian_marks(model):
    tagger = Tagger.load(model("hmm", "hy_armtdp"))
    found = [word.form for word in words(tagger, "Ինչ գեղեցի՜կ քաղաք է։")]
    assert found == ["Ինչ", "գեղեցիկ", "՜", "քաղաք", "է", "։"]


@pytest.mark.parametrize(
    "text",
    [
        "she said <it's fine> to them",
        "the book <One Night> and the word <cat>.",
        "<Go home!> and (<so>)",
        "<un po' di pane> e un po' di vino",
        "rock 'n' roll in the '90s, and the dogs' bowls",
        "he 'n she said <no, 'n no>",
        "the word <n> alone",
        "<pneumonoultramicroscopicsilicovolcano is> long",
        "a 'lost mark, and <a pair>",
        "''two'' and the dogs' and cats' bowls",
    ],
)
def test_which_apostrophes_are_quotation_marks(text):
    typed = text.replace("<", "'").replace(">", "'")
    known = {"po'", "'n"} | ({"'n'"} if "rock" in text else set())
    assert sorted(paired_quotes(typed, known.__contains__)) == [
        at for at, sign in enumerate(text) if sign in "<>"
    ]


@pytest.mark.parametrize("marks", ["''", "‘’"])
def test_welsh_quotations_and_apostrophes(model, marks):
    text = "Dywedodd hi {}mae'n braf{} wrth y plant. Mae'r gair {}cath{} yn fyr.".format(*marks * 2)
    found = words(Tagger.load(model("hmm", "cy_ccg")), text)
    assert [word.form for word in found if word.upos == "PUNCT"] == [*marks, ".", *marks, "."]
    assert {"'n", "'r", "braf", "cath"} <= {word.form for word in found}


@pytest.mark.parametrize("marks", ["''", "‘’"])
def test_single_marks_are_tagged_as_the_corpus_tags_its_quotations(marks):
    quoted = [("say", "say", "V"), ('"', '"', "Q"), ("hi", "hi", "N"), ('"', '"', "Q")]
    tagger = train([quoted] * 5 + [[("'", "a", "AUX"), ("say", "say", "V")]], method="hmm")
    found = words(tagger, "say {}hi{}".format(*marks))
    assert [word[:3] for word in found[1::2]] == [(mark, mark, "Q") for mark in marks]
