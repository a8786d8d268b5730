import bz2
import gzip
import lzma
import os
import sys
from contextlib import contextmanager
from random import Random

import pytest

from tests.support import run
from tests.word_models.models import LN10, TINY, arpa_text, contents, random_model, sentences_of
from wfst_tagger.dictionaries.counts import read_counts
from wfst_tagger.errors import TaggerError
from wfst_tagger.files import Source
from wfst_tagger.model import file
from wfst_tagger.word_models import arpa
from wfst_tagger.word_models.arpa import is_arpa, open_arpa, read_arpa

COMMENT = """A model in the format of Doug Paul.
Beginning of data mark: \\data\\
ngram 1=nr   # number of 1-grams

\\1-grams:
p_1 wd_1 bo_wt_1
end of data mark: \\end\\

"""
SPELLINGS = {
    "gzip": gzip.compress(TINY.encode()),
    "bzip2": bz2.compress(TINY.encode()),
    "xz": lzma.compress(TINY.encode()),
    "windows": "\ufeff" + TINY.replace("\n", "\r\n"),
    "utf-16": TINY.encode("utf-16"),
    "spaces": TINY.replace("\t", "  ").replace("\n", " \n "),
    "blank lines": "\n" + TINY.replace("\n", "\n\n"),
    "no blank lines": TINY.replace("\n\n", "\n"),
    "comment": COMMENT + TINY,
    "spaced counts": TINY.replace("=", " =   "),
    "no last line end": TINY.rstrip(),
    "exponents": TINY.replace("-0.25", "-2.5E-01").replace("\t0.1", "\t+.1"),
    "backoffs of 0": TINY.replace("the café\n", "the café\t0\n"),
}


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "wfst-tagger"


@pytest.fixture(scope="module")
def tiny():
    return contents(read_arpa(Source.typed(TINY, "tiny")))


@contextmanager
def piped(text):
    reading, writing = os.pipe()
    with open(writing, "w", encoding="utf-8") as pipe:
        pipe.write(text)
    with open(reading):
        yield f"/dev/fd/{reading}"


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_gives_the_same_table(name, write, tiny):
    path = write("model", SPELLINGS[name])
    assert contents(open_arpa(path)) == tiny
    source = Source(path)
    assert is_arpa(source)
    assert contents(read_arpa(source)) == tiny


def test_an_encoding_holds_unless_the_file_is_utf8(write, tiny):
    path = write("old.arpa", TINY.encode("cp1252"))
    assert contents(open_arpa(path, "cp1252")) == tiny
    assert contents(open_arpa(write("new.arpa", TINY), "cp1252")) == tiny
    with pytest.raises(TaggerError, match=r"old\.arpa:11: byte 0xe9 is not valid UTF-8"):
        open_arpa(path)


def test_an_empty_section_at_the_end_may_be_left_out(write):
    text = TINY.replace("ngram 3=1\n", "ngram 3=1\nngram 4=0\n")
    whole = text.replace("\\end", "\\4-grams:\n\\end")
    assert contents(open_arpa(write("a", text))) == contents(open_arpa(write("b", whole)))


def test_a_pipe_is_read_and_not_cached(cache, tiny):
    with piped(TINY) as path:
        assert contents(open_arpa(path)) == tiny
    assert not cache.exists()


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("ngram 2=4", "ngram 2=5", 3, "count of 2-grams is 5, but 4 are listed"),
        ("ngram 1=6", "ngram 1=5", 2, "count of 1-grams is 5, but 6 are listed"),
        ("ngram 1=6", "ngram 1=0", 2, "no words"),
        ("ngram 2=4", "ngram 2=many", 3, "expected a count"),
        ("ngram 2=4\n", "", 3, "expected a count"),
        ("ngram 3=1\n", "", 14, "no backoff in a model of order 2"),
        ("\\data\\", "", 2, "is missing before the counts"),
        ("-0.4", "-0,4", 16, "'-0,4' is not a number"),
        ("-0.4", "nan", 16, "'nan' is not a number"),
        ("-0.25", "inf", 15, "backoff 'inf' is not a number"),
        ("-0.4", "0.4", 16, "'0.4' is positive"),
        ("\tthe café", "\tthe cafe", 16, "'cafe' is not among the unigrams"),
        ("\tthe café", "\tthe", 16, "this line has 2"),
        ("\tthe café", "\tthe the the café", 16, "this line has 5"),
        ("\tthe café", "\tthe the café", 16, "a field too many"),
        ("café </s>", "the café", 18, "'the café' is a duplicate of line 16"),
        ("<unk>", "the", 10, "'the' is a duplicate of line 7"),
        ("\\2-grams:", "\\3-grams:", 14, "out of order"),
        ("\\end\\", "\\4-grams:", 23, "not among the counts"),
        ("\\end\\\n", "", 22, "cut short"),
        ("\\end\\\n", "\\end\\\n" + TINY, 24, "comes after"),
    ],
)
def test_damage_is_named_with_its_line(old, new, line, cause, write):
    with pytest.raises(TaggerError, match=rf"model\.arpa:{line}: .*{cause}"):
        open_arpa(write("model.arpa", TINY.replace(old, new)))


