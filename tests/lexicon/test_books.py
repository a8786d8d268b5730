"""What a reader of novels sees first, with the shipped lexicons and grammars."""

from functools import cache

import pytest

from tests.support import corpus, need
from wfst_tagger import Tagger, train

SOURCES = {
    "en": ("en_ewt", "en_US"),
    "fi": ("fi_tdt_small", None),
    "fr": ("fr_sequoia", "fr_FR"),
    "hu": ("hu_szeged", "hu_HU"),
}


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    @cache
    def of(language):
        need("hunspell")
        (name, dictionary), path = SOURCES[language], tmp_path_factory.mktemp("books") / "model"
        method = "crf" if language in ("fr", "hu") else "hmm"
        options = {"method": method, "lexicons": [language], "dictionary": dictionary}
        train(corpus(name, "train"), **options).save(path)
        return Tagger.load(path, grammars=[language])

    return of


@pytest.mark.filterwarnings("ignore::wfst_tagger.Notice")
@pytest.mark.parametrize(
    ("language", "text", "lemmas"),
    [
        ("en", "She bade the oxen flee, and they fled.", "she bid the ox flee , and they flee ."),
        ("en", "He hath slain thy geese.", "he have slay thy goose ."),
        ("en", "The cat's awake, and Ann's early.", "the cat be awake , and Ann be early ."),
        ("en", "The cat's supper is cold.", "the cat 's supper be cold ."),
        ("fr", "Tu as ce que tu aimes.", "toi avoir ce que toi aimer ."),
        ("fr", "Que penses-tu de M. Dupont ?", "que penser toi de monsieur Dupont ?"),
        ("en", "He lay in the sun.", "he lie in the sun ."),
        ("en", "Hens lay eggs.", "hen lay egg ."),
        ("fr", "Il entra et vit la reine.", "lui entrer et voir le reine ."),
        ("fr", "Il vit à Paris.", "lui vivre à Paris ."),
        ("fr", "Sauvez-la, et allez-y.", "sauver lui , et aller y ."),
        ("fr", "Il suivit une voix douce.", "lui suivre un voix doux ."),
        ("fr", "Il ouvrit la porte.", "lui ouvrir le porte ."),
        ("fr", "Il la porte.", "lui lui porter ."),
        ("en", "You'd gone, ma'am.", "you have go , madam ."),
        ("fr", "Cette idée lui plut.", "ce idée lui plaire ."),
        ("en", "We go to-day.", "we go today ."),
        ("hu", "– Nem – mondám.", "– nem – mond ."),
        ("fr", "Tu en aimes un.", "toi en aimer un ."),
        ("hu", "A diák pohara tele van.", "a diák pohár tele van ."),
        ("hu", "– Hát te ne menj! – viszonzá.", "– hát te ne megy ! – viszonoz ."),
        ("hu", "A fiú végre visszatért.", "a fiú végre visszatér ."),
        ("hu", "Itt vagy, neked adom.", "itt van , te ad ."),
        ("hu", "Péter vagy Pál, pl. Budán.", "Péter vagy Pál , pl. Buda ."),
        ("hu", "– Jó! – kiáltá.", "– jó ! – kiált ."),
        ("fi", "Tiedätkö, esim. teille?", "tietää , esim. sinä ?"),
    ],
)
def test_lemmas(shipped, language, text, lemmas):
    (words,) = shipped(language).tag_text(text)
    assert " ".join(word.lemma for word in words) == lemmas
