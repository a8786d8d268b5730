"""An encoder's costs on a lattice's arcs, and the readings that it proposes."""

import threading
from collections.abc import Sequence

import torch

from wfst_tagger.errors import TaggerError
from wfst_tagger.lexicon.lexicon import Lexicon
from wfst_tagger.lexicon.sources import ExtraTags
from wfst_tagger.lexicon.tagset import TagSet
from wfst_tagger.scoring.encoder.head import Head
from wfst_tagger.scoring.encoder.info import EncoderInfo
from wfst_tagger.scoring.encoder.vectors import Vectors
from wfst_tagger.sentence import sub_labels
from wfst_tagger.typography import plain

REMEDY = "; --no-encoder tags without it"
PROPOSALS, DEAREST_PROPOSAL = 4, 4.0  # for one word; and the most that one may cost


def open_vectors(info: EncoderInfo, model: str) -> Vectors:
    vectors = Vectors(info.name, info.revision, REMEDY)
    if info.fingerprint not in (vectors.fingerprint, vectors.fingerprint.split()[0]):
        advice = f"put the old one back, or train again{REMEDY}"
        raise TaggerError(f"{model}: its encoder {info.name} has changed since training; {advice}")
    return vectors


class EncoderScorer:
    """A `Scorer`. It is much faster on sentences that it was told to `prepare`."""

    __name__ = "encoder"

    def __init__(
        self, info: EncoderInfo, vectors: Vectors, head: Head, tagset: TagSet, lexicon: Lexicon
    ):
        self.info, self._vectors, self._head = info, vectors, head
        self._tagset, self._lexicon, self._local = tagset, lexicon, threading.local()

    def prepare(self, sentences: Sequence[Sequence[str]], rows: torch.Tensor | None = None) -> None:
        """Encode this thread's next sentences together, unless their `rows` are at hand."""
        costs = self._head.costs(self._vectors.of(sentences) if rows is None else rows)
        by_sentence = costs.split(list(map(len, sentences))) if sentences else ()
        self._local.costs = dict(zip(map(tuple, sentences), by_sentence, strict=True))

    def trust(self, form: str) -> float:
        return self.info.trust_seen if self._lexicon.count(plain(form)) else self.info.trust_unseen

    def proposals(self, forms: Sequence[str]) -> list[ExtraTags | None]:
        costs, tags = self._costs(forms).topk(min(PROPOSALS, len(self._tagset)), largest=False)
        found: list[ExtraTags | None] = []
        for form, best_costs, numbers in zip(forms, costs.tolist(), tags.tolist(), strict=True):
            likely = (
                n for cost, n in zip(best_costs, numbers, strict=True) if cost < DEAREST_PROPOSAL
            )
            found.append(ExtraTags(tuple(sorted(likely))) if self.trust(form) else None)
        return found

    def __call__(self, forms: list[str], candidates: list[list[str]]) -> list[list[float]]:
        found, rows = [], self._costs(forms).numpy()
        for form, tags, costs in zip(forms, candidates, rows, strict=True):
            of_tags = costs[list(map(self._number, tags))]
            found.append((self.trust(form) * (of_tags - of_tags.min())).tolist())
        return found

    def _number(self, tag: str) -> int:
        return self._tagset.numbers.get(tag) or self._tagset.nearest_to(sub_labels(tag))

    def _costs(self, forms: Sequence[str]) -> torch.Tensor:
        if tuple(forms) not in getattr(self._local, "costs", ()):
            self.prepare([forms])
        costs: torch.Tensor = self._local.costs[tuple(forms)]
        return costs
