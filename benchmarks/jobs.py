"""The speed of two jobs over that of one, in each format. Apertium's English analyser is needed."""

from benchmarks import common
from benchmarks.common import SPLITS, TAGGER, Job, output, written
from benchmarks.release import MAKE_EN

TIMES = 8  # two million words


def main() -> None:
    folder = common.corpora("en_ewt") / "en_ewt"
    corpus = common.sentences(folder, *SPLITS)
    text = "".join(f"{sentence.text()}\n\n" for sentence in corpus)
    analysed = common.analysed(text)
    inputs = {
        "conllu": "".join((folder / f"{split}.conllu").read_text() for split in SPLITS),
        "vertical": "".join(common.vertical(corpus)),
        "text": text,
        "cg": output("cg-conv", "-a", stdin=analysed),
        "apertium": analysed,
    }
    tag = [TAGGER, "tag", "-m", common.trained(folder, "made", *MAKE_EN.options)[0]]
    common.heading("format", "one job, s", "two jobs, ×")
    for name, content in inputs.items():
        command = [*tag, written("jobs.txt", [content] * TIMES), "--from", name, "--jobs"]
        one, two = common.race({str(n): Job([*command, n], cores=2) for n in (1, 2)}).values()
        common.row(f"`{name}`", f"{one.seconds:.1f}", f"{one.seconds / two.seconds:.2f}")


if __name__ == "__main__":
    main()
