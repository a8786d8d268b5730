"""Nine small treebanks of UD 2.5, from raw text, beside UDPipe 1's published figures."""

from statistics import mean

from benchmarks.common import TAGGER, WORK, corpora, heading, output, reported, row

COLUMNS = ("Words", "Sentences", "UPOS", "XPOS", "UFeats", "AllTags", "Lemmas")
# From its manual, for its models of UD 2.5 (Straka and Straková 2017). None is a column that the
# treebank leaves empty.
UDPIPE: dict[str, tuple[float | None, ...]] = {
    "af_afribooms": (99.6, 98.2, 95.0, 90.6, 94.6, 90.6, 96.5),
    "cop_scriptorium": (70.7, 27.7, 67.1, 64.6, 50.2, 46.3, 68.7),
    "el_gdt": (99.9, 90.2, 95.7, 95.7, 90.3, 89.0, 94.6),
    "gd_arcosg": (99.6, 54.7, 90.5, 80.1, 84.7, 79.5, 92.1),
    "it_partut": (99.7, 100.0, 97.0, 96.4, 96.3, 95.2, 96.5),
    "la_perseus": (100.0, 98.5, 83.3, 67.2, 72.1, 67.2, 78.0),
    "mr_ufal": (90.2, 92.6, 71.5, None, 60.8, 58.2, 76.2),
    "ta_ttb": (94.5, 97.5, 81.3, 76.3, 80.5, 75.6, 84.1),
    "wo_wtb": (99.2, 92.0, 91.7, 91.4, 91.0, 88.7, 93.2),
}


def cell(ours: float, theirs: float | None) -> str:
    return "" if theirs is None else f"{ours:.1f} / {theirs:.1f}"


def main() -> None:
    root, model, found = corpora(*UDPIPE), WORK / "languages.wfst", []
    heading("ours / UDPipe 1", *COLUMNS)
    for name, published in UDPIPE.items():
        output(TAGGER, "train", root / name / "train.conllu", "-o", model)
        scores = reported("eval", root / name / "test.conllu", "-m", model, "--raw")["conll18"]
        found.append([scores[column] for column in COLUMNS])
        row(name, *map(cell, found[-1], published))
    means = []
    for ours, theirs in zip(
        zip(*found, strict=True), zip(*UDPIPE.values(), strict=True), strict=True
    ):
        pairs = [(one, other) for one, other in zip(ours, theirs, strict=True) if other is not None]
        means.append(cell(mean(one for one, _ in pairs), mean(other for _, other in pairs)))
    row("mean", *means)


if __name__ == "__main__":
    main()
