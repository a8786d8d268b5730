"""Vertical text, as the CWB Corpus Encoding Manual describes what `cwb-encode -x` reads."""

import re
from xml.etree import ElementTree

from tests.support import SAMPLE, cli, corpus


def texts_of(vertical, columns=5):
    """Tags have lines of their own, no region is empty or within its like, and it is XML."""
    depth, opens = 0, False
    for line in vertical.splitlines():
        if tag := re.fullmatch(r'<(/?)([a-z]+)(?: [a-z_\d]+="[^"<>]*")*>', line):
            assert not (opens and tag[1])
            depth, opens = depth - bool(tag[1]), not tag[1]
            assert tag[2] == ("text", "p", "s")[depth]
            depth += opens
        else:
            cells, opens = line.split("\t"), False
            assert (depth, len(cells)) == (3, columns)
            assert all(cell and cell == cell.strip() and "<" not in cell for cell in cells)
    texts = list(ElementTree.fromstring(f"<all>{vertical}</all>"))
    ids = [text.get("id") for text in texts]
    assert len(set(ids)) == len(ids)
    assert all(re.fullmatch(r"\w+", name, re.ASCII) for name in ids)
    return texts


def test_a_users_text_stays_text(model, write):
    files = write('é "a".txt', "A <s> & b.\n\nIt is.\n"), write("a.md", "# A\n"), write("b", "")
    first, second = texts_of(cli("tag", "-m", model(), *files, "--to", "cwb")[0])
    assert first.get("file") == str(files[0])
    assert "".join(re.findall(r"(?m)^(\S+)\t", "".join(first[0].itertext()))) == "A<s>&b."
    assert (len(first), len(second)) == (2, 1)


def test_each_row_of_a_table_is_a_text(model, write):
    path = write("a.csv", 'Año,body\n1,A dog. It is old.\n2,\n"<3",A cat.\n')
    flags = "--text-column", "body", "--to", "cwb", "--confidence", "--mark-unknown"
    texts = texts_of(cli("tag", "-m", model(), path, *flags)[0], columns=7)
    assert [text.get("row_a_o") for text in texts] == ["1", "<3"]


def test_a_treebank_keeps_its_sentences(model):
    (text,) = texts_of(cli("tag", "-m", model(), SAMPLE, "--to", "cwb")[0])
    assert len(text.findall("p/s")) == SAMPLE.read_text().count("\n\n")


def test_the_novels_are_a_corpus(model):
    folder = corpus("novels", "hu/HU00666.xml").parents[1]
    texts = texts_of(cli("tag", "-m", model(), folder, "--to", "cwb", "--jobs", 2)[0])
    assert [text.get("id") for text in texts] == [p.stem for p in sorted(folder.glob("*/*.xml"))]
    assert min(len(text.findall("p/s")) for text in texts) > 500
