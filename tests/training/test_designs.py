import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import SAMPLE, cli, same_paths
from wfst_tagger import Tagger, TaggerError, train

VIEWS = st.sampled_from(["tag", "upos", "form", "lemma", "Number", "upos+Number", "lemma+upos"])
WINDOWS = st.tuples(VIEWS, st.lists(VIEWS | st.just("_"), max_size=2), VIEWS)


@pytest.mark.parametrize("method", ["hmm", "contextual", "bigram"])
def test_a_printed_design_is_its_method(method, model, write):
    design = write("copy.toml", cli("info", "--design", method)[0])
    words = ["The", "old", "glorps", "close", "."]
    copied = train(SAMPLE, design=design)
    assert copied.nbest(words, 4) == Tagger.load(model(method)).nbest(words, 4)


def test_random_designs_cost_the_same_in_both_engines(write, tmp_path):
    @settings(max_examples=8)
    @given(st.lists(WINDOWS, min_size=1, max_size=2), st.sampled_from(["hmm", "bigram", "crf"]))
    def holds(windows, method):
        text = f'method = "{method}"\n'
        for name, (first, between, last) in enumerate(windows):
            text += f'[[ngram]]\nname = "{name}"\nviews = {[first, *between, last]}\nweight = 0.5\n'
        train(SAMPLE, design=write("d.toml", text)).save(path := tmp_path / "m.wfst")
        words = ["The", "council", "glorped", "to", "close"]
        kernel, openfst = (Tagger.load(path, engine=e, beam=None) for e in ("kernel", "openfst"))
        same_paths(kernel.nbest(words, 3), openfst.nbest(words, 3))

    holds()


def test_a_design_learns_agreement_three_words_apart(write):
    rows = [("one", "Sing"), ("many", "Plur")] * 40
    random.Random(0).shuffle(rows)
    corpus = write(
        "agree.tsv",
        "".join(f"{w}\tDET|Number={n}\nx\tX\ny\tY\nsheep\tNOUN|Number={n}\n\n" for w, n in rows),
    )
    design = write("d.toml", 'method = "hmm"\n[[ngram]]\nviews = ["Number", "_", "_", "Number"]')

    def numbers(tagger):
        return [tagger.tag([word, "x", "y", "sheep"])[-1].tag[-4:] for word in ("one", "many")]

    assert numbers(train(corpus, design=design)) == ["Sing", "Plur"]
    assert len(set(numbers(train(corpus, method="hmm")))) == 1


def test_a_word_list_is_a_feature(write, tmp_path):
    names = [a + b + c for a in "bdfgk" for b in "aeiou" for c in "lmnr"]
    random.Random(0).shuffle(names)
    kinds = {name: "AB"[at % 2] for at, name in enumerate(names)}
    write("kinds.tsv", "".join(f"{name}\t{kind}\n" for name, kind in kinds.items()))
    corpus = write("c.tsv", "".join(f"see\tV\n{name}\t{kinds[name]}\n\n" for name in names[:80]))
    design = write("d.toml", 'order = 1\nguesses = 5\n[[feature]]\nwords = "kinds.tsv"\n')
    train(corpus, design=design).save(tmp_path / "m.wfst")
    tagger = Tagger.load(tmp_path / "m.wfst")
    assert [tagger.tag(["see", name])[1].tag for name in names[80:]] == list("AB" * 10)


def test_explain_names_a_designs_model(write, tmp_path):
    design = write("d.toml", 'method = "hmm"\n[[ngram]]\nname = "mine"\nviews = ["lemma", "upos"]')
    cli("train", SAMPLE, "--design", design, "-o", tmp_path / "m.wfst")
    assert "mine" in cli("explain", "-m", tmp_path / "m.wfst", "The city voted.")[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('\nmethod = "hmn"', ":2: .*did you mean hmm"),
        ('method = "hmm"\n\ndrop = ["quadgram"]', ":3: .*hmm has unigram"),
        ('method = "hmm"\n[[ngram]]\nviews = ["Numbr", "tag"]', ":3: .*did you mean Number"),
        ('method = "hmm"\n[[ngram]]\nviews = ["tag"]\nwieght = 1', ":4: .*did you mean weight"),
        ('method = "hmm"\norder = 1', ":2: .*learned method"),
        ("method = hmm", ":1: .*quotation marks"),
    ],
)
def test_a_wrong_design_names_its_line_and_the_remedy(text, message, write):
    with pytest.raises(TaggerError, match=f"d.toml{message}"):
        train(SAMPLE, design=write("d.toml", text))
