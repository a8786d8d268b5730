"""Features that come from outside a word's cohort, such as the tags of a first pass."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from wfst_tagger.sentence import Word

Hints: TypeAlias = list[list[str]]  # for each word of a sentence
Hinter: TypeAlias = Callable[[Sequence[str]], Hints]


def stacked_hints(passes: Sequence[Sequence[Word]]) -> Hints:
    """From each pass's tagging of one sentence. Stored models depend on these strings."""
    hints: Hints = [[] for _ in passes[0]]
    for number, words in enumerate(passes):
        tags = ["", *(word.tag for word in words), ""]
        lemmas = ["", *(word.lemma for word in words), ""]
        for at, word_hints in enumerate(hints):
            before, tag, after = tags[at : at + 3]
            features = [tag, before, after, f"{before} {tag}", f"{tag} {after}"]
            features += lemmas[at : at + 3]
            word_hints += (f"{number} {kind} {value}" for kind, value in enumerate(features))
            word_hints += (f"{number} {label}" for label in tag.split("|"))
    return hints
