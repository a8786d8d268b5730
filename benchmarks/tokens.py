"""F1 from the raw text of `test`, in its own paragraphs; and what capitals cost."""

from collections.abc import Callable
from pathlib import Path

from benchmarks import common
from benchmarks.common import TAGGER, WORK, corpora, heading, output, reported, row
from wfst_tagger import Tagger

CORPORA = ("en_ewt", "hu_szeged", "fr_sequoia", "vi_vtb", "zh_small", "he_small")
MEASURES = ("tokens", "words", "sentences")
CASES: dict[str, Callable[[str], str]] = {
    "as it is": str,
    "CAPITALS": str.upper,
    "Title Case": str.capitalize,
}


def capitals(folder: Path) -> None:
    tagger, gold = Tagger.load(common.trained(folder, "crf")[0]), common.sentences(folder, "test")
    right, cells = [tag.upos for sentence in gold for tag in sentence.tags], []
    for recase in CASES.values():
        found = (
            word.upos for sentence in gold for word in tagger.tag(list(map(recase, sentence.forms)))
        )
        hits = sum(one == other for one, other in zip(found, right, strict=True))
        cells.append(f"{100 * hits / len(right):.1f}")
    row(folder.name, *cells)


def main() -> None:
    root, model = corpora(*CORPORA), WORK / "tokens.wfst"
    heading("F1", *MEASURES)
    for name in CORPORA:
        output(TAGGER, "train", root / name / "train.conllu", "--method", "hmm", "-o", model)
        scores = reported("eval", root / name / "test.conllu", "-m", model, "--raw")
        row(name, *(f"{scores[measure]:.2f}" for measure in MEASURES))
    heading("UPOS", *CASES)
    for name in ("en_ewt", "hu_szeged", "fi_tdt_small"):
        capitals(root / name)


if __name__ == "__main__":
    main()
