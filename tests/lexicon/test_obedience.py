"""A list of words is taken at its word, whether it is given to `train` or to `tag`."""

import warnings

import pytest

from tests.support import SAMPLE, cli, tags
from wfst_tagger import Notice, Tagger, train

SINGULAR, PLURAL = "NOUN|NN|Number=Sing", "NOUN|NNS|Number=Plur"
ZOGS = ["The", "zogs", "slept", "."]


def conllu(*sentences):
    """Each word is a form and its three columns, with spaces between."""
    rows = ((word.split() for word in words) for words in sentences)
    lines = (
        "".join(
            f"{n}\t{w[0]}\t{w[0]}\t{w[1]}\t{w[2]}\t{w[3]}\t_\t_\t_\t_\n"
            for n, w in enumerate(of, 1)
        )
        for of in rows
    )
    return "\n".join(lines) + "\n"


def sample_words():
    rows = (line.split("\t") for line in SAMPLE.read_text().splitlines())
    words = (row for row in rows if row[0].isdigit() and row[1].isalpha())
    return sorted({(r[1], r[2], "|".join(c for c in r[3:6] if c != "_")) for r in words})


def rows(entries):
    return "".join("\t".join(entry) + "\n" for entry in entries)


@pytest.fixture
def contrary(write):
    """It calls three of the sample's singular nouns plural, and a new plural singular."""
    nouns = [form for form, lemma, tag in sample_words() if tag == SINGULAR and form == lemma][:3]
    entries = [*((noun, noun, PLURAL) for noun in nouns), ("zogs", "zogs", SINGULAR)]
    return nouns, write("l.tsv", rows([*entries, ("zog", "zog", PLURAL)]))


@pytest.mark.parametrize("method", ["hmm", "crf"])
def test_a_few_contradictions_spoil_no_other_entry(contrary, tmp_path, method):
    nouns, lexicon = contrary
    with pytest.warns(Notice, match=r"l\.tsv: the corpus contradicts 3 of the 3 words") as notices:
        train(SAMPLE, method=method, lexicons=[lexicon]).save(tmp_path / "m")
    message = str(notices.pop(Notice).message)
    assert all(f"'{noun}': listed as {noun} {PLURAL}" in message for noun in nouns)
    tagger = Tagger.load(tmp_path / "m")
    assert tags(tagger.tag(ZOGS))[1] == SINGULAR
    assert tags(tagger.tag(["The", "zog", "slept", "."]))[1] == PLURAL


def test_a_small_list_does_the_same_in_training_as_at_tagging_time(contrary, model):
    nouns, lexicon = contrary
    with pytest.warns(Notice):
        trained = train(SAMPLE, dev=SAMPLE, lexicons=[lexicon])
    added = train(SAMPLE, dev=SAMPLE)
    added.save(lexicon.with_suffix(".wfst"))
    added = Tagger.load(lexicon.with_suffix(".wfst"), lexicons=[lexicon])
    words = ["The", *nouns, "zog", "zogs"]
    assert trained.nbest(words, 3) == added.nbest(words, 3)


def test_a_large_list_that_the_corpus_bears_out_is_obeyed(write):
    lexicon = write("l.tsv", rows([*sample_words(), ("zogs", "zug", "INTJ|UH|Polarity=Pos")]))
    with warnings.catch_warnings(action="error"):
        tagger = train(SAMPLE, lexicons=[lexicon])
    assert tagger.tag(ZOGS)[1][1:3] == ("zug", "INTJ|UH|Polarity=Pos")


def test_a_large_list_that_the_corpus_refutes_is_learned(write):
    swapped = {SINGULAR: PLURAL, PLURAL: SINGULAR}
    words = [*sample_words(), ("zogs", "zog", PLURAL)]
    lexicon = write("l.tsv", rows((form, lemma, swapped.get(t, t)) for form, lemma, t in words))
    with pytest.warns(Notice, match="learns how far to trust it(.|\n)*also: "):
        assert tags(train(SAMPLE, lexicons=[lexicon]).tag(ZOGS))[1] == PLURAL


def test_a_list_given_later_outranks_the_one_held_and_an_update_keeps_it(write, tmp_path):
    held, path = write("held.tsv", f"zogs\tzogs\t{SINGULAR}\n"), tmp_path / "m"
    train(SAMPLE, method="hmm", lexicons=[held]).save(path)
    with pytest.warns(Notice, match="tokeniser is kept"):
        train(SAMPLE, update=path).save(path)
    assert tags(Tagger.load(path).tag(ZOGS))[1] == SINGULAR
    later = Tagger.load(path, lexicons=[write("later.tsv", f"zogs\tzug\t{PLURAL}\n")])
    assert later.tag(ZOGS)[1][1:3] == ("zug", PLURAL)
    assert '"lexicon_entries": 1' in cli("info", path, "--json")[0]


