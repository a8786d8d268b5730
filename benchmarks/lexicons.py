"""How often the words of `test` that `train` lacks are tagged as a list of them says."""

import warnings
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.common import WORK, corpora, heading, row, sentences, written
from wfst_tagger import Notice, Tagger, train
from wfst_tagger.sentence import Sentence, Tag

CORPORA = ("cy_ccg", "hy_armtdp", "ga_idt", "hu_szeged")
SIZES = (5, 50, 500)
CONTRADICTIONS = 3


class Entry(NamedTuple):
    form: str
    lemma: str
    tag: Tag


def entries_of(corpus: list[Sentence]) -> list[Entry]:
    """The words that have one reading there, shuffled."""
    readings = defaultdict[str, set[Entry]](set)
    for sentence in corpus:
        for entry in map(Entry, sentence.forms, sentence.lemmas, sentence.tags):
            readings[entry.form].add(entry)
    found = sorted(one for of_form in readings.values() for one in of_form if len(of_form) == 1)
    Random(0).shuffle(found)
    return [entry for entry in found if entry.form[0].isalnum()]


def lexicon(entries: list[Entry], has_xpos: bool) -> Path:
    rows = (
        (form, lemma, tag if has_xpos else tag._replace(xpos="")) for form, lemma, tag in entries
    )
    return written("listed.tsv", (f"{form}\t{lemma}\t{tag}\n" for form, lemma, tag in rows))


def obeyed(tagger: Tagger, entries: list[Entry], test: list[Sentence], has_xpos: bool) -> float:
    """In percent of their uses. A word must have the listed lemma and features, and no others."""
    listed, hits = {entry.form: entry for entry in entries}, []
    for sentence in test:
        for word in tagger.tag(sentence.forms) if listed.keys() & sentence.forms else ():
            if entry := listed.get(word.form):
                tag = Tag(word.upos, word.xpos if has_xpos else entry.tag.xpos, word.feats)
                hits.append(tag == entry.tag and entry.lemma in ("", word.lemma))
    return 100 * sum(hits) / len(hits)


def measured(folder: Path, has_xpos: bool) -> Iterator[str]:
    corpus, test = sentences(folder, "train"), sentences(folder, "test")
    seen = {form.lower() for sentence in corpus for form in sentence.forms}
    unseen = [entry for entry in entries_of(test) if entry.form.lower() not in seen]
    first, *others = entries_of(corpus)
    wrong = [entry._replace(tag=first.tag) for entry in others if entry.tag != first.tag]
    train(folder / "train.conllu").save(plain := WORK / "listed.wfst")
    for size in SIZES:
        path = lexicon([*unseen[:size], *wrong[:CONTRADICTIONS]], has_xpos)
        taggers = (
            Tagger.load(plain, lexicons=[path]),
            train(folder / "train.conllu", lexicons=[path]),
        )
        yield " / ".join(f"{obeyed(one, unseen[:size], test, has_xpos):.1f}" for one in taggers)


def main() -> None:
    root = corpora(*CORPORA)
    warnings.simplefilter("ignore", Notice)
    sizes = [f"{size} words" for size in SIZES]
    heading("given to `tag` / to `train`", *sizes, *(f"{size}, no XPOS" for size in SIZES))
    for name in CORPORA:
        row(name, *measured(root / name, True), *measured(root / name, False))


if __name__ == "__main__":
    main()
