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
    gave = f"the scorer {name} gave"
    try:
        answer = scorer(list(forms), [list(candidates) for candidates in tags])
    except StopIteration as fault:  # it would pass for the end of a stream of sentences
        raise TaggerError(f"the scorer {name} raised StopIteration") from fault
    if not isinstance(answer, Iterable):
        raise TaggerError(f"{gave} {type(answer).__name__}, not a list of costs for each word")
    if len(rows := list(answer)) != len(forms):
        raise TaggerError(f"{gave} costs for {len(rows)} words, in a sentence of {len(forms)}")
    costs: list[float] = []
    for form, own, row in zip(forms, tags, rows, strict=True):
        try:
            got = list(map(float, row))
        except (TypeError, ValueError):
            raise TaggerError(f"{gave} no list of numbers for {excerpt(form)}") from None
        if len(got) != len(own):
            raise TaggerError(f"{gave} {len(got)} costs for the {len(own)} tags of {excerpt(form)}")
        if any(map(math.isnan, got)):
            raise TaggerError(f"{gave} NaN for {excerpt(form)}")
        costs += (min(max(number, -HEAVIEST), HEAVIEST) for number in got)
    return ScorerCosts(name, costs)
