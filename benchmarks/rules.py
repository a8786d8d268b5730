"""Speed with a shipped grammar, and the gain of suggested rules."""

from pathlib import Path

from benchmarks import common
from benchmarks.common import SPLITS, TAGGER, Job, sentences, trained, written

CORPORA = ("en_ewt", "hu_szeged", "fi_tdt_small")


def kept_speed(folder: Path, method: str) -> str:
    """On the corpus's three files, the speed with its language's grammar over that without."""
    text = written("once.vert", common.vertical(sentences(folder, *SPLITS)))
    options = ["--method", method, "--grammar", folder.name[:2]]
    command = [TAGGER, "tag", text, "-m", trained(folder, f"{method}-grammar", *options)[0]]
    jobs = {"without": Job([*command, "--no-grammar"]), "with": Job(command)}
    plain, ruled = common.race(jobs, rounds=9).values()
    return f"{plain.seconds / ruled.seconds:.2f}"


def suggested_gain(folder: Path) -> str:
    """On `test`, of the rules that are suggested for `hmm` from `dev`."""
    model = trained(folder, "hmm", "--method", "hmm")[0]
    rules = common.output(TAGGER, "grammar", "suggest", folder / "dev.conllu", "-m", model)
    command = ["eval", folder / "test.conllu", "-m", model]
    ruled = common.reported(*command, "--grammar", written("suggested.cg3", [rules]))
    return f"{ruled['tag'] - common.reported(*command)['tag']:+.2f}"


def main() -> None:
    root = common.corpora(*CORPORA)
    common.heading("speed kept", *CORPORA)
    for method in ("hmm", "crf"):
        common.row(f"`{method}`", *(kept_speed(root / name, method) for name in CORPORA))
    common.row("points from `grammar suggest`", *(suggested_gain(root / n) for n in CORPORA))


if __name__ == "__main__":
    main()
