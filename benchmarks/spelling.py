"""The speller's accuracy on real and generated errors, and its speed beside aspell."""

import re
import shutil
import time
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path
from random import Random

from benchmarks import common
from benchmarks.common import TAGGER, Job, row, sentences, written
from wfst_tagger import Speller, Tagger
from wfst_tagger.evaluation.spelling import RANKS, evaluate
from wfst_tagger.sentence import MISSPELT, Sentence
from wfst_tagger.spelling.checking import Checker
from wfst_tagger.spelling.typos import Typo, read_typos

ENGLISH = str(files("symspellpy") / "frequency_dictionary_en_82_765.txt")
GENERATED = 2_000


def generated(
    speller: Speller, corpus: Sequence[Sentence], count: int = GENERATED, distance: int = 1
) -> list[Typo]:
    """So many random edits to a random word of the dictionary, giving a non-word."""
    random, typos = Random(0), list[Typo]()
    places = [
        (s.forms, at) for s in corpus for at, form in enumerate(s.forms) if form[1:].isalpha()
    ]
    places = [(forms, at) for forms, at in places if speller.knows(forms[at])]
    letters = sorted({letter for forms, at in places for letter in forms[at].lower()})
    while len(typos) < count:
        forms, at = random.choice(places)
        wrong = word = forms[at]
        for _ in range(distance):
            letter, cut = random.choice(letters), random.randrange(len(wrong))
            start, rest = wrong[:cut], wrong[cut:]
            edits = [letter + rest, rest[1:], letter + rest[1:], rest[1:2] + rest[0] + rest[2:]]
            wrong = start + random.choice(edits)
        if wrong and not speller.knows(wrong):
            typos.append(Typo([*forms[:at], wrong, *forms[at + 1 :]], at, word))
    return typos


def accuracy(name: str, speller: Speller, typos: list[Typo]) -> None:
    for kind, result in evaluate(speller, typos).items():
        if result["errors"]:
            figures = [*result["with_context"].values(), *result["without_context"].values()]
            row(f"{name}, {kind.replace('_', ' ')}", result["errors"], *figures)


def real_words(speller: Speller, typos: list[Typo], corpus: list[Sentence]) -> None:
    wrong = [typo for typo in typos if speller.knows(typo.words[typo.at])]
    found = sum(bool(speller.better(typo.words, typo.at)) for typo in wrong)
    checker = Checker(speller, real_words=True)
    known = {(tuple(typo.words), typo.words[typo.at]) for typo in typos}
    flagged = [(s, f.word) for s in corpus for f in checker.check(s.text()) if f.is_real_word]
    unlisted = [(s, word) for s, word in flagged if (tuple(s.forms), word) not in known]
    alarms = sum(word not in marked_as_typos(sentence) for sentence, word in unlisted)
    thousands = sum(len(sentence.forms) for sentence in corpus) / 1000
    print(
        f"\n--real-words finds {found} of {len(wrong)}. False alarms in 1,000 words: "
        f"{alarms / thousands:.2f}; {len(unlisted) / thousands:.2f} with typos that are not listed."
    )


def marked_as_typos(sentence: Sentence) -> set[str]:
    """Its tokens that have such a word. The lists lack those of several words, such as `cant`."""
    marked = {at for at, tag in enumerate(sentence.tags) if MISSPELT in tag.feats}
    tokens = sentence.multiwords.items()
    joined = {text for first, (last, text) in tokens if marked & set(range(first, last + 1))}
    return joined | {sentence.forms[at] for at in marked}


def mending(speller: Speller, typos: list[Typo]) -> None:
    made = [(fix.form, t.right) for t in typos if (fix := speller.correction(t.words, t.at))]
    right = sum(form.lower() == meant.lower() for form, meant in made)
    print(f"Of {len(typos)} errors, --fix changes {len(made)}, and {right} rightly.")


def piped(command: list[str], words: list[str]) -> list[list[str]]:
    """Each word's suggestions from a speller that speaks ispell's protocol."""
    text = common.output(*command, stdin="".join(f"^{word}\n" for word in words))
    replies = [r.partition("\n")[0] for r in re.findall(r"((?:.+\n)*)\n", text.partition("\n")[2])]
    return [reply.partition(": ")[2].split(", ") if reply[:1] == "&" else [] for reply in replies]


