"""Words as old type and plain keyboards have them find their readings."""

import pytest

from wfst_tagger import Tagger, train


@pytest.mark.parametrize(
    ("typed", "right"),
    [
        ("Ecoutez bien.", "Écoutez bien."),
        ("Il dit : « Ecoutez bien. »", "Il dit : « Écoutez bien. »"),
        ("Etait-il là ?", "Était-il là ?"),
        ("Il a des oeufs.", "Il a des œufs."),
        ("LE GENERAL ETAIT DEJA PARTI", "LE GÉNÉRAL ÉTAIT DÉJÀ PARTI"),
    ],
)
def test_a_word_gets_the_tag_and_lemma_of_its_right_spelling(french, typed, right):
    (found,), (expected,) = french.tag_text(typed), french.tag_text(right)
    assert [(w.lemma, w.tag) for w in found] == [(w.lemma, w.tag) for w in expected]
    assert all(word.form in typed for word in found)


def test_the_corpus_alone_will_do(model):
    words = Tagger.load(model("hmm", "hu_szeged")).tag(["Igy", "van", "."])
    assert (words[0].form, words[0].lemma) == ("Igy", "így")


def test_a_known_word_and_a_short_name_stay_as_they_are(french):
    lemmas = [word.lemma for word in french.tag(["Entre", "Ete", "et", "les", "coefficients"])]
    assert lemmas == ["entre", "Ete", "et", "le", "coefficient"]


def test_with_a_dictionary_an_old_accent_finds_its_word_too(french):
    assert [word.lemma for word in french.tag(["les", "piéges", "du", "collége"])][1::2] == [
        "piège",
        "collège",
    ]


@pytest.mark.parametrize(
    ("typed", "right"), [("Ecoutez bien .", "Écoutez bien ."), ("Il a eté là", "Il a été là")]
)
def test_the_right_spelling_still_scores_better(french, typed, right):
    assert french.score(right.split()) < french.score(typed.split()) - 3


def test_a_sign_that_the_corpus_hardly_has_is_tagged_as_its_usual_one(model):
    (words,) = Tagger.load(model("hmm", "hu_szeged")).tag_text("- Igen - mondta -- « jó ».")
    signs = [(word.lemma, word.upos) for word in words if not word.form.isalpha()]
    assert signs == [(sign, "PUNCT") for sign in ["-", "-", "--", "«", "»", "."]]


@pytest.mark.parametrize("spelling", ["oe", "œ"])
def test_a_word_has_one_lemma_however_its_ligature_is_typed(french, spelling):
    words = french.tag(f"Le c{spelling}ur et les c{spelling}urs".split())
    assert words[1].lemma == words[4].lemma == french.tag(["Le", "coeur"])[1].lemma


def test_the_mark_of_italics_is_no_word(french):
    (words,) = french.tag_text("Le patron de la _Jeune-Amélie_ dormait.")
    assert {(word.lemma, word.upos) for word in words if word.form == "_"} == {("_", "PUNCT")}


def test_a_corpus_that_has_only_backquotes_lends_their_tag(write):
    rows = "``\tPUNCT\nSay\tVERB\nit\tPRON\n''\tPUNCT\n\n"
    signs = "".join(f"it\tPRON\n{sign}\tSYM\n\n" for sign in "+%=$<>^&")
    tagger = train(write("c.tsv", 6 * rows + signs), method="hmm")
    assert [word.tag for word in tagger.tag(["it", "«", "it", "»"])[1::2]] == ["PUNCT", "PUNCT"]


def test_a_rare_sign_keeps_a_tag_of_its_own(write):
    text = 6 * "go\tVERB\n.\tPUNCT|Stop\n\n" + "go\tVERB\n?\tPUNCT|Question\n\n"
    assert "Question" in train(write("c.tsv", text), method="hmm").tag(["go", "?"])[1].tag