def test_a_listed_name_is_found_among_capitals(model, write):
    tagger = Tagger.load(model("crf"), lexicons=[write("l.tsv", "Zogging\tZog\tPROPN\n")])
    for headline in ("The Dog Is Zogging The Old Door", "THE DOG IS ZOGGING THE OLD DOOR"):
        word = tagger.tag(headline.split())[3]
        assert (word.lemma, word.upos) == ("Zog", "PROPN")


@pytest.mark.parametrize("method", ["hmm", "crf"])
@pytest.mark.parametrize(
    ("form", "listed", "expected"),
    [
        ("zorb", "NOUN|Number=Sing", "NOUN|n|Number=Sing"),  # and not as its rhymes are
        ("zorb", "NOUN|Number=Plur", "NOUN|n|Number=Plur"),
        ("zorb", "NOUN|Case=Gen|Number=Plur", "NOUN|n|Case=Gen|Number=Plur"),
        ("zorb", "NOUN|name|Number=Sing", "NOUN|name|Number=Sing"),
        ("zorb", "PROPN|Number=Sing", "PROPN|Number=Sing"),
        ("zorb", "VERB|VERB", "VERB|VERB"),
        ("zorb", "VERB|v+x+v", "VERB|v+x+v"),
        ("korb", "NOUN|Number=Sing", "NOUN|n|Abbr=Yes|Number=Sing"),  # as the corpus has it
    ],
)
def test_an_entry_gets_the_features_that_it_lists(write, method, form, listed, expected):
    words = [f"{letter}orb NOUN n Abbr=Yes|Number=Sing" for letter in "bcdfgk"]
    words += ["cat NOUN n Number=Sing", "cats NOUN n Abbr=Yes|Number=Plur", "be VERB VERB _"]
    words += [f"{letter}arb VERB VERB Tense=Past" for letter in "bcdfg"] + ["do VERB v+x _"]
    corpus = write("c.conllu", conllu(*(["the DET d _", word] for word in words * 3)))
    train(corpus, method=method).save(path := corpus.with_suffix(".wfst"))
    tagger = Tagger.load(path, lexicons=[write("l.tsv", f"{form}\t{form}\t{listed}\n")])
    assert tags(tagger.tag(["the", form]))[1] == expected


def test_welsh_entries_with_no_xpos_gain_no_features(model, write):
    entries = [
        ("urddas", "NOUN|Gender=Masc|Number=Sing"),
        ("bechgyn", "NOUN|Gender=Masc|Number=Plur"),
    ]
    lexicon = write("l.tsv", rows((form, "_", tag) for form, tag in entries))
    tagger = Tagger.load(model("crf", "cy_ccg"), lexicons=[lexicon])
    words = [
        w for s in tagger.tag_text("Mae urddas yn bwysig. Mae merched a bechgyn yma.") for w in s
    ]
    assert set(entries) <= {(word.form, f"{word.upos}|{word.feats}") for word in words}


def test_labels_that_the_corpus_lacks_are_named(model, write):
    lexicon = write("l.tsv", "zog\t_\tNOUN|Number=Sg\nzig\t_\tVREB|VB\nzug\t_\tADV\n")
    with pytest.warns(Notice, match=r"l\.tsv: the corpus never has Number=Sg, VREB$"):
        Tagger.load(model(), lexicons=[lexicon])
    with pytest.warns(Notice, match="never has Number=Sg, VREB$"):
        train(SAMPLE, method="hmm", lexicons=[lexicon])


def test_a_list_from_which_nothing_can_be_learned_is_reported(write):
    with pytest.warns(Notice, match="few of its tags, such as verb, and 0 of its words"):
        train(SAMPLE, method="hmm", lexicons=[write("l.tsv", "zogs\tzog\tverb\n")])


@pytest.mark.parametrize(
    ("listed", "expected"),
    [
        ("VERB|v3p|Person=3", ("VERB", "v3p", "Number=Plur|Person=3")),
        ("v1p", ("VERB", "v1p", "")),
    ],
)
def test_a_positional_xpos_says_what_is_left_out(write, listed, expected):
    words = ["go VERB v3p Number=Plur|Person=3", "be VERB vn- Person=3", "cat NOUN ns- _"]
    train(corpus := write("c.conllu", conllu(words)), method="hmm").save(path := f"{corpus}.wfst")
    with warnings.catch_warnings(action="ignore"):
        tagger = Tagger.load(path, lexicons=[write("l.tsv", f"zorb\tzorb\t{listed}\n")])
    assert tagger.tag(["zorb"])[0][3:6] == expected


