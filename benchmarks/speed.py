"""Whole-process tagging speed and memory, beside HunPos, UDPipe 1 and spaCy where installed."""

import shutil
import sys
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from statistics import median

from benchmarks.common import (
    SPLITS,
    TAGGER,
    WORK,
    Job,
    corpora,
    heading,
    race,
    row,
    sentences,
    timed,
    trained,
    vertical,
    written,
)

FROM_PYTHON = """
import sys
from wfst_tagger import Tagger
sentences = (block.split("\\n") for block in open(sys.argv[2]).read().strip().split("\\n\\n"))
print(sum(map(len, Tagger.load(sys.argv[1]).tag_many(sentences))))
"""
UDPIPE_TRAIN = """
import sys
from ufal.udpipe import InputFormat, ProcessingError, Sentence, Sentences, Trainer
reader, corpus, sentence = InputFormat.newConlluInputFormat(), Sentences(), Sentence()
reader.setText(open(sys.argv[1]).read())
while reader.nextSentence(sentence):
    corpus.push_back(sentence)
    sentence = Sentence()
options = "none", "iterations=1", "none"
model = Trainer.train("morphodita_parsito", corpus, Sentences(), *options, ProcessingError())
open(sys.argv[2], "wb").write(model)
"""
UDPIPE_TAG = """
import sys
from ufal.udpipe import Model, Pipeline
model = Model.load(sys.argv[1])
pipeline = Pipeline(model, "vertical", Pipeline.DEFAULT, Pipeline.NONE, "conllu")
sys.stdout.write(pipeline.process(sys.stdin.read()))
"""
SPACY_TAG = """
import sys, spacy
nlp = spacy.load("en_core_web_sm", exclude=["parser", "ner"])
for doc in nlp.pipe(sys.stdin.read().split("\\n\\n")):
    sys.stdout.writelines(f"{t.text}\\t{t.lemma_}\\t{t.pos_}\\t{t.morph}\\n" for t in doc)
"""


def peers(folder: Path, text: Path, with_udpipe: bool = True) -> dict[str, Job]:
    jobs = {}
    if shutil.which("hunpos-tag"):
        corpus = written("hunpos.txt", vertical(sentences(folder, "train"), with_tags=True))
        timed(Job(["hunpos-train", model := WORK / f"{folder.name}.hunpos"], corpus))
        jobs["HunPos"] = Job(["hunpos-tag", model], text)
    if with_udpipe and find_spec("ufal") and find_spec("ufal.udpipe"):
        if not (model := WORK / f"{folder.name}.udpipe").exists():  # one pass: only speed is asked
            timed(Job([sys.executable, "-c", UDPIPE_TRAIN, folder / "train.conllu", model]))
        jobs["UDPipe 1"] = Job([sys.executable, "-c", UDPIPE_TAG, model], text)
    return jobs


def table(title: str, words: int, jobs: Mapping[str, Job], rounds: int = 3) -> None:
    timings = race(jobs, rounds)
    first = next(iter(timings))
    heading(title, "s", "words/s", f"× {first}", "peak MB")
    for name, (seconds, megabytes) in timings.items():
        speed, ratio = words / seconds, timings[first].seconds / seconds
        row(name, f"{seconds:.2f}", f"{speed:,.0f}", f"{ratio:.2f}", f"{megabytes:.0f}")


def workload(name: str, trained_on: Path, tagged: Path, times: int, rounds: int) -> None:
    corpus = sentences(tagged, *SPLITS) * times
    files = [(tagged / f"{split}.conllu").read_text() for split in SPLITS] * times
    text, conllu = written(f"{name}.vert", vertical(corpus)), written(f"{name}.conllu", files)
    jobs = peers(trained_on, text, with_udpipe=times == 1)  # bulk takes it many minutes a round
    for method in ("hmm", "crf"):
        model = trained(trained_on, method, "--method", method)[0]
        tag = [TAGGER, "tag", "-m", model]
        jobs[f"`{method}`"] = Job([*tag, text])
        jobs[f"`{method}`, CoNLL-U"] = Job([*tag, conllu])
    if times > 1:
        jobs["`crf`, `tag_many`"] = Job([sys.executable, "-c", FROM_PYTHON, model, text])
    table(name, sum(len(sentence.forms) for sentence in corpus), jobs, rounds)


def raw_text(folder: Path) -> None:
    """The whole corpus once, as it was written; and, for the other commands, `test`."""
    corpus, model = sentences(folder, *SPLITS), WORK / "en_ewt.crf.wfst"
    text = written("once.txt", (("\n\n" if s.opens_paragraph else " ") + s.text() for s in corpus))
    jobs = {"`crf`, raw text": Job([TAGGER, "tag", "-m", model, text])}
    if find_spec("spacy") and find_spec("en_core_web_sm"):
        jobs["spaCy, `en_core_web_sm`"] = Job([sys.executable, "-c", SPACY_TAG], text)
    table("raw text", sum(len(sentence.forms) for sentence in corpus), jobs)
    test = sentences(folder, "test")
    unspaced = written("unspaced.txt", ("".join(s.forms) + "\n" for s in test))
    said = written("said.txt", (f"CHI: {s.text()}\n" for s in test))
    jobs = {
        "`mlu`": Job([TAGGER, "mlu", "-m", model, said]),
        "`segment`": Job([TAGGER, "segment", unspaced]),
    }
    table("other commands", sum(len(sentence.forms) for sentence in test), jobs)


def models(root: Path) -> None:
    heading("`crf` model", "MB", "training, s")
    for name in ("en_ewt", "hu_szeged"):
        runs = [trained(root / name, "crf") for _ in range(3)]
        seconds = median(timing.seconds for _, timing in runs)
        row(name, f"{runs[0][0].stat().st_size / 1e6:.1f}", f"{seconds:.1f}")


def main() -> None:
    root = corpora("en_ewt", "hu_szeged", "fi_ftb1", "fi_tdt1")
    models(root)
    workload("fresh", root / "fi_ftb1", root / "fi_tdt1", times=1, rounds=7)
    workload("bulk", root / "en_ewt", root / "en_ewt", times=10, rounds=3)
    print("\nBulk is one text ten times over, which flatters a cache of word forms.")
    raw_text(root / "en_ewt")
    one = written("one.vert", ["Time\nflies\n.\n\n"])
    ours = Job([TAGGER, "tag", "-m", WORK / "en_ewt.crf.wfst", one])
    table("one sentence", 3, peers(root / "en_ewt", one) | {"`crf`": ours}, rounds=15)


if __name__ == "__main__":
    main()
