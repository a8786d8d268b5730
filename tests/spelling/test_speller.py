import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.spelling import ENGLISH, generated
from tests.support import corpus, need
from wfst_tagger import Speller, Tagger, TaggerError, train
from wfst_tagger.evaluation.spelling import evaluate
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.spelling.typos import read_typos

words = st.sampled_from(["the", "Dog", "dog", "flies", "is", "an", "zorb", ",", "barked", "a"])


@pytest.fixture(scope="module")
def speller(tagger):
    return Speller(tagger, ENGLISH)


def first(speller, sentence, index=0):
    return speller.suggest(sentence.split(), index)[0]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("recieve", "receive"),
        ("Goverment", "Government"),
        ("BECUASE", "BECAUSE"),
        ("adress", "address"),
        ("untill", "until"),
        ("keyboarf", "keyboard"),
        ("fotograf", "photograph"),
        ("langwij", "language"),
        ("filosofy", "philosophy"),
        ("ofthe", "of the"),
    ],
)
def test_a_misspelling_is_corrected(speller, typed, meant):
    assert first(speller, typed).form == meant


def test_a_word_that_was_split_is_joined(speller):
    suggestion = first(speller, "more infor mation here", 2)
    assert (suggestion.form, suggestion.span) == ("information", (1, 3))


def test_context_decides(model):
    speller = Speller(Tagger.load(model("hmm", "en_ewt")))
    assert first(speller, "this is anx example", 2).form == "an"
    assert first(speller, "the dog anx the cat", 2).form == "and"


def test_the_defaults_serve_any_alphabet(tagger, write):
    speller = Speller(tagger, write("words", "päivä\npaino\nмолоко\nόμορφος\n"))
    found = [first(speller, typed).form for typed in ("paiva", "малоко", "ομορφος")]
    assert found == ["päivä", "молоко", "όμορφος"]


def test_a_huge_or_foreign_word_has_no_suggestions(speller):
    assert speller.suggest(["ab" * 500], 0) == speller.suggest(["日本語"], 0) == []


def test_edits_of_several_letters_are_learned(tagger, write):
    listed = write("words", "tokra\ntoxa\n")
    pairs = write("pairs", "".join(f"{s}xz\t{s}kr\n" for s in ("a", "be", "do", "mu", "li") * 4))
    assert first(Speller(tagger, listed), "toxza").form == "toxa"
    assert first(Speller(tagger, listed, pairs), "toxza").form == "tokra"


def test_the_models_own_words_leave_out_its_typos(write):
    rows = "because\tS\n" * 300 + "becuase\tS\nwalrus\tN\n" + "teh\tD|Typo=Yes\n" * 3
    speller = Speller(train(write("c.tt", rows.replace("\n", "\n\n")), method="hmm"))
    assert list(map(speller.knows, ["because", "walrus", "becuase", "teh"])) == [1, 1, 0, 0]


def test_a_hunspell_dictionary_has_its_affixed_forms(tagger, write):
    write("x.aff", "SET UTF-8\nSFX S Y 1\nSFX S y ies y\nPFX U Y 1\nPFX U 0 un .\n")
    speller = Speller(tagger, write("x.dic", "2\ntidy/SU\nwalrus\n"))
    assert list(map(speller.knows, ["untidies", "tidies", "unwalrus"])) == [True, True, False]
    assert first(speller, "untidys").form in ("untidy", "untidies")


def test_a_real_hunspell_dictionary(tagger):
    need(path := "/usr/share/hunspell/en_US.dic")
    assert first(Speller(tagger, path), "unbeleivably").form == "unbelievably"


def test_a_dictionary_is_cached_by_its_content(tagger, write, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert Speller(tagger, write("words", "walrus\n")).knows("walrus")
    (cached,) = (tmp_path / "wfst-tagger").iterdir()
    cached.write_bytes(cached.read_bytes()[:-3])
    assert Speller(tagger, tmp_path / "words").knows("walrus")
    assert not Speller(tagger, write("words", "seal\n")).knows("walrus")


@given(
    st.lists(words, min_size=1, max_size=6),
    st.integers(0, 5),
    st.dictionaries(words.filter(str.isalpha) | st.just("a dog"), st.floats(0, 9), min_size=1),
)
def test_rank_equals_decoding_each_sentence_alone(speller, sentence, index, costs):
    index %= len(sentence)
    sentence.append("barking")  # so that it is not in Title Case
    expected = {}
    for form, error in costs.items():
        expected[form] = error + speller.rank(sentence, index, [form], [0])[0].cost
    ranked = speller.rank(iter(sentence), index, iter(costs), iter(costs.values()))
    assert {s.form: s.cost for s in ranked} == pytest.approx(expected, abs=1e-3)
    assert [s.cost for s in ranked] == sorted(s.cost for s in ranked)


def test_an_agreement_rule_picks_the_right_form(model, write):
    rule = "REMOVE (Number=Sing) IF (-2 (NUM)) ;"
    asked = ["two", "old", "dogz", "left"], 2, ["dog", "dogs"], [0, 4]
    plain, ruled = (Tagger.load(model(), grammars=g) for g in ([], [write("g.cg3", rule)]))
    assert [Speller(tagger).rank(*asked)[0].form for tagger in (plain, ruled)] == ["dog", "dogs"]


@pytest.mark.parametrize(
    "asked", [(["a"], 1, ["b"]), (["a"], 0, [" "]), (["a"], 0, ["b"], [float("nan")])]
)
def test_a_bad_request_is_refused(speller, asked):
    with pytest.raises(TaggerError):
        speller.rank(*asked)


def test_real_and_generated_errors(model):
    speller = Speller(Tagger.load(model("hmm", "en_ewt")), ENGLISH)
    typos = [t for s in ("dev", "test") for t in read_typos(corpus("en_ewt", f"typos-{s}.tsv"))]
    real = evaluate(speller, typos)
    assert real["non_words"]["with_context"]["top1"] >= 85
    assert real["real_words"]["with_context"]["top1"] >= 55
    made = evaluate(speller, generated(speller, read_corpus([corpus("en_ewt", "test")])))
    wrong = [100 - made["non_words"][key]["top1"] for key in ("with_context", "without_context")]
    assert wrong[0] <= 0.8 * wrong[1]
