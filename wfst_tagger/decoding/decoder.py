"""One thread's tagger: builds a sentence's lattice, and answers questions about its paths."""

from collections.abc import Collection, Iterable, Sequence
from math import inf
from typing import NamedTuple

from wfst_tagger import limits
from wfst_tagger.automata.machine import BREACH, Machine
from wfst_tagger.automata.path import Path
from wfst_tagger.decoding.kernel import Relaxation, Stages, Widening
from wfst_tagger.lattices.builder import LatticeBuilder
from wfst_tagger.rules.joint.checker import Checker
from wfst_tagger.scoring.scorers import HEAVIEST, Scorer, ScorerCosts, costs_by
from wfst_tagger.sentence import Tag

REMOVED = 10 * HEAVIEST  # the weight of a reading that a hard rule has removed
CONFIDENCE_WIDENING = float(Widening.CONFIDENCE_WIDENING)


class Wanted(NamedTuple):
    """What a batch is to get, beside each word's lemma and tag."""

    nbest: int = 1
    temperature: float = 0  # for confidences; 0 is for none
    costs: bool = False  # and breaches
    guessed: bool = False
    keeps_annotation: bool = False
    describes_given: bool = True  # the dictionary is asked about a stream's analysed words too
    merges_given: bool = False  # paths that take the same given readings are one


class Decoder:
    """Searches with the kernel. After `load`, the other methods are about that sentence."""

    takes_kernels_best = True

    def __init__(
        self,
        builder: LatticeBuilder,
        machines: Iterable[Machine],
        beam: float | None,
        checker: Checker | None = None,
        acceptors: Sequence[Machine] = (),
        scorers: Sequence[Scorer] = (),
        is_guided: bool = False,
        fused: Sequence[Machine] | None = None,
    ):
        """If it `is_guided`, the first three machines weigh arcs beforehand, outside the search.

        The kernel steps the `fused` machines, if they are given, in place of `machines`.
        """
        self._guide = None
        if is_guided:
            from wfst_tagger.scoring.guided import Guide

            pairs, skips, triples, *machines = machines
            self._guide = Guide(pairs, skips, triples)
        self.builder, self.lattice, self.checker = builder, builder.lattice, checker
        self.machines, self.acceptors, self.scorers = list(machines), list(acceptors), scorers
        self.scored: list[ScorerCosts] = []  # what the scorers have added to the lattice
        self.removed: set[int] = set()  # arcs that are on no path worth having
        self._beam = inf if beam is None else beam
        stepped = self.machines if fused is None or is_guided else list(fused)
        self._search = Relaxation(builder, stepped, self._beam, checker, self.acceptors)
        self.graph, self.stages = self._search.graph, Stages(self._search)
        self.has_scorers = bool(scorers) or is_guided

    def load(
        self,
        forms: Sequence[str],
        readings: Sequence[object] | None = None,
        removed: Sequence[Collection[int]] = (),
    ) -> None:
        """`removed` has, for each word, the ranks of the readings that hard rules have removed."""
        self.builder.build(forms, readings)
        self.add_scores(forms, removed)
        self._search.begin()

    def add_scores(self, forms: Sequence[str], removed: Sequence[Collection[int]]) -> None:
        self.scored = []
        self.removed = {self.lattice.arcs_of(w)[r] for w, shut in enumerate(removed) for r in shut}
        if self.removed:
            arcs = range(self.lattice.arcs_of(len(forms) - 1).stop)
            self.lattice.add_weights([REMOVED * (arc in self.removed) for arc in arcs])
        if self.scorers and forms:
            tags = [list(map(str, self.builder.tags_of(word))) for word in range(len(forms))]
            self.scored = [costs_by(scorer, forms, tags) for scorer in self.scorers]
            for scored in self.scored:
                self.lattice.add_weights(scored.costs)
        if self._guide:
            self.scored.append(ScorerCosts("decided neighbours", self._guide.costs(self.lattice)))
            self.lattice.add_weights(self.scored[-1].costs)

    def tag_on(self, word: int, arc: int) -> Tag:
        return self.builder.tags_of(word)[arc - self.lattice.arcs_of(word).start]

    def best(self) -> Path:
        return self._search.best()

    def shortest(self, n: int) -> list[Path]:
        """The n best paths. The beam widens until it is unlikely to have dropped one."""
        widening = 0.0
        while True:
            found = self.graph(widening).shortest(n)
            spread = found[-1].cost - found[0].cost if len(found) == n else inf
            if self._beam + widening < inf and spread > widening + self._beam / 2:
                widening = spread
            elif not self.tighten(path.arcs for path in found):
                return found

    def paths(self, wanted: Wanted) -> list[Path]:
        """The best, and those of the next that take no reading that a hard rule has removed."""
        if wanted.nbest == 1:
            return [self.best()]
        best, *others = (self._distinct if wanted.merges_given else self.shortest)(wanted.nbest)
        return [best, *(path for path in others if self.removed.isdisjoint(path.arcs))]

    def _distinct(self, n: int) -> list[Path]:
        """The n best paths that differ in a reading. One that was given may be several arcs."""
        asked = n
        while True:
            paths, distinct = self.shortest(asked), dict[tuple[object, ...], Path]()
            for path in paths:
                readings = self.builder.readings_on(path.arcs)
                distinct.setdefault(
                    tuple(r.tag if r.choice is None else r.choice for r in readings), path
                )
            if len(distinct) >= n or len(paths) < asked or asked >= limits.NBEST:
                return list(distinct.values())[:n]
            asked *= 4

    def tighten(self, paths: Iterable[Sequence[int]]) -> bool:
        """Add the machines for all that these paths breach. Returns whether any was new."""
        return sum(map(self._search.tighten, paths)) > 0

    def all_constraints(self) -> list[Machine]:
        """The acceptors, and the machines of every rule that some path could breach."""
        self._search.tighten_all()
        return self.constraints()

    def constraints(self) -> list[Machine]:
        """The acceptors, and the machines of the rules that have been brought in so far."""
        return self.acceptors + (self.checker.machines() if self.checker else [])

    def breaches(self, path: Path) -> int:
        """How many hard constraints a path breaches."""
        if path.cost < BREACH / 2:
            return 0
        labels = list(map(self.lattice.labels, path.arcs))
        weights = (m.weights_along(m.starts[0], labels) for m in self.constraints())
        return sum(weight >= BREACH for along in weights for weight in along)

    def confidences(self, temperature: float) -> list[float]:
        """For each arc, its posterior probability."""
        return [min(p, 1.0) for p in self.graph(CONFIDENCE_WIDENING).posteriors(temperature)]


class OpenFstDecoder(Decoder):
    """Takes its paths from pynini, with no beam. Confidences still come from the kernel."""

    takes_kernels_best = False

    def best(self) -> Path:
        return self.shortest(1)[0]

    def shortest(self, n: int) -> list[Path]:
        from wfst_tagger.decoding.openfst import shortest_paths

        while True:
            paths = shortest_paths(self.lattice, self.machines, self.constraints(), n)
            if not self.tighten(path.arcs for path in paths):
                return paths
