"""Hunspell dictionaries, beside hunspell itself; and other dictionaries that are machines."""

import os
import re
import zipfile
from random import Random

import pytest

from tests.support import corpus, need, run
from wfst_tagger import Notice, Speller, TaggerError
from wfst_tagger.formats.corpus import read_corpus

UTF8 = os.environ | {"LC_ALL": "C.UTF-8"}
PLURAL = "SFX S Y 1\nSFX S 0 s .\n"
CASES = {
    "a rule": (
        "COMPOUNDMIN 1\nCOMPOUNDRULE 1\nCOMPOUNDRULE A*B",
        "ten/A six/B",
        "tentensix sixten",
    ),
    "a flag": (f"COMPOUNDFLAG C\n{PLURAL}", "sun/CS hat/CS", "sunhats sunshat hatsunhat"),
    "a joint": (
        "COMPOUNDFLAG C\nCHECKCOMPOUNDTRIPLE\nCHECKCOMPOUNDDUP\nCHECKCOMPOUNDCASE",
        "bell/C lamp/C Oslo/C",
        "belllamp lampbell lamplamp lampOslo",
    ),
    "conversion": ("ICONV 1\nICONV æ ae", "aeon", "æon aeon eon"),
    "kept case": ("KEEPCASE K", "ml/K", "ml Ml ML"),
    "forbidden": (
        f"FORBIDDENWORD F\n{PLURAL}",
        "sheep/S sheeps/F bar Bar/F",
        "sheep sheeps Bar BAR",
    ),
    "two prefixes": (
        "COMPLEXPREFIXES\nPFX A Y 1\nPFX A 0 re/B .\nPFX B Y 1\nPFX B 0 un .",
        "do/A",
        "redo unredo undo",
    ),
    "two suffixes": (f"SFX A Y 1\nSFX A e ing/S e\n{PLURAL}", "make/A", "makings makes"),
    "circumfix": (
        "CIRCUMFIX X\nPFX P Y 1\nPFX P 0 ge/X .\nSFX T Y 1\nSFX T 0 t/PX .",
        "sag/T",
        "gesagt sagt gesag",
    ),
    "a needed affix": (f"NEEDAFFIX N\n{PLURAL}", "scissor/NS", "scissor scissors"),
    "Turkish": ("LANG tr_TR", "ılık iyi", "ILIK İYİ Iyi İlık"),
    "capitals": ("CHECKSHARPS", "iPhone Maße", "IPHONE Iphone MASSE Masse"),
    "long flags": ("FLAG long\nSFX Ab Y 1\nSFX Ab 0 s [^x]", "cat/Ab fox/Ab", "cats foxs"),
}


def refused(name, words):
    need("hunspell")
    return set(
        run("hunspell", "-d", name, "-L", stdin="\n".join(words) + "\n", env=UTF8)[0].split()
    )


@pytest.fixture
def dictionary(write):
    def written(aff, stems):
        write("x.aff", f"SET UTF-8\n{aff}\n")
        return write("x.dic", "\n".join(["9", *stems.split(), ""]))

    return written


@pytest.mark.parametrize(("aff", "stems", "words"), CASES.values(), ids=CASES)
def test_a_directive_means_what_it_does_to_hunspell(dictionary, aff, stems, words):
    speller, words = Speller(None, path := dictionary(aff, stems)), words.split()
    expected = refused(path.with_suffix(""), words)
    assert set() < expected < set(words)
    assert {word for word in words if not speller.knows(word)} == expected


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("en_US", "en_ewt"),
        ("hu_HU", "hu_szeged"),
        ("fr_FR", "fr_sequoia"),
        ("de_DE", "fi_tdt_small"),
    ],
)
def test_a_real_dictionary_agrees_with_hunspell(name, text):
    need(path := f"/usr/share/hunspell/{name}.dic")
    random, sentences = Random(0), read_corpus([corpus(text, "dev")])
    words = sorted({form for s in sentences for form in s.forms if form.isalpha()})[::2]
    with open(path, errors="replace") as file:
        stems = random.sample(re.findall(r"(?m)^[^\W\d_]+(?=/)", file.read()), 500)
    words += [one + ending for one in stems for ending in ("s", "en", random.choice(stems).lower())]
    words += [word[: (at := random.randrange(len(word)))] + word[at + 1 :] or "a" for word in words]
    speller, expected = Speller(None, name), refused(name, words)
    assert sum(speller.knows(w) == (w in expected) for w in words) <= 0.005 * len(words)


@pytest.mark.parametrize(
    ("case", "typed", "meant"),
    [
        ("a flag", "sunhtas", "sunhats"),
        ("two prefixes", "unrdeo", "unredo"),
        ("two suffixes", "makigns", "makings"),
        ("kept case", "Mll", "ml"),
    ],
)
def test_affixed_words_and_compounds_are_suggested(tagger, dictionary, case, typed, meant):
    assert Speller(tagger, dictionary(*CASES[case][:2])).suggest([typed], 0)[0].form == meant


def test_a_word_that_is_not_to_be_suggested_is_right_but_never_offered(dictionary):
    speller = Speller(None, dictionary(f"NOSUGGEST !\n{PLURAL}", "darn/!S a"))
    assert speller.knows("darns")
    found = [s.form for word in ("darm", "darnz", "adarn") for s in speller.suggest([word], 0)]
    assert not any("darn" in form for form in found)


def test_the_dictionarys_own_errors_and_spelling_are_used(dictionary):
    aff = "REP 1\nREP shun tion\nOCONV 1\nOCONV ' ’"
    speller = Speller(None, dictionary(aff, "nation nashin l'eau"))
    assert [speller.suggest([word], 0)[0].form for word in ("nashun", "leau")] == [
        "nation",
        "l’eau",
    ]


def test_a_dictionary_is_found_by_name_and_its_faults_by_line(dictionary, monkeypatch):
    monkeypatch.setenv("DICPATH", str(dictionary("PHONE 0", "cat").parent))
    with pytest.warns(Notice, match="x.aff:2: PHONE is not supported"):
        assert Speller(None, "x").knows("cat")
    with pytest.raises(TaggerError, match=r"x\.aff:2: SFX lacks a value"):
        Speller(None, dictionary("SFX A Y many", "cat"))


def test_a_word_list_has_its_words_in_capitals(write):
    speller = Speller(None, write("words", "iPhone\nPhD\n"))
    assert list(map(speller.knows, ["IPHONE", "PHD", "Phd"])) == [True, True, False]


def test_an_archive_brings_its_weights_and_its_error_model(transducer, tmp_path):
    words = "0\t1\tc\tc\n1\t2\ta\ta\n1\t3\tu\tu\n2\t4\tt\tt\t5\n3\t4\tt\tt\t1\n2\t4\tx\tx\n4\n"
    errors = "".join(f"{n}\t{n}\t{c}\t{c}\n" for c in "cautx" for n in (0, 1))
    errors += "0\t1\tx\ta\t2\n0\t1\tx\tu\t2\n0\n1\n"
    with zipfile.ZipFile(path := tmp_path / "x.zhfst", "w") as archive:
        archive.write(transducer(words), "acceptor.default.hfst")
        archive.write(transducer(errors), "errmodel.default.hfst")
    found = Speller(None, path).suggest(["cxt"], 0)
    assert [(s.form, s.cost) for s in found] == [("cut", 3), ("cat", 7)]
