"""Spellings that Unicode calls equal."""

import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wfst_tagger import Tagger, train
from wfst_tagger.equivalents import Equivalents, preferred_signs


def words(tagger, text):
    return [word for sentence in tagger.tag_text(text) for word in sentence]


def analysis(tagger, text):
    return [(word.lemma, word.tag) for word in words(tagger, text)]


def trained(*forms):
    """Each form is its own lemma, and has a tag of its own."""
    return train([[(form, form, f"T{n}") for n, form in enumerate(forms)]] * 3, method="hmm")


def test_the_armenian_ligature(model):
    tagger = Tagger.load(model("hmm", "hy_armtdp"))
    text = "Տղան և աղջիկը նաև եկան Երևան։"
    assert analysis(tagger, text.replace("և", "եւ")) == analysis(tagger, text)
    assert analysis(tagger, "Եւ նա եկավ։")[0] == ("և", "CCONJ")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("արև", "արեւ"),
        ("ﬔծ", "մեծ"),
        ("ﺳﻼﻡ", "سلام"),
        ("ﭏה", "אלה"),
        ("ﬠם", "עם"),
        ("ǌega", "njega"),
        ("coŀlegi", "col·legi"),
        ("ſein", "sein"),
        ("µέλι", "μέλι"),
        ("ｶﾞｽ", "ガス"),
        ("น้ำ", "น้\u0e4dา"),
        ("⼈", "人"),
        ("كتاب", "کتاب"),
        ("𝐛𝐨𝐥𝐝", "bold"),
    ],
)
def test_equal_spellings_are_one_word(one, other):
    for seen, typed in ((one, other), (other, one)):
        tagger = trained("x", seen, "y", "z")
        assert tagger.tag(["z", typed])[1][1:3] == tagger.tag(["z", seen])[1][1:3]
        assert tagger.score(["x", typed]) == tagger.score(["x", seen])
        found = words(tagger, f"x {typed} y")
        assert [(word.form, word.tag) for word in found] == [
            ("x", "T0"),
            (typed, "T1"),
            ("y", "T2"),
        ]


def test_a_lexicon_may_spell_a_word_the_other_way(write):
    trained("արև", "x").save(path := write("m", ""))
    for listed, typed in (("բարեւ", "բարև"), ("բարև", "բարեւ")):
        tagger = Tagger.load(path, lexicons=[write("l.tsv", f"{listed}\thello\tT1\n")])
        assert tagger.tag([typed])[0].lemma == "hello"


def test_signs_that_say_more_than_their_letters_are_kept():
    assert Equivalents([]).unified(text := "m² ½ ™ ① Ⅳ ㅋㅋ ﷺ") == text


def test_a_corpus_keeps_the_signs_that_it_prefers():
    assert preferred_signs("，，, ﺳ և և եւ ſ s s") == ["և", "，"]
    assert Equivalents(["，"]).unified("，1,2？") == "，1,2?"


@given(st.text("եւևﬔա ﻼaſｶﾞ\xad’e\u0301ﬁ"), st.sampled_from([[], ["և"]]))
def test_every_letter_has_its_place(text, preferred):
    equivalents = Equivalents(preferred)
    matched, places = equivalents.respelt(text)
    assert unicodedata.is_normalized("NFC", matched)
    assert len(places or f"{text} ") == len(matched) + 1
    assert not places or (places == sorted(places) and places[-1] <= len(text))
    assert equivalents.unified(once := equivalents.unified(text)) == once


@pytest.mark.parametrize("spellings", [("ד״ר", 'ד"ר'), ("ג׳ון", "ג'ון"), ("կ՚ու", "կ’ու")])
def test_a_scripts_own_apostrophes_are_apostrophes(spellings):
    for seen, typed in (spellings, spellings[::-1]):
        found = words(trained("x", seen, "y"), f"x {typed} y")[1]
        assert found[:3] == (typed, seen, "T1")


def test_a_corpus_that_has_both_of_two_like_letters_keeps_them_apart():
    assert [word.tag for word in trained("علي", "علی").tag(["علي", "علی"])] == ["T0", "T1"]
    assert preferred_signs("علي علی") == []
