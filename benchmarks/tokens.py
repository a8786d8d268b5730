"""Token and sentence F1 from the raw text of `test`, in its own paragraphs."""

from collections.abc import Iterable
from itertools import accumulate, pairwise

from benchmarks.common import corpora, heading, row, sentences, trained
from wfst_tagger import Tagger
from wfst_tagger.formats import text
from wfst_tagger.sentence import Sentence


def raw_text(corpus: Iterable[Sentence]) -> str:
    return "".join(("\n\n" if s.opens_paragraph else " ") + s.text() for s in corpus).strip() + "\n"


def f1(gold: Iterable[str], found: Iterable[str]) -> float:
    """Over spans of the text without its white space."""
    one, other = (
        set(pairwise(accumulate((len("".join(p.split())) for p in ps), initial=0)))
        for ps in (gold, found)
    )
    return 200 * len(one & other) / (len(one) + len(other))


def scores(tagger: Tagger, gold: list[Sentence]) -> tuple[float, float]:
    found = list(text.sentences([raw_text(gold)], tagger.engine.split))
    tokens = ([token for s in corpus for token, _, _ in s.tokens()] for corpus in (gold, found))
    return f1(*tokens), f1(map(Sentence.text, gold), map(Sentence.text, found))


def main() -> None:
    root = corpora("en_ewt", "hu_szeged")
    heading("F1", "tokens", "sentences")
    for name in ("en_ewt", "hu_szeged"):
        tagger = Tagger.load(trained(root / name, "hmm", "--method", "hmm")[0])
        row(name, *(f"{score:.2f}" for score in scores(tagger, sentences(root / name, "test"))))


if __name__ == "__main__":
    main()
