"""What `spell --fix --in-place` and `tag -o` leave alone."""

import gzip
import os
import tarfile

import pytest

from tests.support import cli
from wfst_tagger import Speller, TaggerError
from wfst_tagger.files import Source
from wfst_tagger.spelling.checking import Checker
from wfst_tagger.spelling.runs import Run

WRONG, RIGHT = "We recieved it.\n", "We received it.\n"


@pytest.fixture(scope="module")
def words(tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "words"
    path.write_text("we 900\nreceived 900\nit 900\n")
    return path


@pytest.fixture
def mend(model, words):
    flags = "spell", "-m", model(), "--dictionary", words, "--fix", "--in-place"
    return lambda *more, status=1: cli(*flags, *more, status=status)[1]


def test_an_archive_is_not_rewritten(mend, write, tmp_path):
    with tarfile.open(path := tmp_path / "all.tar.gz", "w:gz") as archive:
        archive.add(member := write("a.txt", WRONG), "a.txt")
    before = path.read_bytes()
    assert "archive" in mend(path, status=2)
    mend(tmp_path)
    assert (path.read_bytes(), member.read_text()) == (before, RIGHT)


def test_data_and_code_are_not_rewritten(mend, write, tmp_path):
    treebank = f"# text = {WRONG}1\trecieved" + "\t_" * 8 + "\n\n"
    texts = {
        "a.conllu": treebank,
        "treebank.txt": treebank,
        "tagged": "We\tPRON\nrecieved\tVERB\n",
        "a.csv": f"id,answer\n1,{WRONG}",
        "list.txt": "recieved\n" + "it\n" * 10,
        "a.jsonl": '{"text": "We recieved it"}\n',
        "settings": "[mail]\nstate = recieved\n",
        "Dockerfile": "FROM debian\nRUN useradd recieved\n",
        "a.py": 'A = {\n  1:\n    """We recieved it""",\n}\n',
        "pom.xml": "<project><state>recieved</state></project>",
        "tei.xml": "<p>We <sic>recieved</sic> it. <w>We</w> <w>recieved</w></p>",
        "broken.xml": f"<p>{WRONG}",
        "link.md": "We [recieved] it.\n\n[recieved]: a\n",
        "anchor.md": "## We recieved it\n\n[See](#we-recieved-it) [[we recieved it]]\n",
        "a.mdx": '<X a={"We recieved it"} />\n\n:::{code-block} c\nWe recieved it\n:::\n',
        "a.c": '#define A "a/* We recieved it"\n#define B "b // We recieved it"\n',
        "a.jsx": "const a = <p>See https://a.org if we recieved it</p>;\n",
        "a.go": "func A() {\n// Output:\n// We recieved it\n}\n",
        "usage.py": '"""Usage:\n  we recieved <it>\n"""\n',
        "a.ini": "a = b ; We recieved it\n",
        "a.Dockerfile": "COPY <<END /a\n# We recieved it\nEND\n",
        "a.svelte": "<script>\nlet a = 'We recieved it.';\n</script>\n",
        "a.4gl": 'main\ndisplay "We recieved it"\nend main\n',
        "a.golden": WRONG,
        "a.org": f"#+begin_src sh\n{WRONG}#+end_src\n",
        "a.plist": '<?xml version="1.0"?><plist><string>echo we recieved it</string></plist>',
        "a.html": "<select><option>recieved</option></select>",
        "signed.txt": f"-----BEGIN PGP SIGNED MESSAGE-----\n\n{WRONG}",
        "link.rst": "We `recieved it`_.\n",
        "grid.rst": "+---------------+\n| We receved it |\n+---------------+\n",
        "simple.rst": "============= =\nWe receved it a\n============= =\n",
        "title.rst": "We receved it\n=============\n",
        "cgo.go": '/*\nWe recieved it\n*/\nimport "C"\n',
        "a.pl": "print <<A, <<~'B' if $a;\n# We recieved it\nA\n  # We recieved it\n  B\n",
        "b.pl": "my $a;\n$a =~ s#a# We recieved it #;\n",
        "a.sh": 'cat << "END" | sort\n# We recieved it\nEND\n',
        "a.kt": 'val a = "${b("c // We recieved it")}"\n',
        "a.sql": "SELECT $$a -- We recieved it $$;\nSELECT 'b\\'c -- We recieved it ';\n",
        "b.jsx": "const a = <p>A // We recieved it </p>;\n",
        "b.mdx": "export function A() {\n  a\n\n  We recieved it\n}\n",
        "b.svelte": "<p>{a ? 'We recieved it' : b}</p>",
        "route.php": '<?php\n/** @Route("/a",\n *  "We recieved it") */\n',
        "options.py": '"""-a  It [default: we recieved it]"""\n',
        "lexer.py": "def t_A(t):\n    r'we recieved it'\n",
        "parser.py": 'def p_a(p):\n    """a : b\n    | we recieved it"""\n',
        "b.go": "func A() {\n// Output: a\n//\n// We recieved it\n}\n",
        "b.tex": "\\subimport{a}{we recieved it}",
        "snippet.md": '--8<-- "we recieved it.md"\n',
        "COPYING": WRONG,
        "own.tex": "\\begin{snip}{c}\nwe recieved it = 1\nit\n\\end{snip}",
        "a.scala": "//noinspection We recieved it\nval a = 1\n",
        "a.eps": "%!PS-Adobe-3.0\n%%Title: We recieved it\n0 0 moveto\n",
        "prompt.txt": "Type it.\n\n $ we recieved it\n",
        "named.rst": "We `recieved <a>`_ it. See recieved_.\n",
        "suffix.md": "We `a`'recieved it.\n",
        "patterns.txt": "we recieved it\n" + "it it\n" * 10,
        "LICENSE.md": WRONG,
        "part.md": "We `p`recieved it.\n\nWe recieved`s` it.\n",
        "part.tex": "We \\texttt{p}recieved it.\n",
        "lost.xml": '<p>We recieved<gap extent="1 letter"/> it.</p>',
        "name.txt": "Recieved Hosny wrote it.\n",
        "chart.html": '<div class="a mermaid">We recieved it</div>',
        "a.tex": "\\begin{Shaded}We recieved it\\end{Shaded}",
        "Makefile": "define A\n# We recieved it\nendef\n",
    }
    paths = {name: write(name, text) for name, text in texts.items()}
    assert "a.conllu: it is not changed" in mend(tmp_path)
    assert {name: path.read_text() for name, path in paths.items()} == texts
    mend(paths["a.csv"], "--syntax", "text", write("b.csv", WRONG))
    assert (tmp_path / "b.csv").read_text() == RIGHT


def test_prose_is_mended_whatever_holds_it(mend, write, tmp_path):
    texts = {
        "letter.en": WRONG,
        "README": "We recieved it\n",
        "a.xml": f"<answers><answer>{WRONG}</answer></answers>",
        "a.md": f"# We recieved it\n\n```{{eval-rst}}\n{WRONG}```\n",
        "a.pm": f"package A;\n1;\n__END__\n\n=head1 NAME\n\n{WRONG}\n=cut\n",
        "a.php": f"<?php\n// {WRONG}?>\n<p>It</p>\n",
        "a.rst": "We recieved it\n==============\n\n= ==\na We recieved it\n= ==\n",
        "a.sh": f"# With <<END\n# {WRONG}cat <<END\nit's\nEND\n# {WRONG}",
        "a.js": f"a('\"', \"b's\");// {WRONG}",
        "a.jsx": f"const a = <p>It's</p>;\n// {WRONG}const b = <p>It's</p>;\n",
        "a.rs": f"fn a(b: &'c str) {{}} // {WRONG}",
        "licenses.md": WRONG,
        "license.py": f"# {WRONG}",
        "code.md": "`We` recieved `it`.\n",
        "picture.md": '![A](a.png "We recieved it") [A](b "We recieved it")\n',
        "a.sass": f"a\n  color: red\n\n// {WRONG}",
    }
    paths = {name: write(name, text) for name, text in texts.items()}
    mend(tmp_path)
    for name, text in texts.items():
        assert paths[name].read_text() == text.replace("recieved", "received")


def test_a_title_may_grow_as_long_as_its_underline(mend, write):
    path = write("a.rst", "We receved it\n================\n")
    mend(path)
    assert path.read_text().startswith("We received it\n")


def test_a_folders_links_are_not_written_through(mend, write, tmp_path):
    (tmp_path / "in").mkdir()
    write("in/a.txt", WRONG)
    (tmp_path / "in/link.txt").symlink_to(far := write("far.txt", WRONG))
    assert "link.txt: passed over" in mend(tmp_path / "in")
    assert far.read_text() == WRONG
    mend(tmp_path / "in/link.txt")
    assert (far.read_text(), (tmp_path / "in/link.txt").is_symlink()) == (RIGHT, True)


def test_a_read_only_file_is_left_and_the_rest_are_mended(mend, write, tmp_path):
    first, second = write("a.txt", WRONG), write("b.txt", WRONG)
    first.chmod(0o444)
    os.link(second, link := tmp_path / ".link")
    messages = mend(tmp_path, status=2)
    assert "a.txt: cannot write: the file is read-only" in messages
    assert messages.count("(fixed)") == 1
    assert [path.read_text() for path in (first, second, link)] == [WRONG, RIGHT, RIGHT]


def test_a_file_that_cannot_be_read_does_not_hide_the_others(model, words, write, tmp_path):
    write("a.ipynb", "{")
    write("b.txt", WRONG)
    out, err = cli("spell", "-m", model(), "--dictionary", words, tmp_path, status=2)
    assert "b.txt:1:4: recieved" in out
    assert "a.ipynb:1: " in err


def test_an_edit_that_is_made_while_it_checks_is_kept(tagger, words, write):
    class Slow(Checker):
        def check(self, *arguments, **named):
            path.write_text("A new draft.\n")
            return super().check(*arguments, **named)

    path, checker = write("a.txt", WRONG), Slow(Speller(tagger, words))
    checker.fixes = True
    with pytest.raises(TaggerError, match="was changed"):
        Run(checker, None, False, print).mend(Source(path))
    assert path.read_text() == "A new draft.\n"


def test_cp932_keeps_its_other_bytes(mend, write):
    path = write("a.txt", b"\x87\x90 \xfa\x4a " + WRONG.encode() + b"\xfa\x5c")
    mend(path, "--encoding", "cp932")
    assert path.read_bytes() == b"\x87\x90 \xfa\x4a " + RIGHT.encode() + b"\xfa\x5c"


def test_a_file_stays_packed_or_plain_whatever_its_name(mend, write):
    packed = gzip.compress(WRONG.encode())
    paths = write("a.txt.gz", packed), write("b.txt", packed), write("c.txt.gz", WRONG)
    mend(*paths)
    assert [gzip.decompress(path.read_bytes()) for path in paths[:2]] == [RIGHT.encode()] * 2
    assert b".tmp" not in paths[0].read_bytes()
    assert paths[2].read_text() == RIGHT


@pytest.mark.parametrize(
    ("name", "text", "flags"),
    [
        ("book.xml", "<p>A dog.</p>", "--to conllu -o book.xml"),
        ("page.html", "<p>A dog.", "-o ./page.html"),
        ("a.csv", "id,body\n1,A dog.\n", "--text-column body -o a.csv"),
        ("a.csv", "id,body\n1,A dog.\n", "--text-column body -o ./"),
        ("a.conllu", "1\tdog" + "\t_" * 8 + "\n\n", "--to vertical -o a.conllu"),
    ],
)
def test_tag_does_not_destroy_its_input(model, write, tmp_path, name, text, flags):
    path = write(name, text)
    assert "overwrite" in cli("tag", "-m", model(), name, *flags.split(), status=2, cwd=tmp_path)[1]
    assert path.read_text() == text


def test_xml_may_be_tagged_in_its_own_place(model, write, tmp_path):
    os.link(path := write("book.xml", "<p>A dog.</p>"), tmp_path / "link")
    cli("tag", "-m", model(), path, "-o", path)
    assert "</w>" in (tmp_path / "link").read_text()


def test_results_inside_the_input_are_not_read_again(model, write, tmp_path):
    write("a.txt", "A dog barks.")
    for _ in range(2):
        cli("tag", "-m", model(), tmp_path, "-o", f"{tmp_path}/out/")
    assert os.listdir(tmp_path / "out") == ["a.conllu"]
    cli("tag", "-m", model(), tmp_path, "-o", tmp_path / "all.conllu")
    err = cli("tag", "-m", model(), tmp_path, "-o", tmp_path / "all.conllu", status=2)[1]
    assert "overwrite" in err


def test_one_result_has_one_format(model, write, tmp_path):
    write("a.txt", "A dog barks at it.")
    write("b.txt", "Thanks\nAnna\n")
    write("c.xml", "<p>A cat.</p>")
    out, err = cli("tag", "-m", model(), tmp_path)
    assert "several formats" in err
    texts = [line for line in out.splitlines() if line.startswith("# text")]
    assert texts == ["# text = A dog barks at it.", "# text = Thanks Anna", "# text = A cat."]
