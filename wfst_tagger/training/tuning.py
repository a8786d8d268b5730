"""The few numbers that are fitted on held-out text: exponents, a blend and the temperature."""

import math
from collections.abc import Sequence

from wfst_tagger.automata.machine import Machine
from wfst_tagger.decoding.decoder import CONFIDENCE_WIDENING, Decoder
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.counts import Counts
from wfst_tagger.training.hmm import WordContexts, tag_machines
from wfst_tagger.training.progress import Progress

SIDES = {"left": (True, False), "right": (False, True), "both": (True, True)}
FIRST_EXPONENTS = {"left": 0.75, "right": 0.5, "both": 0.25}
EXPONENTS = (0.0, 0.25, 0.5, 0.75, 1.0)
TEMPERATURES = [2 ** (step / 8) for step in range(-16, 17)]
MOST_WORDS = 30_000
BLEND_POWER = 0.2
LEAST_BLEND_GAIN = 0.0005  # in accuracy, since one more machine takes time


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
        self, engine: Engine, dev: Sequence[Sentence], progress: Progress
    ) -> dict[str, float]:
        """The exponents that coordinate ascent finds. `engine` is the HMM of the same counts."""
        results: dict[tuple[float, ...], float] = {}

        def right(exponents: dict[str, float]) -> float:
            if (key := tuple(exponents.values())) not in results:
                results[key] = _accuracy(engine, self.machines(exponents), dev)
            return results[key]

        best = FIRST_EXPONENTS
        for side in progress([*SIDES, *SIDES], "tuning exponents"):
            best = max([best, *(best | {side: power} for power in EXPONENTS)], key=right)
        return best


def blended(engine: Engine, dev: Sequence[Sentence]) -> list[Machine]:
    """A learned model's machines, and a little of its HMM's tag bigram if that helps.

    It does where tags are many, since it also knows the pairs of those that are not common.
    """
    own = engine.model.tagging.machines
    bigram = Machine("counted bigram", engine.model.machine("bigram").raised(BLEND_POWER).arrays)
    gain = _accuracy(engine, [*own, bigram], dev) - _accuracy(engine, own, dev)
    return [*own, bigram] if gain > LEAST_BLEND_GAIN else own


def _accuracy(engine: Engine, machines: Sequence[Machine], dev: Sequence[Sentence]) -> float:
    """Of the engine's lattices under other machines."""
    decoder, right = Decoder(engine.decoder().builder, machines, engine.model.tagging.beam), 0
    for sentence in dev:
        decoder.load(sentence.forms)
        right += _right(decoder, decoder.best().arcs, sentence)
    return right / max(sum(len(sentence.forms) for sentence in dev), 1)


def _right(decoder: Decoder, arcs: list[int], sentence: Sentence) -> int:
    tags = (decoder.tag_on(word, arc) for word, arc in enumerate(arcs))
    pairs = enumerate(zip(tags, sentence.tags, strict=True))
    return sum(found == tag and at not in sentence.allowed for at, (found, tag) in pairs)


def fit_temperature(engine: Engine, dev: Sequence[Sentence]) -> float:
    """The temperature at which the chosen tags' mean confidence is their accuracy."""
    decoder, graphs, right = engine.decoder(), [], 0
    for sentence in sample(dev):
        decoder.load(sentence.forms)
        graph = decoder.graph(CONFIDENCE_WIDENING).detached()
        arcs = graph.shortest(1)[0].arcs
        right += _right(decoder, arcs, sentence)
        graphs.append((graph, [arc for at, arc in enumerate(arcs) if at not in sentence.allowed]))
    words = sum(len(arcs) for _, arcs in graphs)
    low, high = 0, len(TEMPERATURES) - 1
    while low < high:  # confidence falls as the temperature rises
        middle = (low + high) // 2
        shares = ((graph.posteriors(TEMPERATURES[middle]), arcs) for graph, arcs in graphs)
        believed = sum(share[arc] for share, arcs in shares for arc in arcs)
        low, high = (middle + 1, high) if believed > min(right, words - 0.5) else (low, middle)
    return round(float(TEMPERATURES[low] / 2 ** (1 / 16)), 3)
