import pickle

import pytest

from wfst_tagger import Tagger, limits, train
from wfst_tagger.formats import text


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
    found = list(
        text.sentences((raw[at : at + 999] for at in range(0, 550_000, 999)), tagger.engine.split)
    )
    assert max(len(sentence.forms) for sentence in found) == limits.RAW_SENTENCE_WORDS
    assert [form for sentence in found for form in sentence.forms] == raw.split()


def test_a_sentence_keeps_its_offsets_when_it_is_pickled(tagger):
    _, sentence = tagger.engine.split("It is. The dog barks.", 100)
    assert sentence.offsets == [(107, 110), (111, 114), (115, 120), (120, 121)]
    assert (sentence.offsets[-1], sentence.offsets[:1]) == ((120, 121), [(107, 110)])
    assert pickle.loads(pickle.dumps(sentence)) == sentence
