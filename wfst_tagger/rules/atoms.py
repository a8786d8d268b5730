"""Which of a grammar's tags a form, a lemma or a tag has."""

import re
import warnings
from collections.abc import Iterable, Sequence

from wfst_tagger.lexicon.mapping import LabelMap
from wfst_tagger.lexicon.tagset import labels_of
from wfst_tagger.rules.program import Atom, UnsupportedError
from wfst_tagger.sentence import Tag

_MAGIC = re.compile(
    r"_(LEFT|RIGHT|ENCL|TARGET|MARK|ATTACHTO|SAME_BASIC|C\d)_$|(META|L?VAR|SET|VSTR):"
)
_NUMERIC = re.compile(r"<[^<>=!:]+([<>!]?=|<>|[<>:])(-?[\d.]+|MIN|MAX)>")
_FLAGGED = re.compile(r'(".*"|<.*>|/.*/)([rivl]{1,4})')


def parse_atom(written: str) -> Atom:
    flagged = _FLAGGED.fullmatch(written)
    body, flags = flagged.groups() if flagged else (written, "")
    if _MAGIC.match(written) or "v" in flags or "l" in flags:
        raise UnsupportedError("variable and magic tags")
    if _NUMERIC.fullmatch(written):
        raise UnsupportedError("numeric tags")
    text = re.sub(r"\\(.)", r"\1", body)
    if flags and text.startswith("/"):
        text = text[1:-1]
    elif "r" in flags:
        text = f"^{text}$"
    atom = Atom(text, "r" in flags, "i" in flags)
    if atom.is_pattern:
        _pattern(atom)
    return atom


def _pattern(atom: Atom) -> re.Pattern[str]:
    """CG-3's patterns are ICU's. `regex` has more of that dialect, but `re` loads faster."""
    flags = re.IGNORECASE if atom.ignores_case else 0
    if not re.search(r"\\[pPXRh]|\[[^\]]*(\[|&&|--)", atom.text):
        try:
            with warnings.catch_warnings(action="error"):
                return re.compile(atom.text, flags)
        except (re.error, Warning):
            pass
    import regex

    # ICU takes an unknown escape for its letter.
    text = re.sub(r"\\(.)", lambda m: m[1] if m[1] in "CFIJKLMOTYgijlmoqy" else m[0], atom.text)
    try:
        pattern: re.Pattern[str] = regex.compile(text, flags | regex.VERSION1)
    except regex.error as fault:
        raise UnsupportedError(f"a regular expression ({fault.msg})") from None
    return pattern


class AtomMatcher:
    """`label_map` gives a tag each foreign sub-label whose own sub-labels it has."""

    def __init__(self, atoms: Sequence[Atom], label_map: LabelMap):
        self._label_map = label_map
        self._levels = [atom.level for atom in atoms]
        self._exact: dict[str, list[int]] = {}
        self._folded: dict[str, list[int]] = {}
        self._patterns = [(n, _pattern(a).search) for n, a in enumerate(atoms) if a.is_pattern]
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
        labels |= set(self._foreign(labels))
        return tuple(atom for label in labels for atom in self._of(label))

    def _at(self, atoms: tuple[int, ...], *levels: str) -> tuple[int, ...]:
        return atoms and tuple(atom for atom in atoms if self._levels[atom] in levels)

    def _foreign(self, labels: set[str]) -> Iterable[str]:
        for foreign, meanings in self._label_map.items():
            if any(meaning and labels.issuperset(meaning) for meaning in meanings):
                yield foreign

    def _of(self, text: str) -> tuple[int, ...]:
        matched = [number for number, search in self._patterns if search(text)]
        return (*self._exact.get(text, ()), *self._folded.get(text.casefold(), ()), *matched)


def _may_be_lemma(atom: Atom) -> bool:
    if atom.is_pattern:
        return not atom.text.startswith(('^"<', "^<"))
    return atom.text.startswith('"') and not re.fullmatch(r'"<.+>"', atom.text)
