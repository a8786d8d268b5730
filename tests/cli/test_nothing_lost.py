"""No text is dropped without a word, and no file is written over that is still needed."""

import json
import os
import signal
import subprocess
import sys
import time
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import COMMAND, SAMPLE, cli, corpus, run
from wfst_tagger import TaggerError, mlu, train
from wfst_tagger.files import Source
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request

PIECES = st.sampled_from([*"abZé字-.,\"'#_<>&=/1", " ", " ", "\t", "\n", "\n\n", "\r\n", "dog "])
WRAPPERS = {
    "text": str,
    "lines": str,
    "horizontal": str,
    "vertical": lambda text: text.replace("\t", " "),
    "jsonl": lambda text: json.dumps({"text": text}, ensure_ascii=False),
    "csv": lambda text: 'id,body\n1,"{}"\n'.format(text.replace('"', '""')),
    "xml": lambda text: "<p>{}</p>".format(text.replace("&", "&amp;").replace("<", "<lb/>")),
    "conllu": lambda text: f"1\t{text}" + "\t_" * 8 + "\n\n",
    "cg": lambda text: f'"<a>"\n\t"a" N\n{text}\n',
    "apertium": lambda text: f"^a/a<n>$ {text}\n",
}


@pytest.mark.parametrize("name", WRAPPERS)
@given(st.lists(PIECES, max_size=25).map("".join))
def test_each_letter_comes_out_or_the_input_is_refused(tagger, name, text):
    pipeline = Pipeline(tagger.engine, Request(name, text_column="body" if name == "csv" else None))
    try:
        written = b"".join(pipeline.run([Source.typed(WRAPPERS[name](text), "input")])).decode()
    except TaggerError:
        return
    assert not Counter(filter(str.isalpha, text)) - Counter(written)


@pytest.mark.parametrize(
    "text", ["ANNA:\tWhere is the dog?\nBEN:\tHere.\n", "1\tDogs bark.\n", "Anna\tIt is so late.\n"]
)
def test_a_guess_that_would_drop_text_asks(model, text):
    assert "--from text" in cli("tag", "-m", model(), stdin=text, status=2)[1]
    assert text.split()[-1][:-1] in cli("tag", "-m", model(), "--from", "text", stdin=text)[0]


@pytest.mark.parametrize(
    ("flags", "text", "cause"),
    [
        (["--markup", "--from", "vertical"], "<p>The <hi>old</hi> dog.</p>\n", "--from xml"),
        ([], "# global.columns = ID FORM PARSEME:MWE\n1\tDogs\t*\n\n", "no column takes"),
        (["-o", "out.json"], "A dog.", ".jsonl"),
        (["-o", "out.csv", "--to", "conllu"], "A dog.", "says csv"),
    ],
)
def test_what_cannot_be_kept_is_refused(model, tmp_path, flags, text, cause):
    assert cause in cli("tag", "-m", model(), *flags, stdin=text, status=2, cwd=tmp_path)[1]


def test_a_line_end_is_one_wherever_a_read_cuts_it():
    data = b"a\r\r\nb\r\r\nc\r\r\n"
    for cut in range(4, len(data)):
        assert Source("", chunks=iter([data[:cut], data[cut:]])).text() == "a\nb\nc\n"


def test_nbest_keeps_comments_and_gives_each_tagging_an_id(model):
    text = "# sent_id = a\n# cost = 12 EUR\n1\tzorbs" + "\t_" * 8 + "\n\n"
    out = cli("tag", "-m", model(), "--nbest", 2, stdin=text)[0]
    assert out.count("# cost = 12 EUR") == 2
    assert [line for line in out.split("\n") if "sent_id" in line] == [
        "# sent_id = a",
        "# sent_id = a-2",
    ]


@pytest.mark.parametrize("start", ["form\tlemma\ttag\t\n", "Word,Lemma,POS\n", ""])
def test_a_corpus_may_have_a_heading_and_commas(write, start):
    rows = 'The,the,DET\ndogs,dog,NOUN\n",",",",PUNCT\n\nA,a,DET\ncat,cat,NOUN\n'
    rows = "The\tthe\tDET\ndogs\tdog\tNOUN\n,\t,\tPUNCT\n\nA\ta\tDET\n" if "\t" in start else rows
    trained = train(write("corpus.csv", start + rows), method="hmm")
    assert [word[1:3] for word in trained.tag(["dogs", ","])] == [("dog", "NOUN"), (",", "PUNCT")]
    assert len(trained.engine.model.tagset) - 1 == 3


