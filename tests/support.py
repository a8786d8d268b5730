"""What several test modules need: the command, outside programs, and the shared corpora."""

import os
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SAMPLE = ROOT / "wfst_tagger" / "data" / "sample.conllu"
CORPORA = Path(os.environ.get("WFST_TAGGER_CORPORA", ROOT.parent / "shared" / "data"))
APERTIUM = Path("/usr/share/apertium/apertium-eng-cat")
COMMAND = [sys.executable, "-m", "wfst_tagger"]


def need(*programs):
    """Skip without these programs or files; where CI has installed them, fail instead."""
    for program in programs:
        if not shutil.which(program) and not os.path.exists(program):
            if os.environ.get("WFST_TAGGER_REQUIRE_PROGRAMS"):
                pytest.fail(f"{program} is not installed")
            pytest.skip(f"{program} is not installed")


def need_module(name):
    """Likewise, for an extra."""
    if os.environ.get("WFST_TAGGER_REQUIRE_PROGRAMS"):
        return import_module(name)
    return pytest.importorskip(name, reason=f"{name} is not installed")


def corpus(name, split):
    """Skip without this file; where CI has its corpora, fail instead."""
    path = CORPORA / name / (split if "." in split else f"{split}.conllu")
    if not path.exists():
        if os.environ.get("WFST_TAGGER_REQUIRE_CORPORA") or (
            os.environ.get("WFST_TAGGER_REQUIRE_PROGRAMS") and CORPORA.is_dir()
        ):
            pytest.fail(f"{path} is missing")
        pytest.skip(f"the corpus {name} is not at hand; set WFST_TAGGER_CORPORA")
    return path


def run(*arguments, stdin=b"", status=0, **options):
    """Run a program, check its exit status, and give its output and messages as text."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run(
        list(map(str, arguments)), input=data, capture_output=True, timeout=600, **options
    )
    out, err = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
    assert done.returncode == status, err
    assert "Traceback" not in err
    return out, err


def cli(*arguments, **options):
    return run(*COMMAND, *arguments, **options)


def sentences(tagger, text):
    return [text[words[0].start : words[-1].end] for words in tagger.tag_text(text)]


def tags(words):
    return [word.tag for word in words]


def same_paths(found, expected, tolerance=2e-3):
    """Equal costs and breaches; and equal tags wherever the cost is not a tie."""
    assert [t.breaches for t in found] == [t.breaches for t in expected]
    assert [t.cost for t in found] == pytest.approx(
        [t.cost for t in expected], abs=tolerance, rel=1e-5
    )
    for rank, (one, other) in enumerate(zip(found[:-1], expected, strict=False)):
        rivals = found[max(rank - 1, 0) : rank] + found[rank + 1 : rank + 2]
        if all(abs(rival.cost - one.cost) > 2 * tolerance for rival in rivals):
            assert tags(one.words) == tags(other.words)
