"""The speller on files as people keep them: what it reads, and what --fix may change."""

import argparse
import json
import shutil
import tarfile
from pathlib import Path

import pytest

from tests.cli.test_ispell import ISPELL
from tests.support import ROOT, cli, need, need_module, run
from wfst_tagger import Speller, Tagger
from wfst_tagger.dictionaries.lists import read_word_list
from wfst_tagger.documents.syntaxes import checked_syntax
from wfst_tagger.spelling.checking import Checker


def hunspell(name):
    need(f"/usr/share/hunspell/{name}.dic")
    return name


@pytest.fixture(scope="module")
def speller(model):
    return Speller(Tagger.load(model("hmm", "en_ewt")), hunspell("en_US"))


@pytest.fixture
def flags(model):
    return ["spell", "-m", model("hmm", "en_ewt"), "--dictionary", hunspell("en_US")]


def found(speller, text, syntax="text", real_words=False):
    checker = Checker(speller, real_words)
    checker.syntax, checker.fixes = checked_syntax(syntax), True
    return list(checker.check(text))


@pytest.mark.parametrize(
    ("syntax", "text", "words"),
    [
        ("text", "A <mistke> or `anothr` costs $5, and recieved $6.", "mistke anothr recieved"),
        ("text", "The whole experi-\nment went well.", ""),
        ("html", "<p>It wasn&#39;t <b>un</b>clear.</p><img alt='a tre' id=qq>", "tre"),
        ("html", "<style>\nbdy {}\n\nxq {}</style><script>var qq;\n\nzz()</script>", ""),
        ("markdown", "---\nlastmod: 1\n---\n\nSee `qq`, [a lnk](zz/yy).\n\n    xx\n", "lnk"),
        ("tex", "\\begin{tabular}{lrr}\\end{tabular} $dx$ ``recieved'' \\label{qq}", "recieved"),
        ("tex", 'A na\\"ive view.', "naïve"),
        ("python", 'import numpy as np\nqq = "zz"  # The numpy valu, or qq.\n', "valu"),
        ("bash", "# The adress, or hostnm.\nadress=1 hostnm=2\n", "adress"),
        ("text", "Dear {{ usr.nme }}, {% endif %} tomorow.", "tomorow"),
        (
            "xml",
            "<p>A <choice><sic>olde</sic><corr>old</corr></choice><note>tre</note> mn</p>",
            "tre mn",
        ),
    ],
)
def test_only_prose_is_checked(speller, syntax, text, words):
    assert [finding.word for finding in found(speller, text, syntax)] == words.split()


@pytest.mark.parametrize(
    "word", ["stdout", "json", "stderr", "analysed", "perceptron", "preparsing", "localhost"]
)
def test_jargon_and_other_standards_are_reported_and_left(speller, word):
    assert [f.is_sure for f in found(speller, f"It is the {word} of a program.")] == [False]


def test_a_word_that_the_text_keeps_using_is_left(speller):
    assert [f.is_sure for f in found(speller, "We recieved it.")] == [True]
    assert not any(f.is_sure for f in found(speller, "We recieved it. " * 5))


def test_case_alone_is_no_error(speller):
    assert found(speller, "They rely on us, or on it as well.", real_words=True) == []


def test_with_no_dictionary_only_the_like_of_teh_is_mended(model):
    text = "She paused at teh door."
    out, err = cli("spell", "-m", model("hmm", "en_ewt"), "--fix", stdin=text, status=1)
    assert out == "She paused at the door."
    assert "with no dictionary" in err


def test_no_code_and_none_of_the_manual_is_changed(flags, tmp_path):
    shutil.copytree(Path(json.__file__).parent, tmp_path / "json")
    changes = cli(*flags, "--diff", tmp_path, argparse.__file__, ROOT / "docs", status=1)[0]
    assert changes == ""


