import json

import pytest

from tests.files.test_reading import INPUTS
from tests.support import SAMPLE, cli, tags
from wfst_tagger import Notice, TaggerError, formats, train
from wfst_tagger.files import Source
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request


@pytest.fixture
def tagged(tagger, write):
    def output(text, *names, **options):
        pieces = Pipeline(tagger.engine, Request(*names, **options)).run(
            [Source(write("input", text))]
        )
        return b"".join(pieces).decode()

    return output


def row(number, form, *columns):
    return "\t".join([str(number), form, *columns, *"_" * (8 - len(columns))]) + "\n"


@pytest.mark.parametrize("name", INPUTS)
def test_a_format_is_guessed_from_its_content(write, name):
    expected = "text" if name == "horizontal" else name
    assert formats.guess(Source(write("input", INPUTS[name]))) == expected


@pytest.mark.parametrize("name", [name for name in formats.NAMES if name not in ("xml", "cwb")])
def test_empty_input_gives_empty_output(tagged, name):
    assert tagged("", name) == ""


def test_each_of_the_n_best_is_a_sentence_with_its_rank_and_cost(tagged):
    blocks = tagged("# sent_id = 1\n" + row(1, "zorbs"), nbest=3).strip().split("\n\n")
    assert [block.split("\n")[1] for block in blocks] == [f"# rank = {n}" for n in (1, 2, 3)]
    costs = [float(block.split("\n")[2].removeprefix("# cost = ")) for block in blocks]
    assert costs == sorted(costs)


def test_confidence_joins_what_misc_holds(tagged):
    output = tagged(row(1, "the", *"_" * 7, "SpaceAfter=No"), confidence=True)
    before, _, confidence = output.strip().rpartition("|Confidence=")
    assert before.endswith("\tSpaceAfter=No")
    assert 0.9 < float(confidence) <= 1


def test_jsonl_has_confidence_and_n_best_and_keeps_other_keys(tagged):
    record = json.loads(tagged('{"id": 7, "words": ["flies"]}', nbest=2))
    assert (record["id"], len(record["nbest"])) == (7, 2)
    assert record["words"] == record["nbest"][0]["words"]
    assert record["words"][0]["confidence"] > record["nbest"][1]["words"][0]["confidence"]


def test_keep_fills_only_the_gaps(tagged):
    text = row(1, "The") + row(2, "dogs", "_", "VERB") + row(3, "ran", "own", "X", "Y", "A=B")
    rows = [line.split("\t")[2:6] for line in tagged(text, keep=True).strip().split("\n")]
    assert rows[0][:3] == ["the", "DET", "DT"]
    assert rows[1][1] == "VERB"
    assert rows[1][2].startswith("VB")
    assert rows[2] == ["own", "X", "Y", "A=B"]


def test_markup_passes_through_only_with_its_flag(tagged):
    text = '<doc id="1">\n<s>\nThe\n<g/>\ndog\n</s>\n<s>\nIt\n</s>\n</doc>\n'
    lines = tagged(text, markup=True).splitlines()
    assert [line.partition("\t")[0] for line in lines] == text.splitlines()
    assert ["\t" in line for line in lines] == [line[0] != "<" for line in lines]
    with pytest.warns(Notice, match="--markup"):
        assert tagged(text).count("\t") == 20
    assert tagged("<DIR>\n").startswith("<DIR>\t")


def test_cg_keeps_sub_readings_and_leaves_ignored_text(tagged):
    ignored = '<STREAMCMD:IGNORE>\n"<x>"\n\t"x" A\n\t"x" B\n<STREAMCMD:RESUME>\n'
    noun = '\t"dog" NOUN SELECT:3\n\t\t"hot" ADJ\n'
    start = ignored + '"<the>"\n\t"the" DET\n"<hotdog>"\n'
    assert tagged(start + '\t"dog" ADP\n\t\t"hot" X\n' + noun, "cg") == start + noun


