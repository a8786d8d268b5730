"""The make targets that go from an analyser and raw text to a tagger."""

import os
import re
import sys
from pathlib import Path

from tests.support import APERTIUM, ROOT, SAMPLE, cli, need, run


def test_make_goes_from_an_analyser_and_raw_text_to_a_tagger(tmp_path):
    need("make", "lt-proc", APERTIUM)
    (folder := tmp_path / "corpora/eng").mkdir(parents=True)
    (folder / "analyser.bin").symlink_to(APERTIUM / "eng-cat.automorf.bin")
    (folder / "raw.txt").write_text("\n".join(re.findall(r"# text = (.*)", SAMPLE.read_text())))
    command = ["make", "-f", ROOT / "Makefile", "-C", tmp_path, "-o", ".venv/installed"]
    command += [f"BIN={Path(sys.executable).parent}", "OPTIONS=--method hmm", "SENTENCES=5"]

    def make(target, status=0):
        return run(*command, target, env=os.environ | {"MAKEFLAGS": ""}, status=status)[0]

    assert "lt-proc" in make("models/eng.wfst")
    assert "wfst-tagger train" not in make("doubtful-eng")
    doubtful = (folder / "doubtful.txt").read_text()
    assert doubtful.count("\n\n") == 5
    assert "settle or remove" in make("doubtful-eng", status=2)
    (folder / "doubtful.txt").rename(folder / "settled-1.txt")
    assert "settled-1.txt" in make("models/eng.wfst")
    stream = "^The/the<det><def><sp>$ ^work/work<vblex><inf>/work<n><sg>$"
    assert "^work/work<n><sg>$" in cli("tag", "-m", tmp_path / "models/eng.wfst", stdin=stream)[0]
