"""What a format writes it reads back; and what it reads passes through, but for the choice."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wfst_tagger import Tagging, Word, formats
from wfst_tagger.files import Source
from wfst_tagger.formats.batch import Batch
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request

SIGNS = "ab#_é🙂<>\"'^$/\\[]{}@*+;|"
texts = st.text(SIGNS, min_size=1, max_size=5)
plain = st.text("abé🙂'_", min_size=2, max_size=4)


def sentences(forms):
    return st.lists(st.lists(forms, min_size=1, max_size=4), min_size=1, max_size=3)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    path = tmp_path_factory.mktemp("streams") / "stream"

    def holding(text):
        path.write_text(text)
        return Source(path)

    return holding


@pytest.fixture(scope="module")
def tagged(tagger, source):
    def output(text, reads, writes=None, **options):
        return b"".join(
            Pipeline(tagger.engine, Request(reads, writes, **options)).run([source(text)])
        ).decode()

    return output


@pytest.mark.parametrize("name", ["conllu", "vertical", "cg", "apertium", "jsonl"])
@given(corpus=sentences(st.tuples(texts, plain)))
def test_words_lemmas_and_tags_are_read_back(source, name, corpus):
    check_read_back(source, name, corpus)


@pytest.mark.parametrize("name", ["lookup", "purepos"])
@given(corpus=sentences(st.tuples(st.text('abé🙂<"^$/\\[@*', min_size=1, max_size=5), plain)))
def test_so_are_they_where_a_format_has_no_escapes(source, name, corpus):
    check_read_back(source, name, corpus)


def check_read_back(source, name, corpus):
    module, options, batch = formats.named(name), formats.Options(annotated=True), Batch()
    for number, pairs in enumerate(corpus):
        words = [Word(form, lemma, "N|Sg", "", "N|Sg", "") for form, lemma in pairs]
        batch.add_sentence([form for form, _ in pairs])
        batch.set_taggings(number, [Tagging(words, 0)])
    text = module.write(batch, range(len(batch)), options).decode()
    found = [s for read in module.read(source(text), options) for s in read.to_sentences()]
    assert [list(zip(s.forms, s.lemmas, strict=True)) for s in found] == corpus
    assert {str(tag) for s in found for tag in s.tags} == {"N|Sg"}


@given(corpus=sentences(texts))
def test_horizontal_keeps_its_words(tagged, corpus):
    output = tagged("".join(" ".join(forms) + "\n" for forms in corpus), "horizontal", "jsonl")
    assert [[w["form"] for w in json.loads(s)["words"]] for s in output.splitlines()] == corpus


@st.composite
def conllu(draw):
    lines = []
    for forms in draw(sentences(texts | st.just("New York"))):
        lines += ["# " + comment for comment in draw(st.lists(texts, max_size=2))]
        for number, form in enumerate(forms, 1):
            if number < len(forms) and number % 2 and draw(st.booleans()):
                lines.append(f"{number}-{number + 1}\t{draw(texts)}" + "\t_" * 8)
            lines.append("\t".join([str(number), form, *(draw(texts) for _ in range(8))]))
            if draw(st.booleans()):
                lines.append(f"{number}.1\tghost\tg\tX\tY\tA=B\t_\t_\t1:dep\t_")
        lines.append("")
    return "\n".join(lines) + "\n"


def untagged(text):
    rows = (line.split("\t") for line in text.split("\n"))
    return [[*row[:2], *row[6:]] if row[0].isdigit() else row for row in rows]


@given(text=conllu())
def test_conllu_changes_four_columns_and_no_other_byte(tagged, text):
    output = tagged(text, "conllu")
    assert untagged(output) == untagged(text)
    assert tagged(output, "conllu") == output  # the input's own tags are not consulted


CHOICES = {
    "cg": ('"<{}>"\n', '\t"{}" {}\n', ["", "text\n", ';\t"gone" X REMOVE:3\n', "\n", "<p>\n"]),
    "apertium": ("^{}", "/{}<{}>", ["$", "$ ", "$[<b>\\]^x$]", "$\0", "$\n\n", "$\\^ [[t:1]]"]),
    "lookup": ("", "{2}\t{0}+{1}\t0,5\n", ["\n", "\n\t+?\tinf\n\n"]),
}


@pytest.mark.parametrize("name", CHOICES)
@given(data=st.data())
def test_a_stream_loses_nothing_but_the_readings_not_chosen(tagged, name, data):
    opening, reading, closings = CHOICES[name]
    words, text = data.draw(st.lists(st.tuples(plain, st.sampled_from(closings)), max_size=5)), ""
    outputs = [""]
    for form, closing in words:
        choices = [reading.format(form, tag, form) for tag in ("NOUN", "VERB")]
        text += opening.format(form) + "".join(choices) + closing
        outputs = [o + opening.format(form) + c + closing for o in outputs for c in choices]
    assert tagged(text, name) in outputs


@given(st.text("aB.,'\"!1é\u0301@/ \n\t\xa0🙂", max_size=60))
def test_raw_text_loses_no_character(tagger, tagged, text):
    words = [word for sentence in tagger.tag_text(text) for word in sentence]
    assert "".join(text[word.start : word.end] for word in words) == "".join(text.split())
    assert all(text[word.start : word.end] == word.form for word in words)
    rebuilt = [line[9:] for line in tagged(text, "text").split("\n") if line.startswith("# text")]
    assert "".join("".join(rebuilt).split()) == "".join(text.split())
