"""How a form becomes its lemma: edits at the end, at the front and inside, which combine."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from difflib import SequenceMatcher
from itertools import product
from os.path import commonprefix
from typing import NamedTuple

LEAST_FRONT_USES, MOST_FRONTS = 4, 30  # of one part of speech
LEAST_FRONT_SHARE = 0.03  # of the changed forms; with fewer, they are slips and not grammar
SURE_FRONT_USES = 15  # unless one of them is this common
TELLING_FRONT_SHARE = 0.15  # with fewer, weighing them against tags adds only noise
LEAST_INSIDE_USES, MOST_INSIDES = 2, 10
LONGEST_FRONT, LONGEST_INSIDE = 4, 2
ANY_POS = 0
REGULAR = 10  # lemmas that have an edit
DOUBLED = "\x01"  # as in `inflections.pxi`
LEAST_DOUBLED = 3  # different letters, for the doubling to be no chance

Edit = tuple[str, str, str]  # the prefix to cut, the prefix to add, the ending to add


def edit_script(form: str, lemma: str) -> tuple[str, Edit]:
    """The ending to cut, and the rest of the edit, that keep most of `form` in `lemma`."""
    start, lemma_start = 0, 0
    size = len(lemma) if form.startswith(lemma) else len(commonprefix([form, lemma]))
    if size < min(3, len(lemma) - 1) and max(len(form), len(lemma)) < 60:
        match = SequenceMatcher(None, form, lemma).find_longest_match()
        if match.size > max(size + 1, 2):
            start, lemma_start, size = match
    return form[start + size :], (form[:start], lemma[:lemma_start], lemma[lemma_start + size :])


class Pair(NamedTuple):
    form: str
    lemma: str
    pos: int


class Change(NamedTuple):
    pos: int
    old: str
    new: str


class Changes:
    """Those at the front and inside that several lemmas have."""

    def __init__(self, pairs: Iterable[Pair]):
        changed = [pair for pair in dict.fromkeys(pairs) if pair.form != pair.lemma]
        share = sum(map(bool, map(_front_of, changed))) / max(len(changed), 1)
        self.are_fronts_telling = share >= TELLING_FRONT_SHARE
        least = LEAST_FRONT_USES if share >= LEAST_FRONT_SHARE else SURE_FRONT_USES
        self.fronts = _shared(_commonest(changed, _front_of, least, MOST_FRONTS))
        changed = list(map(self.past_front, changed))
        self.insides = _commonest(changed, _inside_of, LEAST_INSIDE_USES, MOST_INSIDES)
        letters = defaultdict[tuple[str, Edit], set[str]](set)
        for form, lemma, _ in changed:
            ending, edit = edit_script(form, lemma)
            if _doubles(form, ending):
                letters[ending[1:], edit].add(ending[0])
        self._changed = changed
        self._doubling = {script for script in letters if len(letters[script]) >= LEAST_DOUBLED}

    def _script(self, form: str, lemma: str) -> tuple[str, Edit]:
        """`stopped` and `begged` lose the same ending: the letter before it once more, and `ed`."""
        ending, edit = edit_script(form, lemma)
        if _doubles(form, ending) and (ending[1:], edit) in self._doubling:
            return DOUBLED + ending[1:], edit
        return ending, edit

    def past_front(self, pair: Pair) -> Pair:
        """With the change at its front made, if it has a common one."""
        if pair.form[:3] == pair.lemma[:3]:
            return pair
        fitting = (
            c for c in self.fronts if c.pos in (pair.pos, ANY_POS) and pair.form.startswith(c.old)
        )
        forms = [pair.form, *(change.new + pair.form[len(change.old) :] for change in fitting)]
        return pair._replace(form=max(forms, key=lambda f: len(commonprefix([f, pair.lemma]))))

    def scripts(self, pair: Pair) -> Iterator[tuple[str, Edit]]:
        """The ending to cut and the rest of the edit: as a whole, and after any change inside."""
        form, lemma, _ = self.past_front(pair)
        if form != lemma:
            yield self._script(form, lemma)
        yield from (script for _, script in self._past_inside(pair))

    def inside_support(self) -> list[int]:
        """How many lemmas have each change inside."""
        lemmas = Counter(change for change, _ in {(_inside_of(p), p.lemma) for p in self._changed})
        return [lemmas[inside] for inside in self.insides]

    def irregular_insides(self, lemmas_of: Mapping[tuple[str, Edit], set[str]]) -> list[bool]:
        """For each change inside, whether it hardly ever comes with a regular ending."""
        found = (pair for changed in self._changed for pair in self._past_inside(changed))
        uses = Counter(i for i, script in found if len(lemmas_of.get(script, ())) >= REGULAR)
        return [uses[inside] < LEAST_INSIDE_USES for inside in self.insides]

    def _past_inside(self, pair: Pair) -> Iterator[tuple[Change, tuple[str, Edit]]]:
        """Its change inside, if it has a common one and an ending too; and the edit of that."""
        form, lemma, _ = pair = self.past_front(pair)
        if (inside := _inside_of(pair)) and inside in self.insides:
            at = len(commonprefix([form, lemma]))
            form = form[:at] + inside.new + form[at + len(inside.old) :]
            if form != lemma:
                yield inside, self._script(form, lemma)


def _doubles(form: str, ending: str) -> bool:
    return ending != "" and form[: -len(ending)].endswith(ending[0])


def _commonest(
    pairs: list[Pair], change_of: Callable[[Pair], Change | None], least: int, most: int
) -> list[Change]:
    distinct = dict.fromkeys((change_of(pair), pair.lemma) for pair in pairs)
    by_pos = defaultdict[int, list[Change]](list)
    for change, count in Counter(change for change, _ in distinct if change).most_common():
        if count >= least:
            by_pos[change.pos].append(change)
    return [change for changes in by_pos.values() for change in changes[:most]]


def _shared(fronts: list[Change]) -> list[Change]:
    """A change that two parts of speech have is one of sound, which names and the rest have too."""
    uses = Counter((old, new) for _, old, new in fronts)
    return list(dict.fromkeys(c._replace(pos=ANY_POS) if uses[c[1:]] > 1 else c for c in fronts))


def _front_of(pair: Pair) -> Change | None:
    _, (old, new, _) = edit_script(pair.form, pair.lemma)
    return Change(pair.pos, old, new) if 0 < max(len(old), len(new)) <= LONGEST_FRONT else None


def _inside_of(pair: Pair) -> Change | None:
    """The letters at the first difference, if the two go on alike after them."""
    start, best, longest = len(commonprefix([pair.form, pair.lemma])), None, 0
    form, lemma = pair.form[start:], pair.lemma[start:]
    for old, new in product(range(1, LONGEST_INSIDE + 1), range(LONGEST_INSIDE + 1)):
        kept = len(commonprefix([form[old:], lemma[new:]]))
        if start and kept > longest and len(lemma) - new - kept <= 2:
            best, longest = Change(pair.pos, form[:old], lemma[:new]), kept
    return best
