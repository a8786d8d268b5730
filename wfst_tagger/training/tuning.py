"""The few numbers that are fitted on held-out text: exponents and the temperature."""

import math
from collections.abc import Sequence

from wfst_tagger.automata.machine import Machine
from wfst_tagger.decoding.decoder import Decoder
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagger import DEFAULT_BEAM, Tagger
from wfst_tagger.training.counts import Counts
from wfst_tagger.training.hmm import WordContexts, tag_machines
from wfst_tagger.training.progress import Progress

SIDES = {"left": (True, False), "right": (False, True), "both": (True, True)}
FIRST_EXPONENTS = {"left": 0.75, "right": 0.5, "both": 0.25}
EXPONENTS = (0.0, 0.25, 0.5, 0.75, 1.0)
TEMPERATURES = [2 ** (step / 8) for step in range(-16, 17)]
MOST_WORDS = 30_000


def sample(sentences: Sequence[Sentence], words: int = MOST_WORDS) -> Sequence[Sentence]:
    """Evenly spread sentences, with no more than about so many words."""
    return sentences[:: max(1, math.ceil(sum(len(s.forms) for s in sentences) / words))]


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
        self, tagger: Tagger, dev: Sequence[Sentence], progress: Progress
    ) -> dict[str, float]:
        """The exponents that coordinate ascent finds. `tagger` is the HMM of the same counts."""
        builder, results = tagger._decoder().builder, dict[tuple[float, ...], int]()

        def right(exponents: dict[str, float]) -> int:
            if (key := tuple(exponents.values())) not in results:
                decoder, results[key] = Decoder(builder, self.machines(exponents), DEFAULT_BEAM), 0
                for sentence in dev:
                    decoder.load(sentence.forms)
                    found = zip(builder.readings(decoder.best()[1]), sentence.tags, strict=True)
                    results[key] += sum(builder.names[reading[1]] == tag for reading, tag in found)
            return results[key]

        best = FIRST_EXPONENTS
        for side in progress([*SIDES, *SIDES], "tuning exponents"):
            best = max([best, *(best | {side: power} for power in EXPONENTS)], key=right)
        return best


def fit_temperature(tagger: Tagger, dev: Sequence[Sentence]) -> float:
    """The temperature at which the chosen tags' mean confidence is their accuracy."""
    decoder, graphs, right = tagger._decoder(), [], 0
    for sentence in sample(dev):
        decoder.load(sentence.forms)
        graph = decoder.graph().detached()
        arcs = graph.shortest(1)[0][1]
        found = zip(decoder.builder.readings(arcs), sentence.tags, strict=True)
        right += sum(decoder.builder.names[reading[1]] == tag for reading, tag in found)
        graphs.append((graph, arcs))
    words = sum(len(arcs) for _, arcs in graphs)
    low, high = 0, len(TEMPERATURES) - 1
    while low < high:  # confidence falls as the temperature rises
        middle = (low + high) // 2
        shares = ((graph.posteriors(TEMPERATURES[middle]), arcs) for graph, arcs in graphs)
        believed = sum(share[arc] for share, arcs in shares for arc in arcs)
        low, high = (middle + 1, high) if believed > min(right, words - 0.5) else (low, middle)
    return round(float(TEMPERATURES[low] / 2 ** (1 / 16)), 3)
