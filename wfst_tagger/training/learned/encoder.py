"""Trains an encoder's head, and learns how far to trust it beside the machines."""

from collections.abc import Sequence
from itertools import accumulate, product

import numpy as np

from wfst_tagger.automata.tables import nested
from wfst_tagger.errors import notify
from wfst_tagger.model import Model
from wfst_tagger.scoring.encoder.head import Head, fit_head
from wfst_tagger.scoring.encoder.info import EncoderInfo
from wfst_tagger.scoring.encoder.scorer import EncoderScorer
from wfst_tagger.scoring.encoder.vectors import Vectors
from wfst_tagger.sentence import Sentence
from wfst_tagger.tagging.encoders import LOADED
from wfst_tagger.tagging.engine import Engine
from wfst_tagger.training.corpus.folds import held_out, sample
from wfst_tagger.training.methods import Fitted
from wfst_tagger.training.ngrams.tuning import TEMPERATURES
from wfst_tagger.training.progress import Progress
from wfst_tagger.typography import plain

TRUSTS = [0, *(2 ** (step / 2) for step in range(-7, 6))]
MARGIN = 12.0  # a reading that is further behind is held to be this far
LEAST_GAIN = 0.001  # in accuracy; for less, the encoder is not worth its time


def with_encoder(
    fitted: Fitted, corpus: Sequence[Sentence], vectors: Vectors, progress: Progress
) -> Model:
    """Trust is learned on sentences that neither the head nor the machines have seen."""
    model, seed = fitted.model, fitted.model.header.options.seed
    rows = vectors.of([s.forms for s in corpus], lambda steps: progress(steps, "encoding"))
    tags = [model.tagset.numbers[str(tag)] for sentence in corpus for tag in sentence.tags]
    starts = list(accumulate((len(sentence.forms) for sentence in corpus), initial=0))

    def rows_of(numbers: Sequence[int], settled: bool = True) -> list[int]:
        words = ((n, at) for n in numbers for at in range(len(corpus[n].forms)))
        return [starts[n] + at for n, at in words if not settled or corpus[n].allowed.get(at) != ()]

    def head_of(numbers: Sequence[int]) -> Head:
        return fit_head(
            rows,
            rows_of(numbers),
            tags,
            model.tagset,
            seed,
            lambda steps: progress(steps, "learning the head"),
        )

    head, (rest, others) = head_of(range(len(corpus))), held_out(range(len(corpus)))
    info = EncoderInfo(vectors.name, vectors.revision, vectors.fingerprint, 1, 1, 1)
    scorer, held = EncoderScorer(info, vectors, head, model.tagset, model.lexicon), fitted.held
    if model.header.options.dev:
        judging = EncoderScorer(info, vectors, head, model.tagset, model.lexicon)
        held = sample(held)
        judging.prepare([sentence.forms for sentence in held])
    else:
        judging = EncoderScorer(info, vectors, head_of(rest), model.tagset, model.lexicon)
        judging.prepare([sentence.forms for sentence in held], rows[rows_of(others, False)])
    scorer.info = _trusted(info, fitted.judge, judging, held)
    if not (scorer.info.trust_seen or scorer.info.trust_unseen):
        notify(f"{vectors.name} does not help on this corpus, so the model tags without it")
        return model
    header = model.header.replace(encoder=scorer.info)
    model = model.changed(header, nested("encoder", head.arrays()))
    LOADED[model] = scorer
    return model


def _trusted(
    info: EncoderInfo, judge: Engine, scorer: EncoderScorer, held: Sequence[Sentence]
) -> EncoderInfo:
    """The trusts under which the right readings are likeliest. A reading is weighed by the best
    path that has it, and by its own cost from the encoder.
    """
    decoder, rows = judge.replace(beam=MARGIN).decoder(), []
    for sentence in held:
        decoder.load(sentence.forms, scorer.proposals(sentence.forms))
        through, words = decoder.graph().costs_through(), range(len(sentence.forms))
        tags, best = [list(map(str, decoder.builder.tags_of(word))) for word in words], min(through)
        for word, costs in enumerate(scorer(sentence.forms, tags)):
            if word not in sentence.allowed and (gold := str(sentence.tags[word])) in tags[word]:
                is_seen = bool(judge.model.lexicon.count(plain(sentence.forms[word])))
                arcs = decoder.lattice.arcs_of(word)
                for arc, tag, cost in zip(arcs, tags[word], costs, strict=True):
                    behind = min(through[arc] - best, MARGIN)
                    rows.append((arc == arcs.start, is_seen, tag == gold, behind, cost))
    if not rows:
        return info._replace(trust_seen=0, trust_unseen=0)
    firsts, seen, right, margins, encoded = np.array(rows).T
    starts, word = np.flatnonzero(firsts), np.cumsum(firsts).astype(int) - 1

    def judged(trust_seen: float, trust_unseen: float, temperature: float) -> tuple[float, float]:
        """The loss, and the share of words whose best reading is right."""
        costs = (margins + np.where(seen, trust_seen, trust_unseen) * encoded) / temperature
        costs -= np.minimum.reduceat(costs, starts)[word]
        loss = (right * costs).sum() + np.log(np.bincount(word, np.exp(-costs))).sum()
        return float(loss), float((right * (costs == 0)).sum() / len(starts))

    found = [1.0, 1.0, 1.0]
    for _, (at, values) in product(range(4), enumerate((TEMPERATURES, TRUSTS, TRUSTS))):
        options = ([*found[:at], value, *found[at + 1 :]] for value in values)
        found = min(options, key=lambda option: judged(option[1], option[2], option[0])[0])
    temperature, *trusts = (round(value, 3) for value in found)
    if judged(trusts[0], trusts[1], 1)[1] < judged(0, 0, 1)[1] + LEAST_GAIN:
        trusts = [0, 0]
    return info._replace(trust_seen=trusts[0], trust_unseen=trusts[1], temperature=temperature)
