"""All that has a say in a sentence's cost."""

import lzma
import pickle

import pytest

from benchmarks.lattices import forms_right
from tests.support import ROOT, SAMPLE, cli, corpus
from tests.word_models.models import arpa_text, random_model, sentences_of
from wfst_tagger import Notice, Speller, Tagger, TaggerError, train
from wfst_tagger.automata.machine import BREACH
from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.word_models.arpa import open_arpa

SENTENCE = ["The", "old", "bridge", "is", "closed", "."]


def margin(tagger, better, worse):
    return tagger.score(worse.split()) - tagger.score(better.split())


def spoken_model(write, case=str.lower, has_unknown=False):
    """It has no punctuation, and has `don't`."""
    words = ["i", "don't", "do", "not", "know", "no", "peace", "piece", "treaty", "a"]
    model = {(word,): (-3, -0.5) for word in ["<s>", "</s>", *map(case, words)]}
    model |= {("<unk>",): (-1, 0)} if has_unknown else {}
    for pair in ("don't know", "peace treaty", "i don't"):
        model[tuple(case(pair).split())] = (-0.1, 0)
    return write("spoken.arpa", arpa_text(model, 2))


@pytest.mark.parametrize("method", ["hmm", "crf"])
def test_a_design_has_a_say(model, write, method):
    design = write("d.toml", '[[ngram]]\nviews = ["form", "_", "form"]\n')
    pair = "close the old bridge", "close the old river"
    plain, designed = Tagger.load(model(method)), train(SAMPLE, method=method, design=design)
    assert margin(designed, *pair) > margin(plain, *pair) + 1


def test_rules_join_only_when_they_are_asked_for(model, tagger, write):
    grammars = [
        write("g.regex", '[ \\"<old>" | "<old>"::5 ]* ;'),
        write("g.cg3", 'REMOVE ("be") ;'),
    ]
    ruled, plain = Tagger.load(model(), grammars=grammars), tagger.score(SENTENCE)
    assert ruled.score(SENTENCE) == plain
    assert ruled.score(SENTENCE, rules=True) == pytest.approx(plain + 5 + BREACH, abs=1e-3)
    flags = ["--from", "horizontal", "--grammar", grammars[0]]
    out, _ = cli("score", "-m", model(), *flags, stdin=" ".join(SENTENCE))
    assert float(out.split()[0]) == pytest.approx(plain + 5, abs=1e-3)


@pytest.mark.parametrize("source", ["dictionary", "lexicons", "analyser"])
def test_a_word_that_a_source_has_beats_one_that_it_lacks(tagger, write, source):
    given = {
        "dictionary": write("words.txt", "bridge\ncity\nwren\n"),
        "lexicons": [write("l.tsv", "wren\twren\tNOUN\n")],
        "analyser": write("a.att", "0 1 w w\n1 2 r r\n2 3 e e\n3 4 n n\n4 5 @0@ +NOUN\n5\n"),
    }
    knowing = train(SAMPLE, method="hmm", **{source: given[source]})
    pair = "I saw the wren", "I saw the wron"
    assert margin(knowing, *pair) > max(margin(tagger, *pair), 0) + 1


def test_a_guesser_vouches_for_nothing(tagger, model, write):
    guesser = write("g.att", "0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n0 1 @0@ +NOUN\n1\n")
    words = ["the", "xqzjvkwxqzjvkw"]
    assert Tagger.load(model(), guesser=guesser).score(words) > tagger.score(words) - 3


def test_an_unseen_form_of_a_known_lemma_is_a_word():
    """The two corpora differ only in which verb they have."""
    base = []
    for sentence in read_corpus([SAMPLE]):
        base.append(
            list(zip(sentence.forms, sentence.lemmas, map(str, sentence.tags), strict=True))
        )
    past = next(tag for words in base for form, _, tag in words if form == "voted")
    bare = next(tag for words in base for form, _, tag in words if form == "close")
    taggers = [
        train([*base, *[[(verb, verb, bare)]] * 9, [("blorked", "blork", past)]], method="hmm")
        for verb in ("squawk", "squelch")
    ]
    knowing, other = (tagger.score(["They", "squawked"]) for tagger in taggers)
    assert knowing < other - 2


@pytest.mark.parametrize("odd", ["cAn", "CAn", "Can"])
def test_a_word_does_not_gain_by_odd_capitals(model, odd):
    assert margin(Tagger.load(model("hmm", "en_ewt")), "He opened a can", f"He opened a {odd}") > 0


def test_an_unseen_form_does_not_beat_a_seen_one_by_its_lemma_alone(french):
    assert margin(french, "Il vint .", "Il vînt .") > 0


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("g.cg3", 'REMOVE ("<than>") IF (NOT *-1 ("<more>")) ;'),
        ("g.regex", '"<than>" => "<more>" ?* _ ;'),
    ],
)
def test_the_spellers_rules_see_the_whole_sentence(model, write, name, rule):
    text = "It has more of the old books that we had to read in school thann that."
    flags = [
        "--grammar",
        write(name, rule),
        "--dictionary",
        write("w", f"{text[:-12]} than".replace(" ", "\n")),
    ]
    assert "thann → than" in cli("spell", "-m", model(), *flags, stdin=text, status=1)[0]


def test_the_default_beam_finds_the_exact_score(model):
    usual, exact = (Tagger.load(model("hmm", "en_ewt"), beam=beam) for beam in ("default", None))
    rows = [sentence.forms for sentence in read_corpus([corpus("en_ewt", "dev")])[:600]]
    assert list(map(usual.score, rows)) == pytest.approx(list(map(exact.score, rows)), abs=1e-3)


