"""Token, word and sentence F1 from the raw text of `test`, in its own paragraphs."""

from benchmarks.common import TAGGER, WORK, corpora, heading, output, reported, row

CORPORA = ("en_ewt", "hu_szeged", "fr_sequoia", "vi_vtb", "zh_small", "he_small")
MEASURES = ("tokens", "words", "sentences")


def main() -> None:
    root, model = corpora(*CORPORA), WORK / "tokens.wfst"
    heading("F1", *MEASURES)
    for name in CORPORA:
        output(TAGGER, "train", root / name / "train.conllu", "--method", "hmm", "-o", model)
        scores = reported("eval", root / name / "test.conllu", "-m", model, "--raw")
        row(name, *(f"{scores[measure]:.2f}" for measure in MEASURES))


if __name__ == "__main__":
    main()
