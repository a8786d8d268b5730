"""Printed prose: speeches, cries, quotation marks of any turn, and notes."""

import pytest

from tests.support import sentences
from wfst_tagger import Tagger


@pytest.fixture(params=["sample", "en_ewt", "fr_sequoia", "hu_szeged"])
def any_tagger(request, model):
    return Tagger.load(model("hmm") if request.param == "sample" else model("hmm", request.param))


def check(tagger, parts):
    assert sentences(tagger, " ".join(parts)) == parts


@pytest.mark.parametrize(
    "parts",
    [
        ["Alas! the door was shut.", "Nobody had a key."],
        ["— Come here! cried the old miller from the top of the stairs.", "Nobody moved."],
        ["« Will you have some? » said Andrew with a smile for each of them.", "Nobody would."],
        ["»Is it you?« - asked the old man.", "Nobody knew."],
        ["– It is late. – said the miller to the girl.", "Nobody stirred."],
        ["I thought so... but then the bell rang.", "Nobody stirred."],
        ["It was a dream . . . but then the bell rang.", "Nobody stirred."],
        ["— Me?... said the porter.", "Nobody else was there."],
        ["... The bell rang.", "Nobody came. ..."],
    ],
)
def test_a_sentence_goes_on_in_lower_case(any_tagger, parts):
    check(any_tagger, parts)


@pytest.mark.parametrize(
    "parts",
    [
        ["great place!", "the food was good"],
        ["We had a good time in town.", "the food was good and so was the wine"],
    ],
)
def test_a_corpus_of_careless_writers_still_teaches_their_ends(model, parts):
    check(Tagger.load(model("hmm", "en_ewt")), parts)


@pytest.mark.parametrize(
    "mark", ["[3]", "²", "¹⁴", "[3][4]", " [12]", "[citation needed]", "*", "*)", "†", "(1)", "12"]
)
def test_a_note_stays_with_the_sentence_before_it(any_tagger, mark):
    parts = [f"The tide had turned.{mark}", f'She said: "It is over there."{mark}', "We went in."]
    check(any_tagger, parts)
    check(any_tagger, parts[:1])
    first = any_tagger.tag_text(" ".join(parts))[0]
    assert [word.form for word in first[3:5]] == ["turned", "."]


def test_what_is_no_note(tagger):
    assert sentences(tagger, "It is short.\n[3] Smith wrote it.")[0] == "It is short."
    for word in ("https://example.org/files.12", "3.14"):
        assert word in [w.form for s in tagger.tag_text(f"See {word} Then go.") for w in s]


@pytest.mark.parametrize("marks", ["“”", "„“", "„”", "””", "«»", "»«", "»»", '""'])
@pytest.mark.parametrize("space", ["", " ", "\u202f"])
def test_a_closing_mark_stays_whichever_way_marks_turn(any_tagger, marks, space):
    opens, closes = marks[0] + space, space + marks[1]
    parts = [f"{opens}Where to?{closes} asked the miller.", f"{opens}We go home!{closes}"]
    if not space or len({*marks}) == 2:  # else only counting could tell
        parts.append("The miller said nothing.")
    check(any_tagger, parts)


@pytest.mark.parametrize("dash", ["—", "--"])
def test_a_dash_with_no_spaces_may_start_a_sentence(any_tagger, dash):
    parts = ["I may buy it back one morning.", f"{dash}The man will sell it to me."]
    assert sentences(any_tagger, "".join(parts)) == parts


@pytest.mark.parametrize(
    "parts",
    [
        ['"Where to?" Alice asked.', "Nobody knew."],
        ['"Stop!" I cried angrily, and ran.'],
        ['"Where to?" Mr. Brown said in a low voice.'],
        ['"Where to?"', "Alice shook her head."],
        ['"Where to?"', "They laughed."],
    ],
)
def test_a_speaker_may_be_named_before_the_verb(model, parts):
    check(Tagger.load(model("hmm", "en_ewt")), parts)


def test_a_lone_full_stop_before_lower_case_is_left_to_the_corpus(model):
    parts = ["Le produit est stable pendant trois semaines.", "à conserver au réfrigérateur."]
    check(Tagger.load(model("hmm", "fr_sequoia")), parts)


def test_not_after_a_guillemet_which_no_such_language_has(model):
    check(Tagger.load(model("hmm", "en_ewt")), ["»Nach Hause!«", "Er schwieg."])


@pytest.mark.parametrize(
    "parts",
    [
        ["It was so.12", "Then he left."],
        ["They go.[3]:45", "We stay."],
        ["_She never moved!_", "Oh, how I cried."],
        ["* * * * *"],
        ["That was the way. …", "Yes, it was."],
    ],
)
def test_other_marks_after_a_stop(model, parts):
    check(Tagger.load(model("hmm", "en_ewt")), parts)


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("fr_sequoia", ["Venez donc!", "Il est tard."]),
        ("fr_sequoia", ["La tante Claire ne pouvait pas souffrir les deux femmes."]),
        ("fi_tdt_small", ["Ja mistäpä Matti sen tiesi?"]),
        ("fi_tdt_small", ["--Tule tänne!--sanoi Matti."]),
    ],
)
def test_a_corpus_s_quirk_does_not_cut_a_novel(model, name, parts):
    check(Tagger.load(model("hmm", name)), parts)


@pytest.mark.parametrize("mark", ["[59]", "(3)", "[a]"])
def test_a_note_s_own_number_is_no_sentence(any_tagger, mark):
    check(any_tagger, [f"{mark} The symphonies appear to be overtures.", "Nobody plays them."])


@pytest.mark.parametrize("marks", ["‘’", "''", "“”"])
def test_two_speeches_are_two_sentences(any_tagger, marks):
    check(any_tagger, [said.join(marks) for said in ("I am here.", "You are late!", "Why—", "No.")])


def test_no_sentence_ends_among_initials_that_are_also_common_words(model):
    check(Tagger.load(model("hmm", "cy_ccg")), ["Mae hi yn darllen llyfr gan I. A. Kutuzov."])


def test_a_pronoun_with_a_capital_starts_no_sentence_after_a_verb(model):
    text = "Si jamais il touchait On ne sait quoi, Pierrotte avait Vingt ans de moins."
    check(Tagger.load(model("hmm", "fr_sequoia")), [text])


def test_a_verb_of_saying_before_a_colon_belongs_to_the_next_speech(model):
    parts = ['He said: "Who gave you these?"', 'I said: "The grocer."']
    check(Tagger.load(model("hmm", "en_ewt")), parts)


def test_a_speech_that_ends_in_a_comma_ends_no_sentence(any_tagger):
    check(any_tagger, ["'No, Miss Cathy,' I would answer; 'it is hills again, just like these.'"])