@pytest.mark.parametrize(
    ("sentence", "meant", "rank"),
    [
        ("Pat got very *angree with me", "angry", 5),
        ("I won the *competion", "competition", 5),
        ("We bought some *surveniers", "souvenirs", 5),
        ("She has a lot of *kownlegth", "knowledge", 5),
        ("The *glaciars are melting", "glaciers", 1),
        ("They changed our *lifes", "lives", 1),
    ],
)
def test_far_words_are_found_and_plurals_beat_possessives(speller, sentence, meant, rank):
    words = sentence.replace("*", "").split()
    index = sentence.partition("*")[0].count(" ")
    assert meant in [suggestion.form for suggestion in speller.suggest(words, index, rank)]


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("ru_RU", "чтото", "что-то"),
        ("ko_KR", "사랑함니다", "사랑합니다"),
        ("ko_KR", "컴퓨타", "컴퓨터"),
    ],
)
def test_other_scripts_get_suggestions(tagger, name, typed, meant):
    assert meant in [s.form for s in Speller(tagger, hunspell(name)).suggest([typed], 0, 5)]


def test_counts_decide_between_equal_slips(write):
    words = write("words", "cat\ncot\n")
    for common, rare in (("cat", "cot"), ("cot", "cat")):
        text = write("text", f"The {common} is a {common}, and a {common} is no {rare}.\n")
        for counts in ({common: 90, rare: 1}, write("counts", f"{common} 90\n{rare} 1\n"), text):
            assert Speller(None, words, counts=counts).suggest(["cet"], 0)[0].form == common


def test_counts_come_from_wordfreq(tagger):
    need_module("wordfreq")
    speller = Speller(tagger, hunspell("en_US"), counts="en")
    assert speller.suggest(["goverment"], 0)[0].form == "government"


@pytest.mark.parametrize(
    "rows",
    [
        "1\tthe\t12000\n2\tcat\t30\n",
        "the\t12,000\ncat\t30\n",
        "the;12.000\ncat;30\n",
        "word,count,pos\nthe,12000,DET\ncat,30,NOUN\n",
    ],
)
def test_word_lists_keep_their_counts(write, rows):
    assert read_word_list(write("list.txt", rows), None) == {"the": 12_000, "cat": 30}


def test_words_and_dictionaries_add_up(flags, write):
    first, second = write("first", "pynini\n"), write("second", "hfst\n")
    text = "Use pynini and hfst.\n"
    assert cli(*flags, "--words", first, "--dictionary", second, stdin=text)[0] == ""
    assert run(ISPELL, "-l", "-d", "en_US", "-d", first, stdin=text)[0] == "hfst\n"


def test_a_folder_is_mended_in_place_but_for_binary_and_ignored_files(flags, write, tmp_path):
    (tmp_path / ".git").mkdir()
    write(".gitignore", "built.txt\n")
    text = "We recieved it.\n"
    paths = [write(name, text) for name in ("a.txt", "b.md", "built.txt")]
    picture = write("picture", b"\x89PNG\0\0\0" + text.encode())
    assert "--in-place" in cli(*flags, "--fix", tmp_path, status=2)[1]
    cli(*flags, "--fix", "--in-place", tmp_path, status=1)
    assert [path.read_text() for path in paths] == ["We received it.\n"] * 2 + [text]
    assert picture.read_bytes().endswith(text.encode())


def test_ispell_answers_each_line_once_whatever_its_bytes():
    out = run(ISPELL, "-a", "-d", hunspell("en_US"), stdin=b"a \xff b\ncat\rdog\nend\n")[0]
    assert out.partition("\n")[2].count("\n\n") == 3


def test_a_damaged_zhfst_is_refused(flags, write, tmp_path):
    with tarfile.open(tmp_path / "empty.zhfst", "w:xz") as archive:
        archive.add(write("index.xml", "<a/>"), "index.xml")
    whole = (tmp_path / "empty.zhfst").read_bytes()
    for path in (write("a.zhfst", b"PK\3\4 cut"), write("b.zhfst", whole[:90]), archive.name):
        assert str(path) in cli(*flags[:3], "--dictionary", path, stdin="a", status=2)[1]
