import json
import os

import pytest

from tests.support import SAMPLE, cli


def test_with_no_model_a_demonstration_one_tags_and_says_so_once():
    output, messages = cli("tag", stdin="Time flies.\n\nDogs bark.\n")
    assert "# text = Time flies.\n1\tTime\ttime\tNOUN" in output
    assert messages.count("demonstration model") == messages.count("\n") == 1


def test_eval_counts_what_is_right(write, tmp_path):
    corpus = write("train.tt", "the\tthe\tD\ndog\tdog\tN|Sg\n\n" * 3)
    cli("train", corpus, "--method", "hmm", "-o", tmp_path / "m")
    gold = write("gold.tt", "the\tthe\tD\ndog\tdog\tN|Pl\n\nthe\tthy\tD\nhog\thog\tN|Sg\n")
    result = json.loads(cli("eval", gold, "-m", tmp_path / "m", "--json")[0])
    figures = [result[key] for key in ("words", "tag", "upos", "lemma", "seen", "unseen")]
    assert figures == [4, 75, 100, 75, 66.67, 100]
    assert result["confusions"] == [{"gold": "N|Pl", "tagged": "N|Sg", "count": 1}]
    assert "1  N|Pl → N|Sg" in cli("eval", gold, "-m", tmp_path / "m")[0]


def test_score_prints_a_line_for_each_sentence(model, tagger):
    output = cli("score", "-m", model(), "--from", "horizontal", stdin="a dog\ndog a\n")[0]
    expected = [f"{tagger.score(s.split()):.4f}\t{s}" for s in ("a dog", "dog a")]
    assert output.splitlines() == expected


def test_info_describes_a_model(model):
    assert json.loads(cli("info", model("crf"), "--json")[0])["method"] == "crf"
    assert "unigram, bigram, trigram" in cli("info", "-m", model())[0]


def test_both_engines_write_the_same(model):
    flags = ["tag", "-m", model(), "--beam", "none", "--engine"]
    kernel, openfst = (cli(*flags, e, stdin="Time flies.")[0] for e in ("kernel", "openfst"))
    assert kernel == openfst


def test_the_version_and_completion():
    assert cli("--version")[0].startswith("wfst-tagger 0.")
    asking = {"_WFST_TAGGER_COMPLETE": "complete_bash", "COMP_WORDS": "wfst-tagger tag --to ap"}
    assert cli(env=os.environ | asking | {"COMP_CWORD": "3"})[0] == "apertium\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["tag", "absent"], "absent: No such file"),
        (["tag", "--from", "pdf"], "there is no format 'pdf'"),
        (["tag", "--beam", "wide"], "--beam is a number or none"),
        (["tag", "--engine", "steam"], "there is no engine"),
        (["tag", "--nbest", "10001"], "10000"),
        (["tag", "--nbest", "2", "--to", "cg"], "cg has no place for --nbest"),
        (["tag", "--keep"], "--keep needs conllu"),
        (["tag", "--encoding", "martian"], "unknown encoding"),
        (["tag", "--analyser", SAMPLE], "not a transducer"),
        (["tag", "-o", SAMPLE / "under"], "cannot write"),
        (["spell", "--dictionary", "absent"], "absent: No such file"),
        (["explain", "a dog", "--why-not", "9=VERB"], "there is no word 9"),
        (["explain", " "], "the sentence is empty"),
    ],
)
def test_a_bad_request_gets_a_message_and_no_traceback(model, arguments, message):
    assert message in cli(*arguments, "-m", model(), stdin="A dog.", status=2)[1]


def test_a_model_does_not_overwrite_its_corpus(write):
    path = write("corpus.tt", "a\tN\n")
    assert "overwrite" in cli("train", path, "-o", path, status=2)[1]
    assert path.read_text() == "a\tN\n"
