"""Faults in novels, which have no gold, beside spaCy's small English model where it is installed.

`CORPORA/novels/LANGUAGE` holds TEI files. The lemmas' judge is LemmInflect's lexicon.
"""

import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import corpora, heading, paragraphs, row, trained
from wfst_tagger import Tagger

TARGETS = {
    "en": ("en_ewt", "en_US"),
    "fr": ("fr_sequoia", "fr_FR"),
    "hu": ("hu_szeged", "hu_HU"),
}
INFLECTED = {"JJR", "JJS", "NNS", "VBD", "VBG", "VBN", "VBZ"}
DISPUTED = {"ai", "least"}  # the standards give these different lemmas
# What is left of a lemma when British and American spellings are made alike.
LEVELLINGS = {r"(?<=[iy])[sz]|(?<=i)c": "z", "our": "or", "ll": "l", "tre": "ter"}
COMMONEST = 20


class Token(NamedTuple):
    form: str
    lemma: str
    xpos: str


Paragraph = list[list[Token]]
Reader = Callable[[list[str]], Iterator[Paragraph]]


def ours(corpus: Path, name: str, *options: str) -> Reader:
    tagger = Tagger.load(trained(corpus, name, *options)[0])

    def read(texts: list[str]) -> Iterator[Paragraph]:
        for sentences in map(tagger.tag_text, texts):
            yield [[Token(w.form, w.lemma, w.xpos) for w in words] for words in sentences]

    return read


def spacy_small(texts: list[str], parses: bool) -> Iterator[Paragraph]:
    """Its parser finds the sentences; or else its `senter` does."""
    import spacy

    nlp = spacy.load("en_core_web_sm", exclude=["ner"] if parses else ["ner", "parser"])
    if not parses:
        nlp.enable_pipe("senter")
    for doc in nlp.pipe(texts):
        yield [[Token(t.text, t.lemma_, t.tag_) for t in tokens] for tokens in doc.sents]


def levelled(lemma: str) -> str:
    for pattern, plain in LEVELLINGS.items():
        lemma = re.sub(pattern, plain, lemma)
    return lemma.lower()


@cache
def listed_lemmas(form: str) -> set[str]:
    from lemminflect import getAllLemmas

    return {levelled(lemma) for lemmas in getAllLemmas(form).values() for lemma in lemmas}


def is_judged(token: Token) -> bool:
    """It is tagged as inflected, and the judge has a lemma for it other than itself."""
    is_plain = token.form.isascii() and token.form.isalpha() and token.form.islower()
    if not is_plain or token.xpos not in INFLECTED or token.form in DISPUTED:
        return False
    return bool(listed_lemmas(token.form) - {levelled(token.form)})


def share(name: str, faults: Iterable[str], among: int, per: int) -> str:
    """The commonest faults go to stderr, to be read."""
    counts = Counter(faults)
    print(f"{name}:", *(fault for fault, _ in counts.most_common(COMMONEST)), file=sys.stderr)
    return f"{per * counts.total() / among:.1f}"


def wrong_lemmas(book: list[Paragraph]) -> str:
    judged = [t for paragraph in book for tokens in paragraph for t in tokens if is_judged(t)]
    wrong = (t for t in judged if levelled(t.lemma) not in listed_lemmas(t.form))
    return share("lemmas", (f"{t.form}>{t.lemma}" for t in wrong), len(judged), 10_000)


def wrong_starts(book: list[Paragraph]) -> tuple[str, str]:
    """A sentence with no word counts as a mark. Some treebanks do cut after `;` and `:`."""
    texts = [[" ".join(t.form for t in tokens) for tokens in paragraph] for paragraph in book]
    openers = Counter(paragraph[0][0] for paragraph in texts)
    closers = ("«" if openers["»"] > openers["«"] else "»", *"”)],;:")
    marks, small = [], []
    for before, text in (pair for paragraph in texts for pair in pairwise(paragraph)):
        if text.startswith(closers) or not any(letter.isalnum() for letter in text):
            marks.append(repr(text[:12]))
        elif text.lstrip("-–— ")[0].islower() and not before.endswith((";", ":")):
            small.append(repr(text[:12]))
    total = sum(map(len, texts))
    return share("marks", marks, total, 1000), share("small letters", small, total, 1000)


def main() -> None:
    root = corpora(*(treebank for treebank, _ in TARGETS.values()))
    if not find_spec("lemminflect"):
        sys.exit("the judge of lemmas is missing: pip install lemminflect")
    heading("", "wrong lemmas in 10,000", "closing marks in 1,000", "small letters in 1,000")
    for language, (treebank, dictionary) in TARGETS.items():
        texts = paragraphs(root / "novels" / language)
        options = "--lexicon", language, "--grammar", language, "--dictionary", dictionary
        readers = {f"`make {language}`": ours(root / treebank, "books", *options)}
        if language == "en":
            readers[f"`{treebank}` alone"] = ours(root / treebank, "crf")
            if find_spec("spacy") and find_spec("en_core_web_sm"):
                readers["spaCy"] = partial(spacy_small, parses=True)
                readers["spaCy, with no parser"] = partial(spacy_small, parses=False)
        for name, read in readers.items():
            book = list(read(texts))
            row(name, wrong_lemmas(book) if language == "en" else "", *wrong_starts(book))


if __name__ == "__main__":
    main()
