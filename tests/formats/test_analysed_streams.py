"""`tag` and `grammar run` read one stream alike, however untidy it is and however it comes."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import cli
from wfst_tagger import Grammar, Notice, TaggerError
from wfst_tagger.files import Source
from wfst_tagger.formats import Options, named
from wfst_tagger.tagging.pipeline import Pipeline
from wfst_tagger.tagging.request import Request

pytestmark = pytest.mark.filterwarnings("ignore::wfst_tagger.Notice")

PIECES = {
    "cg": [
        '"<dog>"\n', '"<.>"\n', '"<The>" <static>\n', '"<a  b>"\n', '"<a"b>"\n', '"<>"\n',
        '"<open\n', '\t"dog" NOUN\n', '  "dog"\tVERB \n', '\t"a b" DET\n', '\t\t"sub" PART\n',
        '\t"dog"NOUN\n', '\t"b"k ADV\n', '\t"\\" PUNCT\n', '\t"open X\n', '\xa0"é" NOUN\n',
        "text\n", ":\\n\n", ';\t"gone" X\n', "<STREAMCMD:FLUSH>\n", '\n"<next>"\n',
        '\xa0\n"<next>"\n',
    ],
    "apertium": [
        "^dog/dog<NOUN>/dog<VERB>$", "^./.<sent>$", "^$", "^/a<DET>$", "^*Blorp$", "^x/*x$",
        "^a\\/b/a\\/b<NOUN>/a<VERB>+b<X>$", "^give<VERB>+it<PRON>/giveit$", "^go<VERB># on$",
        "^take out/take<VERB># out/take<NOUN>$", "^C++/C++<PROPN>$", "^</<<SYM>$", " ", "\n",
        "\xa0", "\0", "[<b>^x$\n\n]", "[[t:b]]", "\\^", "é",
    ],
}  # fmt: skip


def untidy(name):
    return st.lists(st.sampled_from(PIECES[name]), max_size=12).map("".join)


@pytest.fixture(scope="module")
def idle(tmp_path_factory):
    path = tmp_path_factory.mktemp("grammar") / "idle.cg3"
    path.write_text('DELIMITERS = "<.>" ;\nREMOVE (nothing) ;\n')
    return path


def cohorts(text, name):
    """Each word's form and its distinct readings."""
    batches = named(name).read(Source.of([text.encode()], "text"), Options())
    sentences = [sentence for batch in batches for sentence in batch.to_sentences()]
    return [pair for s in sentences for pair in zip(s.forms, map(set, s.readings), strict=True)]


def tagged(tagger, name, chunks, **options):
    return b"".join(
        Pipeline(tagger.engine, Request(name, **options)).run([Source.of(chunks, "x")])
    ).decode()


@pytest.mark.parametrize("name", PIECES)
@given(data=st.data())
def test_tag_and_grammar_run_read_the_same_cohorts(tagger, idle, name, data):
    text = data.draw(untidy(name))
    size = data.draw(st.integers(1, 9))
    pieces = [text[at : at + size].encode() for at in range(0, len(text), size)]
    output = tagged(tagger, name, [text.encode()])
    assert tagged(tagger, name, pieces) == output
    assert tagged(tagger, name, pieces, jobs=2) == output
    assert tagged(tagger, name, pieces, markup=True) == output  # by way of Python's objects

    after_rules = cohorts(Grammar.load(idle).run(text, name), name)
    after_tagging = cohorts(output, name)
    assert [form for form, _ in after_tagging] == [form for form, _ in after_rules]
    for (_, chosen), (_, offered) in zip(after_tagging, after_rules, strict=True):
        assert len(chosen) <= 1
        assert not offered or {r.tag for r in chosen} <= {r.tag for r in offered} | {"?"}


@pytest.mark.parametrize("name", PIECES)
@settings(max_examples=2)
@given(data=st.data())
def test_a_file_a_pipe_and_two_jobs_give_one_result(model, idle, tmp_path_factory, name, data):
    text = data.draw(st.randoms(use_true_random=True)).choices(PIECES[name], k=300)
    path = tmp_path_factory.mktemp("streams") / "stream"
    path.write_text(text := "".join(text))
    flags = ["--from", name, "--encoding", "utf-8"]
    run, tag = ["grammar", "run", idle, *flags], ["tag", "-m", model(), *flags]
    after_rules, output = cli(*run, path)[0], cli(*tag, path)[0]
    assert cli(*run, stdin=text)[0] == after_rules
    assert cli(*tag, stdin=text)[0] == cli(*tag, path, "--jobs", 2)[0] == output
    assert [c[0] for c in cohorts(output, name)] == [c[0] for c in cohorts(after_rules, name)]


@pytest.mark.parametrize("line", ['\t"dog"NOUN', '\t"b"k Adv', '\t"open N'])
def test_a_line_that_vislcg3_takes_for_text_is_text(tagger, line):
    with pytest.warns(Notice, match="x:2: .*do not pair"):
        output = tagged(tagger, "cg", [f'"<dog>"\n{line}\n'.encode()])
    assert re.fullmatch(f'"<dog>"\n\t"dog" NOUN.*\n{re.escape(line)}\n', output)


@pytest.mark.parametrize("unit", ["^$", "^/a<DET>$", "^give<v>+it<prn>/giveit$", "^a<n># b$"])
def test_an_odd_unit_passes_through(tagger, idle, unit):
    text = f"^a/a<DET>$ {unit} ^b/b<NOUN>$\0"
    assert tagged(tagger, "apertium", [text.encode()], null_flush=True) == text
    assert Grammar.load(idle).run(text, "apertium") == text


def test_only_spaces_and_tabs_leave_a_line_of_apertium_blank():
    def sentences(between):
        source = Source.of([f"^a/a<n>$\n{between}\n^b/b<n>$".encode()], "x")
        return [
            s.forms for b in named("apertium").read(source, Options()) for s in b.to_sentences()
        ]

    assert (sentences(" \t"), sentences("\xa0")) == ([["a"], ["b"]], [["a", "b"]])


def test_a_word_may_have_as_many_readings_of_a_partial_tag_as_the_limit_allows(model):
    readings = "".join(f'\t"a{number}" NOUN\n' for number in range(2000))
    output = cli("tag", "-m", model("crf"), stdin=f'"<a>"\n{readings}')[0]
    assert re.fullmatch(r'"<a>"\n\t"a\d+" NOUN\n', output)


def test_a_reading_after_a_blank_line_belongs_to_its_word(tagger, write):
    path = write("text.cg", '"<dogs>"\n\t"dog" ADP\n\n\t"dog" NOUN\n')
    output = b"".join(Pipeline(tagger.engine, Request()).run([Source(path)]))
    assert output == b'"<dogs>"\n\t"dog" NOUN\n\n'


def test_all_that_comes_before_an_open_unit_is_written(tagger):
    pieces = Pipeline(tagger.engine, Request("apertium")).run(
        [Source.of([b"^./.<sent>$\n^b^"], "x")]
    )
    assert next(pieces) == b"^./.<sent>$\n"
    with pytest.raises(TaggerError, match="x:2: a unit has no closing"):
        list(pieces)
