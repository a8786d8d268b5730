"""A dictionary as the teacher of tags and lemmas."""

import json

import pytest

from tests.support import SAMPLE, cli, corpus, need
from wfst_tagger import Reading, Speller, Tagger, train
from wfst_tagger.dictionaries.teacher import open_morphology
from wfst_tagger.evaluation.accuracy import evaluate
from wfst_tagger.files import Source
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request

AFF = "SET UTF-8\nSFX D Y 2\nSFX D 0 d e\nSFX D 0 ed [^e]\nSFX S Y 1\nSFX S 0 s .\n"


@pytest.fixture
def dictionary(write):
    write("tiny.aff", AFF)
    return write("tiny.dic", "3\nglorpe/DS\nblick/DS\nwug/S po:noun\n")


def test_affixes_and_fields_make_the_foreign_tag(dictionary):
    morphology = open_morphology(dictionary, None)
    assert morphology.tags("glorped", "glorped", False) == [f"fl:{ord('D')}|af:d"]
    assert morphology.tags("wugs", "wugs", False) == [f"po:noun|fl:{ord('S')}|af:s"]
    assert morphology.tags("wugged", "wugged", False) == []


def test_the_model_holds_its_dictionary_and_the_speller_uses_it(dictionary, tmp_path):
    path = tmp_path / "model.wfst"
    _, said = cli("train", SAMPLE, "--method", "hmm", "--dictionary", dictionary, "-o", path)
    assert "licence" in said
    dictionary.unlink()
    tagger = Tagger.load(path)
    assert [tagger.lemmatise(form, "VERB") for form in ("glorped", "blicked")] == [
        "glorpe",
        "blick",
    ]
    assert Speller(tagger).suggest(["glorpd"], 0)[0].form in ("glorpe", "glorped")


@pytest.mark.parametrize(
    "content", ["glorpe\n", "glorpe\tglorped\tV;PST\nglorpe\tglorpe\tV;NFIN\n"]
)
def test_a_word_list_or_a_unimorph_table_serves(write, content):
    tagger = train(SAMPLE, method="hmm", dictionary=write("words.tsv", content))
    assert tagger.lemmatise("glorped", "VERB") == "glorpe"


def test_a_missing_dictionary_is_named(tmp_path):
    _, said = cli("train", SAMPLE, "--dictionary", "xx_YY", "-o", tmp_path / "m", status=2)
    assert "xx_YY" in said


def test_hungarian_gains_from_its_dictionary():
    need("/usr/share/hunspell/hu_HU.dic")
    dev = read_corpus([corpus("hu_szeged", "dev")])
    plain, taught = (
        evaluate(train(corpus("hu_szeged", "train"), method="hmm", dictionary=name).engine, dev)
        for name in (None, "hu_HU")
    )
    assert taught["tag"] > plain["tag"] + 1
    assert taught["lemma"] > plain["lemma"] + 1.5


def test_a_stream_s_words_get_the_dictionary_s_clues_as_given_readings_do(write):
    write("words.aff", "SFX S Y 1\nSFX S 0 s .\n")
    stems = {w.lower()[:-1] for s in read_corpus([SAMPLE]) for w in s.forms if w.endswith("s")}
    listed = "".join(f"{stem}/S\n" for stem in sorted(stems) if stem.isalpha())
    tagger = train(SAMPLE, dictionary=write("words.dic", f"{len(stems)}\n{listed}"))
    forms = [f"{stem}s" for stem in sorted(stems) if stem.isalpha()]
    units = "".join(f"^{form}/{form[:-1]}<NOUN>/{form}<NOUN>/{form[:-1]}<VERB>$" for form in forms)
    pieces = Pipeline(tagger.engine, Request("apertium", "jsonl")).run([Source.typed(units, "x")])
    given = [[Reading(f[:-1], "NOUN"), Reading(f, "NOUN"), Reading(f[:-1], "VERB")] for f in forms]
    expected = tagger.nbest(forms, 1, readings=given)[0].cost
    assert json.loads(b"".join(pieces))["cost"] == round(expected, 4)
