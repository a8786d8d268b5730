"""Under each of twenty caps on memory, `train` and `tag` must finish, or end with a message."""

import re
import resource
import subprocess
import sys
import time
from collections import Counter
from functools import partial

from benchmarks import common
from benchmarks.common import TAGGER, WORK, row, written
from benchmarks.release import MAKE_HU

CAPS, PATIENCE = 20, 120  # seconds
MESSAGE = re.compile("error: .*memory|OpenBLAS error: Memory")  # numpy's library ends the process


def outcome(command: list[object], megabytes: int) -> tuple[str, float]:
    cap = partial(resource.setrlimit, resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
    start = time.perf_counter()
    try:
        done = subprocess.run(
            list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
            timeout=PATIENCE, preexec_fn=cap,
        )  # fmt: skip
    except subprocess.TimeoutExpired:
        done = subprocess.CompletedProcess([], -1, stderr="it hangs")
    seconds, last_line = time.perf_counter() - start, done.stderr.rstrip().rpartition("\n")[2]
    is_explained = done.returncode > 0 and MESSAGE.match(last_line)
    if "Traceback" not in done.stderr and (done.returncode == 0 or is_explained):
        return "message" if done.returncode else "finished", seconds
    print(f"{megabytes} MB, status {done.returncode}: {done.stderr[-600:]}", file=sys.stderr)
    return "other", seconds


def main() -> None:
    corpus = common.corpora("hu_szeged") / "hu_szeged"
    model = common.trained(corpus, "made", *MAKE_HU.options)[0]
    sentences = common.sentences(corpus, "test")
    text = written("capped.txt", (f"{sentence.text()}\n\n" for sentence in sentences))
    long = written("capped.vert", (f"{form}\n" for s in sentences[:100] for form in s.forms))
    tag = [TAGGER, "tag", "-m", model]
    train = [TAGGER, "train", corpus / "train.conllu", "-o", WORK / "capped.wfst"]
    commands: dict[str, tuple[list[object], int, int]] = {  # with the least and the most MB
        "`tag`": ([*tag, text], 30, 125),
        "`tag --jobs 2`": ([*tag, text, "--jobs", 2], 30, 410),
        "`tag --beam none --confidence`": ([*tag, long, "--beam", "none", "--confidence"], 50, 240),
        "`train`": (train, 30, 980),
    }
    common.heading("", "caps, MB", "finished", "a message", "other", "slowest message, s")
    failures = 0
    for name, (command, least, most) in commands.items():
        found = [outcome(command, least + (most - least) * n // (CAPS - 1)) for n in range(CAPS)]
        counts = Counter(kind for kind, _ in found)
        slowest = max((seconds for kind, seconds in found if kind == "message"), default=0)
        kinds = (counts[kind] for kind in ("finished", "message", "other"))
        row(name, f"{least} to {most}", *kinds, f"{slowest:.1f}")
        failures += counts["other"]
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
