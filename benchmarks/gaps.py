"""Learning with little or no gold: Apertium's English corpus, and a treebank with gaps."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from difflib import SequenceMatcher
from pathlib import Path

from benchmarks import common
from benchmarks.common import PAIR, TAGGER, WORK, output, row, written

Cells = list[str]
CORRECTIONS = 20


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
    grammar, model = PAIR / "eng-cat.rlx.bin", WORK / "eng.wfst"
    treebank = "\n".join(s.text() for s in common.sentences(root / "en_ewt", "train"))
    texts = " ".join(forms(corpus.read_text())), treebank
    untagged = written("analysed.txt", map(common.analysed, texts))
    common.heading("Apertium's English", "% right")
    narrowed = output("cg-proc", "-w", grammar, stdin=test)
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


def catalan(root: Path) -> None:
    """No gold is trained on. The corrections are read off it, as a user would know them."""
    corpus = root / "apertium_cat" / "train.tagged"
    training, gold = corpus.read_text(), corpus.with_stem("test").read_text()
    grammar, model = PAIR / "cat-eng.rlx.bin", WORK / "cat.wfst"
    text, test = (common.analysed(" ".join(forms(t)), "cat-eng") for t in (training, gold))

    def theirs(analysed: str, *flags: str) -> str:
        narrowed = output("cg-proc", "-w", grammar, stdin=analysed)
        return output("apertium-tagger", "-g", *flags, PAIR / "cat-eng.prob", stdin=narrowed)

    def ours(name: str, *options: object) -> None:
        output(TAGGER, "train", *options, "--from", "apertium", "--grammar", grammar, "-o", model)
        row(
            name,
            score(gold, test, output(TAGGER, "tag", "-m", model, "--from", "apertium", stdin=test)),
        )

    common.heading("Apertium's Catalan", "% right")
    row("`cg-proc` and `apertium-tagger`", score(gold, test, theirs(test)))
    ours("taught by that tagger", written("taught.txt", [theirs(text, "-p")]))
    ours("no gold", untagged := written("analysed.txt", [text]))
    chosen = units(output(TAGGER, "tag", "-m", model, "--from", "apertium", stdin=text))
    ambiguous = [word for word, given in zip(chosen, units(text), strict=True) if len(given) > 2]
    right, taken, rows = usual_tags(units(training)), usual_tags(ambiguous), []
    for form, _ in Counter(unit[0].lower() for unit in ambiguous).most_common():
        if right.get(form, taken[form]) != taken[form]:
            rows.append(f"{form}\t{right[form]}\n")
    corrections = written("corrections.tsv", rows[:CORRECTIONS])
    ours(f"no gold, {CORRECTIONS} corrections", untagged, "--corrections", corrections)


def usual_tags(tagged: list[list[str]]) -> dict[str, str]:
    seen = defaultdict[str, Counter[str]](Counter)
    for form, *readings in tagged:
        seen[form.lower()].update("".join(tags(reading)) for reading in readings)
    return {form: counts.most_common(1)[0][0] for form, counts in seen.items() if any(counts)}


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
    catalan(root)
    treebank(root / "hu_szeged")


if __name__ == "__main__":
    main()
