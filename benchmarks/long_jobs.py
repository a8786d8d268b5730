"""What shows only in a long job: memory under ever-new tags, many small files, and stopping."""

import shutil
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

from benchmarks import common
from benchmarks.common import SPLITS, TAGGER, WORK, Job, row, written
from benchmarks.release import MAKE_EN

COHORTS = (100_000, 400_000)
SMALL_FILES, LARGE_FILES = 5_000, 64
_BY_ARGUMENT = """
import sys
from wfst_tagger import Reading, Tagger
tagger = Tagger.load(sys.argv[1])
for first in range(0, int(sys.argv[2]), 10):
    numbers = range(first, first + 10)
    given = [[Reading("dog", f"{tag}|ID{n}") for tag in ("NOUN", "VERB")] for n in numbers]
    tagger.tag(["dog"] * 10, readings=given)
"""


def numbered_cohorts(count: int) -> Path:
    cohort = '"<dog>"\n\t"dog" NOUN ID{0}\n\t"dog" VERB ID{0}\n'
    stop = '"<.>"\n\t"." PUNCT\n\n'
    return written("numbered.cg", (cohort.format(n) + stop * (n % 10 == 9) for n in range(count)))


def folder_of(name: str, texts: list[str]) -> Path:
    shutil.rmtree(WORK / name, ignore_errors=True)
    (WORK / name).mkdir()
    for number, text in enumerate(texts):
        written(f"{name}/{number}.txt", [text])
    return WORK / name


def seconds_to_stop(command: list[object], number: signal.Signals) -> float:
    heeding = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(list(map(str, command)), preexec_fn=heeding) as job:
        time.sleep(2)
        job.send_signal(number)
        start = time.perf_counter()
    if job.returncode != 128 + number:
        sys.exit(f"it ended with status {job.returncode}")
    return time.perf_counter() - start


def new_tags(model: Path) -> None:
    tag = [TAGGER, "tag", "-m", model]
    common.heading("ever-new tags, peak MB", *(f"{count:,} words" for count in COHORTS))
    for flags in (["--no-grammar"], ["--rules", "first"], ["--rules", "joint"]):
        peaks = (common.timed(Job([*tag, numbered_cohorts(n), *flags])) for n in COHORTS)
        row(f"`tag {' '.join(flags)}`", *(f"{peak.megabytes:.0f}" for peak in peaks))
    peaks = (common.timed(Job([sys.executable, "-c", _BY_ARGUMENT, model, n])) for n in COHORTS)
    row("`Tagger.tag(readings=)`", *(f"{peak.megabytes:.0f}" for peak in peaks))


def folders(model: Path, corpus: Path) -> None:
    tag = [TAGGER, "tag", "-m", model]
    texts = [f"{sentence.text()}\n\n" for sentence in common.sentences(corpus, *SPLITS)]
    small = folder_of("small", ["".join(texts[3 * n : 3 * n + 3]) for n in range(SMALL_FILES)])
    results = f"{WORK}/results/"
    common.heading(f"{SMALL_FILES:,} small files", "one job, s", "two jobs, s")
    for name, flags in {"to standard output": [], "to a folder": ["-o", results]}.items():
        jobs = {n: Job([*tag, small, *flags, "--jobs", n], cores=2) for n in "12"}
        row(name, *(f"{timing.seconds:.2f}" for timing in common.race(jobs).values()))

    large = folder_of("large", ["".join(texts)] * LARGE_FILES)
    common.heading("two jobs, to a folder", "stops in, s", "temporary files left")
    for number in (signal.SIGINT, signal.SIGTERM):
        seconds = seconds_to_stop([*tag, large, "-o", results, "--jobs", 2], number)
        row(number.name, f"{seconds:.2f}", len(list(Path(results).glob(".*"))))


def main() -> None:
    corpus = common.corpora("en_ewt") / "en_ewt"
    model = common.trained(corpus, "made", *MAKE_EN.options)[0]
    new_tags(model)
    folders(model, corpus)


if __name__ == "__main__":
    main()
