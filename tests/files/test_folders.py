"""Which files a folder stands for. git is the oracle for what is ignored."""

import gzip
import os
import shutil
import subprocess
import tarfile

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.support import need, run
from wfst_tagger import Notice
from wfst_tagger.files.folders import files_in

NAMES = ["a", "b.md", "z", "é", "a b", "[a]", "-", "!a", "d/a", "d/b.md", "d/e/a", "d/e/z", "e/d/a"]
PARTS = [*"abdez/*?![]^-\\ #é", "**", "/", "*", ".md", "[:alpha:]", "[z-a]", "[a-e]", "\r"]
PATTERNS = st.lists(st.lists(st.sampled_from(PARTS), min_size=1, max_size=5).map("".join))


def fill(folder, names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("text")


def found(folder, *results):
    return [os.path.relpath(path, folder) for path in files_in(str(folder), *results)]


@pytest.fixture
def repository(tmp_path):
    need("git")
    run("git", "init", "-q", tmp_path)
    fill(tmp_path, NAMES)
    return tmp_path


def kept_by_git(folder):
    asked = "".join(f"./{name}\0" for name in NAMES).encode()
    command = ["git", "check-ignore", "--stdin", "-z"]
    ignored = subprocess.run(command, input=asked, cwd=folder, capture_output=True).stdout
    return {name for name in NAMES if f"./{name}" not in ignored.decode().split("\0")}


@settings(max_examples=200)
@given(PATTERNS, PATTERNS)
@example(["*", "!*/", "!*.md"], [])
@example(["/*", "!/d", "d/*", "!d/e/"], ["z"])
@example(["[z-a]", "d/**", "!d/e/", "a\\ b ", "\\!a"], [])
@example(["d/**/a", "**/e/d", "??", "[]-]", "[[:bad:]]"], ["!a"])
def test_what_is_ignored_is_what_git_ignores(repository, outer, inner):
    (repository / ".gitignore").write_text("\n".join(outer) + "\n")
    (repository / "d/.gitignore").write_text("\n".join(inner) + "\n")
    assert set(found(repository)) == kept_by_git(repository)


def test_gits_other_lists_count_and_a_tracked_file_is_never_ignored(repository):
    run("git", "add", "d/e/a", cwd=repository)
    (repository / ".git/info/exclude").write_text("/d/\n")
    (repository / "d/.gitignore").write_text("!b.md\n")
    (repository / ".git/personal").write_text("z\n")
    run("git", "config", "core.excludesFile", repository / ".git/personal", cwd=repository)
    assert set(found(repository)) == kept_by_git(repository) > {"d/e/a"}


def test_patterns_hold_with_no_git(repository, monkeypatch):
    (repository / ".gitignore").write_text("a\n")
    monkeypatch.setenv("PATH", "")
    assert found(repository / "d") == ["b.md", "e/z"]


def test_a_linked_folder_is_read_once_and_a_loop_is_named(tmp_path):
    fill(tmp_path, ["in/own/a", "far/b"])
    links = {"far": "../far", "again": "own", "own/up": "..", "top": "..", "self": "self"}
    for name, target in links.items():
        (tmp_path / "in" / name).symlink_to(target)
    with pytest.warns(Notice) as notices:
        assert found(tmp_path / "in") == ["far/b", "own/a"]
    named = {os.path.basename(str(notice.message).partition(":")[0]) for notice in notices}
    assert named == {"again", "up", "top", "self"}


def test_the_folder_of_results_is_not_read(tmp_path):
    fill(tmp_path, ["a", "out/a.conllu"])
    assert found(tmp_path, f"{tmp_path}/out/") == ["a"]


def test_an_archive_is_binary_and_compressed_text_is_not(tmp_path):
    fill(tmp_path, ["member/a"])
    with tarfile.open(tmp_path / "all.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "member")
    shutil.rmtree(tmp_path / "member")
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"text"))
    with pytest.warns(Notice, match="all.tar.gz"):
        assert found(tmp_path) == ["a.gz"]
