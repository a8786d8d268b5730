"""Runs the `sh` and `python` examples of each page in order, in a folder laid out like a clone."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, SAMPLE, corpus, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, *languages):
    found = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    return [(language, text) for language, text in found if language in languages]


def follow(page, folder, model, corpus_file):
    """The output of a page's examples."""
    for name in ("models", "corpora/en_ewt"):
        (folder / name).mkdir(parents=True)
    for split in ("train", "dev", "test"):
        (folder / f"corpora/en_ewt/{split}.conllu").symlink_to(corpus_file(split))
    shutil.copy(model, folder / "models/en.wfst")
    shutil.copytree(ROOT / "examples", folder / "examples")
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    return [
        run(*(["sh", "-ec"] if kind == "sh" else ["python", "-c"]), text, cwd=folder, env=env)[0]
        for kind, text in blocks(page, "sh", "python")
    ]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if blocks(p, "sh", "python")], ids=lambda p: p.name
)
def test_the_examples_run(page, tmp_path, model):
    assert "".join(follow(page, tmp_path, model("crf"), lambda split: SAMPLE))


def test_the_tutorial_shows_its_real_output(tmp_path, model):
    page = ROOT / "docs/grammars.md"
    output = "".join(follow(page, tmp_path, model(), lambda split: corpus("en_ewt", split)))
    shown = [line for _, text in blocks(page, "text") for line in text.splitlines()]
    assert shown
    assert [line for line in shown if line not in output.splitlines()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
