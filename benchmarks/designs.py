"""The ladder of Silfverberg and Lindén (2011, table 3), and designs that model agreement."""

from pathlib import Path

from benchmarks import common

LADDER = sorted(Path(__file__).with_name("designs").glob("*.toml"))
# The names of case and number in each corpus.
AGREEING = {"hu_szeged": "Case+Number", "fi_tdt_small": "Case+Number", "fi_ftb1": "CASE+NUM"}


def accuracy(folder: Path, design: Path, split: str) -> str:
    model = common.trained(folder, design.stem, "--design", design)[0]
    scores = common.reported("eval", folder / f"{split}.conllu", "-m", model)
    return f"{scores['tag']:.2f}"


def agreement(view: str, skipped: int) -> Path:
    views = [view, *["_"] * skipped, view]
    text = f'method = "hmm"\n[[ngram]]\nviews = {views}\nweight = "tune"\nstart = 0.2\n'
    return common.written(f"agreement-{skipped}.toml", [text])


def main() -> None:
    root = common.corpora("en_ewt", *AGREEING)
    common.heading("`test`", *(f"`{design.stem}`" for design in LADDER))
    for name in ("en_ewt", "fi_ftb1"):
        common.row(name, *(accuracy(root / name, design, "test") for design in LADDER))
    common.heading("`dev`", "`hmm`", "next door", "one word between", "two between")
    plain = common.written("plain.toml", ['method = "hmm"\n'])
    for name, view in AGREEING.items():
        designs = [plain, *(agreement(view, skipped) for skipped in range(3))]
        common.row(name, *(accuracy(root / name, design, "dev") for design in designs))


if __name__ == "__main__":
    main()
