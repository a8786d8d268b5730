"""Text as people type it, in any script."""

import json
import re
import sys
import unicodedata
from collections import Counter
from itertools import accumulate, pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import SAMPLE, cli, corpus, run, tags
from wfst_tagger import Reading, Tagger, segment, train
from wfst_tagger.evaluation.tokens import evaluate_raw, raw_text
from wfst_tagger.formats.corpus import read_corpus

CLEAN = """She said "the first café isn't in the office" and they'll find it."""
VARIANTS = {
    "curly": CLEAN.replace("'", "’").replace(' "', " “").replace('" ', "” "),
    "modifier": CLEAN.replace("'", "ʼ"),
    "ligatures": CLEAN.replace("ffi", "ﬃ").replace("fi", "ﬁ"),
    "soft hyphens": CLEAN.replace("office", "of\xadfice").replace("isn", "is\xadn"),
    "zero width": CLEAN.replace("first", "fir\u200bst\u2060").replace("find", "f\u200cind"),
    "decomposed": unicodedata.normalize("NFD", CLEAN),
}


def forms(tagger, text):
    return [[word.form for word in sentence] for sentence in tagger.tag_text(text)]


@pytest.mark.parametrize("text", VARIANTS.values(), ids=VARIANTS)
def test_a_variant_gets_the_clean_tags_and_keeps_its_characters(tagger, text):
    (words,) = tagger.tag_text(text)
    assert tags(words) == tags(tagger.tag_text(CLEAN)[0])
    assert "".join(word.form for word in words) == text.replace(" ", "")


@given(st.text("ab'’ﬁ…\xad\u200d\u0301😄\ufe0f. \n", max_size=12))
def test_every_word_is_where_its_offsets_say(tagger, text):
    words = [word for sentence in tagger.tag_text(text) for word in sentence]
    assert all(word.form == text[word.start : word.end] != "" for word in words)
    assert [c for word in words for c in word.form if c in "abﬁ😄"] == re.findall("[abﬁ😄]", text)


@pytest.mark.parametrize(
    "whole", ["🇫🇮", "👩‍👩‍👧", "👍🏽", "❤️", ";-)", "http://a.org/Bark_(tree)", "Prof.", "al."]
)
def test_what_is_one_token_stays_whole(tagger, whole):
    (words,) = forms(tagger, f"We like ({whole}) and {whole} Lee.".replace("(;-))", "it"))
    assert words[-3] == whole


@pytest.mark.parametrize("recase", [str.upper, str.title])
def test_case_is_no_evidence_where_every_word_has_it(model, recase):
    tagger, words = Tagger.load(model("crf")), ["The", "old", "dog", "walked", "to", "the", "shop"]
    assert tags(tagger.tag(list(map(recase, words)))) == tags(tagger.tag(words))


@pytest.mark.parametrize(("name", "bar"), [("zh_small", 83), ("vi_vtb", 86), ("he_small", 82)])
def test_words_are_cut_where_spaces_do_not_show_them(name, bar):
    tagger = train(corpus(name, "train"), method="hmm")
    assert evaluate_raw(tagger.engine, read_corpus([corpus(name, "test")]))["words"] >= bar


def test_english_sentences_are_found_where_no_stop_ends_them(model):
    engine = Tagger.load(model("hmm", "en_ewt")).engine
    assert evaluate_raw(engine, read_corpus([corpus("en_ewt", "dev")]))["sentences"] >= 89


def test_the_tagger_decides_whether_a_token_is_two_words(model):
    tagger = Tagger.load(model("hmm", "fr_sequoia"))
    found = forms(tagger, "Ce sont des risques. La fin des travaux approche.")
    assert found[0][2] == "des"
    assert found[1][2:4] == ["de", "les"]


def test_clipped_words_are_learned_from_raw_text(write):
    gold = read_corpus([corpus("hu_szeged", "dev")])
    counts = Counter(f for s in gold for f in s.forms if f.isalpha() and f.islower() and f[6:])
    common = {word for word, _ in counts.most_common(60)}
    text = re.sub(r"\w+(?= )", lambda w: w[0][:4] + "." if w[0] in common else w[0], raw_text(gold))
    tagger = train(corpus("hu_szeged", "train"), method="hmm", raw=write("raw.txt", text))
    clipped = {word[:4] + "." for word in common}
    kept = sum(form in clipped for own in forms(tagger, text) for form in own[:-1])
    assert kept >= 0.9 * sum(word in clipped for word in text.split())


