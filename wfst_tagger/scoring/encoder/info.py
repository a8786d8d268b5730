"""What a model stores of its encoder, beside the weights of the head."""

from typing import NamedTuple

from wfst_tagger.errors import TaggerError


class EncoderInfo(NamedTuple):
    name: str  # on a hub, or a folder
    revision: str | None
    fingerprint: str  # of its weights, and then of its tokeniser if the model has that
    trust_seen: float  # the factor of its costs for a word of the corpus
    trust_unseen: float
    temperature: float


def require_extra(remedy: str = "") -> None:
    from importlib.util import find_spec

    if not find_spec("torch") or not find_spec("transformers"):
        advice = 'in a clone, run `pip install ".[encoder]"`'
        raise TaggerError(f"an encoder needs torch and transformers; {advice}{remedy}")