@pytest.mark.parametrize(
    ("tiers", "words"),
    [
        ("*CHI:\tI (1.5) want (2.) it .", 3),
        ("*CHI:\tmore juice .\n*CHI:\tone two three . [+ mlue]", 2),
        ("*CHI:\tI want +/.\n*MOT:\twhat ?\n*CHI:\t+, more juice .", 4),
    ],
)
def test_chat_is_counted_as_clan_does(tagger, write, tiers, words):
    assert mlu(tagger, write("a.cha", f"@Begin\n{tiers}\n@End\n"), "en")["CHI"].words == words


def test_speakers_may_have_names(tagger, write):
    found = mlu(tagger, write("talk", "Mother: you wanted two?\nChild: more.\n"), "en")
    assert {name: length.words for name, length in found.items()} == {"Mother": 3, "Child": 1}


@pytest.mark.parametrize(
    "command",
    [
        "spell F -o F",
        "tag -m M F -o M",
        "grammar run G F -o G",
        "score F -o F",
        "tag F --grammar G -o G",
    ],
)
def test_no_command_writes_over_what_it_needs(model, write, tmp_path, command):
    files = {"F": b"A dog.\n", "G": b"SELECT (x) ;\n", "M": model().read_bytes()}
    paths = [write(name, content) for name, content in files.items()]
    assert "overwrite" in cli(*command.split(), status=2, cwd=tmp_path)[1]
    assert [path.read_bytes() for path in paths] == list(files.values())


def test_appending_keeps_a_log_and_is_refused_for_an_input(model, write):
    text, log = write("text", "A dog.\n"), write("log", "before\n")
    for target, status in ((log, 0), (text, 2)):
        with target.open("ab") as out:
            command = [*COMMAND, "tag", "-m", model(), text, "-o", "/dev/stdout"]
            assert subprocess.run(command, stdout=out, timeout=60).returncode == status
    assert log.read_text().startswith("before\n# newdoc")
    assert text.read_text() == "A dog.\n"


def test_a_hangup_leaves_no_temporary_file(model, tmp_path):
    command = [*COMMAND, "tag", "-m", model(), "-o", tmp_path / "out"]
    usual = lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(command, stdin=subprocess.PIPE, preexec_fn=usual) as process:
        while not os.listdir(tmp_path) and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(signal.SIGHUP)
        assert process.wait() == 128 + signal.SIGHUP
    assert os.listdir(tmp_path) == []


def test_train_finds_an_unwritable_output_before_it_reads(write):
    err = cli("train", write("empty", ""), "-o", write("file", "") / "model", status=2)[1]
    assert "cannot write" in err


@pytest.mark.parametrize("flags", [[], ["--confidence"], ["--jobs", 2]])
@pytest.mark.parametrize("bad", [b"1\tshort\n\n", b"1\t\xff\n\n"])
def test_all_that_comes_before_a_bad_line_is_written(model, write, flags, bad):
    path = write("in.conllu", SAMPLE.read_bytes() + bad)
    assert (
        cli("tag", "-m", model(), *flags, path, status=2)[0]
        == cli("tag", "-m", model(), *flags, SAMPLE)[0]
    )


def test_a_grammar_does_not_make_a_long_sentence_quadratic_in_memory(model, write):
    rows = (line.split("\t") for line in corpus("en_ewt", "dev").read_text().splitlines())
    path = write("long.vert", "\n".join([row[1] for row in rows if row[0].isdigit()][:20_000]))
    peak = "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    script = f"import sys, subprocess as s, resource as r; s.run(sys.argv[1:], check=True); {peak}"
    flags = ["-m", model("hmm", "en_ewt"), "--grammar", "en", "-o", os.devnull]
    assert int(run(sys.executable, "-c", script, *COMMAND, "tag", *flags, path)[0]) < 400_000


def test_a_name_that_promises_xml_gets_a_notice_unless_xml_is_written(model, write, tmp_path):
    flags = "tag", "-m", model(), "-o", tmp_path / "out.xml"
    assert "its name says xml" in cli(*flags, stdin="A dog.")[1]
    assert cli(*flags, write("in.xml", "<p>A dog.</p>"))[1] == ""
