"""A lexicon's abbreviations, given to `tag` or to `train`."""

import pytest

from tests.support import SAMPLE, corpus, sentences
from wfst_tagger import Tagger, train

LISTED = ["et al.", "vol.", "Capt.", "kb.", "pl.", "i.m.", "u. a.", "M."]


@pytest.fixture(scope="module", params=["tag", "train", "en_ewt", "hu_szeged", "fr_sequoia"])
def listing(request, model, tmp_path_factory):
    path = tmp_path_factory.mktemp("lexicon") / "clipped.tsv"
    path.write_text("".join(f"{form}\t{form}\tADV\n" for form in LISTED))
    if request.param == "train":
        return train(SAMPLE, method="hmm", lexicons=[path])
    return Tagger.load(
        model("hmm", None if request.param == "tag" else request.param), lexicons=[path]
    )


@pytest.mark.parametrize(
    ("text", "token"),
    [
        ("See Moreno et al. (2019) for more.", "et al."),
        ("See Moreno et\nal., 2019, for more.", "et al."),
        ("See vol. II for more.", "vol."),
        ("See vol. I, page 3.", "vol."),
        ("Vol. 3 is lost.", "Vol."),
        ("We met Capt. Good there.", "Capt."),
        ("We met CAPT. BROWN there.", "CAPT."),
        ("A ház kb. 30 éves.", "kb."),
        ("A ház kb.30 éves.", "kb."),
        ("Sok ház, pl. Budán, ilyen.", "pl."),
        ("Sok ház (pl.: Budán) ilyen.", "pl."),
        ("Nagy, i.m. 12.", "i.m."),
        ("Es kamen u. a. Meier und Schulz.", "u. a."),
        ("On a vu M. Le Roux hier.", "M."),
    ],
)
def test_it_is_one_token_and_ends_no_sentence(listing, text, token):
    (words,) = listing.tag_text(text)
    assert token in [word.form for word in words]


def test_a_function_word_with_a_capital_still_starts_one(model, write):
    tagger = Tagger.load(model("hmm", "en_ewt"), lexicons=[write("l.tsv", "et al.\t_\tX\n")])
    parts = ["It is in Moreno et al.", "They found nothing."]
    assert sentences(tagger, " ".join(parts)) == parts


def test_a_full_word_that_is_spelt_the_same_keeps_its_stop_apart(write):
    lexicon = write("l.tsv", "art.\tarticle\tNOUN\n")
    tagger = train(corpus("en_ewt", "train"), method="hmm", lexicons=[lexicon])
    found = tagger.tag_text("See art. 5 of the law. We like art. Paul does not.")
    forms = [[word.form for word in words] for words in found]
    assert (forms[0][1], forms[1]) == ("art.", ["We", "like", "art", "."])


def test_it_keeps_an_ending_where_the_corpus_s_words_do(model, write):
    tagger = Tagger.load(model("hmm", "hu_szeged"), lexicons=[write("l.tsv", "Zrt.\t_\tPROPN\n")])
    assert "Zrt.-nek" in [word.form for word in tagger.tag_text("A Kék Zrt.-nek van háza.")[0]]


def test_a_hard_one_ends_none(model, write):
    tagger = Tagger.load(model("hmm", "en_ewt"), lexicons=[write("l.tsv", "vid.\t_\tX\thard\n")])
    assert len(tagger.tag_text("It is a play, vid. The Tempest.")) == 1


def test_an_ending_that_is_spelt_like_one_is_not_torn_off(model, write):
    lexicon = write("l.tsv", "n.\tnoin\tADV\n")
    tagger = Tagger.load(model("hmm", "fi_tdt_small"), lexicons=[lexicon])
    first, _ = tagger.tag_text("Hän tuntee YK:n. Matti tuli.")
    assert [word.form for word in first[2:]] == ["YK:n", "."]
