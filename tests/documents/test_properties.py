"""What holds of any file in any syntax, however its markup is jumbled."""

import json
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.documents.test_xml import OURS, tagged
from wfst_tagger import Speller
from wfst_tagger.documents.document import Document
from wfst_tagger.documents.excerpts import Spelling
from wfst_tagger.files import Source
from wfst_tagger.spelling.checking import Checker
from wfst_tagger.spelling.runs import Run

pytestmark = pytest.mark.filterwarnings("ignore::wfst_tagger.Notice")

WORDS = [
    "We ", "recieved", " recieved ", "dog", " it. ", "é字😀", "-", " ", "\n", "\n\n", "\r\n", "\t",
]  # fmt: skip
TIME = "\n\n1\n00:00:01,000 --> 00:00:02,000\n"
MARKUP = {
    "html": "<p> </p> <b> </b> <code> </code> <br> &amp; &#233 & < <!-- --> {{ }} {% %} <script> "
    "</script> <![ <img\xa0alt='recieved'> \ufeff",
    "markdown": "* ** _ ` ``` [ ] ](x) ![ [^a] : # > | |-|-| \\ $ $$ &amp; <b> <code> ~~ {{ }} --- "
    "!!!\xa0note \xa0\xa0\xa0\xa0 1. \0 ```{note}",
    "rst": "* ** ` `` `_ :ref: < > :: ..\xa0 ..\xa0note:: === ==\xa0== +--+--+ | \\ \xa0\xa0 :A: "
    ">>> ..\xa0csv-table:: , \" [1]_ {{ }}",
    "tex": r"{ } [ ] $ $$ % \\ \emph \footnote \item \" \ss \verb| | \begin{itemize} \begin{align} "
    r"\end{align} \def\a \a \newcommand{\b}[1] \b #1 ~ `` & \begin{document} \url{ \let \section",
    "srt": "<i> </i> {\\an8} &amp; --> 2 >> [ ] \\N " + TIME.replace(" ", "\xa0"),
    "python": "# \"\"\" ' def\xa0a(): \\ \\n ` ( ) = >>> :: \xa0\xa0 \ufeff",
    "c": '/* */ // * " ; @param #if\xa00 #endif <p> ``` \\',
}  # fmt: skip
ELEMENTS = [
    "p", "hi", "q", "note", "choice", "sic", "corr", "subst", "del", "add", "app", "lem", "rdg",
    "rdgGrp", "formula", "fw", "lb", 'lb break="no"', "l", "w", 'w part="F"', "pc", "s",
]  # fmt: skip


def jumble(syntax):
    pieces = [piece.replace("\xa0", " ") for piece in MARKUP[syntax].split(" ")]
    return st.lists(st.sampled_from(WORDS) | st.sampled_from(pieces), max_size=30).map("".join)


def trees(names):
    def element(name, content):
        return f"<{name}>{content}</{name.split()[0]}>"

    def row(inner):
        return st.lists(inner, max_size=5).map("".join)

    marks = ["&amp;", "&#233;", "<lb/>", "<!-- a -->", "<![CDATA[a]]>", "<del>a</del>"]
    leaves = st.sampled_from([*WORDS, *marks])
    elements = st.recursive(
        row(leaves), lambda inner: row(leaves | st.builds(element, st.sampled_from(names), inner))
    )
    return elements.map(lambda content: f"<text>{content}</text>")


def as_notebook(markdown, code, is_ascii):
    cells = [("markdown", markdown.splitlines(True)), ("code", code)]
    listed = [{"cell_type": kind, "source": source} for kind, source in cells]
    return json.dumps({"cells": listed}, ensure_ascii=is_ascii, indent=1)


TEXTS = {
    **{syntax: jumble(syntax) for syntax in MARKUP},
    "vtt": jumble("srt").map(lambda text: f"WEBVTT{TIME}{text}"),
    "xml": trees(ELEMENTS),
    "notebook": st.builds(as_notebook, jumble("markdown"), jumble("python"), st.booleans()),
}


@pytest.mark.parametrize("syntax", TEXTS)
@settings(max_examples=300)
@given(st.data())
def test_each_runs_place_gives_back_its_text(syntax, data):
    text, covered = data.draw(TEXTS[syntax]), set()
    for block in Document(text, syntax).blocks():
        runs = list(block.runs(0, block.size))
        assert "".join(run.text for run in runs) == block.text
        for run in runs:
            assert 0 <= run.start <= run.end <= len(text)
            if run.spelling != Spelling.MEANT:
                assert text[run.start : run.end] == run.text
                assert covered.isdisjoint(range(run.start, run.end))
                covered.update(range(run.start, run.end))


@pytest.mark.parametrize("syntax", TEXTS)
@given(st.data())
def test_a_tagged_word_is_at_its_offsets(tagger, syntax, data):
    text = data.draw(TEXTS[syntax])
    words = [word for sentence in tagger.tag_text(text, syntax=syntax) for word in sentence]
    assert not any("Xyz" in word.form for word in words)
    for word in words:
        if word.form in ("recieved", "dog") and syntax != "tex":  # where a macro may mean it
            assert text[word.start] + text[word.end - 1] == word.form[0] + word.form[-1]


@pytest.mark.parametrize("wraps", [False, True])
@settings(max_examples=300)
@given(trees([name for name in ELEMENTS if name.split()[0] not in ("w", "pc", "s")]))
def test_taking_out_what_tag_added_gives_the_input(tagger, wraps, text):
    found = tagged(tagger, text, wraps_sentences=wraps)
    ElementTree.fromstring(found)
    assert re.sub(r"</?(?:w|pc|s)\b[^>]*>", "", found) == text


@pytest.mark.parametrize("wraps", [False, True])
@settings(max_examples=300)
@given(TEXTS["xml"])
def test_a_files_own_words_and_sentences_are_kept(tagger, wraps, text):
    marked = re.sub(r"<(w|pc|s)\b", r'<\1 n="own"', text)
    found = tagged(tagger, marked, wraps_sentences=wraps)
    ElementTree.fromstring(found)
    kept, are_own = "", []
    for piece in re.split(r"(</?(?:w|pc|s)\b[^>]*>)", re.sub(OURS, "", found)):
        if re.match(r"<(w|pc|s)\b", piece):
            are_own.append("own" in piece)
            kept += piece * are_own[-1]
        else:
            kept += piece * (are_own.pop() if re.match(r"</(w|pc|s)>", piece) else 1)
    assert kept == marked


@pytest.fixture(scope="module")
def checker(tagger, tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "words"
    path.write_text("we 900\nreceived 900\ndog 900\nit 900\n")
    checker = Checker(Speller(tagger, path))
    checker.fixes = True
    return checker


@pytest.mark.parametrize("syntax", TEXTS)
def test_a_fix_changes_only_the_words_that_it_names(checker, syntax):
    changed = []

    @settings(max_examples=200)
    @given(TEXTS[syntax])
    def check(text):
        said = []
        found = b"".join(Run(checker, syntax, True, said.append).fixed(Source.typed(text, "file")))
        lines = re.findall(r".*?(?:\r\n|\r|\n|\Z)", text)
        for record in reversed([r for r in map(json.loads, said) if r["fixed"]]):
            line, word = lines[record["line"] - 1], record["word"]
            start = [at for at, sign in enumerate(line) if sign != "\ufeff"][record["column"] - 1]
            assert line.startswith(word, start)
            mended = line[:start] + record["suggestions"][0] + line[start + len(word) :]
            lines[record["line"] - 1] = mended
            changed.append(word)
        assert found == "".join(lines).encode()

    check()
    assert changed
