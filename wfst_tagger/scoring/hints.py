"""Features that come from outside a word's cohort, such as the tags of a first pass."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from wfst_tagger.sentence import Word
from wfst_tagger.typography import plain

Hints: TypeAlias = list[list[str]]  # for each word of a sentence
Hinter: TypeAlias = Callable[[Sequence[str]], Hints]


WORD_VIEW = re.compile(r"form|written|shape|listed|(?:suffix|prefix)[1-9]\d?")


class Template(NamedTuple):
    """A design's feature: a view of the word at each offset, all joined."""

    views: Sequence[str]
    offsets: Sequence[int]
    classes: dict[str, str]  # of the words in its list, for the view `listed`

    def checked(self) -> "Template":
        if len(self.views) != len(self.offsets) or not all(map(WORD_VIEW.fullmatch, self.views)):
            raise ValueError("a feature's template is unsound")
        return Template(self.views, list(map(int, self.offsets)), dict(self.classes))

    def value(self, view: str, word: str) -> str:
        """Stored models depend on these strings."""
        if view == "listed":
            return self.classes.get(word) or self.classes.get(word.lower(), "")
        if view == "shape":
            kinds = ("X" if c.isupper() else "x" if c.isalpha() else c for c in word)
            return re.sub(r"(.)\1+", r"\1", re.sub(r"\d", "0", "".join(kinds)))
        if view.startswith(("suffix", "prefix")):
            size = int(view[6:])
            return word.lower()[-size:] if view.startswith("suffix") else word.lower()[:size]
        return word if view == "written" else word.lower()


def with_templates(hinter: Hinter | None, templates: Sequence[Template] | None) -> Hinter | None:
    """A hinter that also gives each word a feature for each template."""
    if not templates:
        return hinter

    def hints_of(forms: Sequence[str]) -> Hints:
        words = dict(enumerate(map(plain, forms)))
        hints = [list(given) for given in hinter(forms)] if hinter else [[] for _ in forms]
        for number, template in enumerate(templates):
            parts = list(zip(template.views, template.offsets, strict=True))
            for at in words:
                values = (template.value(view, words.get(at + step, "")) for view, step in parts)
                hints[at].append("\t".join([f"design {number}", *values]))
        return hints

    return hints_of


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
