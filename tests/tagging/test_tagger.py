import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

from tests.support import SAMPLE, corpus, run, same_paths, tags
from wfst_tagger import Reading, Tagger, TaggerError, train
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.training.settings import METHODS

SENTENCES = [sentence.forms for sentence in read_corpus([SAMPLE])]
ENGINES = ("kernel", "openfst")


def test_a_word_has_its_lemma_and_columns(tagger):
    word = tagger.tag(["The", "dogs", "barked", "."])[1]
    assert word[:6] == ("dogs", "dog", "NOUN|NNS|Number=Plur", "NOUN", "NNS", "Number=Plur")


def test_an_unseen_word_is_tagged_and_lemmatised_by_its_suffix(tagger):
    word = tagger.tag(["The", "zorbulators", "are", "here", "."])[1]
    assert (word.lemma, word.xpos) == ("zorbulator", "NNS")


@pytest.mark.parametrize("engine", ENGINES)
def test_an_empty_sentence_has_one_empty_tagging(model, engine):
    tagger = Tagger.load(model(), engine=engine)
    assert tagger.tag([]) == []
    assert [tagging.words for tagging in tagger.nbest([], 3)] == [[]]


@pytest.mark.parametrize("method", ["hmm", "crf"])
@pytest.mark.parametrize(
    "forms",
    [["[", "]", "\\", "#", "<eps>", "🙂", "[a]", "_", "a b"], ["qzx", "Wvvk", "ÞØ9", "日本語"]],
)
def test_odd_and_unseen_words_stay_text_on_both_engines(model, method, forms):
    kernel, openfst = (
        Tagger.load(model(method), engine=e, beam=None).nbest(forms, 3) for e in ENGINES
    )
    assert [word.form for word in kernel[0].words] == forms
    same_paths(openfst, kernel)


@pytest.mark.parametrize("method", METHODS)
def test_the_engines_agree_on_generated_models(write, method):
    random = Random(0)
    words = ["".join(random.choices("abK", k=random.randint(1, 3))) for _ in range(25)]
    rows = (
        f"{w}\t{random.choice('NV')}|{random.choice(['Sg', 'Pl', w[-1]])}\n"
        + "\n" * (random.random() < 0.2)
        for w in random.choices(words, k=400)
    )
    trained = train(write("corpus.tt", "".join(rows)), method=method)
    kernel, openfst = (
        Tagger(trained.engine.replace(search=engine, beam=None)) for engine in ENGINES
    )
    for _ in range(25):
        forms = random.choices([*words, "zzz"], k=random.randint(1, 6))
        same_paths(openfst.nbest(forms, 5), kernel.nbest(forms, 5))


@pytest.mark.parametrize("method", ["hmm", "contextual", "bigram", "crf", "perceptron"])
def test_the_engines_agree_on_300_real_sentences(model, method):
    kernel, openfst = (Tagger.load(model(method, "en_ewt"), engine=e, beam=None) for e in ENGINES)
    for sentence in read_corpus([corpus("en_ewt", "dev")])[::6][:300]:
        same_paths(openfst.nbest(sentence.forms, 5), kernel.nbest(sentence.forms, 5))


def test_the_default_beam_finds_the_same_n_best(model, tagger):
    exact = Tagger.load(model(), beam=None)
    for forms in (["Time", "flies"], ["the", "the", "the"], SENTENCES[0]):
        same_paths(tagger.nbest(forms, 20), exact.nbest(forms, 20))


def test_a_result_does_not_depend_on_earlier_sentences(model):
    forwards, backwards = (Tagger.load(model("crf")) for _ in range(2))
    mixed = [[*sentence[3:], "Blorfed", *sentence[:3]] for sentence in SENTENCES]
    expected = [forwards.nbest(forms, 2) for forms in mixed]
    assert [backwards.nbest(forms, 2) for forms in reversed(mixed)] == expected[::-1]


def test_the_cache_of_words_may_fill_up(tagger):
    before = tagger.nbest(SENTENCES[0], 2)
    for start in range(0, 140_000, 70_000):
        assert len(tagger.tag([str(number) for number in range(start, start + 70_000)])) == 70_000
    assert tagger.nbest(SENTENCES[0], 2) == before


