"""Corrections as a lattice of words. One search gives the best sentence through each."""

from collections.abc import Sequence
from math import inf

from wfst_tagger.lattices.arcs import WordArc
from wfst_tagger.lattices.builder import Voucher
from wfst_tagger.spelling.candidate import Candidate
from wfst_tagger.spelling.words import WordCosts

PRUNING = 4.0  # of the readings of the words around


def sentence_costs(
    known: WordCosts,
    words: Sequence[str],
    index: int,
    candidates: Sequence[Candidate],
    window: int | None,
) -> list[float]:
    """Each candidate's error cost plus the cost of its sentence. Each span holds `index`.

    A `window` keeps so many words on either side, unless a constraint has to see them all.
    """
    costs, pruning = known.sentences, PRUNING
    if window is None or costs.acceptors:
        window, pruning = len(words), inf
    first, end = max(0, index - window), min(len(words), index + 1 + window)

    def words_of(token: str) -> tuple[str, ...]:
        """The speller has cut its own tokens at their signs, and knows which hyphens are words'."""
        return costs.words_of(token) if token.isalpha() else known.parts(token)

    def arc(tokens: Sequence[str], span: tuple[int, int], own: Candidate | None = None) -> WordArc:
        parts, for_model = costs.read(tokens, known.parts if own and own.word_costs else words_of)
        source, target = span[0] - first, span[1] - first
        if own is None:
            counted = known.counted(parts)
            return WordArc(source, target, parts, 0, for_model, word_costs=counted, is_context=True)
        voucher = Voucher.CALLER if own.is_callers else Voucher.WORD_LIST
        word_costs = own.word_costs or known.counted(parts)
        return WordArc(source, target, parts, own.error, for_model, voucher, word_costs)

    arcs = [arc(candidate.words, candidate.span, candidate) for candidate in candidates]
    arcs += (arc([words[at]], (at, at + 1)) for at in range(first, end) if at != index)
    if all(candidate.span[1] > index + 1 for candidate in candidates):  # a state would have no arc
        arcs.append(arc([words[index]], (index, index + 1)))
    order = sorted(range(len(arcs)), key=lambda number: arcs[number].target)
    opens = not any(map(str.isalnum, "".join(words[:first])))
    searched = costs.search([arcs[number] for number in order], None, True, pruning, opens)
    through = dict(zip(order, searched.costs_through(), strict=True))
    found = []
    for number, (forms, _, (start, stop), *_) in enumerate(candidates):
        cost = through[number]
        if costs.rules:
            row, _ = costs.read([*words[:start], *forms, *words[stop:]], words_of)
            cost = cost.plus(costs.charge(row))
        found.append(cost)
    unavoidable = min(cost.breaches for cost in found)
    return [cost._replace(breaches=cost.breaches - unavoidable).as_number() for cost in found]
