"""The few numbers that are fitted on held-out text: a blend and the temperature."""

from collections.abc import Sequence

from wfst_tagger.automata.machine import Machine
from wfst_tagger.decoding.decoder import CONFIDENCE_WIDENING, Decoder
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.corpus.folds import sample

TEMPERATURES = [2 ** (step / 8) for step in range(-16, 17)]
BLEND_POWER = 0.2
LEAST_BLEND_GAIN = 0.0005  # in accuracy, since one more machine takes time


def blended(engine: Engine, dev: Sequence[Sentence]) -> list[Machine]:
    """A learned model's machines, and a little of its HMM's tag bigram if that helps.

    It does where tags are many, since it also knows the pairs of those that are not common.
    """
    learned = engine.model.tagging.machines
    bigram = Machine("counted bigram", engine.model.machine("bigram").raised(BLEND_POWER).arrays)
    gain = accuracy_under(engine, [*learned, bigram], dev) - accuracy_under(engine, learned, dev)
    return [*learned, bigram] if gain > LEAST_BLEND_GAIN else learned


def accuracy_under(engine: Engine, machines: Sequence[Machine], dev: Sequence[Sentence]) -> float:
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