def test_lines_are_counted_through_a_long_file(write):
    lines = arpa_text(random_model(sentences_of()[:300], 3, 1), 3).split("\n")
    lines[-4] = "oops" + lines[-4]
    with pytest.raises(TaggerError, match=f":{len(lines) - 3}: the log probability 'oops"):
        open_arpa(write("model.arpa", "\n".join(lines)))


def test_a_file_that_ends_anywhere_too_soon_is_cut_short():
    for end in range(len("\\data\\"), len(TINY) - 1):
        with pytest.raises(TaggerError, match="cut short"):
            read_arpa(Source.typed(TINY[:end], "model"))


def test_random_damage_gives_a_table_or_a_message():
    random = Random(1)
    for _ in range(500):
        letters = list(TINY)
        letters[random.randrange(len(TINY))] = random.choice(["", *"\0\n\t\\-09e\u00a0\x0c²٣"])
        try:
            read_arpa(Source.typed("".join(letters), "model")).sentence_cost(["the", "x"])
        except TaggerError as error:
            assert str(error).startswith("model:")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"mmap lm http://kheafield.com/code format version 5\n\0", "KenLM's.*ARPA file that"),
        (b"Trie Language Model\x03\xff\0", "Sphinx's.*sphinx_lm_convert"),
        (b"\x11\0\0\0Darpa Trigram LM\0", "Sphinx's"),
        (b"blmt 3 5 5 5\n\xff", "IRSTLM's.*compile-lm"),
        ("iARPA\n\n" + TINY, "iARPA.*compile-lm"),
        (b"\xd6\xfd\xb2\x7e\x06\0\0\0vector", "OpenFst"),
        (bytes(file.encode({}, {"a": b"a"})), "a tagger's model.*--model"),
        (b"\x7fELF\x02\x01\x01" + bytes(100), "a binary file"),
        ("The file starts with \\data\\ and counts.\n", "plain text.*lmplz"),
        ("word\n" * 20_000, "plain text"),
        ("", "an empty file"),
    ],
    ids=range(11),
)
def test_another_kind_of_file_is_named(content, message, write):
    path = write("model", content)
    with pytest.raises(TaggerError, match=f"model: this is .*{message}"):
        open_arpa(path)
    assert is_arpa(Source(path)) == ("iARPA" in message)


def test_a_folder_and_a_missing_file_are_named(tmp_path):
    with pytest.raises(TaggerError, match="this is a folder"):
        open_arpa(tmp_path)
    with pytest.raises(TaggerError, match="no such file"):
        open_arpa(tmp_path / "none")


def test_a_second_opening_compiles_nothing_and_needs_no_numpy(write):
    path = write("model.arpa", TINY)
    open_arpa(path)
    code = f"import sys, {arpa.__name__} as a; a.open_arpa(sys.argv[1]); print(*sys.modules)"
    assert "numpy" not in run(sys.executable, "-c", code, path)[0].split()


def test_a_change_of_the_same_size_and_date_replaces_the_cached_table(write, cache):
    path = write("model.arpa", TINY)
    open_arpa(path)
    mapped, before = open_arpa(path), path.stat()
    write("model.arpa", TINY.replace("-2.0", "-3.0"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert open_arpa(path).unigram_cost(-1) == pytest.approx(3 * LN10)
    assert mapped.unigram_cost(-1) == pytest.approx(2 * LN10)
    assert len(list(cache.iterdir())) == 1


def test_a_damaged_cache_is_made_again(write, cache, tiny):
    path = write("model.arpa", TINY)
    open_arpa(path)
    [kept] = cache.iterdir()
    sound = kept.read_bytes()
    flipped = [sound[:at] + bytes([sound[at] ^ 1]) + sound[at + 1 :] for at in (5, -20, -2)]
    for damaged in (b"", bytes(4), sound[:2], sound[:-30], bytes(len(sound)), *flipped):
        kept.write_bytes(damaged)
        assert contents(open_arpa(path)) == tiny
        assert kept.read_bytes() == sound


def test_no_cache_is_needed(write, monkeypatch, tiny):
    monkeypatch.setenv("XDG_CACHE_HOME", str(write("a file", "")))
    assert contents(open_arpa(write("model.arpa", TINY))) == tiny


def test_a_models_counts_are_the_probabilities_of_its_ordinary_words(write):
    text = TINY.replace("-1.5", "-inf")
    expected = pytest.approx({"the": 10**-0.6, "café": 10**-1.2})
    assert read_counts(write("model.arpa", COMMENT + text)) == expected
    assert read_counts(write("old.arpa", text.encode("cp1252")), "cp1252") == expected
    with piped(text) as path:
        assert read_counts(path) == expected
