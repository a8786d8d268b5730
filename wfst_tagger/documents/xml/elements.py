"""What each element of one file is to its reader: by its name, or else by what is round it."""

import re

from wfst_tagger.documents.vocabularies import Kind, vocabulary_of
from wfst_tagger.documents.xml.tree import NO_ELEMENT, Tree

NEAR_ELEMENTS = 20  # so many of an element's first are looked at, since it may have very many
_UNITS_OF_LAYOUT = ("line", "column", "page")
_IN_LETTERS = re.compile(r"""\s(?:extent|unit)=["'][^"']*(?:letter|char)""")
_NOTE_MARK = re.compile(r"[\[(]?(?:\d{1,3}|[*†‡]+)[\])]?")


class Kinds:
    def __init__(self, tree: Tree):
        self._tree, self.vocabulary = tree, vocabulary_of(tree.names[0], set(tree.names))

    def of(self, element: int, is_in_sentence: bool) -> Kind:
        tree = self._tree
        parent, name = tree.parents[element], tree.names[element]
        if parent == NO_ELEMENT:
            return Kind.BLOCK
        if name == "am" and tree.names[parent] != "choice" and tree.is_within(parent, "expan"):
            return Kind.HIDDEN
        if name == "ref" and self._marks_note(element):
            return Kind.HIDDEN
        if name == "pc" and tree.attributes(element).get("force") == "weak":  # inside a word
            return Kind.INLINE
        if name == "metamark" and self._holds(element, Kind.BLOCK):
            return Kind.BLOCK
        if name == "w" and not tree.has_text[element] and self._holds(element, Kind.WORD):
            return Kind.INLINE
        if name == "s" and not tree.start_tag(element).startswith("<s"):  # nor is it XHTML's
            return Kind.BLOCK
        if name == "milestone" and tree.attributes(element).get("unit") in _UNITS_OF_LAYOUT:
            return Kind.PAUSE
        if name == "gap" and _IN_LETTERS.search(tree.start_tag(element)):  # the word goes on
            return Kind.HIDDEN
        if name in self.vocabulary:
            return self.vocabulary[name]
        if tree.names[parent] == "cit":  # which has no text, even in a sentence
            return self.of(parent, is_in_sentence)
        is_in_text = tree.has_text[parent] or self.vocabulary.get(tree.names[parent]) == Kind.INLINE
        is_inline = is_in_text or is_in_sentence or self._holds(parent, Kind.WORD)
        return Kind.INLINE if is_inline else Kind.BLOCK

    def _marks_note(self, element: int) -> bool:
        """A number that clings to the word or the stop before it."""
        tree, start = self._tree, self._tree.starts[self._tree.opens[element]]
        clings = tree.source[start - 1].isalpha() or tree.source[start - 1] in ".,;:!?”’»)"
        return clings and bool(_NOTE_MARK.fullmatch(tree.source, *tree.content(element)))

    def _holds(self, element: int, kind: Kind) -> bool:
        tree = self._tree
        near = range(element + 1, min(element + NEAR_ELEMENTS, len(tree.names)))
        children = (tree.names[at] for at in near if tree.parents[at] == element)
        return any(self.vocabulary.get(name) == kind for name in children)