def test_apertium_keeps_joined_units_escapes_and_unknown_words(tagged):
    rest = "^a\\/b/*a\\/b$ ^dunno/do<AUX>+not<PART>+know<VERB>$ ^the/the<DET>$ ^dog"
    assert tagged(rest + "/dog<ADP>/dog<NOUN>$", "apertium") == rest + "/dog<NOUN>$"


def test_lookup_knows_unknown_words_weights_and_the_cyclic_marker(tagged):
    unknown, light = "zz\tzz+?\tinf\n\n", "dog\tdog+VERB\t0,5\n"
    text = unknown + light + "dog\tdog+NOUN\t29,5\ndog\t[...cyclic...]\n\n"
    assert tagged(text, "lookup") == unknown + light + "\n"


def test_purepos_scores_count(tagged):
    output = tagged("dog{{a[VERB]$$0.999||b[NOUN]$$1e-12}}", "purepos")
    assert output.startswith("dog#a#")


def test_unknown_tags_in_the_input_are_reported(model):
    messages = cli("tag", "-m", model(), stdin="^a/a<subst>/a<verbum>$ ^b/b<subst>$")[1]
    assert messages.count("knows few of the readings' tags") == 1


@pytest.mark.parametrize("name", ["cg", "apertium", "purepos"])
def test_a_disambiguated_file_trains(tagged, write, name):
    tagger = train(write("corpus", tagged(SAMPLE.read_text(), "conllu", name)), method="hmm")
    assert tags(tagger.tag(["the", "dogs"]))[1] == "NOUN|NNS|Number=Plur"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("apertium", "^a/a<n>$\n^b/b<n>", ":2: a unit has no closing"),
        ("apertium", "[open", ":1: a superblank has no closing"),
        ("cg", '"<a>"\n' + '\t"a" N\n' * 2001, ":1: .*the limit is 2,000"),
        ("lookup", "a\ta+N\theavy\n", ":1: the weight"),
        ("purepos", "a\nb{{b[N]", ":2: .*no closing"),
        ("jsonl", '["a"]\n["b"', ":2: this is not valid JSON"),
        ("jsonl", "[1]", ":1: a word's fields are strings"),
        ("vertical", "a\n" + "b" * 10_001 + "\n\n", ":2: .*the limit is 10,000"),
        ("vertical", "a\n" * 100_001 + "\n", ":100001: .*limit of 100,000"),
    ],
    ids=lambda value: value[:20],
)
def test_faulty_input_gets_its_line_and_cause(tagged, name, text, message):
    with pytest.raises(TaggerError, match="input" + message):
        tagged(text, name)


def test_each_tagging_of_a_lattice_has_its_own_words_and_their_marks(tagged):
    lattice = "0\t1\tthe\tthe\n1\t2\tdog\tdog\n1\t2\tzorb\tzorb\n2\n"
    output = tagged(lattice, "fst", "conllu", nbest=200, marks_unknown=True)
    rows = [line.split("\t") for line in output.split("\n") if line.startswith("2\t")]
    assert {(row[1], row[9]) for row in rows} == {("dog", "_"), ("zorb", "Unknown=Yes")}


def test_doubtful_sentences_of_a_json_text_are_whole_lines(tagged):
    output = tagged('{"text": "A zorb glarks. The dog. Flim flam."}', "jsonl", doubtful=2)
    assert [len(json.loads(line)["sentences"]) for line in output.split("\n") if line] == [1, 1]


def test_conllu_plus_has_its_marks_in_misc_wherever_that_stands(tagged):
    text = "# global.columns = FORM MISC UPOS OWN\nzorb\t_\t_\tx\n"
    _, misc, _, own = tagged(text, "conllu", marks_unknown=True).split("\n")[1].split("\t")
    assert (misc, own) == ("Unknown=Yes", "x")
    with pytest.warns(Notice, match="no MISC column"):
        tagged("# global.columns = FORM UPOS\nzorb\t_\n", "conllu", confidence=True)
