"""Words and lemmas of everyday text, with the models of real treebanks."""

import json

import pytest

from tests.support import SAMPLE, cli
from wfst_tagger import Tagger, TaggerError, train


def words(tagger, text):
    return [word for sentence in tagger.tag_text(text) for word in sentence]


@pytest.fixture(scope="module")
def english(model):
    return Tagger.load(model("hmm", "en_ewt"))


@pytest.mark.parametrize(
    ("text", "whole"),
    [
        ("Its roof leaks.", "Its"),
        ("The firm, its owners and staff pay.", "its"),
        ("She lets the flat.", "lets"),
        ("It rose by .5 today.", ".5"),
        ("Ask @maria now.", "@maria"),
        ("We love #Vote2016 a lot.", "#Vote2016"),
        ("Use your #List# now.", "List"),
        ("A Ph.D.'s pay is low.", "Ph.D."),
        ("See [![a](https://a.org/b.svg)](https://a.org/c) now.", "https://a.org/b.svg"),
        ("Try https://a.org/b,https://a.org/c now.", "https://a.org/c"),
        ("If Lee et al. get paid, we start.", "get"),
        ("It is well-\nknown.", "known"),
    ],
)
def test_one_sentence_with_this_word_whole(english, text, whole):
    (sentence,) = english.tag_text(text)
    assert whole in [word.form for word in sentence]


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        ("He woke early.", "wake"),
        ("The soldiers fought bravely.", "fight"),
        ("She lit the lamp.", "light"),
        ("It is 10 m long.", "m"),
        ("We have exam-\nined it.", "examine"),
        ("The GPLX is long.", "GPLX"),
    ],
)
def test_a_lemma_that_a_reader_accepts(english, text, lemma):
    assert lemma in [word.lemma for word in words(english, text)]


def test_a_broken_word_keeps_its_characters(english):
    assert words(english, "We have exam-\r\n  ined it.")[2].form == "exam-\r\n  ined"


def test_a_lexicon_vouches_for_a_lemma(model, write):
    lexicon = write("base.tsv", "star\tstar\tVERB\nvolcano\tvolcano\tNOUN\n")
    tagger = Tagger.load(model("hmm", "en_ewt"), lexicons=[lexicon])
    assert tagger.lemmatise("starred", "VERB|VBD") == "star"
    assert tagger.lemmatise("volcanoes", "NNS") == "volcano"


def test_an_entry_or_a_pattern_stays_one_word(model, write):
    rows = "Node.js\t_\tPROPN\nNew York\t_\tPROPN\n"
    rows += "[A-Z]+/[0-9]+\t_\tX\tpattern\n.*ing\t_\tVERB\tpattern\n"
    tagger = Tagger.load(model(), lexicons=[write("whole.tsv", rows)])
    forms = [word.form for word in words(tagger, "Node.js, AB/12 (running in New\nYork.")]
    assert forms == ["Node.js", ",", "AB/12", "(", "running", "in", "New York", "."]


def test_a_tag_that_the_model_lacks_is_refused(tagger):
    with pytest.raises(TaggerError, match="no tag like"):
        tagger.lemmatise("dogs", "Nonsense")


def test_french_clitics_are_words(model):
    found = words(Tagger.load(model("hmm", "fr_sequoia")), "Que pense-t-elle du rendez-vous ?")
    assert [word.form for word in found][1:3] == ["pense", "-t-elle"]
    assert [word.lemma for word in found][1:2] == ["penser"]
    assert found[2].upos == "PRON"
    assert found[-2].form == "rendez-vous"


def test_korean_has_lemmas_in_pieces_and_sentences_with_no_stop(model):
    tagger = Tagger.load(model("hmm", "ko_gsd"))
    assert tagger.lemmatise("후회하지", "NNG+XSV+EC") == "후회+하+지"
    assert (
        len(tagger.tag_text("국물이 정말 맛있어요 사장님도 친절합니다 다음에 또 오고 싶어요")) == 3
    )


def test_irish_edits_combine(model):
    assert Tagger.load(model("hmm", "ga_idt")).lemmatise("thuigfeadh", "VERB|Mood=Cnd") == "tuig"


def test_guessed_words_are_marked(model):
    out, _ = cli("tag", "-m", model(), "--mark-unknown", "--from", "text", stdin="the glorp")
    assert ["Unknown=Yes" in line for line in out.split("\n") if line[:1].isdigit()] == [
        False,
        True,
    ]


def test_eval_gives_each_column_and_each_tag(model):
    result = json.loads(cli("eval", SAMPLE, "-m", model(), "--json")[0])
    assert result["tag"] <= min(result["upos"], result["feats"])
    assert sum(row["count"] for row in result["tags"]) == result["words"]
    recalled = sum(row["count"] * (row["recall"] or 0) for row in result["tags"])
    assert recalled / result["words"] == pytest.approx(result["tag"], abs=0.02)


@pytest.mark.parametrize(
    "text", ["It ({})—a long one—is.", "It [{}]'s long.", "See {}—it is long."]
)
def test_an_address_ends_at_a_bracket_or_a_dash_whatever_a_pattern_matches(model, write, text):
    lexicon = write("addresses.tsv", "https?://\\S+\t_\tPROPN\tpattern\n")
    address = "https://example.org/list_(long)"
    for tagger in (Tagger.load(model()), Tagger.load(model(), lexicons=[lexicon])):
        assert address in [word.form for word in words(tagger, text.format(address))]


