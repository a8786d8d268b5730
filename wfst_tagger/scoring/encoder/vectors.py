"""A vector for each word, from the middle layers of a frozen Hugging Face encoder."""

import hashlib
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import torch
import transformers

from wfst_tagger.errors import TaggerError
from wfst_tagger.typography import plain

DEPTHS = (1 / 3, 1 / 2, 2 / 3)  # of the layers that are read; those above are never run
WORD_PIECES = 12  # a longer word keeps its two ends
WINDOW_PIECES, OVERLAP_PIECES = 250, 24
BATCH_PIECES = 1024
FEWEST_PIECES = 5
PROBE = "The Café isn't open, Ärzte 42!"  # shows how a tokeniser treats case, accents and signs


class _Window(NamedTuple):
    """A stretch of a sentence. Its outer words may be there only as context."""

    pieces: list[list[int]]
    wanted: range
    row: int  # of its first wanted word, among all words

    @property
    def size(self) -> int:
        return sum(map(len, self.pieces))


class Vectors:
    """Safe to share between threads. It runs no code that comes with an encoder."""

    def __init__(self, name: str, revision: str | None = None, remedy: str = ""):
        transformers.logging.set_verbosity_error()
        transformers.logging.disable_progress_bar()
        options = {"revision": revision, "trust_remote_code": False}
        try:
            config = transformers.AutoConfig.from_pretrained(name, **options)
            self._layers = sorted({max(round(config.num_hidden_layers * d), 1) for d in DEPTHS})
            self.revision: str | None = _commit_of(name, revision)
            config.num_hidden_layers = self._layers[-1]
            self._tokeniser = transformers.AutoTokenizer.from_pretrained(name, **options)
            model = transformers.AutoModel.from_pretrained(
                name, config=config, use_safetensors=True, **options
            )
        except Exception as fault:  # the library raises what its parts do
            cause = str(fault).strip().partition("\n")[0]
            raise TaggerError(f"{name}: cannot load this encoder ({cause}){remedy}") from None
        vocabulary = self._tokeniser.get_vocab()
        if len(vocabulary) < FEWEST_PIECES + len(self._tokeniser.all_special_ids):
            raise TaggerError(f"{name}: the encoder has no tokeniser; save one beside it{remedy}")
        self.name = os.path.abspath(name) if os.path.isdir(name) else name
        self.device = torch.device("cuda" if torch.cuda.is_available() else "cpu")
        self._model = (model.get_encoder() if config.is_encoder_decoder else model).float().eval()
        cutting = sorted(vocabulary.items()), self._tokeniser(PROBE)["input_ids"]
        pieces = hashlib.sha256(repr(cutting).encode()).hexdigest()
        self.fingerprint = f"{_fingerprint(self._model.named_parameters())} {pieces}"
        self._model.to(self.device)
        self.width = 2 * len(self._layers) * config.hidden_size
        marks: list[int] = self._tokeniser("")["input_ids"] or [0]
        self._opening, self._closing = marks[:-1], marks[-1]
        positions = getattr(config, "max_position_embeddings", None) or -1  # -1: it has no limit
        self._room = min(WINDOW_PIECES, positions - 4) if positions > 0 else WINDOW_PIECES
        self._pieces, self._lock = lru_cache(1 << 16)(self._pieces_of), threading.Lock()

    def of(
        self,
        sentences: Sequence[Sequence[str]],
        progress: Callable[[list[list[_Window]]], Iterable[list[_Window]]] = iter,
    ) -> torch.Tensor:
        """A row for each word in turn: the mean of its pieces and its last piece, in each layer."""
        starts = list(accumulate(map(len, sentences), initial=0))
        found = torch.zeros(starts[-1], self.width, dtype=torch.bfloat16)
        with self._lock, torch.inference_mode():
            windows = chain.from_iterable(map(self._windows, sentences, starts))
            for batch in progress(_batches(sorted(windows, key=lambda window: window.size))):
                self._run(batch, found)
        return found

    def _pieces_of(self, word: str) -> list[int]:
        pieces = self._tokeniser(" " + plain(word)[:200], add_special_tokens=False)["input_ids"]
        if len(pieces) > WORD_PIECES:
            pieces = pieces[: WORD_PIECES // 2] + pieces[-WORD_PIECES // 2 :]
        return list(pieces) or [self._tokeniser.unk_token_id or 0]

    def _windows(self, words: Sequence[str], row: int) -> Iterator[_Window]:
        pieces, first = list(map(self._pieces, words)), 0
        edges = list(accumulate(map(len, pieces), initial=0))
        overlap = min(OVERLAP_PIECES, self._room // 4)
        while first < len(words):
            start = end = first
            while start and edges[first] - edges[start - 1] <= overlap:
                start -= 1
            end += 1
            while end < len(words) and edges[end + 1] - edges[start] <= self._room:
                end += 1
            last = end
            while first + 1 < last and end < len(words) and edges[end] - edges[last] < overlap:
                last -= 1
            yield _Window(pieces[start:end], range(first - start, last - start), row + first)
            first = last

    def _run(self, batch: list[_Window], found: torch.Tensor) -> None:
        texts = [[*self._opening, *chain(*window.pieces), self._closing] for window in batch]
        length, padding = max(map(len, texts)), self._tokeniser.pad_token_id or 0
        ids = torch.tensor([text + [padding] * (length - len(text)) for text in texts])
        mask = torch.arange(length) < torch.tensor(list(map(len, texts)))[:, None]
        states = self._model(
            input_ids=ids.to(self.device),
            attention_mask=mask.long().to(self.device),
            output_hidden_states=True,
        ).hidden_states
        layers = torch.cat([states[layer] for layer in self._layers], dim=-1).cpu()
        sums = layers.cumsum(1) - layers
        for number, (pieces, wanted, row) in enumerate(batch):
            edges = list(pairwise(accumulate(map(len, pieces), initial=len(self._opening))))
            starts, ends = torch.tensor(edges[wanted.start : wanted.stop]).T
            means = (sums[number, ends] - sums[number, starts]) / (ends - starts)[:, None]
            found[row : row + len(wanted)] = torch.cat([means, layers[number, ends - 1]], dim=-1)


def _commit_of(name: str, revision: str | None) -> str | None:
    """A hub's files are kept in a folder that is named for their commit."""
    if os.path.isdir(name):
        return None
    path = transformers.utils.cached_file(name, "config.json", revision=revision)
    return os.path.basename(os.path.dirname(path)) if path else None


def _batches(windows: list[_Window]) -> list[list[_Window]]:
    """From the shortest up, so that there is little padding."""
    batches: list[list[_Window]] = []
    for window in windows:
        if not batches or (len(batches[-1]) + 1) * window.size > BATCH_PIECES:
            batches.append([])
        batches[-1].append(window)
    return batches


def _fingerprint(parameters: Iterable[tuple[str, torch.Tensor]]) -> str:
    """Of the start of each tensor. A pooler may be made at random, and is not used."""
    digest = hashlib.sha256()
    for name, tensor in parameters:
        if "pooler" not in name:
            digest.update(tensor.detach().flatten()[:4096].numpy().tobytes())
    return digest.hexdigest()
