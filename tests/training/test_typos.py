"""A row marked `Typo=Yes` gives no reading or lemma to the right spelling."""

import pytest

from tests.support import SAMPLE
from wfst_tagger import Tagger, train


def typo(form, lemma, tag):
    return f"1\t{form}\t{lemma}\t{tag}\tTypo=Yes\t_\t_\t_\t_\n\n"


@pytest.fixture(params=["hmm", "crf"])
def careless(request, write):
    typos = [("the", "to", "ADP\tIN"), ("loose", "lose", "VERB\tVB"), ("teh", "the", "DET\tDT")]
    text = SAMPLE.read_text() + "".join(3 * typo(*row) for row in typos)
    words = write("words.txt", "loose\nlose\n")
    return train(write("typos.conllu", text), method=request.param, dictionary=words)


def test_only_a_misspelling_keeps_its_reading(careless):
    for form in ("the", "The", "loose", "zeh"):
        readings = [tagging.words[0] for tagging in careless.nbest([form], 100)]
        assert not [
            word for word in readings if "Typo" in word.feats or word.lemma in ("to", "lose")
        ]
    assert "the" in [tagging.words[0].lemma for tagging in careless.nbest(["teh"], 100)]


def test_a_piece_of_a_misspelt_contraction_keeps_its_lemma(model):
    tagger = Tagger.load(model("hmm", "en_ewt"))
    assert [word.lemma for word in tagger.tag(["It", "s", "not", "far"])][1] == "be"


@pytest.mark.parametrize("method", ["hmm", "contextual", "crf"])
def test_a_reading_that_is_left_out_does_not_shift_the_others(write, method):
    """Two corpora differ only in whether their typo's form sorts first or last."""
    forms = ["The", "old", "dog", "did", "n't", "bark", "."]
    scores = []
    for form in ("aa", "zz"):
        right = f"1\t{form}a\t{form}a\tNOUN\tNN\t_\t_\t_\t_\t_\n\n"
        text = SAMPLE.read_text() + right + typo(f"{form}a", "to", "ADP\tIN")
        text += typo("teh", "the", "DET\tDT")
        scores.append(train(write("c.conllu", text), method=method).score(forms))
    assert scores[0] == pytest.approx(scores[1], abs=0.01)
