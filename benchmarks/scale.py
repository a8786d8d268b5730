"""How time and memory grow at ten times the input, and at ten times the training data."""

from benchmarks import common
from benchmarks.common import SPLITS, TAGGER, WORK, Job, written


def main() -> None:
    folder, model = common.corpora("en_ewt") / "en_ewt", WORK / "scale.wfst"
    blocks = (folder / "train.conllu").read_text().strip().split("\n\n")
    corpora = [written("tenth.conllu", (b + "\n\n" for b in blocks[::10])), folder / "train.conllu"]
    text = list(common.vertical(common.sentences(folder, *SPLITS)))
    inputs = [written("once.vert", text), written("tenfold.vert", text * 10)]
    pairs = {
        f"train `{method}`": [
            [TAGGER, "train", c, "--method", method, "-o", model] for c in corpora
        ]
        for method in ("hmm", "crf")
    }
    pairs["tag `crf`"] = [[TAGGER, "tag", "-m", model, path] for path in inputs]
    common.heading("", "s", "s, tenfold", "MB", "MB, tenfold")
    for name, (small, large) in pairs.items():
        both = common.race({"once": Job(small), "tenfold": Job(large)}).values()
        common.row(name, *(f"{t.seconds:.1f}" for t in both), *(f"{t.megabytes:.0f}" for t in both))


if __name__ == "__main__":
    main()
