"""Running and timing whole processes, and finding the corpora."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple
from xml.etree import ElementTree

from wfst_tagger.formats.corpus import read_corpus
from wfst_tagger.sentence import Sentence

TAGGER = str(Path(sys.executable).with_name("wfst-tagger"))
WORK = Path("build", "benchmarks")
PAIR = Path("/usr/share/apertium/apertium-eng-cat")
SPLITS = ("train", "dev", "test")


class Job(NamedTuple):
    command: Sequence[Any]
    stdin: Path | None = None
    cores: int = 1


class Timing(NamedTuple):
    seconds: float
    megabytes: float  # peak resident memory


def corpora(*needed: str) -> Path:
    """The folder of corpora that the command line names."""
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else "corpora")
    for name in needed:
        if not (folder / name / "train.conllu").exists():
            sys.exit(f"{folder / name}/train.conllu is missing; see docs/benchmarks.md")
    WORK.mkdir(parents=True, exist_ok=True)
    return folder


def sentences(folder: Path, *splits: str) -> list[Sentence]:
    return read_corpus([folder / f"{split}.conllu" for split in splits])


def paragraphs(folder: Path) -> list[str]:
    """Those of a folder of TEI novels, read apart from the tagger so that a peer has the same."""
    novels = map(ElementTree.parse, sorted(folder.glob("*.xml")))
    found = (element for novel in novels for element in novel.iterfind(".//{*}body//{*}p"))
    return [text for element in found if (text := " ".join("".join(element.itertext()).split()))]


def written(name: str, pieces: Iterable[str]) -> Path:
    with open(WORK / name, "w", encoding="utf-8") as file:
        file.writelines(pieces)
    return WORK / name


def vertical(corpus: Iterable[Sentence], with_tags: bool = False) -> Iterable[str]:
    for sentence in corpus:
        rows = zip(sentence.forms, sentence.tags, strict=True)
        yield "".join(f"{form}\t{tag}\n" if with_tags else f"{form}\n" for form, tag in rows) + "\n"


def lattices(corpus: Iterable[Sentence], rivals: Callable[[str], Iterable[str]]) -> Iterable[str]:
    """AT&T text, with the `rivals` of each word in its place."""
    for sentence in corpus:
        for at, form in enumerate(sentence.forms):
            yield from (f"{at}\t{at + 1}\t{word}\t{word}\n" for word in rivals(form))
        yield f"{len(sentence.forms)}\n\n"


# A child's peak memory starts from its parent's, so a small process stands between.
_MEASURE = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as file:
    print(time.perf_counter() - start, usage.ru_maxrss / 1024, file=file)
sys.exit(os.waitstatus_to_exitcode(status))
"""


def timed(job: Job) -> Timing:
    """Run a job on its cores. Its output is in `WORK / "output"`."""
    cores = sorted(os.sched_getaffinity(0))[: job.cores]
    with open(job.stdin or os.devnull, "rb") as stdin, open(WORK / "output", "wb") as stdout:
        done = subprocess.run(
            [sys.executable, "-S", "-c", _MEASURE, WORK / "timing", *map(str, job.command)],
            stdin=stdin,
            stdout=stdout,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: os.sched_setaffinity(0, cores),
        )
    if done.returncode:
        sys.exit(f"{' '.join(map(str, job.command))} failed:\n{done.stderr.decode()[-2000:]}")
    return Timing(*map(float, (WORK / "timing").read_text().split()))


def race(jobs: Mapping[str, Job], rounds: int = 3) -> dict[str, Timing]:
    """The median of each job, run in turns so that a busy machine slows all alike."""
    runs = [{name: timed(job) for name, job in jobs.items()} for _ in range(rounds)]
    return {
        name: Timing(*map(median, zip(*(run[name] for run in runs), strict=True))) for name in jobs
    }


def trained(folder: Path, name: str, *options: Any) -> tuple[Path, Timing]:
    """Train on a corpus with its `dev`, on two cores."""
    model = WORK / f"{folder.name}.{name}.wfst"
    files = [folder / "train.conllu", "--dev", folder / "dev.conllu"]
    return model, timed(Job([TAGGER, "train", *files, "-o", model, *options], cores=2))


def output(*command: object, stdin: str = "") -> str:
    """What a program writes, untimed."""
    arguments = list(map(str, command))
    return subprocess.run(arguments, input=stdin, capture_output=True, text=True, check=True).stdout


def analysed(text: str, mode: str = "eng-cat") -> str:
    """Text as an analyser of Debian's apertium-eng-cat reads it."""
    analyser = PAIR / f"{mode}.automorf.bin"
    return output("lt-proc", "-w", analyser, stdin=output("apertium-destxt", stdin=text))


def reported(*arguments: Any) -> Any:
    """What a command of the tagger says with --json."""
    return json.loads(output(TAGGER, *arguments, "--json"))


def row(*cells: Any) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))
