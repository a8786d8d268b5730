"""The contextual HMM, and the tuning of its exponents."""

from collections.abc import Sequence

from wfst_tagger.automata.machine import Machine
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.ngrams.counts import Counts
from wfst_tagger.training.ngrams.hmm import WordContexts, tag_machines
from wfst_tagger.training.ngrams.tuning import accuracy_under
from wfst_tagger.training.progress import Progress

SIDES = {"left": (True, False), "right": (False, True), "both": (True, True)}
FIRST_EXPONENTS = {"left": 0.75, "right": 0.5, "both": 0.25}
EXPONENTS = (0.0, 0.25, 0.5, 0.75, 1.0)


class Contextual:
    """The HMM's tag model, with the word conditioned on its neighbours' tags (Silfverberg and
    Lindén 2011). Each of the three ratios is raised to an exponent.
    """

    def __init__(self, counts: Counts):
        contexts = WordContexts(counts)
        self._tags = tag_machines(counts)
        self._families = {
            side: contexts.family(f"word by {side} tags", *SIDES[side]) for side in SIDES
        }

    def machines(self, exponents: dict[str, float]) -> list[Machine]:
        chosen = ((m, power) for side, power in exponents.items() for m in self._families[side])
        return self._tags + [machine.raised(power) for machine, power in chosen if power]

    def tuned(
        self, engine: Engine, dev: Sequence[Sentence], progress: Progress
    ) -> dict[str, float]:
        """The exponents that coordinate ascent finds. `engine` is the HMM of the same counts."""
        results: dict[tuple[float, ...], float] = {}

        def right(exponents: dict[str, float]) -> float:
            if (key := tuple(exponents.values())) not in results:
                results[key] = accuracy_under(engine, self.machines(exponents), dev)
            return results[key]

        best = FIRST_EXPONENTS
        for side in progress([*SIDES, *SIDES], "tuning exponents"):
            best = max([best, *(best | {side: power} for power in EXPONENTS)], key=right)
        return best
