"""Our prose beside that of each syntax's usual converter; and the memory that XML takes.

python -m benchmarks.documents FOLDER MODEL

FOLDER has a folder of real files for each row of the table.
"""

import random
import re
import subprocess
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from benchmarks.common import TAGGER, WORK, Job, heading, race, row, written
from benchmarks.converters import converted
from wfst_tagger import TaggerError
from wfst_tagger.documents.document import Document, contents_of
from wfst_tagger.documents.syntaxes import MARKUP, syntax_of
from wfst_tagger.files import Source
from wfst_tagger.sentence import composed
from wfst_tagger.tokenising.uncut import ADDRESS

SAMPLE = 200  # of the words that are ours alone, which are written out to be read
_WORD = re.compile(r"[^\W\d_]+")
# A parser's comments hold code too. Their prose is taken to be three plain words in a row.
_PHRASE = re.compile(r"(?<![^\s(])[A-Za-z][a-z]*(?:,? [A-Za-z][a-z]*\b(?![(_]|\.\w)){2,}")


def words_of(text: str) -> list[str]:
    return _WORD.findall(composed(ADDRESS.sub(" ", text)).replace("\xad", "").casefold())


def ours_alone(ours: list[str], theirs: list[str]) -> Iterator[str]:
    """Each with its neighbours. Of a word's uses, those in the least familiar company count."""
    pairs, surplus = set(pairwise(theirs)), Counter(ours) - Counter(theirs)
    around = ["", *ours, ""]

    def familiarity(at: int) -> int:
        return ((around[at], ours[at]) in pairs) + ((ours[at], around[at + 2]) in pairs)

    for at in sorted(range(len(ours)), key=familiarity):
        if surplus[ours[at]]:
            surplus[ours[at]] -= 1
            yield " ".join([*ours[max(at - 5, 0) : at], f"[{ours[at]}]", *ours[at + 1 : at + 5]])


def compare(folder: Path) -> None:
    totals, alone = Counter[str](), list[str]()
    for path in sorted(folder.iterdir()):
        try:
            syntax = syntax_of(source := Source(path))
            text, theirs = contents_of(source, syntax).text, converted(Source(path), syntax)
        except (TaggerError, LookupError, ValueError, subprocess.CalledProcessError) as fault:
            print(f"{path} is left out: {str(fault)[:100]}", file=sys.stderr)
            continue
        ours = words_of("\n".join(b.plain_text() for b in Document(text, syntax).paragraphs()))
        prose = words_of(theirs if syntax in MARKUP else " ".join(_PHRASE.findall(theirs)))
        missed = (Counter(prose) - Counter(ours)).total()
        totals.update(files=1, prose=len(prose), missed=missed, ours=len(ours))
        alone += ours_alone(ours, words_of(theirs))
    sample = random.Random(0).sample(alone, min(SAMPLE, len(alone)))
    written(f"ours-alone.{folder.name}.txt", (f"{line}\n" for line in sample))
    found, extra = 1 - totals["missed"] / totals["prose"], len(alone) / totals["ours"]
    row(folder.name, totals["files"], f"{totals['prose']:,}", f"{found:.2%}", f"{extra:.2%}")


def weigh(editions: Path, model: str) -> None:
    """The editions are made one file, once and four times over."""
    texts = (contents_of(Source(path), "xml").text for path in sorted(editions.iterdir()))
    roots = [text[found.start() :] for text in texts if (found := re.search(r"<TEI\b", text))]
    paths = [written(f"{n}.xml", ["<teiCorpus>", *roots * n, "</teiCorpus>"]) for n in (1, 4)]
    heading("", "MB of XML", "s", "peak MB", "bytes for each further byte")
    for flags in ([], ["--wrap-sentences"], ["--to", "cwb"]):
        jobs = {path.name: Job([TAGGER, "tag", "-m", model, path, *flags]) for path in paths}
        small, large = race(jobs).values()
        sizes = [path.stat().st_size / 2**20 for path in paths]
        growth = (large.megabytes - small.megabytes) / (sizes[1] - sizes[0])
        figures = f"{sizes[1]:.0f}", f"{large.seconds:.1f}", f"{large.megabytes:.0f}"
        row(" ".join(["tag", *flags]), *figures, f"{growth:.1f}")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    WORK.mkdir(parents=True, exist_ok=True)
    warnings.simplefilter("ignore")
    heading("", "files", "the converter's words", "ours too", "of ours, not the converter's")
    for folder in sorted(filter(Path.is_dir, Path(sys.argv[1]).iterdir())):
        compare(folder)
    weigh(Path(sys.argv[1], "tei"), sys.argv[2])


if __name__ == "__main__":
    main()
