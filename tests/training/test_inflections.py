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


@pytest.fixture(scope="module")
def labelled():
    need("hunspell")
    names = {"fr": ("fr_sequoia", "fr_FR"), "hu": ("hu_szeged", "hu_HU")}
    return {
        language: train(corpus(name, "train"), method="hmm", dictionary=dictionary)
        for language, (name, dictionary) in names.items()
    }


@pytest.mark.parametrize(
    ("language", "form", "tag", "right"),
    [
        ("fr", "bougea", "VERB|Tense=Past|Person=3|Number=Sing", "bouger"),
        ("fr", "tendit", "VERB|Tense=Past|Person=3|Number=Sing", "tendre"),
        ("fr", "cousait", "VERB|Tense=Imp|Person=3|Number=Sing", "coudre"),
        ("fr", "aimais", "VERB|Tense=Imp|Person=1|Number=Sing", "aimer"),
        ("fr", "bergères", "NOUN|Gender=Fem|Number=Plur", "bergère"),
        ("hu", "legnehezebb", "ADJ|Degree=Sup|Case=Nom|Number=Sing", "nehéz"),
        ("hu", "15%-kal", "NUM|Case=Abl", "15%"),
    ],
)
def test_what_a_dictionary_with_labels_states_is_not_overruled(
    labelled, language, form, tag, right
):
    assert labelled[language].lemmatise(form, tag) == right


def test_a_lemma_may_be_in_the_dictionary_by_a_prefix(with_dictionary):
    assert lemma(with_dictionary, "She deferred it.", "deferred") == "defer"


def test_a_new_name_keeps_its_capital(labelled):
    assert lemma(labelled["hu"], "Látta Galiciát is.", "Galiciát") == "Galicia"


def test_a_dictionary_s_word_gets_no_mark_before_a_piece_that_is_no_word(labelled):
    assert lemma(labelled["hu"], "Ő átkozta a napot.", "átkozta") == "átkoz"


def test_a_change_inside_that_several_words_have_does(english):
    assert english.lemmatise("swam", "VERB|VBD") == "swim"


def test_an_edit_keeps_a_letter_of_the_word(english):
    assert english.lemmatise("ought", "VERB|VBD") == "ought"


@pytest.mark.parametrize(
    ("form", "tag"), [("mutatá", "VERB|Tense=Past"), ("§-ában", "NOUN|Case=Ine")]
)
def test_nothing_is_added_to_make_a_lemma_that_is_no_word(labelled, form, tag):
    assert form.startswith(labelled["hu"].lemmatise(form, tag))


@pytest.mark.parametrize(
    ("form", "tag", "start"),
    [("kantoi", "VERB|Tense=Past", "kant"), ("§:ssä", "NOUN|Case=Ine", "§")],
)
def test_a_first_letter_stays_and_a_sign_gets_no_new_ending(model, form, tag, start):
    lemma = Tagger.load(model("hmm", "fi_tdt_small")).lemmatise(form, tag)
    assert lemma.startswith(start)
    assert ":" not in lemma


def test_a_unit_that_the_dictionary_knows_loses_its_ending(labelled):
    assert labelled["hu"].lemmatise("km-re", "NOUN|Case=Sbl") == "km"


def test_a_form_with_two_lemmas_lends_that_of_the_nearer_tag(english):
    assert english.lemmatise("lay", "VERB|VBD|Number=Plur|Person=3") == "lie"


def test_a_dictionary_s_stem_that_is_itself_inflected_leads_on_to_the_lemma(write):
    write("d.aff", "SET UTF-8\nSFX L Y 2\nSFX L 0 li r\nSFX L n t n\n")
    row = "1\t{}\t{}\tVERB\t_\tTense=Past\t_\t_\t_\t_\n\n".format
    stems = [first + second for first in "bdgk" for second in ("ara", "ola", "ine")]
    text = "".join(row(f"{stem}t", f"{stem}n") for stem in stems) + row("umer", "umereti")
    dictionary = write("d.dic", "13\numer/L\n" + "".join(f"{stem}n/L\n" for stem in stems))
    tagger = train(write("c.conllu", text), method="hmm", dictionary=dictionary)
    assert tagger.lemmatise("umerli", "VERB") == "umereti"
