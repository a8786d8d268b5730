from collections.abc import Collection, Sequence

from wfst_tagger.decoding.decoder import Decoder, Wanted
from wfst_tagger.decoding.relaxation import Relaxation
from wfst_tagger.formats.batch import Batch

class Stages:
    def __init__(self, search: Relaxation) -> None: ...
    def run(
        self,
        batch: Batch,
        decoder: Decoder,
        wanted: Wanted,
        given: Sequence[Sequence[object]],
        removed: Sequence[Sequence[Collection[int]]],
    ) -> None: ...
