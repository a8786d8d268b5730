"""Which of a grammar's tags a form, a lemma or a tag has."""

import re
from collections.abc import Sequence

from wfst_tagger.lexicon.mapping import LabelMap, foreign_labels
from wfst_tagger.lexicon.tagset import labels_of
from wfst_tagger.rules.joint.program import Atom
from wfst_tagger.rules.syntax.tags import Search, search_by
from wfst_tagger.sentence import Tag


def _search(atom: Atom) -> Search:
    return search_by("(?i)" * atom.ignores_case + atom.text)


class AtomMatcher:
    """`label_map` gives a tag each foreign sub-label whose own sub-labels it has."""

    def __init__(self, atoms: Sequence[Atom], label_map: LabelMap):
        self._label_map = label_map
        self._levels = [atom.level for atom in atoms]
        self._exact: dict[str, list[int]] = {}
        self._folded: dict[str, list[int]] = {}
        self._patterns = [(n, _search(a)) for n, a in enumerate(atoms) if a.is_pattern]
        for number, (text, is_pattern, ignores_case, _) in enumerate(atoms):
            if not is_pattern:
                table = self._folded if ignores_case else self._exact
                table.setdefault(text.casefold() if ignores_case else text, []).append(number)
        self.reads_lemmas = any(map(_may_be_lemma, atoms))

    def of_form(self, form: str) -> tuple[int, ...]:
        return self._of(f'"<{form}>"')

    def of_lemma(self, lemma: str) -> tuple[int, ...]:
        return self._at(self._of(f'"{lemma}"'), "", "*")

    def of_tag(self, tag: Tag) -> tuple[int, ...]:
        """Sub-readings count from 1 below the reading, or from -1 at the deepest."""
        feats, *below = tag.feats.split("\n")
        found = self._at(self._of_labels(tag._replace(feats=feats)), "", "*")
        for depth, line in enumerate(below, 1):
            lemma, _, labels = line.partition("\t")
            atoms = self._of("") + self._of(f'"{lemma}"') + self._of_labels(Tag(xpos=labels))
            found += self._at(atoms, "*", str(depth), str(depth - len(below) - 1))
        return found

    def _of_labels(self, tag: Tag) -> tuple[int, ...]:
        labels = {*labels_of(tag), tag.xpos} - {""}
        labels |= set(foreign_labels(labels, self._label_map))
        return tuple(atom for label in labels for atom in self._of(label))

    def _at(self, atoms: tuple[int, ...], *levels: str) -> tuple[int, ...]:
        return atoms and tuple(atom for atom in atoms if self._levels[atom] in levels)

    def _of(self, text: str) -> tuple[int, ...]:
        matched = [number for number, search in self._patterns if search(text)]
        return (*self._exact.get(text, ()), *self._folded.get(text.casefold(), ()), *matched)


def _may_be_lemma(atom: Atom) -> bool:
    if atom.is_pattern:
        return not atom.text.startswith(('^"<', "^<"))
    return atom.text.startswith('"') and not re.fullmatch(r'"<.+>"', atom.text)
