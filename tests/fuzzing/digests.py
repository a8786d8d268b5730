"""Prints a hash of each model that it trains and of each output, to compare two builds by."""

import hashlib
import os
import tempfile
import warnings
from pathlib import Path

from tests.fuzzing import samples
from tests.support import SAMPLE, cli
from wfst_tagger import Grammar, Notice, Speller, Tagger

SENTENCES = 30  # to train on; twice as many others are tagged


def show(name: str, result: object) -> None:
    data = result if isinstance(result, bytes) else repr(result).encode()
    print(hashlib.sha256(data).hexdigest(), name)


def main(folder: Path) -> None:
    os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
    warnings.simplefilter("ignore", Notice)
    lines = SAMPLE.read_text("utf-8").splitlines()
    sentences = [line.partition("= ")[2] for line in lines if line.startswith("# text")]
    text = (
        " ".join(sentences[SENTENCES : 3 * SENTENCES]).translate(samples.ACCENTS)
        + " "
        + samples.TEXT
    )
    models = samples.new_models(folder, SENTENCES)
    for path in models:
        show(path.name, path.read_bytes())
        show(f"tagged by {path.name}", Tagger.load(path).tag_text(text, confidence=True))
    tagger = Tagger.load(models[0])
    show("clitics", tagger.tag([f"-{word}" for word in text.split()[:100]], confidence=True))
    show("suggestions", Speller(tagger).suggest(["Ťhé", "wőkréd", "zőrb"], 1))
    grammar = samples.written(folder / "all.cg3", samples.GRAMMAR + samples.RESHAPING)
    show("cohorts", Grammar.load(grammar).run(samples.COHORTS, trace=True))
    for source, target in [("text", "conllu"), ("conllu", "cg"), ("cg", "apertium")]:
        text = cli("tag", "-m", models[0], "--from", source, "--to", target, stdin=text)[0]
        show(target, text)
    show("jsonl", cli("tag", "-m", models[0], "--from", "apertium", "--to", "jsonl", stdin=text)[0])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
