"""`/spell` beside the command `spell`."""

import json
from itertools import pairwise

import pytest

from tests.support import cli

WORDS = [
    "the",
    "council",
    "will",
    "receive",
    "a",
    "letter",
    "from",
    "form",
    "people",
    "because",
    "zebra",
]
TEXT = "The council will recieve\r\na `lettr` form the *peopel*,\nbecuase Zorblax Zorblix zebr.\n"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, options = tmp_path_factory.mktemp("spelling"), []
    contents = [
        ("--dictionary", "\n".join(WORDS[:6])),
        ("--dictionary", "\n".join(WORDS[6:-1])),
        ("--words", WORDS[-1]),
        ("--counts", "\n".join(f"{word}\t{900 // n}" for n, word in enumerate(WORDS, 1))),
        ("--errors", "recieve\treceive\npeopel\tpeople"),
    ]
    for number, (flag, text) in enumerate(contents):
        (path := folder / f"{number}.txt").write_text(text + "\n")
        options += [flag, path]
    return options


@pytest.fixture(scope="module")
def spell(serving, model, files):
    with serving("-m", model(), *files) as server:
        yield lambda **fields: server.client.post("/spell", json=fields)


def without(key, records):
    return [{name: value for name, value in record.items() if name != key} for record in records]


def test_it_answers_as_the_command_does(spell, model, files, write):
    options = [*files, "--words", write("own.txt", "Zorblax\n"), "--syntax", "markdown"]
    flags = ["--json", "--fix", "--real-words"]
    out, err = cli("spell", "-m", model(), *options, *flags, stdin=TEXT, status=1)
    answer = spell(
        text=TEXT, syntax="markdown", words=["Zorblax"], fix=True, real_words=True
    ).json()
    assert without("start", answer["errors"]) == without("file", map(json.loads, err.splitlines()))
    assert answer["text"] == out and "receive\r\n" in out
    assert all(TEXT.startswith(error["word"], error["start"]) for error in answer["errors"])
    offered = {error["word"]: error["suggestions"] for error in answer["errors"]}
    assert "Zorblax" in offered["Zorblix"] and "zebra" in offered["zebr"]
    assert "lettr" not in offered and "Zorblax" not in offered


def test_own_words_are_for_one_request_and_are_no_paths(spell, write):
    assert spell(text="Zorblax", words=["Zorblax"]).json() == {"errors": []}
    assert spell(text="Zorblax").json()["errors"]
    assert spell(text="Zorblax", words=[str(write("own.txt", "Zorblax\n"))]).json()["errors"]


def test_own_words_join_an_edit_transducer_and_the_models_words(serving, model, write):
    same = "".join(f"0\t0\t{letter}\t{letter}\t0\n" for letter in "zorbl")
    errors = write("edits.att", f"{same}0\t0\tq\to\t1\n0\n")
    with serving("-m", model(), "--errors", errors) as server:
        answer = server.client.post("/spell", json={"text": "the zqrbl", "words": ["zorbl"]})
    assert [error["suggestions"] for error in answer.json()["errors"]] == [["zorbl"]]


@pytest.mark.parametrize(
    "fields",
    [{"syntax": "nonesuch"}, {"words": "a.txt"}, {"words": ["a"] * 1001}, {"words": ["a" * 101]}],
)
def test_bad_options_are_refused(spell, fields):
    assert spell(text="the", **fields).status_code == 400


def test_markup_cannot_multiply_the_work(spell):
    macros = (rf"\def\{new}{{" + rf"\{old} " * 10 + "}" for old, new in pairwise("abcde"))
    answer = spell(text=r"\def\a{teh dgo }" + "".join(macros) + r"\e", syntax="tex")
    assert answer.status_code == 400 and "expands" in answer.text
    assert spell(text="a" + " " * 19_000, syntax="c").elapsed.total_seconds() < 20
    assert spell(text="// teh", syntax="c").json()["errors"][0]["start"] == 3


@pytest.mark.parametrize("flag", ["--dictionary", "--words", "--counts", "--errors"])
def test_a_missing_file_stops_the_server(flag, model):
    assert "gone.txt" in cli("serve", "--port", "0", "-m", model(), flag, "gone.txt", status=2)[1]
