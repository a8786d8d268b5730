"""What the kernel's search says of a lattice of words, in terms of that lattice's own arcs."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from wfst_tagger.automata.path import Path
from wfst_tagger.decoding.kernel import DistinctPaths, Paths
from wfst_tagger.lattices.arcs import WordArc
from wfst_tagger.tagging.rule_charges import Cost

NO_ARC = -1
DISTINCT_BEAMS = 4  # a path that is so far behind another with its first words is never drawn


class Wording(NamedTuple):
    cost: Cost
    arcs: list[int]  # those that have words


class Searched:
    """`origins` has, for each arc of readings, the arc of words that it starts. In the costs of
    `paths`, a breach weighs `breach`.
    """

    def __init__(
        self,
        arcs: list[WordArc],
        paths: Paths,
        origins: list[int],
        breach: float,
        beam: float | None,
    ):
        self._arcs, self._paths, self._origins = arcs, paths, origins
        self._breach, self._beam = breach, beam or inf

    def best(self) -> Wording:
        return self._wording(self._paths.shortest(1)[0])

    def wordings(self, texts: list[str]) -> Iterator[Wording]:
        """The best path of each different sequence of the arcs' `texts`, the cheapest first."""
        numbers = {"": NO_ARC}
        of_arc = [*(numbers.setdefault(text, len(numbers)) for text in texts), NO_ARC]
        labels = [of_arc[origin] for origin in self._origins]
        return map(self._wording, DistinctPaths(self._paths, labels, DISTINCT_BEAMS * self._beam))

    def costs_through(self) -> list[Cost]:
        """For each arc, the cost of the best path that has it."""
        least = [inf] * (len(self._arcs) + 1)
        for origin, cost in zip(self._origins, self._paths.costs_through(), strict=True):
            if cost < least[origin]:
                least[origin] = cost
        return list(map(self._cost, least[:-1]))

    def posteriors(self) -> list[float]:
        """For each arc, the probability of the paths that have it, under all their tags."""
        shares = [0.0] * (len(self._arcs) + 1)
        for origin, share in zip(self._origins, self._paths.posteriors(1), strict=True):
            shares[origin] += share
        return shares[:-1]

    def margin_for(self, most_edges: int) -> float:
        return self._paths.margin_for(most_edges)

    def edges(self, margin: float) -> Iterator[tuple[int, int | None, int, float]]:
        """The source, target, arc and weight of each step of the paths within `margin` of the
        best, which have no more breaches. A last step has no target.
        """
        for source, target, arc, weight in self._paths.edges_within(min(margin, self._breach / 2)):
            if arc < 0:
                yield source, None, NO_ARC, self._cost(weight).weight
            else:
                yield source, target, self._origins[arc], weight

    def _wording(self, path: Path) -> Wording:
        origins = (self._origins[arc] for arc in path.arcs)
        arcs = [arc for arc in origins if arc != NO_ARC and self._arcs[arc].words]
        return Wording(self._cost(path.cost), arcs)

    def _cost(self, weight: float) -> Cost:
        breaches = round(weight / self._breach) if self._breach / 2 < weight < inf else 0
        return Cost(breaches, weight - breaches * self._breach if breaches else weight)
