"""How time and memory grow at ten times the input, and at ten times the training data."""

from benchmarks import common
from benchmarks.common import SPLITS, TAGGER, WORK, Job, written


def main() -> None:
    folder, model = common.corpora("en_ewt") / "en_ewt", WORK / "scale.wfst"
    blocks = (folder / "train.conllu").read_text().strip().split("\n\n")
    corpora = [written("tenth.conllu", (b + "\n\n" for b in blocks[::10])), folder / "train.conllu"]
    text = list(common.vertical(common.sentences(folder, *SPLITS)))
    inputs = [written("once.vert", text), written("tenfold.vert", text * 10)]
    pairs: dict[str, list[list[object]]] = {
        f"train `{method}`": [
            [TAGGER, "train", c, "--method", method, "-o", model] for c in corpora
        ]
        for method in ("hmm", "crf")
    }
    pairs["tag `crf`"] = [[TAGGER, "tag", "-m", model, path] for path in inputs]
    pairs["tag `crf` + grammar"] = [[*command, "--grammar", "en"] for command in pairs["tag `crf`"]]
    prose = [f"{sentence.text()}\n" for sentence in common.sentences(folder, "test")]
    stream = common.analysed("".join(prose))
    binary, grammar = common.PAIR / "eng-cat.rlx.bin", WORK / "eng.cg3"
    common.output("vislcg3", "-g", binary, "--grammar-only", "--grammar-out", grammar)
    run = [TAGGER, "grammar", "run", grammar]
    pairs["`grammar run`"] = [[*run, written(f"{n}.ap", [stream] * n)] for n in (1, 10)]
    spell = ["sh", "-c", '"$@"; test $? = 1', "sh", TAGGER, "spell", "--dictionary", "en_US"]
    pairs["`spell`"] = [[*spell, "-m", model, written(f"{n}.txt", prose * n)] for n in (1, 10)]
    common.heading("", "s", "s, tenfold", "MB", "MB, tenfold")
    for name, (small, large) in pairs.items():
        both = common.race({"once": Job(small), "tenfold": Job(large)}).values()
        common.row(name, *(f"{t.seconds:.1f}" for t in both), *(f"{t.megabytes:.0f}" for t in both))


if __name__ == "__main__":
    main()
