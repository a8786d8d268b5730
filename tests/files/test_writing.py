"""A file that is written over keeps all that is not its content, or is left alone."""

import gzip
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wfst_tagger import TaggerError
from wfst_tagger.files import Source, replacing
from wfst_tagger.files.contents import Contents, Edit
from wfst_tagger.files.writing import Version


def rewrite(path, content=b"new", **options):
    with replacing(path, **options) as file:
        file.write(content)


def test_a_read_only_file_is_refused(write):
    (path := write("a", "old")).chmod(0o444)
    with pytest.raises(TaggerError, match="read-only"):
        rewrite(path)
    assert path.read_text() == "old"


def test_the_owner_and_the_permissions_stay(write):
    if os.geteuid():
        pytest.skip("only the superuser can give a file away")
    os.chown(path := write("a", "old"), 1234, 5678)
    path.chmod(0o2660)
    rewrite(path)
    status = path.stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o7777) == (1234, 5678, 0o2660)


@pytest.mark.parametrize("content", [b"n", b"longer " * 20_000], ids=["shorter", "longer"])
def test_an_edit_reaches_every_hard_link(write, tmp_path, content):
    os.link(path := write("a", "old"), tmp_path / "b")
    rewrite(path, content, edited=Version.of(path))
    assert path.samefile(tmp_path / "b")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [content] * 2


def test_an_edit_that_came_meanwhile_is_not_overwritten(write, tmp_path):
    version = Version.of(path := write("a", "old"))
    path.write_text("theirs")
    with pytest.raises(TaggerError, match="was changed"):
        rewrite(path, edited=version)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["theirs"]


def test_a_gzip_header_has_the_files_own_name(tmp_path):
    rewrite(path := tmp_path / "a.txt.gz", compressor="gzip")
    assert path.read_bytes()[10:].startswith(b"a.txt\0")
    assert gzip.decompress(path.read_bytes()) == b"new"


SPELLINGS = {
    "cp932": [b"a", b"\x87\x90", b"\x81\xe0", b"\xfa\x4a", b"\xb1"],  # two of them are one letter
    "euc-jp": [b"a", b"\x8f\xa2\xb7", b"\xa4\xa2"],
    "utf-8-sig": [b"a", "é".encode()],
    "utf-8": [b"a", "字".encode(), b"\r\n"],
}


@pytest.mark.parametrize("encoding", SPELLINGS)
@given(st.data())
def test_an_edit_changes_no_other_byte(tmp_path, encoding, data):
    pieces = st.lists(st.sampled_from(SPELLINGS[encoding])).map(b"".join)
    before, after = data.draw(pieces), data.draw(pieces)
    (path := tmp_path / "a").write_bytes(before + b"old" + after)
    contents = Contents.of(Source(path, encoding))
    start = contents.text.index("old")
    assert contents.edited([Edit(start, start + 3, "newer")]) == before + b"newer" + after
