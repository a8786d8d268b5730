"""Corpora that leave words open, and corpora in other layouts."""

import json
import re

import pytest

from tests.support import SAMPLE, cli, corpus
from wfst_tagger import Notice, Reading, Tagger, TaggerError, train
from wfst_tagger.evaluation.accuracy import evaluate
from wfst_tagger.formats.corpus import read_corpus

GOLD = read_corpus([SAMPLE])
FORMS = ["The", "flies", "blorfed", "."]


def rows(layout, sentences=GOLD):
    def row(number, sentence, at):
        tag, own = sentence.tags[at], {"form": sentence.forms[at], "lemma": sentence.lemmas[at]}
        columns = {name: value or "_" for name, value in tag._asdict().items()}
        return layout.format(n=at + 1, id=f"s{number}", tag=tag, **own, **columns) + "\n"

    return "".join(
        "".join(row(n, s, at) for at in range(len(s.forms))) + "\n" for n, s in enumerate(sentences)
    )


def quoted(text):
    return re.sub(r'[^\t\n]*[",][^\t\n]*', lambda f: '"' + f[0].replace('"', '""') + '"', text)


CLEAN = "{form}\t{lemma}\t{tag}"
PLUS = "# global.columns = ID UPOS FORM MY:NOTE LEMMA XPOS FEATS\n"
PLUS += rows("{n}\t{upos}\t{form}\t*\t{lemma}\t{xpos}\t{feats}")


@pytest.mark.filterwarnings("ignore:.*quoted")
@pytest.mark.parametrize(
    ("text", "options"),
    [
        (rows("{n}\t{tag}\t{form}\t{lemma}"), {"columns": "_,tag,form,lemma"}),
        (
            rows("{form}\t{upos}\t{xpos}\t{feats}\t{lemma}"),
            {"columns": "form,upos,xpos,feats,lemma"},
        ),
        (PLUS, {}),
        (quoted(rows(CLEAN)), {}),
        (quoted(SAMPLE.read_text()), {}),
    ],
    ids=["columns", "three tags", "plus", "quoted", "quoted conllu"],
)
def test_a_layout_is_read_as_the_clean_file_is(write, text, options):
    found = read_corpus([write("corpus", text)], **options)
    assert [(s.forms, s.lemmas, list(map(str, s.tags))) for s in found] == [
        (s.forms, s.lemmas, list(map(str, s.tags))) for s in GOLD
    ]


def test_words_and_tags_with_slashes_are_read(write):
    path = write("corpus", "The/D 1/2/NUM //P\n")
    assert read_corpus([path], "horizontal")[0].forms == ["The", "1/2", "/"]
    with pytest.raises(TaggerError, match="--from horizontal"):
        read_corpus([path])


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ("{form}\t{tag}\t{lemma}", "swapped; name the columns: --columns form,tag,lemma"),
        ("{upos}\t{form}", "--columns tag,form"),
        ("{n}\t{form}\t{tag}", "--columns _,form,tag"),
        ("{form}\t{tag}\t{id}", "ids of sentences.*--columns form,tag,_"),
        ("{n}\t{form}\t{lemma}\t{upos}\t{id}" + "\t_" * 5, "--columns _,form,lemma,upos,_,feats"),
        ("{n}\t_\t_\t{upos}" + "\t_" * 6, "every word is `_`"),
    ],
)
def test_a_mishap_is_named_with_a_flag_that_mends_it(write, layout, message):
    path = write("corpus", rows(layout))
    with pytest.raises(TaggerError, match=message) as refusal:
        read_corpus([path])
    for columns in re.findall(r"--columns (\S+)", str(refusal.value)):
        (first, *_) = read_corpus([path], columns=columns)
        assert first.forms == GOLD[0].forms
        assert str(first.tags[0]).startswith(GOLD[0].tags[0].upos)


def test_conllu_plus_is_tagged_in_its_own_columns(model, write):
    lines = cli("tag", "-m", model(), write("in.conllup", PLUS.replace("NOUN", "X")))[0].split("\n")
    assert lines[0] == PLUS.split("\n")[0]
    assert {line.split("\t")[3] for line in lines if "\t" in line} == {"*"}
    assert "NOUN" in {line.split("\t")[1] for line in lines if "\t" in line}


