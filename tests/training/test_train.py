import pytest

from tests.support import SAMPLE, cli, tags
from wfst_tagger import Notice, Tagger, TaggerError, train
from wfst_tagger.evaluation.accuracy import evaluate
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.training.settings import METHODS

BLOCKS = [block + "\n\n" for block in SAMPLE.read_text().strip().split("\n\n")]


@pytest.fixture
def halves(write):
    return write("a.conllu", "".join(BLOCKS[::2])), write("b.conllu", "".join(BLOCKS[1::2]))


@pytest.mark.parametrize("method", METHODS)
def test_every_method_learns(halves, method):
    assert evaluate(train(halves[0], method=method).engine, read_corpus([halves[1]]))["tag"] > 66


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("text", ["Time\tN\nflies\tV\n", "Time\tN\n"])
def test_a_corpus_of_one_sentence_trains(write, method, text):
    tagger = train(
        write("one.tt", text),
        method=method,
        grammars=[write("g.cg3", "REMOVE (X) ; # weight=learn")],
    )
    assert tags(tagger.tag(["Time", "zzz"]))[0] == "N"
    assert tagger.tag(["Time"])[0].lemma == ""


@pytest.mark.parametrize("method", ["crf", "contextual"])
def test_the_same_corpus_and_options_give_the_same_bytes(tmp_path, monkeypatch, method):
    for run in "12":
        monkeypatch.setenv("PYTHONHASHSEED", run)
        options = ["--method", method, "--grammar", "en", "--lexicon", "en"]
        cli("train", SAMPLE, *options, "-o", tmp_path / run)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


def test_another_seed_gives_other_weights(model):
    assert bytes(train(SAMPLE, seed=1).engine.model.arrays["features.entries"]) != bytes(
        Tagger.load(model("crf")).engine.model.arrays["features.entries"]
    )


def test_updating_equals_training_on_both(halves, tmp_path):
    train(halves[0], method="hmm", lexicons=["en"]).save(tmp_path / "a.wfst")
    with pytest.warns(Notice, match="tokeniser is kept"):
        updated = train(halves[1], update=tmp_path / "a.wfst")
    whole = train(halves, method="hmm", lexicons=["en"])
    for sentence in read_corpus([SAMPLE]):
        forms = [form + "s" * (at % 4 == 0) for at, form in enumerate([*sentence.forms, "geese"])]
        assert updated.nbest(forms, 2) == whole.nbest(forms, 2)


def test_a_learned_model_says_that_it_cannot_be_updated(model):
    with pytest.raises(TaggerError, match="crf model cannot be updated"):
        train(SAMPLE, update=model("crf"))


def test_a_tag_that_came_as_one_string_goes_out_as_it_came(write):
    tagger = train(write("c.tt", "a\t+N+Sg\nb\t|\nc\t_\n\n"), method="hmm")
    assert tags(tagger.tag(["a", "b", "c"])) == ["+N+Sg", "|", "_"]


def test_a_tag_is_one_tag_in_files_of_two_formats(write):
    vertical = write("c.tt", "zog\tzog\tNOUN|NN|Number=Sing\n")
    tagger = train([SAMPLE, vertical], dev=vertical, method="hmm")
    assert tagger.tag(["zog"])[0].upos == "NOUN"
    with pytest.raises(TaggerError, match=r"d.tt: it has none of the corpus's tags"):
        train(SAMPLE, dev=write("d.tt", "zog\tsubst\n"))


def test_the_lemmatiser_learns_case_prefixes_and_compound_marks(write):
    stems = [
        a + b for a in ("ka", "lo", "mi", "su", "te", "vo") for b in ("ran", "pel", "dus", "nok")
    ]
    rows = [(f"{s}t", s, "N") for s in stems] + [(f"ge{s}t", f"{s}en", "V") for s in stems[1:]]
    rows += [(f"{a}{b}t", f"{a}#{b}", "N") for a in stems[:4] for b in stems[4:12]]
    rows += [(f"{s.title()}it", f"{s.title()}i", "Name") for s in stems[1:]]
    tagger = train(write("c.tt", "".join("\t".join(row) + "\n\n" for row in rows)), method="hmm")
    asked = {"gekarant": "V", "karanvonokt": "N", "Karanit": "Name"}
    words = [tagging.words[0] for form in asked for tagging in tagger.nbest([form], 3)]
    lemmas = [word.lemma for word in words if word.tag == asked[word.form]]
    assert lemmas == ["karanen", "karan#vonok", "Karani"]


@pytest.mark.parametrize("with_dev", [True, False])
def test_a_harmful_rule_ends_near_zero(halves, write, with_dev):
    grammar = write(
        "g.cg3", 'REMOVE (NOUN) IF (-1 (DET)) ;\nREMOVE (PROPN) IF (0 ("<[a-z]+>"r)) ;\n'
    )
    tagger = train(
        halves[0],
        dev=halves[1] if with_dev else None,
        method="hmm",
        grammars=[grammar],
        learn_rules=True,
    )
    harmful, helpful = (rule.weight for rule in tagger.engine.additions.rules.program.rules)
    assert harmful < 0.3 < 1.5 < helpful