def listing(write, words, entries, method="hmm"):
    """A model of these words, each a sentence, that is given these entries."""
    corpus = write("c.conllu", conllu(*([word] for word in words)))
    train(corpus, method=method).save(path := f"{corpus}.wfst")
    with warnings.catch_warnings(action="ignore"):
        return Tagger.load(path, lexicons=[write("l.tsv", entries)])


@pytest.mark.parametrize("method", ["hmm", "crf"])
def test_a_list_of_parts_of_speech_leaves_the_features_open(write, method):
    words = [f"{letter}ot NOUN _ _" for letter in "bcdfg"]
    words += [f"{letter}ota NOUN _ Definite=Def" for letter in "bcdfgklm"]
    assert tags(listing(write, words, "zota\t_\tNOUN\n", method).tag(["zota"])) == [
        "NOUN|Definite=Def"
    ]
    detailed = listing(write, words, "zota\t_\tNOUN\nzuta\t_\tNOUN|Definite=Def\n", method)
    assert tags(detailed.tag(["zota"])) == ["NOUN"]


@pytest.mark.parametrize(
    ("listed", "expected"),
    [
        ("ADJ|ADJ|pre", ("ADJ", "ADJ|pre", "Degree=Pos")),
        ("X|X", ("X", "X", "")),
        ("WW|inf|nom", ("VERB", "WW|inf|nom", "")),
        ("NOUN|Case=Erg|Definite=Def", ("NOUN", "N", "Case=Erg|Definite=Def|Number=Sing")),
        ("PRON|Case=Dat|Number=Sing", ("PRON", "", "Case=Dat|Number=Sing")),
    ],
)
def test_each_part_of_an_entry_keeps_to_its_column(write, listed, expected):
    words = ["borb DET ADJ|pre _", "corb DET ADJ|pre _", "big ADJ ADJ|pre Degree=Pos", "eh X Y _"]
    words += [
        "go VERB WW|inf _",
        "cat NOUN N Case=Erg|Definite=Ind",
        "me PRON P1 Case=Nom|Number=Sing",
    ]
    words += [f"{letter}ak NOUN N Case=Erg|Definite=Def|Number=Sing" for letter in "bcdfg"]
    assert listing(write, words, f"zorb\t_\t{listed}\n").tag(["zorb"])[0][3:6] == expected


def test_the_hmm_prefers_a_listed_reading_to_any_guess(model, write):
    tagger = Tagger.load(model(), lexicons=[write("l.tsv", "zogs\tzogs\tPROPN\n")])
    assert tagger.tag(ZOGS)[1].upos == "PROPN"


def test_a_list_that_is_learned_keeps_its_hard_entries_and_new_tags(write):
    swapped = {SINGULAR: PLURAL, PLURAL: SINGULAR}
    entries = [(form, lemma, swapped.get(tag, tag)) for form, lemma, tag in sample_words()]
    entries += [("zogs", "zug", SINGULAR, "hard"), ("zigs", "zig", "NOUN|NNX|Number=Plur")]
    with pytest.warns(Notice, match="learns how far"):
        tagger = train(SAMPLE, method="hmm", lexicons=[write("l.tsv", rows(entries))])
    assert tagger.tag(ZOGS)[1][1:3] == ("zug", SINGULAR)
    assert tags(tagger.tag(["The", "zigs"]))[1] == "NOUN|NNX|Number=Plur"


def test_a_listed_word_is_not_cut_into_clitics(model, write):
    text, lexicon = "The zog's here.", write("l.tsv", f"zog's\tzog\t{SINGULAR}\n")
    assert Tagger.load(model()).tag_text(text)[0][1].form == "zog"
    assert train(SAMPLE, method="hmm", lexicons=[lexicon]).tag_text(text)[0][1].form == "zog's"


def test_a_large_list_leaves_the_choice_of_two_lemmas_to_the_lemmatiser(write):
    entries = [*sample_words(), ("zogs", "zogsum", PLURAL), ("zogs", "zog", PLURAL)]
    assert train(SAMPLE, lexicons=[write("l.tsv", rows(entries))]).tag(ZOGS)[1].lemma == "zog"
