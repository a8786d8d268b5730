"""Choosing words: among homophones, with and without a word model, and among a lemma's forms.

`CORPORA/en.arpa` is CMU Sphinx's trigram model. The homophones need `pip install pocketsphinx`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from importlib.resources import files
from itertools import chain, islice
from pathlib import Path

from benchmarks import common
from benchmarks.common import TAGGER, Job, row, sentences, written
from wfst_tagger import Speller, Tagger
from wfst_tagger.sentence import Sentence
from wfst_tagger.word_models.arpa import open_arpa

INFLECTING = ("fi_tdt_small", "hu_szeged", "cy_ccg")
QUESTIONS, RIVALS = 1_500, 3


def rival_forms(
    everything: Sequence[Sentence], asked: Sequence[Sentence]
) -> Iterator[tuple[list[str], int, list[str]]]:
    """Each noun, verb and adjective, with the commonest other forms of its lemma."""
    paradigms = defaultdict[tuple[str, str], Counter[str]](Counter)
    for sentence in everything:
        for form, lemma, tag in zip(sentence.forms, sentence.lemmas, sentence.tags, strict=True):
            if form.islower() and tag.upos in ("NOUN", "VERB", "ADJ"):
                paradigms[lemma, tag.upos][form] += 1
    for sentence in asked:
        for at, form in enumerate(sentence.forms):
            paradigm = paradigms[sentence.lemmas[at], sentence.tags[at].upos]
            if form in paradigm and len(paradigm) > 1:
                others = [other for other, _ in paradigm.most_common() if other != form]
                yield sentence.forms, at, others[:RIVALS]


def forms_right(speller: Speller, folder: Path, split: str) -> tuple[float, float]:
    """In percent: of all, and where training lacks the right form and has a rival."""
    train, asked = sentences(folder, "train"), sentences(folder, split)
    seen, results, unseen = {form for s in train for form in s.forms}, [], []
    for forms, at, rivals in islice(rival_forms([*train, *asked], asked), QUESTIONS):
        candidates = sorted([forms[at], *rivals])
        results.append(
            speller.rank(forms, at, candidates, [0] * len(candidates))[0].form == forms[at]
        )
        if forms[at] not in seen and not seen.isdisjoint(rivals):
            unseen.append(results[-1])
    return 100 * sum(results) / len(results), 100 * sum(unseen) / len(unseen)


def homophones(arpa: Path) -> dict[str, list[str]]:
    """By CMUdict, among the word model's words."""
    vocabulary, by_sound = open_arpa(arpa).words, defaultdict(list)
    entries = (files("pocketsphinx") / "model/en-us/cmudict-en-us.dict").read_text("utf-8")
    for word, _, sounds in (entry.partition(" ") for entry in entries.splitlines()):
        if word.isalpha() and vocabulary.index(word) >= 0:
            by_sound[sounds].append(word)
    return {word: group for group in by_sound.values() for word in group}


def among_homophones(root: Path, arpa: Path) -> None:
    alike, test = homophones(arpa), sentences(root / "en_ewt", "test")
    lines = common.lattices(test, lambda form: alike.get(form, [form]))
    model, right = common.trained(root / "en_ewt", "crf")[0], [s.forms for s in test]
    command = [TAGGER, "tag", "-m", model, written("homophones.att", lines), "--to", "vertical"]
    commands = {"alone": command, "with the trigrams": [*command, "--language-model", arpa]}
    timings = common.race({name: Job(words) for name, words in commands.items()})
    common.heading("", "wrong", "words a second", "peak MB")
    for name, timing in timings.items():
        rows = filter(None, common.output(*commands[name]).splitlines())
        pairs = list(zip((line.partition("\t")[0] for line in rows), chain(*right), strict=True))
        wrong = sum(chosen != form for chosen, form in pairs)
        row(name, wrong, f"{len(pairs) / timing.seconds:,.0f}", f"{timing.megabytes:.0f}")


def opening(model: Path, arpa: Path) -> None:
    command = [TAGGER, "score", "-m", model, written("one.txt", ["Hello."])]
    timing = common.race({"open": Job([*command, "--language-model", arpa])})["open"]
    print(f"\nOne sentence with the trigrams: {timing.seconds:.2f} s, {timing.megabytes:.0f} MB.")


def main() -> None:
    root = common.corpora("en_ewt", *INFLECTING)
    common.heading("% right", "all", "unseen")
    for name in INFLECTING:
        speller = Speller(Tagger.load(common.trained(root / name, "crf")[0]))
        row(name, *(f"{figure:.1f}" for figure in forms_right(speller, root / name, "test")))
    if (arpa := root / "en.arpa").exists():
        among_homophones(root, arpa)
        opening(common.WORK / "en_ewt.crf.wfst", arpa)


if __name__ == "__main__":
    main()
