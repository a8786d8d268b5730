"""Tagging speed with a grammar; and Apertium's English grammar, beside vislcg3."""

import re
import shutil
import time
from pathlib import Path

from benchmarks import common
from benchmarks.common import SPLITS, TAGGER, WORK, Job, output, sentences, trained, written
from benchmarks.speed import table
from wfst_tagger.lexicon.analyser import Analyser
from wfst_tagger.rules.compiler import Grammar
from wfst_tagger.sentence import Sentence

CORPORA = ("en_ewt", "hu_szeged", "fi_tdt_small")
APERTIUM = Path("/usr/share/apertium/apertium-eng-cat")


def analysed(corpus: list[Sentence], analyser: Path) -> str:
    """The corpus's own words, with the analyser's readings, as a CG-3 stream."""
    source, lines = Analyser(analyser), []
    for sentence in corpus:
        for form in sentence.forms:
            readings = source.readings(form) or source.readings(form.lower())
            rows = [f'\t"{lemma}" {tag.replace("|", " ")}' for lemma, tag, *_ in readings]
            lines += [f'"<{form}>"', *(rows or [f'\t"*{form}"'])]
        lines.append("<STREAMCMD:FLUSH>")
    return "\n".join(lines) + "\n"


def cohorts(stream: str) -> list[set[str]]:
    words = re.split(r'^"<', stream, flags=re.MULTILINE)[1:]
    return [set(re.findall(r"^\t.*\S", word, re.MULTILINE)) for word in words]


def agreement(given: str, kept: str, chosen: str) -> list[bool]:
    """For each word where vislcg3 removes a reading, whether it keeps the tagger's.

    A reading to which it only adds tags is kept.
    """
    agreed = []
    for before, after, ours in zip(cohorts(given), cohorts(kept), cohorts(chosen), strict=True):
        left = {
            r for r in before if any(f"{other} ".startswith(f"{r} ") for other in after - before)
        }
        left |= before & after
        if left != before:
            agreed.append(ours <= left)
    return agreed


def apertium(folder: Path) -> None:
    analyser, grammar, binary = WORK / "eng.hfst", WORK / "eng.cg3", APERTIUM / "eng-cat.rlx.bin"
    att = output("lt-print", "-H", APERTIUM / "eng-cat.automorf.bin")
    output("hfst-txt2fst", "-o", analyser, stdin=att)
    output("vislcg3", "-g", binary, "--grammar-only", "--grammar-out", grammar)
    dev = sentences(folder, "dev")
    stream, model = analysed(dev, analyser), trained(folder, "apertium", "--analyser", analyser)[0]
    commands = {
        "vislcg3": ["vislcg3", "-g", binary],
        "`crf` with the grammar": [TAGGER, "tag", "-m", model, "--grammar", grammar],
    }
    agreed = agreement(stream, *(output(*command, stdin=stream) for command in commands.values()))
    share = 100 * sum(agreed) / len(agreed)
    print(f"\nOf {len(agreed):,} words that vislcg3 narrows, {share:.1f} % get a reading it keeps.")
    for times in (1, 10):
        path, words = written("dev.cg", [stream] * times), sum(len(s.forms) for s in dev) * times
        jobs = {name: Job(command, path) for name, command in commands.items()}
        table(f"Apertium's grammar, dev × {times}", words, jobs)


def loading(rules: int = 3_000) -> None:
    rule = 'REMOVE (VERB) IF (-1C ("w{0}")) (*1 (NOUN) BARRIER ("b{0}") LINK NOT 1 (ADJ)) ;\n'
    path, start = written("large.cg3", map(rule.format, range(rules))), time.perf_counter()
    compiled = len(Grammar([path]).program.rules)
    print(f"\n{compiled:,} generated rules compile in {time.perf_counter() - start:.1f} s.")


def kept_speed(folder: Path, method: str) -> str:
    """On the corpus's three files, the speed with its language's grammar over that without."""
    text = written("once.vert", common.vertical(sentences(folder, *SPLITS)))
    options = ["--method", method, "--grammar", folder.name[:2]]
    command = [TAGGER, "tag", text, "-m", trained(folder, f"{method}-grammar", *options)[0]]
    jobs = {"without": Job([*command, "--no-grammar"]), "with": Job(command)}
    plain, ruled = common.race(jobs, rounds=9).values()
    return f"{plain.seconds / ruled.seconds:.2f}"


def main() -> None:
    root = common.corpora(*CORPORA)
    common.heading("speed kept", *CORPORA)
    for method in ("hmm", "crf"):
        common.row(f"`{method}`", *(kept_speed(root / name, method) for name in CORPORA))
    loading()
    if APERTIUM.exists() and all(map(shutil.which, ("vislcg3", "lt-print", "hfst-txt2fst"))):
        apertium(root / "en_ewt")


if __name__ == "__main__":
    main()