def test_the_sentence_chooses_among_the_forms_of_a_lemma(model):
    folder = corpus("hu_szeged", "dev").parent
    speller = Speller(Tagger.load(model("hmm", "hu_szeged")))
    overall, unseen = forms_right(speller, folder, "dev")
    assert overall > 44
    assert unseen > 22


def test_the_speller_ranks_by_the_score(model, write):
    for language_model in (None, spoken_model(write)):
        tagger = Tagger.load(model(), language_model=language_model, beam=None)
        candidates = ["is", "was", "to be", "the"]  # too common for a voucher to matter much
        for form, cost, _ in Speller(tagger).rank(SENTENCE, 3, candidates, [0] * 4):
            words = [*SENTENCE[:3], *form.split(), *SENTENCE[4:]]
            assert cost == pytest.approx(tagger.score(words), abs=0.15)


def test_with_no_say_for_the_tagger_the_cost_is_the_word_models(model, write):
    path = write("m.arpa", arpa_text(random_model(sentences_of(), 4, 0), 4))
    tagger, table = Tagger.load(model(), language_model=path, tagger_weight=0), open_arpa(path)
    for words in sentences_of()[:40]:
        assert tagger.score(words) == pytest.approx(table.sentence_cost(words), abs=1e-3)


@pytest.mark.parametrize("case", [str.lower, str.upper])
@pytest.mark.parametrize(
    ("better", "worse"),
    [
        ("A Peace Treaty", "A Piece Treaty"),
        ("a peace , treaty .", "a piece , treaty ."),
        ("I do n't know", "I do n't no"),
        ("I do n’t know", "I do n’t no"),
        ("I don't know", "I don't no"),
    ],
)
def test_a_word_model_is_read_in_its_own_spelling(tagger, model, write, case, better, worse):
    helped = Tagger.load(model(), language_model=spoken_model(write, case), tagger_weight=1)
    assert margin(helped, better, worse) - margin(tagger, better, worse) == pytest.approx(
        7.8, abs=0.1
    )


@pytest.mark.parametrize("has_unknown", [False, True])
def test_a_word_that_the_word_model_lacks_is_neither_cheap_nor_fatal(model, write, has_unknown):
    tagger = Tagger.load(model(), language_model=spoken_model(write, has_unknown=has_unknown))
    assert margin(tagger, "a treaty", "a tlreaty") > 3
    assert margin(tagger, "a bridge", "a hriclge") > 3
    assert tagger.score(["a", "bridge"]) < 30


def test_a_model_holds_its_word_model(tagger, write, tmp_path):
    with pytest.warns(Notice, match="--dev"):
        trained = train(SAMPLE, method="hmm", language_model=(arpa := spoken_model(write)))
    trained.save(path := tmp_path / "m.wfst")
    arpa.unlink()
    pair = "a peace treaty", "a piece treaty"
    for held in (
        Tagger.load(path),
        pickle.loads(pickle.dumps(trained)),
        train(SAMPLE, update=path),
    ):
        assert margin(held, *pair) > 3
    assert "order 2, words 12" in cli("info", path)[0]
    assert Tagger.load(path, language_model=False).score(SENTENCE) == tagger.score(SENTENCE)


def test_raw_text_gives_a_word_model_whose_weight_is_fitted(write):
    raw = write("raw.txt", "They signed a peace treaty. I ate a piece of cake.\n" * 5)
    trained = train(SAMPLE, dev=SAMPLE, method="hmm", raw=raw)
    assert margin(trained, "a peace treaty", "a piece treaty") > 2
    assert margin(trained, "I ate a piece of cake", "I ate a peace of cake") > 2
    assert trained.engine.model.header.tagger_weight is not None
    assert train(SAMPLE, method="hmm", raw=raw, language_model=False).engine.word_model is None


@pytest.mark.parametrize(("has_word_model", "weight"), [(False, 0.5), (True, 2), (True, "x")])
def test_a_weight_that_cannot_hold_is_refused(model, write, has_word_model, weight):
    path = spoken_model(write) if has_word_model else None
    with pytest.raises(TaggerError, match="tagger's weight"):
        Tagger.load(model(), language_model=path, tagger_weight=weight)


def test_the_commands_take_a_word_model(model, write):
    flags = ["-m", model(), "--language-model", spoken_model(write)]
    lattice = "0 1 a\n1 2 piece\n1 2 peace\n2 3 treaty\n3\n"
    assert cli("tag", *flags, "--from=fst", "--to=text", stdin=lattice)[0] == "a peace treaty\n"
    asked = '{"words": ["a", "pece", "treaty"], "index": 1, "candidates": ["piece", "peace"]}'
    assert (
        '"suggestions": [{"form": "peace"' in cli("spell", *flags, "--candidates=-", stdin=asked)[0]
    )
    assert "changes nothing" in cli("tag", *flags, stdin="Hello.")[1]


def test_a_stored_model_keeps_its_word_model_and_its_estimates(write):
    stored = lzma.decompress((ROOT / "tests/model/format-6.wfst.xz").read_bytes())
    words, path = ["A", "peace", "treaty", "closes", "wrens", "."], write("old.wfst", stored)
    scores = [Tagger.load(path, language_model=held).score(words) for held in (None, False)]
    assert scores == pytest.approx([30.407, 35.133], abs=2e-3)
