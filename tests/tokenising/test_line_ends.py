"""Hard-wrapped text: a hyphen at a line's end, and a capital at a line's start."""

import textwrap

import pytest

from tests.support import sentences
from wfst_tagger import Tagger


def readings(tagger, text):
    return [(word.lemma, word.tag) for words in tagger.tag_text(text) for word in words]


@pytest.mark.parametrize("end", ["\n", " \r\n  "])
@pytest.mark.parametrize(
    "text",
    [
        "Il parle à lui-|même.",
        "Il saute par-|dessus la plate-|bande.",
        "Peut-|être, ajouta-|t-il.",
        "Oui, ajouta-t-|elle.",
        "Voici un homme-|tambour.",
    ],
)
def test_a_word_s_own_hyphen_reads_as_it_would_on_one_line(french, text, end):
    assert readings(french, text.replace("|", end)) == readings(french, text.replace("|", ""))


def test_so_it_does_where_the_corpus_cuts_at_hyphens(model):
    english = Tagger.load(model("hmm", "en_ewt"))
    wrapped, straight = (f"A well-{end}known man came." for end in ("\n", ""))
    assert readings(english, wrapped) == readings(english, straight)


def test_a_printer_s_hyphen_is_still_dropped(french):
    assert readings(french, "Il le re-\ngarde.") == readings(french, "Il le regarde.")


@pytest.mark.parametrize(
    "text",
    [
        "Que Votre Grâce veuille bien faire attention.",
        "--Et Votre Majesté a employé le fils d'un pareil homme?",
        "Il parla longtemps avec la tante Claire et les deux femmes de la maison Votre Grâce.",
    ],
)
def test_a_title_or_a_name_starts_no_sentence_wherever_the_line_breaks(french, text):
    for width in range(20, 90, 3):
        assert len(french.tag_text(textwrap.fill(text, width, break_on_hyphens=False))) == 1


def test_a_short_line_may_still_be_a_heading(french):
    text = "Effets indésirables\nLe Comité a noté que les effets sont rares chez les patients."
    assert len(sentences(french, text)) == 2


@pytest.mark.parametrize("space", ["\n", "\r\n", "  ", " \r\n    "])
def test_the_width_of_a_space_changes_no_cut(model, space):
    english = Tagger.load(model("hmm", "en_ewt"))
    text = "The technique of Op. 53 and of No. 2, pp. 168-171 in vol. 3, is brilliant."
    assert readings(english, text.replace(" ", space)) == readings(english, text)


FILLER = " ".join(8 * ["Le meunier marchait le long de la rivière."])


@pytest.mark.parametrize("last", ["Il vit une grande. ville.", "Fin du premier volume"])
def test_a_book_with_a_paragraph_a_line_reads_as_with_blank_lines(french, last):
    lines = ["CHAPITRE PREMIER", FILLER, "Alors elle demanda :", "— Qui est là ?"]
    lines += ["— Oh ! mon Dieu, non ! dit-elle.", FILLER, last]
    assert sentences(french, "\n".join(lines)) == sentences(french, "\n\n".join(lines))


def test_a_dash_that_wraps_to_a_line_s_start_keeps_its_tag(model):
    text = "- Hol voltál ilyen sokáig ma este?\n- kérdezte Anna."
    assert len(Tagger.load(model("hmm", "hu_szeged")).tag_text(text)) == 1