def test_unspaced_text_is_cut_by_itself():
    words = ["look", "at", "the", "doggy", "you", "want", "that", "book", "where", "is", "my"]
    lines = [
        " ".join(words[n * step % 11] for step in (1, 3, 4, 9)[: 2 + n % 3]) for n in range(600)
    ]
    unspaced = [line.replace(" ", "") for line in lines]
    found = segment([*unspaced, ""])
    assert [line.replace(" ", "") for line in found] == [*unspaced, ""]
    assert cli("segment", stdin="\n".join(unspaced))[0].splitlines() == found[:-1]


def test_segment_reaches_the_papers_figure():
    lines = corpus("childes", "br-phono.txt").read_text().splitlines()
    found = segment(line.replace(" ", "") for line in lines)

    def spans(text):
        return set(pairwise(accumulate(map(len, " ".join(text).split()), initial=0)))

    assert 2 * len(spans(lines) & spans(found)) >= 0.754 * (len(spans(lines)) + len(spans(found)))


def test_a_line_is_a_sentence_on_request(model):
    flags = ["tag", "-m", model(), "--from", "lines", "--ranges", "--no-multiwords"]
    output = cli(*flags, stdin="No stop\r\nI don't. Go.\n")[0]
    assert re.findall("# (?:sent_id|text) = (.*)", output) == ["1", "No stop", "2", "I don't. Go."]
    assert "\tSpaceAfter=No|TokenRange=11:13\n" in output
    assert "2-3" not in output


def test_offsets_count_both_characters_of_a_crlf(model):
    text = "One\r\ntwo.\r\n\r\nThree."
    output = cli("tag", "-m", model(), "--from", "text", "--to", "jsonl", stdin=text)[0]
    words = [word for line in output.splitlines() for word in json.loads(line)["words"]]
    assert [text[word["start"] : word["end"]] for word in words] == [
        "One",
        "two",
        ".",
        "Three",
        ".",
    ]


def test_output_passes_the_validator_but_for_trees(model, write):
    output = cli("tag", "-m", model(), "--from", "text", stdin=raw_text(read_corpus([SAMPLE])))[0]
    flat = re.sub(
        r"(?m)^(\d+)((?:\t[^\t]*){5})\t_\t_",
        lambda row: row[1] + row[2] + ("\t0\troot" if row[1] == "1" else "\t1\tdep"),
        output,
    )
    command = [Path(sys.executable).with_name("udvalidate"), "--lang", "ud", "--level", "2"]
    assert "PASSED" in "".join(run(*command, write("out.conllu", flat)))


def test_only_space_after_itself_takes_a_space_away(write):
    row = "1\ta\t_\tX" + "\t_" * 5 + "\tCorrectSpaceAfter=No\n"
    assert read_corpus([write("c.conllu", row)])[0].spacing == {}


def test_a_lexicon_in_utf8_is_not_read_in_the_inputs_encoding(model, write):
    tagger = Tagger.load(model(), lexicons=[write("w", "café\tx\tINTJ\thard\n")], encoding="cp1252")
    assert tagger.tag(["café"])[0].lemma == "x"


def test_a_word_may_have_the_most_readings(tagger):
    readings = [[Reading(f"lemma{number}", "NOUN|NN|Number=Sing", 9) for number in range(2000)]]
    readings[0][1234] = readings[0][1234]._replace(weight=0)
    assert tagger.tag(["zorb"], readings=readings)[0].choice == 1234


@pytest.mark.parametrize(("lemma", "expected"), [("”", "”"), ('"', '"')])
def test_a_signs_lemma_is_as_curly_as_the_corpus_has_it(write, lemma, expected):
    rows = '"\t"\tPUNCT\ngo\tgo\tVERB\n"\t"\tPUNCT\n\n' * 5 + f"go\tgo\tVERB\n”\t{lemma}\tPUNCT\n\n"
    assert train(write("corpus.tsv", rows), method="hmm").tag(["go", "”"])[1].lemma == expected
