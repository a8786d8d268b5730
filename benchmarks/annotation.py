"""How accuracy grows when `--doubtful` chooses what to annotate, and when chance does."""

from collections.abc import Callable, Sequence
from pathlib import Path
from random import Random
from statistics import mean

from benchmarks import common
from wfst_tagger import Tagger, train
from wfst_tagger.evaluation.accuracy import evaluate
from wfst_tagger.sentence import Sentence

FIRST_SENTENCES, BATCH = 50, 25
SIZES = (2_500, 5_000, 7_500, 10_000)  # in words
SEEDS = range(3)

Chooser = Callable[[Tagger, list[Sentence]], list[Sentence]]


def trained(corpus: Sequence[Sentence]) -> Tagger:
    return train(common.written("annotated.vert", common.vertical(corpus, with_tags=True)))


def most_doubtful(tagger: Tagger, pool: list[Sentence]) -> list[Sentence]:
    by_forms = {tuple(sentence.forms): sentence for sentence in pool}
    chosen = tagger.doubtful(by_forms, BATCH)
    return [by_forms[tuple(word.form for word in words)] for words in chosen]


def curve(folder: Path, split: str, choose: Chooser, seed: int) -> list[float]:
    pool, gold = common.sentences(folder, "train"), common.sentences(folder, split)
    Random(seed).shuffle(pool)
    done, pool, found = pool[:FIRST_SENTENCES], pool[FIRST_SENTENCES:], list[float]()
    while len(found) < len(SIZES):
        for sentence in choose(trained(done), pool):
            size = sum(len(settled.forms) for settled in done) + len(sentence.forms)
            if len(found) < len(SIZES) and size > SIZES[len(found)]:
                found.append(evaluate(trained(done).engine, gold)["tag"])
            done.append(sentence)
            pool.remove(sentence)
    return found


def main(split: str = "test") -> None:
    folder = common.corpora("hu_szeged") / "hu_szeged"
    common.heading("words annotated", *(f"{size:,}" for size in SIZES))
    ways: dict[str, Chooser] = {"at random": lambda _, pool: pool[:BATCH]}
    for name, choose in (ways | {"by `--doubtful`": most_doubtful}).items():
        curves = [curve(folder, split, choose, seed) for seed in SEEDS]
        common.row(name, *(f"{mean(points):.1f}" for points in zip(*curves, strict=True)))


if __name__ == "__main__":
    main()
