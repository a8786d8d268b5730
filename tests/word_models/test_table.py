import pickle
from array import array
from random import Random

import pytest

from tests.support import need, need_module, run
from tests.word_models.models import (
    LN10,
    TINY,
    arpa_text,
    contents,
    defined_cost,
    kenlm_cost,
    random_model,
    sentences_of,
)
from wfst_tagger.automata.tables import copied
from wfst_tagger.files import Source
from wfst_tagger.model import file
from wfst_tagger.word_models.arpa import open_arpa, read_arpa
from wfst_tagger.word_models.table import NgramTable


def table_of(text):
    return read_arpa(Source.typed(text, "model.arpa"))


def test_a_table_knows_its_marks_and_its_rarest_word():
    table = table_of(TINY)
    assert table.order == 3
    assert (table.words[table.end_word], table.words[table.unknown_word]) == ("</s>", "<unk>")
    assert table.rarest_cost == pytest.approx(1.5 * LN10)
    assert table.unigram_cost(-1) == pytest.approx(2 * LN10)
    assert table.step(table.start, table.words.index("the"))[1] == pytest.approx(0.2 * LN10)
    assert table.sentence_cost(["the", "café"]) == pytest.approx(0.6 * LN10)
    assert table.sentence_cost(["The"]) == pytest.approx(3.3 * LN10)


def test_a_model_may_lack_every_mark():
    table = table_of(arpa_text({("a",): (-1, 0)}, 1))
    assert (table.start, table.end_word, table.unknown_word) == (0, -1, -1)
    assert table.step(0, -1) == (0, pytest.approx(100 * LN10))


def test_the_unknown_word_may_be_in_capitals():
    assert table_of(TINY.replace("<unk>", "<UNK>")).unigram_cost(-1) == pytest.approx(2 * LN10)


@pytest.mark.parametrize("placeholder", ["-99", "-98.9999", "-inf", "-Infinity", "-3.4e38"])
def test_a_placeholder_is_finite_and_is_not_the_rarest_word(placeholder):
    table = table_of(TINY.replace("-1.5", placeholder))
    assert table.rarest_cost == pytest.approx(1.2 * LN10)
    assert table.unigram_cost(table.words.index("10\u00a0000")) == pytest.approx(99 * LN10, 1e-5)


@pytest.mark.parametrize("has_unknown", [False, True])
@pytest.mark.parametrize("order", range(1, 9))
def test_costs_are_as_defined_whatever_pruning_has_left(order, has_unknown):
    random = Random(order)
    texts = [random.choices("abcd", k=random.randrange(14)) for _ in range(60)]
    model = random_model(texts, order, 1, gaps=0.5, keeps_prefixes=False, has_unknown=has_unknown)
    table = table_of(arpa_text(model, order))
    for words in texts + [random.choices("abcdx", k=10) for _ in range(60)]:
        assert table.sentence_cost(words) == pytest.approx(defined_cost(model, order, words))


@pytest.mark.parametrize("gaps", [0, 0.05])
@pytest.mark.parametrize("order", range(2, 6))
def test_costs_are_kenlms(order, gaps, write):
    sentences = sentences_of()[:200]
    model = random_model(sentences[:150], order, 2, gaps, has_unknown=bool(gaps))
    path = write("model.arpa", arpa_text(model, order))
    table, oracle = open_arpa(path), need_module("kenlm").Model(str(path))
    for words in sentences:
        assert table.sentence_cost(words) == pytest.approx(kenlm_cost(oracle, words), abs=1e-3)


@pytest.mark.parametrize("order", range(2, 6))
def test_histories_share_a_state_just_when_they_do_in_kenlm(order, write):
    kenlm, sentences = need_module("kenlm"), sentences_of()[:200]
    path = write("model.arpa", arpa_text(random_model(sentences[:150], order, 3), order))
    table, oracle, pairs = open_arpa(path), kenlm.Model(str(path)), set()
    for words in sentences:
        ours, theirs = table.start, kenlm.State()
        oracle.BeginSentenceWrite(theirs)
        for word in words:
            before, theirs = theirs, kenlm.State()
            oracle.BaseScore(before, word, theirs)
            ours = table.step(ours, table.words.index(word))[0]
            pairs.add((ours, theirs))
    assert len(pairs) == len(dict(pairs)) == len({theirs for _, theirs in pairs})


@pytest.mark.parametrize("order", [2, 4])
def test_a_model_by_irstlm_costs_as_in_kenlm(order, write, tmp_path):
    need("irstlm")
    sentences, path = sentences_of()[:300], tmp_path / "model.arpa"
    text = write("text", "".join(f"<s> {' '.join(words)} </s>\n" for words in sentences[:250]))
    run("irstlm", "tlm", f"-tr={text}", f"-n={order}", "-lm=wb", f"-o={path}", cwd=tmp_path)
    table, oracle = open_arpa(path), need_module("kenlm").Model(str(path))
    for words in sentences:
        assert table.sentence_cost(words) == pytest.approx(kenlm_cost(oracle, words), abs=1e-3)


def test_a_table_survives_pickling_and_a_model_file(write):
    path = write("model.arpa", TINY)
    built, mapped = open_arpa(path), open_arpa(path)
    for table in (built, mapped):
        stored = file.decode(bytes(file.encode({}, table.arrays)), "model").arrays
        for copy in (pickle.loads(pickle.dumps(table)), NgramTable(stored)):
            assert contents(copy) == contents(built)
            assert copy.sentence_cost(["the", "x"]) == built.sentence_cost(["the", "x"])


@pytest.mark.parametrize(("state", "word"), [(-1, 0), (99, 0), (0, -2), (0, 6)])
def test_a_step_out_of_range_is_refused(state, word):
    with pytest.raises(ValueError, match="the model has no"):
        table_of(TINY).step(state, word)


@pytest.mark.parametrize(
    ("name", "place", "value"),
    [
        ("order", 0, 0),
        ("firsts", 1, 5),
        ("firsts", -1, 99),
        ("backoffs", 1, 1),
        ("backoffs", 1, -1),
        ("targets", 0, 99),
        ("costs", 0, float("nan")),
        ("backoff_costs", 1, float("inf")),
    ],
)
def test_an_unsound_array_is_refused(name, place, value):
    arrays = copied(table_of(TINY).arrays)
    arrays[name][place] = value
    with pytest.raises(ValueError):
        NgramTable(arrays)


@pytest.mark.parametrize(
    "name", ["order", "firsts", "backoffs", "backoff_costs", "labels", "targets", "costs"]
)
def test_an_array_of_the_wrong_length_or_type_is_refused(name):
    arrays = copied(table_of(TINY).arrays)
    for wrong in (arrays[name][:-1], arrays[name][:0], array("h", [0] * len(arrays[name]))):
        with pytest.raises(ValueError):
            NgramTable({**arrays, name: wrong})
