import json
import subprocess

import pytest

from benchmarks.spelling import ENGLISH
from tests.support import COMMAND, cli


@pytest.fixture
def flags(model):
    return ["spell", "-m", model(), "--dictionary", ENGLISH]


def test_findings_have_their_place_and_set_the_exit_status(flags, write):
    path = write("text", "All is well.\nThe Goverment didn't recieve it, and doesnt care.\n")
    lines = cli(*flags, path, "--suggestions", 1, status=1)[0].splitlines()
    assert lines[:2] == [f"{path}:2:5: Goverment → Government", f"{path}:2:22: recieve → receive"]
    assert [line.split()[1] for line in lines[2:]] == ["doesnt"]
    record = json.loads(cli(*flags, path, "--json", status=1)[0].splitlines()[0])
    assert (record["line"], record["column"], record["suggestions"][0]) == (2, 5, "Government")


def test_numbers_and_addresses_are_left_alone(flags):
    text = "See http://exampel.org/teh, joe@exampel.org, 3rd, 1,200 or my_fiel.txt.\n"
    assert cli(*flags, stdin=text) == ("", "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_fix_leaves_every_other_byte_alone(flags, write, encoding):
    text = "We  {}\t“it”\r\n\r\n \rthe {} …"
    path = write("text", text.format("recieve", "infor mation").encode(encoding))
    cli(*flags, path, "--fix", "-o", path, *["--encoding", encoding] * ("cp" in encoding), status=1)
    assert path.read_bytes() == text.format("receive", "information").encode(encoding)


def test_real_words_are_flagged_on_request(model):
    flags = ["spell", "-m", model("hmm", "en_ewt"), "--dictionary", ENGLISH]
    text = "I think that it is better then the old one."
    assert cli(*flags, stdin=text)[0] == ""
    assert "then → than" in cli(*flags, "--real-words", stdin=text, status=1)[0]
    assert cli(*flags, "--real-words", stdin="Well, the rooms were clean and were big.")[0] == ""


def test_the_pipe_answers_each_line_as_ispell_does(flags):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*COMMAND, *flags, "--pipe", "--suggestions", "1"], **pipes) as speller:

        def reply(lines):
            print(lines, file=speller.stdin, flush=True)
            return list(iter(speller.stdout.readline, "\n"))

        assert speller.stdout.readline().startswith("@(#) International Ispell")
        assert reply("^we recieve") == ["*\n", "& recieve 1 4: receive\n"]
        assert reply("!\n@recieve\nwe recieve жук") == ["# жук 11\n"]
        assert reply("") == []


def test_candidates_are_ranked(flags, write):
    asked = {"words": ["this", "is", "anx", "example"], "index": 2, "candidates": ["ax", "an"]}
    lines = json.dumps(asked) + "\n" + json.dumps(asked | {"costs": [0, 99]})
    output = cli(*flags, "--candidates", write("c.jsonl", lines))[0]
    best = [json.loads(line)["suggestions"][0]["form"] for line in output.splitlines()]
    assert best == ["an", "ax"]
    faulty = write("c.jsonl", json.dumps(asked | {"index": 4}))
    assert "c.jsonl:1: the index 4" in cli(*flags, "--candidates", faulty, status=2)[1]


def test_eval_keeps_non_words_and_real_words_apart(flags, write):
    typos = write("typos.tsv", '2\trecieve\treceive\t" recieve it\n1\tdog\twalrus\tdog days\n')
    result = json.loads(cli(*flags, "--eval", typos, "--json")[0])
    assert result["non_words"]["with_context"] == {"top1": 100, "top5": 100, "top10": 100}
    assert result["real_words"]["without_context"] == {"top1": 0, "top5": 0, "top10": 0}
