"""The best sequences of words in a lattice, and how probable each word is.

Different sequences are drawn in the order of their cost under the machines, and CG rules charge
each. No charge is negative, so the drawing stops when the next can no longer win. That is exact.
"""

from bisect import insort
from collections import defaultdict
from math import exp, inf
from typing import NamedTuple

from wfst_tagger.automata.word_lattice import WordLattice
from wfst_tagger.errors import notify
from wfst_tagger.lattices.arcs import WordArc
from wfst_tagger.tagging.rule_charges import Cost
from wfst_tagger.tagging.searched import Searched, Wording
from wfst_tagger.tagging.sentence_costs import WIDENING, SentenceCosts

MOST_DRAWN, FEWEST_DRAWN = 1_000, 20  # sequences, beyond those that are asked for
MOST_WORDS_DRAWN = 100_000
RIVALS = 6.0  # sequences that are so near the best have a share of the probability
ROUNDING = 1e-4


class Choice(NamedTuple):
    forms: list[str]
    cost: Cost
    posteriors: list[float] | None


class _Drawn(NamedTuple):
    wordings: list[Wording]  # with their charges, the best first
    least: Cost  # of any path under the machines
    are_charged_alike: bool
    is_cut_short: bool


def word_arcs(lattice: WordLattice, costs: SentenceCosts) -> list[WordArc]:
    read = {text: costs.read([text] if text else []) for text in {s.text for s in lattice.steps}}
    return [
        WordArc(source, target, read[text][0], weight, read[text][1])
        for source, target, text, weight in lattice.steps
    ]


def best_choices(
    lattice: WordLattice, costs: SentenceCosts, n: int, with_posteriors: bool
) -> list[Choice]:
    """The beam widens until it is unlikely to have dropped one."""
    arcs, widening = word_arcs(lattice, costs), WIDENING
    keep_edges = n > 1 or with_posteriors or costs.rules is not None
    while True:
        beam = costs.beam + widening if costs.beam and widening < inf else None
        searched = costs.search(arcs, beam, keep_edges)
        if keep_edges:
            drawn = _draw(lattice, arcs, searched, costs, n, RIVALS * with_posteriors)
        else:
            drawn = _Drawn([best := searched.best()], best.cost, True, False)
        found = drawn.wordings[:n]
        needed = found[-1].cost.weight - drawn.least.weight
        if found[-1].cost.breaches or len(found) < (lattice.path_count(n) if n > 1 else 1):
            needed = inf
        if beam is None or needed <= widening or drawn.is_cut_short:
            break
        widening = needed
    if drawn.is_cut_short:
        cause = f"the grammar has objected to the best {len(drawn.wordings):,} sequences of words"
        notify(f"{lattice.name}: {cause}, and the rest were not tried")
    shares = _posteriors(lattice, searched, drawn) if with_posteriors else None
    return [
        Choice(
            [lattice.steps[arc].text for arc in path], cost, shares and [shares[a] for a in path]
        )
        for cost, path in found
    ]


def _draw(
    lattice: WordLattice,
    arcs: list[WordArc],
    searched: Searched,
    costs: SentenceCosts,
    n: int,
    margin: float,
) -> _Drawn:
    """The n best; and under CG rules, any that are within `margin` of the best."""
    drawn, charges, least = list[Wording](), list[Cost](), Cost(0, 0)

    def is_settled(floor: Cost) -> bool:
        """Whether none is wanted that costs this much before its charge."""
        if len(drawn) < n or not costs.rules:
            return len(drawn) >= n
        wanted = max(drawn[n - 1].cost, drawn[0].cost.plus(Cost(0, margin)))
        return floor.plus(Cost(0, ROUNDING)) >= wanted

    most, is_cut_short = 0, False
    for cost, path in searched.wordings([step.text for step in lattice.steps]):
        if not drawn:
            least = cost
            most = n + max(min(MOST_DRAWN, MOST_WORDS_DRAWN // (len(path) + 1)), FEWEST_DRAWN)
        if is_settled(cost):
            break
        if len(drawn) == most:
            is_cut_short = cost < drawn[n - 1].cost
            break
        charges.append(costs.charge([word for arc in path for word in arcs[arc].words]))
        insort(drawn, Wording(cost.plus(charges[-1]), path), key=lambda wording: wording.cost)
        if is_settled(cost):
            break
    return _Drawn(drawn, least, max(charges) <= min(charges).plus(Cost(0, ROUNDING)), is_cut_short)


def _posteriors(lattice: WordLattice, searched: Searched, drawn: _Drawn) -> list[float]:
    """Of each step's word. Steps on different paths are one word if they have the same text, and
    are as many words from the start, or from the end.
    """
    if drawn.are_charged_alike:
        shares = searched.posteriors()
    else:
        best, shares = drawn.wordings[0].cost, [0.0] * len(lattice.steps)
        rivals = [wording for wording in drawn.wordings if wording.cost.breaches == best.breaches]
        odds = [exp(best.weight - wording.cost.weight) for wording in rivals]
        total = sum(odds)
        for wording, own in zip(rivals, odds, strict=True):
            for arc in wording.arcs:
                shares[arc] += own / total
    places = zip(lattice.steps, lattice.places(), strict=True)
    keys = [((step.text, before), (step.text, ~after)) for step, (before, after) in places]
    sums = defaultdict[tuple[str, int], float](float)
    for (from_start, from_end), share in zip(keys, shares, strict=True):
        sums[from_start] += share
        sums[from_end] += share
    return [min(max(sums[from_start], sums[from_end]), 1.0) for from_start, from_end in keys]
