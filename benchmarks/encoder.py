"""What an encoder, a teacher and raw text add to `crf`. It needs the extra named `encoder`."""

from pathlib import Path
from random import Random

from benchmarks import common
from benchmarks.accuracy import cell
from benchmarks.common import SPLITS, TAGGER, WORK, Job, heading, row, sentences, written

ENCODER = ("--encoder", "FacebookAI/xlm-roberta-base")


def enciphered(folder: Path) -> Path:
    """The corpus with each letter for another, which hides it from the encoder alone."""
    text = (folder / "train.conllu").read_text()
    letters = sorted({c for c in text.lower() if c.isalpha() and len(c.upper()) == 1})
    plain, secret = "".join(letters), "".join(Random(0).sample(letters, len(letters)))
    key = str.maketrans(plain + plain.upper(), secret + secret.upper())
    (WORK / "cipher").mkdir(exist_ok=True)
    for split in SPLITS:
        lines = (folder / f"{split}.conllu").read_text().splitlines(keepends=True)
        rows = [line.split("\t") for line in lines if not line.startswith("#")]
        for cells in rows:
            cells[1:3] = (cell.translate(key) for cell in cells[1:3])
        written(f"cipher/{split}.conllu", map("\t".join, rows))
    return WORK / "cipher"


def speed(folder: Path, name: str, *splits: str, rounds: int = 1) -> str:
    corpus = sentences(folder, *splits)
    command = [TAGGER, "tag", "-m", WORK / f"{name}.wfst", written("v", common.vertical(corpus))]
    seconds = common.race({name: Job(command, cores=2)}, rounds)[name].seconds
    return f"{sum(len(sentence.forms) for sentence in corpus) / seconds:,.0f}"


def main() -> None:
    root = common.corpora("en_ewt", "hu_szeged", "fi_tdt_small", "fi_ftb1")
    finnish = root / "fi_tdt_small"
    heading("tags / lemmas, training", "`crf`", "`--encoder`", "its words/s")
    for folder in (root / "hu_szeged", finnish, enciphered(root / "hu_szeged"), root / "en_ewt"):
        cells = cell(folder, "crf"), cell(folder, "encoder", *ENCODER)
        row(folder.name, *cells, speed(folder, f"{folder.name}.encoder", "test"))
    raw = ["--raw", finnish / "raw.txt"]
    teacher = ["--teacher", WORK / "fi_tdt_small.encoder.wfst"]
    heading("fi_tdt_small", "tags / lemmas, training", "words/s")
    for name, options in {"crf": [], "raw": raw, "teacher": raw + teacher}.items():
        scores = cell(finnish, name, *options)
        row(name, scores, speed(root / "fi_ftb1", f"fi_tdt_small.{name}", *SPLITS, rounds=5))


if __name__ == "__main__":
    main()
