"""The first `make demo` in a new copy of HEAD and of an earlier commit; then after one edit.

python -m benchmarks.build COMMIT [--rounds N]
"""

import argparse
import subprocess
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.common import WORK, Job, heading, row, timed

EDITED = ("decoding/kernel.pyx", "rules/interpreter/drivers.pyx")  # the second is the largest


def seconds_to_demo(commit: str, edited: tuple[str, ...]) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit], capture_output=True, check=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        demo = Job(["make", "-C", folder, "demo"], cores=2)
        seconds = [timed(demo).seconds]
        for name in edited:
            with open(Path(folder, "wfst_tagger", name), "a") as source:
                source.write("\nEDITED = True\n")
            seconds.append(timed(demo).seconds)
        return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("--rounds", type=int, default=3)
    asked = parser.parse_args()
    WORK.mkdir(parents=True, exist_ok=True)
    runs = [
        seconds_to_demo(asked.commit, ()) + seconds_to_demo("HEAD", EDITED)
        for _ in range(asked.rounds)
    ]
    medians = [median(times) for times in zip(*runs, strict=True)]
    heading("`make demo`", "s", f"share of {asked.commit}'s first")
    names = [f"first, {asked.commit}", "first", *(f"after an edit to `{name}`" for name in EDITED)]
    for name, seconds in zip(names, medians, strict=True):
        row(name, f"{seconds:.0f}", f"{seconds / medians[0]:.2f}")


if __name__ == "__main__":
    main()
