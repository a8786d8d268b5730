"""Tagging speed with a grammar; and Apertium's English grammar, beside vislcg3."""

import re
import shutil
import subprocess
from pathlib import Path

from benchmarks.common import (
    SPLITS,
    TAGGER,
    WORK,
    Job,
    corpora,
    sentences,
    timed,
    trained,
    vertical,
    written,
)
from benchmarks.speed import table
from wfst_tagger.sentence import Sentence

APERTIUM = Path("/usr/share/apertium/apertium-eng-cat")


def output(*command: object, stdin: str = "") -> str:
    return subprocess.run(
        list(map(str, command)), input=stdin, capture_output=True, text=True, check=True
    ).stdout


def analysed(corpus: list[Sentence], analyser: Path) -> str:
    """The corpus's own words, with the analyser's readings, as a CG-3 stream."""
    from wfst_tagger.lexical.analyser import Analyser

    source, lines = Analyser(analyser), []
    for sentence in corpus:
        for form in sentence.forms:
            readings = source.readings(form) or source.readings(form.lower())
            lines.append(f'"<{form}>"')
            lines += [f'\t"{r.lemma}" {r.tag.replace("|", " ")}' for r in readings] or [
                f'\t"*{form}"'
            ]
        lines.append("<STREAMCMD:FLUSH>")
    return "\n".join(lines) + "\n"


def cohorts(stream: str) -> list[set[str]]:
    return [
        set(re.findall(r"^\t.*\S", cohort, re.MULTILINE))
        for cohort in re.split(r'^"<', stream, flags=re.MULTILINE)[1:]
    ]


def apertium(folder: Path) -> None:
    analyser, grammar = WORK / "eng.hfst", WORK / "eng.cg3"
    output(
        "hfst-txt2fst",
        "-o",
        analyser,
        stdin=output("lt-print", "-H", APERTIUM / "eng-cat.automorf.bin"),
    )
    output(
        "vislcg3", "-g", APERTIUM / "eng-cat.rlx.bin", "--grammar-only", "--grammar-out", grammar
    )
    dev = sentences(folder, "dev")
    stream = written("dev.cg", [analysed(dev, analyser)])
    model = trained(folder, "apertium", "--analyser", analyser)[0]
    jobs = {
        "vislcg3": Job(["vislcg3", "-g", APERTIUM / "eng-cat.rlx.bin"], stream),
        "`crf` with the grammar": Job([TAGGER, "tag", "-m", model, "--grammar", grammar, stream]),
    }
    results = [cohorts(stream.read_text())]
    for job in jobs.values():
        timed(job)
        results.append(cohorts((WORK / "output").read_text()))
    agreed = [chosen <= kept for given, kept, chosen in zip(*results, strict=True) if given - kept]
    print(
        f"\nOf {len(agreed):,} words where vislcg3 removes a reading, {100 * sum(agreed) / len(agreed):.1f} % get one that it keeps."
    )
    table("Apertium's grammar", sum(len(s.forms) for s in dev), jobs)


def main() -> None:
    folder = corpora("en_ewt") / "en_ewt"
    corpus = sentences(folder, *SPLITS)
    text = written("once.vert", vertical(corpus))
    for method in ("hmm", "crf"):
        command = [
            TAGGER,
            "tag",
            text,
            "-m",
            trained(folder, f"{method}-grammar", "--method", method, "--grammar", "en")[0],
        ]
        jobs = {"no grammar": Job([*command, "--no-grammar"]), "`en.cg3`": Job(command)}
        table(f"`{method}`", sum(len(s.forms) for s in corpus), jobs)
    if APERTIUM.exists() and all(map(shutil.which, ("vislcg3", "lt-print", "hfst-txt2fst"))):
        apertium(folder)


if __name__ == "__main__":
    main()
