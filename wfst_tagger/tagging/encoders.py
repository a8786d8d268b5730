"""Each model's encoder, loaded once however many engines and threads use it."""

from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from wfst_tagger.automata.tables import part
from wfst_tagger.model import Model, file
from wfst_tagger.scoring.encoder.info import EncoderInfo, require_extra

if TYPE_CHECKING:
    from wfst_tagger.scoring.encoder.scorer import EncoderScorer

LOADED: "WeakKeyDictionary[Model, EncoderScorer]" = WeakKeyDictionary()


def encoder_of(model: Model, info: EncoderInfo) -> "EncoderScorer":
    """Only a `lazy` attribute calls this, so no two threads do at once."""
    if model not in LOADED:
        require_extra(", or tag with --no-encoder")
        from wfst_tagger.scoring.encoder.head import Head
        from wfst_tagger.scoring.encoder.scorer import EncoderScorer, open_vectors

        vectors = open_vectors(info, model.name)
        with file.checking(model.name):
            head = Head.of(part("encoder", model.arrays), vectors.width, model.tagset)
        LOADED[model] = EncoderScorer(info, vectors, head, model.tagset, model.lexicon)
    return LOADED[model]
