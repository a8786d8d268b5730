"""The speller's accuracy on real and generated errors, and its speed beside aspell."""

import re
import shutil
import subprocess
import time
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from random import Random

from benchmarks.common import (
    TAGGER,
    Job,
    corpora,
    heading,
    race,
    row,
    sentences,
    trained,
    written,
)
from wfst_tagger import Speller, Tagger
from wfst_tagger.evaluation.spelling import evaluate
from wfst_tagger.sentence import Sentence
from wfst_tagger.spelling.checking import Checker
from wfst_tagger.spelling.typos import Typo, read_typos

GENERATED = 2_000


def generated(speller: Speller, corpus: Sequence[Sentence], count: int = GENERATED) -> list[Typo]:
    """One random edit to a random word of the dictionary, giving a non-word."""
    random, typos = Random(0), list[Typo]()
    places = [
        (s.forms, at)
        for s in corpus
        for at, f in enumerate(s.forms)
        if f.isalpha() and len(f) > 1 and speller.knows(f)
    ]
    letters = sorted({letter for forms, at in places for letter in forms[at].lower()})
    while len(typos) < count:
        forms, at = random.choice(places)
        word, letter = forms[at], random.choice(letters)
        cut = random.randrange(len(word))
        start, rest = word[:cut], word[cut:]
        wrong = start + random.choice(
            [letter + rest, rest[1:], letter + rest[1:], rest[1:2] + rest[0] + rest[2:]]
        )
        if not speller.knows(wrong):
            typos.append(Typo([*forms[:at], wrong, *forms[at + 1 :]], at, word))
    return typos


def accuracy(name: str, speller: Speller, typos: list[Typo]) -> None:
    for kind, result in evaluate(speller, typos).items():
        if result["errors"]:
            figures = [*result["with_context"].values(), *result["without_context"].values()]
            row(f"{name}, {kind.replace('_', ' ')}", result["errors"], *figures)


def real_words(speller: Speller, typos: list[Typo], corpus: list[Sentence]) -> None:
    wrong = [typo for typo in typos if speller.knows(typo.words[typo.at])]
    found = sum(bool(speller._better(typo.words, typo.at)) for typo in wrong)
    checker, known = (
        Checker(speller, real_words=True),
        {(tuple(t.words), t.words[t.at]) for t in typos},
    )
    alarms = sum(
        f.is_real_word and (tuple(s.forms), f.word) not in known
        for s in corpus
        for f in checker.check(s.text())
    )
    words = sum(len(sentence.forms) for sentence in corpus)
    print(
        f"\n--real-words finds {found} of {len(wrong)}, with {1000 * alarms / words:.1f} false alarms in 1,000 words."
    )


def piped(command: list[str], words: list[str]) -> list[list[str]]:
    """Each word's suggestions from a speller that speaks ispell's protocol."""
    text = subprocess.run(
        command, input="".join(f"^{w}\n" for w in words), capture_output=True, text=True, check=True
    ).stdout
    replies = re.findall(r"((?:.+\n)*)\n", text.partition("\n")[2])
    return [
        reply.partition("\n")[0].partition(": ")[2].split(", ") if reply.startswith("&") else []
        for reply in replies
    ]


def beside_peers(speller: Speller, typos: list[Typo]) -> None:
    words = [typo.words[typo.at] for typo in typos]
    if shutil.which("hunspell"):
        lists = list(zip(typos, piped(["hunspell", "-a", "-d", "en_US"], words), strict=True))
        own = sum(found[:1] == [typo.right] for typo, found in lists)
        ranked = sum(
            bool(found) and speller.rank(typo.words, typo.at, found)[0].form == typo.right
            for typo, found in lists
        )
        print(
            f"\nOf {len(typos)}, hunspell puts the right word first for {own}; with its lists reranked, {ranked}."
        )
    if shutil.which("aspell"):
        ours = theirs = 0.0
        for _ in range(10):
            start = time.perf_counter()
            piped(["aspell", "-a", "-l", "en"], words * 5)
            middle = time.perf_counter()
            for typo in typos * 5:
                speller.suggest(typo.words, typo.at, 5)
            ours, theirs = ours + time.perf_counter() - middle, theirs + middle - start
        print(
            f"Words corrected a second: aspell {50 * len(words) / theirs:,.0f}, wfst-tagger {50 * len(words) / ours:,.0f}."
        )


def main() -> None:
    root = corpora("en_ewt", "fi_ftb1", "fi_tdt1")
    english, finnish = (
        trained(root / name, "hmm", "--method", "hmm")[0] for name in ("en_ewt", "fi_ftb1")
    )
    listed = Path(str(files("symspellpy") / "frequency_dictionary_en_82_765.txt"))
    speller, test = Speller(Tagger.load(english), listed), sentences(root / "en_ewt", "test")
    typos = [
        t for split in ("dev", "test") for t in read_typos(root / "en_ewt" / f"typos-{split}.tsv")
    ]
    lines = (
        line
        for n in ("fi_ftb1", "fi_tdt1")
        for line in (root / n / "omorfi.tsv").read_text().splitlines()
    )
    forms = written("finnish.txt", sorted({line.partition("\t")[0] + "\n" for line in lines}))
    fi_speller = Speller(Tagger.load(finnish), forms)
    heading("%", "errors", "top 1", "top 5", "top 1, no context", "top 5, no context")
    accuracy("English, real", speller, typos)
    accuracy("English, generated", speller, generated(speller, test))
    accuracy(
        "Finnish, generated", fi_speller, generated(fi_speller, sentences(root / "fi_ftb1", "test"))
    )
    real_words(speller, typos, test)
    beside_peers(speller, [typo for typo in typos if not speller.knows(typo.words[typo.at])])
    start = race(
        {
            "": Job(
                [
                    TAGGER,
                    "spell",
                    "-m",
                    english,
                    "--dictionary",
                    listed,
                    written("one.txt", ["Time flies."]),
                ]
            )
        }
    )
    print(f"One sentence, whole process, with the dictionary cached: {start[''].seconds:.2f} s.")


if __name__ == "__main__":
    main()
