"""Floors on the shared corpora. benchmarks/ has the figures themselves."""

from random import Random

import pytest

from benchmarks.accuracy import baseline
from tests.support import corpus
from wfst_tagger import Tagger, train
from wfst_tagger.evaluation.accuracy import evaluate
from wfst_tagger.evaluation.tokens import evaluate_raw
from wfst_tagger.formats.corpus import read_corpus

HUNPOS = {"en_ewt": 91.42, "hu_szeged": 86.39, "fi_ftb1": 90.72, "fi_tdt1": 90.42}


def measured(tagger, name, split="test"):
    return evaluate(tagger.engine, read_corpus([corpus(name, split)]))


@pytest.mark.parametrize("name", HUNPOS)
def test_the_counted_methods_beat_their_peers(model, name):
    hmm, contextual, bigram = (
        measured(Tagger.load(model(m, name)), name)["tag"] for m in ("hmm", "contextual", "bigram")
    )
    assert hmm >= HUNPOS[name]
    assert contextual >= HUNPOS[name] + 0.4
    assert bigram > baseline(corpus(name, "test").parent)


@pytest.mark.parametrize(
    ("name", "tags", "lemmas"), [("en_ewt", 93.8, 96.8), ("hu_szeged", 90.0, 89.0)]
)
def test_the_crf_is_accurate_calibrated_and_small(model, name, tags, lemmas):
    tagger = Tagger.load(model("crf", name))
    result = measured(tagger, name)
    assert result["tag"] >= tags
    assert result["lemma"] >= lemmas
    assert measured(tagger, name, "dev")["calibration_error"] < 2
    assert model("crf", name).stat().st_size < 12e6


def test_a_lexicon_with_other_tags_is_mapped():
    tagger = train(
        corpus("fi_ftb1", "train"), method="hmm", lexicons=[corpus("fi_ftb1", "omorfi.tsv")]
    )
    result = measured(tagger, "fi_ftb1")
    assert result["tag"] >= 95.26
    assert result["lemma"] >= 97.6


@pytest.mark.parametrize("name", ["en_ewt", "hu_szeged"])
def test_the_default_beam_costs_next_to_nothing(model, name):
    exact, beamed = (
        measured(t, name, "dev")["tag"]
        for t in (Tagger.load(model("hmm", name), beam=None), Tagger.load(model("hmm", name)))
    )
    assert exact - beamed < 0.05


def test_score_prefers_a_sentence_to_its_copy_with_two_letters_swapped(model):
    tagger, random, results = Tagger.load(model("hmm", "en_ewt")), Random(0), []
    for sentence in read_corpus([corpus("en_ewt", "dev")]):
        forms = sentence.forms
        if places := [
            (i, j)
            for i, f in enumerate(forms)
            if f.isalpha()
            for j in range(len(f) - 1)
            if f[j] != f[j + 1]
        ]:
            i, j = random.choice(places)
            swapped = forms[i][:j] + forms[i][j + 1] + forms[i][j] + forms[i][j + 2 :]
            results.append(
                tagger.score(forms) < tagger.score([*forms[:i], swapped, *forms[i + 1 :]])
            )
    assert sum(results) / len(results) >= 0.97


@pytest.mark.parametrize(
    ("name", "tokens", "sentences"), [("en_ewt", 98.5, 79), ("hu_szeged", 99.5, 96)]
)
def test_raw_text_is_split_as_the_corpus_splits_it(model, name, tokens, sentences):
    found = evaluate_raw(
        Tagger.load(model("hmm", name)).engine, read_corpus([corpus(name, "test")])
    )
    assert found["tokens"] >= tokens
    assert found["sentences"] >= sentences


@pytest.mark.parametrize("name", ["en_ewt", "hu_szeged", "fi_tdt_small"])
def test_the_shipped_grammars_help_the_hmm(model, name):
    ruled = train(
        corpus(name, "train"),
        dev=corpus(name, "dev"),
        method="hmm",
        grammars=[name[:2]],
        strict=True,
    )
    assert (
        measured(ruled, name)["tag"] >= measured(Tagger.load(model("hmm", name)), name)["tag"] + 0.5
    )
