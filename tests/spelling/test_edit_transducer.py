"""A user's own edits, with each kind of dictionary."""

import string

import pytest

from tests.support import cli
from wfst_tagger import Speller
from wfst_tagger.automata.graph import IDENTITY, UNKNOWN
from wfst_tagger.dictionaries.places import hunspell_files
from wfst_tagger.spelling.hunspell.dictionary import HunspellDictionary
from wfst_tagger.spelling.lists import ListedDictionary, _packed

AFFIXES = "COMPOUNDFLAG C\nSFX S Y 1\nSFX S 0 s .\n"
STEMS = "5\nwe\nreceive/S\nsun/C\nhat/CS\nAmerica\n"


def att(*arcs):
    return "".join("\t".join(map(str, arc)) + "\n" for arc in arcs) + "0\n"


@pytest.fixture
def hunspell(write):
    write("own.aff", AFFIXES)
    return write("own.dic", STEMS)


@pytest.fixture
def vowels(write):
    same = [(0, 0, letter, letter, 0) for letter in string.ascii_lowercase]
    return write(
        "vowels.att", att(*same, (0, 0, "e", "i", 1), (0, 0, "i", "e", 1), (0, 0, "o", "a", 1))
    )


def suggested(speller, word):
    return [suggestion.form for suggestion in speller.suggest([word], 0)]


def test_the_command_takes_it_with_a_hunspell_dictionary(model, hunspell, vowels):
    options = ["--dictionary", hunspell, "--errors", vowels]
    out, _ = cli("spell", "-m", model(), *options, stdin="We recieve.\n", status=1)
    assert out.endswith("recieve → receive\n")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("recieves", "receives"),
        ("sunhots", "sunhats"),
        ("Recieve", "Receive"),
        ("RECIEVE", "RECEIVE"),
        ("Amirica", "America"),
        ("AMIRICA", "AMERICA"),
        ("zibra", "zebra"),
    ],
)
def test_affixes_compounds_capitals_and_a_second_dictionary(typed, meant, hunspell, vowels, write):
    speller = Speller(None, [hunspell, write("more.txt", "zebra\n")], vowels)
    assert suggested(speller, typed)[0] == meant


def test_it_ranks_candidates(hunspell, vowels):
    ranked = Speller(None, hunspell, vowels).rank(["Amirica"], 0, ["Armorica", "America"])
    assert ranked[0].form == "America" and ranked[1].cost - ranked[0].cost > 50


@pytest.mark.parametrize("typed", ["receixe", "receie", "receivze", "receiqe"])
def test_unknown_symbols_stand_for_any_letter_on_either_side(typed, hunspell, write):
    pairs = [(UNKNOWN, UNKNOWN), ("@0@", UNKNOWN), (UNKNOWN, "@0@"), ("q", UNKNOWN)]
    edits = att((0, 0, IDENTITY, IDENTITY, 0), *((0, 0, *pair, 5) for pair in pairs))
    assert suggested(Speller(None, hunspell, write("any.att", edits)), typed)[0] == "receive"


def test_a_letter_may_have_many_arcs():
    states = [(1e9, [("a", target, 0.0) for target in range(1, 21)]), *[(0.0, [])] * 20]
    assert len(ListedDictionary(_packed(states, False)).automaton.steps(0, "a")) == 20


@pytest.mark.parametrize("state", [-1, 10**6])
def test_a_state_that_does_not_exist_is_refused(state, hunspell):
    lazy = HunspellDictionary(hunspell_files(str(hunspell)))._automaton()
    for words in (lazy, ListedDictionary.of_counts({"we": 1}).automaton):
        for ask in (words.steps, words.joint, words.final_weight):
            with pytest.raises(IndexError):
                ask(state)
        assert [letter for letter, _, _ in words.steps(0, "W", any_case=True)] == ["w"]
