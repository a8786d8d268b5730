"""The places where a TEI edition has several readings, and which of them is the text.

It is the edited one: corrected, regularised, expanded, as the author left it, and the lemma.
"""

from typing import TypeAlias

from wfst_tagger.documents.excerpts import Span
from wfst_tagger.documents.prose import Block
from wfst_tagger.documents.xml.tree import NO_ELEMENT, OPEN, Tree

Branch: TypeAlias = tuple[int, ...]  # the elements that make one reading

FORKS = ("choice", "subst", "app", "rdgGrp")
STRUCK_OUT = ("del", "surplus")
_RANKS = {
    "corr": 0, "reg": 1, "expan": 2, "ex": 2, "supplied": 2, "abbr": 4, "am": 4, "orig": 5,
    "sic": 6,
}  # fmt: skip
_OTHER_RANK = 3
_READINGS = ("lem", "rdg", "rdgGrp")


class Edition:
    def __init__(self, tree: Tree):
        self._tree = tree
        # Under the other methods, an apparatus stands beside a text that is whole without it.
        declared = [at for at, name in enumerate(tree.names) if name == "variantEncoding"]
        methods = {tree.attributes(element).get("method") for element in declared}
        self._is_parallel = not methods or "parallel-segmentation" in methods

    def branches(self, element: int) -> list[Branch]:
        """That of the edited text comes first, and may be empty. A plain element has none."""
        tree = self._tree
        name = tree.names[element]
        if name in STRUCK_OUT:
            return self._of_deletion(element)
        children = list(tree.children(element)) if name in FORKS else []
        if name == "subst":
            added = tuple(child for child in children if tree.names[child] == "add")
            return [added, tuple(child for child in children if tree.names[child] in STRUCK_OUT)]
        if name == "choice":
            children.sort(key=lambda child: _RANKS.get(tree.names[child], _OTHER_RANK))
            return [(child,) for child in children]
        readings = [child for child in children if tree.names[child] in _READINGS]
        readings.sort(key=lambda child: not self._has_lemma(child))
        branches: list[Branch] = [(child,) for child in readings]
        if name == "app" and readings and not self._is_in_text(element, readings):
            branches.insert(0, ())
        return branches

    def is_in_branch(self, text: int) -> bool:
        """Of a fork's own text: whether it parts two additions, or two deletions."""
        tree = self._tree
        before, after = (tree.names[tree.elements[event]] for event in (text - 1, text + 1))
        if (name := tree.names[tree.elements[text]]) == "mod":  # which may hold anything
            return not {before, after} & {"mod", "del"}
        return name == "subst" and before == after

    def _of_deletion(self, element: int) -> list[Branch]:
        """An addition that touches it takes its place, though no `subst` says so."""
        tree = self._tree
        parent, following = tree.parents[element], tree.closes[element] + 1
        if parent == NO_ELEMENT or tree.names[parent] in ("restore", *FORKS):
            return []
        if tree.kinds[following] == OPEN and tree.names[tree.elements[following]] == "add":
            return [(tree.elements[following],), (element,)]
        return [(), (element,)]

    def _has_lemma(self, reading: int) -> bool:
        name = self._tree.names[reading]
        inner = self._tree.children(reading) if name == "rdgGrp" else ()
        return name == "lem" or any(map(self._has_lemma, inner))

    def _is_in_text(self, app: int, readings: list[int]) -> bool:
        """A reading that stands alone is what one witness adds, or has for the words before it."""
        if not self._is_parallel or "from" in self._tree.attributes(app):
            return False
        return len(readings) > 1 or self._tree.names[readings[0]] != "rdg"


class Choices:
    """Which branch each fork of a paragraph takes, round after round. The first is the text."""

    def __init__(self) -> None:
        self.round, self._open = 0, list[int]()
        self._branches = dict[int, list[Branch]]()  # of each fork
        self._taken, self._ends = dict[int, int](), dict[int, int]()
        self._inner = dict[tuple[int, int], list[int]]()  # the forks in a fork's branch
        self._outermost, self._fresh = list[int](), list[int]()

    @property
    def depth(self) -> int:
        return len(self._open)

    def enter(self, fork: int, branches: list[Branch]) -> set[int]:
        """Gives the elements of the branches that it does not take."""
        if not branches:
            return set()
        if fork not in self._taken:
            outer = self._open[-1] if self._open else None
            inside = self._outermost if outer is None else self._inner[outer, self._taken[outer]]
            inside.append(fork)
            self._branches[fork], self._taken[fork] = branches, 0
            is_beside = branches[-1] == (fork,) and branches[0]
            self._ends[fork] = branches[0][0] if is_beside else fork
        elif not self._is_unfinished_inside(fork) and self._taken[fork] + 1 < len(branches):
            self._taken[fork] += 1
            self._fresh += branches[self._taken[fork]]
        self._inner.setdefault((fork, self._taken[fork]), [])
        self._open.append(fork)
        taken = branches[self._taken[fork]]
        return {element for branch in branches if branch != taken for element in branch}

    def leave(self, element: int) -> None:
        """A fork lasts to its own end, or to that of the addition beside it."""
        fork = self._open[-1] if self._open else None
        if fork is not None and self._ends[fork] == element:
            self._open.pop()

    def has_more(self) -> bool:
        """If so, another round begins."""
        self.round, self._fresh = self.round + 1, []
        return any(map(self._is_unfinished, self._outermost))

    def fresh_in(self, tree: Tree, block: Block) -> list[Span]:
        """What this round was the first to read, as far as it is in the block."""
        start, end = block.span(0, block.size)
        spans = sorted(map(tree.content, self._fresh))
        return [span for span in spans if span.start < end and start < span.end]

    def _is_unfinished(self, fork: int) -> bool:
        return self._taken[fork] + 1 < len(self._branches[fork]) or self._is_unfinished_inside(fork)

    def _is_unfinished_inside(self, fork: int) -> bool:
        return any(map(self._is_unfinished, self._inner[fork, self._taken[fork]]))
