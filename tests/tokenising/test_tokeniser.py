import pytest

from wfst_tagger import Tagger, limits, train
from wfst_tagger.files import Source
from wfst_tagger.formats import text
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request


def split(tagger, raw):
    return [" ".join(word.form for word in sentence) for sentence in tagger.tag_text(raw)]


@pytest.mark.parametrize(
    ("raw", "expected"),
    [
        ("Time flies. So do I!", ["Time flies .", "So do I !"]),
        ("The zorb didn't go.", ["The zorb did n't go ."]),
        ("See http://a.org/b?c=1, or me@a.org.", ["See http://a.org/b?c=1 , or me@a.org ."]),
        ("It cost 1,200.50 in all.", ["It cost 1,200.50 in all ."]),
        ("No stop\n\nbut a\nparagraph", ["No stop", "but a paragraph"]),
        (" \n", []),
    ],
)
def test_raw_text_is_split(tagger, raw, expected):
    assert split(tagger, raw) == expected


def test_abbreviations_and_missing_spaces_are_learned(model):
    found = split(Tagger.load(model("hmm", "en_ewt")), "I met Dr. Smith today.We had a talk.")
    assert found == ["I met Dr. Smith today .", "We had a talk ."]


def test_a_contraction_that_does_not_spell_its_words_is_their_span(write):
    rows = [("1-2", "zum", "_"), ("1", "zu", "ADP"), ("2", "dem", "DET"), ("3", "Haus", "NOUN")]
    corpus = "".join(f"{n}\t{form}\t_\t{upos}" + "\t_" * 6 + "\n" for n, form, upos in rows)
    words = train(write("c.conllu", corpus), method="hmm").tag_text("Zum Haus")[0]
    assert [(w.form, w.start, w.end) for w in words] == [
        ("Zu", 0, 3),
        ("dem", 0, 3),
        ("Haus", 4, 8),
    ]


def test_text_with_no_sentence_end_is_split_not_refused(tagger):
    raw = "word " * 110_000
    found = tagger.engine.split(raw)
    assert max(len(sentence.forms) for sentence in found) == limits.RAW_SENTENCE_WORDS
    assert [form for sentence in found for form in sentence.forms] == raw.split()


def test_where_the_chunks_of_a_long_paragraph_end_makes_no_difference(tagger):
    raw = "\n\n" + "The dog didn’t bark. It slept\n" * 12_000 + "\nEnd."

    def written(size):
        chunks = (raw[at : at + size].encode() for at in range(0, len(raw), size))
        request = Request("text", "conllu", ranges=True)
        return b"".join(Pipeline(tagger.engine, request).run([Source.of(chunks, "x")]))

    assert len(raw) > 2 * text.PIECE
    assert written(999) == written(len(raw))
    assert written(999).count(b"# newpar") == 2
