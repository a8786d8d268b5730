"""The door by which any other source of knowledge adds costs to a lattice's arcs."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from wfst_tagger.errors import TaggerError, excerpt

# From a sentence's forms and each word's candidate tags, to a cost for each candidate.
Scorer: TypeAlias = Callable[[list[str], list[list[str]]], Iterable[Iterable[float]]]

HEAVIEST = 10_000.0  # weights have 32 bits, and a larger one would swamp the others


class ScorerCosts(NamedTuple):
    name: str
    costs: list[float]  # for each arc of the lattice


def costs_by(scorer: Scorer, forms: Sequence[str], tags: Sequence[Sequence[str]]) -> ScorerCosts:
    """Ask a scorer, and check its answer. It gets copies, which it is free to change."""
    name = getattr(scorer, "__name__", type(scorer).__name__)

    def refusal(cause: str) -> TaggerError:
        return TaggerError(f"the scorer {name} gave {cause}")

    answer = scorer(list(forms), [list(candidates) for candidates in tags])
    if not isinstance(answer, Iterable):
        raise refusal(f"{type(answer).__name__}, not a list of costs for each word")
    if len(rows := list(answer)) != len(forms):
        raise refusal(f"costs for {len(rows)} words, in a sentence of {len(forms)}")
    costs: list[float] = []
    for form, candidates, row in zip(forms, tags, rows, strict=True):
        try:
            numbers = list(map(float, row))
        except (TypeError, ValueError):
            raise refusal(f"something other than a list of numbers for {excerpt(form)}") from None
        if len(numbers) != len(candidates):
            raise refusal(f"{len(numbers)} costs for the {len(candidates)} tags of {excerpt(form)}")
        if any(map(math.isnan, numbers)):
            raise refusal(f"NaN for {excerpt(form)}")
        costs += (min(max(number, -HEAVIEST), HEAVIEST) for number in numbers)
    return ScorerCosts(name, costs)
