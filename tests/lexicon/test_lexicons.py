import pytest

from tests.support import SAMPLE, tags
from wfst_tagger import Notice, Reading, Tagger, TaggerError, train
from wfst_tagger.lexicon.wordlist import Entry, read_lexicon

ENTRIES = [Entry("zog", Reading("zug", "ADV|RB")), Entry('a,"b"', Reading("c", "NOUN", 1.5))]


@pytest.mark.parametrize(
    "content",
    [
        'zog\tzug\tADV|RB\na,"b"\tc\tNOUN\t1.5\n',
        '# a comment\n\nzog \t zug\tADV|RB\t\t\r\n"a,""b"""\tc\tNOUN\t1,5',
        'Form,Lemma,Tag,Weight\nzog,zug,ADV|RB,\n,,,\n"a,""b""",c,NOUN,1.5\n',
        'sep=;\n"tag";"word";"lemma"\n"ADV|RB";"zog";"zug"\n"NOUN";"a,""b""";"c";"1,5"\n'.encode(
            "utf-16"
        ),
    ],
)
def test_a_lexicon_is_read_however_it_was_saved(write, content):
    assert read_lexicon(write("l.tsv", content), ()) == ENTRIES


def test_a_header_says_which_columns_are_read(write):
    path = write("l.tsv", "\tcount\tword\ttag\tcost\tnote\n\t70\tzog\tN\t2\tseen twice\n")
    with pytest.warns(Notice, match="l.tsv:1: these columns are not read: 'count', 'note'"):
        assert read_lexicon(path, ()) == [Entry("zog", Reading("", "N", 2))]
    with pytest.raises(TaggerError, match=r"l.tsv:1: .*no column for the form"):
        read_lexicon(write("l.tsv", "lemma\ttag\tweight\nzog\tN\t2\n"), ())
    assert read_lexicon(write("l.tsv", "words\tword\tN\nbase\tbase\tN\n"), ())[0].form == "words"


def test_an_empty_lexicon_or_grammar_is_reported(model, write):
    for option in ("lexicons", "grammars"):
        with pytest.warns(Notice, match="empty: the .* has no"):
            Tagger.load(model(), **{option: [write("empty", "# nothing yet\n")]})


def test_signs_are_words(write):
    entries = read_lexicon(write("l.tsv", '#\t#\tSYM\n"\t"\tPUNCT\n_\t_\tSYM\n/a/\t_\tX\n'), ())
    assert [(e.form, e.reading.lemma, e.is_pattern) for e in entries] == [
        ("#", "#", False),
        ('"', '"', False),
        ("_", "_", False),
        ("/a/", "", False),
    ]


def test_a_morphtable_is_told_from_a_lexicon(write):
    entries = read_lexicon(write("l.tsv", "zog\tN\tV\nzug\tA\n"), {"N", "V", "A"})
    assert [(e.form, *e.reading[:2]) for e in entries] == [
        ("zog", "", "N"),
        ("zog", "", "V"),
        ("zug", "", "A"),
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a b N", "spaces"),
        ("a\tb", "tag is missing"),
        ("\tb\tN", "empty word"),
        ("a\tb\tN\tnan", "weight"),
        ("(\t_\tN\tpattern", "bad pattern"),
    ],
)
def test_a_bad_row_is_named(write, row, cause):
    with pytest.raises(TaggerError, match=f"l.tsv:2: .*{cause}"):
        read_lexicon(write("l.tsv", f"x\ty\tN\n{row}\n"), ())


@pytest.mark.parametrize("method", ["hmm", "crf"])
class TestAtTaggingTime:
    @pytest.fixture
    def having(self, model, write, method):
        return lambda rows: Tagger.load(model(method), lexicons=[write("l.tsv", rows)])

    def test_an_entry_needs_no_retraining(self, having):
        assert having("zogs\tzug\tADV|RB\n").tag(["They", "went", "zogs", "."])[2][1:3] == (
            "zug",
            "ADV|RB",
        )

    def test_a_soft_entry_adds_and_a_hard_one_restricts(self, having):
        assert "DET" in {t.words[0].upos for t in having("the\tthe\tINTJ\n").nbest(["the"], 9)}
        assert {t.words[0].upos for t in having("the\tthe\tINTJ\thard\n").nbest(["the"], 9)} == {
            "INTJ"
        }

    def test_a_partial_tag_stands_for_all_that_hold_it(self, having):
        found = {
            t.words[0].xpos for t in having("z\\d+\t_\tNOUN\thard pattern\n").nbest(["z12"], 9)
        }
        assert found == {"NN", "NNS"}

    def test_a_weight_is_a_cost(self, having):
        for first, second, best in ((0, 20, "ADV"), (20, 0, "NOUN")):
            assert (
                having(f"zog\t_\tADV\t{first}\nzog\t_\tNOUN\t{second}\n").tag(["zog"])[0].upos
                == best
            )

    def test_a_tag_that_the_corpus_never_had_can_win(self, having):
        word = having("zogs\tzog\tNOUN|NNS|Case=Acc|Number=Plur\n").tag(["The", "zogs", "barked"])[
            1
        ]
        assert word[3:6] == ("NOUN", "NNS", "Case=Acc|Number=Plur")

    def test_foreign_tags_are_reported(self, having):
        with pytest.warns(Notice, match="knows few of its tags"):
            having("zog\tzog\tsubst\n")


@pytest.mark.parametrize("method", ["hmm", "crf"])
def test_a_model_stores_its_lexicon_and_learns_its_tags(write, tmp_path, method):
    rows = {
        tuple(line.split("\t")[1:5])
        for line in SAMPLE.read_text().splitlines()
        if line[:1].isdigit()
    }
    foreign = "".join(
        f"{form}\t{lemma}\tx{xpos.lower()}\n"
        for form, lemma, _, xpos in sorted(rows)
        if xpos.isalpha()
    )
    lexicon = write("l.tsv", foreign + "zogs\tzogs\txrb\n")
    train(SAMPLE, method=method, lexicons=[lexicon]).save(tmp_path / "m")
    lexicon.unlink()
    assert tags(Tagger.load(tmp_path / "m").tag(["They", "saw", "zogs"]))[2] == "ADV|RB"


@pytest.mark.parametrize(
    "content",
    [
        "zog\tzug\tNOUN|_|Number=Sing\n",
        "zog\tzug\tNOUN Number=Sing\n",
        "Word\tLemma\tUPOS\tXPOS\tFeats\nzog\tzug\tNOUN\t_\tNumber=Sing\n",
        "word\tlemma\tpos\tfeats\nzog\tzug\tNOUN\tNumber=Sing\n",
        "feats,upos,form,lemma,weight\nNumber=Sing,NOUN,zog,zug,0\n",
    ],
)
def test_a_tag_as_conllu_has_it(write, content):
    expected = Entry("zog", Reading("zug", "NOUN|Number=Sing"))
    assert read_lexicon(write("l.tsv", content), ()) == [expected]


def test_a_tag_of_the_corpus_is_never_changed(write):
    assert read_lexicon(write("l.tsv", "zog\tzug\tN _ Sg\n"), {"N _ Sg"})[0].reading.tag == "N _ Sg"


def test_counts_in_place_of_costs_are_reported(write):
    with pytest.warns(Notice, match="look like counts"):
        read_lexicon(write("l.tsv", "zog\tzug\tN\t37\nzig\tzug\tN\t1\n"), ())