def test_a_lexicon_has_columns_too(model, write):
    path = write("words", "INTJ\tflies\n")
    tagger = Tagger.load(model(), lexicons=[path], lexicon_columns="tag,form")
    assert "INTJ" in {t.words[0].upos for t in tagger.nbest(["flies"], 9)}


@pytest.mark.parametrize("method", ["crf", "perceptron", "hmm"])
def test_a_missing_column_is_no_tag_of_its_own(write, method):
    whole = "{n}\t{form}\t{lemma}\t{upos}\t{xpos}\t{feats}" + "\t_" * 4
    text = rows(whole, GOLD[::2]) + rows(whole.replace("{xpos}", "_"), GOLD[1::2])
    with pytest.warns(Notice, match="with a column missing"):
        tagger = train(write("half.conllu", text), method=method)
    assert evaluate(tagger.engine, GOLD[1::2])["tag"] > 93


def test_untagged_words_cost_little(write):
    lines = corpus("hu_szeged", "train").read_text().split("\n")
    for at in range(0, len(lines), 5):
        lines[at] = re.sub(r"^(\d+\t[^\t]+)(\t[^\t]+){4}", r"\1\t_\t_\t_\t_", lines[at])
    with pytest.warns(Notice, match="untagged"):
        tagger = train(write("gaps.conllu", "\n".join(lines)))
    assert evaluate(tagger.engine, read_corpus([corpus("hu_szeged", "dev")]))["upos"] > 94.2


@pytest.mark.parametrize("method", ["crf", "hmm"])
def test_with_no_gold_unambiguous_neighbours_and_the_grammar_teach(write, method):
    bark, stop = "^bark/bark<n>/bark<v>$", "^./.<sent>$\n"
    text = f"^the/the<d>$ ^dog/dog<n>${stop}^we/we<p>$ ^go/go<v>${stop}" * 20
    text += f"^the/the<d>$ {bark}{stop}^we/we<p>$ {bark}{stop}^oh/oh<i>$ {bark}{stop}" * 10
    grammar = write("g.cg3", "SELECT (v) IF (-1 (i)) ;")
    with pytest.warns(Notice, match="30 ambiguous"):
        train(write("text", text), method=method, grammars=[grammar]).save(path := write("m", ""))
    tagger, given = Tagger.load(path, grammars=[]), [None, [Reading("", "n"), Reading("", "v")]]
    tags = [tagger.tag([word, "bark"], readings=given)[1].tag for word in ("the", "we", "oh")]
    assert tags == ["n", "v", "v"]


@pytest.mark.filterwarnings("ignore:the corpus has")
@pytest.mark.parametrize("name", ["conllu", "vertical"])
def test_doubtful_sentences_train_as_they_are(model, write, name):
    text = "It is here. " * 3 + "Zorbs blick the frumious quolls. " * 2 + "Vorpal snicks went wabe."
    output = cli("tag", "-m", model("crf"), "--doubtful", 2, "--to", name, stdin=text)[0]
    found = read_corpus([path := write("next", output)])
    assert sorted(sentence.forms[0] for sentence in found) == ["Vorpal", "Zorbs"]
    assert all(0 < len(sentence.allowed) < len(sentence.forms) for sentence in found)
    assert train([SAMPLE, path], method="hmm").tag(FORMS)[0].upos == "DET"


def test_doubtful_words_keep_all_their_readings(model):
    text = "^zorb/zorb<NOUN>/zorb<PROPN>/zorb<VERB>/zorb<ADJ>$^./.<PUNCT>$\n"
    assert cli("tag", "-m", model("crf"), "--doubtful", 1, stdin=text)[0].strip() == text.strip()


def test_eval_passes_over_open_words(model, write):
    gold = write("gold.tt", "a\nThe\tDET|DT|Definite=Def|PronType=Art\n")
    result = json.loads(cli("eval", gold, "-m", model(), "--json")[0])
    assert (result["words"], result["tag"]) == (1, 100)
