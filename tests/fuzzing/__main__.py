"""Damages every kind of binary input, and reports whatever is not refused with a message.

`.ci/check-native` runs this under the sanitisers. A mutation depends only on its reader's name and
its number, so `--reader NAME --first NUMBER --mutations 1` repeats one.
"""

import argparse
import faulthandler
import mmap
import os
import re
import resource
import signal
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path
from random import Random

from tests.fuzzing.readers import NAME, READERS, Trial
from wfst_tagger import Notice, TaggerError

SECONDS = 60  # a trial that takes longer hangs
MEMORY = 2 << 30  # bytes; under the address sanitiser, its own options set the limit
NAMES_ITS_PLACE = re.compile(rf"[^:]*{NAME}|at the rule ")  # a rule may be sound until it is run
NEXT, REFUSED, FAULTS = range(3)


def run_trials(reader: str, trial: Trial, end: int, counts: memoryview) -> None:
    while counts[NEXT] < end:
        signal.alarm(SECONDS)
        try:
            trial(Random(f"{reader} {counts[NEXT]}"))
        except Exception as fault:
            if isinstance(fault, TaggerError) and NAMES_ITS_PLACE.match(str(fault)):
                counts[REFUSED] += 1
            else:
                counts[FAULTS] += 1
                place = traceback.extract_tb(fault.__traceback__)[-1]
                said = f"{place.filename}:{place.lineno}: {fault!r:.200}"
                print(f"{reader} {counts[NEXT]}: {said}", flush=True)
        counts[NEXT] += 1


def fuzz(reader: str, trial: Trial, first: int, count: int) -> int:
    """The number of faults. Trials run in a fork, and in another after each that crashes."""
    counts, started = memoryview(mmap.mmap(-1, 3 * 8)).cast("q"), time.monotonic()
    counts[NEXT] = first
    while counts[NEXT] < first + count:
        if not (child := os.fork()):
            run_trials(reader, trial, first + count, counts)
            os._exit(0)
        if status := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]):
            print(f"{reader} {counts[NEXT]}: the process ended with {status}", flush=True)
            counts[NEXT] += 1
            counts[FAULTS] += 1
    outcome = f"{counts[REFUSED]:,} refused, {counts[FAULTS]:,} faults"
    seconds = time.monotonic() - started
    print(f"{reader}: {count:,} mutations, {outcome}, {seconds:.0f} s", flush=True)
    return counts[FAULTS]


def main() -> None:
    readers = {reader.__name__: reader for reader in READERS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mutations", type=int, default=2000, help="in all")
    parser.add_argument("--reader", choices=readers, action="append", help="only this one")
    parser.add_argument("--first", type=int, default=0, help="the number of each one's first")
    arguments = parser.parse_args()
    shares = {name: READERS[readers[name]] for name in arguments.reader or readers}

    if not os.environ.pop("LD_PRELOAD", None):  # other programs run without the sanitisers
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        faulthandler.enable()
    faulthandler.register(signal.SIGALRM, chain=True)
    warnings.simplefilter("ignore", Notice)
    faults = 0
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = os.path.join(folder, "cache")
        for name, share in shares.items():
            count = arguments.mutations * share // sum(shares.values())
            faults += fuzz(name, readers[name](Path(folder)), arguments.first, count)
    sys.exit(faults > 0)


if __name__ == "__main__":
    main()
