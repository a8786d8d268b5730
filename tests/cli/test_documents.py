"""Folders, tables, JSON Lines of text, XML and spaCy."""

import csv
import io
import json
import os
import pty
import re
import subprocess
from itertools import groupby
from xml.etree import ElementTree

import numpy
import pytest

from tests.support import COMMAND, SAMPLE, cli, need_module
from wfst_tagger import TaggerError, train


@pytest.fixture
def tag(model):
    return lambda *flags, **options: cli("tag", "-m", model(), *flags, **options)


@pytest.fixture
def folder(tmp_path, write):
    (tmp_path / "in" / "sub").mkdir(parents=True)
    write("in/a.txt", "The dog barks at it")
    write("in/sub/b.txt", "A cat sleeps here.\n\nIt is old.\n")
    return tmp_path / "in"


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_keeps_its_documents_apart(tag, folder, jobs):
    names = re.findall("# newdoc id = (.*)", tag(folder, "--jobs", jobs)[0])
    assert names == [str(folder / "a.txt"), str(folder / "sub/b.txt")]
    tag(folder, "-o", f"{folder.parent}/out/", "--jobs", jobs)
    for name in ("a", "sub/b"):
        assert (folder.parent / f"out/{name}.conllu").read_text() == tag(folder / f"{name}.txt")[0]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_file_that_is_refused_does_not_stop_a_folder(tag, folder, write, jobs):
    write("in/0.xml", "<p>")
    write("in/b.txt", b"A dog barks.\n\n" * 9000 + b"\xff")
    write("in/c.xml", "<p>A dog.</p>")
    out = folder.parent / "out"
    err = tag(folder, "-o", f"{out}/", "--wrap-sentences", "--jobs", jobs, status=2)[1]
    assert re.findall(r"in/(\S+):\d+: ", err) == ["0.xml", "b.txt"]
    assert sorted(path.name for path in out.rglob("*.*")) == ["a.conllu", "b.conllu", "c.xml"]
    assert "<s>" in (out / "c.xml").read_text()


def test_two_results_of_one_name_are_refused(tag, folder, write):
    write("in/a.md", "More of it.")
    assert "one name" in tag(folder, "-o", f"{folder.parent}/out/", status=2)[1]


def test_programs_of_one_name_keep_their_suffixes(tag, folder, write):
    write("in/a.c", "// More of it.\n")
    write("in/a.h", "// And more.\n")
    tag(folder, "-o", f"{(out := folder.parent / 'out')}/")
    names = sorted(path.name for path in out.glob("a.*"))
    assert names == ["a.c.conllu", "a.conllu", "a.h.conllu"]


def test_python_takes_texts_and_sentences_from_memory(tagger):
    texts = ["The dog barks. It is old.", "", "A cat."]
    tagged = list(tagger.tag_texts(texts, jobs=2))
    assert tagged == list(map(tagger.tag_text, texts))
    assert train(tagged[0], method="hmm").tag(["dog"])[0][:6] == tagged[0][0][1][:6]
    assert train([[("a", "X"), ("bs", "Y")]] * 3, method="hmm").tag(["bs"])[0].tag == "Y"
    with pytest.raises(TaggerError, match="sentence 1, word 1"):
        train([["untagged"]])


@pytest.mark.parametrize(
    ("mark", "encoding"), [(",", "utf-8"), (";", "utf-8-sig"), ("\t", "utf-16")]
)
def test_a_table_gives_a_row_for_each_word(tag, write, mark, encoding):
    rows = [["id", "body", "form"], ["-1", 'He said "no",\nthen =1', "@x"], [], ["2", "", "y"]]
    csv.writer(text := io.StringIO(), delimiter=mark).writerows(rows)
    path = write("table.csv", text.getvalue().encode(encoding))
    found = list(csv.DictReader(io.StringIO(tag(path, "--text-column", "Body", "--to", "csv")[0])))
    assert "".join(row["form"] for row in found) == 'Hesaid"no",then\'=1'
    assert {(row["id"], row["row_form"]) for row in found} == {("-1", "'@x"), ("2", "y")}
    assert "'body'" in tag(path, "--text-column", "text", status=2)[1].replace('"', "'")


