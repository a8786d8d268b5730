"""The layers that turn an encoder's word vectors into costs of tags."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from math import ceil

import torch
from torch import nn

from wfst_tagger.automata.tables import Arrays
from wfst_tagger.lexicon.tagset import TagSet

HIDDEN, INPUT_DROPOUT, HIDDEN_DROPOUT = 512, 0.3, 0.3
BATCH, RATE, DECAY, SMOOTHING = 128, 1e-3, 0.1, 0.02
STEPS, LEAST_EPOCHS, MOST_EPOCHS = 1800, 3, 30


class Head(nn.Module):
    """A tag scores what its parts do: each sub-label, and the whole."""

    def __init__(self, width: int, tagset: TagSet):
        super().__init__()
        self.hidden, self.parts = nn.Linear(width, HIDDEN), nn.Linear(HIDDEN, tagset.part_count)
        self.mean, self.scale = (nn.Parameter(torch.ones(width), False) for _ in range(2))
        self._members = torch.zeros(tagset.part_count, len(tagset))
        for tag, parts in enumerate(tagset.parts):
            self._members[parts, tag] = 1

    def forward(self, vectors: torch.Tensor) -> torch.Tensor:
        inputs = self._dropped((vectors.float() - self.mean) * self.scale, INPUT_DROPOUT)
        hidden = self._dropped(nn.functional.gelu(self.hidden(inputs)), HIDDEN_DROPOUT)
        scores: torch.Tensor = self.parts(hidden) @ self._members
        return scores

    def _dropped(self, values: torch.Tensor, share: float) -> torch.Tensor:
        if not self.training:
            return values
        return values * (torch.rand(values.shape) >= share) / (1 - share)

    def costs(self, vectors: torch.Tensor) -> torch.Tensor:
        """-log p(tag), for each word and each tag."""
        with torch.inference_mode():
            return torch.cat([-self(block).log_softmax(-1) for block in vectors.split(4096)])

    def arrays(self) -> Arrays:
        return {
            name: array("f", weights.numpy().tobytes())
            for name, weights in self.state_dict().items()
        }

    @classmethod
    def of(cls, arrays: Arrays, width: int, tagset: TagSet) -> "Head":
        """Raises ValueError or LookupError unless the arrays fit."""
        head = cls(width, tagset)
        head.eval()
        for name, initial in head.state_dict().items():
            stored = torch.frombuffer(bytearray(arrays[name]), dtype=torch.float32)
            if len(stored) != initial.numel() or not stored.isfinite().all():
                raise ValueError("the head does not fit its encoder")
            initial.copy_(stored.view(initial.shape))
        return head


def fit_head(
    vectors: torch.Tensor,
    rows: Sequence[int],
    tags: Sequence[int],
    tagset: TagSet,
    seed: int,
    progress: Callable[[range], Iterable[int]],
) -> Head:
    """A head for these rows of the vectors. `tags` has one for every row."""
    with torch.random.fork_rng(devices=[]):
        torch.manual_seed(seed)
        head, places, gold = Head(vectors.shape[1], tagset), torch.tensor(rows), torch.tensor(tags)
        sample = vectors[places[:: ceil(len(rows) / 10_000)]].float()
        head.mean.copy_(sample.mean(0))
        head.scale.copy_(1 / (sample.std(0, correction=0) + 1e-2))
        batches = ceil(len(rows) / BATCH)
        epochs = min(max(STEPS // batches, LEAST_EPOCHS), MOST_EPOCHS)
        learning = [parameter for parameter in head.parameters() if parameter.requires_grad]
        optimiser = torch.optim.AdamW(learning, RATE, weight_decay=DECAY, fused=True)
        for epoch in progress(range(epochs)):
            for step, batch in enumerate(places[torch.randperm(len(rows))].split(BATCH), 1):
                done = (epoch * batches + step) / (epochs * batches + 1)
                optimiser.param_groups[0]["lr"] = RATE * min(20 * done, 1 - done)
                scores = head(vectors[batch])
                loss = nn.functional.cross_entropy(scores, gold[batch], label_smoothing=SMOOTHING)
                optimiser.zero_grad()
                loss.backward()
                optimiser.step()
    head.eval()
    return head
