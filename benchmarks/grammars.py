"""Real grammars beside vislcg3: `python -m benchmarks.grammars GRAMMAR STREAM MODEL`, repeated.

Each stream is analysed text in CG-3's format, and each model knows its tags.
"""

import re
import sys
from pathlib import Path

from benchmarks import common
from benchmarks.common import TAGGER, WORK, Job


def cohorts(job: Job) -> list[list[str]]:
    common.timed(job)
    words = re.split(r'^"<', (WORK / "output").read_text(), flags=re.MULTILINE)[1:]
    return [sorted(re.findall(r"^\t.*\S", word, re.MULTILINE)) for word in words]


def compare(grammar: str, stream: str, model: str) -> None:
    commands = {
        "vislcg3": ["vislcg3", "-g", grammar],
        "run": [TAGGER, "grammar", "run", grammar, "--from", "cg"],
        "tag": [TAGGER, "tag", "-m", model, "--grammar", grammar, "--from", "cg"],
    }
    jobs = {name: Job(command, Path(stream)) for name, command in commands.items()}
    theirs, ours = cohorts(jobs["vislcg3"]), cohorts(jobs["run"])
    equal = sum(one == other for one, other in zip(theirs, ours, strict=True))
    reference, *our_times = (timing.seconds for timing in common.race(jobs).values())
    sizes = f"{len(ours):,}", f"{100 * equal / len(ours):.2f}", f"{reference:.2f}"
    common.row(Path(grammar).name, *sizes, *(f"{reference / seconds:.1f}" for seconds in our_times))


def main() -> None:
    if len(arguments := sys.argv[1:]) % 3 or not arguments:
        sys.exit(__doc__)
    WORK.mkdir(parents=True, exist_ok=True)
    common.heading("grammar", "words", "% equal", "vislcg3, s", "`grammar run`, ×", "`tag`, ×")
    for at in range(0, len(arguments), 3):
        compare(*arguments[at : at + 3])


if __name__ == "__main__":
    main()
