"""Stops that a small corpus never shows, and corpora that have few stops."""

import pytest

from tests.support import SAMPLE, sentences
from wfst_tagger import Notice, Tagger, train
from wfst_tagger.evaluation.tokens import evaluate_raw
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.tagging.alternatives import Alternatives


def retrained(write, change):
    """A model of the sample, with `change` made to the rows of each sentence."""
    blocks = (block.splitlines() for block in SAMPLE.read_text().strip().split("\n\n"))
    rows = (
        [line.split("\t") for line in lines if line.split("\t")[0].isdigit()] for lines in blocks
    )
    text = "".join("".join("\t".join(row) + "\n" for row in change(of)) + "\n" for of in rows)
    return train(write("changed.conllu", text), method="hmm")


@pytest.mark.parametrize(
    "parts",
    [
        ["We read a book by T. Rhys Morgan and a poem by R. S. Bevan today."],
        ["The dog barked at the visitors.", "they did not like it."],
        ["1. The dog barked.", "2. The cat slept."],
        ['"Did she say «go home?»" asked the boy.', "Nobody knew."],
        ["1. The dog was born in 1998.", "2. So was the cat.", "3. It slept."],
        ["— Where is the dog? — asked the boy.", "«Go home!» — said she."],
        ['"Stop!', '"Go home!" he said.', '" The dog is hungry!"'],
        ["1. Do this:", "2. Open the door.", "3. Go."],
        ["۱۔ دروازہ کھولو۔", "۲۔ کھڑکی بند کرو۔"],
        ["रामः वनं गच्छति॥", "सीता अपि गच्छति॥ १ ॥", "ក្មេង ទៅ។", "लक्ष्मणः गच्छति।"],
        ["A. B. Morgan wrote a book."],
        ['He said: "She wrote (twice.)"', "Then he left."],
    ],
)
def test_what_writers_do_in_any_language(tagger, parts):
    between = "\n" if parts[0][0].isdigit() else " "
    assert sentences(tagger, between.join(parts)) == parts


def test_initials_in_a_corpus_that_has_none(model):
    text = "Darllenais lyfr gan T. Rhys Morgan a cherdd gan R. S. Bevan ddoe."
    assert sentences(Tagger.load(model("hmm", "cy_ccg")), text) == [text]


def test_a_corpus_with_small_starts_ends_a_sentence_after_a_short_word(write):
    def small(rows):
        rows[0][1] = rows[0][1] if rows[0][3] == "PROPN" else rows[0][1].lower()
        return rows

    parts = ["Maria saw the dog.", "the cat slept."]
    assert sentences(retrained(write, small), " ".join(parts)) == parts


def test_a_corpus_with_no_stops_is_cut_by_its_words(write):
    def spoken(rows):
        words = [row for row in rows if row[3] != "PUNCT"]
        return [[str(n), row[1].lower(), *row[2:9], "_"] for n, row in enumerate(words, 1)]

    tagger = retrained(write, spoken)
    judge = Alternatives(tagger.engine)
    words = ["she", "opened", "the", "door", "we", "walked", "to", "the", "station"]
    odds = {at: judge.odds_of_end(words[:at], words[at:]) for at in range(1, len(words))}
    assert words[max(odds, key=odds.get)] == "we"
    assert len(sentences(tagger, " ".join(words * 5))) > 2


def test_a_corpus_with_a_paragraph_for_each_sentence_and_no_spaces(write):
    def block(forms):
        misc = ["SpaceAfter=No"] * (len(forms) - 1) + ["_"]
        rows = enumerate(zip(forms, misc, strict=True), 1)
        return "# newdoc\n" + "".join(
            f"{n}\t{f}\t{f}\tX\t_\t_\t_\t_\t_\t{m}\n" for n, (f, m) in rows
        )

    blocks = [block([a, "は", "、", b, "です", "。"]) for a in "私彼犬猫山川" for b in "雨人水火木"]
    corpus = write("c.conllu", "\n".join(blocks))
    tagger, parts = (
        train(corpus, method="hmm"),
        ["私は、人です。", "彼は、雨です。", "犬は、水です。"],
    )
    assert sentences(tagger, "".join(parts)) == parts
    with pytest.warns(Notice, match="nearly every sentence opens a paragraph"):
        evaluate_raw(tagger.engine, read_corpus([corpus]))
