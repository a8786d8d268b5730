"""Which syntax a file is taken to be in, and which encoding."""

import pytest

from wfst_tagger import TaggerError, formats
from wfst_tagger.documents.document import contents_of
from wfst_tagger.documents.syntaxes import syntax_of
from wfst_tagger.files import Source

SENTENCES = "Prom odpływa o dziewiątej.\nNie czeka na nikogo.\n"


@pytest.mark.parametrize(
    ("name", "text", "syntax"),
    [
        ("a.HTM", "Some words.", "html"),
        ("a.rst.txt", "Some words.", "rst"),
        ("a.md.j2", "Some words.", "markdown"),
        ("a", "<!-- saved -->\n<!DOCTYPE html>\n<p>A", "html"),
        ("a", "<h1>A</h1>\n<p>B c.</p>\n", "html"),
        ("a", '<?xml version="1.0"?>\n<TEI>\n<p>A b.</p></TEI>', "xml"),
        ("a.svg", '<?xml version="1.0"?>\n<svg\n' + ' a="b"\n' * 9 + ">\n<g/></svg>\n", "xml"),
        ("a", "<doc>A b.</doc>\n<doc>C d.</doc>\n", "xml"),
        ("a", "<b>Some</b> words to start with.\n", "text"),
        ("a.txt", "1\r\n00:00:01,000 --> 00:00:02,000\r\nA\r\n", "srt"),
        ("a", "\ufeffWEBVTT\n", "vtt"),
        ("a", '{\n "cells": [', "notebook"),
        ("a", "% A paper\n\\documentclass{article}", "tex"),
        ("README", "# A title\n\nSee [the rest](a/b) of it.\n", "markdown"),
        ("a.txt", "Call :func:`a` like this::\n\n  a b\n", "rst"),
        ("a.txt", "He said ``no'' to **all** of it.\n", "text"),
        ("GPL-3.0", "This is free software", "text"),
        ("deploy", "#!/bin/sh\nset -e\n", "bash"),
        ("a.txt", "#!/usr/bin/env -S A=1 python3.12 -u\nimport a\n", "python"),
        ("a", "#!/usr/bin/zorb\nset a b\n", "bash"),
        ("Dockerfile.dev", "FROM debian\nRUN a b\n", "docker"),
        ("CMakeLists.txt", "project(a b)\nset(c d)\n", "cmake"),
        ("a.pl", "# A\nmy $a = 1;\n", "perl"),
        ("a.pl", "% A\nb(X) :- c(X).\n", "prolog"),
        ("news.pl", SENTENCES, "text"),
        ("a.m", "% A\nb = zeros(3);\n", "matlab"),
        ("a.m", '#import "a.h"\n// B c\n', "objective-c"),
        ("a.r", "# A\nb <- 1\n", "r"),
        ("a.r", "REBOL [Title: a]\n", "rebol"),
        ("a.py", 'a = r"""\n\\documentclass{b}\n"""\n', "python"),
    ],
)
def test_tag_and_spell_know_a_file_by_its_name_or_content(write, name, text, syntax):
    path = write(name, text)
    assert (syntax_of(Source(path)), formats.guess(Source(path))) == (syntax, syntax)


def test_a_corpus_with_lines_of_markup_is_no_xml(write):
    text = '<?xml version="1.0"?>\n<text id="a">\n<s>\nIt\tPP\nis\tVB\n</s>\n</text>\n'
    assert formats.guess(Source(write("a", text))) == "vertical"


@pytest.mark.parametrize(
    ("syntax", "declaration"),
    [
        ("html", '<meta charset="iso-8859-1">'),
        ("tex", "\\usepackage[latin1]{inputenc}"),
        ("python", "# -*- coding: latin-1 -*-"),
    ],
)
@pytest.mark.parametrize("encoding", ["latin-1", "utf-8", "utf-16"])
def test_a_declared_encoding_holds_unless_the_bytes_deny_it(write, syntax, declaration, encoding):
    path = write("a", f"{declaration}\ncafé".encode(encoding))
    assert contents_of(Source(path), syntax).text.endswith("café")


def test_bytes_of_no_known_encoding_are_refused_by_their_line(write):
    with pytest.raises(TaggerError, match=r"a:2: byte 0xe9 .*--encoding"):
        contents_of(Source(write("a", b"A\ncaf\xe9 b")), "srt")
