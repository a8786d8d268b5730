"""Whether the working tree writes what an earlier commit does, with one job and with two.

python -m benchmarks.outputs COMMIT [CORPORA] [--only CORPUS]... [--flags]

Each corpus's test set is put in every format, and tagged into every format, with the commit's
model. With --flags, each flag of `tag` is tried too. The commit's results are kept.
"""

import argparse
import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from html import escape
from itertools import product
from pathlib import Path

from benchmarks.common import WORK, heading, row, sentences, vertical
from benchmarks.release import Contestant, Model, built, made_by_target, usual_corpora
from wfst_tagger import formats
from wfst_tagger.sentence import Sentence

FLAGS = [
    "--confidence", "--mark-unknown", "--confidence --mark-unknown --nbest 2", "--keep",
    "--ranges --no-multiwords", "--tags upos", "--markup", "--doubtful 20", "--no-surface",
    "--rules first", "--rules joint", "--surface-case", "-z", "--no-grammar",
]  # fmt: skip
LATTICES = 30  # sentences

# Forks for each command, which saves starting Python thousands of times.
_RUNNER = """
import hashlib, json, os, sys
import wfst_tagger.cli.tag, wfst_tagger.tagging.pipeline
for arguments in json.load(sys.stdin):
    reading, writing = os.pipe()
    if not os.fork():
        os.dup2(writing, 1), os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        sys.argv[1:] = arguments
        sys.exit(wfst_tagger.cli.main())
    os.close(writing)
    with open(reading, "rb") as output:
        digest = hashlib.file_digest(output, "sha256").hexdigest()
    print(os.waitstatus_to_exitcode(os.wait()[1]), digest, flush=True)
"""


def inputs(corpus: Sequence[Sentence], known: Sequence[Sentence]) -> dict[str, str]:
    """A corpus in each format but CoNLL-U. Its readings are those that `known` has."""
    readings = defaultdict[str, dict[tuple[str, str], None]](dict)
    for sentence in known:
        for form, lemma, tag in zip(sentence.forms, sentence.lemmas, sentence.tags, strict=True):
            if form.isalpha() or form == ".":
                readings[form][lemma or form, str(tag)] = None

    def cg(form: str) -> str:
        lines = [f'\t"{lemma}" {tag.replace("|", " ")}\n' for lemma, tag in readings[form]]
        return f'"<{form}>"\n' + "".join(lines)

    def apertium(form: str) -> str:
        units = [f"/{lemma}<{tag.replace('|', '><')}>" for lemma, tag in readings[form]]
        form = "".join(f"\\{sign}" if sign in "^$/<>[]{}\\@" else sign for sign in form)
        return f"^{form}{''.join(units) or '/*' + form}$ "

    def lookup(form: str) -> str:
        lines = [f"{form}\t{lemma}+{tag.replace('|', '+')}\t0.5\n" for lemma, tag in readings[form]]
        return ("".join(lines) or f"{form}\t{form}+?\tinf\n") + "\n"

    def purepos(form: str) -> str:
        listed = "||".join(f"{lemma}[{tag}]" for lemma, tag in readings[form])
        return form + "{{" + listed + "}} " if listed else form + " "

    def lattice(forms: list[str]) -> str:
        words = ("".join(form.split()) for form in forms)
        arcs = (f"{n}\t{n + 1}\t{w}\t{w}\n" for n, f in enumerate(words) for w in (f, f.lower()))
        return "".join(arcs) + f"{len(forms)}\n\n"

    texts = [sentence.text() for sentence in corpus]
    cells = [" ".join(texts[at : at + 3]) for at in range(0, len(texts), 3)]
    records = ({"id": n, "text": t} if n % 2 else t.split() for n, t in enumerate(cells))
    words = {"cg": cg, "apertium": apertium, "lookup": lookup, "purepos": purepos}
    return {
        "vertical": "".join(vertical(corpus)),
        "text": "\n\n".join(cells),
        "horizontal": "\n".join(" ".join(sentence.forms) for sentence in corpus),
        "jsonl": "\n".join(map(json.dumps, records)),
        "lines": "\n".join(texts),
        "csv": "id,text\n"
        + "".join('{},"{}"\n'.format(n, t.replace('"', '""')) for n, t in enumerate(cells)),
        "xml": "<text>" + "".join(f"<p>{escape(cell)}</p>\n" for cell in cells) + "</text>",
        "fst": "".join(lattice(sentence.forms) for sentence in corpus[:LATTICES]),
        **{
            name: "".join("".join(map(word, s.forms)) + "\n" * (name != "lookup") for s in corpus)
            for name, word in words.items()
        },
    }


def commands(folder: Path, model: Path, with_flags: bool) -> Iterator[list[str]]:
    files = {"conllu": folder / "test.conllu"}
    for name, text in inputs(sentences(folder, "test"), sentences(folder, "train")).items():
        files[name] = WORK / f"{folder.name}.{name}.txt"
        files[name].write_text(text, "utf-8")
    for (reads, path), writes, flags in product(files.items(), formats.NAMES, ["", *FLAGS]):
        if not flags or (with_flags and writes in (reads, "conllu", "vertical", "jsonl")):
            flags += " --text-column text" * (reads == "csv")
            yield [
                "tag",
                "-m",
                str(model),
                str(path),
                "--from",
                reads,
                "--to",
                writes,
                *flags.split(),
            ]


def results(who: Contestant, asked: list[list[str]]) -> list[str]:
    """Each command's status, and a digest of its output."""
    command = [*who.python, "-c", _RUNNER]
    done = subprocess.run(command, input=json.dumps(asked), stdout=subprocess.PIPE, text=True)
    return done.stdout.splitlines()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("corpora", nargs="?", type=Path, default=usual_corpora())
    parser.add_argument("--only", action="append")
    parser.add_argument("--flags", action="store_true")
    asked = parser.parse_args()
    folder, differing = built(asked.commit), 0
    then = Contestant(folder.name, folder, asked.corpora, keeps_models=True)
    now = Contestant("tree", Path(), asked.corpora, keeps_models=False)
    heading("corpus", "commands", "that are not refused", "that differ, one job", "two jobs")
    for name in asked.only or sorted(p.parent.name for p in asked.corpora.glob("*/test.conllu")):
        model = then.trained(made_by_target(name) or Model(name, ("--method", "crf")))
        listed = list(commands(asked.corpora / name, model, asked.flags))
        kept = WORK / f"{folder.name}.{name}.{len(listed)}.results"
        if not kept.exists():
            kept.write_text("\n".join(results(then, listed)))
        expected, counts = kept.read_text().splitlines(), []
        for jobs in "12":
            found = results(now, [[*command, "--jobs", jobs] for command in listed])
            others = [c for c, a, b in zip(listed, expected, found, strict=True) if a != b]
            for command in others:
                print("differs:", *command, "--jobs", jobs, file=sys.stderr)
            counts.append(len(others))
        row(name, len(listed), sum(result[0] == "0" for result in expected), *counts)
        differing += sum(counts)
    sys.exit(bool(differing))


if __name__ == "__main__":
    main()
