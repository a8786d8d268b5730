"""The one reader of flags, under every program that stands in for another."""

import getopt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wfst_tagger import TaggerError
from wfst_tagger.rules.flags import Usage, parse_flags

LONG = {"rule=": "-r", "rules": "-s", "trace": "-t"}
WORDS = [
    "-t", "-ts", "-r", "-rx", "-tr", "-q", "-:", "-", "--", "file", "--rule", "--rule=x", "--rule=",
    "--rules", "--ru", "--tr", "--trace=x", "--other",
]  # fmt: skip


@settings(max_examples=500)
@given(st.lists(st.sampled_from(WORDS), max_size=4))
def test_it_reads_as_getopt_does(words):
    usage, short = Usage("p", "r:st", LONG), {"--rule": "-r", "--rules": "-s", "--trace": "-t"}
    try:
        pairs, files = getopt.gnu_getopt(words, usage.letters, list(LONG))
    except getopt.GetoptError:
        with pytest.raises(TaggerError, match="`p --help` lists the flags"):
            usage.read(words)
    else:
        assert usage.read(words) == ({short.get(f, f): value for f, value in pairs}, files)


def test_the_values_of_a_list_add_up():
    usage = Usage("p", "d:p:", {}, lists=("-d",))
    assert usage.read(["-d", "a", "-px", "-db", "-py"])[0] == {"-d": "a,b", "-p": "y"}


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("-tg x", {"trace": "", "grammar": "x"}),
        ("-D -t", {"dep-delimit": "10", "trace": ""}),
        ("-D 3", {"dep-delimit": "3"}),
        ("--dep-delimit=3 -v2", {"dep-delimit": "3", "verbose": "2"}),
        ("--sections 1-2 --rule=a -?", {"sections": "1-2", "rule": "a", "help": ""}),
    ],
)
def test_vislcg3s_flags_come_by_their_long_names(words, expected):
    assert parse_flags(words.split()) == expected


@pytest.mark.parametrize(
    ("words", "cause"),
    [("-s x", "--sections cannot be 'x'"), ("file", "file is not"), ("-g", "-g needs a value")],
)
def test_vislcg3s_bad_flags_are_named(words, cause):
    with pytest.raises(TaggerError, match=cause):
        parse_flags(words.split())
