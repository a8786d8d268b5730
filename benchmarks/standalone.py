"""How often `examples/tag_with_pynini.py`, on an export, gives the tags of the exact search."""

import sys
import time
from pathlib import Path

from benchmarks import common
from benchmarks.common import TAGGER, WORK, output
from wfst_tagger.training.settings import COUNTED_METHODS

SENTENCES = 100


def tags_in(text: str) -> list[str]:
    return [line.rpartition("\t")[2] for line in text.splitlines() if line]


def compare(folder: Path, method: str) -> None:
    model, exported = common.trained(folder, method, "--method", method)[0], WORK / "standalone"
    words = "".join(common.vertical(common.sentences(folder, "test")[:SENTENCES]))
    start = time.perf_counter()
    output(TAGGER, "export", "--standalone", "-m", model, "-o", exported)
    seconds = time.perf_counter() - start
    exact = tags_in(output(TAGGER, "tag", "-m", model, "--beam", "none", stdin=words))
    found = tags_in(output(sys.executable, "examples/tag_with_pynini.py", exported, stdin=words))
    equal = sum(one == other for one, other in zip(exact, found, strict=True))
    size = sum(path.stat().st_size for path in exported.glob("*.fst")) / 1e6
    cells = f"{len(exact):,}", f"{100 * equal / len(exact):.2f}", f"{size:.0f}", f"{seconds:.0f}"
    common.row(folder.name, f"`{method}`", *cells)


def main() -> None:
    root = common.corpora("en_ewt", "hu_szeged")
    common.heading("corpus", "method", "words", "% equal", "`.fst` files, MB", "export, s")
    for name in ("hu_szeged", "en_ewt"):
        for method in COUNTED_METHODS:
            compare(root / name, method)


if __name__ == "__main__":
    main()
