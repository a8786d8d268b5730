from collections.abc import Callable

from wfst_tagger.formats.batch import Batch
from wfst_tagger.sentence import Reading

def scan(
    text: bytes, is_cg: bool, is_last: bool, parse: Callable[[str], Reading]
) -> Batch | None: ...
def write(batch: Batch, with_surface: bool, labels: Callable[[int], str]) -> bytes: ...
