"""Learning with little or no gold: Apertium's English corpus, and a treebank with gaps."""

import re
from collections.abc import Callable
from difflib import SequenceMatcher
from pathlib import Path

from benchmarks import common
from benchmarks.common import PAIR, TAGGER, WORK, output, row, written

Cells = list[str]


def units(stream: str) -> list[list[str]]:
    found = re.findall(r"(?<!\\)\^((?:\\.|[^$\\])*)\$", stream)
    return [re.split(r"(?<!\\)/", unit) for unit in found]


def forms(stream: str) -> list[str]:
    return [unit[0] for unit in units(stream)]


def tags(analysis: str) -> list[str]:
    return re.findall(r"<[^>]*>", analysis)


def score(gold: str, analysed: str, tagged: str) -> str:
    """Percent right, of the ambiguous words whose gold tags the analyser gives."""
    right, given, chosen, hits = units(gold), units(analysed), units(tagged), list[bool]()
    matcher = SequenceMatcher(None, forms(gold), forms(analysed), autojunk=False)
    for one, other, size in matcher.get_matching_blocks():
        for at in range(size):
            wanted, readings = right[one + at][1:2], given[other + at][1:]
            if wanted and len(readings) > 1 and tags(wanted[0]) in map(tags, readings):
                hits.append(tags(chosen[other + at][-1]) == tags(wanted[0]))
    return f"{100 * sum(hits) / len(hits):.1f} of {len(hits):,}"


def apertium(root: Path) -> None:
    corpus = root / "apertium_eng" / "train.tagged"
    gold = corpus.with_stem("test").read_text()
    test = common.analysed(" ".join(forms(gold)))
    binary, grammar, model = PAIR / "eng-cat.rlx.bin", WORK / "eng.cg3", WORK / "eng.wfst"
    output("vislcg3", "-g", binary, "--grammar-only", "--grammar-out", grammar)
    treebank = "\n".join(s.text() for s in common.sentences(root / "en_ewt", "train"))
    texts = " ".join(forms(corpus.read_text())), treebank
    untagged = written("analysed.txt", map(common.analysed, texts))
    common.heading("Apertium's English", "% right")
    narrowed = output("cg-proc", "-w", binary, stdin=test)
    theirs = output("apertium-tagger", "-g", "-x", PAIR / "eng-cat.prob", stdin=narrowed)
    row("`cg-proc` and `apertium-tagger`", score(gold, test, theirs))
    ways: dict[str, list[object]] = {
        "gold, `--learn-rules`": [corpus, "--learn-rules"],
        "no gold": [untagged],
    }
    for name, options in ways.items():
        output(TAGGER, "train", *options, "--from", "apertium", "--grammar", grammar, "-o", model)
        tagged = output(TAGGER, "tag", "-m", model, "--from", "apertium", stdin=test)
        row(name, score(gold, test, tagged))


def with_gaps(folder: Path, change: Callable[[Cells, int, int], Cells]) -> Path:
    """`change` gets a word's columns, its number in the corpus, and its sentence's."""
    lines, sentence, word = [], 0, 0
    for line in (folder / "train.conllu").read_text().splitlines(keepends=True):
        sentence += line == "\n"
        if re.match(r"\d+\t", line):
            word += 1
            line = "\t".join(change(line.split("\t"), word, sentence))
        lines.append(line)
    return written("gaps.conllu", lines)


def treebank(folder: Path) -> None:
    changes: dict[str, Callable[[Cells, int, int], Cells]] = {
        "whole": lambda cells, word, sentence: cells,
        "every fifth word untagged": lambda cells, word, sentence: (
            cells if word % 5 else [*cells[:2], *"____", *cells[6:]]
        ),
        "every other sentence without FEATS": lambda cells, word, sentence: (
            cells if sentence % 2 else [*cells[:5], "_", *cells[6:]]
        ),
    }
    common.heading(folder.name, "UPOS", "tags")
    for name, change in changes.items():
        output(TAGGER, "train", with_gaps(folder, change), "-o", model := WORK / "gaps.wfst")
        result = common.reported("eval", folder / "test.conllu", "-m", model)
        row(name, f"{result['upos']:.2f}", f"{result['tag']:.2f}")


def main() -> None:
    root = common.corpora("en_ewt", "hu_szeged")
    apertium(root)
    treebank(root / "hu_szeged")


if __name__ == "__main__":
    main()
