"""Runs the `sh` and `python` examples of each page in order, in a folder laid out like a clone."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, SAMPLE, corpus, need, need_module, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, *languages):
    found = re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    return [(language, text) for language, text in found if language in languages]


def follow(page, folder, model, corpus_file):
    """The output of a page's examples."""
    if any("--dictionary en_US" in text for _, text in blocks(page, "sh")):
        need("/usr/share/hunspell/en_US.dic")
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
    """A line `# prints: TEXT` holds its example to that. Each page has one."""
    if "import spacy" in page.read_text():
        need_module("spacy")
    outputs = follow(page, tmp_path, model("crf"), lambda split: SAMPLE)
    promised = [
        (line, output)
        for (_, text), output in zip(blocks(page, "sh", "python"), outputs, strict=True)
        for line in re.findall(r"(?m)^# prints: (.*)", text)
    ]
    assert promised
    assert [(line, output) for line, output in promised if line not in output] == []


def test_the_readmes_figures_are_those_of_the_benchmarks():
    def cells(page, label):
        rows = [line.strip("| ").split(" | ") for line in page.read_text().splitlines()]
        return [cell for row in rows if row[0] == label for cell in row[1:]]

    readme, benchmarks = ROOT / "README.md", ROOT / "docs/benchmarks.md"
    rows = re.findall(r"(?m)^\| ([^|]+) \|(.*\d[.,]\d.*)\|$", readme.read_text())
    assert len(rows) > 8
    for label, figures in rows:
        source = ["en_ewt", "hu_szeged"] if "` with a" in label else [label]
        measured = re.findall(
            r"\d[\d,.]*\d", " ".join(c for s in source for c in cells(benchmarks, s))
        )
        assert set(re.findall(r"\d[\d,.]*\d", figures)) <= set(measured), label


@pytest.mark.parametrize("name", ["grammars.md", "lattices.md"])
def test_a_tutorial_shows_its_real_output(tmp_path, model, name):
    page = ROOT / "docs" / name
    output = "".join(follow(page, tmp_path, model(), lambda split: corpus("en_ewt", split)))
    shown = [line for _, text in blocks(page, "text") for line in text.splitlines()]
    assert shown
    assert [line for line in shown if line not in output.splitlines()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