@pytest.mark.parametrize(
    ("name", "text", "column", "cells"),
    [
        ("a.csv", "id;well, so, be\n1;A, b, c\n2;D\n", "well, so, be", ["A,b,c", "D"]),
        ("a.csv", "body\nA, b.\n\nC; d.\n\n", "body", ["A,b.", "", "C;d."]),
        ("a.csv", 'body\n"A, b\nc"\n""\nD\n', "body", ["A,bc", "", "D"]),
        ("a.tsv", 'id\tbody\n1\t"A\n2\tB\n3\tC 12"\n', "body", ['"A', "B", 'C12"']),
        ("a.tsv", 'id\tbody\n1\t"A\nb"\n2\tC\n', "body", ["Ab", "C"]),
        ("a.tsv", '"id"\t"body"\n1\t"A \\"b\\""\n2\t"C"\n', "body", ['A"b"', "C"]),
        ("a.csv", 'id,body\n1,"A\\"\n2,"B"\n', "body", ["A\\", "B"]),
    ],
)
def test_a_tables_rows_are_those_that_were_meant(tag, write, name, text, column, cells):
    rows = csv.DictReader(io.StringIO(tag(write(name, text), "--text-column", column)[0]))
    groups = groupby(rows, key=lambda row: row.get("id") or row["sentence"])
    assert ["".join(row["form"] for row in group) for _, group in groups] == cells


def test_a_table_may_have_marks_and_no_guards(tag, write):
    path = write("a.csv", "id,body\n=1,the -\n2,\n3,zorbs\n")
    flags = "--text-column", "body", "--no-formula-guard", "--mark-unknown", "--confidence"
    rows = list(csv.DictReader(io.StringIO(tag(path, *flags)[0])))
    assert [(row["id"], row["form"]) for row in rows[:2]] == [("=1", "the"), ("=1", "-")]
    assert [rows[at]["unknown"] for at in (0, 2, 3)] == ["0", "", "1"]


def test_an_empty_cell_is_an_empty_text(tagger):
    tagged = tagger.tag_texts([None, float("nan"), numpy.float32("nan"), "", "A dog."])
    assert list(map(len, tagged)) == [0, 0, 0, 0, 1]
    with pytest.raises(TaggerError, match="must be a string"):
        list(tagger.tag_texts([1.5]))


PAGE = "\ufeff<title>A dog</title>\r\n<p>It is old. <code>ls</code> runs &amp; ends.<script>zorb()"


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_page_is_tagged_with_offsets_in_its_file(tag, write, jobs):
    out = tag(write("a.html", PAGE), "--to", "jsonl", "--nbest", 2, "--jobs", jobs)[0]
    sentences = list(map(json.loads, out.splitlines()))
    assert [sentence["text"] for sentence in sentences] == ["A dog", "It is old.", "runs & ends."]
    for tagging in sentences[2]["nbest"]:
        written = [PAGE[1:][word["start"] : word["end"]] for word in tagging["words"]]
        assert (written, tagging["words"][-1]["upos"]) == (["runs", "&amp;", "ends", "."], "PUNCT")


def test_score_and_train_read_documents_too(model, write):
    page = write("a.html", PAGE + "</script>" + "<p>A glorp, <b>a</b> glorp.<script>zorb</script>")
    lines = cli("score", "-m", model(), page)[0].splitlines()
    assert [line.partition("\t")[2] for line in lines[:3]] == [
        "A dog",
        "It is old .",
        "runs & ends .",
    ]
    counts = train(SAMPLE, method="hmm", raw=page.parent).engine.model.raw_words.by_word()
    assert set(counts) == {"a", "glorp"}


def test_a_syntax_may_be_named(tag):
    assert tag("--from", "Python", "--to", "text", stdin="a = 'b c'  # A dog.\n")[0] == "A dog.\n"
    assert "notebook" in tag("--from", "zorb", status=2)[1]
    assert "no format 'html'" in tag("--to", "html", stdin="A dog.", status=2)[1]


def test_json_lines_of_text_come_back_a_line_for_a_line(tag):
    records = [{"id": 1, "text": "The dog barks. It is old."}, {"text": ""}]
    out = tag(stdin="".join(json.dumps(record) + "\n" for record in records))[0]
    found = list(map(json.loads, out.splitlines()))
    assert [len(record.pop("sentences")) for record in found] == [2, 0]
    assert found == records


