"""Words that inflect at their start, and scripts that forbid some signs side by side."""

from itertools import product

import pytest

from wfst_tagger import Tagger, train

STEMS = ["".join(letters) for letters in product("aeiow", "lnrs", "aeiy", "dlnr")]


def mutating(method):
    """After `i`, a word loses its g, or has g for c. No name of the corpus does."""
    sentences = []
    for number, stem in enumerate(STEMS):
        plain, mutated = (f"g{stem}", stem) if number % 2 else (f"c{stem}", f"g{stem}o")
        plain, tag = plain + "o" * (1 - number % 2), ("N", "A", "V")[number % 3]
        if number % 5 < 3:
            sentences.append([("y", "y", "D"), (plain, plain, tag)])
        if number % 5 > 1:
            sentences.append([("iy"[number % 7 == 0], "i", "D"), (mutated, plain, f"{tag}|Soft")])
    sentences += [[("y", "y", "D"), (f"{stem}s", f"{stem}s", "N")] for stem in STEMS[::9]]
    for stem in STEMS[::11]:
        sentences.append([("y", "y", "D"), (f"P{stem}", f"P{stem}", "Name")])
        sentences.append([("i", "i", "D"), (f"B{stem}a", f"P{stem}a", "Name|Soft")])
    sentences.append([("y", "y", "D"), ("Cymra", "Cymra", "Name")])
    return train(sentences, method=method)


@pytest.mark.parametrize(
    ("form", "tag", "lemma"),
    [
        ("wylmap", "N|Soft", "gwylmap"),
        ("wylmap", "N", "wylmap"),
        ("80", "N|Soft", "80"),
        ("olmap", "A|Soft", "golmap"),
        ("Gelmap", "Name|Soft", "Celmap"),
    ],
)
def test_a_lemma_agrees_with_its_tag(form, tag, lemma):
    assert mutating("hmm").lemmatise(form, tag) == lemma


@pytest.mark.parametrize("method", ["hmm", "crf"])
def test_a_known_word_is_known_with_its_start_changed(method):
    assert mutating(method).tag(["i", "Gymra"])[1][1:3] == ("Cymra", "Name|Soft")


def test_welsh_mutations(model):
    text = "Mae angen dau welliant. Aeth hi i Gaerdydd. Cafodd ei wobrwyo am ei wendid."
    words = [word for words in Tagger.load(model("crf", "cy_ccg")).tag_text(text) for word in words]
    mutated = [word.lemma for word in words if "Mutation=SM" in word.feats]
    assert mutated == ["gwelliant", "Caerdydd", "gwobrwyo", "gwendid"]


@pytest.mark.parametrize(
    ("pairs", "form", "lemma"),
    [
        ("λόγος:λόγος νόμος:νόμος σάλος:σάλος μέσα:μέσα", "ΘΑΜΝΟΣ", "θαμνος"),
        ("тінню:тіннь сіллю:сілль міддю:міддь мама:мама ріка:ріка", "нею", "нею"),
        ("كتب:كتبَ درس:درسَ علم:علمَ مدّ:مدَّ ردّ:ردَّ شدّ:شدَّ", "نصرُ", "نصرُ"),
        ("ספרים:ספר דברים:דבר שירים:שיר מלך:מלך דרך:דרך כלב:כלב מכל:מכל", "ערכים", "ערך"),
        ("कमल:कमली नमक:नमकी घर:घरी बस:बसी मन:मनी जग:जगी", "सोनू", "सोनू"),
    ],
)
def test_a_lemma_has_no_signs_that_its_script_forbids(pairs, form, lemma):
    sentences = [[(*pair.split(":"), "N")] for pair in pairs.split()]
    found = train(sentences, method="hmm").lemmatise(form, "N")
    assert found in (lemma, lemma.upper())


def test_one_loan_does_not_undo_the_final_forms():
    pairs = "ספרים:ספר דברים:דבר מלך:מלך דרך:דרך כלב:כלב מכל:מכל טיפ:טיפ טיפים:טיפ רצ:רצ"
    sentences = [[(*pair.split(":"), "N")] for pair in pairs.split()]
    sentences += [[(word, word, "A")] for word in map("".join, product("אבגד", "לרס", "ךםןף"))]
    assert train(sentences, method="hmm").lemmatise("סניפים", "N") == "סניף"


def test_a_lemma_has_one_stress_where_words_have_one():
    stems = ["".join(letters) for letters in product("βγδκ", "αε", "λμ")]
    sentences = [[(f"{stem}ούσε", f"{stem}ώ", "V")] for stem in stems]
    sentences += [[(f"έ{stem}ος", f"έ{stem}ος", "N")] for stem in stems]
    tagger = train([*sentences, [("νοῦς", "νοῦς", "N")]], method="hmm")
    assert tagger.lemmatise("πόνούσε", "V") == "πονώ"
    assert tagger.lemmatise("όνομά", "N") == "όνομα"
    assert tagger.lemmatise("τοῦτό", "N") == "τοῦτο"


def test_a_common_change_at_the_front_is_learned_among_many_at_the_end():
    stems = ["".join(letters) for letters in product("bdfgklmnpr", "aeiy", "lnrs", "aeio")]
    sentences = [[(f"{stem}t", stem, "N")] for stem in stems]
    sentences += [[(f"w{stem}", f"u{stem}", "N")] for stem in stems[:17]]
    assert train(sentences, method="hmm").lemmatise("wzolot", "N") == "uzolo"


def test_an_irregular_form_has_the_lemma_of_its_relatives(model):
    tagger = Tagger.load(model("crf", "cy_ccg"))
    assert tagger.lemmatise("wnaethom", "VERB|Mutation=SM|Person=1|Tense=Past") == "gwneud"


def test_no_lemma_ends_in_a_space():
    sentences = [[(f"{number}%", str(number), "N")] for number in range(10, 30)]
    assert train(sentences, method="hmm").lemmatise("50 %", "N") == "50"
