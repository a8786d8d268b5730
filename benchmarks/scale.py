"""How time and memory grow at ten times the input, and at ten times the training data."""

from benchmarks.common import (
    SPLITS,
    TAGGER,
    WORK,
    Job,
    corpora,
    heading,
    race,
    row,
    sentences,
    vertical,
    written,
)


def main() -> None:
    folder = corpora("en_ewt") / "en_ewt"
    blocks = [
        block + "\n\n" for block in (folder / "train.conllu").read_text().strip().split("\n\n")
    ]
    corpus = [written("tenth.conllu", blocks[::10]), folder / "train.conllu"]
    text = list(vertical(sentences(folder, *SPLITS)))
    inputs = [written("once.vert", text), written("tenfold.vert", text * 10)]
    model = WORK / "scale.wfst"
    pairs = {
        **{
            f"train `{m}`": [Job([TAGGER, "train", c, "--method", m, "-o", model]) for c in corpus]
            for m in ("hmm", "crf")
        },
        "tag `crf`": [Job([TAGGER, "tag", "-m", model, text]) for text in inputs],
    }
    heading("", "s", "s, tenfold", "MB", "MB, tenfold")
    for name, (small, large) in pairs.items():
        once, tenfold = race({"once": small, "tenfold": large}, 3 if "hmm" in name else 1).values()
        row(
            name,
            f"{once.seconds:.1f}",
            f"{tenfold.seconds:.1f}",
            f"{once.megabytes:.0f}",
            f"{tenfold.megabytes:.0f}",
        )


if __name__ == "__main__":
    main()
