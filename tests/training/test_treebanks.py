"""`download` and the make targets, against a server of the test's own."""

import os
import shutil
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from tests.support import ROOT, SAMPLE, cli, need, run
from wfst_tagger.formats.corpus import read_corpus


@pytest.fixture
def serve(tmp_path, monkeypatch):
    folder = tmp_path / "server"
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    monkeypatch.setenv("WFST_TAGGER_UD_SERVER", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setenv("no_proxy", "127.0.0.1")

    def publish(*splits, content=None, name="en_ewt", repository="UD_English-EWT", sentences=0):
        (release := folder / repository / "r2.16").mkdir(parents=True)
        if sentences:
            (release / "stats.xml").write_text(f"<train><sentences>{sentences}</sentences></train>")
        (release / "LICENSE.txt").write_text("Share and share alike.\n")
        for split in splits:
            (release / f"{name}-ud-{split}.conllu").write_text(content or SAMPLE.read_text())

    yield publish
    server.shutdown()
    server.server_close()


def test_a_split_training_file_is_joined_and_the_licence_shown(serve, tmp_path):
    serve("train-a", "train-b", "test")
    messages = cli("download", "en_ewt", "-o", tmp_path)[1]
    assert "Share and share alike." in messages
    assert "no dev file" in messages
    assert len(read_corpus([tmp_path / "en_ewt/train.conllu"])) == 2 * len(read_corpus([SAMPLE]))


@pytest.mark.parametrize(
    ("name", "message"),
    [("en_ewt", "other than CoNLL-U"), ("en_none", "no such treebank"), ("en", "treebank's name")],
)
def test_a_failed_download_writes_nothing(serve, tmp_path, name, message):
    serve("train", content="<html>Sign in</html>")
    assert message in cli("download", name, "-o", tmp_path / "corpora", status=2)[1]
    assert not (tmp_path / "corpora").exists()


@pytest.mark.parametrize(
    ("name", "repository"),
    [
        ("cs_pdtc", "UD_Czech-PDTC"),
        ("ru_syntagrus", "UD_Russian-SynTagRus"),
        ("orv_torot", "UD_Old_East_Slavic-TOROT"),
    ],
)
def test_a_treebank_comes_whole_by_its_real_name(serve, tmp_path, name, repository):
    size = 3 * len(read_corpus([SAMPLE]))
    serve("train-lt", "train-wt0", "train-wt1", name=name, repository=repository, sentences=size)
    cli("download", name, "-o", tmp_path)
    assert len(read_corpus([tmp_path / name / "train.conllu"])) == size


def test_a_download_that_is_short_of_its_statistics_is_refused(serve, tmp_path):
    serve("train", sentences=9999)
    assert "says 9,999" in cli("download", "en_ewt", "-o", tmp_path / "corpora", status=2)[1]
    assert not (tmp_path / "corpora").exists()


def test_make_rebuilds_a_model_when_its_inputs_change_and_only_then(serve, tmp_path):
    need("make")
    serve("train", "dev", "test")
    for name in ("grammars", "lexicons"):
        shutil.copytree(ROOT / name, tmp_path / name)
    command = ["make", "-f", ROOT / "Makefile", "-C", tmp_path, "-o", ".venv/installed"]
    command += [f"BIN={Path(sys.executable).parent}", "OPTIONS=--method hmm"]

    def trains(*targets):
        return "wfst-tagger train" in run(*command, *targets, env=os.environ | {"MAKEFLAGS": ""})[0]

    assert [trains("en"), trains("en"), trains("eval-en")] == [True, False, False]
    for changed in ("corpora/en_ewt/dev.conllu", "lexicons/en.tsv", "grammars/en.cg3"):
        (tmp_path / changed).touch()
        assert [trains("en"), trains("en")] == [True, False]
    (tmp_path / "lexicons/en.tsv").unlink()
    assert trains("en")
    (tmp_path / "corpora/mine").mkdir()
    shutil.copy(SAMPLE, tmp_path / "corpora/mine/train.conllu")
    assert trains("models/mine.wfst")


def test_a_download_that_is_cut_in_its_last_sentence_is_refused(serve, tmp_path):
    serve("train", content=SAMPLE.read_text().rstrip().rpartition("\n")[0] + "\n")
    assert "cut short" in cli("download", "en_ewt", "-o", tmp_path / "corpora", status=2)[1]
