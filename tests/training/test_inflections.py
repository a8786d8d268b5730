"""A lemma must inflect back to its form, and an irregular word keeps its edit to itself."""

import pytest

from tests.support import corpus, need
from wfst_tagger import Tagger, train


def lemma(tagger, text, form):
    return next(
        word.lemma for words in tagger.tag_text(text) for word in words if word.form == form
    )


@pytest.fixture(scope="module")
def english(model):
    return Tagger.load(model("hmm", "en_ewt"))


@pytest.fixture(scope="module")
def with_dictionary():
    need("hunspell")
    return train(corpus("en_ewt", "train"), method="hmm", dictionary="en_US")


@pytest.mark.parametrize(
    ("form", "right"),
    [
        ("peeped", "peep"),
        ("growled", "growl"),
        ("gasped", "gasp"),
        ("startled", "startle"),
        ("crowned", "crown"),
        ("lagged", "lag"),
        ("trotted", "trot"),
        ("gummed", "gum"),
        ("receded", "recede"),
        ("moaned", "moan"),
    ],
)
def test_a_known_word_that_would_be_written_otherwise_does_not_win(with_dictionary, form, right):
    assert lemma(with_dictionary, f"She {form} at him.", form) == right


@pytest.mark.parametrize(
    ("form", "right"), [("wandered", "wander"), ("leaned", "lean"), ("jogged", "jog")]
)
def test_nor_with_no_dictionary(english, form, right):
    assert lemma(english, f"She {form} there.", form) == right


def test_an_irregular_edit_does_not_spread(english, with_dictionary):
    for tagger in (english, with_dictionary):
        assert lemma(tagger, "He ought to know.", "ought") == "ought"
        assert lemma(tagger, "He bade us sit.", "bade") != "bake"


def test_it_serves_the_word_s_own_compounds(english):
    assert lemma(english, "She outgrew it.", "outgrew") == "outgrow"


def test_a_dictionary_s_entry_is_better_than_an_invented_lemma(with_dictionary):
    assert lemma(with_dictionary, "They fled.", "fled") == "fled"


@pytest.mark.parametrize(
    ("name", "text", "right"),
    [
        ("hu_szeged", "A NATO-nak", "NATO"),
        ("hu_szeged", "Az ENSZ-ben", "ENSZ"),
        ("hu_szeged", "Az USA-tól", "USA"),
        ("fi_tdt_small", "Hän on YK:ssa", "YK"),
    ],
)
def test_a_lemma_loses_the_sign_before_an_ending(model, name, text, right):
    assert lemma(Tagger.load(model("hmm", name)), f"{text}.", text.split()[-1]) == right
