"""The command as a process: pipes, signals and output files."""

import gzip
import os
import pty
import re
import resource
import select
import signal
import subprocess
import time
from contextlib import suppress
from functools import partial

import pytest

from tests.support import COMMAND, SAMPLE, cli, run
from wfst_tagger.formats import text

PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("conllu", "1\tdog" + "\t_" * 8 + "\n\n"),
        ("vertical", "dog\n\n"),
        ("text", "A dog.\n\n"),
        ("horizontal", "a dog\n"),
        ("cg", '"<dog>"\n\t"dog" NOUN\n<STREAMCMD:FLUSH>\n'),
        ("apertium", "^dog/dog<NOUN>$\0"),
        ("lookup", "dog\tdog+NOUN\t0,0\n\n.\t.+PUNCT\t0,0\n\n"),
        ("purepos", "dog{{dog[NOUN]}}\n"),
        ("jsonl", '["dog"]\n'),
    ],
)
def test_a_program_that_writes_one_sentence_gets_its_answer(model, name, sentence, jobs):
    flags = ["--from", name] if name == "horizontal" else []
    with subprocess.Popen([*COMMAND, "tag", "-m", model(), "--jobs", jobs, *flags], **PIPES) as tag:
        for _ in range(2):
            os.write(tag.stdin.fileno(), sentence.encode())
            answer = b""
            while b"NOUN" not in answer:
                assert select.select([tag.stdout], [], [], 60)[0]
                answer += os.read(tag.stdout.fileno(), 1 << 16)
                assert tag.poll() is None
        assert tag.communicate()[1] == b""


@pytest.mark.parametrize("jobs", [1, 2])
def test_head_ends_it_quietly(model, jobs):
    command = f"yes 'a b' | {' '.join(COMMAND)} tag -m {model()} --from horizontal --jobs {jobs}"
    output, messages = run("sh", "-c", command + " | head -1")
    assert (output[:4], messages) == ("1\ta\t", "")


@pytest.mark.parametrize("name", ["conllu", "cg", "jsonl"])
def test_jobs_change_nothing(model, write, name):
    path = write("long.conllu", SAMPLE.read_text() * 6)
    outputs = [cli("tag", "-m", model(), path, "--to", name, "--jobs", n)[0] for n in (1, 3)]
    assert outputs[0] == outputs[1]


@pytest.mark.parametrize("flags", [["--ranges"], ["--nbest", "2"], ["--to", "jsonl"]])
def test_jobs_change_nothing_in_raw_text(model, write, flags):
    lines = re.findall(r"^# text = (.*)", SAMPLE.read_text(), re.MULTILINE)
    paragraphs, long = "\r\n\r\n".join(lines * 4), "\n".join(lines * 10)
    paths = write("a.txt", f"{paragraphs}\n\n{long}\n\nEnd."), write("b.txt", paragraphs)
    outputs = [cli("tag", "-m", model(), *paths, *flags, "--jobs", n)[0] for n in (1, 3)]
    assert len(long) > text.PIECE
    assert outputs[0].splitlines() == outputs[1].splitlines()


def test_no_job_outlives_a_killed_tagger(model):
    with subprocess.Popen([*COMMAND, "tag", "-m", model(), "--jobs", "2"], **PIPES) as tag:
        os.write(tag.stdin.fileno(), b"A dog barks.\n\n")
        assert tag.stdout.readline() == b"# newpar\n"
        tag.kill()
        assert tag.communicate(timeout=60)[1] == b""  # a job would hold the pipes open


def test_the_output_may_be_the_input_and_may_be_compressed(model, write, tmp_path):
    path = write("text.vert", "dogs\n")
    cli("tag", "-m", model(), path, "-o", path)
    cli("tag", "-m", model(), path, "-o", tmp_path / "text.vert.gz")
    assert path.read_text() == "dogs\tdog\tNOUN|NNS|Number=Plur\n\n"
    assert gzip.decompress((tmp_path / "text.vert.gz").read_bytes()) == path.read_bytes()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_the_old_output(model, write, tmp_path, number):
    old = write("output", "old")
    # A background job inherits an ignored SIGINT, and rightly goes on ignoring it.
    heeding = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    command = [*COMMAND, "tag", "-m", model(), "-o", old]
    with subprocess.Popen(command, preexec_fn=heeding, **PIPES) as tag:
        os.write(tag.stdin.fileno(), b"dog\n\n")
        while len(os.listdir(tmp_path)) < 2 and tag.poll() is None:
            time.sleep(0.02)
        tag.send_signal(number)
        assert tag.wait(60) == 128 + number
        assert b"Traceback" not in tag.stderr.read()
    assert (os.listdir(tmp_path), old.read_text()) == (["output"], "old")


def test_a_full_disk_leaves_the_old_output(model, write, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    old = write("output", "old")
    messages = cli("tag", "-m", model(), SAMPLE, "-o", old, status=2, preexec_fn=small_disk)[1]
    assert "output: cannot write" in messages
    assert (os.listdir(tmp_path), old.read_text()) == (["output"], "old")


def test_a_progress_bar_shows_on_a_terminal_and_not_in_a_pipe(tmp_path):
    arguments = ["train", SAMPLE, "-o", tmp_path / "model"]
    assert cli(*arguments)[1].count("\n") == 1
    terminal, far_end = pty.openpty()
    shown = b""
    with subprocess.Popen(
        [*COMMAND, *arguments], stderr=far_end, env=os.environ | {"TERM": "xterm"}
    ):
        os.close(far_end)
        with suppress(OSError):
            while more := os.read(terminal, 4096):
                shown += more
    os.close(terminal)
    assert b"learning weights" in shown