TEI = """<?xml version="1.0" encoding="{}"?>\r
<!DOCTYPE TEI [<!ENTITY out SYSTEM "elsewhere.txt"> <!ENTITY a "aaaa">]>
<TEI><teiHeader><title>The title</title></teiHeader><text><head>Dogs</head>\r
<p n='1>'><hi>T</hi>he <hi>old</hi> dog &amp; caf&#233; né
&out; &a; bar<lb break="no"/>ks.
<!-- no --><hi>It sl</hi>eeps.</p></text></TEI>"""


@pytest.mark.parametrize("encoding", ["utf-8", "iso-8859-1", "utf-16"])
def test_xml_changes_by_our_elements_alone(tag, write, encoding):
    path = write("book.xml", TEI.format(encoding).encode(encoding))
    tag(path, "-o", out := path.with_name("out.xml"))
    tagged = out.read_bytes().decode(encoding)
    assert re.sub("<w [^>]*>|</w>", "", tagged).encode(encoding) == path.read_bytes()
    root = ElementTree.fromstring(re.sub("&out;|&a;", "", tagged[tagged.index("<TEI>") :]))
    words = ["".join(word.itertext()) for word in root.iter("w")]
    assert words == [
        "Dogs",
        "The",
        "old",
        "dog",
        "&",
        "café",
        "né",
        "barks",
        ".",
        "It",
        "sl",
        "eeps",
        ".",
    ]
    assert next(w.attrib for w in root.iter("w") if w.text == "dog")["pos"] == "NOUN"
    assert "# text = Dogs\n" in tag(path, "--to", "conllu")[0]


def test_xml_that_is_not_well_formed_is_refused_by_its_line(tag, write):
    assert "bad.xml:2: " in tag(write("bad.xml", "<p>\n<a></p>"), status=2)[1]


def test_spacy_runs_the_component_and_saves_it(model, tagger, tmp_path, write):
    spacy = need_module("spacy")
    nlp, copy = spacy.blank("en"), write("copy.wfst", model().read_bytes())
    nlp.add_pipe("wfst_tagger", config={"model": str(copy)})
    nlp.to_disk(tmp_path / "pipeline")
    copy.unlink()
    expected = [(w.lemma, w.upos, w.feats) for w in tagger.tag(["The", "dogs", "bark", "."])]
    for pipeline in (nlp, spacy.load(tmp_path / "pipeline")):
        tokens = [token for token in pipeline("The dogs \n bark.") if not token.is_space]
        assert [(t.lemma_, t.pos_, str(t.morph)) for t in tokens] == expected


def test_spacy_gets_sentences_unless_it_has_some(model):
    nlp = need_module("spacy").blank("en")
    component = nlp.add_pipe("wfst_tagger", config={"model": str(model())})
    text = " The dog barks.\n\nIt is old. We left."
    assert [s.text.strip() for s in nlp(text).sents] == ["The dog barks.", "It is old.", "We left."]
    doc = nlp.make_doc(text)
    doc[2].is_sent_start = True
    assert [sentence.start for sentence in component(doc).sents] == [0, 2]


def test_a_model_is_found_by_its_name_or_the_environment(model, tag, tmp_path):
    (tmp_path / "models").mkdir()
    (tmp_path / "models/xx.wfst").symlink_to(model())
    expected, named = tag(stdin="A dog."), os.environ | {"WFST_TAGGER_MODEL": str(model())}
    assert cli("tag", "-m", "xx", stdin="A dog.", cwd=tmp_path) == expected
    assert cli("tag", stdin="A dog.", env=named) == expected


def test_tags_may_be_shortened(tag):
    assert (
        tag("--from", "horizontal", "--to", "horizontal", "--tags", "upos", stdin="The dog")[0]
        == "The/DET dog/NOUN\n"
    )


def test_a_terminal_is_answered_at_enter(model):
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [*COMMAND, "tag", "-m", model()], stdin=theirs, stdout=subprocess.PIPE
    ) as process:
        os.write(ours, b"The dog barks\n")
        assert process.stdout.readline() == b"# newpar\n"
        os.write(ours, b"\4")
    os.close(ours)
    os.close(theirs)


def test_help_groups_its_flags_and_shows_no_types():
    out = cli("tag", "--help")[0]
    assert "Added knowledge:" in out
    assert not re.search(r"<(list|int|str)", out)