def beside_hunspell(speller: Speller, typos: list[Typo]) -> None:
    lists = piped(["hunspell", "-a", "-d", "en_US"], [typo.words[typo.at] for typo in typos])
    alone = ranked = 0
    for (words, at, right), found in zip(typos, lists, strict=True):
        alone += found[:1] == [right]
        ranked += bool(found) and speller.rank(words, at, found)[0].form == right
    print(
        f"Of {len(typos)}, hunspell has the right word first for {alone}; reranked, for {ranked}."
    )


def beside_aspell(name: str, speller: Speller, typos: list[Typo], rounds: int = 3) -> None:
    ours = theirs = 0.0
    for _ in range(rounds):
        start = time.perf_counter()
        piped(["aspell", "-a", "-l", "en"], [typo.words[typo.at] for typo in typos])
        middle = time.perf_counter()
        for typo in typos:
            speller.suggest(typo.words, typo.at, 5)
        ours, theirs = ours + time.perf_counter() - middle, theirs + middle - start
    words = rounds * len(typos)
    print(f"{name}, words a second: aspell {words / theirs:,.0f}, ours {words / ours:,.0f}.")


def waiting(speller: Speller, model: Path) -> None:
    command = [
        TAGGER,
        "spell",
        "-m",
        model,
        "--dictionary",
        "en_US",
        written("one.txt", ["Hello."]),
    ]
    seconds = common.race({"start": Job(command)})["start"].seconds
    print(f"One sentence, whole process, with the dictionary cached: {seconds:.2f} s.")
    for name, word in {"1,000 letters": "abcde" * 200, "a foreign script": "правописание"}.items():
        start = time.perf_counter()
        speller.suggest([word], 0)
        print(f"A word of {name}: {1000 * (time.perf_counter() - start):.1f} ms.")


def finnish(root: Path) -> tuple[Speller, list[Typo]]:
    lexicons = [(root / name / "omorfi.tsv").read_text() for name in ("fi_ftb1", "fi_tdt1")]
    forms = {line.partition("\t")[0] + "\n" for text in lexicons for line in text.splitlines()}
    model = common.trained(root / "fi_ftb1", "hmm", "--method", "hmm")[0]
    speller = Speller(Tagger.load(model), written("finnish.txt", sorted(forms)))
    return speller, generated(speller, sentences(root / "fi_ftb1", "test"))


def main() -> None:
    root = common.corpora("en_ewt", "fi_ftb1", "fi_tdt1")
    model = common.trained(root / "en_ewt", "crf")[0]
    speller = Speller(Tagger.load(model), "en_US", counts="en")
    test, non_words = (
        sentences(root / "en_ewt", "test"),
        read_typos(root / "misspellings/jfleg-test.tsv"),
    )
    typos = [t for s in ("dev", "test") for t in read_typos(root / "en_ewt" / f"typos-{s}.tsv")]
    ranks = [f"top {n}{setting}" for setting in ("", ", no context") for n in RANKS]
    common.heading("%", "errors", *ranks)
    accuracy("JFLEG", speller, non_words)
    accuracy("TOEFL", speller, read_typos(root / "misspellings/toefl-test.tsv"))
    accuracy("EWT", speller, typos)
    accuracy("Finnish, generated", *finnish(root))
    real_words(speller, typos, test)
    mending(speller, non_words)
    if shutil.which("hunspell"):
        beside_hunspell(speller, non_words)
    if shutil.which("aspell"):
        beside_aspell("JFLEG", speller, non_words)
        beside_aspell("Two edits away", speller, generated(speller, test, 500, distance=2))
    waiting(speller, model)
    if (arpa := root / "en.arpa").exists():
        speller = Speller(Tagger.load(model, language_model=arpa), "en_US", counts="en")
        common.heading("%, with the trigrams", "errors", *ranks)
        accuracy("JFLEG", speller, non_words)
        accuracy("EWT", speller, typos)
        real_words(speller, typos, test)
        mending(speller, non_words)


if __name__ == "__main__":
    main()
