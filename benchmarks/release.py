"""The working tree beside an earlier commit, in turns, each with models of its own.

python -m benchmarks.release COMMIT [CORPORA] [--only TEXT] [--rounds N]
"""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import (
    SPLITS,
    WORK,
    Job,
    heading,
    lattices,
    output,
    paragraphs,
    race,
    row,
    sentences,
    timed,
    vertical,
    written,
)

BULK_TIMES, RAW_TIMES = 10, 3


class Model(NamedTuple):
    corpus: str
    options: tuple[str, ...]


class Workload(NamedTuple):
    model: Model
    text: str  # which `text_of` makes
    flags: Sequence[str] = ()


ENGLISH = Model("en_ewt", ("--method", "crf"))
MAKE_EN = Model("en_ewt", ("--lexicon", "en", "--dictionary", "en_US", "--grammar", "en"))
MAKE_HU = Model("hu_szeged", ("--lexicon", "hu", "--dictionary", "hu_HU", "--grammar", "hu"))
WORKLOADS = {
    "bulk, `hmm`": Workload(Model("en_ewt", ("--method", "hmm")), "bulk.vert"),
    "bulk, `crf`": Workload(ENGLISH, "bulk.vert"),
    "fresh, `hmm`": Workload(Model("fi_ftb1", ("--method", "hmm")), "fresh.vert"),
    "fresh, `crf`": Workload(Model("fi_ftb1", ("--method", "crf")), "fresh.vert"),
    "raw text": Workload(ENGLISH, "raw.txt"),
    "raw text, `make en`": Workload(MAKE_EN, "raw.txt"),
    "raw text, `make hu`": Workload(MAKE_HU, "hungarian.txt"),
    "words, `make en`": Workload(MAKE_EN, "english.vert"),
    "CoNLL-U": Workload(ENGLISH, "english.conllu"),
    "XML": Workload(ENGLISH, "novel.xml"),
    "`--mark-unknown`": Workload(ENGLISH, "english.vert", ["--mark-unknown"]),
    "`--confidence`": Workload(ENGLISH, "english.vert", ["--confidence"]),
    "`--to jsonl`": Workload(ENGLISH, "english.vert", ["--to", "jsonl"]),
    "`--nbest 3`": Workload(ENGLISH, "test.vert", ["--nbest", "3"]),
    "lattices": Workload(ENGLISH, "test.att"),
    "lattices, `make en`": Workload(MAKE_EN, "test.att"),
    "one sentence": Workload(ENGLISH, "one.vert"),
}


def misread(form: str) -> list[str]:
    return sorted({form, form.replace("m", "rn"), form.replace("e", "o", 1)})


def made_by_target(corpus: str) -> Model | None:
    return {model.corpus: model for model in (MAKE_EN, MAKE_HU)}.get(corpus)


def usual_corpora() -> Path:
    usual = "corpora" if os.path.isdir("corpora/fi_ftb1") else "../shared/data"
    return Path(os.environ.get("WFST_TAGGER_CORPORA", usual))


def built(commit: str) -> Path:
    """A folder with the commit's files, compiled. It is kept for the next run."""
    folder = WORK / f"release-{output('git', 'rev-parse', '--short=12', commit).strip()}"
    if not (folder / "built").exists():
        print(f"building {commit}, which takes a few minutes", file=sys.stderr)
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.run(["git", "archive", commit], capture_output=True, check=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        command = [sys.executable, "setup.py", "build_ext", "--inplace"]
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        (folder / "built").touch()
    return folder


class Contestant:
    def __init__(self, name: str, folder: Path, corpora: Path, keeps_models: bool):
        output(sys.executable, "-m", "compileall", "-q", folder / "wfst_tagger")
        settings = f"PYTHONPATH={folder.resolve()}", f"XDG_CACHE_HOME={WORK.resolve()}/{name}"
        self.python = ["env", *settings, sys.executable, "-P"]
        self.command = [*self.python, "-m", "wfst_tagger"]
        self._name, self._corpora, self._keeps_models = name, corpora, keeps_models
        self.trained = cache(self._train)

    def _train(self, model: Model) -> Path:
        path = WORK / f"{self._name}.{model.corpus}{''.join(model.options)}.wfst"
        if not (self._keeps_models and path.exists()):
            folder = self._corpora / model.corpus
            files = [
                folder / "train.conllu",
                *(f"--dev={dev}" for dev in folder.glob("dev.conllu")),
            ]
            timed(Job([*self.command, "train", *files, *model.options, "-o", path], cores=2))
        return path


@cache
def text_of(name: str, corpora: Path) -> Path:
    if name == "one.vert":
        return written(name, ["Time\nflies\n.\n\n"])
    if name == "novel.xml":
        return max(corpora.glob("novels/en/*.xml"), key=os.path.getsize)
    if name == "english.conllu":
        return written(name, [(corpora / "en_ewt" / f"{s}.conllu").read_text() for s in SPLITS] * 3)
    corpus_name = {"fresh.vert": "fi_tdt1", "hungarian.txt": "hu_szeged"}.get(name, "en_ewt")
    corpus = sentences(corpora / corpus_name, *(["test"] if name.startswith("test") else SPLITS))
    if name == "test.att":
        return written(name, lattices(corpus, misread))
    if name.endswith(".txt"):
        pieces = [("\n\n" if s.opens_paragraph else " ") + s.text() for s in corpus]
        if name == "hungarian.txt":  # its treebank alone would be all in the cache
            pieces += (f"\n\n{text}" for text in paragraphs(corpora / "novels" / "hu"))
        return written(name, pieces * RAW_TIMES)
    times = {"bulk.vert": BULK_TIMES, "english.vert": RAW_TIMES}.get(name, 1)
    return written(name, vertical(corpus * times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("corpora", nargs="?", type=Path, default=usual_corpora())
    parser.add_argument("--only", default="", help="the rows whose names hold this")
    parser.add_argument("--rounds", type=int, default=3)
    asked = parser.parse_args()
    corpora, folder = asked.corpora, built(asked.commit)
    contestants = {
        "then": Contestant(folder.name, folder, corpora, keeps_models=True),
        "now": Contestant("tree", Path(), corpora, keeps_models=False),
    }

    heading("", f"{asked.commit}, s", "tree, s", "times as fast", "peak MB", "model MB")
    for name, workload in WORKLOADS.items():
        if asked.only not in name:
            continue
        models = {side: who.trained(workload.model) for side, who in contestants.items()}
        arguments = [text_of(workload.text, corpora), *workload.flags]
        jobs = {
            side: Job([*who.command, "tag", "-m", models[side], *arguments])
            for side, who in contestants.items()
        }
        is_short = workload.text in ("one.vert", "fresh.vert")
        then, now = race(jobs, asked.rounds * (3 if is_short else 1)).values()
        times = f"{then.seconds:.3f}", f"{now.seconds:.3f}", f"{then.seconds / now.seconds:.2f}"
        sizes = " → ".join(f"{path.stat().st_size / 1e6:.1f}" for path in models.values())
        row(name, *times, f"{then.megabytes:.0f} → {now.megabytes:.0f}", sizes)


if __name__ == "__main__":
    main()