@pytest.mark.parametrize(
    ("name", "text", "cut"),
    [
        ("hu_szeged", "Az ár 15%-kal, majd 2,5%-os", "Az ár 15%-kal , majd 2,5%-os"),
        ("hu_szeged", "A 3. §-ban 20°C-on 5% van", "A 3. §-ban 20°C-on 5 % van"),
        ("fi_tdt_small", "Hinta nousi 15 %:lla ja 3€:n", "Hinta nousi 15 %:lla ja 3€:n"),
        ("en_ewt", "A 15%-owned firm", "A 15 % - owned firm"),
    ],
)
def test_an_ending_after_a_sign_is_cut_as_one_after_a_number(model, name, text, cut):
    tagger = Tagger.load(model("hmm", name))
    assert " ".join(word.form for word in words(tagger, text)) == cut


def test_a_clitic_that_the_corpus_lacks_is_cut_as_its_like(model, write):
    lexicon = write("clitics.tsv", "-là\tlà\tADV\n")
    tagger = Tagger.load(model("hmm", "fr_sequoia"), lexicons=[lexicon])
    found = " ".join(word.form for word in words(tagger, "Où vas-tu ce jour-là, nouveau-né ?"))
    assert found == "Où vas -tu ce jour -là , nouveau-né ?"


def test_pronouns_cling_as_the_corpus_shows_one_to(write):
    def row(number, form, upos="_", feats="_"):
        return f"{number}\t{form}\t{form}\t{upos}\t_\t{feats}\t_\t_\t_\t_\n"

    def clause(verb, pronoun, token):
        rows = row(1, verb, "VERB") + row(2, pronoun, "PRON", "PronType=Prs")
        return token + rows + row(3, ".", "PUNCT") + "\n"

    verbs = ["diz", "fala", "vende", "compra"]
    text = "".join(clause(verb, "se", row("1-2", f"{verb}-se")) for verb in verbs)
    tagger = train(write("c.conllu", text + clause("diz", "lhe", "")), method="hmm")
    assert [word.form for word in words(tagger, "fala-lhe.")] == ["fala", "lhe", "."]


@pytest.mark.parametrize(
    ("name", "text", "cut"),
    [
        ("fi_tdt_small", "Hän tuli--ja meni—pois", "Hän tuli -- ja meni — pois"),
        ("fr_sequoia", "m'a-t-il dit lorsqu'on a Yahoo!", "m' a -t-il dit lorsqu' on a Yahoo!"),
        ("en_ewt", "See example.com/x?y=1, now", "See example.com/x?y=1 , now"),
    ],
)
def test_signs_that_a_corpus_shows_too_seldom(model, name, text, cut):
    assert " ".join(word.form for word in words(Tagger.load(model("hmm", name)), text)) == cut


def test_a_hard_clitic_is_cut_though_the_corpus_has_none(model, write):
    lexicon = write("clitic.tsv", "-e\t-e\tADV\thard\n")
    tagger = Tagger.load(model("hmm", "hu_szeged"), lexicons=[lexicon])
    assert [word.form for word in words(tagger, "Eljön-e ma?")] == ["Eljön", "-e", "ma", "?"]


@pytest.mark.parametrize(
    ("name", "text", "cut"),
    [
        ("hu_szeged", "Hát... ez már... nem igaz", "Hát ... ez már ... nem igaz"),
        ("hu_szeged", "Jó.", "Jó ."),
        ("hu_szeged", "Én.", "Én ."),
        ("fi_tdt_small", "Hän oli 5:s ja sai 15 %:n.", "Hän oli 5:s ja sai 15 %:n ."),
    ],
)
def test_a_common_word_or_an_ending_takes_no_stop(model, name, text, cut):
    assert " ".join(word.form for word in words(Tagger.load(model("hmm", name)), text)) == cut


def test_a_listed_elision_is_cut(model):
    tagger = Tagger.load(model("hmm", "fr_sequoia"), lexicons=["fr"])
    forms = [word.form for word in words(tagger, "Ne t'a-t-il pas payé?")]
    assert forms[:4] == ["Ne", "t'", "a", "-t-il"]
    assert [word.form for word in words(tagger, "Va-t'en")] == ["Va", "-t'", "en"]


def test_a_curly_apostrophe_has_the_straight_one_s_lemma(english):
    straight, curly = (words(english, f"The girls{mark} school.")[2] for mark in "'’")
    assert curly.lemma == straight.lemma == "'s"


def test_a_word_with_an_apostrophe_that_the_corpus_has_once_stays_whole(model):
    found = words(Tagger.load(model("hmm", "fr_sequoia")), "Quelqu'un, c'est-à-dire l'un d'eux")
    assert [word.form for word in found[:4]] == ["Quelqu'un", ",", "c'est-à-dire", "l'"]


def test_a_preposition_s_contraction_is_no_model_for_other_words(write):
    def contraction(head):
        rows = [("1-2", f"{head}lla", "_"), (1, head, "ADP"), (2, "la", "DET")]
        rows += [(n, form, "NOUN") for n, form in enumerate(40 * ["casa", "mia"], 3)]
        return (
            "".join(f"{n}\t{form}\t_\t{upos}" + "\t_" * 6 + "\n" for n, form, upos in rows) + "\n"
        )

    text = "".join(map(contraction, ["a", "da", "su", "co", "ne"]))
    tagger = train(write("c.conllu", text), method="hmm")
    assert [word.form for word in words(tagger, "dalla bella")] == ["da", "la", "bella"]


@pytest.mark.parametrize("whole", ["grand'mère", "chefs-d'œuvre", "Yonville-l'Abbaye"])
def test_no_cut_leaves_a_word_with_an_apostrophe_that_is_no_elision(model, whole):
    found = words(Tagger.load(model("hmm", "fr_sequoia")), f"Quoiqu'il parle de {whole} encore")
    assert [word.form for word in found] == ["Quoiqu'", "il", "parle", "de", whole, "encore"]
