"""Raw text, teachers, stacking and guided learning."""

import pickle

import pytest

from tests.support import SAMPLE, corpus, same_paths, tags
from wfst_tagger import Tagger, TaggerError, train
from wfst_tagger.evaluation.accuracy import evaluate
from wfst_tagger.formats.corpus import read_corpus

WORDS = ["The", "geese", "worked", "quickly", "."]


def accuracy(tagger, path):
    return evaluate(tagger.engine, read_corpus([path]))["tag"]


@pytest.fixture
def halves(write):
    """A third of the sample as gold, and the rest as gold and as raw text."""
    blocks = [block + "\n\n" for block in SAMPLE.read_text().strip().split("\n\n")]
    rest = write("rest.conllu", "".join(b for n, b in enumerate(blocks) if n % 3))
    raw = write("raw.txt", "\n\n".join(sentence.text() for sentence in read_corpus([rest])))
    return write("gold.conllu", "".join(blocks[::3])), rest, raw


def test_a_pupil_learns_what_its_teacher_knows(halves, model):
    gold, rest, raw = halves
    plain, taught = train(gold), train(gold, raw=raw, teacher=model("crf"))
    assert accuracy(taught, rest) > accuracy(plain, rest) + 5
    assert accuracy(taught, gold) > accuracy(plain, gold) - 1


def test_a_teachers_lemmas_are_not_learned(halves, write):
    gold, _, raw = halves
    rows = (
        "".join(f"{form}\tWRONG\t{tag}\n" for form, tag in zip(s.forms, s.tags, strict=True))
        for s in read_corpus([SAMPLE])
    )
    train(write("bad.vert", "\n".join(rows)), method="hmm").save(teacher := write("t.wfst", ""))
    words = train(gold, raw=raw, teacher=teacher).tag(raw.read_text().split()[:500])
    assert "wrong" not in {word.lemma.lower() for word in words}


def test_a_teacher_with_other_tags_is_refused(halves, write):
    gold, _, raw = halves
    other = write("other.vert", "the\tA\ndog\tB\n\n")
    train(other, method="hmm").save(teacher := write("other.wfst", ""))
    with pytest.raises(TaggerError, match=r"other\.wfst: it has few of the corpus's tags"):
        train(gold, raw=raw, teacher=teacher)


def test_raw_text_helps_with_no_teacher(model):
    name = "fi_tdt_small"
    files = corpus(name, "train"), corpus(name, "dev"), corpus(name, "raw.txt")
    plain, taught = Tagger.load(model("crf", name)), train(files[0], raw=files[2])
    assert accuracy(taught, files[1]) > accuracy(plain, files[1]) + 0.5


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"teacher": "any.wfst"}, "--raw"),
        ({"stack": "hmm", "method": "hmm"}, "learned method"),
        ({"encoder": "any", "method": "bigram"}, "learned method"),
        ({"stack": "magic"}, "no method 'magic'"),
    ],
)
def test_options_that_do_not_go_together_are_named(options, cause):
    with pytest.raises(TaggerError, match=cause):
        train(SAMPLE, **options)


@pytest.mark.parametrize(
    "options", [{"stack": ["hmm", "perceptron"]}, {"method": "guided"}], ids=str
)
def test_a_second_pass_is_stored_and_serves_both_engines(options, halves, tmp_path):
    gold, rest, _ = halves
    tagger, plain = train(rest, **options), train(rest)
    assert accuracy(tagger, gold) > accuracy(plain, gold) - 2
    assert tagger.nbest(WORDS, 3) != plain.nbest(WORDS, 3)
    tagger.save(path := tmp_path / "model.wfst")
    assert tags(pickle.loads(pickle.dumps(Tagger.load(path))).tag(WORDS)) == tags(tagger.tag(WORDS))
    exact, reference = Tagger.load(path, beam=None), Tagger.load(path, engine="openfst")
    same_paths(exact.nbest(WORDS, 5), reference.nbest(WORDS, 5))