@pytest.mark.parametrize("engine", ENGINES)
def test_a_sentence_of_10_000_words_takes_linear_work(model, engine):
    tagger, words = Tagger.load(model(), engine=engine), ["The", "dog", "barked", "at", "flies"]
    assert tags(tagger.tag(words * 2000))[5:10] == tags(tagger.tag(words * 3))[5:10]
    sizes = [tagger.engine.load(words * times).graph().size() for times in (200, 2000)]
    assert sizes[1] <= 10.1 * sizes[0]


def test_score_is_the_cost_of_the_hmm_for_every_method(model, tagger):
    forms = ["The", "dog", "blorfs", "."]
    assert tagger.score(forms) == pytest.approx(tagger.nbest(forms, 1)[0].cost)
    assert Tagger.load(model("crf")).score(forms) == tagger.score(forms)


def test_an_unseen_word_pays_for_its_spelling(tagger):
    seen, plausible, nonsense = (
        tagger.score(["The", word, "barked"]) for word in ("dog", "station", "xqzjvkw")
    )
    assert max(seen, plausible) + 10 < nonsense


def test_confidences_are_probabilities_that_sum_to_one(model):
    tagger = Tagger.load(model(), beam=None)
    taggings = tagger.nbest(["flies"], 100, confidence=True)
    assert len(taggings) > 1
    assert sum(tagging.words[0].confidence for tagging in taggings) == pytest.approx(1)
    assert tagger.tag(["flies"])[0].confidence is None


def test_given_readings_are_chosen_among(tagger):
    readings = [None, [Reading("bark", "VERB"), Reading("barking", "NOUN|NN|Number=Sing")]]
    assert tagger.tag(["The", "bark"], readings=readings)[1][1:3] == (
        "barking",
        "NOUN|NN|Number=Sing",
    )
    assert {t.words[1].choice for t in tagger.nbest(["The", "bark"], 50, readings=readings)} == {
        0,
        1,
    }


def test_decomposed_accents_match_and_come_back_as_they_came(write):
    tagger = train(write("c.tt", "café\tcafé\tN\nx\tx\tV\ny\ty\tV\n\n"), method="hmm")
    assert tagger.tag(["cafe\u0301"])[0][:3] == ("cafe\u0301", "café", "N")


@pytest.mark.parametrize(
    ("forms", "cause"),
    [
        ([""], "empty word"),
        (["a" * 10_001], "limit is 10,000"),
        (["a"] * 100_001, "limit of 100,000"),
        (["\ud800"], "surrogate"),
    ],
)
def test_what_is_past_a_limit_is_refused(tagger, forms, cause):
    with pytest.raises(TaggerError, match=cause):
        tagger.tag(forms)


def test_threads_share_a_tagger(model):
    tagger = Tagger.load(model("crf"), grammars=["en"])
    expected = [tagger.tag(sentence) for sentence in SENTENCES] * 4
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(tagger.tag, SENTENCES * 4)) == expected
    assert list(tagger.tag_many(iter(SENTENCES * 4), jobs=3)) == expected


def test_a_tagger_pickles_without_its_files(model, write):
    files = [
        write("m.wfst", model("crf").read_bytes()),
        write("g.cg3", "REMOVE (NOUN) ;"),
        write("l.tsv", "zog\tzug\tADV\n"),
    ]
    tagger = Tagger.load(files[0], grammars=[files[1]], lexicons=[files[2]], beam=None)
    pickled = pickle.dumps(tagger)
    for file in files:
        file.unlink()
    assert pickle.loads(pickled).nbest(["Time", "flies", "zog"], 3) == tagger.nbest(
        ["Time", "flies", "zog"], 3
    )


def test_tagging_imports_nothing_heavy(model):
    script = f"""
import sys
from wfst_tagger import Tagger
from wfst_tagger.tagging import pipeline
Tagger.load({str(model("crf"))!r}).tag_text("Time flies.")
heavy = {{"numpy", "pynini", "hfst", "lark", "rich", "regex", "inspect"}}
print(sorted(heavy & set(sys.modules)))"""
    assert run(sys.executable, "-c", script)[0] == "[]\n"
