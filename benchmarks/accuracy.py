"""Every method's accuracy on `test` and its training time; and what the grammars add."""

from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.common import corpora, heading, reported, row, sentences, trained
from wfst_tagger.sentence import Tag
from wfst_tagger.training.settings import METHODS

CORPORA = ("en_ewt", "hu_szeged", "fi_tdt_small", "fi_ftb1", "fi_tdt1")


def baseline(folder: Path) -> float:
    """Each word's most frequent tag; for an unseen word, the most frequent of all."""
    counts = defaultdict[str, Counter[Tag]](Counter)
    for sentence in sentences(folder, "train"):
        for form, tag in zip(sentence.forms, sentence.tags, strict=True):
            counts[form][tag] += 1
            counts[""][tag] += 1
    best = {form: tags.most_common(1)[0][0] for form, tags in counts.items()}
    pairs = [p for s in sentences(folder, "test") for p in zip(s.forms, s.tags, strict=True)]
    return 100 * sum(best.get(form, best[""]) == tag for form, tag in pairs) / len(pairs)


def cell(folder: Path, name: str, *options: object) -> str:
    model, timing = trained(folder, name, *options)
    result = reported("eval", folder / "test.conllu", "-m", model)
    return f"{result['tag']:.2f} / {result['lemma']:.2f}, {timing.seconds:.0f} s"


def main() -> None:
    root = corpora()
    folders = [root / name for name in CORPORA if (root / name).exists()]
    heading("tags / lemmas, training", *(folder.name for folder in folders))
    row("most frequent tag", *(f"{baseline(folder):.2f}" for folder in folders))
    for method in METHODS:
        row(f"`{method}`", *(cell(folder, method, "--method", method) for folder in folders))
    row("`crf`, `--stack hmm`", *(cell(folder, "stack", "--stack", "hmm") for folder in folders))
    for method in ("crf", "hmm"):
        cells = (
            cell(f, f"{method}-omorfi", "--method", method, "--lexicon", lexicon)
            if (lexicon := f / "omorfi.tsv").exists()
            else ""
            for f in folders
        )
        row(f"`{method}` + `omorfi.tsv`", *cells)
    for method in ("crf", "hmm"):
        cells = (
            cell(f, f"{method}-grammar", "--method", method, "--grammar", f.name[:2])
            if f.name in CORPORA[:3]
            else ""
            for f in folders
        )
        row(f"`{method}` + grammar", *cells)


if __name__ == "__main__":
    main()
