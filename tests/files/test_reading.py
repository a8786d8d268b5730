import bz2
import gzip
import lzma
import unicodedata
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import SAMPLE
from wfst_tagger import Notice, Speller, Tagger, TaggerError, train
from wfst_tagger.files import Source, reading
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.lexicon.wordlist import read_lexicon
from wfst_tagger.model.additions import open_rules
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request

BOM = "\ufeff"
SAVED = {
    "bom": lambda text: (BOM + text).encode(),
    "bom after cat": lambda text: text.replace("\n\n", "\n\n" + BOM, 1).encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "no final newline": lambda text: text.rstrip("\n").encode(),
    "extra blank lines": lambda text: ("\n" + text.replace("\n\n", "\n\n\n\n")).encode(),
    "spaces on blank lines": lambda text: text.replace("\n\n", "\n \t\n").encode(),
    "trailing tabs": lambda text: text.replace("\n", "\t\n").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}
CONLLU = """\
# text = Café opens
1\tCafé\tcafé\tNOUN\tNN\t_\t_\t_\t_\t_
2\topens\topen\tVERB\tVBZ\t_\t_\t_\t_\t_

1\tYes\tyes\tINTJ\tUH\t_\t_\t_\t_\t_

"""
INPUTS = {
    "conllu": CONLLU,
    "vertical": "Café\nopens\n\nYes\n\n",
    "text": "The café opens\ntoday.\n\nYes, it does.\n",
    "horizontal": "Café opens\n\nYes it does\n",
    "cg": '"<Café>"\n\t"café" NOUN\n\t"café" VERB\n\n"<Yes>"\n\t"yes" INTJ\n',
    "apertium": "^Café/café<NOUN>/café<VERB>$\n\n^Yes/yes<INTJ>$\n",
    "lookup": "Café\tcafé+NOUN\t0,0\nCafé\tcafé+VERB\t1,0\n\nYes\tyes+INTJ\t0,0\n\n",
    "purepos": "Café{{café[NOUN]||café[VERB]}} opens\n\nYes#yes#INTJ\n",
    "jsonl": '["Café", "opens"]\n\n{"words": ["Yes"]}\n',
}


@pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)
class TestHoweverItWasSaved:
    @pytest.mark.parametrize("name", INPUTS)
    def test_input_is_tagged_alike(self, tagger, write, saved, name):
        def tagged(data):
            pieces = Pipeline(tagger.engine, Request(name, "vertical")).run(
                [Source(write("input", data))]
            )
            return unicodedata.normalize("NFC", b"".join(pieces).decode())

        assert tagged(saved(INPUTS[name])) == tagged(INPUTS[name])

    @pytest.mark.parametrize("text", [CONLLU, "Café\tcafé\tN\nopens\topen\tV\n\nYes\tyes\tI\n"])
    def test_a_corpus_gives_the_same_model(self, write, saved, text):
        one, other = (train(write("c", data), method="hmm") for data in (saved(text), text))
        assert one.nbest(["Café", "Yes", "new"], 3) == other.nbest(["Café", "Yes", "new"], 3)

    def test_a_lexicon_has_the_same_entries(self, write, saved):
        text = "café\tcafé\tNOUN\n\nran\trun\tVERB\t2\n"
        assert read_lexicon(write("a", saved(text)), ()) == read_lexicon(write("b", text), ())

    def test_a_grammar_has_the_same_rules(self, write, saved):
        text = 'LIST A = "<café>" ;\n\nREMOVE (VERB) IF (0 A) ; # weight=3\n'
        program = open_rules([write("g", saved(text))], None).program
        assert program.rules[0].weight == 3
        assert '"<café>"' in program.atoms

    def test_a_dictionary_has_the_same_words(self, tagger, write, saved):
        speller = Speller(tagger, write("d", saved("café 3\n\nopens 2\n")))
        assert [speller.knows(word) for word in ("café", "opens", "cafe")] == [True, True, False]


@given(st.text("aé🙂 \n", min_size=1), st.sampled_from(["\n", "\r\n", "\r"]), st.integers(5, 9))
def test_the_size_of_a_read_changes_nothing(tmp_path_factory, text, ending, size):
    path = tmp_path_factory.mktemp("chunks") / "file"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reading, "CHUNK_BYTES", size)
        for encoding in ("utf-8-sig", "utf-16"):
            path.write_bytes(text.replace("\n", ending).encode(encoding))
            assert Source(path).text() == text


def test_a_code_page_needs_its_flag(write):
    path = write("c.tt", "a\tN\ncafé\tN\n".encode("cp1252"))
    with pytest.raises(TaggerError, match=r"c.tt:2: .*--encoding"):
        read_corpus([path])
    assert read_corpus([path], encoding="cp1252")[0].forms == ["a", "café"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("c.conllu", CONLLU.replace("\t", " "), ":2: there are spaces .* needs tabs"),
        ("c.conllu", CONLLU.replace("\tVBZ", ""), ":3: CoNLL-U has 10 columns, .* has 9"),
        ("c.conllu", CONLLU.replace("\topens\t", "\t\t"), ":3: empty word"),
        ("c.conllu", CONLLU.replace("2\t", "\n2\t"), ":4: .*blank line inside"),
        ("c.conllu", "1\ta" + "\t_" * 8, ":1: the corpus has no tags"),
        ("c.tt", "a\nb\n", ":1: the corpus has no tags"),
        ("c.tt", "a N\nb V\n", ":1: .*spaces where tabs"),
        ("c.tt", "a\tN\n\tV\n", ":2: empty word"),
        ("c.tt", "a\tN\nb\tb\tV\n", ":2: this line has 3 columns"),
        ("c.tt", "<s>\na\tN\n", ":1: .*--markup"),
        ("c.tt", "\n\n", ": the corpus is empty"),
        ("c.gz", gzip.compress(SAMPLE.read_bytes())[:900], ": the compressed file is damaged"),
        ("c.xlsx", b"PK\x03\x04\0\0", ": this is a binary file"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_a_faulty_corpus_gets_its_line_and_cause(write, name, content, message):
    with pytest.raises(TaggerError, match=name + message):
        read_corpus([write(name, content)])


def test_a_missing_file_is_named(tmp_path):
    for opener in (train, Tagger.load):
        with pytest.raises(TaggerError, match="absent: No such file"):
            opener(tmp_path / "absent")


def test_utf8_under_another_name_is_reported(write):
    with pytest.warns(Notice, match="a: this looks like UTF-8, but --encoding has it read as"):
        Source(write("a", "från två små öar"), "cp1252").text()
    with warnings.catch_warnings(action="error"):
        assert Source(write("b", "från två små öar".encode("cp1252")), "cp1252").text()[2] == "å"
