"""Debian's Hunspell dictionaries, beside hunspell: loading, and Hungarian suggestions."""

import os
import tempfile
import time
from pathlib import Path

from benchmarks import common
from benchmarks.common import TAGGER, Job, row
from benchmarks.spelling import generated, piped
from wfst_tagger import Speller, Tagger

DICTIONARIES = ("en_US", "hu_HU", "fr_FR", "de_DE")
ISPELL = Path(TAGGER).with_name("wfst-ispell")
ERRORS = 200


def loading(name: str) -> None:
    word = common.written("word.txt", ["a\n"])
    theirs, ours = (Job([program, "-l", "-d", name], word) for program in ("hunspell", ISPELL))
    with tempfile.TemporaryDirectory() as cache:
        os.environ["XDG_CACHE_HOME"] = cache
        first = common.timed(ours)
        peer, later = common.race({"hunspell": theirs, "ours": ours}, rounds=15).values()
        del os.environ["XDG_CACHE_HOME"]
    times = (f"{timing.seconds:.2f}" for timing in (later, peer))
    row(name, f"{first.seconds:.1f}", f"{first.megabytes:.0f}", *times)


def hungarian(folder: Path) -> None:
    speller = Speller(Tagger.load(common.trained(folder, "hmm", "--method", "hmm")[0]), "hu_HU")
    typos = generated(speller, common.sentences(folder, "test"), ERRORS)
    start = time.perf_counter()
    theirs = piped(["hunspell", "-a", "-i", "utf-8", "-d", "hu_HU"], [t.words[t.at] for t in typos])
    middle = time.perf_counter()
    ours = [[found.form for found in speller.suggest(t.words, t.at)] for t in typos]
    results = {"hunspell": (theirs, middle - start), "ours": (ours, time.perf_counter() - middle)}
    common.heading("hu_HU", "% first", "words/s")
    for name, (lists, seconds) in results.items():
        first = sum(
            offered[:1] == [right] for offered, (*_, right) in zip(lists, typos, strict=True)
        )
        row(name, f"{100 * first / ERRORS:.1f}", f"{ERRORS / seconds:.0f}")


def main() -> None:
    root = common.corpora("hu_szeged")
    common.heading("", "first load, s", "MB", "later, s", "hunspell, s")
    for name in DICTIONARIES:
        loading(name)
    hungarian(root / "hu_szeged")


if __name__ == "__main__":
    main()
